"""The harness's overhead: workers x wall time of a sweep, over the detectors' own time.

    python -m benchmarks.overhead [--data-dir DIR]

It runs `experiment=small` on two workers, after a short sweep that fills the compiler's cache.
"""

import subprocess
import sys
import tempfile
import time

from analysis import read_runs
from benchdata.utils import run_command
from benchmarks._common import make_parser

WORKERS = 2
TARGET = 5.0


def sweep_seconds(*settings: str) -> float:
    command = [sys.executable, "-m", "runners.sweep", "experiment=small", f"workers={WORKERS}"]
    start = time.perf_counter()
    subprocess.run([*command, *settings], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> int:
    data = f"data_dir={make_parser(__doc__).parse_args().data_dir or 'null'}"
    with tempfile.TemporaryDirectory() as scratch:
        sweep_seconds(data, "algorithms=[ucf]", "repeats=1", f"out={scratch}/warm")
        wall = sweep_seconds(data, f"out={scratch}/timed")
        runs = read_runs(f"{scratch}/timed")
    # The degrees of a shared pass all report the time of that one pass.
    fits = runs.drop_duplicates(["dataset", "algorithm", "seed", "total_time"])
    own = fits["total_time"].sum()
    ratio = WORKERS * wall / own
    print(
        f"{len(runs)} runs took {wall:.1f} s on {WORKERS} workers; the detectors took {own:.1f} s"
    )
    print(f"workers x wall time / detectors' time = {ratio:.2f} (target: at most {TARGET:g})")
    return 0 if ratio <= TARGET else 1


if __name__ == "__main__":
    sys.exit(run_command(main))
