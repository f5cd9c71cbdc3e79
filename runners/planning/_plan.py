"""From the settings to the list of runs, and to those that a folder still lacks."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from benchdata import InputError
from benchdata.datasets import Dataset, check_split, resolve_datasets
from benchdata.records import PlannedRun, RunRecord, read_record
from benchdata.utils import listed
from runners.planning._algorithms import load_algorithms
from runners.planning._code import fingerprint, would_import_the_same
from runners.planning._settings import Settings
from runners.planning._spec import Algorithm, RunSpec, without


@dataclass(frozen=True)
class Plan:
    datasets: Sequence[Dataset]
    specs: Sequence[RunSpec]
    notes: Sequence[str]


def make_plan(settings: Settings, config_dir: Path | None, *, download: bool) -> Plan:
    """Check everything else before the datasets, which may take long to download."""
    package_hash = fingerprint()
    seeds = _seeds(settings)
    by_protocol = load_algorithms(settings, config_dir)
    algorithms = by_protocol[settings.protocol[0]]
    _check_degrees(algorithms, settings.degrees)
    datasets = resolve_datasets(
        settings.datasets,
        settings.data_dir,
        download=download,
        read_options=settings.read,
        exclude=settings.exclude,
    )
    for protocol in settings.protocol:
        check_split(datasets, settings.test_size, protocol, settings.scenario)
    fits = {protocol: _fits(by_protocol[protocol]) for protocol in settings.protocol}
    specs = [
        RunSpec(
            protocol=protocol,
            scenario=scenario,
            dataset=dataset,
            algorithm=points[-1],
            degrees=degrees,
            grid_points=points if points[-1].shared_grid else (),
            seed=seed,
            test_size=settings.test_size,
            time_limit_s=settings.limits.time_s,
            memory_limit_gb=settings.limits.memory_gb,
            threads=settings.threads,
            package_hash=package_hash,
        )
        for protocol in settings.protocol
        for scenario in settings.scenario
        for dataset in datasets
        for points in fits[protocol]
        for degrees in _degrees_of_each_fit(points[-1], settings.degrees)
        for seed in seeds
    ]
    notes = [f"{dataset.name}: {note}" for dataset in datasets for note in dataset.notes]
    notes += [
        f"{algorithm.name}: left out, as it has none of these degrees"
        for algorithm in algorithms
        if not _degrees_of_each_fit(algorithm, settings.degrees)
    ]
    if "one_class" in settings.protocol and settings.test_size != RunSpec.test_size:
        notes.append("test_size does not apply to one_class, which trains on half the normal rows")
    if settings.test_size != RunSpec.test_size and any(each.planting for each in datasets):
        notes.append("test_size does not apply to planted errors, which are sought in every row")
    return Plan(datasets, specs, notes)


def take_stock(
    specs: Sequence[RunSpec], folder: Path, *, retry: bool = False
) -> tuple[list[RunSpec], set[str]]:
    """Return what is `pending`, and the keys of the records that no longer count.

    Those are the records whose runs would now import other code, and under `retry` the failures.
    """
    is_current = cache(would_import_the_same)
    final, void = set(), set()
    for spec in specs:
        for record in filter(None, (read_record(folder, key) for key in spec.keys)):
            is_retried = retry and record.status not in ("ok", "infeasible")
            if is_retried or not is_current(record.code_files, spec.algorithm.source, folder):
                void.add(record.key)
            elif is_final(record, spec):
                final.add(record.key)
    return without(specs, final), void


def pending(specs: Sequence[RunSpec], folder: Path) -> list[RunSpec]:
    """Return the specs still to run, in order, each with only the points that it lacks."""
    return take_stock(specs, folder)[0]


def is_final(record: RunRecord, wanted: RunSpec | PlannedRun) -> bool:
    """Whether `record` is the answer: a run that hit a cap is made again under a larger one."""
    if record.status == "timeout":
        return wanted.time_limit_s <= record.time_limit_s
    if record.status == "out_of_memory":
        return wanted.memory_limit_gb <= record.memory_limit_gb
    return True


def describe_plan(plan: Plan, to_run: Sequence[RunSpec]) -> str:
    by_name = defaultdict(list)
    for spec in plan.specs:
        for point in spec.points:
            by_name[point.algorithm.name].append(point)
    left = Counter(point.algorithm.name for spec in to_run for point in spec.points)
    width = max(map(len, ["algorithm", *by_name]))
    row = f"{{:<{width}}}  {{:<15}} {{:<9}}{{:>7}}{{:>8}}".format
    first = plan.specs[0]
    protocols = list(dict.fromkeys(spec.protocol for spec in plan.specs))
    scenarios = list(dict.fromkeys(spec.scenario for spec in plan.specs))
    is_split = any(spec.design.uses_test_size for spec in plan.specs)
    split = f"test size {first.test_size:g}, " if is_split else ""
    lines = [
        f"Datasets ({len(plan.datasets)}): {listed((d.name for d in plan.datasets), most=90)}",
        f"Protocol: {', '.join(protocols)}",
        *([] if scenarios == ["none"] else [f"Scenario: {', '.join(scenarios)}"]),
        f"Seeds: {', '.join(map(str, sorted({spec.seed for spec in plan.specs})))}",
        f"Each run: {split}{first.threads} thread(s), at most "
        f"{first.time_limit_s:g} s and {first.memory_limit_gb:g} GB",
        "",
        row("algorithm", "degrees", "scaler", "runs", "to run"),
    ]
    for name, points in by_name.items():
        degrees = ",".join(map(str, sorted({point.degree for point in points if point.degree})))
        lines.append(row(name, degrees or "-", points[0].algorithm.scaler, len(points), left[name]))
    return "\n".join([*lines, ""])


def _seeds(settings: Settings) -> Sequence[int]:
    seeds = settings.seeds or range(settings.first_seed, settings.first_seed + settings.repeats)
    if seeds[-1] >= 2**32:
        raise InputError("the seeds must stay below 2^32. Lower first_seed or repeats.")
    return seeds


def _check_degrees(algorithms: Sequence[Algorithm], wanted: Sequence[int] | None) -> None:
    offered = {degree for algorithm in algorithms for degree in algorithm.degrees}
    if offered and (absent := set(wanted or ()) - offered):
        raise InputError(
            f"no chosen algorithm has degree {min(absent)}. `degrees` only restricts: add a "
            f"degree with a setting such as algorithm.ucf.degrees=[{min(absent)}]."
        )


def _fits(algorithms: Sequence[Algorithm]) -> list[tuple[Algorithm, ...]]:
    """Group the points of a grid that differ only in the keys of its `shared_grid`."""
    groups = defaultdict(list)
    for algorithm in algorithms:
        params = json.loads(algorithm.params) | dict.fromkeys(algorithm.shared_grid)
        family = algorithm.file_name if algorithm.shared_grid else algorithm.name
        groups[family, algorithm.scaler, repr(params)].append(algorithm)
    return list(map(tuple, groups.values()))


def _degrees_of_each_fit(
    algorithm: Algorithm, wanted: Sequence[int] | None
) -> list[tuple[int | None, ...]]:
    if not algorithm.degrees:
        return [(None,)]
    degrees = tuple(degree for degree in algorithm.degrees if wanted is None or degree in wanted)
    if algorithm.shared_pass and degrees:
        return [degrees]
    return [(degree,) for degree in degrees]
