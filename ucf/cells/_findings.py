"""Turn the surprising cells into findings: one for each fault, with its reason."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ucf.cells._columns import CATEGORY, MISSPELT
from ucf.cells._model import FALSE_ALARMS
from ucf.cells._reasons import Reason, Reasons
from ucf.cells._trends import Rows
from ucf.tabular import factorise

_FIELDS = ["row", "column", "value", "expected", "score", "reason"]
_FIELDS += ["count", "rows", "given", "comparable", "low", "high"]
_MOST_COMPARABLE = 30
_BATCH = 20

Fault = tuple[np.ndarray, Reason]  # the positions of the rows that share it, and its reason


class Findings:
    """The findings in a frame that has these cells and scores."""

    def __init__(
        self, reasons: Reasons, frame: pd.DataFrame, cells: np.ndarray, scores: np.ndarray
    ) -> None:
        self.reasons, self.model, self.frame = reasons, reasons.model, frame
        self.cells, self.scores, self.bar = cells, scores, self.model.bar(len(frame))

    def table(self, labels: pd.Index) -> pd.DataFrame:
        """The strongest first. `labels` name the training rows."""
        found = []
        for j, rows, reason, score in self._all():
            column, names = self.model.columns[j], tuple(self.frame.index[rows])
            row = names[0] if names else None
            value = self.frame[column.name].iloc[rows[0]] if names else None
            given = tuple(self.model.columns[c].name for c in reason.given)
            shown = reason.rows[:: max(len(reason.rows) // _MOST_COMPARABLE, 1)][:_MOST_COMPARABLE]
            ends = map(column.value, reason.ends) if reason.ends else (None, None)
            head = [row, column.name, value, reason.expected, score, reason.text]
            found.append([*head, len(rows), names, given, tuple(labels[shown]), *ends])
        found.sort(key=lambda finding: (-round(finding[4], 6), str(finding[1:4])))
        table = pd.DataFrame(found, columns=_FIELDS, dtype=object)
        return table.astype({"score": float, "count": int})

    def _all(self) -> Iterator[tuple[int, np.ndarray, Reason, float]]:
        model, cells = self.model, self.cells
        is_suspect = model.breaches(cells) | (self.scores > self.bar)
        for j, scale in enumerate(model.scales):
            # A common spike keeps its own low score, but its many rows make it a finding.
            is_suspect[j] |= np.isin(cells[j], scale.aside[scale.aside_scores > 6.5])
            if fault := self._of_whole_column(j):
                is_suspect[j] = False
                yield j, *fault, model.bar() + np.log(2 + len(self.frame))

        is_open = is_suspect.sum(axis=0) > 0
        for j, (rows, reason) in self._faults(is_suspect):
            is_open[rows] = False
            yield j, rows, reason, self.scores[j, rows].max()

        # Where no reason bears the blame out, the cell that was next most surprising gets a turn.
        rows = np.flatnonzero(is_open)
        unblamed = model.surprises(Rows(model.scales, cells[:, rows]))
        unblamed[is_suspect[:, rows] | ~np.isfinite(cells[:, rows])] = 0
        is_next = np.zeros_like(is_suspect)
        is_next[unblamed.argmax(axis=0), rows] = unblamed.max(axis=0) > self.bar
        for j, (rows, reason) in self._faults(is_next):
            yield j, rows, reason, self.scores[:, rows].max()

    def _faults(self, is_suspect: np.ndarray) -> Iterator[tuple[int, Fault]]:
        for j in np.flatnonzero(is_suspect.any(axis=1)).tolist():
            suspects = np.flatnonzero(is_suspect[j])
            written = self.frame[self.model.columns[j].name].iloc[suspects]
            alone = self.model.alone(Rows(self.model.scales, self.cells[:, suspects]), j)
            places = factorise(written)[0]
            far: dict[tuple[str, bool], list[Fault]] = {}
            for same in pd.Series(places).groupby(places).indices.values():
                rows, value = suspects[same], self.cells[j, suspects[same[0]]]
                if reason := self._of_unreadable(j, value, written.iloc[same[0]]):
                    yield j, (rows, reason)
                elif reason := self._of_far(j, value, alone[same[0]]):
                    far.setdefault((reason.text, value > reason.ends[0]), []).append((rows, reason))
                else:
                    yield from ((j, fault) for fault in self._in_context(j, rows, is_suspect))
            for faults in far.values():
                yield from ((j, fault) for fault in self._fold_batch(j, faults))

    def _fold_batch(self, column: int, faults: list[Fault]) -> list[Fault]:
        """Many numbers beyond one end of their column, as in another unit, are one fault."""
        if len(faults) < _BATCH:
            return faults
        rows, reason = np.concatenate([rows for rows, _ in faults]), faults[0][1]
        return [(rows[np.argsort(-np.abs(self.cells[column, rows] - reason.ends[0]))], reason)]

    def _in_context(self, column: int, rows: np.ndarray, is_suspect: np.ndarray) -> list[Fault]:
        """The faults among rows that have the same value in a column."""
        is_code = self.cells[column, rows[0]] in self.model.scales[column].spikes
        tried = rows[np.lexsort(self.cells[:, rows])][:: 1 + len(rows) // 15] if is_code else rows
        shared: dict[tuple[str, str], tuple[list[int], Reason]] = {}
        for row in tried:
            cells = self.cells[:, row]
            reason = self._of_sequence(column, cells)
            if reason := reason or self.reasons.in_context(column, cells, is_suspect[:, row]):
                shared.setdefault((reason.expected, reason.text), ([], reason))[0].append(row)
        faults = [(np.array(sharing), reason) for sharing, reason in shared.values()]
        if len(tried) == len(rows) and not (is_code and len(faults) > 2):
            return faults
        # A code is one fault, with the reason of its first row, if most of its rows have one.
        if sum(len(sharing) for sharing, _ in faults) <= len(tried) / 2:
            return []
        first = faults[0][0][0]
        return [(np.append(first, rows[rows != first]), faults[0][1])]

    def _of_whole_column(self, column: int) -> Fault | None:
        """The fault of a column that is absent, or empty in more rows than chance explains."""
        written = self.frame.get(self.model.columns[column].name)
        is_filled = ~np.isnan(self.model.cells[column])
        if written is None:
            return np.arange(0), self.reasons.holds("a value", is_filled, "the column is absent")
        chance = (1 - is_filled.sum() / (len(is_filled) + 1)) ** len(written)
        if len(written) < 2 or chance > FALSE_ALARMS / len(self.cells) or written.notna().any():
            return None
        reason = self.reasons.holds("a value", is_filled, "the whole column is empty")
        return np.arange(len(written)), reason

    def _of_unreadable(self, column: int, value: float, written: Any) -> Reason | None:
        """The reason for a gap where there never is one, a misspelt word, or a stray one."""
        reader, known = self.model.columns[column], self.model.cells[column]
        if np.isnan(value) and self.model.is_never_empty[column]:
            return self.reasons.holds("a value", ~np.isnan(known))
        if value == MISSPELT and (meant := reader.meant(written)) in reader.words:
            return self.reasons.holds(meant, known == reader.words.index(meant))
        if not np.isinf(value):
            return None
        expected = f"a {reader.kind}"
        if reader.kind == CATEGORY:
            count = len(reader.words)
            expected = " or ".join(reader.words) if count < 4 else f"one of {count} known words"
        return self.reasons.holds(expected, np.isfinite(known))

    def _of_far(self, column: int, value: float, score: float) -> Reason | None:
        """The reason for a number that is surprising by itself, or for a code beyond the rest."""
        scale = self.model.scales[column]
        reason = None if scale.is_category or np.isnan(value) else self.reasons.alone(column, value)
        if reason is None:
            return None
        gap = np.abs(value - np.array(reason.ends)).min()
        is_code = value in scale.spikes and gap > scale.width
        is_far = score > self.bar and reason.overshoot > 1.7
        return reason if is_far or is_code or reason.is_apart else None

    def _of_sequence(self, column: int, row: np.ndarray) -> Reason | None:
        """The reason for an end before its start."""
        model = self.model
        for start, end in model.sequences:
            if end == column and row[end] < row[start] < np.inf:
                starts, ends = model.cells[start], model.cells[end]
                expected = f"{model.columns[end].show(row[start])} or later"
                reason = self.reasons.holds(expected, (starts <= ends) & (ends < np.inf))
                text = f"to follow {model.columns[start].name}, {reason.text}"
                return replace(reason, text=text, given=(start,))
        return None
