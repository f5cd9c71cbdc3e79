"""A sweep's folder. docs/records.md describes the formats.

records/KE/KEY.json   one record a run: the truth
plans/ID.json         the key that each dataset, algorithm, degree and seed was last given
logs/KEY.log          the output of a run that failed
runs.csv              the current records, derived
"""

import gzip
import hashlib
import json
import os
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, get_args

from benchdata.datasets import SCENARIOS, file_sha256, first_release_suites
from benchdata.records._record import NEWEST_FORMAT, PROTOCOLS, STATUSES, RunRecord, format_version
from benchdata.utils import InputError, as_text_cell, counted, listed, run_name, write_atomically

if TYPE_CHECKING:
    import pandas as pd

# How a run is shown. The latest plan decides this, so that changing it makes no run again.
_LABELS = ("display_name", "tuned_as", "tuned_on")
_CHOICES = {"protocol": PROTOCOLS, "scenario": SCENARIOS, "status": STATUSES}


@dataclass(frozen=True, kw_only=True)
class PlannedRun:
    """A record that a sweep has asked for. The fields mean what they do in `RunRecord`."""

    dataset: str
    algorithm: str
    degree: int | None
    seed: int
    key: str
    display_name: str
    samples: int
    features: int
    anomalies: int
    time_limit_s: float
    memory_limit_gb: float
    protocol: str = "contaminated"
    suite: str = ""
    tuned_as: str = ""
    tuned_on: str = ""
    scenario: str = "none"


_Run = TypeVar("_Run", RunRecord, PlannedRun)


def slot_of(run: RunRecord | PlannedRun) -> tuple[Any, ...]:
    """The row of `runs.csv` that a run fills."""
    slot = run.protocol, run.dataset, run.algorithm, run.degree, run.seed
    # A plan's file is named after its slots, and a plain sweep's must keep its name.
    return slot if run.scenario == "none" else (*slot, run.scenario)


def label_of(run: RunRecord | PlannedRun) -> str:
    return run_name(*slot_of(run))


def record_path(folder: Path, key: str) -> Path:
    return folder / "records" / key[:2] / f"{key}.json"


def log_path(folder: Path, key: str) -> Path:
    return folder / "logs" / f"{key}.log"


def write_record(folder: Path, record: RunRecord) -> None:
    content = json.dumps(vars(record), indent=1, allow_nan=False) + "\n"
    write_atomically(record_path(folder, record.key), content.encode())


def read_record(folder: Path, key: str) -> RunRecord | None:
    """Return the record with this key, or None if it is absent or damaged."""
    # As text, since building a Path for each of a large plan's keys takes seconds.
    record = _read_record_file(f"{folder}/records/{key[:2]}/{key}.json")
    return record if record and record.key == key else None


def read_folder(folder: str | Path) -> list[RunRecord]:
    """Return the current record of each protocol, scenario, dataset, algorithm, degree and seed.

    That is the one which the latest sweep to plan it asked for. Where no sweep of this folder
    has planned it, as for records copied in, it is the newest.
    """
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Give a sweep's out=DIR.")
    planned = {slot_of(run): run for run in planned_runs(folder)}
    found = filter(None, map(_read_record_file, folder.glob("records/*/*.json")))
    current = {}
    for record in sorted(found, key=lambda record: (record.finished_at, record.key)):
        run = planned.get(slot_of(record))
        if run is None:
            current[slot_of(record)] = record
        elif run.key == record.key:
            labels = {name: getattr(run, name) for name in _LABELS}
            current[slot_of(record)] = replace(record, **labels)
    return _in_order(_without_outdated(current.values(), folder))


