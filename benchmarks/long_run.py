"""Make the runs that results/ lacks, the cheapest first, and add them to it.

    python -m benchmarks.long_run [--data-dir DIR] [--skip census fraud speech] [--minutes N]

It makes the sweeps of `SWEEPS` on one machine, and replaces stored runs whose key has changed. On
a dataset of over 10,000 rows or 1,000 features, a baseline goes on to its other seeds only if the
first ends within five minutes, or within one for a point of a tuned grid. Otherwise it is listed in
too_slow.csv, as not run. Two kinds of case are listed there untried: one whose arithmetic alone
would take longer at the machine's peak speed, and one that only adds neighbours or training rows to
a case that was stopped.

Stop it at any time: the same command carries on.
"""

import sys
import time
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from benchdata.records import read_folder
from benchdata.utils import run_command
from benchmarks._common import make_parser
from benchmarks._least_work import is_no_easier, least_operations, peak_rate
from benchmarks._results_folder import SLOW_COLUMNS, list_as_slow, publish, stopped_cases
from runners.execution import Pool, default_workers, describe_record
from runners.planning import (
    RunSpec,
    Settings,
    compose_config,
    count_runs,
    estimate_seconds,
    make_plan,
    validated,
)

TRIAL_S = 300.0
GRID_TRIAL_S = 60.0
TRIAL_ABOVE_ROWS = 10_000
TRIAL_ABOVE_FEATURES = 1_000
BOTH = "protocol=[contaminated,one_class]"
# OddBench may choose nothing of ours, so UCF has the degree that is best on ADBench and UCI.
UNSEEN = ["dataset=oddbench", "protocol=one_class", "degrees=[8]"]
STRESS = compose_config(["experiment=stress"])
QUICK = f"algorithms=[ucf_cells,{','.join(STRESS['algorithms'])}]"
SMALLER = ["dataset=adbench", f"exclude=[{','.join(STRESS['exclude'])}]"]
SWEEPS = {
    "paper": ["experiment=paper"],
    "fair": ["experiment=fair"],
    "modern": ["experiment=modern", BOTH],
    "rivals": ["experiment=rivals", BOTH],
    "cells": ["experiment=modern", "algorithms=[ucf_cells]", BOTH],
    "oddbench-modern": ["experiment=modern", *UNSEEN],
    "oddbench-rivals": ["experiment=rivals", *UNSEEN],
    "oddbench-cells": ["experiment=modern", "algorithms=[ucf_cells]", *UNSEEN],
    "stress": ["experiment=stress"],
    "errors": ["experiment=modern", "dataset=errors", QUICK],
    "deep": ["experiment=deep", *SMALLER, BOTH],  # needs the extra `deep`
}

Cases = dict[tuple, list[RunSpec]]


def case_of(spec: RunSpec) -> tuple:
    return spec.protocol, spec.scenario, spec.dataset.name, spec.algorithm.name, spec.degree or 0


def all_cases(sweeps: Iterable[str], data_dir: Path | None, skip: list[str]) -> Cases:
    """The specs of each case, in order of seed."""
    specs: dict[RunSpec, None] = {}
    for name in sweeps:
        config = compose_config(SWEEPS[name]) | {"data_dir": data_dir and str(data_dir)}
        if not {"dataset=oddbench", "dataset=errors"} & set(SWEEPS[name]):
            config["exclude"] = [*config["exclude"], *skip]
        settings = validated(Settings, config)
        specs |= dict.fromkeys(make_plan(settings, None, download=True).specs)
    cases = defaultdict(list)
    for spec in specs:
        if seed_matters(spec) or case_of(spec) not in cases:
            cases[case_of(spec)].append(spec)
    return dict(cases)


def seed_matters(spec: RunSpec) -> bool:
    has_own_split = spec.protocol == "one_class" and spec.dataset.train_rows
    has_fixed_rows = has_own_split or spec.design.scores_training_rows
    return bool(spec.algorithm.seed_param) or spec.scenario != "none" or not has_fixed_rows


def count_cases(cases: Cases) -> int:
    """The points that share a pass are queued together, but each is a case of its own."""
    return count_runs(first for first, *_ in cases.values())


def trial_limit_s(spec: RunSpec) -> float | None:
    """The time within which the case's first seed must end, if there is such a limit."""
    is_ours = spec.algorithm.name in ("ucf", "ucf_default", "ucf_tabular", "ucf_tabular_knn")
    dataset = spec.dataset
    is_large = dataset.samples > TRIAL_ABOVE_ROWS or dataset.features > TRIAL_ABOVE_FEATURES
    if is_ours or not is_large:
        return None
    is_one_point = spec.algorithm.tuned_as and not spec.algorithm.shared_grid
    return GRID_TRIAL_S if is_one_point else TRIAL_S


def slow_rows(spec: RunSpec, evidence: str) -> list[tuple]:
    shared = evidence, spec.protocol, trial_limit_s(spec), spec.scenario
    return [(spec.dataset.name, point.name, degree, *shared) for point, degree in spec.points]


