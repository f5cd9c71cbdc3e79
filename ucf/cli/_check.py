"""`ucf check`: a table's wrong cells in the file's own terms, as lines, as CSV or as a page."""

import argparse
import sys
from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchdata.files import WARNING
from benchdata.utils import InputError, counted, one_line
from ucf.cells import CellUCF
from ucf.cli import _output
from ucf.cli._arguments import read_options
from ucf.cli._inputs import Input, read_cells, tell_notes
from ucf.tabular import shortened

_CSV_COLUMNS = ("line", "column", "value", "expected", "score", "reason")
_PLURALS = {"number": "numbers", "date": "dates", "category": "categories"}
_LONGEST_VALUE = 60
_MOST_SPANS_SHOWN = 5
_MOST_SPANS_WRITTEN = 1000  # a spreadsheet's cell holds 32,767 characters
_MOST_ROWS = 6
_MOST_DETAILED = 100  # for each column of the page; the others get their sentence only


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
        cell = f"{self.column} {shortened(self.value, _LONGEST_VALUE) or 'is empty'}"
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


@dataclass(frozen=True)
class Strip:
    """Where a number lies among comparable ones, in percent of the chart's width."""

    own: float
    band: tuple[float, float]
    others: list[float]


@dataclass(frozen=True)
class Evidence:
    """The finding's row and some comparable ones, each a line number and then cells."""

    names: list[str]
    own: list[str]
    others: list[list[str]]
    strip: Strip | None


def check(arguments: argparse.Namespace) -> int:
    options = read_options(arguments)
    _output.check_destinations(arguments)
    with _output.progress() as step:
        step(f"Reading {arguments.file}")
        checked, learned = read_cells(arguments.file, arguments.train, options)
        step("Checking")
        model = _fitted_model(learned, arguments.n_jobs)
        found = model.findings(None if checked is learned else checked.frame)
        findings = _in_file(found, checked)
    _note_columns(model, learned)
    verdict = _verdict(findings, checked)

    sources = [checked] if checked is learned else [learned, checked]
    tell_notes(sources, warnings=False)
    if arguments.report:
        _write_report(arguments.report, findings, checked, learned, verdict)
    if arguments.out or not sys.stdout.isatty():
        rows = ([*map(_output.as_cell, finding.csv_cells())] for finding in findings)
        _output.write_rows([_CSV_COLUMNS, *rows], arguments.out)
    if sys.stdout.isatty():
        _show(findings)
    tell_notes(sources, warnings=True)
    written = " and ".join(str(path) for path in (arguments.out, arguments.report) if path)
    checked.tell(f"{verdict}; wrote {written}" if written else verdict)
    return int(arguments.fail and bool(findings))


def _fitted_model(learned: Input, n_jobs: int | None) -> CellUCF:
    if len(learned.frame) < 2:
        raise InputError(
            f"{learned.path}: one row is too few to learn from; give more rows with --train FILE"
        )
    try:
        return CellUCF(n_jobs=n_jobs).fit(learned.frame)
    except ValueError as error:
        raise InputError(
            f"{learned.path}: {error} Check --delimiter CHAR, --header NUMBER and --ignore NAME"
        ) from error


def _note_columns(model: CellUCF, learned: Input) -> None:
    """Say how each column was checked, or why it was not."""
    table, by_kind, by_reason = learned.table, defaultdict(list), defaultdict(list)
    kinds = dict(zip(learned.features, model.column_kinds_, strict=True))
    for column, (name, role) in enumerate(zip(table.names, learned.roles, strict=True)):
        if kinds.get(column) in _PLURALS:
            by_kind[kinds[column]].append(column)
        else:
            by_reason[model.left_out_[name] if role.is_feature else role.kind].append(column)
    for kind, columns in by_kind.items():
        table.notes.append(f"checked as {_PLURALS[kind]}: {table.listed(columns, 100)}")
    if by_reason:
        told = (f"{table.listed(columns, 100)} ({why})" for why, columns in by_reason.items())
        table.notes.append(f"not checked: {'; '.join(told)}")


