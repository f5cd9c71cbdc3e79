"""Read `runs.csv`, and check what any table of runs must satisfy."""

from dataclasses import fields
from typing import TYPE_CHECKING, Any

from benchdata.datasets import SCENARIOS, adbench_catalogue, first_release_suites
from benchdata.records._csv_cells import Sheet
from benchdata.records._record import NEWEST_FORMAT, PROTOCOLS, SCENARIO_FORMAT, STATUSES, RunRecord
from benchdata.utils import from_text_cell

if TYPE_CHECKING:  # planning a sweep need not wait for pandas
    import pandas as pd

COLUMNS = [field.name for field in fields(RunRecord)]
TIME_COLUMNS = ("train_time", "inference_time", "total_time")
PAPER_TEST_SIZE = 0.3
_SHAPE = ("samples", "features", "anomalies")
_WHOLE = ("degree", "seed", *_SHAPE, "threads", "format_version", "revision")
_REAL = (*TIME_COLUMNS, "peak_memory_mb", "time_limit_s", "memory_limit_gb", "suspended_s")
_SHARES = ("ap", "auroc", "test_size")


def read_runs_csv(sheet: Sheet) -> "pd.DataFrame":
    versions = sheet.numbers("format_version", whole=True)
    if not (newer := versions[versions > NEWEST_FORMAT]).empty:
        problem = f"format {newer.iloc[0]:g} is newer than this program's; upgrade it"
        raise sheet.error(newer.index[0], "format_version", problem)
    sheet.require(("dataset", "algorithm", "degree", "seed", "status", "ap", "auroc"))
    columns: dict[str, Any] = {name: sheet.names(name) for name in ("dataset", "algorithm")}
    columns["status"] = read_statuses(sheet, {status: status for status in STATUSES})
    columns["protocol"] = _read_choices(sheet, "protocol", PROTOCOLS)
    columns["scenario"] = _read_choices(sheet, "scenario", SCENARIOS)
    for name in _WHOLE:
        lowest = 1 if name in ("samples", "features") else 0
        columns[name] = sheet.numbers(name, lowest, whole=True, required=name == "seed")
    columns |= {name: sheet.numbers(name) for name in _REAL}
    columns |= {name: read_shares(sheet, name) for name in _SHARES}
    texts = [name for name in COLUMNS if name not in columns]
    columns |= {name: sheet.parsed(name, from_text_cell, "text") for name in texts}
    return checked_runs(sheet, columns, ap_column="ap")


def _read_choices(sheet: Sheet, column: str, choices: tuple[str, ...]) -> "pd.Series":
    known = {choice: choice for choice in ("", *choices)}
    return sheet.parsed(column, lambda cell: known[cell.lower()], " or ".join(choices))


def read_statuses(sheet: Sheet, known: dict[str, str]) -> "pd.Series":
    return sheet.parsed("status", lambda cell: known[cell.lower()], f"one of {', '.join(known)}")


def read_shares(sheet: Sheet, column: str) -> "pd.Series":
    return sheet.numbers(column, 0, 1 + 1e-9)  # a perfect score can round to just above 1


def checked_runs(sheet: Sheet, columns: dict[str, Any], *, ap_column: str) -> "pd.DataFrame":
    """Return a frame with every column of a record. ADBench's shapes need not be given."""
    import pandas as pd

    runs = pd.DataFrame(columns)
    for name in COLUMNS:
        if name not in runs:
            runs[name] = float("nan") if name in (*_WHOLE, *_REAL, *_SHARES) else ""
    catalogue = adbench_catalogue()
    for name in _SHAPE:
        known = {dataset: getattr(entry, name) for dataset, entry in catalogue.items()}
        runs[name] = runs[name].fillna(runs["dataset"].map(known).astype(float))
    runs["test_size"] = runs["test_size"].fillna(PAPER_TEST_SIZE)
    is_old = runs["protocol"] == ""
    runs.loc[is_old, "suite"] = runs["dataset"].map(first_release_suites()).fillna("")
    runs.loc[is_old, "protocol"] = "contaminated"
    runs.loc[runs["input"] == "", "input"] = "array"
    runs = runs.fillna({"suspended_s": 0.0, "revision": 0})
    is_unstated = runs["scenario"] == ""
    runs.loc[is_unstated, "scenario"] = "none"
    needs_scenario = runs["format_version"] == SCENARIO_FORMAT
    is_ok, unscored = runs["status"] == "ok", "a run with the status ok needs a score"
    for column, is_bad, problem in (
        (ap_column, is_ok & runs["ap"].isna(), unscored),
        ("protocol", is_old & (runs["format_version"] > 1), "format 2 needs the protocol"),
        ("scenario", is_unstated & needs_scenario, "format 3 needs the scenario"),
        ("auroc", is_ok & runs["auroc"].isna(), unscored),
        ("anomalies", runs["anomalies"] > runs["samples"], "more anomalies than samples"),
        ("test_size", ~runs["test_size"].between(0, 1, "right"), "it must lie between 0 and 1"),
    ):
        if is_bad.any():
            raise sheet.error(int(is_bad.argmax()), column, f"{problem}; mend or remove that row")
    return runs[COLUMNS].astype(dict.fromkeys(_WHOLE, "Int64"))
