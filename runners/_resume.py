"""Which runs a folder still lacks."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from benchdata._record import RunRecord
from benchdata._store import PlannedRun, read_record
from runners._spec import RunSpec


def settles(record: RunRecord | None, wanted: RunSpec | PlannedRun) -> bool:
    """Whether `record` is the answer: a run that hit a cap is made again under a larger one."""
    if record is None:
        return False
    if record.status == "timeout":
        return wanted.time_limit_s <= record.time_limit_s
    if record.status == "out_of_memory":
        return wanted.memory_limit_gb <= record.memory_limit_gb
    return True


def pending(specs: Iterable[RunSpec], folder: Path) -> list[RunSpec]:
    """Return the specs still to run, in order, each with only the degrees that it lacks."""
    left = []
    for spec in specs:
        degrees = tuple(
            degree
            for degree, key in zip(spec.degrees, spec.keys, strict=True)
            if not settles(read_record(folder, key), spec)
        )
        if degrees:
            left.append(spec if degrees == spec.degrees else replace(spec, degrees=degrees))
    return left
