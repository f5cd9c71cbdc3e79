"""The sparse format of svmlight and LIBSVM: a label, then `index:value` for all but zeros."""

import io
import re
from dataclasses import replace

import numpy as np

from benchdata.files import _limits
from benchdata.files._delimiters import Lines
from benchdata.files._numbers import spell_number
from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.utils import InputError

_ROW = re.compile(r"[-+.\deE]+(\s+qid:\d+)?(\s+\d+:[-+.\w]+)*")
_NUMBER_AND_CLOCK_TIME = re.compile(r"\S+(\s+[012]?\d:[0-5]\d)*")
_SAMPLE_LINES = 20


def is_svmlight(head: list[str]) -> bool:
    rows = [row for line in head[:1000] if (row := _without_comment(line))][:_SAMPLE_LINES]
    matches = [row for row in rows if _ROW.fullmatch(row)]
    is_timetable = all(map(_NUMBER_AND_CLOCK_TIME.fullmatch, matches))
    return len(matches) > len(rows) / 2 and not is_timetable


def read_svmlight(lines: Lines, options: ReadOptions) -> Table:
    from sklearn.datasets import load_svmlight_file

    rows = {number: row for number, line in lines if (row := _without_comment(line))}
    try:
        X, y = load_svmlight_file(io.BytesIO("\n".join(rows.values()).encode()), zero_based=True)
    except (ValueError, OverflowError) as error:
        faulty = (f"line {n}" for n, row in rows.items() if not _ROW.fullmatch(row))
        raise InputError(
            f"{next(faulty, 'a line')} is not an svmlight row such as `1 3:0.5 7:2` ({error}); "
            "mend it"
        ) from error
    first = 0 if (X.indices == 0).any() else 1
    _limits.check_shape(X.shape[0], X.shape[1] + 1 - first)
    values = np.column_stack([y, X[:, first:].toarray()])
    table = Table(
        names=["label", *(f"feature_{index}" for index in range(first, X.shape[1]))],
        values=values,
        words={},
        cells=lambda row: list(
            map(spell_number, [y[row].item(), *X[row].toarray()[0, first:].tolist()])
        ),
        positions=np.array(list(rows)),
        position_name="line",
        roles_known=True,
        declared={0: "label"},
        is_sparse=True,
    )
    table.read_words(options)
    return table


def with_same_columns(table: Table, other: Table) -> Table:
    """Return a sparse `table` with a column of zeros for each that only `other` names."""
    if not (table.is_sparse and other.is_sparse):
        return table
    own = set(table.names)
    absent = [name for name in other.names if name not in own]
    return replace(
        table,
        names=table.names + absent,
        values=np.pad(table.values, ((0, 0), (0, len(absent)))),
        cells=lambda row: table.cells(row) + ["0"] * len(absent),
    )


def _without_comment(line: str) -> str:
    return line.partition("#")[0].strip()
