"""Time a `ucf` verb against a four-line script: read_csv, IsolationForest, to_csv.

Each run is a fresh process that reads a CSV file and writes one. `first` has 100 rows and an
empty numba cache. `large` has 200,000 rows of 30 numbers, and `growth` compares that with a tenth
of the rows. Memory is the peak resident size.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SCRIPT = """
import sys, pandas; from sklearn.ensemble import IsolationForest
table = pandas.read_csv(sys.argv[1])
table["score"] = -IsolationForest(n_jobs=-1).fit(table).score_samples(table)
table.to_csv(sys.argv[2], index=False)
"""
COLUMNS = 30


def write_table(path: Path, rows: int, digits: int) -> Path:
    """Write in blocks, since a child's peak memory is never less than this process's."""
    random = np.random.default_rng(0)
    with path.open("w") as file:
        print(",".join(f"x{n}" for n in range(COLUMNS)), file=file)
        for start in range(0, rows, 10_000):
            block = random.standard_t(5, (min(rows - start, 10_000), COLUMNS))
            np.savetxt(file, block, f"%.{digits}g", ",")
    return path


def run(command: list[str], cache: Path | None) -> tuple[float, float]:
    """Return the seconds and the megabytes that `python COMMAND` takes."""
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    with tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        child = subprocess.Popen([sys.executable, *command], env=environment, stderr=messages)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            messages.seek(0)
            sys.exit(messages.read())
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def compare(table: Path, verb: str, rounds: int, *, is_first_use: bool = False) -> np.ndarray:
    """Return the least seconds and megabytes of ours, then of the script. They take turns."""
    out, results = str(table.with_name("out.csv")), []
    for _ in range(rounds):
        cache = Path(tempfile.mkdtemp(dir=table.parent)) if is_first_use else None
        ours = run(["-m", "ucf", verb, str(table), "--out", out], cache)
        results.append([ours, run(["-c", SCRIPT, str(table), out], None)])
    return np.min(results, axis=0)


def show(title: str, verb: str, result: np.ndarray) -> None:
    (seconds, megabytes), (script_seconds, script_megabytes) = result
    print(
        f"{title}: {verb} {seconds:.2f} s and {megabytes:.0f} MB, script {script_seconds:.2f} s "
        f"and {script_megabytes:.0f} MB; {seconds / script_seconds:.2f} times its time and "
        f"{megabytes / script_megabytes:.2f} times its memory",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", nargs="?", choices=["first", "large", "growth"], help="(all)")
    parser.add_argument("--verb", choices=["detect", "check", "score"], default="detect")
    parser.add_argument("--rows", type=int, default=200_000, help="of the large file")
    parser.add_argument("--digits", type=int, default=5, help="of each number (5)")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    verb, rounds = arguments.verb, arguments.rounds
    with tempfile.TemporaryDirectory() as folder:

        def table(rows: int) -> Path:
            return write_table(Path(folder, f"{rows}.csv"), rows, arguments.digits)

        if arguments.case in (None, "first"):
            show("first use", verb, compare(table(100), verb, rounds, is_first_use=True))
        if arguments.case != "first":
            large = compare(table(arguments.rows), verb, rounds)
            show(f"{arguments.rows:,} rows", verb, large)
        if arguments.case in (None, "growth"):
            small = compare(table(arguments.rows // 10), verb, rounds)
            show(f"{arguments.rows // 10:,} rows", verb, small)
            print(f"ten times the rows take {large[0, 0] / small[0, 0]:.1f} times as long")


if __name__ == "__main__":
    main()
