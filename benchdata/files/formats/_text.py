"""Decode a text file and tell its format. CSV, its relatives and `#fields` logs are read here."""

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, takewhile
from pathlib import Path
from typing import TextIO

from benchdata.files import _limits
from benchdata.files._contents import guess_code_page, marked_encoding, not_text
from benchdata.files._delimiters import (
    CELL_END,
    ROW_END,
    Lines,
    sniff_delimiter,
    split_lines,
    split_row,
)
from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.files.formats._arff import read_arff
from benchdata.files.formats._header import take_header
from benchdata.files.formats._json import is_json, read_json
from benchdata.files.formats._records import Records, parse_records
from benchdata.files.formats._svmlight import is_svmlight, read_svmlight
from benchdata.utils import InputError

_BLOCK = 1 << 20
_MAX_LINE = 16 << 20
_ESTIMATE_MARGIN = 1.25
_PEEK = 1000
_FIELDS = re.compile(r"#\s*(?:fields|columns)(?::\s*|[\s,;|]+)(\S.*)", re.IGNORECASE)
_EXCEL_HINT = re.compile(r'"?sep=([^"])"?[,;\t ]*', re.IGNORECASE)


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


def read_delimited(lines: Lines, head: list[str], scale: float, options: ReadOptions) -> Table:
    """Read numbered `lines`, of which `head` is the beginning and about 1 / `scale`."""
    delimiter = options.delimiter
    if head and (hint := _EXCEL_HINT.fullmatch(head[0])):
        delimiter = delimiter or hint[1]
        next(lines)
    filled = [line for line in head if line.strip()]
    if log := _log_header(filled, options):
        return _read_log(lines, *log, options)
    delimiter = delimiter or sniff_delimiter(head)
    body = filled[len(filled) // 2 :]
    if scale > 1 and filled:
        width = min(line.count(delimiter) for line in body) + 1
        _limits.check_shape(len(filled) * scale, 1 if delimiter == " " else width)
    records = Records("line")
    records.extend(split_lines(lines, delimiter))
    header = take_header(records, options, starts_quoted=all(line[0] == '"' for line in body))
    return parse_records(records, header, options, points_may_group=delimiter == ";")


def _log_header(head: list[str], options: ReadOptions) -> tuple[list[str], str] | None:
    """Return the names and the delimiter of a log as Zeek or a web server writes it."""
    directives = takewhile(lambda line: line.startswith("#"), head)
    fields = next(filter(None, map(_FIELDS.fullmatch, directives)), None)
    data = [line for line in head if not line.startswith("#")]
    if not (fields and data) or options.header is not None:
        return None
    names, delimiter = _names(fields[1]), options.delimiter or sniff_delimiter(data)
    first = split_row(next(split_lines(enumerate(data), delimiter), (0, ""))[1])
    # Otherwise the line is only a comment that describes the table.
    return (names, delimiter) if len(first) == len(names) and first != names else None


def _names(fields: str) -> list[str]:
    mark = next((mark for mark in "\t;|," if mark in fields), None)
    return [name.strip() for name in fields.split(mark)]


def _read_log(lines: Lines, names: list[str], delimiter: str, options: ReadOptions) -> Table:
    def data() -> Lines:
        for number, line in lines:
            if not line.startswith("#"):
                yield number, line
            elif (fields := _FIELDS.fullmatch(line)) and _names(fields[1]) != names:
                raise InputError(f"line {number} names other fields; split the file there")

    records = Records("line")
    if delimiter == "\t":  # Zeek never quotes a cell, so a quote is part of its text
        records.extend((number, line.replace("\t", CELL_END)) for number, line in data())
    else:
        records.extend(split_lines(data(), delimiter))
    return parse_records(records, names, options)
