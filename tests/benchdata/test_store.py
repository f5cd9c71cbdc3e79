import gzip
import json
import shutil
from dataclasses import fields, replace
from pathlib import Path

import pandas as pd
import pytest

from benchdata import InputError
from benchdata.records import read_runs_csv, read_sheet
from benchdata.records._record import RunRecord
from benchdata.records._store import (
    PlannedRun,
    planned_runs,
    read_folder,
    read_record,
    record_path,
    runs_frame,
    write_plan,
    write_record,
    write_runs_csv,
)

# A sweep's folder as version 1 wrote it. Never write it again.
FROZEN = Path(__file__).parent / "sweep_v1"


@pytest.fixture
def record():
    return read_folder(FROZEN)[-1]


def plan_of(*records):
    names = [field.name for field in fields(PlannedRun)]
    return [PlannedRun(**{name: getattr(record, name) for name in names}) for record in records]


def test_version_1_opens():
    failed, scored = read_folder(FROZEN)
    assert (failed.algorithm, failed.degree, failed.status) == ("dycg", None, "infeasible")
    assert (scored.dataset, scored.algorithm, scored.degree, scored.seed) == ("wine", "ucf", 2, 42)
    assert (scored.key, scored.ap) == ("c6d14a03fae2d619e66efe1ed51ef700", 0.17919580419580422)
    assert planned_runs(FROZEN) == plan_of(failed, scored)


def test_the_latest_plan_chooses_the_record(tmp_path, record, monkeypatch):
    monkeypatch.setattr("time.time_ns", lambda: 0)
    changed, other = replace(record, key="b" * 32, ap=0.5), replace(record, key="c" * 32, seed=43)
    write_record(tmp_path, record)
    write_record(tmp_path, other)
    write_plan(tmp_path, plan_of(record, other))
    write_plan(tmp_path, plan_of(changed))
    assert read_folder(tmp_path) == [other]
    write_record(tmp_path, changed)
    assert read_folder(tmp_path) == [changed, other]
    relabelled = replace(record, display_name="New")
    write_plan(tmp_path, plan_of(relabelled, other))
    assert read_folder(tmp_path) == [relabelled, other]


def test_of_records_copied_in_the_newest_is_current(tmp_path, record):
    shutil.copytree(FROZEN / "records", tmp_path / "records")
    newer = replace(record, key="0" * 32, finished_at="2999-01-01T00:00:00.000+00:00")
    write_record(tmp_path, newer)
    assert read_folder(tmp_path)[1:] == [newer]


def test_a_damaged_record_is_missing(tmp_path, record):
    write_record(tmp_path, record)
    path = record_path(tmp_path, record.key)
    whole = path.read_bytes().rstrip()
    edits = [{"ap": "high"}, {"ap": None}, {"status": "fine"}, {"seed": None}]
    for content in [
        *(whole[:length] for length in range(0, len(whole), 37)),
        *(json.dumps(vars(record) | edit).encode() for edit in edits),
        *(b"\0" * 99, b"\xff", b"[]", b"null", b'{"format_version": 1}'),
    ]:
        path.write_bytes(content)
        assert read_record(tmp_path, record.key) is None
        assert read_folder(tmp_path) == []


def test_a_new_field_is_ignored_and_a_new_format_refused(tmp_path, record):
    write_record(tmp_path, record)
    path = record_path(tmp_path, record.key)
    path.write_text(json.dumps(vars(record) | {"energy": 1}))
    assert read_folder(tmp_path) == [record]
    path.write_text(json.dumps({"format_version": 4}))
    with pytest.raises(InputError, match="newer version"):
        read_folder(tmp_path)


def test_the_csv_keeps_digits_and_holds_no_formula(tmp_path, record):
    failed = replace(record, dataset="=1+1", degree=None, ap=None, message='a "b",\nc')
    frame = runs_frame([replace(record, ap=0.1 + 0.2), failed])
    write_runs_csv(frame, tmp_path / "runs.csv")
    cells = pd.read_csv(tmp_path / "runs.csv", dtype=str, keep_default_na=False)
    assert list(cells) == [field.name for field in fields(RunRecord)]
    assert cells[["dataset", "degree", "ap", "message"]].to_numpy().tolist() == [
        ["wine", "2", "0.30000000000000004", ""],
        ["'=1+1", "", "", failed.message],
    ]
    write_runs_csv(frame, tmp_path / "runs.csv.gz")
    unpacked = gzip.decompress((tmp_path / "runs.csv.gz").read_bytes())
    assert unpacked == (tmp_path / "runs.csv").read_bytes()


def test_a_repeated_bad_cell_is_named_by_its_first_line(tmp_path, record):
    runs = [replace(record, message="two\nlines", ap=ap) for ap in (0.5, 0.5, 7, 0.25, 7)]
    write_runs_csv(runs_frame(runs), tmp_path / "runs.csv")
    with pytest.raises(InputError, match=r"runs\.csv, row 6, column 'ap': .*found '7\.0'"):
        read_runs_csv(read_sheet(tmp_path / "runs.csv"))


def test_the_manual_has_every_field():
    manual = (Path(__file__).parents[2] / "docs" / "records.md").read_text()
    assert [field.name for field in fields(RunRecord) if f"`{field.name}`" not in manual] == []
