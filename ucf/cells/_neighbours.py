"""Find comparable rows by sorting: a row's neighbours stand beside it in an order of the rows."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ucf.cells._trends import Rows, Term

WINDOW = 24  # a row and its neighbours
_CODE_BITS = 40
_IRRATIONAL = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19])


class Order:
    """Reference rows, sorted by a key column and then along a Z-shaped curve through some axes.

    Parameters
    ----------
    rows, usable
        The reference rows are those of `rows` that are usable.
    key : int or None
        The column that is sorted first. The neighbours of a row share its key, if enough do.
    guess : ndarray or None
        A prediction for each row, which is the first axis.
    axes : dict
        The standard deviation that each other column has as an axis.
    turn : int
        Each turn shifts the curve, so that other rows become neighbours.
    """

    def __init__(
        self,
        rows: Rows,
        usable: np.ndarray,
        key: int | None,
        guess: np.ndarray | None,
        axes: dict[int, float],
        turn: int = 0,
    ) -> None:
        self.key, self.axes, self.uses_guess = key, list(axes), guess is not None
        points = self._points(rows, guess).compress(usable, axis=1)
        stretches = np.array([1.0] * self.uses_guess + [*axes.values()])
        stretches[self.uses_guess :] /= points[self.uses_guess :].std(axis=1) + 1e-9
        span = (np.ptp(points, axis=1) * stretches).max() + 1e-9
        self.stretches = stretches[:, None] / span * (0.5 + 0.1 * (_IRRATIONAL[turn] % 1))
        self.shifts = 0.4 * ((turn + 1) * _IRRATIONAL[: len(points), None] % 1)
        self.shifts -= points.min(axis=1, keepdims=True) * self.stretches

        if key is not None:
            self.keys = np.unique(rows[Term(key, "value")][usable])
        codes = self._codes(rows, guess)[0]
        self.members = np.flatnonzero(usable)[np.argsort(codes[usable], kind="stable")]
        self.codes = codes[self.members]

        # The window of each place is fixed here, so that a query only has to find its place.
        count, places = len(self.codes), np.arange(len(self.codes))
        first, end = np.zeros(count, int), np.full(count, count)
        if key is not None:
            starts, ends = _runs(self.codes >> _CODE_BITS)
            is_group = rows.scales[key].is_category | (ends - starts > 4)
            first, end = np.where(is_group, starts, first), np.where(is_group, ends, end)
        self.middles = np.add(*_runs(self.codes)) // 2
        self.starts = np.maximum(np.minimum(places - WINDOW // 2, end - WINDOW), first)
        self.sizes = np.minimum(end - self.starts, WINDOW)

    def locate(self, rows: Rows, guess: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """Each row's place in the order, and whether it has a place: its key may be unknown."""
        codes, is_known = self._codes(rows, guess)
        places = np.minimum(np.searchsorted(self.codes, codes), len(self.codes) - 1)
        if self.key is not None:  # the last of its key must not land in the next one
            places -= (self.codes[places] >> _CODE_BITS > codes >> _CODE_BITS) & (places > 0)
        return self.middles[places], is_known

    def windows(self, values: np.ndarray, places: np.ndarray) -> np.ndarray:
        """For each place, the values of the reference rows around it, padded with infinity."""
        padded = np.append(values, np.full(WINDOW, np.inf, values.dtype))
        windows = sliding_window_view(padded, WINDOW)[self.starts[places]]
        sizes = self.sizes[places]
        if sizes.min() < WINDOW:
            windows[np.arange(WINDOW) >= sizes[:, None]] = np.inf
        return windows

    def medians(self, values: np.ndarray, places: np.ndarray) -> np.ndarray:
        windows = np.sort(self.windows(values, places), axis=1)
        return windows[np.arange(len(places)), (self.sizes[places] - 1) // 2]

    def means(self, values: np.ndarray) -> np.ndarray:
        """The mean of the window at every place."""
        sums = np.append(0, np.cumsum(values.clip(-1e6, 1e6)))
        return (sums[self.starts + self.sizes] - sums[self.starts]) / self.sizes

    def _points(self, rows: Rows, guess: np.ndarray | None) -> np.ndarray:
        lines = [rows[Term(column, "place")] for column in self.axes]
        if self.uses_guess and guess is not None:
            lines.insert(0, np.where(np.isnan(guess), 0, guess))
        return np.array(lines)

    def _codes(self, rows: Rows, guess: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        points = self._points(rows, guess)
        points *= self.stretches
        points += self.shifts
        spread = _spread_bits(len(points))
        codes, is_known = np.zeros(rows.count, np.int64), np.ones(rows.count, bool)
        for line in (points.clip(0, 1) * (len(spread) - 1)).astype(np.intp):
            codes = codes << 1 | spread[line]
        if self.key is not None:
            values = rows[Term(self.key, "value")]
            ranks = np.minimum(np.searchsorted(self.keys, values), len(self.keys) - 1)
            codes |= ranks << _CODE_BITS
            is_known = (self.keys[ranks] == values) | np.isnan(values) & np.isnan(self.keys[ranks])
            if not rows.scales[self.key].is_category:
                is_known |= np.isfinite(values)
        return codes, is_known


@cache
def _spread_bits(axes: int) -> np.ndarray:
    """Each integer with its bits moved apart, to interleave them with those of the other axes."""
    bits = min(_CODE_BITS // axes, 12)
    return np.sum([(np.arange(2**bits) >> bit & 1) << bit * axes for bit in range(bits)], axis=0)


def _runs(ordered: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where the run of values equal to each one starts and ends."""
    edges = np.flatnonzero(np.diff(ordered, prepend=-1, append=-1))
    return np.repeat(edges[:-1], np.diff(edges)), np.repeat(edges[1:], np.diff(edges))


def best_keys(rows: Rows, lines: list[np.ndarray], columns: list[int]) -> list[int | None]:
    """For each line, the other column in whose order it changes least, if that is no accident.

    The lines have mean 0, and 0 for a gap. `columns` says which column each comes from.
    """
    table = np.reshape(lines, (-1, rows.count)).T
    table = (table / (table.std(axis=0) + 1e-6)).astype(np.float32, order="C")
    likeness = np.zeros((len(rows.scales), len(lines)))
    for key, scale in enumerate(rows.scales):
        if scale.distinct < 3:
            continue
        order = np.argsort(rows.cells[key], kind="stable")
        ordered, keys = table[order], rows.cells[key, order]
        before, after = ordered[:-1], ordered[1:]
        if scale.is_category:
            before, after = before[keys[1:] == keys[:-1]], after[keys[1:] == keys[:-1]]
        correlations = np.einsum("ij,ij->j", before, after) / max(len(after), 1)
        likeness[key] = np.where(correlations * np.sqrt(len(after)) > 4, correlations, 0)
    likeness[columns, np.arange(len(lines))] = 0
    likeness = likeness.round(3)
    return [int(each.argmax()) if each.max() > 0.12 else None for each in likeness.T]


def second_key(rows: Rows, line: np.ndarray, key: int, choices: list[int]) -> int | None:
    """The column that best orders the rows of one key, if any does better than no order."""
    ranks = np.unique(rows.cells[key], return_inverse=True)[1]
    if ranks.max() > rows.count / 2:
        return None
    first = ranks * 2.0**20 + np.arange(rows.count) / 2**14

    def roughness(places: np.ndarray | float) -> float:
        return np.abs(np.diff(line[np.argsort(first + np.round(places * 256))])).sum()

    costs = [0.9 * roughness(0.0), *(roughness(rows[Term(c, "place")]) for c in choices)]
    return [None, *choices][int(np.argmin(np.round(costs, 4)))]


def names_groups(rows: Rows, line: np.ndarray, key: int) -> bool:
    """Whether rows with the same key are more alike than rows with the next one, as for names."""
    order = np.argsort(rows.cells[key], kind="stable")
    is_same = rows.cells[key, order[1:]] == rows.cells[key, order[:-1]]
    changes = np.diff(line[order])
    if min(is_same.sum(), np.sum(~is_same)) < 30:
        return False
    return bool(np.abs(changes[~is_same]).mean() > 1.4 * np.abs(changes[is_same]).mean())
