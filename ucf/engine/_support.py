"""The distinct training rows and their weights, laid out once for all paths."""

import math
from collections.abc import Iterator
from copy import copy
from typing import Self

import numpy as np

from ucf.engine._rows import (
    PANEL,
    Floats,
    Indices,
    aligned_zeros,
    distinct_rows,
    look_up,
    survey,
    to_panels,
)

_CENTRE_SAMPLE = 300
# A far row is this many times farther from the centre than the median row.
_FAR = 5


class Support:
    has_far_rows = True  # for pickles of release 1.0, which do not say

    def __init__(self, points: Floats, weights: Floats) -> None:
        first, self.label, self._table = distinct_rows(points)
        self.count, self.features = len(first), points.shape[1]
        self.panels = to_panels(points, first)
        self._set_weights(np.bincount(self.label, weights))

        # A median, so that a far outlier does not drag the centre out of the crowd.
        sample = points[first[:: math.ceil(self.count / _CENTRE_SAMPLE)]]
        self.centre: Floats = np.sort(sample, axis=0)[len(sample) // 2].copy()
        typical = float(np.median(np.abs(sample - self.centre).max(axis=1)))
        self.scale = math.ldexp(1.0, min(1000, -math.frexp(typical)[1]))
        lengths, reach = self._survey()
        self.extent = float(min((np.abs(self.centre) + reach).max(), np.finfo(float).max))
        # A constant feature adds the same to all of a query's distances, so products can skip it.
        self.varying = np.flatnonzero(reach)
        self.radius = math.sqrt(lengths.max())
        order = np.argsort(-lengths)
        self.has_far_rows = self.radius > _FAR * math.sqrt(lengths[order[self.count // 2]])
        self._choose_pilot(order)

    def without_outermost(self, count: int) -> tuple[Self, Indices]:
        """A copy in which the `count` rows farthest from the centre weigh 0, and those rows."""
        outer, inner = np.split(np.argsort(-self._survey()[0]), [count])
        weights = self.weights[: self.count].copy()
        weights[outer] = 0.0
        bulk = copy(self)
        bulk._set_weights(weights)
        bulk._choose_pilot(inner)
        return bulk, outer

    def centred(self, rows: Floats, out: Floats | None = None) -> Floats:
        out = np.subtract(rows, self.centre, out=out)
        out *= self.scale
        return out

    def rows(self, chosen: Indices) -> Floats:
        return self.panels[chosen // PANEL, :, chosen % PANEL]

    def blocks(self) -> Iterator[tuple[Floats, Floats]]:
        """The centred rows and their weights, a few at a time."""
        for start in range(0, self.count, 1024):
            chosen = np.arange(start, min(start + 1024, self.count))
            yield self.centred(self.rows(chosen)), self.weights[chosen]

    def find(self, queries: Floats) -> Indices:
        """The row that equals each query, or -1."""
        found = np.empty(len(queries), dtype=np.int64)
        look_up(queries, self._table, self.panels, found)
        return found

    def weight_of(self, row: Indices) -> Floats:
        return np.where(row >= 0, self.weights[row], 0.0)

    def mass_without(self, row: Indices) -> Floats:
        # Only the heaviest row can hold so much of the mass that the subtraction cancels.
        rest = self.mass - self.weight_of(row)
        return np.where(row == self._heaviest, self._mass_of_lighter, rest)

    def _set_weights(self, weights: np.ndarray) -> None:
        self.weights = aligned_zeros(len(self.panels) * PANEL)
        self.weights[: self.count] = weights
        self.roots = np.sqrt(self.weights, out=aligned_zeros(len(self.weights)))
        self.mass = float(self.weights.sum())
        self._heaviest = int(self.weights.argmax())
        self._mass_of_lighter = float(np.delete(self.weights, self._heaviest).sum())

    def _survey(self) -> tuple[Floats, Floats]:
        """Each centred row's squared length, and each feature's largest gap from the centre."""
        lengths, reach = np.zeros(len(self.weights)), np.zeros(self.features)
        survey(self.panels, self.centre, self.scale, lengths, reach)
        return lengths[: self.count], reach

    def _choose_pilot(self, outermost_first: Indices) -> None:
        # The outermost rows decide the high moments, so the pilot samples them most densely.
        count = len(outermost_first)
        ranks = np.union1d(
            np.geomspace(1, count, 64).astype(int) - 1, np.linspace(0, count - 1, 32).astype(int)
        )
        self.pilot = to_panels(self.rows(outermost_first[ranks]), np.arange(len(ranks)))
        self.pilot_weights = np.add.reduceat(self.weights[outermost_first], ranks)
