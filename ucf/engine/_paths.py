"""The four ways to score a block of queries, behind one signature, and the choice among them.

Each returns, for every query and degree, log(1 / Lambda) of the unnormalised measure without the
row `skip` (-1 for none), and for every query an estimate of the error in that.
"""

import numpy as np

from ucf.engine._certify import certify
from ucf.engine._moments import GROUP, STAGE, newton_moments
from ucf.engine._quadrature import gauss_rules
from ucf.engine._rows import PANEL, Floats, Indices, to_panels
from ucf.engine._stable import stable_path
from ucf.engine._summary import Summary, summary_size
from ucf.engine._support import Support

# Above this degree the moments seldom pass their error test.
_LARGEST_MOMENT_DEGREE = 24
# A summary may always be this wide, and wider if it takes about the memory of the rows.
_LARGEST_SUMMARY = 3_000
# The split path sets one row in so many apart. They then cost about half as much as the others.
_ROWS_PER_OUTER_ROW = 32
# With fewer rows than this, the stable path is as quick as the split one.
_FEWEST_ROWS_TO_SPLIT = 600


class Split:
    """The rows in two parts: a bulk, and the outermost few with room for a quadrature rule."""

    def __init__(self, support: Support) -> None:
        self.bulk, outer = support.without_outermost(support.count // _ROWS_PER_OUTER_ROW + 1)
        self.outer = np.sort(outer)
        self._rows, self._roots = support.rows(self.outer), support.roots[self.outer]

    def padded_outer_rows(self, room: int) -> tuple[Floats, Floats]:
        """Panels and roots of weights, which end in at least `room` rows of weight 0."""
        panels = to_panels(self._rows, np.pad(np.arange(len(self.outer)), (0, room), mode="edge"))
        return panels, np.pad(self._roots, (0, len(panels) * PANEL - len(self.outer)))

    def place_among_outer(self, rows: Indices) -> Indices:
        """The position of each row among the outer ones, or -1."""
        place = np.searchsorted(self.outer, rows).clip(max=len(self.outer) - 1)
        return np.where(self.outer[place] == rows, place, -1)


def cheap_paths(rows: int, features: int, queries: int, degree: int) -> list[str]:
    """The paths worth trying before the stable one, cheapest first."""
    if degree > _LARGEST_MOMENT_DEGREE:
        return []
    direct_paths = ["moments", "split"] if rows >= _FEWEST_ROWS_TO_SPLIT else ["moments"]
    size = summary_size(features, degree)
    if size**2 > max(_LARGEST_SUMMARY**2, 2 * rows * features):
        return direct_paths
    # Nanoseconds on one AVX2 core. Only their ratio matters.
    direct = rows * queries * (0.4 + 0.12 * features + 0.4 * degree)
    summarised = 2e6 + rows * size * (10 + 0.16 * size) + queries * size * (12 + 0.08 * size)
    # The margin pays for the queries that the summary will hand on.
    return ["summary", *direct_paths] if 1.5 * summarised < direct else direct_paths


def by_summary(
    support: Support, summary: Summary, queries: Floats, skip: Indices, degree: int
) -> tuple[Floats, Floats]:
    values, error = summary.evaluate(support.centred(queries))
    # A row at distance 0 adds its weight to Lambda. Taking it out magnifies the error.
    kept = 1 - support.weight_of(skip)[:, None] * np.exp(values)
    kept[skip < 0] = 1
    return values - np.log(kept), np.where(kept[:, -1] > 0, error / kept[:, -1], np.inf)


def by_moments(
    support: Support, queries: Floats, skip: Indices, degree: int
) -> tuple[Floats, Floats]:
    moments, nodes, lengths = _sum_moments(support, queries, skip, degree)
    values, error = np.zeros((len(queries), degree + 1)), np.empty(len(queries))
    certify(moments, nodes, lengths, support.radius, support.features, values, error)
    return values, error


def by_split(split: Split, queries: Floats, skip: Indices, degree: int) -> tuple[Floats, Floats]:
    """Reduce the bulk to degree + 1 distances, and give the stable path those and the outer rows.

    The outer rows only add to each integral, so the bulk's relative error bounds the whole.
    """
    bulk, count, size = split.bulk, len(queries), degree + 1
    moments, nodes, lengths = _sum_moments(bulk, queries, skip, degree)
    rules, error = np.ones((count, 2, size)), np.empty(count)
    gauss_rules(moments, nodes, lengths, bulk.features, rules, error)

    # Add each query's length back, and keep what rounding takes from that sum.
    shifted, length = rules[:, 0], lengths[:, None]
    high = shifted + length
    part = high - shifted
    low = (shifted - (high - part)) + (length - part)
    extra = np.stack([high, low, np.abs(rules[:, 1])], axis=1)

    panels, roots = split.padded_outer_rows(size)
    own, values = split.place_among_outer(skip), np.empty((count, size))
    stable_path(panels, roots, bulk.extent, queries, own, extra, bulk.scale, values)
    is_sound = (high > 0).all(axis=1) & np.isfinite(values).all(axis=1)
    return values, np.where(is_sound, error, np.inf)


def by_stable(
    support: Support, queries: Floats, skip: Indices, degree: int
) -> tuple[Floats, Floats]:
    values, no_extra = np.empty((len(queries), degree + 1)), np.empty((len(queries), 3, 0))
    stable_path(support.panels, support.roots, support.extent, queries, skip, no_extra, 1.0, values)
    return values, np.zeros(len(queries))


def _sum_moments(
    support: Support, queries: Floats, skip: Indices, degree: int
) -> tuple[Floats, Floats, Floats]:
    """Each query's Newton moments, their nodes, and its squared distance to the centre."""
    count, features = queries.shape
    centred = np.zeros((count + -count % GROUP, features))
    support.centred(queries, out=centred[:count])
    groups = np.multiply(centred.reshape(-1, GROUP, features).transpose(0, 2, 1), -2, order="C")
    if len(support.varying) < features:
        groups = groups.take(support.varying, axis=1)
    nodes = np.zeros((count, degree + -degree % STAGE))
    moments = np.zeros((count, 2 * degree + 1))
    moments[:, 0] = support.mass_without(skip)
    newton_moments(
        support.panels,
        support.roots,
        support.centre,
        support.scale,
        support.varying,
        support.pilot,
        support.pilot_weights,
        groups,
        skip,
        degree,
        nodes,
        moments,
    )
    return moments, nodes, np.einsum("ij,ij->i", centred[:count], centred[:count])
