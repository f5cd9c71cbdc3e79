"""Which runs a folder still lacks."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from pathlib import Path

from benchdata import InputError
from benchdata.records import PlannedRun, RunRecord, read_record, record_path
from runners.planning._code import would_import_the_same
from runners.planning._spec import RunSpec, without


def is_final(record: RunRecord | None, wanted: RunSpec | PlannedRun) -> bool:
    """Whether `record` is the answer: a run that hit a cap is made again under a larger one."""
    if record is None:
        return False
    if record.status == "timeout":
        return wanted.time_limit_s <= record.time_limit_s
    if record.status == "out_of_memory":
        return wanted.memory_limit_gb <= record.memory_limit_gb
    return True


def pending(specs: Iterable[RunSpec], folder: Path, again: Collection[str] = ()) -> list[RunSpec]:
    """Return the specs still to run, in order, each with only the points that it lacks."""
    specs = list(specs)
    final = {r.key for spec, r, is_same in _records(specs, folder) if is_same and is_final(r, spec)}
    return without(specs, final.difference(again))


def failed_keys(specs: Iterable[RunSpec], folder: Path) -> set[str]:
    """The keys of the failures that another try might mend."""
    return {r.key for _, r, _ in _records(specs, folder) if r.status not in ("ok", "infeasible")}


def outdated_keys(specs: Iterable[RunSpec], folder: Path) -> set[str]:
    """The keys of the records whose runs would now import other code."""
    return {record.key for _, record, is_same in _records(specs, folder) if not is_same}


def _records(specs: Iterable[RunSpec], folder: Path) -> Iterator[tuple[RunSpec, RunRecord, bool]]:
    """Each record that the specs have, and whether its code is still the same."""
    is_same = cache(would_import_the_same)
    for spec in specs:
        for record in filter(None, (read_record(folder, key) for key in spec.keys)):
            yield spec, record, is_same(record.code_files, spec.algorithm.source, folder)


def forget(keys: Iterable[str], folder: Path) -> None:
    for key in keys:
        try:
            record_path(folder, key).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"cannot replace {error.filename}: {error.strerror}. Check its permissions."
            ) from error
