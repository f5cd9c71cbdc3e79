"""Make the runs that results/ lacks, the cheapest first, and add them to it.

    python -m benchmarks.long_run [--data-dir DIR] [--skip census fraud speech] [--minutes N]

It covers the `paper` and `fair` experiments on one machine. On a dataset of over 10,000 rows, a
baseline goes on to its other seeds only if the first ends within five minutes; otherwise it is
listed in too_slow.csv, as not run. Stop it at any time: the same command carries on.
"""

import sys
import time
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from analysis import read_runs
from benchdata._errors import run_command
from benchdata._store import read_folder, runs_frame, write_runs_csv
from benchmarks._common import make_parser
from runners._compose import compose_config
from runners._cost import estimate_memory_gb, estimate_seconds
from runners._journal import describe_record
from runners._local import default_workers
from runners._plan import make_plan
from runners._pool import Pool
from runners._spec import RunSpec

TRIAL_S = 300.0
SEEDS = 5
CASE = ["dataset", "algorithm", "degree"]


def publish(folder: Path, results: Path) -> set[tuple]:
    """Add the folder's cases that have all their seeds. Returns every case that is settled."""
    stored, listed = results / "runs.csv.gz", results / "too_slow.csv"
    runs = runs_frame(read_folder(folder))
    is_slow = (runs["status"] == "timeout") & (runs["time_limit_s"] == TRIAL_S)
    slow, runs = runs.loc[is_slow, CASE], runs[~is_slow]
    runs = runs[runs.groupby(CASE, dropna=False)["seed"].transform("size") == SEEDS]
    if stored.exists():
        runs = pd.concat([read_runs(stored).drop(columns="source"), runs])
    if listed.exists():
        slow = pd.concat([pd.read_csv(listed, dtype={"degree": "Int64"}), slow])
    write_runs_csv(runs.drop_duplicates([*CASE, "seed"]).sort_values([*CASE, "seed"]), stored)
    slow.drop_duplicates().sort_values(CASE).to_csv(listed, index=False)
    return set(pd.concat([runs[CASE], slow]).fillna({"degree": 0}).itertuples(False, None))


def case_of(spec: RunSpec) -> tuple:
    return spec.dataset.name, spec.algorithm.name, spec.degree or 0


def all_cases(data_dir: Path | None, skip: list[str]) -> dict[tuple, list[RunSpec]]:
    """The specs of each case, in order of seed."""
    specs: dict[RunSpec, None] = {}
    for experiment in ("paper", "fair"):
        config = compose_config([f"experiment={experiment}"])
        config["data_dir"] = data_dir and str(data_dir)
        config["datasets"] = [name for name in config["datasets"] if name not in skip]
        specs |= dict.fromkeys(make_plan(config, None, download=True).specs)
    cases = defaultdict(list)
    for spec in specs:
        cases[case_of(spec)].append(spec)
    return cases


def make_runs(cases: dict[tuple, list[RunSpec]], folder: Path, deadline: float) -> None:
    def cost(spec: RunSpec) -> tuple[bool, float]:
        # Duplicate rows can rescue a run that looks too large, and it is then a long one.
        return estimate_memory_gb(spec) > spec.memory_limit_gb, estimate_seconds(spec)

    def is_on_trial(spec: RunSpec) -> bool:
        return spec.dataset.samples > 10_000 and spec.algorithm.name not in ("ucf", "ucf_default")

    def take() -> Iterator[RunSpec]:
        while queue and time.monotonic() < deadline:
            yield queue.popleft()

    queue: deque[RunSpec] = deque()
    tried = {record.key: record.status for record in read_folder(folder)}
    for first, *others in sorted(cases.values(), key=lambda specs: cost(specs[0])):
        on_trial = is_on_trial(first) and tried.get(first.keys[0], "timeout") == "timeout"
        queue += [replace(first, time_limit_s=TRIAL_S)] if on_trial else [first, *others]
    with Pool(folder, default_workers(1)) as pool:
        pool.prepare(queue)
        while queue and time.monotonic() < deadline:
            for spec, records in pool.run(take()):
                print(*map(describe_record, records), sep="\n", flush=True)
                if spec.time_limit_s == TRIAL_S and records and records[0].status != "timeout":
                    queue.extendleft(reversed(cases[case_of(spec)][1:]))


def main() -> int:
    parser = make_parser(__doc__)
    parser.add_argument("--skip", nargs="*", default=[], metavar="NAME", help="datasets to omit")
    parser.add_argument("--minutes", type=float, default=1e9, help="start no run after this long")
    parser.add_argument("--out", type=Path, default=Path("outputs/long-run"), help="its records")
    parser.add_argument("--results", type=Path, default=Path("results"))
    arguments = parser.parse_args()
    deadline = time.monotonic() + 60 * arguments.minutes
    cases = all_cases(arguments.data_dir, arguments.skip)
    arguments.out.mkdir(parents=True, exist_ok=True)
    try:
        settled = publish(arguments.out, arguments.results)
        make_runs({k: v for k, v in cases.items() if k not in settled}, arguments.out, deadline)
    finally:
        left = cases.keys() - publish(arguments.out, arguments.results)
        print(f"{len(left)} of {len(cases)} cases (a dataset, algorithm and degree) are left.")
    return 0


if __name__ == "__main__":
    sys.exit(run_command(main))
