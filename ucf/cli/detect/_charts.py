"""The geometry of the report's charts, in percent of their width and height."""

from dataclasses import dataclass

import numpy as np

from ucf.cli.detect._entries import in_one_line
from ucf.tabular import Reason

_BINS = 50
_MOST_BARS = 4


@dataclass(frozen=True)
class Histogram:
    low: float
    high: float
    heights: list[float]
    flagged_heights: list[float]
    marker: float | None = None
    band: tuple[float, float] | None = None


@dataclass(frozen=True)
class Bar:
    name: str
    rows: int
    width: float
    is_own: bool


def score_histogram(scores: np.ndarray, flags: np.ndarray) -> Histogram:
    low, high = float(scores.min()), float(scores.max())
    places = _places(scores, low, high)
    counts, flagged = _counts(places), _counts(places[flags])
    heights = _heights(counts)
    flagged_heights = heights * flagged / counts.clip(1)
    return Histogram(round(low, 2), round(high, 2), heights.tolist(), flagged_heights.tolist())


def column_histogram(reason: Reason) -> Histogram | None:
    """Return where a number lies among those of its column, or None if there is no number."""
    profile = reason.profile
    if not isinstance(reason.value, float) or not len(profile.numbers):
        return None
    # The outermost numbers share the end bins, so that they do not squeeze the rest.
    cut = len(profile.numbers) // 200
    low = float(min(profile.numbers[cut], reason.value))
    high = float(max(profile.numbers[-1 - cut], reason.value))
    heights = _heights(_counts(_places(profile.numbers, low, high))).tolist()
    marker, start, end = _places(np.array([reason.value, *profile.usual_range]), low, high).tolist()
    return Histogram(low, high, heights, [], marker, (start, end))


def category_bars(reason: Reason) -> list[Bar]:
    """Return the commonest values of a column and the row's own, which may be a gap."""
    profile = reason.profile
    own: object = reason.value
    if profile.is_number:
        own, counts = (
            None if own is None else "a number",
            {"a number": len(profile.numbers), None: profile.gaps},
        )
    else:
        counts = dict(list(profile.counts.items())[:_MOST_BARS]) | {own: profile.counts.get(own, 0)}
    most = max(counts.values())
    return [
        Bar("(missing)" if name is None else in_one_line(name), n, 100 * n / most, name == own)
        for name, n in counts.items()
    ]


def _places(values: np.ndarray, low: float, high: float) -> np.ndarray:
    half_width = high / 2 - low / 2  # halved, so that the largest numbers cannot overflow
    if not half_width:
        return np.full(len(values), 50.0)
    return 100 * ((values.clip(low, high) / 2 - low / 2) / half_width)


def _counts(places: np.ndarray) -> np.ndarray:
    return np.histogram(places, _BINS, (0, 100))[0]


def _heights(counts: np.ndarray) -> np.ndarray:
    """Square roots, and at least 3%, so that a single row shows beside thousands."""
    return np.where(counts, np.maximum(100 * np.sqrt(counts / counts.max()), 3), 0)
