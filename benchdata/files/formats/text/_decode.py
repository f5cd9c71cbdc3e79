"""Decode a text file, and read it in the format that its first lines show."""

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TextIO

from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.files.contents import CELL_END, ROW_END, guess_code_page, marked_encoding, not_text
from benchdata.files.formats.text._arff import read_arff
from benchdata.files.formats.text._delimited import read_delimited
from benchdata.files.formats.text._json import is_json, read_json
from benchdata.files.formats.text._svmlight import is_svmlight, read_svmlight
from benchdata.utils import InputError

_BLOCK = 1 << 20
_MAX_LINE = 16 << 20
_ESTIMATE_MARGIN = 1.25
_PEEK = 1000


def read_text(path: Path, options: ReadOptions) -> Table:
    stated = marked_encoding(path) or options.encoding
    encoding = stated or "utf-8"
    try:
        try:
            return _read(path, encoding, options)
        except UnicodeError:
            if stated:
                raise
        encoding, note = guess_code_page(path, options)
        table = _read(path, encoding, options)
    except UnicodeError as error:
        raise InputError(
            f"it is not valid {encoding}; save it as UTF-8, or give "
            f"{options.spell('encoding', 'NAME')}"
        ) from error
    table.notes.insert(0, note)
    return table


def _read(path: Path, encoding: str, options: ReadOptions) -> Table:
    with path.open("rb") as raw, io.TextIOWrapper(raw, encoding) as file:
        if is_json(file.read(_PEEK)):
            file.seek(0)
            return read_json(file, options)
        file.seek(0)
        blocks = _blocks_of_lines(file)
        head = next(blocks, [])
        lines = enumerate(chain(head, chain.from_iterable(blocks)), 1)
        start = next((line for line in head if line.strip() and line.lstrip()[0] != "%"), "")
        if re.match(r"\s*@relation\b", start, re.IGNORECASE):
            return read_arff(lines, options)
        if re.match(r"\s*<[!?h]", start):
            raise InputError("it is HTML or XML, not a table; save it as CSV")
        if options.delimiter is None and is_svmlight(head):
            return read_svmlight(lines, options)
        # How many times the file is as long as its head, at the least.
        scale = path.stat().st_size / max(raw.tell(), 1) / _ESTIMATE_MARGIN
        return read_delimited(lines, head, scale, options)


def _blocks_of_lines(file: TextIO) -> Iterator[list[str]]:
    lines_before = 0
    for block in iter(partial(file.read, _BLOCK), ""):
        rest = file.readline(_MAX_LINE)
        text = (block + rest).replace("\ufeff", "")
        for control in ("\0", CELL_END, ROW_END):
            if control in text:
                raise not_text(lines_before + text.count("\n", 0, text.index(control)) + 1)
        if len(rest) == _MAX_LINE:
            raise InputError(f"a line is over the limit of {_MAX_LINE:,} characters")
        lines = text.removesuffix("\n").split("\n")
        lines_before += len(lines)
        yield lines
