"""The one model of a table, which every format renders."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from analysis.sources import Study

DASH = "\N{EN DASH}"
DAGGER = "\N{DAGGER}"
DELTA = "\N{GREEK CAPITAL LETTER DELTA}"
_LONGEST_LABEL = 30
Emphasis = Literal["", "best", "second"]


@dataclass(frozen=True)
class Cell:
    """Plain text, never markup. A cell with a `value` is a number, and sorts by it."""

    text: str
    value: float | None = None
    emphasis: Emphasis = ""
    mark: str = ""  # a superscript that a note explains
    shade: float | None = None  # from 0 to 1, in a heat map


EMPTY = Cell(DASH)
Row = Sequence[Cell]


@dataclass(frozen=True)
class Table:
    """`name` is the stem of its files. The first cell of a row is the row's label."""

    name: str
    title: str
    columns: Sequence[str]
    rows: Sequence[Row]
    footer: Sequence[Row] = ()
    notes: Sequence[str] = ()  # an empty one is left out
    bold_means: str = "Best"
    data: pd.DataFrame | None = None  # the same numbers for a program, one to a cell
    study: Study | None = None  # the runs that it shows, if they are not all of the report's
    fits_column: bool = False  # it is set for one column of a paper

    def is_numeric(self, column: int) -> bool:
        return all(row[column].value is not None or row[column] == EMPTY for row in self.rows)

    @property
    def notes_with_legend(self) -> list[str]:
        legend = f"{self.bold_means} in bold, second {self.bold_means.lower()} underlined."
        has_emphasis = any(cell.emphasis for row in self.rows for cell in row)
        return list(filter(None, [legend if has_emphasis else "", *self.notes]))


def number(
    value: float,
    spec: str = ".3f",
    *,
    spread: float = math.nan,
    emphasis: Emphasis = "",
    mark: str = "",
    shade: float | None = None,
) -> Cell:
    """Return `value`, with its `spread` if it has one, or a dash for NaN."""
    if math.isnan(value):
        return EMPTY
    text = format(value, spec) + ("" if math.isnan(spread) else f" ± {spread:{spec}}")
    return Cell(text, float(value), emphasis, mark, None if pd.isna(shade) else shade)


def count(value: float) -> Cell:
    return number(value, ".0f")


def text_cell(text: str) -> Cell:
    return Cell(text) if text else EMPTY


def interval(low: float, high: float) -> Cell:
    return EMPTY if math.isnan(low) else Cell(f"[{low:z.3f}, {high:z.3f}]", low)


def record(wins: float, ties: float, losses: float) -> Cell:
    if math.isnan(wins):
        return EMPTY
    return Cell(f"{wins:.0f}/{ties:.0f}/{losses:.0f}", float(wins - losses))


def failed_runs(failed: float, runs: float) -> Cell:
    return Cell(f"{failed:,.0f} of {runs:,.0f}", float(failed)) if failed else EMPTY


def marks(failed: float, datasets: float = 0, of: int = 0) -> str:
    """A star if a run failed, and a dagger with the number of `datasets` if some are missing."""
    return "*" * bool(failed > 0) + f"{DAGGER}{datasets:g}" * bool(datasets < of)


def podium(values: Sequence[float], *, lowest_wins: bool = False) -> list[Emphasis]:
    """Mark the best and second-best values. NaN does not compete, and nothing wins alone."""
    merits = [float(f"{-value if lowest_wins else value:.12g}") for value in values]
    rivals = sorted((merit for merit in merits if not math.isnan(merit)), reverse=True)
    if len(rivals) < 2:
        return [""] * len(merits)
    return ["best" if m == rivals[0] else "second" if m == rivals[1] else "" for m in merits]


def shortened(labels: Iterable[str]) -> list[str]:
    """Return `labels` at a length that fits a figure or one column of a page, no two alike."""
    labels, short, uses = list(labels), {}, Counter[str]()
    for whole in sorted(set(labels)):  # so that a table and a figure number them alike
        label = whole
        if len(label) > _LONGEST_LABEL:
            label = re.sub(r"(?<=[(\[,])\w+=", "", label)  # a grid's point keeps its values
        if (width := len(label) + 0.8 * len(re.findall("[MWm@%]", label))) > _LONGEST_LABEL:
            half = int(len(label) * _LONGEST_LABEL / width) // 2 - 1
            label = f"{label[:half]}\N{HORIZONTAL ELLIPSIS}{label[-half:]}"
        uses[label] += 1
        short[whole] = f"{label} #{uses[label]}" if uses[label] > 1 else label
    return [short[whole] for whole in labels]


def file_stem(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:60] or "unnamed"


def transposed(labels: Sequence[str], columns: Sequence[Sequence[Cell]]) -> list[Row]:
    """Return the rows of a table that was built a column at a time."""
    return [[Cell(label), *cells] for label, *cells in zip(labels, *columns, strict=True)]