def worth_trying(cases: Cases, results: Path) -> Cases:
    """The cases that may end in time, the cheapest first. The others are listed as too slow."""
    costs, hopeless = {}, []
    for case, (first, *_) in cases.items():
        limit_s = trial_limit_s(first)
        operations = least_operations(first) if limit_s else 0
        least_s = operations / peak_rate() if operations else 0
        if limit_s and least_s > limit_s:
            evidence = f"needs {least_s:.0f} s or more at {peak_rate() / 1e9:.0f} GFLOP/s"
            hopeless += slow_rows(first, evidence)
        else:
            # The smaller datasets come first, so that their tables are whole early.
            costs[case] = limit_s is not None, least_s or estimate_seconds(first)
    list_as_slow(pd.DataFrame(hopeless, columns=SLOW_COLUMNS), results)
    return {case: cases[case] for case in sorted(costs, key=costs.__getitem__)}


def is_trial(spec: RunSpec) -> bool:
    return spec.time_limit_s == trial_limit_s(spec)


def give_up_harder(stopped: RunSpec, queue: deque[RunSpec], results: Path) -> None:
    """Take the trials that would be stopped as well off the queue, and list them as too slow."""
    harder = [spec for spec in queue if is_trial(spec) and is_no_easier(spec, stopped)]
    if not harder:
        return
    for spec in harder:
        queue.remove(spec)
    evidence = f"no easier than {stopped.algorithm.name} under {stopped.protocol}"
    rows = [row for spec in harder for row in slow_rows(spec, evidence)]
    list_as_slow(pd.DataFrame(rows, columns=SLOW_COLUMNS), results)


def make_runs(
    cases: Cases,
    folder: Path,
    results: Path,
    deadline: float,
    workers: int,
    stopped: Iterable[RunSpec] = (),
) -> None:
    def take() -> Iterator[RunSpec]:
        while queue and time.monotonic() < deadline:
            yield queue.popleft()

    queue: deque[RunSpec] = deque()
    tried = {record.key for record in read_folder(folder)}
    for first, *others in cases.values():
        limit_s = trial_limit_s(first)
        if limit_s and first.keys[0] not in tried:
            queue.append(replace(first, time_limit_s=limit_s))
        else:
            queue += [first, *others]
    for spec in stopped:
        give_up_harder(spec, queue, results)
    with Pool(folder, workers) as pool:
        pool.prepare(queue)
        while queue and time.monotonic() < deadline:
            for spec, records in pool.run(take()):
                print(*map(describe_record, records), sep="\n", flush=True)
                if not (is_trial(spec) and records):
                    continue
                if records[0].status == "timeout":
                    give_up_harder(spec, queue, results)
                else:
                    queue.extendleft(reversed(cases[case_of(spec)][1:]))


def carry_on(cases: Cases, folder: Path, results: Path, deadline: float, workers: int = 1) -> None:
    for needed in (folder, results):
        needed.mkdir(parents=True, exist_ok=True)
    planned = pd.DataFrame(
        [vars(run) for specs in cases.values() for spec in specs for run in spec.planned()]
    )

    def unsettled() -> Cases:
        settled = publish(folder, results, [TRIAL_S, GRID_TRIAL_S], planned)
        return {case: specs for case, specs in cases.items() if case not in settled}

    try:
        to_make = unsettled()
        listed = stopped_cases(results)
        stopped = [specs[0] for case, specs in cases.items() if case in listed]
        make_runs(worth_trying(to_make, results), folder, results, deadline, workers, stopped)
    finally:
        left, total = count_cases(unsettled()), count_cases(cases)
        print(f"{left} of {total} cases (a task, an algorithm and a degree) are left.")


def main() -> int:
    parser = make_parser(__doc__)
    add = parser.add_argument
    add("--sweeps", nargs="*", default=list(SWEEPS), choices=SWEEPS, help="the sweeps to make")
    add("--most-rows", type=float, default=1e9, help="omit larger datasets")
    add("--skip", nargs="*", default=[], metavar="NAME", help="ADBench sets to omit")
    add("--without", nargs="*", default=[], metavar="NAME", help="algorithms to omit")
    add("--minutes", type=float, default=1e9, help="start no run after this long")
    add("--workers", type=int, default=default_workers(1), help="runs at a time")
    add("--out", type=Path, default=Path("outputs/long-run"), help="its records")
    add("--results", type=Path, default=Path("results"))
    arguments = parser.parse_args()
    deadline = time.monotonic() + 60 * arguments.minutes
    cases = {
        case: specs
        for case, specs in all_cases(arguments.sweeps, arguments.data_dir, arguments.skip).items()
        if specs[0].algorithm.file_name not in arguments.without
        and specs[0].dataset.samples <= arguments.most_rows
    }
    carry_on(cases, arguments.out, arguments.results, deadline, arguments.workers)
    return 0


if __name__ == "__main__":
    sys.exit(run_command(main))
