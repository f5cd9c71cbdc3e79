"""The model's findings in the file's own terms: its line numbers, names and spellings."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

import pandas as pd

from benchdata.utils import counted
from ucf.cli._inputs import Input
from ucf.tabular import shortened

CSV_COLUMNS = ("line", "column", "value", "expected", "score", "reason")
LONGEST_VALUE = 60

_MOST_SPANS_SHOWN = 5
_MOST_SPANS_WRITTEN = 1000  # a spreadsheet's cell holds 32,767 characters


@dataclass(frozen=True)
class Finding:
    """One fault. `lines` are the rows that share it, and there are none for an absent column.

    `found` is its row of `CellUCF.findings`, which names columns as the training file does.
    """

    found: Any
    lines: tuple[int, ...]
    position_name: str
    column: str
    value: str

    def sentence(self) -> tuple[str, str, str]:
        """Return the place, the cell and the rest: "line 125: ", "price 150", ", expected..."."""
        reason = self._reason(_MOST_SPANS_SHOWN)
        pause = "," if reason.startswith(("as ", "but ", "since ")) else ""
        rest = f", expected {self.found.expected}{pause} {reason}"
        if not self.lines:
            return "", self.column, rest
        cell = f"{self.column} {shortened(self.value, LONGEST_VALUE) or 'is empty'}"
        return f"{self.position_name} {self.lines[0]}: ", cell, rest

    def csv_cells(self) -> list[str]:
        line, score = str(self.lines[0]) if self.lines else "", f"{self.found.score:.2f}"
        reason = self._reason(_MOST_SPANS_WRITTEN)
        return [line, self.column, self.value, self.found.expected, score, reason]

    def _reason(self, most: int) -> str:
        if not (others := sorted(self.lines[1:])):
            return self.found.reason
        more = counted(len(others), f"more {self.position_name}")
        return f"{self.found.reason}; also in {more}: {_spans(others, most)}"


def in_file(found: pd.DataFrame, checked: Input) -> list[Finding]:
    """Return `CellUCF.findings` of the file's frame, with each cell as the file spells it."""
    table, findings = checked.table, []
    names = {name: table.names[column] for name, column in _columns(checked).items()}
    for row in found.itertuples(index=False):
        lines = tuple(map(int, row.rows))
        value = spelled(checked, lines[0], [row.column])[0] if lines else ""
        name = names.get(row.column, row.column)
        findings.append(Finding(row, lines, table.position_name, name, value))
    return findings


def spelled(source: Input, line: int, names: list[str]) -> list[str]:
    """Return the file's text for the cells of its frame in that line and these columns."""
    cells, columns = source.table.cells(source.frame.index.get_loc(line)), _columns(source)
    return [cells[columns[name]] if name in columns else "" for name in names]


def _columns(source: Input) -> dict[str, int]:
    return dict(zip(source.frame.columns, source.features, strict=True))


def _spans(lines: list[int], most: int) -> str:
    """Return "3, 7-9" for the lines 3, 7, 8 and 9."""
    runs = [
        [line for _, line in run] for _, run in groupby(enumerate(lines), lambda p: p[1] - p[0])
    ]
    spans = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:most]]
    return ", ".join(spans) + (", ..." if runs[most:] else "")
