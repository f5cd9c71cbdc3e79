"""Rows of text, and their parsing into a table, with pandas' C parser for plain numbers."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np
import pandas as pd

from benchdata.files import _limits
from benchdata.files._delimiters import CELL_END, ROW_END, split_row
from benchdata.files._numbers import COMMON_MISSING, decimal_evidence
from benchdata.files._options import ReadOptions, quoted
from benchdata.files._table import Table, column_names
from benchdata.utils import InputError

_BLANK = f" \t\xa0\u3000\ufeff\x1a{CELL_END}"
_CHUNK_CELLS = 200_000
_EVIDENCE_CELLS = 20_000
_TOTAL = re.compile(r"(grand )?(totals?|totale|totaal|sum|summe|suma|somme|gesamt):?", re.I)
# Before version 3.1 the default parser can be off in the last digit.
_PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
_EXACT = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}


@dataclass
class Records:
    """The rows that are not blank, each with its number in the file."""

    position_name: str
    rows: list[str] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    has_row_names: bool = False
    notes: list[str] = field(default_factory=list)

    def extend(self, numbered_rows: Iterable[tuple[int, str]]) -> None:
        cells = 0
        for position, row in numbered_rows:
            if row.lstrip(_BLANK):
                self.rows.append(row)
                self.positions.append(position)
                cells += row.count(CELL_END) + 1
                if cells > _limits.MAX_CELLS or len(self.rows) > _limits.MAX_ROWS:
                    _limits.check_shape(len(self.rows), (cells + 0.5) / len(self.rows))

    def cells(self, index: int) -> list[str]:
        return split_row(self.rows[index])

    def where(self, index: int) -> str:
        return f"{self.position_name} {self.positions[index]}"

    def pad(self, width: int) -> None:
        """Give every row `width` cells. Only empty cells may be cut off."""
        _limits.check_shape(len(self.rows), width)
        for index, row in enumerate(self.rows):
            if row.count(CELL_END) + 1 == width:
                continue
            cells = split_row(row)
            if any(cells[width:]):
                raise InputError(
                    f"{self.where(index)} has {len(cells)} cells, but the table has {width} "
                    "columns; quote the cells that hold the delimiter, or name every column"
                )
            self.rows[index] = CELL_END.join(cells[:width] + [""] * (width - len(cells)))


def parse_records(
    records: Records,
    header: list[str] | None,
    options: ReadOptions,
    *,
    decimal: str | None = None,
    points_may_group: bool = False,
) -> Table:
    """Return the table of `records`. `decimal` is the mark where the format fixes it."""
    if not records.rows:
        raise InputError("it has no rows of data")
    if header is not None:
        records.pad(len(header))
    mark = decimal or options.decimal
    ambiguous: dict[str, str] = {}
    if not mark:
        cells = chain.from_iterable(map(records.cells, range(len(records.rows))))
        mark, ambiguous = decimal_evidence(islice(cells, _EVIDENCE_CELLS))
    values, words = _parse(records.rows, mark or ".")
    if not mark:
        distinct = (pd.factorize(cells)[1][:_EVIDENCE_CELLS] for cells in words.values())
        mark, later = decimal_evidence(chain.from_iterable(distinct))
        if mark == ",":
            values, words = _parse(records.rows, mark)
        elif not mark and (example := later.get(",") or (points_may_group and ambiguous.get("."))):
            raise ambiguous_number(example, options)
    if mark == "," and not options.decimal:
        records.notes.append("numbers have a decimal comma")
    named = header or [""] * values.shape[1]
    first, end = _used_span(records, named)
    table = Table(
        names=column_names(named[first:end], records.notes),
        values=values[:, first:end],
        words={column - first: cells for column, cells in words.items() if first <= column < end},
        cells=lambda row: records.cells(row)[first:end],
        positions=np.array(records.positions),
        position_name=records.position_name,
        decimal=mark or ".",
        has_names=header is not None,
        declared={0: "id"} if records.has_row_names else {},
        irregular=set(range(end - first)) if mark == "," else set(),
        notes=records.notes,
    )
    table.read_words(options)
    _drop_totals(table)
    return table


def ambiguous_number(example: str, options: ReadOptions) -> InputError:
    return InputError(
        f"{quoted(example)} may have decimals or thousands; give the decimal mark with "
        f"{options.spell('decimal', 'point')} or {options.spell('decimal', 'comma')}"
    )


def _parse(rows: list[str], mark: str) -> tuple[np.ndarray, dict[int, np.ndarray]]:
    width = rows[0].count(CELL_END) + 1
    values = np.full((len(rows), width), np.nan, order="F")
    words: dict[int, np.ndarray] = {}
    step = max(_CHUNK_CELLS // width, 200)
    for start in range(0, len(rows), step):
        span = slice(start, start + step)
        # An empty first cell keeps the parser from treating a row's start as special.
        text = CELL_END + (ROW_END + CELL_END).join(rows[span])
        chunk = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=CELL_END,
            lineterminator=ROW_END,
            quoting=csv.QUOTE_NONE,
            header=None,
            decimal=mark,
            keep_default_na=False,
            na_values=COMMON_MISSING,
            low_memory=False,
            **_EXACT,
        ).iloc[:, 1:]
        is_number = np.array([dtype.kind in "iuf" for dtype in chunk.dtypes])
        numeric = slice(None) if is_number.all() else np.flatnonzero(is_number)
        values[span, numeric] = chunk.iloc[:, numeric].to_numpy(np.float64)
        for column in np.flatnonzero(~is_number).tolist():
            if column not in words:
                words[column] = np.full(len(rows), None)
            cells = chunk.iloc[:, column].to_numpy(object, na_value=None)
            words[column][span] = [None if cell is None else str(cell) for cell in cells]
    return values, words


def _used_span(records: Records, names: list[str]) -> tuple[int, int]:
    """Leave out the empty, unnamed columns that spreadsheets leave at a table's sides."""

    def is_used(column: int) -> bool:
        return bool(names[column]) or any(split_row(row)[column] for row in records.rows)

    columns = range(len(names))
    return next(filter(is_used, columns)), next(filter(is_used, reversed(columns))) + 1


def _drop_totals(table: Table) -> None:
    """Drop a last row that is called a total and is one."""
    if len(table.values) < 3 or not any(map(_TOTAL.fullmatch, table.cells(len(table.values) - 1))):
        return
    with np.errstate(over="ignore", invalid="ignore"):
        sums = np.nansum(table.values[:-1], axis=0)
    if not (np.isclose(table.values[-1], sums, rtol=1e-3, atol=0) & (sums != 0)).any():
        return
    table.notes.append(f"skipped the totals in {table.position_name} {table.positions[-1]}")
    table.values, table.positions = table.values[:-1], table.positions[:-1]
    table.words = {c: cells[:-1] for c, cells in table.words.items() if any(cells[:-1])}