def write_plan(folder: Path, runs: Sequence[PlannedRun]) -> None:
    """Make `runs` current. Each grid has a file of its own, so sweeps can share a folder."""
    grid = hashlib.sha256(repr(sorted(repr(slot_of(run)) for run in runs)).encode()).hexdigest()
    # The clocks of a cluster's nodes can disagree.
    order = max([time.time_ns() // 1000, *(order + 1 for order, _ in _read_plans(folder))])
    stored = {
        "format_version": max((format_version(r.protocol, r.scenario) for r in runs), default=1),
        "order": order,
        "columns": [field.name for field in fields(PlannedRun)],
        "runs": [list(vars(run).values()) for run in runs],
    }
    write_atomically(folder / "plans" / f"{grid[:16]}.json", json.dumps(stored).encode())


def planned_runs(folder: str | Path) -> list[PlannedRun]:
    """Return all that the folder's sweeps have asked for, as last asked for."""
    plans = sorted(_read_plans(Path(folder)), key=lambda plan: plan[0])
    return _in_order({slot_of(run): run for _, runs in plans for run in runs}.values())


def runs_frame(records: Iterable[RunRecord]) -> "pd.DataFrame":
    """One row a record. `degree` is a nullable integer, and an absent measurement is NaN."""
    import pandas as pd

    columns = fields(RunRecord)
    frame = pd.DataFrame(map(vars, records), columns=[column.name for column in columns])
    dtypes: dict[Any, str] = {
        int: "int64",
        int | None: "Int64",
        float: "float64",
        float | None: "float64",
    }
    return frame.astype({c.name: dtypes[c.type] for c in columns if c.type in dtypes})


def write_runs_csv(frame: "pd.DataFrame", path: str | Path) -> None:
    """Write every digit, keep text from becoming a formula, and compress a `.gz` path."""
    cells = frame.copy()
    for name in frame.select_dtypes(exclude="number"):
        cells[name] = [as_text_cell(v) if isinstance(v, str) else v for v in frame[name]]
    content = cells.to_csv(index=False, lineterminator="\n").encode(errors="backslashreplace")
    path = Path(path)
    write_atomically(path, gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)


def file_hash(path: Path) -> str | None:
    """Return None for a file that cannot be read."""
    try:
        return file_sha256(path)
    except OSError:
        return None


def imported_files(code_files: str, folder: Path) -> list[tuple[Path, str, str]]:
    """Return the path, the hash and the module of each of the user's files that a run imported.

    A record's `code_files` maps the path of each, relative to the sweep's folder, to its `hash` and
    the name of the `module` under which a search of the import path finds it, or "" if none does.
    """
    try:
        return [
            (Path(os.path.normpath(folder.resolve() / path)), file["hash"], file["module"])
            for path, file in json.loads(code_files).items()
        ]
    except (ValueError, AttributeError, KeyError, TypeError):  # it names none
        return []


def _edited_files(code_files: str, folder: Path) -> list[Path]:
    """An absent file is not among them, so that results open where their code is not."""
    files = imported_files(code_files, folder)
    return [path for path, stored, _ in files if file_hash(path) not in (stored, None)]


def _without_outdated(records: Iterable[RunRecord], folder: Path) -> list[RunRecord]:
    """Leave out, with a warning, the records whose files have been edited since."""
    records, edited = list(records), cache(_edited_files)
    current = [record for record in records if not edited(record.code_files, folder)]
    if files := sorted({file for record in records for file in edited(record.code_files, folder)}):
        print(
            f"warning: leaving out {counted(len(records) - len(current), 'run')} made before an "
            f"edit of {listed(files)}. Repeat the sweep's command, or undo the edit.",
            file=sys.stderr,
        )
    return current


def _in_order(runs: Iterable[_Run]) -> list[_Run]:
    return sorted(
        runs,
        key=lambda run: (
            run.protocol,
            SCENARIOS.index(run.scenario),
            run.dataset,
            run.algorithm,
            run.degree or 0,
            run.seed,
        ),
    )


def _read_json(path: str | Path) -> dict[str, Any]:
    """Return what the file holds, which is nothing if it is absent or damaged."""
    try:
        with open(path, "rb") as file:  # noqa: PTH123
            stored = json.load(file)
        version = int(stored["format_version"])
    except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError):
        return {}
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Check its permissions.") from error
    if version > NEWEST_FORMAT:
        raise InputError(f"{path} was written by a newer version of this package. Upgrade it.")
    return stored


def _build(kind: type[_Run], stored: dict[str, Any]) -> _Run:
    """Ignore fields added since, and raise TypeError for one that is absent or mistyped."""
    values = {}
    for name, allowed in _JSON_TYPES[kind].items():
        if name in stored:
            value = values[name] = stored[name]
            if type(value) not in allowed or (name in _CHOICES and value not in _CHOICES[name]):
                raise TypeError(name)
    if "suite" not in values:
        values["suite"] = first_release_suites().get(values.get("dataset", ""), "")
    return kind(**values)


def _json_types(kind: type) -> dict[str, set[type]]:
    """The types that each field may have in a file."""
    types = {}
    for field in fields(kind):
        declared: Any = str if field.name == "status" else field.type
        allowed = set(get_args(declared) or [declared])
        types[field.name] = allowed | {int} if float in allowed else allowed
    return types


_JSON_TYPES = {kind: _json_types(kind) for kind in (RunRecord, PlannedRun)}


def _read_record_file(path: str | Path) -> RunRecord | None:
    try:
        record = _build(RunRecord, _read_json(path))
    except TypeError:
        return None
    return None if record.status == "ok" and None in (record.ap, record.auroc) else record


def _read_plans(folder: Path) -> list[tuple[int, list[PlannedRun]]]:
    plans = []
    for path in sorted(folder.glob("plans/*.json")):
        stored = _read_json(path)
        try:
            rows = (dict(zip(stored["columns"], row, strict=True)) for row in stored["runs"])
            plans.append((int(stored["order"]), [_build(PlannedRun, row) for row in rows]))
        except (KeyError, TypeError, ValueError):
            continue  # its sweep's command writes it again
    return plans
