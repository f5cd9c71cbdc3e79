"""Files of typed arrays: npz as ADBench has them, mat as ODDS has them, npy and Parquet."""

import math
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy

from benchdata.files import _limits
from benchdata.files._options import ReadOptions, listing, quoted
from benchdata.files._table import Table, column_names
from benchdata.utils import InputError

Shapes = dict[str, tuple[int, ...]]

_MATRIX_NAMES = ("x", "data", "features")
_LABEL_NAMES = ("y", "label", "labels", "target")


def read_npy(path: Path, options: ReadOptions) -> Table:
    with path.open("rb") as file:
        shapes = {"X": _npy_header(file)[0]}
        table = _from_arrays(shapes, lambda _: _load_npy(file), options)
    table.roles_known = False  # one array may well hold the labels too
    return table


def read_npz(path: Path, options: ReadOptions) -> Table:
    with zipfile.ZipFile(path) as archive:
        shapes = {name[:-4]: _npy_header(archive.open(name))[0] for name in archive.namelist()}
        return _from_arrays(shapes, lambda name: _load_npy(archive.open(f"{name}.npy")), options)


def read_mat(path: Path, options: ReadOptions) -> Table:
    from scipy import io, sparse

    def load(name: str) -> np.ndarray:
        array = io.loadmat(file, variable_names=[name])[name]
        return array.toarray() if sparse.issparse(array) else array

    with path.open("rb") as file:
        if io.matlab.matfile_version(file)[0] == 2:
            return _read_hdf5_mat(file, options)
        nested = ("cell", "struct", "object", "function", "opaque")
        shapes = {name: shape for name, shape, kind in io.whosmat(file) if kind not in nested}
        return _from_arrays(shapes, load, options)


def _read_hdf5_mat(file: IO[bytes], options: ReadOptions) -> Table:
    import h5py

    def is_own_array(name: str) -> bool:
        if not isinstance(content.get(name, getlink=True), h5py.HardLink):
            return False
        item: Any = content[name]
        return isinstance(item, h5py.Dataset) and not (item.external or item.is_virtual)

    with h5py.File(file) as content:
        # MATLAB stores columns first.
        shapes = {name: content[name].shape[::-1] for name in filter(is_own_array, content)}
        return _from_arrays(shapes, lambda name: content[name][()].T, options)


def _npy_header(file: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype]:
    is_first_version = npy.read_magic(file) == (1, 0)
    return (npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0)(file)


def _load_npy(file: IO[bytes]) -> np.ndarray:
    file.seek(0)
    shape, _, dtype = _npy_header(file)
    if dtype.hasobject:
        raise InputError(
            "it holds pickled Python objects, which can run code and are never loaded; save "
            "the arrays with a numeric dtype, as in np.savez(path, X=X.astype(float), y=y)"
        )
    _limits.check_bytes(math.prod(shape) * dtype.itemsize)
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def _from_arrays(shapes: Shapes, load: Callable[[str], np.ndarray], options: ReadOptions) -> Table:
    matrix = _choose_matrix(shapes, options)
    shape = shapes[matrix]
    if len(shape) not in (1, 2):
        raise InputError(f"{quoted(matrix)} has shape {shape}; it must be rows by features")
    _limits.check_shape(shape[0], math.prod(shape[1:]))
    X = load(matrix)
    if X.dtype.kind == "c":
        raise InputError(f"{quoted(matrix)} is complex; save its real and imaginary parts")
    fields = list(X.dtype.names or ())
    if fields:
        blocks = [X[name].reshape(len(X), 1) for name in fields]
    else:
        block = X.reshape(len(X), math.prod(shape[1:]))
        blocks = [block.view(np.uint8) if block.dtype == bool else block]
    header = fields.copy() or [""] * blocks[0].shape[1]
    label = _named(shapes, [options.label or "", *_LABEL_NAMES])
    if label and label != matrix:
        if math.prod(shapes[label]) != len(X) or len(X) not in shapes[label]:
            raise InputError(
                f"{quoted(matrix)} has shape {shape} but {quoted(label)} has {shapes[label]}; "
                "there must be one row for each label"
            )
        header.append(label)
        blocks.append(load(label).reshape(len(X), 1))
    table = table_of_blocks(header, blocks, options)
    table.has_names, table.roles_known = bool(fields), not fields
    if unused := [name for name in shapes if name not in (matrix, label)]:
        table.notes.append(f"read the array {quoted(matrix)}, and not {listing(unused)}")
    return table


def _choose_matrix(shapes: Shapes, options: ReadOptions) -> str:
    if name := _named(shapes, [options.sheet] if options.sheet else list(_MATRIX_NAMES)):
        return name
    matrices = [name for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
    if not options.sheet and len(matrices or shapes) == 1:
        return next(iter(matrices or shapes))
    if not options.sheet and {"test", "test_labels"} <= set(shapes):
        raise InputError(
            f"it holds a split; give {options.spell('sheet', 'test')} or "
            f"{options.spell('sheet', 'train')} to choose its rows"
        )
    raise InputError(
        f"it has no array named {quoted(options.sheet or 'X')}; choose among its arrays "
        f"({listing(list(shapes)) or 'none'}) with {options.spell('sheet', 'NAME')}"
    )


def _named(shapes: Shapes, wanted: list[str]) -> str | None:
    by_case = {name.casefold(): name for name in shapes}
    found = (name if name in shapes else by_case.get(name.casefold()) for name in wanted)
    return next(filter(None, found), None)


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
    if not (names := content.column_names):
        raise InputError("it has no columns")
    blocks = [_as_array(column.combine_chunks())[:, None] for column in content.columns]
    table = table_of_blocks(names, blocks, options)
    described = (content.schema.pandas_metadata or {}).get("columns", [])
    categories = {c["field_name"] for c in described if c["pandas_type"] == "categorical"}
    table.declared = {c: "category" for c, name in enumerate(names) if name in categories}
    return table


def _as_array(column: Any) -> np.ndarray:
    from pyarrow import types

    if types.is_floating(column.type) or (types.is_integer(column.type) and not column.null_count):
        return column.to_numpy(zero_copy_only=False)
    if types.is_dictionary(column.type):
        levels = np.array([*column.dictionary.to_pylist(), None], dtype=object)
        return levels[column.indices.cast("int64").fill_null(-1).to_numpy()]
    return np.fromiter(column.to_pylist(), dtype=object, count=len(column))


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
    table.read_words(options)
    return table


def _as_text(cell: object) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    return "" if cell is None else str(cell)