def _verdict(findings: list[Finding], checked: Input) -> str:
    rows = counted(len(checked.frame), "row")
    if not findings:
        return f"no finding in {rows}"
    if lines := {line for finding in findings for line in finding.lines}:
        return f"{counted(len(findings), 'finding')}, in {len(lines):,} of {rows}"
    return counted(len(findings), "finding")


def _show(findings: list[Finding]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    for finding in findings:
        place, cell, rest = map(one_line, finding.sentence())
        line = Text.assemble(place, (cell, "bold"), rest)
        line.plain = line.plain.encode(console.encoding, "replace").decode(console.encoding)
        console.print(line)


def _in_file(found: pd.DataFrame, checked: Input) -> list[Finding]:
    """Return `CellUCF.findings` of the file's frame, with each cell as the file spells it."""
    table, findings = checked.table, []
    names = {name: table.names[column] for name, column in checked.columns.items()}
    for row in found.itertuples(index=False):
        lines = tuple(map(int, row.rows))
        value = _spelled(checked, lines[0], [row.column])[0] if lines else ""
        name = names.get(row.column, row.column)
        findings.append(Finding(row, lines, table.position_name, name, value))
    return findings


def _spelled(source: Input, line: int, names: list[str]) -> list[str]:
    """Return the file's text for the cells of its frame in that line and these columns."""
    cells, columns = source.table.cells(source.frame.index.get_loc(line)), source.columns
    return [cells[columns[name]] if name in columns else "" for name in names]


def _spans(lines: list[int], most: int) -> str:
    """Return "3, 7-9" for the lines 3, 7, 8 and 9."""
    runs = [
        [line for _, line in run] for _, run in groupby(enumerate(lines), lambda p: p[1] - p[0])
    ]
    spans = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:most]]
    return ", ".join(spans) + (", ..." if runs[most:] else "")


def _write_report(
    path: Path, findings: list[Finding], checked: Input, learned: Input, verdict: str
) -> None:
    """One HTML page, which shows each finding among comparable rows and needs no network."""
    by_column: dict[str, list[tuple[Finding, Evidence | None]]] = defaultdict(list)
    for finding in findings:
        shown = by_column[finding.column]
        is_detailed = finding.lines and len(shown) < _MOST_DETAILED
        shown.append((finding, _evidence(finding, checked, learned) if is_detailed else None))
    sources = [checked] if checked is learned else [learned, checked]
    notes = [f"{source.path.name}: {note}" for source in sources for note in source.table.notes]
    _output.write_page(
        path,
        "check.html.j2",
        name=checked.path.name,
        training_name=None if checked is learned else learned.path.name,
        verdict=verdict.capitalize(),
        warnings=[note.replace(WARNING, "", 1) for note in notes if f": {WARNING}" in note],
        notes=[note for note in notes if f": {WARNING}" not in note],
        by_column=by_column,
    )


def _evidence(finding: Finding, checked: Input, learned: Input) -> Evidence:
    found = finding.found
    names, lines = [found.column, *found.given], list(found.comparable)
    strip = None
    if all(map(_is_number, (found.value, found.low, found.high))):
        values = learned.frame.loc[lines, found.column]
        numbers = values[values.map(_is_number).astype(bool)].sort_values(kind="stable")
        lines = numbers.index.tolist()
        strip = _strip([found.value, found.low, found.high, *numbers])
    # Evenly through the rows, so that the lowest and the highest are among those shown.
    chosen = np.linspace(0, len(lines) - 1, min(len(lines), _MOST_ROWS)).round().astype(int)

    def row(source: Input, line: int) -> list[str]:
        cells = _spelled(source, line, names)
        return [str(line), *(shortened(cell, _LONGEST_VALUE) for cell in cells)]

    others = [row(learned, lines[place]) for place in chosen]
    return Evidence(names, row(checked, finding.lines[0]), others, strip)


def _is_number(cell: object) -> bool:
    return isinstance(cell, float) and bool(np.isfinite(cell))


def _strip(numbers: list[float]) -> Strip:
    halves = np.array(numbers) / 2  # so that the largest numbers cannot overflow
    own, low, high, *others = (100 * ((halves - halves.min()) / (np.ptp(halves) or 1))).round(1)
    return Strip(own, (low, high), others)
