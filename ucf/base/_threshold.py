"""From `contamination` and the training scores to the score above which a row is flagged."""

from copy import deepcopy
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ucf.base._scaling import as_counts, weighted_quantiles

# Weighted scores are repeated for a thresholder, up to this many values.
_MOST_REPEATS = 1_000_000


def check_contamination(contamination: Any) -> None:
    """Raise ValueError unless it is a real number in (0, 0.5] or a PyThresh thresholder."""
    if isinstance(contamination, Real | Decimal):
        if 0 < float(contamination) <= 0.5:
            return
    elif _is_thresholder(contamination):
        return
    raise ValueError(f"contamination must be a number in (0, 0.5]; got {contamination!r}.")


def contamination_share(contamination: Any) -> float | None:
    """A valid `contamination` as a float, or None if it is a thresholder."""
    if _is_thresholder(contamination):
        return None
    if isinstance(contamination, np.floating):
        return float(str(contamination))  # float32(0.02) means 0.02, not 0.01999999955
    return float(contamination)


def fit_threshold(contamination: Any, scores: np.ndarray, weights: np.ndarray) -> float:
    """The score above which a row is flagged, from training scores and their positive weights.

    A thresholder decides how many of the scores are flagged. It is left as it was given.
    """
    check_contamination(contamination)
    share = contamination_share(contamination)
    if share is not None:
        return float(weighted_quantiles(scores, weights, [1 - share])[0])
    count = round(as_counts(weights).sum())
    if count > len(scores):
        levels = np.linspace(0, 1, min(count, max(len(scores), _MOST_REPEATS)))
        scores = weighted_quantiles(scores, weights, levels)
    return _ask_thresholder(deepcopy(contamination), scores)


def _is_thresholder(value: Any) -> bool:
    has_methods = hasattr(value, "eval") and hasattr(value, "fit")
    return has_methods and not isinstance(value, type)


def _ask_thresholder(thresholder: Any, scores: np.ndarray) -> float:
    ordered = np.sort(scores)
    if ordered[0] == ordered[-1]:
        return float(ordered[0])
    thresholder.fit(scores.copy())
    normal = len(scores) - np.count_nonzero(thresholder.labels_)
    highest_normal = ordered[normal - 1] if normal else np.nextafter(ordered[0], -np.inf)
    lowest_flagged = ordered[normal] if normal < len(scores) else np.inf
    # PyThresh's own threshold, where it has one, is for the scores mapped to [0, 1].
    if getattr(thresholder, "thresh_", None) is not None:
        own = ordered[0] + np.ravel(thresholder.thresh_)[0] * (ordered[-1] - ordered[0])
        return float(max(highest_normal, min(own, np.nextafter(lowest_flagged, -np.inf))))
    return float(highest_normal)
