"""Excel workbooks, by the values that their cells last showed."""

import datetime
import warnings
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from benchdata.files import _limits
from benchdata.files._delimiters import CELL_END
from benchdata.files._numbers import decimal_evidence, is_number
from benchdata.files._options import ReadOptions, listing, quoted
from benchdata.files._table import Table
from benchdata.files.formats._header import take_header
from benchdata.files.formats._records import Records, ambiguous_number, parse_records
from benchdata.utils import InputError

_SAMPLE_ROWS = 1000


def read_xlsx(path: Path, options: ReadOptions) -> Table:
    import openpyxl

    records = Records("row")
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
        sheet = _choose_sheet(sheets, options)
        if len(sheets) > 1:
            records.notes.append(f"read the sheet {quoted(sheet.title)}")
        mark = options.decimal or _decimal_mark(sheet, options)
        records.extend(
            (number, CELL_END.join(_as_text(cell, mark) for cell in row))
            for number, row in _rows(sheet)
        )
    # A workbook stores no empty cell, so rows differ in length where a CSV file's would not.
    records.pad(max((row.count(CELL_END) + 1 for row in records.rows), default=0))
    return parse_records(records, take_header(records, options), options, decimal=mark)


def _rows(sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # some programs write wrong ones
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        _limits.check_shape(number, 1)
        if any(cell is not None for cell in row):
            yield number, row


def _choose_sheet(sheets: list[Any], options: ReadOptions) -> Any:
    titles = [sheet.title for sheet in sheets]
    if options.sheet is not None:
        numbers = [str(number) for number in range(1, len(sheets) + 1)]
        for keys in ([title.strip().casefold() for title in titles], numbers):
            if (wanted := options.sheet.strip().casefold()) in keys:
                return sheets[keys.index(wanted)]
        raise InputError(f"it has no sheet {quoted(options.sheet)}, only {listing(titles)}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0]
    counts = [_rows_with_numbers(sheet) for sheet in visible]
    tables = [sheet.title for sheet, count in zip(visible, counts, strict=True) if count > 2]
    if len(tables) > 1:
        raise InputError(
            f"several sheets hold a table ({listing(tables)}); choose one with "
            f"{options.spell('sheet', 'NAME')}"
        )
    return visible[counts.index(max(counts))]


def _rows_with_numbers(sheet: Any) -> int:
    return sum(any(is_number(str(cell)) for cell in row) for _, row in islice(_rows(sheet), 100))


def _decimal_mark(sheet: Any, options: ReadOptions) -> str:
    """Return the mark of the numbers that are stored as text."""
    rows = islice(_rows(sheet), _SAMPLE_ROWS)
    mark, ambiguous = decimal_evidence(c for _, row in rows for c in row if isinstance(c, str))
    if not mark and "," in ambiguous:
        raise ambiguous_number(ambiguous[","], options)
    return mark or "."


def _as_text(cell: Any, mark: str) -> str:
    if isinstance(cell, float):
        return repr(cell).replace(".", mark)
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return "" if cell is None else str(cell)
