"""Choose, for each column, the trends and the orders that say what to expect of it."""

from itertools import islice

import numpy as np

from ucf.cells._contexts import ClassContext, Comparison, NumberContext
from ucf.cells._neighbours import Order, best_keys, names_groups, second_key
from ucf.cells._scales import Scale
from ucf.cells._trends import Discriminant, Moments, Rows, Term, Trend, fit_trend

Context = NumberContext | ClassContext

_SAMPLE_ROWS, _SAMPLE_CELLS = 4000, 1_000_000
_LEAST_ROWS = 30


def fit_contexts(
    scales: list[Scale], cells: np.ndarray, shuffled: np.ndarray
) -> list[list[Context]]:
    """The contexts of each column, learnt from the first rows in the order `shuffled`."""
    contexts: list[list[Context]] = [[] for _ in scales]
    if len(shuffled) < _LEAST_ROWS or len(scales) < 2:
        return contexts
    sample = _Sample(scales, cells, shuffled)
    rows = sample.rows
    trends = [trend for j in sample.numbers if (trend := sample.fit_trend(j))]
    # A key may order what a trend leaves, or the numbers themselves.
    trends += [Trend(trend.target) for trend in trends if trend.terms]
    classed = [j for j, scale in enumerate(scales) if scale.main_classes]
    columns = [trend.target.column for trend in trends] + classed
    lines = [_residuals(rows, trend) for trend in trends] + [_class_line(rows, j) for j in classed]
    keyed = list(zip(lines, best_keys(rows, lines, columns), strict=True))

    comparisons: dict[int, list[Comparison]] = {}
    for trend, (line, key) in zip(trends, keyed, strict=False):
        found = comparisons.setdefault(trend.target.column, [])
        if trend.terms:
            axes = dict(islice(trend.influences.items(), 5))
            found += [_compare(rows, trend, None, axes, turn) for turn in range(2)]
        if key is not None:
            given = [*(found[0].trend if found else trend).influences]
            known, axes = sample.by_key(line, key, trend.target.column, given)
            found.append(_compare(known, trend, key, axes))
    for j, found in comparisons.items():
        for formula in sample.fit_formulas(j):
            exact = _compare(rows, formula, None, {})
            if all(exact.coarseness < each.coarseness - 0.3 for each in found):
                found.append(exact)
        if found:
            contexts[j].append(NumberContext(rows, rows[Term(j, "usable")], found))

    for j, (line, key) in zip(classed, keyed[len(trends) :], strict=True):
        discriminant = Discriminant(rows, sample.moments, j)
        moves = discriminant.influences
        known, axes = (rows, {}) if key is None else sample.by_key(line, key, j, [*moves])
        everyone, orders = np.ones(known.count, bool), []
        if moves:
            orders.append(Order(known, everyone, None, None, dict(islice(moves.items(), 3))))
        if key is not None:
            guess = None if axes else discriminant(known)[1]
            orders.append(Order(known, everyone, key, guess, axes))
        if orders:
            contexts[j].append(ClassContext(known, discriminant, orders))
    return contexts


class _Sample:
    """The rows that trends are fitted on, and the moments of their terms."""

    def __init__(self, scales: list[Scale], cells: np.ndarray, shuffled: np.ndarray) -> None:
        self.scales, self.cells, self.shuffled = scales, cells, shuffled
        self.rows = rows = self._first(max(min(_SAMPLE_ROWS, _SAMPLE_CELLS // len(scales)), 500))
        self.numbers = [j for j, scale in enumerate(scales) if not scale.is_category]
        terms = [Term(j, "clipped") for j in self.numbers]
        terms += [Term(j, "is", c) for j, scale in enumerate(scales) for c in scale.main_classes]
        terms += [Term(j, "ramp", knot) for j in self.numbers for knot in scales[j].knots]
        self.moments = Moments(terms, rows.stack(terms))
        self.is_sound = {
            j: np.isfinite(rows.cells[j]) & (rows[Term(j, "surprise")] < 9) for j in self.numbers
        }
        positive = [j for j in self.numbers if scales[j].is_positive]
        self.formula_moments = {
            shape: self._unclipped_moments(shape, columns)
            for shape, columns in [("plain", self.numbers), ("log", positive)]
            if len(columns) > 1
        }

    def fit_trend(self, column: int) -> Trend | None:
        usable = self.rows[Term(column, "usable")] & self.is_sound[column]
        if self.scales[column].distinct < 3 or usable.sum() < _LEAST_ROWS:
            return None
        terms, _ = self.moments.select([Term(column, "clipped")], usable.sum(), most=20)
        return fit_trend(self.rows, Term(column, "bent"), terms, usable, rounds=3)

    def fit_formulas(self, column: int) -> list[Trend]:
        """The weighted sum, and the product of powers, that give most of a column."""
        formulas = []
        for shape, moments in self.formula_moments.items():
            target = Term(column, shape)
            if target in moments.index:
                terms, left = moments.select([target], self.rows.count, most=8)
                if left < 0.15:
                    usable = np.all([self.is_sound[t.column] for t in [target, *terms]], axis=0)
                    usable &= self.rows[Term(column, "usable")]
                    formulas.append(fit_trend(self.rows, target, terms, usable, rounds=6))
        return [formula for formula in formulas if formula.terms]

    def by_key(
        self, line: np.ndarray, key: int, column: int, given: list[int]
    ) -> tuple[Rows, dict[int, float]]:
        """Enough rows to hold several of each key, and the axis that orders the rows of one."""
        rows, distinct = self.rows, self.scales[key].distinct
        if distinct > len(self.shuffled) / 3:
            return rows, {}
        choices = [c for c in dict.fromkeys([*given, *self.numbers]) if c not in (key, column)]
        axis = second_key(rows, line, key, choices[:12])
        self.scales[key].is_name |= names_groups(rows, line, key)
        if self.scales[key].is_name and rows.count < min(20 * distinct, len(self.shuffled)):
            rows = self._first(20 * distinct)
        return rows, {} if axis is None else {axis: 1.0}

    def _first(self, count: int) -> Rows:
        return Rows(self.scales, self.cells.take(self.shuffled[:count], axis=1))

    def _unclipped_moments(self, shape: str, columns: list[int]) -> Moments:
        terms = [Term(j, shape) for j in columns]
        is_sound = np.array([self.is_sound[j] for j in columns])
        lines = np.where(is_sound, self.rows.stack(terms), 0)
        # A filled cell would hide an exact relation, so its row goes if enough others remain.
        is_full = is_sound[is_sound.mean(axis=1) > 0.9].all(axis=0)
        return Moments(terms, lines[:, is_full] if is_full.mean() > 0.3 else lines)


def _compare(
    rows: Rows, trend: Trend, key: int | None, axes: dict[int, float], turn: int = 0
) -> Comparison:
    usable = rows[Term(trend.target.column, "usable")] & np.isfinite(rows[trend])
    guess = None if key is not None and axes else rows[trend]
    return Comparison(rows, trend, Order(rows, usable, key, guess, axes, turn))


def _residuals(rows: Rows, trend: Trend) -> np.ndarray:
    usable, line = rows[Term(trend.target.column, "usable")], np.zeros(rows.count)
    kept = (rows[trend.target] - rows[trend])[usable]
    kept = kept.clip(*np.sort(kept)[[len(kept) // 20, -1 - len(kept) // 20]])
    line[usable] = (kept - kept.mean()).round(7)
    return line


def _class_line(rows: Rows, column: int) -> np.ndarray:
    """A number for each class, so that equal classes correlate and others do not."""
    line = rows[Term(column, "classes")] * 0.618034 % 1
    return line - line.mean()
