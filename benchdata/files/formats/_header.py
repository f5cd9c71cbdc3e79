"""Find the header and the data among titles, comments and repeated headers."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from benchdata.files import _limits
from benchdata.files._delimiters import CELL_END
from benchdata.files._numbers import is_missing, is_number, plain_number, without_unit
from benchdata.files._options import WARNING, ReadOptions, quoted
from benchdata.files.formats._records import Records
from benchdata.utils import InputError, counted

_SAMPLE_ROWS = 100
_SAMPLE_COLUMNS = 200
_SHORTEST_AXIS = 6
_FEWEST_ROW_NUMBERS = 5
_HEADER_MARK = re.compile(r"[#%;]+|//|#.*:")
_NO_UNIT = re.compile(r"[(\[]?[-\u2013\u2014]+[)\]]?")
_NO_DATA = re.compile(rf"{_NO_UNIT.pattern}|[(\[].*[)\]]|[ymdhs]+([-/.: ][ymdhs]+)+|utc", re.I)
_YEAR = re.compile(r"(19|20)[0-9]{2}")
_WHOLE = re.compile(r"[0-9]{1,9}")


def take_header(
    records: Records, options: ReadOptions, *, starts_quoted: bool = False
) -> list[str] | None:
    """Leave only rows of data in `records`, and return the header's cells.

    `starts_quoted` says that the first cell of each row stood in quotes.
    """
    if not records.rows:
        raise InputError("it has no rows of data")
    _limits.check_shape(1, max(row.count(CELL_END) + 1 for row in records.rows[:_SAMPLE_ROWS]))
    sample = [records.cells(index) for index in range(min(len(records.rows), _SAMPLE_ROWS))]
    header, start = _locate(records, sample, options)
    remedy = options.spell("header", "NUMBER")
    if above := start if header is None else header:
        title = quoted(" ".join(filter(None, records.cells(0))))
        skipped = counted(above, records.position_name)
        records.notes.append(f"skipped {skipped} above the table, from {title} (else: {remedy})")
    if header is None:
        if options.header is None:
            records.notes.append(f"found no header, so columns are numbered (else: {remedy})")
        _drop_non_data(records, start, None)
        records.pad(_usual_width(sample[start:] or [[]]))
        return None
    names = records.cells(header)
    has_numbers = any(map(is_number, names))
    if options.header is None and has_numbers:
        other = options.spell("header", 0)
        records.notes.append(f"took {records.where(header)} as the header (else: {other})")
    names[0] = names[0].removeprefix("# ")
    if body := sample[start:]:
        _align(names, body, records, starts_quoted)
    _drop_non_data(records, start, None if has_numbers else records.rows[header])
    return names


def _locate(
    records: Records, sample: list[list[str]], options: ReadOptions
) -> tuple[int | None, int]:
    """Return the indices of the header and of the first row of data."""
    if options.header == 0:
        return None, 0
    if options.header is not None:
        index = bisect_left(records.positions, options.header)
        if records.positions[index : index + 1] != [options.header]:
            raise InputError(
                f"{options.spell('header', options.header)}: that {records.position_name} is "
                "blank or past the end"
            )
        return index, index + 1
    body = sample[-max(len(sample) // 2, 1) :]
    width = _usual_width(body)
    used = [c for c in range(width) if any(row[c] for row in body if c < len(row))]
    numeric = [c for c in used[:_SAMPLE_COLUMNS] if _is_numeric(c, body)]
    kinds = [Counter(_kind(row[c]) for c in numeric if c < len(row)) for row in sample]
    # A title may hold a number or two, but a row of data is as wide as the table.
    is_wide = [len(row) > len(used) / 2 and _filled(row) >= len(used) / 2 for row in sample]
    is_data = [kind["number"] > 0 and not kind["word"] for kind in kinds]
    first = next((i for i in range(len(sample)) if is_data[i] and is_wide[i]), len(sample))
    candidates = [i for i in range(first) if is_wide[i] and (kinds[i]["word"] or not numeric)]
    if candidates and first < len(sample):
        header = _best_header(candidates, sample, records.positions, width)
        is_mixed = kinds[header]["number"] >= kinds[header]["word"]
        if is_mixed and not _counts_columns(sample[header], sample[first]):
            raise InputError(
                f"{records.where(header)} has both words and numbers, so it may be the header or "
                f"data; give {options.spell('header', records.positions[header])} or "
                f"{options.spell('header', 0)}"
            )
        if header + 2 == first and _is_row_of_units(sample[header + 1], numeric):
            records.notes.append(f"skipped {records.where(header + 1)}, which has no number")
            return header, header + 2
        return header, header + 1
    if candidates:
        top = candidates[0]
        return (None, top) if _recurs(sample[top], sample[top + 1 :]) else (top, top + 1)
    if first + 1 < len(sample) and _counts_columns(sample[first], sample[first + 1]):
        return first, first + 1
    start = next((i for i, row in enumerate(sample) if kinds[i]["number"] or _filled(row) > 1), 0)
    if start + 1 == first and not any(map(is_number, sample[start])) and first < len(sample):
        # Names for too few columns are a fault, unless a blank line shows them to be a title.
        adjacent = records.positions[first] == records.positions[start] + 1
        return (start if adjacent else None), first
    return None, start


def _is_row_of_units(row: list[str], numeric: list[int]) -> bool:
    """Whether a row has units, or dashes for none, where the rows below it have numbers."""
    kinds = {_kind(cell) for column, cell in enumerate(row) if column in numeric}
    others = [cell for column, cell in enumerate(row) if cell and column not in numeric]
    if "number" in kinds:
        return False
    if "word" in kinds and len(numeric) > 1:
        return True
    return any(map(_NO_UNIT.fullmatch, row)) and all(map(_NO_DATA.fullmatch, others))


def _best_header(
    candidates: list[int], sample: list[list[str]], positions: list[int], width: int
) -> int:
    """Return the row with the most names: rows of groups above and of units below have fewer."""

    def merit(index: int) -> int:
        return len({cell for cell in sample[index] if cell and not is_number(cell)})

    best = candidates[0]
    for index in candidates[1:]:
        apart = positions[index] > positions[best] + 1 and not any(
            map(is_number, (cell for row in sample[best + 1 : index + 1] for cell in row))
        )
        is_phrase = width == 1 or (width == 2 and " " in sample[best][0])
        is_title = is_phrase or apart or sample[best][0].startswith("#")
        if merit(index) > merit(best) or (merit(index) == merit(best) and is_title):
            best = index
    return best


def _recurs(row: list[str], below: list[list[str]]) -> bool:
    """Whether most cells of a row of words occur again in their columns, as names would not."""
    columns = zip(row, *(other for other in below if other != row), strict=False)
    return sum(cell in rest for cell, *rest in columns) > len(row) / 2


def _counts_columns(row: list[str], following: list[str]) -> bool:
    """Whether `row` is 0, 1, 2... as pandas names columns, or years, or wavelengths."""
    numbers = [cell for cell in row if is_number(cell)]
    below = [cell for cell in following if is_number(cell)]
    if len(numbers) > 1 and _are_years(numbers) and not _are_years(below):
        return True
    if len(numbers) >= _SHORTEST_AXIS and _is_axis(numbers) and not _is_axis(below):
        return True
    if not numbers or numbers[0] != "0" or not _is_count(numbers) or _is_count(below):
        return False
    return len(numbers) > 3 or (len(numbers) > 1 and not all(map(_WHOLE.fullmatch, below)))


def _is_axis(cells: list[str]) -> bool:
    """Whether these numbers rise or fall in steps of about one size."""
    values = [float(plain_number(c, ".") or plain_number(c, ",") or "nan") for c in cells]
    steps = [b - a for a, b in pairwise(values)]
    return bool(steps and steps[0]) and all(0.8 < step / steps[0] < 1.25 for step in steps)


def _are_years(cells: list[str]) -> bool:
    return all(map(_YEAR.fullmatch, cells)) and all(a < b for a, b in pairwise(cells))


def _align(names: list[str], body: list[list[str]], records: Records, starts_quoted: bool) -> None:
    """Put `names` above their own columns where the header is not as wide as the rows."""
    widths = set(map(len, body))
    if widths == {len(names) - 1} and _HEADER_MARK.fullmatch(names[0]):
        del names[0]
    elif max(widths) < len(names) and names[-1]:
        records.notes.append(
            f"{WARNING}the header has {len(names)} names but the first rows have at most "
            f"{max(widths)} cells; if the names stand above the wrong columns, mend the header"
        )
    elif widths == {len(names) + 1} and any(row[-1] for row in body):
        # R writes a name before each row, and none above those names.
        firsts = [row[0] for row in body]
        is_sure = starts_quoted or not any(map(is_number, firsts)) or _is_count(firsts)
        is_likely = len(firsts) >= _FEWEST_ROW_NUMBERS and all(map(_WHOLE.fullmatch, firsts))
        if len(set(firsts)) == len(firsts) and (is_sure or is_likely):
            names.insert(0, "")
            records.has_row_names = True
            note = "the header is one name short, so the first column was taken for row names"
            records.notes.append(note if is_sure else f"{WARNING}{note}; if not, add the name")


def _drop_non_data(records: Records, start: int, header_row: str | None) -> None:
    kept: list[int] = []
    dropped: list[int] = []
    for index, row in enumerate(records.rows[start:], start):
        is_comment = row.startswith("# ") and CELL_END not in row.rstrip(CELL_END)
        (dropped if is_comment or row == header_row else kept).append(index)
    if dropped:
        records.notes.append(
            f"skipped {counted(len(dropped), records.position_name)} of comment or repeated "
            f"header, from {records.where(dropped[0])}"
        )
    records.rows = [records.rows[index] for index in kept]
    records.positions = [records.positions[index] for index in kept]


def _kind(cell: str) -> str:
    if is_number(without_unit(cell)):
        return "number"
    return "missing" if is_missing(cell) else "word"


def _is_numeric(column: int, body: list[list[str]]) -> bool:
    kinds = Counter(_kind(row[column]) for row in body if column < len(row))
    return kinds["number"] >= max(kinds["word"], 1)


def _is_count(cells: Sequence[str]) -> bool:
    return all(map(_WHOLE.fullmatch, cells)) and all(
        int(b) == int(a) + 1 for a, b in pairwise(cells)
    )


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _usual_width(rows: list[list[str]]) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0]
