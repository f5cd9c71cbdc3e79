"""The columns of the one tidy DataFrame of runs."""

import re

import pandas as pd

from benchdata.datasets import COPIES_OF_ANOMALIES

RUN_KEY = ["dataset", "algorithm", "degree", "seed"]
CONDITION = ["protocol", "scenario"]  # no mean or test spans two of these
SHAPE = ["samples", "features", "anomalies"]
# pandas drops or mismatches missing keys, so inside this package "no degree" is a number.
NO_DEGREE = -1
PAPER_PROTOCOL = "contaminated"
PLAIN = "none"  # the scenario of a run on the dataset as it is
PLANTED = "errors"  # the suite whose anomalies are planted by a rule

_NUMBERS = ["ap", "auroc", "train_time", "inference_time", "total_time", "test_size", *SHAPE]
_TEXTS = ["display_name", "data_hash", "target", "params", "scaler", "timed", "message", "cpu"]
_TEXTS += ["protocol", "suite", "tuned_as", "tuned_on", "higher_is", "code_hash", "input", "key"]
_TEXTS += ["scenario", "seed_param", "code_files"]
_SUITE_TITLES = {
    "adbench": "ADBench",
    "uci": "UCI",
    "oddbench": "OddBench",
    PLANTED: "Planted errors",
    "demo": "Demo",
    "": "Own files",
}


def normalised(runs: pd.DataFrame) -> pd.DataFrame:
    """Return `runs` with plain numbers, NO_DEGREE for no degree, and no text column missing."""
    numbers = runs.reindex(columns=[*_NUMBERS, "degree", "revision"]).astype("Float64")
    numbers = numbers.astype(float).fillna({"degree": NO_DEGREE, "revision": 0})
    numbers = numbers.astype({"degree": int, "revision": int})
    texts = runs.reindex(columns=_TEXTS).astype(object).fillna("").astype(str)
    texts["protocol"] = texts["protocol"].replace("", PAPER_PROTOCOL)
    texts["scenario"] = texts["scenario"].replace("", PLAIN)
    return runs.assign(seed=runs["seed"].astype(int), **texts, **numbers)


def with_nullable_degree(rows: pd.DataFrame) -> pd.DataFrame:
    """Return `rows` as they leave this package, with no degree in place of NO_DEGREE."""
    return rows.assign(degree=rows["degree"].astype("Int64").mask(rows["degree"] == NO_DEGREE))


def rows_in(rows: pd.DataFrame, others: pd.DataFrame, columns: list[str]) -> pd.Series:
    """Say for each of `rows` whether one of `others` has the same values in `columns`."""
    keys, other_keys = (pd.MultiIndex.from_frame(side[columns]) for side in (rows, others))
    return pd.Series(keys.isin(other_keys), rows.index)


def chance_ap(runs: pd.DataFrame) -> pd.Series:
    """Return the AP of a random guess: the test part's share of anomalies, or 0 if unknown."""
    shape = runs.groupby("dataset")[["samples", "anomalies"]].transform("first")
    copies = shape["anomalies"] * (COPIES_OF_ANOMALIES - 1) * (runs["scenario"] == "duplicated")
    share = (shape["anomalies"] + copies) / (shape["samples"] + copies)
    # The paper's split is stratified, but a one-class test part holds all the anomalies.
    return share.where(runs["protocol"] == PAPER_PROTOCOL, share / runs["test_size"]).fillna(0)


def has_fixed_split(runs: pd.DataFrame) -> pd.Series:
    """Say of each run whether its seed reaches only the detector, and not the data."""
    has_own_split = (runs["suite"] == "oddbench") & (runs["protocol"] != PAPER_PROTOCOL)
    return (has_own_split | (runs["test_size"] == 1)) & (runs["scenario"] == PLAIN)


def tuning_pool(suites: pd.Series) -> pd.Series:
    """Name the datasets among which settings are chosen. Two suites choose for no other."""
    return suites.where(suites.isin(["oddbench", PLANTED]), "")


def protocol_title(protocol: str) -> str:
    return protocol.replace("_", "-")


def suite_title(suite: str) -> str:
    return _SUITE_TITLES.get(suite, suite)


def split_grid_point(algorithm: str) -> tuple[str, str]:
    """Part `lof(n_neighbors=10)` into `lof` and `n_neighbors=10`. Other names have no point."""
    if match := re.fullmatch(r"(.+?)\(([^=()]+=.*)\)( \[.*\])?", algorithm, re.DOTALL):
        return match[1], match[2] + (match[3] or "")
    return algorithm, ""
