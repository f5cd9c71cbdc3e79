"""One HTML page, which shows each finding among comparable rows and needs no network."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchdata.files import WARNING
from ucf.cli._inputs import Input
from ucf.cli._output import write_page
from ucf.cli.check._findings import LONGEST_VALUE, Finding, spelled
from ucf.tabular import shortened

_MOST_ROWS = 6
_MOST_DETAILED = 100  # for each column; the others get their sentence only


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


def write_report(
    path: Path, findings: list[Finding], checked: Input, learned: Input, verdict: str
) -> None:
    by_column: dict[str, list[tuple[Finding, Evidence | None]]] = defaultdict(list)
    for finding in findings:
        shown = by_column[finding.column]
        is_detailed = finding.lines and len(shown) < _MOST_DETAILED
        shown.append((finding, _evidence(finding, checked, learned) if is_detailed else None))
    sources = [checked] if checked is learned else [learned, checked]
    notes = [f"{source.path.name}: {note}" for source in sources for note in source.table.notes]
    write_page(
        path,
        "check/report.html.j2",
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
        cells = spelled(source, line, names)
        return [str(line), *(shortened(cell, LONGEST_VALUE) for cell in cells)]

    others = [row(learned, lines[place]) for place in chosen]
    return Evidence(names, row(checked, finding.lines[0]), others, strip)


def _is_number(cell: object) -> bool:
    return isinstance(cell, float) and bool(np.isfinite(cell))


def _strip(numbers: list[float]) -> Strip:
    halves = np.array(numbers) / 2  # so that the largest numbers cannot overflow
    own, low, high, *others = (100 * ((halves - halves.min()) / (np.ptp(halves) or 1))).round(1)
    return Strip(own, (low, high), others)
