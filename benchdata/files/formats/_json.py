"""JSON records, one a line or in an array."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from benchdata.files import _limits
from benchdata.files._delimiters import CELL_END, ROW_END
from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.files.formats._records import Records, parse_records
from benchdata.utils import InputError

# Numbers stay text, so that the output shows them as the file does.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
# Besides white space, comment lines and Markdown fences may stand between records.
_FILLER = re.compile(r"(?:\s+|(?:#|//|```).*)*+")
_START = re.compile(_FILLER.pattern + r'(\[\s*[\[\]{]|\{\s*["}])')
_CONTROLS = str.maketrans(dict.fromkeys(f"\0{CELL_END}{ROW_END}", " "))
_NO_RECORDS = (
    'it is JSON, but not records such as {"flow": 3.1, "site": "north"}, one a line or in an '
    'array; save it so (in pandas, with orient="records") or as CSV'
)


def is_json(beginning: str) -> bool:
    return bool(_START.match(beginning))


def read_json(file: TextIO, options: ReadOptions) -> Table:
    position_name, items = _items(file.read())
    columns: dict[str, int] = {}

    def row(item: Any) -> str:
        if not isinstance(item, dict):
            raise InputError(_NO_RECORDS)
        cells = {columns.setdefault(name, len(columns)): text for name, text in _cells(item)}
        _limits.check_shape(len(records.rows) + 1, len(columns))
        return CELL_END.join(cells.get(column, "") for column in range(len(columns)))

    records = Records(position_name)
    records.extend((position, row(item)) for position, item in items)
    return parse_records(records, list(columns), options, decimal=".")


def _items(text: str) -> tuple[str, Iterator[tuple[int, Any]]]:
    """Return what positions are called, and each record with its position."""
    documents = _documents(text)
    _, first = next(documents)
    if next(documents, None):
        return "line", _documents(text)
    if isinstance(first, dict):
        # Web services wrap the array, as in {"count": 2, "results": [...]}.
        arrays = [v for v in first.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
        if len(arrays) == 1:
            first = arrays[0]
        elif all(isinstance(value, list | dict) for value in first.values()):
            raise InputError(_NO_RECORDS)
        else:
            first = [first]
    return "record", enumerate(first, 1)


def _documents(text: str) -> Iterator[tuple[int, Any]]:
    """Yield each JSON value of `text`, with the line on which it starts."""
    line, start, end = 1, 0, 0
    while (filler := _FILLER.match(text, end)) and (end := filler.end()) < len(text):
        line, start = line + text.count("\n", start, end), end
        try:
            value, end = _DECODER.raw_decode(text, start)
        except json.JSONDecodeError as error:
            raise InputError(
                f"line {error.lineno} is not valid JSON ({error.msg}); mend that line"
            ) from error
        yield line, value


def _cells(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Yield names and texts, with a nested record's fields named as in `address.city`."""
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _cells(value, f"{prefix}{key}.")
        elif isinstance(value, str):
            yield prefix + key, value if value.isprintable() else _cleaned(value)
        else:
            yield prefix + key, "" if value is None else json.dumps(value)


def _cleaned(text: str) -> str:
    return text.translate(_CONTROLS).encode(errors="backslashreplace").decode()
