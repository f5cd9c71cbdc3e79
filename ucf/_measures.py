"""What UCF learns: which training rows count, their measures, and finite scores from those."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ucf.base import Scaling, fit_scaling, weighted_mean_and_deviation, weighted_quantiles
from ucf.engine import Measure

# The part of a feature's variance that all rows keep giving after trimming. Without it, a rare
# category would have next to no variance left, and would swamp the other features.
_UNTRIMMED_SHARE = 0.1
# Scores this close are equal but for rounding, and trimming must not part them.
_TIE = 1e-8
_OVERFLOW = float(np.log(np.finfo(float).max))
INFINITE_SCORE = 1000.0


@dataclass(frozen=True)
class ScaledMeasure:
    """The training measure under one scaling."""

    scaling: Scaling
    measure: Measure


@dataclass(frozen=True)
class FittedMeasures:
    """`rows` are the positions, in increasing order, of the training rows in the measures."""

    rows: np.ndarray
    by_scaling: tuple[ScaledMeasure, ...]

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "views" in state:  # a pickle of release 1.0
            state = {"rows": state["rows"], "by_scaling": state["views"]}
        self.__dict__.update(state)


def fit_measures(
    X: np.ndarray,
    weights: np.ndarray,
    rows: np.ndarray,
    scaling: str | None,
    trim: float,
    threads: int,
) -> FittedMeasures:
    """Fit the scalings on all of X, and the measures on `rows` less the share `trim` of them."""
    kinds = ("minmax", "standard") if scaling == "auto" else (scaling,)
    scalings = [fit_scaling(kind, X, weights) for kind in kinds]
    if len(rows) < len(X):
        X, weights = X[rows], weights[rows]
    if trim:
        scores = np.mean([_own_scores(s.transform(X), weights, threads) for s in scalings], axis=0)
        kept = scores <= weighted_quantiles(scores, weights, [float(1 - trim)])[0] + _TIE
        X, weights, rows = X[kept], weights[kept], rows[kept]
        if scaling == "auto":
            scalings[1] = _narrowed(scalings[1], X, weights)
    measures = [ScaledMeasure(s, Measure(s.transform(X), weights)) for s in scalings]
    return FittedMeasures(rows, tuple(measures))


def _own_scores(points: np.ndarray, weights: np.ndarray, threads: int) -> np.ndarray:
    # At degree 1 the engine's summary makes this linear in the number of rows.
    return Measure(points, weights).log_inverse_christoffel(points, 1, threads)[:, 1]


def _narrowed(standard: Scaling, kept: np.ndarray, weights: np.ndarray) -> Scaling:
    """The standardisation again, now that the suspects no longer inflate the deviations."""
    ratio = weighted_mean_and_deviation(kept, weights)[1] / standard.scale
    variance = (1 - _UNTRIMMED_SHARE) * np.minimum(ratio, 1e150) ** 2 + _UNTRIMMED_SHARE
    return replace(standard, scale=standard.scale * np.sqrt(variance))


def finite_scores(
    log_values: np.ndarray, measures: tuple[ScaledMeasure, ...], Q: np.ndarray
) -> np.ndarray:
    """`log_values` (a row for each of the unscaled queries Q), with every infinity replaced.

    Infinite values come above all finite ones, and among themselves in order of the distance
    from the query to the mean of the training measure.
    """
    excess = np.log1p(np.maximum(log_values - _OVERFLOW, 0.0))
    scores = np.minimum(log_values, _OVERFLOW) + excess
    infinite = np.flatnonzero(np.isinf(log_values[:, -1]))
    if len(infinite):
        far = [m.measure.log_remoteness(m.scaling.transform(Q[infinite])) for m in measures]
        stand_in = INFINITE_SCORE + np.mean(far, axis=0)[:, None]
        scores[infinite] = np.where(np.isinf(scores[infinite]), stand_in, scores[infinite])
    return scores


def score_slope(scores: np.ndarray) -> np.ndarray:
    """The derivative of each score in its finite log value: 1, until scores are compressed."""
    return np.exp(-np.maximum(scores - _OVERFLOW, 0.0))
