"""From runs to one score for each dataset and algorithm, under a degree and a failure policy."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from analysis.sources import NO_DEGREE, Study, ap_on_other_datasets, chance_ap, rows_in, tuning_pool
from benchdata import InputError


@dataclass(frozen=True)
class Metric:
    column: str
    title: str
    per: str = ""  # for a time: the rows by whose number it is divided

    @property
    def is_time(self) -> bool:
        return bool(self.per)

    @property
    def averaged_column(self) -> str:
        """The column that is averaged over datasets, which for a time is that per sample."""
        return f"{self.column}_per_sample" if self.is_time else self.column

    @property
    def spec(self) -> str:
        return ".2e" if self.is_time else ".3f"

    @property
    def heading(self) -> str:
        return f"{self.title} per {self.per} (s)" if self.is_time else self.title


AP = Metric("ap", "AP")
AUROC = Metric("auroc", "AUROC")
TRAIN_TIME = Metric("train_time", "Training time", "training sample")
INFERENCE_TIME = Metric("inference_time", "Inference time", "test sample")
TOTAL_TIME = Metric("total_time", "Total time", "sample")

TIMES = (TRAIN_TIME, INFERENCE_TIME, TOTAL_TIME)
METRICS = (AP, AUROC, *TIMES)
RANKING_METRICS = {metric.column: metric for metric in (AP, AUROC)}


DEGREE_POLICIES = {
    "best": "the degree picked on each dataset with its test labels",
    "fixed": "one fixed degree",
    "held-out": "the degree chosen on the other datasets",
}
FAILURE_POLICIES = {
    "zero": "failed runs scored 0",
    "chance": "failed runs scored at chance level",
    "finished": "only the datasets that all algorithms finished",
}
_PAIR = ["dataset", "algorithm"]
_DIGITS = 12  # means that agree this far are tied


@dataclass(frozen=True)
class Policy:
    degree: str
    failure: str
    fixed_degree: int | None = None

    def __post_init__(self) -> None:
        for value, known in ((self.degree, DEGREE_POLICIES), (self.failure, FAILURE_POLICIES)):
            if value not in known:
                raise InputError(f"unknown policy {value!r}; choose from {', '.join(known)}")

    def __str__(self) -> str:
        return f"{DEGREE_POLICIES[self.degree]} and {FAILURE_POLICIES[self.failure]}"

    @property
    def keeping_all_datasets(self) -> "Policy":
        """This policy, for a table that drops no dataset."""
        return replace(self, failure="chance") if self.failure == "finished" else self


PAPER = Policy("best", "zero")
FAIR = Policy("held-out", "chance")


@lru_cache(maxsize=32)  # many tables ask for the same scores, and none changes them
def score(study: Study, policy: Policy) -> pd.DataFrame:
    """Return the mean over seeds of each dataset and algorithm, at the degree that is kept."""
    means = degree_means(study, policy.failure)
    if policy.degree == "best":
        merit = means["ap"].round(_DIGITS)
    elif policy.degree == "fixed":
        gap = (means["degree"] - _fixed_degrees(means, policy.fixed_degree)).abs()
        # A degree that only failed is the last to stand in for one that was not run.
        is_last_resort = (gap > 0) & (means["failed"] == means["seeds"])
        merit = -gap.mask(is_last_resort, gap + gap.max())
    else:
        merit = _ap_elsewhere(means, study)
    # Rows are in order of degree, and idxmax takes the first: the lowest degree wins a tie.
    scores = means.loc[merit.groupby([means[column] for column in _PAIR]).idxmax()]
    if policy.failure == "finished":
        by_dataset = scores.groupby("dataset")["failed"]
        everyone_ran = by_dataset.transform("size") == len(study.algorithms)
        scores = scores[everyone_ran & (by_dataset.transform("sum") == 0)]
    return scores.reset_index(drop=True)


def at_kept_degrees(study: Study, policy: Policy) -> pd.DataFrame:
    """Return the runs at the degrees that `policy` keeps, with each such choice as their `point`.

    The choice then holds for any part of these runs, however few datasets are left.
    """
    kept = score(study, policy.keeping_all_datasets)
    runs = study.runs[rows_in(study.runs, kept, [*_PAIR, "degree"])].copy()
    was_chosen = runs["algorithm"].isin(study.degrees)
    runs.loc[was_chosen, "point"] = "degree=" + runs.loc[was_chosen, "degree"].astype(str)
    runs.loc[was_chosen, ["degree", "chosen_on"]] = NO_DEGREE, len(study.datasets)
    return runs


@lru_cache(maxsize=12)  # three failure policies for each of the studies in use at a time
def degree_means(study: Study, failure_policy: str) -> pd.DataFrame:
    """Return the mean over seeds of each dataset, algorithm and degree."""
    runs, at_chance = study.scorable_runs, failure_policy == "chance"
    shape = study.datasets.loc[runs["dataset"]].set_index(runs.index)
    # Where the whole table is scored, it is also what the detector was trained on.
    shares = ((1 - runs["test_size"]).replace(0, 1), runs["test_size"], 1)
    values = pd.DataFrame(
        {
            "ap": runs["ap"].mask(runs["failed"], chance_ap(study.runs) if at_chance else 0),
            "auroc": runs["auroc"].mask(runs["failed"], 0.5 if at_chance else 0),
        }
    )
    for time, share in zip(TIMES, shares, strict=True):
        values[time.column] = runs[time.column]
        values[f"{time.column}_per_sample"] = runs[time.column] / (share * shape["samples"])
    keys = [runs[column] for column in (*_PAIR, "degree")]
    groups, failures = values.groupby(keys), runs["failed"].groupby(keys)
    means = groups.mean().join(groups.std().add_suffix("_std"))
    means.loc[failures.any(), [column for column in means if "_time" in column]] = np.nan
    means = means.assign(seeds=failures.size(), failed=failures.sum()).reset_index()
    # A degree that still lacks seeds does not compete with those that have them.
    is_full = means["seeds"] == means.groupby(_PAIR)["seeds"].transform("max")
    return means[is_full].reset_index(drop=True)


def _fixed_degrees(means: pd.DataFrame, wanted: int | None) -> pd.Series | int:
    """Return `wanted`, or else the lowest of each algorithm's most widely run degrees."""
    if wanted is not None:
        return wanted
    widest = means.groupby("algorithm")["degree"].agg(lambda degrees: degrees.mode().min())
    return means["algorithm"].map(widest)


def _ap_elsewhere(means: pd.DataFrame, study: Study) -> pd.Series:
    merit = pd.Series(0.0, means.index)
    choices = means[means["algorithm"].isin(study.degrees)]
    pools = choices["dataset"].map(tuning_pool(study.datasets["suite"]))
    for _, rows in choices.groupby(["algorithm", pools]):
        ap = rows.pivot(index="dataset", columns="degree", values="ap").to_numpy()
        merit[rows.index] = ap_on_other_datasets(ap)[~np.isnan(ap)]
    return merit


def failure_counts(scores: pd.DataFrame) -> pd.DataFrame:
    """Return the number of `runs` behind each algorithm's `scores`, and how many `failed`."""
    return scores.groupby("algorithm").agg(failed=("failed", "sum"), runs=("seeds", "sum"))
