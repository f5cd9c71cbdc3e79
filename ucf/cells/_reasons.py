"""Say what was expected in a cell, by a statement that is counted in the training rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ucf.cells._columns import NUMBER
from ucf.cells._contexts import ClassContext, NumberContext
from ucf.cells._model import Model
from ucf.cells._rules import Rule, round_outward, state_rule
from ucf.cells._trends import Rows, Trend

_CERTAIN = 2.5  # a class can only be wrong in a column that the others all but decide
_NEAREST = 30  # the rows that make a range of a condition
_CANDIDATES = 2000  # they are sought among so many, which are nearest in the first condition
_MOST_CONDITIONS = 3
_APART = 7.0  # in standard deviations of the comparable rows


@dataclass
class Reason:
    """`rows` hold what is expected; `is_apart` if the cell is far off."""

    expected: str
    text: str
    rows: np.ndarray
    given: tuple[int, ...] = ()
    ends: tuple[float, ...] = ()
    is_apart: bool = True
    overshoot: float = np.inf  # its distance from their median, over that of their furthest


Judge = Callable[[float], Reason | None]


class Reasons:
    """Finds the simplest true statement that sets a cell apart from the training rows.

    Parameters
    ----------
    model, scores
        The model, and the scores of its training cells.
    noun : str
        What a sentence calls the training rows.
    """

    def __init__(self, model: Model, scores: np.ndarray, noun: str) -> None:
        self.model, self.noun = model, noun
        self.is_trusted = scores <= model.bar()
        self._sorted: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        self._ranges: dict[tuple[int, float], Judge] = {}
        self._rules: dict[Trend, Rule | None] = {}

    def counted(self, rows: np.ndarray, total: int, such: str = "") -> str:
        share = f"all {total:,}" if len(rows) == total else f"{len(rows):,} of the {total:,}"
        return f"in {share} {such}{self.noun}"

    def holds(self, expected: str, is_so: np.ndarray, remark: str = "") -> Reason:
        """The reason that the training rows for which `is_so` is true hold what is expected."""
        rows = self.model.shuffled[is_so[self.model.shuffled]]
        text = f"as {self.counted(rows, len(is_so))}" + (remark and f", but {remark}")
        return Reason(expected, text, rows)

    def alone(self, column: int, value: float) -> Reason | None:
        """By the whole column."""
        key = column, value if value in self.model.scales[column].spikes else np.inf
        if key not in self._ranges:
            self._ranges[key] = self._judge_by_range(*key, self.model.shuffled, "")
        return self._ranges[key](value)

    def in_context(self, column: int, row: np.ndarray, is_suspect: np.ndarray) -> Reason | None:
        """By the other cells of the row that are not suspect, and by as few of them as will do."""
        scale = self.model.scales[column]
        if scale.is_name and not scale.is_category and scale.distinct > 100:
            return None  # a customer's number has no range to lie in
        candidates = self._candidates(column, row, is_suspect)
        return next((reason for reason in candidates if reason and reason.is_apart), None)

    def _candidates(
        self, column: int, row: np.ndarray, is_suspect: np.ndarray
    ) -> Iterator[Reason | None]:
        for context in self.model.contexts[column]:
            is_number = isinstance(context, NumberContext)
            if isinstance(context, NumberContext) and np.isfinite(row[column]):
                trends = [each.trend for each in context.comparisons]
            elif isinstance(context, ClassContext) and context.certainty > _CERTAIN:
                trends = []
            else:
                continue
            trends = [t for t in trends if t.terms and np.isfinite(row[t.columns]).all()]
            trends = [t for t in trends if not is_suspect[t.columns].any()]
            for trend in trends:
                kinds = {self.model.columns[c].kind for c in [column, *trend.columns]}
                if trend.is_formula and kinds == {NUMBER}:
                    yield self._by_rule(trend, row)
                    break
            given: list[int] = []
            for other in [c for c in context.given if not is_suspect[c]][: _MOST_CONDITIONS + 1]:
                if len(given) < _MOST_CONDITIONS and (box := self._box([*given, other], row)):
                    given.append(other)
                    describe = self._range if is_number else self._words
                    if reason := describe(column, row[column], box[0], "such "):
                        text = f"where {_listed(box[1], 'and')}, {reason.text}"
                        yield replace(reason, text=text, given=tuple(given))
            if trends and len(trends[0].columns) > 1:
                yield self._by_prediction(trends[0], row)

    def _range(self, column: int, value: float, rows: np.ndarray, such: str) -> Reason | None:
        return self._judge_by_range(column, value, rows, such)(value)

    def _judge_by_range(self, column: int, without: float, rows: np.ndarray, such: str) -> Judge:
        """Judges a number by the range of the trusted ones in these rows, `without` one value."""
        scale, values = self.model.scales[column], self.model.cells[column, rows]
        trusted = values[self.is_trusted[column, rows] & np.isfinite(values) & (values != without)]
        if len(trusted) < 2 or np.sum(values == without) > len(trusted):
            return lambda value: None
        if len(ordinary := trusted[~np.isin(trusted, scale.aside)]) > 0.9 * len(trusted):
            trusted = ordinary
        low, high = trusted.min(), trusted.max()
        start, middle, end = scale.bend(np.array([low, np.median(trusted), high]))
        inside, filled = rows[(low <= values) & (values <= high)], np.sum(~np.isnan(values))
        is_shared = filled - len(inside) <= max(min(filled / 4, 3), filled / 12, 1)
        # The reach of a normal sample of this size tells its standard deviation.
        least = _APART * (1 + 3 / len(trusted)) / ndtri(1 - 0.6 / (len(trusted) + 0.2))
        text = f"as {self.counted(inside, filled, such)}"
        text += " with a value" if filled < len(rows) else ""
        ends = self._shorten(column, low, high)

        def judge(value: float) -> Reason | None:
            if ends[0] <= value <= ends[1]:
                return None
            # A skewed sample reaches further on one side.
            reach = max(middle - start if value < low else end - middle, (end - start) / 2)
            reach += scale.bent_step(low) / 2
            overshoot = abs(scale.bend(np.array(value)) - middle) / reach
            is_apart = is_shared and overshoot > max(least, 2)
            return Reason(self._span(column, *ends), text, inside, (), ends, is_apart, overshoot)

        return judge

    def _words(self, column: int, value: float, rows: np.ndarray, such: str) -> Reason | None:
        scale, show = self.model.scales[column], self.model.columns[column].show
        values = self.model.cells[column, rows]
        if np.isnan(value):
            expected, is_so = "a value", ~np.isnan(values)
        else:
            classes, own = scale.classes(values), scale.classes(np.array([value]))[0]
            counts = np.bincount(classes[classes != own], minlength=1)
            common = np.argsort(-counts, kind="stable")[:3]
            common = common[counts[common] > max(len(rows) / 20, 1)]
            other = "a number" + f" other than {show(value)}" * int(np.isfinite(value))
            unnamed = {len(scale.levels): other, len(scale.levels) + 1: "no value"}
            names = [unnamed.get(c) or show(scale.levels[c]) for c in common]
            if not names or (scale.is_category and len(scale.levels) in common):
                return None
            expected, is_so = _listed(names, "or"), np.isin(classes, common)
        # A rare word is no error: the value must be at home in other rows.
        exceptions = len(rows) - is_so.sum()
        at_home = scale.class_counts[scale.classes(np.array([value]))[0]] - exceptions
        is_rule = exceptions <= max(len(rows) / 25, 1) and is_so.sum() >= 3
        if not is_rule or at_home < max(3, 5 * exceptions):
            return None
        return Reason(expected, f"as {self.counted(rows[is_so], len(rows), such)}", rows[is_so])

    def _box(self, given: list[int], row: np.ndarray) -> tuple[np.ndarray, list[str]] | None:
        """The training rows that are like this one in the given columns, and the conditions."""
        cells, scales = self.model.cells, self.model.scales
        if np.isinf(row[given]).any():
            return None
        order, ordered = self._sorted_column(given[0])

        def between(low: float, high: float) -> slice:
            return slice(np.searchsorted(ordered, low), np.searchsorted(ordered, high, "right"))

        run = between(row[given[0]], row[given[0]])
        if not self._is_matched(given[0], row[given[0]], run.stop - run.start):
            reach = [run.start - _CANDIDATES // 2, run.stop + _CANDIDATES // 2]
            run = between(*ordered.take(reach, mode="clip"))
        rows, ends, ranged = order[run], {}, []
        for column in given:
            values, own = cells[column, rows], row[column]
            is_same = np.isnan(values) if np.isnan(own) else values == own
            if self._is_matched(column, own, is_same.sum()):
                rows, ends[column] = rows[is_same], (own, own)
            else:
                rows = rows[np.isfinite(values)]
                ranged.append(column)
        if len(rows) < (3 if len(given) == 1 and not ranged else 12):
            return None
        if ranged:
            values = np.array([cells[c, rows] for c in ranged])
            bent = [
                scales[c].bend(v) - scales[c].bend(row[c])
                for c, v in zip(ranged, values, strict=True)
            ]
            distances = np.abs(bent).max(axis=0).round(9)
            nearest = min(_NEAREST, len(rows) // 2 + 2) - 1
            is_near = distances <= np.partition(distances, nearest)[nearest]
            rows = rows[is_near]
            for column, near in zip(ranged, values[:, is_near], strict=True):
                if not near.min() - np.ptp(near) <= row[column] <= near.max() + np.ptp(near):
                    return None  # no training row is like this one
                ends[column] = min(near.min(), row[column]), max(near.max(), row[column])
            # The conditions are counted afresh, since the candidates may end within them.
            rows = order[between(*ends[given[0]])]
            for column in given[1:]:
                values, (low, high) = cells[column, rows], ends[column]
                is_met = np.isnan(values) if np.isnan(low) else (low <= values) & (values <= high)
                rows = rows[is_met]
        return rows, [self._condition(column, *ends[column]) for column in given]

    def _condition(self, column: int, low: float, high: float) -> str:
        span = "empty" if np.isnan(low) else self._span(column, *self._shorten(column, low, high))
        return f"{self.model.columns[column].name} is {span}"

    def _is_matched(self, column: int, value: float, equals: int) -> bool:
        """Whether a condition asks for this very value, and not for a range about it."""
        scale = self.model.scales[column]
        least = 4 if scale.is_name else _NEAREST
        return scale.is_category or bool(np.isnan(value)) or equals >= least

    def _by_prediction(self, trend: Trend, row: np.ndarray) -> Reason | None:
        column, sample = trend.target.column, self.model.shuffled[: self._sample.count]
        distances = np.abs(self._sample[trend] - trend(Rows(self.model.scales, row[:, None])))
        distances[~np.isfinite(self._sample.cells[column])] = np.nan
        rows = sample[np.argsort(distances.round(9), kind="stable")[:_NEAREST]]
        if not (reason := self._range(column, row[column], rows, "")):
            return None
        given, others = tuple(trend.influences)[:_MOST_CONDITIONS], len(trend.influences) - 3
        names = [str(self.model.columns[c].name) for c in given] + [f"{others} more"] * (others > 0)
        alike = f"as in {len(reason.rows)} {self.noun} with a similar prediction"
        return replace(reason, text=f"from {_listed(names, 'and')}, {alike}", given=given)

    def _by_rule(self, trend: Trend, row: np.ndarray) -> Reason | None:
        if trend not in self._rules:
            self._rules[trend] = state_rule(self.model, trend, self.is_trusted)
        if not (rule := self._rules[trend]):
            return None
        column, (fitted, leeway) = trend.target.column, rule.predict(row)
        if not abs(row[column] - fitted) > 1.5 * leeway:
            return None
        low, high = round_outward(fitted - leeway, fitted + leeway, leeway / 10)
        expected = self._span(column, low, high) if rule.tolerance else f"{fitted:.11g}"
        text = f"from {rule.text} {self.counted(rule.rows, rule.total)}"
        text += " that have these values" * (rule.total < len(self.model.shuffled))
        return Reason(expected, text, rule.rows, tuple(trend.columns), (low, high))

    @cached_property
    def _sample(self) -> Rows:
        return Rows(self.model.scales, self.model.cells[:, self.model.shuffled[: 2 * _CANDIDATES]])

    def _sorted_column(self, column: int) -> tuple[np.ndarray, np.ndarray]:
        if column not in self._sorted:
            shuffled, cells = self.model.shuffled, self.model.cells[column]
            order = shuffled[np.argsort(cells[shuffled])]
            self._sorted[column] = order, cells[order]
        return self._sorted[column]

    def _shorten(self, column: int, low: float, high: float) -> tuple[float, float]:
        """The range with fewer digits, yet with the same training values inside it."""
        if self.model.columns[column].kind != NUMBER or low == high:
            return low, high
        ordered, room = self._sorted_column(column)[1], (high - low) / 50
        below, above = np.searchsorted(ordered, low) - 1, np.searchsorted(ordered, high, "right")
        down = np.fmin(room, low - ordered[below]) if below >= 0 else room
        up = np.fmin(room, ordered[above] - high) if above < len(ordered) else room
        return round_outward(low, high, down)[0], round_outward(low, high, up)[1]

    def _span(self, column: int, low: float, high: float) -> str:
        show = self.model.columns[column].show
        return show(low) if low == high else f"{show(low)} to {show(high)}"


def _listed(parts: list[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
