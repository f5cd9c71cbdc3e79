"""Weka's ARFF and KEEL's variant. SciPy's reader takes neither sparse rows nor strings."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from benchdata.files import _limits
from benchdata.files._delimiters import CELL_END, Lines, split_row
from benchdata.files._numbers import is_missing
from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.files.formats._records import Records, parse_records
from benchdata.utils import InputError

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_QUOTED_CELL = re.compile(_QUOTED)
_ESCAPE = re.compile(r"\\(['\"\\%])")
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.+)", re.IGNORECASE)
_CELL = re.compile(rf"(?:^|,)\s*({_QUOTED}|[^,]*)")
_SPARSE_CELL = re.compile(rf"\s*(\d{{1,9}})\s+({_QUOTED}|[^,]+)\s*(?:,|$)")
_COMMENT = re.compile(rf"({_QUOTED})|(?:^|\s)%.*")


def read_arff(lines: Lines, options: ReadOptions) -> Table:
    names, levels, outputs, records = _parse(lines)
    table = parse_records(records, names, options, decimal=".")
    table.declared = {column: "category" for column in range(len(names)) if levels[column]}
    table.declared |= {table.find(name): "label" for name in outputs if name}
    gaps = {"", "?", "<null>", *options.missing_values}
    for column, own in enumerate(levels):
        if mistaken := {level for level in own if is_missing(level)} - gaps:
            _restore_levels(table, column, mistaken)
    return table


def arff_cells(path: Path) -> tuple[list[str], list[list[str]], list[list[str]]]:
    """Return a UTF-8 file's attributes, the values that each declares, and its rows as text."""
    with path.open(encoding="utf-8-sig") as file:
        names, levels, _, records = _parse(enumerate(file, 1))
    rows = list(map(split_row, records.rows))
    if not rows:
        raise InputError("it has no rows below a @data line")
    for index, row in enumerate(rows):
        if len(row) != len(names):
            raise InputError(f"{records.where(index)} has {len(row)} cells, not {len(names)}")
    return names, levels, rows


def _parse(lines: Lines) -> tuple[list[str], list[list[str]], list[str], Records]:
    """Return the attributes' names, their declared values, the names of outputs, and the rows."""
    content = ((n, text) for n, line in lines if (text := _without_comment(line)))
    names, levels, outputs = [], [], []
    for number, line in content:
        keyword = line.split()[0].lower()
        if keyword.startswith("@data"):
            break
        if keyword.startswith("@output"):
            outputs += _split(line[len(keyword) :])
        elif not keyword.startswith(("@relation", "@input")):
            attribute = _ATTRIBUTE.fullmatch(line)
            if not attribute or attribute[2].lower().startswith("relational"):
                raise InputError(f"line {number} is neither `@attribute NAME TYPE` nor `@data`")
            names.append(_unquote(attribute[1]))
            levels.append(_split(attribute[2].strip("{}")) if attribute[2][0] == "{" else [])
    _limits.check_shape(1, len(names))
    defaults = [own[0] if own else "0" for own in levels]
    records = Records("line")
    records.extend((number, _row(number, line, defaults)) for number, line in content)
    return names, levels, outputs, records


def _restore_levels(table: Table, column: int, levels: set[str]) -> None:
    """Put back the declared values, such as "none", that the parser took for gaps."""
    texts = table.texts(column)
    for row in np.flatnonzero(pd.isna(texts)).tolist():
        if (cell := table.cells(row)[column]) in levels:
            if column not in table.words:
                table.words[column] = np.full(len(texts), None)
            table.words[column][row] = cell
            table.irregular.add(column)


def _row(number: int, line: str, defaults: list[str]) -> str:
    if not line.startswith("{"):
        if "'" in line or '"' in line:
            return CELL_END.join(_split(line))
        return line.replace(",", CELL_END) if "," in line else CELL_END.join(line.split())
    cells, entries, position = list(defaults), line[1:-1].strip(), 0
    while position < len(entries) or not line.endswith("}"):
        entry = _SPARSE_CELL.match(entries, position)
        if not entry or int(entry[1]) >= len(cells):
            raise InputError(f"line {number} is not a sparse row of {len(cells)} attributes")
        cells[int(entry[1])], position = _unquote(entry[2]), entry.end()
    return CELL_END.join(cells)


def _split(text: str) -> list[str]:
    return [_unquote(cell) for cell in _CELL.findall(text)]


def _unquote(cell: str) -> str:
    cell = cell.strip()
    return _ESCAPE.sub(r"\1", cell[1:-1]) if _QUOTED_CELL.fullmatch(cell) else cell


def _without_comment(line: str) -> str:
    return (_COMMENT.sub(lambda match: match[1] or "", line) if "%" in line else line).strip()
