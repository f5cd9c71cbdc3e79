"""What is known of one column by itself: its scale, its repeated values and its tails."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ucf.cells._columns import CATEGORY, NUMBER, Column

_FEW_VALUES = 12  # numbers with no more distinct values are also taken as categories
_MOST_CLASSES = 16  # so many of a column's classes serve to predict, and are predicted
_LEVELS = np.linspace(0.04, 0.96, 24)
_NORMAL_SCORES = ndtri(_LEVELS) / np.linalg.norm(ndtri(_LEVELS))


def _quantiles(ordered: np.ndarray, levels: ArrayLike) -> Any:
    """The values nearest to these levels, among sorted ones."""
    return ordered[(np.asarray(levels) * (len(ordered) - 1) + 0.5).astype(int)]


class Tail:
    """Turns a deviation into -log of the chance of one as large.

    The tail is fitted below the largest share `upper` of the deviations, and again without those
    that are far out, so that errors do not widen it. It is a little heavier than an exponential
    one, and more so when it rests on few rows.
    """

    def __init__(
        self, deviations: np.ndarray, least_scale: float, upper: float, may_be_heavy: bool = False
    ) -> None:
        ordered = np.sort(deviations)
        self._fit(ordered, 0.05, least_scale)
        kept = ordered[: np.searchsorted(ordered, self.knot + 9 * self.scale, "right")]
        upper = min(max(20 / len(kept), upper), 0.05)
        self._fit(kept, upper, least_scale)
        self.shape = 0.02 + 2 / len(ordered)
        if may_be_heavy:
            # A tail that falls more slowly than the shoulder before it goes on slowing.
            slowing = np.log(self.scale / _slope(kept, 0.45, 0.15, least_scale))
            trust = np.clip(len(kept) / 1000, 0.5, 1.5)
            self.shape += 4 / len(kept) + np.clip(trust * slowing / np.log(0.1 / upper), 0, 0.25)

    def __call__(self, deviations: np.ndarray) -> np.ndarray:
        excess = (deviations - self.knot) / self.scale
        beyond = np.log1p(self.shape * np.maximum(excess, 0)) / self.shape
        if self.shape > 0.05:  # however heavy the tail, a wild value must stand out
            beyond = np.maximum(beyond, 20 * np.log1p(np.maximum(excess, 0) / 50))
        return np.fmax(self.at_knot + np.minimum(excess, 0) + beyond, 0)  # 0 for a gap

    def _fit(self, ordered: np.ndarray, upper: float, least_scale: float) -> None:
        self.knot, self.at_knot = _quantiles(ordered, 1 - upper), -np.log(upper)
        self.scale = _slope(ordered, 7 * upper, upper, least_scale)


def _slope(ordered: np.ndarray, lower: float, upper: float, least: float) -> float:
    """The scale of an exponential tail between two shares of the largest values."""
    start, end = _quantiles(ordered, [1 - lower, 1 - upper])
    excess = ordered[int((1 - lower) * len(ordered)) :].clip(start, end) - start
    return max(excess.mean() / (1 - upper / lower), least)


class Scale:
    """A column's values on a scale where they are nearly normal, and its classes.

    Attributes
    ----------
    spikes : ndarray
        Values that are repeated far more than those beside them: 0, or a code such as -999. They
        are left out of every fit.
    aside, aside_scores : ndarray
        The spikes that are too common to be judged by the rest of their rows, with their scores.
    levels : ndarray
        The values that are a class each. Two more classes follow: any other value, and a gap.
    middle, width, step : float
        The median, about a standard deviation, and the usual distance to the next value.
    """

    def __init__(self, column: Column, cells: np.ndarray) -> None:
        values, counts = np.unique(cells[np.isfinite(cells)], return_counts=True)
        self.distinct, self.last = len(values), values[-1]
        self.is_category = column.kind == CATEGORY
        self.spikes = self.aside = self.aside_scores = values[:0]
        self.middle, self.off_grid_score = np.nan, 0.0
        self.is_name = self.is_category  # numbers may turn out to name groups too
        if not self.is_category:
            self._fit_numbers(values, counts, may_bend=column.kind == NUMBER)
        self.levels = values if self.is_category or len(values) <= _FEW_VALUES else self.aside
        self.class_counts = np.bincount(self.classes(cells), minlength=len(self.levels) + 2)
        commonest = np.argsort(-self.class_counts, kind="stable")[:_MOST_CLASSES]
        self.main_classes = [c for c in commonest if 5 <= self.class_counts[c] <= len(cells) - 5]

    def _fit_numbers(self, values: np.ndarray, counts: np.ndarray, may_bend: bool) -> None:
        shares = counts / counts.sum()
        beside = np.convolve(counts, np.ones(7))[3:-3] - counts
        is_end = (values == 0) | (values == values[0]) | (values == values[-1])
        is_spike = (counts >= 5) & (is_end & (counts > beside) | (shares > 0.5)) & (shares < 1)
        first, third = _quantiles(values, [0.25, 0.75])
        is_remote = np.abs(values - (first + third) / 2) > 8 * (third - first)
        is_spike |= is_remote & (counts >= 5) & (shares > 0.01) & (len(values) > 4)
        if is_spike.all():
            is_spike = shares > 0.5
        is_aside = is_spike & (shares > 0.05)
        self.spikes, self.aside = values[is_spike], values[is_aside]

        rest = np.repeat(values[~is_spike], counts[~is_spike])
        self.middle, spread = _quantiles(rest, 0.5), _quantiles(rest, _LEVELS)
        self._fit_steps(values, counts)
        self.width = max(spread[-1] - spread[0], self.step) / 3.5
        lowest = _quantiles(rest, 0.01)
        self.is_positive = may_bend and lowest > 0 and len(values) > 2
        self._fit_bend(spread, len(rest), may_bend and len(values) > _FEW_VALUES, lowest >= 0)

        bent = self.bend(rest)
        low, high = _quantiles(bent, [0.03, 0.97])
        self.low, self.high = max(low - 0.7, bent[0]), min(high + 0.7, bent[-1])
        knots = np.unique(_quantiles(bent, [0.25, 0.5, 0.75]))
        self.knots = knots[(self.low < knots) & (knots < self.high)]
        least = max(0.08, 0.5 * float(self.bent_step(self.middle)))
        self.tails = [Tail(np.maximum(side * bent, 0), least, 0.01, True) for side in (-1, 1)]

        # On a log scale 0 is far from everything, so a common spike is judged on the plain one.
        self.aside_scores = np.zeros(len(self.aside))
        for i, (value, share) in enumerate(zip(self.aside, shares[is_aside], strict=True)):
            if share <= (0.2 if value == 0 else 0.5):
                side = np.sign(value - self.middle)
                least = max(0.2 * self.width, 0.5 * self.step)
                tail = Tail(np.maximum(side * (rest - self.middle), 0), least, 0.04)
                self.aside_scores[i] = tail(abs(value - self.middle) - self.step)

    def _fit_steps(self, values: np.ndarray, counts: np.ndarray) -> None:
        """Find the rounding of the values, and the grid that nearly all lie on, if there is one."""
        self.step = max(1e-9 * (abs(self.middle) or np.abs(values).max()), 1e-50)
        if len(values) == 1:
            return
        gaps = np.diff(values)
        nearest = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))
        self.step = max(_quantiles(np.sort(np.repeat(nearest, counts)), 0.5), self.step)
        self.anchor = values[counts.argmax()]
        for self.grid in _quantiles(np.sort(gaps), [0.5, 0.25, 0.1, 0.03]):
            others = counts.sum() - counts.max()
            share = (counts[self.is_off_grid(values)].sum() + 1) / others
            if share < 0.03 and self.grid > 1e-9 * abs(self.anchor):
                self.off_grid_score = -np.log(share)
                return

    def _fit_bend(self, spread: np.ndarray, rows: int, may_bend: bool, has_origin: bool) -> None:
        """Take the most normal of a few asinh scales: linear up to a knee, and a log beyond it."""
        middle, width = self.middle, self.width
        choices = [(middle, 1e6 * width)]
        if may_bend and spread[-1] > spread[0]:
            choices += [(0.0, k * middle) for k in (1, 0.3, 0.1, 0.03) if has_origin]
            natural = len(choices)
            choices += [(origin, width) for origin in (middle, spread[0], spread[-1])]
            choices += [(spread[0], 0.3 * width)]
            bent = np.array([np.arcsinh((spread - o) / max(k, self.step)) for o, k in choices])
            bent -= bent.mean(axis=1, keepdims=True)
            misfits = 1 - bent @ _NORMAL_SCORES / np.linalg.norm(bent, axis=1)
            # A straighter scale wins unless another is clearly better, which few rows seldom show.
            misfits[0] -= 0.003
            misfits[:natural] += 0.3 / rows * np.arange(natural)
            misfits[natural:] = 3 * misfits[natural:] + 0.01
            choices = [choices[misfits.round(9).argmin()]]
        self.origin, self.knee = choices[0][0], max(choices[0][1], self.step)
        self.shift, self.unit = 0.0, 1.0
        points = self.bend(np.array([spread[0], spread[-1], middle, middle + self.step]))
        self.shift, self.unit = points[2], max(points[1] - points[0], points[3] - points[2]) / 3.5

    def is_off_grid(self, values: np.ndarray) -> np.ndarray:
        steps = (values - self.anchor) / self.grid
        return np.abs(steps - np.rint(steps)) > 0.04

    def bend(self, values: np.ndarray) -> np.ndarray:
        return (np.arcsinh((values - self.origin) / self.knee) - self.shift) / self.unit

    def unbend(self, bent: np.ndarray) -> np.ndarray:
        return self.origin + self.knee * np.sinh(np.clip(bent * self.unit + self.shift, -99, 99))

    def bent_step(self, values: Any) -> np.ndarray:
        return self.step / self.unit / np.sqrt((values - self.origin) ** 2 + self.knee**2)

    def classes(self, cells: np.ndarray) -> np.ndarray:
        other = len(self.levels)
        if self.is_category:
            places = np.fmin(np.abs(cells), other).astype(np.intp)
        else:
            places = np.full(len(cells), other)
            for place, level in enumerate(self.levels):
                places[cells == level] = place
        return places + np.isnan(cells)

    def surprise(self, values: np.ndarray, bent: np.ndarray) -> np.ndarray:
        """The score of each number, given nothing else."""
        deviations = np.abs(bent) - 0.5 * self.bent_step(values)
        scores = np.where(bent < 0, self.tails[0](deviations), self.tails[1](deviations))
        for value, score in zip(self.aside, self.aside_scores, strict=True):
            scores[values == value] = score
        return scores
