"""Parquet files."""

from pathlib import Path
from typing import Any

import numpy as np

from benchdata.files import _limits
from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.files.formats._blocks import table_of_blocks
from benchdata.utils import InputError


def read_parquet(path: Path, options: ReadOptions) -> Table:
    from pyarrow import parquet

    with path.open("rb") as file:
        metadata = parquet.read_metadata(file)
        _limits.check_shape(metadata.num_rows, metadata.num_columns)
        groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
        _limits.check_bytes(sum(group.total_byte_size for group in groups))
        # A cell that is a list holds many values.
        values = sum(g.column(c).num_values for g in groups for c in range(g.num_columns))
        _limits.check_bytes(8 * values)
        # As a dictionary, a long text that every row repeats is held once.
        texts = [c.path for c in metadata.schema if c.physical_type == "BYTE_ARRAY"]
        content = parquet.ParquetFile(file, metadata=metadata, read_dictionary=texts).read()
    if not content.num_columns:
        raise InputError("it has no columns")
    blocks = [_as_array(column.combine_chunks())[:, None] for column in content.columns]
    table = table_of_blocks(content.column_names, blocks, options)
    described = (content.schema.pandas_metadata or {}).get("columns", [])
    categories = {c["field_name"] for c in described if c["pandas_type"] == "categorical"}
    for column, name in enumerate(content.column_names):
        if name in categories:
            table.declared[column] = "category"
    return table


def _as_array(column: Any) -> np.ndarray:
    from pyarrow import types

    if types.is_floating(column.type) or (types.is_integer(column.type) and not column.null_count):
        return column.to_numpy(zero_copy_only=False)
    if types.is_dictionary(column.type):
        levels = np.array([*column.dictionary.to_pylist(), None], dtype=object)
        return levels[column.indices.cast("int64").fill_null(-1).to_numpy()]
    return np.fromiter(column.to_pylist(), dtype=object, count=len(column))
