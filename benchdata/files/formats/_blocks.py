"""Build a table from typed arrays, as npz, mat and Parquet files give them."""

from collections.abc import Sequence

import numpy as np

from benchdata.files import _limits
from benchdata.files._options import ReadOptions
from benchdata.files._table import Table, column_names


def table_of_blocks(header: Sequence[str], blocks: list[np.ndarray], options: ReadOptions) -> Table:
    """Return the table of 2-D `blocks` set side by side. None is a missing cell."""
    notes: list[str] = []
    rows = len(blocks[0])
    _limits.check_shape(rows, len(header))
    values = np.empty((rows, len(header)), order="F")
    words = {}
    start = 0
    for block in blocks:
        is_numeric = block.dtype.kind in "iuf"
        values[:, start : start + block.shape[1]] = block if is_numeric else np.nan
        for offset in range(0 if is_numeric else block.shape[1]):
            cells = map(_as_text, block[:, offset].tolist())
            words[start + offset] = np.fromiter(cells, dtype=object, count=rows)
        start += block.shape[1]
    table = Table(
        names=column_names(header, notes),
        values=values,
        words=words,
        cells=lambda row: [_as_text(cell) for block in blocks for cell in block[row].tolist()],
        positions=np.arange(1, rows + 1),
        notes=notes,
    )
    table.read_words(options.missing_values)
    return table


def _as_text(cell: object) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    return "" if cell is None else str(cell)
