"""Find the delimiter of a text, and split its lines into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, groupby, islice

from benchdata.files import _limits
from benchdata.files._numbers import is_number
from benchdata.utils import InputError

Lines = Iterator[tuple[int, str]]  # each with its number in the file

# A row is kept as one string, since a string for each cell takes many times the memory.
CELL_END = "\x1f"
ROW_END = "\x1e"

# A comma comes last, since it also occurs inside numbers.
_DELIMITERS = "\t;|,"
_SAMPLE_LINES = 100
_SPACED_DECIMAL_COMMAS = re.compile(r" *-?\d+(,\d+)?( +-?\d+(,\d+)?)+ *")


def split_row(row: str) -> list[str]:
    return list(map(str.strip, row.split(CELL_END)))


def split_lines(lines: Lines, delimiter: str) -> Lines:
    """Yield each row's first line number, and its cells joined by CELL_END."""
    for number, line in lines:
        if line.startswith("```"):
            continue
        if delimiter == " ":
            line = line.strip().removeprefix("# ") if number == 1 else line.strip()
        if '"' in line:
            _, cells = next(split_cells(chain([(number, line)], lines), delimiter))
            yield number, CELL_END.join(cells)
        elif delimiter == " " and not line.startswith("# "):
            yield number, CELL_END.join(line.split())
        else:
            yield number, line if delimiter == " " else line.replace(delimiter, CELL_END)


def split_cells(lines: Lines, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's first line number and its cells, which may hold any character."""
    spanned: list[int] = []  # the lines of the row that is being read

    def texts() -> Iterator[str]:
        for number, line in lines:
            spanned.append(number)
            yield f"{line}\n"
        if spanned:
            raise csv.Error

    try:
        for cells in csv.reader(texts(), delimiter=delimiter, skipinitialspace=True):
            yield spanned[0], cells
            spanned.clear()
    except csv.Error as error:
        raise InputError(
            f"line {spanned[0]} opens a quote that is never closed, or has a cell of over "
            f"{csv.field_size_limit():,} characters; mend that line"
        ) from error


def sniff_delimiter(head: list[str]) -> str:
    """Return the delimiter that gives numbers, and the longest run of rows of one width."""
    sample = list(islice(filter(str.strip, head), _SAMPLE_LINES))
    _limits.check_shape(1, max((line.count(d) for line in sample for d in _DELIMITERS), default=1))
    if _is_one_column_with_decimal_commas(sample):
        return ";"
    if all(map(_SPACED_DECIMAL_COMMAS.fullmatch, sample[len(sample) // 2 :])):
        return " "
    merits = {delimiter: _merit(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    if merits[best][0] or not _merit(sample, " ")[0] or _is_one_column(sample):
        return best if merits[best][1] else ","
    return " "


def _merit(sample: list[str], delimiter: str) -> tuple[bool, int]:
    rows = []
    with suppress(InputError):
        for _, row in split_lines(enumerate(sample, 1), delimiter):
            rows.append(split_row(row))
    body = rows[len(rows) // 2 :]
    if sum(len(row) > 1 for row in body) <= len(body) / 2:
        return False, 0
    width = Counter(len(row) for row in body if len(row) > 1).most_common(1)[0][0]
    has_numbers = sum(any(map(is_number, row)) for row in body) >= len(body) / 2
    runs = groupby(map(len, rows))
    return has_numbers, max(len(list(run)) for length, run in runs if length == width)


def _is_one_column_with_decimal_commas(sample: list[str]) -> bool:
    """Whether there is one name above rows like 1,5."""
    name, *rest = sample or [""]
    numbers = all(re.fullmatch(r"-?\d+(,\d+)?", line.strip()) for line in rest)
    return "," not in name and not is_number(name) and numbers and any("," in line for line in rest)


def _is_one_column(sample: list[str]) -> bool:
    """Whether spaces only part a number from its unit, as in 12 kg."""
    body = [line.split() for line in sample[len(sample) // 2 :]]
    return len(sample[0].split()) == 1 and len({tuple(cells[1:]) for cells in body}) == 1
