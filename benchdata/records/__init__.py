"""The record of a run, its store, `runs.csv` and the authors' CSV."""

from benchdata.records._csv_cells import read_sheet
from benchdata.records._published import (
    UNTABULATED,
    as_published_csv,
    fetch_published,
    is_published,
    read_published,
)
from benchdata.records._record import PROTOCOLS, STATUSES, RunRecord, Status, format_version
from benchdata.records._runs_csv import read_runs_csv
from benchdata.records._store import (
    PlannedRun,
    file_hash,
    imported_files,
    label_of,
    log_path,
    planned_runs,
    read_folder,
    read_record,
    record_path,
    runs_frame,
    write_plan,
    write_record,
    write_runs_csv,
)

__all__ = [
    "PROTOCOLS",
    "STATUSES",
    "UNTABULATED",
    "PlannedRun",
    "RunRecord",
    "Status",
    "as_published_csv",
    "fetch_published",
    "file_hash",
    "format_version",
    "imported_files",
    "is_published",
    "label_of",
    "log_path",
    "planned_runs",
    "read_folder",
    "read_published",
    "read_record",
    "read_runs_csv",
    "read_sheet",
    "record_path",
    "runs_frame",
    "write_plan",
    "write_record",
    "write_runs_csv",
]
