"""A CSV file of runs as cells of text, as it was written or as a spreadsheet saved it again."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from operator import getitem
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from benchdata.files import (
    PLAIN_NUMBER,
    decimal_evidence,
    is_missing,
    marked_encoding,
    naming,
    plain_number,
    quoted,
    sniff_delimiter,
    split_cells,
    unpacked,
)
from benchdata.utils import InputError, from_text_cell

if TYPE_CHECKING:  # planning a sweep need not wait for pandas
    import pandas as pd

_Lines = Iterator[tuple[int, str]]
_HEADER_WITHIN = 50
_LANDMARKS = {"dataset", "algorithm", "status"}
_DECIMAL_COLUMNS = ("ap", "auprc", "auroc", "total_time")


@dataclass(frozen=True)
class Sheet:
    """Most cells repeat those of other rows, so each text is held, and parsed, only once."""

    path: Path
    header_row: int
    rows: list[int]  # the line on which each row starts, which is its row in a spreadsheet
    columns: dict[str, list[str]]  # the distinct cells, in the order of the file
    places: dict[str, np.ndarray]  # where each row's cell stands among those

    def error(self, index: int, column: str, problem: str) -> InputError:
        return _error(self.path, self.rows[index], column, problem)

    def require(self, names: Iterable[str]) -> None:
        if missing := [name for name in names if name not in self.columns]:
            others = f" (and {', '.join(missing[1:])})" if missing[1:] else ""
            problem = f"this column{others} is missing from the header; add it"
            raise _error(self.path, self.header_row, missing[0], problem)

    def parsed(self, column: str, parse: Callable[[str], object], expected: str) -> "pd.Series":
        """Apply `parse`, which raises ValueError or KeyError for a bad cell, to a column."""
        import pandas as pd

        if not self.rows:
            return pd.Series([], dtype=float)
        places = self.places.get(column, np.zeros(len(self.rows), dtype=int))
        values = []
        for place, cell in enumerate(self.columns.get(column, [""])):
            try:
                values.append(parse(cell.strip()))
            except (ValueError, KeyError):
                found = quoted(cell) if cell.strip() else "an empty cell"
                problem = f"expected {expected}, found {found}; mend or remove that row"
                raise self.error(places.tolist().index(place), column, problem) from None
        return pd.Series(pd.Series(values).array.take(places))

    def texts(self, column: str) -> list[str]:
        return self.parsed(column, from_text_cell, "text").tolist()

    def names(self, column: str) -> "pd.Series":
        def parse(cell: str) -> str:
            if not cell:
                raise ValueError
            return from_text_cell(cell)

        return self.parsed(column, parse, "a name")

    def numbers(
        self,
        column: str,
        lowest: float = 0,
        highest: float = math.inf,
        *,
        whole: bool = False,
        required: bool = False,
    ) -> "pd.Series":
        """Return a column's numbers, with NaN for its empty cells."""

        def parse(cell: str) -> float:
            if self._decimal_mark == "." and PLAIN_NUMBER.fullmatch(cell):  # nearly every cell
                value = float(cell)
            elif is_missing(cell) and not required:
                return math.nan
            else:
                value = float(plain_number(cell, self._decimal_mark) or "")
            if not (lowest <= value <= highest and abs(value) < 2**53) or (whole and value % 1):
                raise ValueError
            return value

        expected = "a whole number" if whole else "a number"
        if highest < math.inf:
            expected += f" from {lowest:g} to {highest:g}"
        elif lowest > -math.inf:
            expected += f" of at least {lowest:g}"
        return self.parsed(column, parse, expected)

    @cached_property
    def _decimal_mark(self) -> str:
        cells = (cell for name in _DECIMAL_COLUMNS for cell in self.columns.get(name, [])[:1000])
        return decimal_evidence(cells)[0] or "."


def read_sheet(path: Path) -> Sheet:
    lines = enumerate(_read_lines(path), 1)
    start, delimiter, header, names = _find_header(path, lines)
    for name in filter(None, names):
        if names.count(name) > 1:
            raise _error(path, start, name, "the header has it twice; remove one")
    width = max(i for i, name in enumerate(names, 1) if name)
    rows: list[int] = []
    # For each column, the place of each text; a new text gets the next place.
    seen: list[dict[str, int]] = [defaultdict(count().__next__) for _ in range(width)]
    body: list[int] = []
    for row, cells in _split_rows(path, lines, delimiter):
        is_comment = "".join(cells[:1]).startswith("#") and not any(cells[1:])
        if not "".join(cells).strip(" \t\xa0\x1a") or cells == header or is_comment:
            continue
        if len(cells) < width:
            problem = "the row ends before it; complete or remove that row"
            raise _error(path, row, names[len(cells)], problem)
        if "".join(cells[len(names) :]).strip():
            problem = f"more cells follow it; quote any cell that holds {delimiter!r}"
            raise _error(path, row, names[width - 1], problem)
        rows.append(row)
        body += map(getitem, seen, cells)
    columns = {names[i]: list(seen[i]) for i in range(width)}
    places = np.fromiter(body, np.int32, len(body)).reshape(-1, width)
    return Sheet(path, start, rows, columns, {names[i]: places[:, i] for i in range(width)})


def _split_rows(path: Path, lines: _Lines, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    with naming(path):
        yield from split_cells(lines, delimiter)


def _read_lines(path: Path) -> Iterator[str]:
    try:
        with unpacked(path) as plain:
            content, encoding = plain.read_bytes(), marked_encoding(plain) or "utf-8"
    except InputError as error:
        raise InputError(f"{path} cannot be read: {error}") from error
    if content.startswith(b"PK\x03\x04"):
        raise InputError(f"{path} is a workbook or an archive of arrays; give runs as CSV")
    try:
        content.decode(encoding)
    except UnicodeDecodeError as error:
        row = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, row {row}: it is not {encoding.upper()} text; save the file as CSV in UTF-8"
        ) from None
    for line in io.TextIOWrapper(io.BytesIO(content), encoding):
        yield line.removesuffix("\n").replace("\ufeff", "")


def _find_header(path: Path, lines: _Lines) -> tuple[int, str, list[str], list[str]]:
    """Read up to the header; return its row, its delimiter, its cells, and our names for them."""
    for row, line in islice(lines, _HEADER_WITHIN):
        delimiter = sniff_delimiter([line[:10_000]])
        with suppress(InputError):  # a title may hold a lone quote
            _, cells = next(split_cells(iter([(row, line)]), delimiter))
            names = [re.sub(r"[\s-]+", "_", cell.strip().lower()) for cell in cells]
            if len(_LANDMARKS.intersection(names)) > 1:
                return row, delimiter, cells, names
    problem = "found no header with it; give a sweep's folder, a runs.csv or the authors' CSV"
    raise _error(path, 1, "dataset", problem)


def _error(path: Path, row: int, column: str, problem: str) -> InputError:
    return InputError(f"{path}, row {row}, column {column!r}: {problem}")
