"""Score every cell: by itself, by the rest of its row, and by what its column never holds."""

from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import numpy as np

from ucf.cells._columns import DATE, MISSPELT, STRAY, Column
from ucf.cells._contexts import NumberContext
from ucf.cells._fit import fit_contexts
from ucf.cells._scales import Scale
from ucf.cells._trends import Rows, Term
from ucf.engine import Advance

FALSE_ALARMS = 0.05  # the findings to expect of a clean table, if the fitted tails are right
_BLOCK_ROWS, _BLOCK_CELLS = 2**13, 2**21
_TEN_YEARS = 3.2e8  # in seconds
_SUSPECTS = 3  # so many of a row's highest cells are tried as the cause of the others


class Model:
    """What is expected of each column. Cells and scores have one line for each column."""

    def __init__(self, columns: list[Column], cells: np.ndarray) -> None:
        self.columns, self.cells = columns, cells
        self.scales = [Scale(column, line) for column, line in zip(columns, cells, strict=True)]
        self.shuffled = _shuffle_by_content(self.scales, cells)
        self.contexts = fit_contexts(self.scales, cells, self.shuffled)
        self.dates = [j for j, column in enumerate(columns) if column.kind == DATE]

        count, gaps = cells.shape[1], np.isnan(cells).sum(axis=1)
        self.is_never_empty = np.where(gaps > 0, 100 * gaps**2 <= count, count >= 30)
        # A new word is wrong only where training suggests that it has seen them all.
        self.is_closed = [
            not scale.is_category or scale.class_counts[:-2].min() >= 20 for scale in self.scales
        ]
        self.sequences = [pair for pair in permutations(self.dates, 2) if _follows(*cells[[*pair]])]

        # The rows that share a spike are wrong together or not at all, so they pool their evidence.
        self.spike_scores: list[dict[float, float]] = [{} for _ in columns]
        for j, scale in enumerate(self.scales):
            for value in np.setdiff1d(scale.spikes, scale.aside):
                sharing = self.shuffled[cells[j, self.shuffled] == value]
                mean = self._surprise(Rows(self.scales, cells[:, sharing[:200]]), j).mean()
                self.spike_scores[j][value] = mean + (mean - 2.8) * np.log(len(sharing))

    def bar(self, rows: int = 0) -> float:
        """The score above which a cell is surprising in the training table, or in so many rows."""
        return float(np.log(len(self.cells) * max(rows, self.cells.shape[1]) / FALSE_ALARMS))

    def score(self, cells: np.ndarray, threads: int, advance: Advance) -> np.ndarray:
        scores, count = np.empty(cells.shape), cells.shape[1]
        size = max(min(_BLOCK_ROWS, _BLOCK_CELLS // len(cells)), 1)

        def score_block(start: int) -> int:
            rows = Rows(self.scales, cells[:, start : start + size])
            scores[:, start : start + size] = self.surprises(rows)
            return rows.count

        def blame_block(start: int) -> None:
            some = tangled[start : start + size]
            scores[:, some] = self._blame(cells[:, some], scores[:, some], level)

        with ThreadPoolExecutor(threads) as pool:
            for done in pool.map(score_block, range(0, count, size)):
                advance(done)
            level = np.log(len(cells)) + 3
            tangled = np.flatnonzero((scores > level).sum(axis=0) > 1)
            list(pool.map(blame_block, range(0, len(tangled), size)))
        return np.maximum(scores, self.bar() + 1, out=scores, where=self.breaches(cells))

    def surprises(self, rows: Rows) -> np.ndarray:
        """The score of each cell, if all the others in its row are right."""
        if not rows.count:
            return np.zeros(rows.cells.shape)
        return np.array([self._surprise(rows, j) for j in range(len(self.scales))])

    def breaches(self, cells: np.ndarray) -> np.ndarray:
        """Which cells hold what their column (almost) never does."""
        is_wrong = np.isnan(cells) & self.is_never_empty[:, None] | (cells == MISSPELT)
        is_wrong |= (cells == STRAY) & np.array(self.is_closed)[:, None]
        rows = Rows(self.scales, cells)
        for start, end in self.sequences:
            is_early = cells[end] < rows[Term(start, "value")]
            is_wrong[end] |= is_early & (self.alone(rows, start) < self.bar())
        return is_wrong

    def alone(self, rows: Rows, column: int) -> np.ndarray:
        """The score of each cell of a column, given nothing else."""
        if self.scales[column].is_category:
            return np.zeros(rows.count)
        return rows[Term(column, "surprise")] * ~self._is_later(rows, [column])

    def _is_later(self, rows: Rows, columns: list[int]) -> np.ndarray:
        """Whether a date among these merely follows the training rows, as those of new rows do."""
        is_later = np.zeros(rows.count, bool)
        for j in set(columns).intersection(self.dates):
            last = self.scales[j].last
            is_later |= (rows.cells[j] > last) & (rows.cells[j] < last + _TEN_YEARS)
        return is_later

    def _surprise(self, rows: Rows, column: int) -> np.ndarray:
        scale, contexts = self.scales[column], self.contexts[column]
        scores = self.alone(rows, column)
        if any(isinstance(context, NumberContext) for context in contexts):
            # An extreme number may be right for its row.
            scores = np.maximum(0.55 * scores, scores - 5)
        for context in contexts:
            is_judged = ~self._is_later(rows, [column, *context.given])
            scores = np.maximum(scores, context(rows) * is_judged)
        if scale.off_grid_score:
            scores += 1.2 * scale.off_grid_score * scale.is_off_grid(rows[Term(column, "value")])
        for value, pooled in self.spike_scores[column].items():
            scores = np.maximum(scores, pooled * (rows.cells[column] == value))
        return scores

    def _blame(self, cells: np.ndarray, scores: np.ndarray, level: float) -> np.ndarray:
        """One wrong cell makes others surprising too. Blame the one whose repair helps most."""
        each = np.arange(cells.shape[1])
        suspects = np.argsort(-scores.round(6), axis=0, kind="stable")[:_SUSPECTS]
        # A trial is a row with one suspect replaced by what was expected there.
        ranks, owners = np.nonzero(scores[suspects, each] > level)
        columns, repaired, after = suspects[ranks, owners], cells[:, owners], scores[:, owners]
        for j in np.unique(columns):
            rows, contexts = Rows(self.scales, repaired[:, columns == j]), self.contexts[j]
            expected = contexts[0].expected(rows) if contexts else self.scales[j].middle
            repaired[j, columns == j] = np.clip(expected, -1e100, 1e100)
        after[columns, np.arange(len(owners))] = 0
        rows = Rows(self.scales, repaired)
        for j in np.flatnonzero((after > level - 3).any(axis=1)).tolist():
            lowered = np.minimum(after[j], self._surprise(rows, j))
            after[j] = np.where(after[j] > level - 3, lowered, after[j])

        left, trials = np.full(suspects.shape, np.inf), np.zeros(suspects.shape, int)
        left[ranks, owners] = np.maximum(after - level + 3, 0).sum(axis=0).round(6)
        trials[ranks, owners] = np.arange(len(owners))
        best = trials[left.argmin(axis=0), each]
        after = after[:, best]
        # The culprit takes over the scores that its repair has halved.
        after[columns[best], each] = row_scores(np.where(after < scores / 2, scores, 0))
        return after


def row_scores(scores: np.ndarray) -> np.ndarray:
    """A row scores its highest cell, plus a quarter of the next."""
    first, second = np.zeros((2, scores.shape[1]))
    for line in scores:
        first, second = np.maximum(first, line), np.maximum(second, np.minimum(first, line))
    return first + second / 4


def _follows(start: np.ndarray, end: np.ndarray) -> bool:
    """Whether the dates `end` are as a rule later than `start`, and hardly ever earlier."""
    known = np.isfinite(start) & np.isfinite(end)
    earlier, later = np.sum(end[known] < start[known]), np.sum(end[known] > start[known])
    return bool(later >= 30 and earlier <= max(later / 30, 1))


def _shuffle_by_content(scales: list[Scale], cells: np.ndarray) -> np.ndarray:
    """An order of the rows that looks random, yet depends on neither their order nor the units."""
    hashes = np.zeros(cells.shape[1], np.uint64)
    for scale, line in zip(scales, cells, strict=True):
        unitless = line if scale.is_category else (line - scale.middle) / scale.width
        rounded = (np.nan_to_num(unitless.clip(-1e30, 1e30), nan=np.pi) + 0.0).astype(np.float32)
        hashes = _mix(hashes + (rounded.view(np.uint32) >> (0 if scale.is_category else 6)))
    # Copies of a row are numbered, so that a sample takes its share of them.
    order = np.argsort(hashes)
    copies = np.arange(len(order)) - np.searchsorted(hashes[order], hashes[order])
    return order[np.argsort(_mix(hashes[order] + copies.astype(np.uint64)))]


def _mix(hashes: np.ndarray) -> np.ndarray:
    hashes = hashes * np.uint64(0x9E3779B97F4A7C15)
    return hashes ^ hashes >> np.uint64(29)
