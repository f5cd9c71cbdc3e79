"""Comparisons of algorithms over datasets, after Demšar (JMLR 2006).

`scores` is a complete matrix, datasets by algorithms, in which higher is better.
"""

from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.sources import PLANTED, Study
from benchdata.utils import counted

ALPHA = 0.05
RESAMPLES = 10_000
_DIGITS = 9  # scores that agree this far are tied
_SCIPY_PERMUTES_UP_TO = 13
# Every row of the first ADBench set of a pair is also in the second.
_OVERLAPS = (("wbc", "breastw"), ("satimage-2", "satellite"))


class PairedTest(NamedTuple):
    """One algorithm against another: its mean lead, its record, and Wilcoxon's two-sided p."""

    gap: float
    wins: int
    ties: int
    losses: int
    p: float


def ranks(scores: pd.DataFrame) -> pd.DataFrame:
    """Rank 1 is the best on a dataset, and ties share their ranks."""
    return scores.round(_DIGITS).rank(axis=1, ascending=False)


def friedman(scores: pd.DataFrame) -> tuple[float, float] | None:
    """Return the statistic and its p-value, or None where the test is not defined."""
    rounded = scores.round(_DIGITS)
    if len(scores) < 2 or scores.shape[1] < 3 or (rounded.nunique(axis=1) == 1).all():
        return None
    from scipy import stats  # slow to import, and a sweep's summary makes no test

    statistic, p = stats.friedmanchisquare(*rounded.to_numpy().T)
    return float(statistic), float(p)


def pairwise(scores: pd.DataFrame) -> pd.DataFrame:
    """Compare each algorithm with each later one; p is of a two-sided Wilcoxon test."""
    values = dict(zip(scores.columns, scores.to_numpy().T, strict=True))
    rows = [(a, b, *paired_test(values[a], values[b])) for a, b in combinations(values, 2)]
    pairs = pd.DataFrame(rows, columns=["first", "second", *PairedTest._fields])
    pairs["p_holm"] = holm(pairs["p"].to_numpy(float))
    return pairs.set_index(["first", "second"])


def paired_test(first: np.ndarray, second: np.ndarray) -> PairedTest:
    gaps = (first.round(_DIGITS) - second.round(_DIGITS)).round(_DIGITS)
    wins, ties, losses = (int(outcome.sum()) for outcome in (gaps > 0, gaps == 0, gaps < 0))
    return PairedTest(gaps.mean(), wins, ties, losses, _wilcoxon(gaps[gaps != 0]))


def signed_rank_sum(gaps: pd.Series) -> float:
    """Return a number with the sign of the difference that Wilcoxon's test speaks of."""
    gaps = gaps.round(_DIGITS)
    gaps = gaps[gaps != 0]
    return float((np.sign(gaps) * gaps.abs().rank()).sum())


def overlap_note(study: Study) -> str:
    """Return a sentence if some datasets share rows, which the tests assume that none do."""
    datasets = study.datasets.index
    pairs = [f"{a} is part of {b}" for a, b in _OVERLAPS if a in datasets and b in datasets]
    found = [f"some ADBench datasets overlap ({' and '.join(pairs)})"] if pairs else []
    tables = [name.rpartition("_")[0] for name in study.suites.get(PLANTED, [])]
    if len(set(tables)) < len(tables):
        shared = counted(len(set(tables)), "table")
        found.append(f"the {len(tables)} tasks with planted errors share {shared}")
    if not found:
        return ""
    cause = " and ".join(found)
    return f"{cause[0].upper()}{cause[1:]}, but the tests and intervals count them as independent."


def holm(p: np.ndarray) -> np.ndarray:
    order = np.argsort(p, kind="stable")
    adjusted = np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1)


def indistinct_spans(order: list[str], pairs: pd.DataFrame) -> list[tuple[int, int]]:
    """Return the ends of the longest stretches of `order` in which no two algorithms differ."""
    distinct = set(map(frozenset, pairs.index[pairs["p_holm"] < ALPHA]))
    spans, first = {}, 0
    for last, algorithm in enumerate(order):
        rivals = [i for i in range(first, last) if frozenset((order[i], algorithm)) in distinct]
        first = max(rivals) + 1 if rivals else first
        spans[first] = last
    return [(first, last) for first, last in spans.items() if last > first]


def datasets_needed(tests: int) -> int:
    """Return the fewest datasets on which winning them all survives Holm's correction."""
    return int(np.log2(2 * max(tests, 1) / ALPHA)) + 1


def bootstrap_intervals(scores: pd.DataFrame) -> pd.DataFrame:
    """Return the percentile interval of each column's mean, from seeded resamples of datasets."""
    size = len(scores)
    bounds = np.full((2, scores.shape[1]), np.nan)
    if size > 1:
        means = _resamples(size) @ scores.to_numpy() / size
        bounds = np.quantile(means, [ALPHA / 2, 1 - ALPHA / 2], axis=0)
    return pd.DataFrame(bounds.T, scores.columns, ["low", "high"])


@lru_cache(maxsize=4)
def _resamples(size: int) -> np.ndarray:
    """Return how often each of `size` datasets is drawn, in each resample."""
    draws = np.random.default_rng(0).multinomial(size, np.full(size, 1 / size), RESAMPLES)
    return draws.astype(float)


def _wilcoxon(gaps: np.ndarray) -> float:
    if len(gaps) < 2:
        return 1.0
    from scipy import stats

    if len(gaps) <= _SCIPY_PERMUTES_UP_TO and len(np.unique(np.abs(gaps))) < len(gaps):
        # The same test as scipy's, which ranks again for each permutation and takes a second.
        signed_ranks = np.sign(gaps) * stats.rankdata(np.abs(gaps))
        return float(
            stats.permutation_test((signed_ranks,), np.sum, permutation_type="samples").pvalue
        )
    return float(stats.wilcoxon(gaps).pvalue)
