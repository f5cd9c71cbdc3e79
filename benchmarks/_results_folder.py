"""Add finished cases to results/runs.csv.gz, and list the slow ones in results/too_slow.csv."""

from pathlib import Path

import pandas as pd

from analysis import read_runs
from analysis.sources import STOPPED, read_too_slow, with_nullable_degree
from benchdata.records import read_folder, runs_frame, write_runs_csv
from benchdata.utils import write_atomically

CASE = ["protocol", "scenario", "dataset", "algorithm", "degree"]
SLOW_COLUMNS = ["dataset", "algorithm", "degree", "evidence", "protocol", "limit_s", "scenario"]
TIMES = ["train_time", "inference_time", "total_time"]


def publish(
    folder: Path, results: Path, trial_limits: list[float], planned: pd.DataFrame
) -> set[tuple]:
    """Add the folder's cases that have all their seeds, and return every case that is settled.

    A case that timed out under one of `trial_limits` is listed as too slow. A stored run is dropped
    if it is `planned` under another key, as after a correction of its detector.
    """
    stored = results / "runs.csv.gz"
    runs = runs_frame(read_folder(folder))
    runs = runs[runs["key"].isin(planned["key"])]
    is_slow = (runs["status"] == "timeout") & runs["time_limit_s"].isin(trial_limits)
    stopped = runs.assign(evidence=STOPPED, limit_s=runs["time_limit_s"])[is_slow]
    slow = list_as_slow(stopped[SLOW_COLUMNS], results)
    runs = runs[~is_slow]
    unfinished = _cases_in(planned[~planned["key"].isin(runs["key"])])
    runs = runs[~_case_of_each(runs).isin(unfinished)]
    runs = runs.round(dict.fromkeys(TIMES, 6))  # the other digits are noise that swells the wheel
    if stored.exists():
        counts = dict.fromkeys(runs.select_dtypes("int64"), "Int64")
        old = read_runs(stored)[runs.columns].astype(counts)
        is_outdated = _case_of_each(old).isin(_cases_in(planned)) & ~old["key"].isin(planned["key"])
        runs = pd.concat([old[~is_outdated], runs], ignore_index=True)
    if not runs.empty:
        tuned_on = dict(zip(planned["algorithm"], planned["tuned_on"], strict=True))
        runs["tuned_on"] = runs["algorithm"].map(tuned_on).fillna(runs["tuned_on"])
        runs = runs.drop_duplicates([*CASE, "seed"]).sort_values([*CASE, "seed"])
        write_runs_csv(runs, stored)
        # Keys do not compress, and would be a third of the wheel.
        write_runs_csv(runs.assign(key=""), results / "packaged_runs.csv.gz")
    return _cases_in(runs) | _cases_in(slow)


def stopped_cases(results: Path) -> set[tuple]:
    slow = read_too_slow(results)
    return _cases_in(with_nullable_degree(slow[slow["was_stopped"]]))


def list_as_slow(cases: pd.DataFrame, results: Path) -> pd.DataFrame:
    """Add the cases to too_slow.csv, and return all that it holds."""
    listed = results / "too_slow.csv"
    if listed.exists():
        cases = pd.concat([pd.read_csv(listed), cases]).fillna({"scenario": "none"})
    cases = cases.astype({"degree": "Int64", "limit_s": "Int64"})
    cases = cases.drop_duplicates(CASE, keep="last").sort_values(CASE)
    write_atomically(listed, cases.to_csv(index=False).encode())
    return cases


def _cases_in(table: pd.DataFrame) -> set[tuple]:
    return set(_case_of_each(table))


def _case_of_each(table: pd.DataFrame) -> pd.Series:
    cases = table[CASE].astype({"degree": "Int64"}).fillna({"degree": 0})
    return pd.Series(list(cases.itertuples(False, None)), index=table.index, dtype=object)
