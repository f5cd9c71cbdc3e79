"""Tell a file's format from its content, and read it into a `Table`."""

from collections.abc import Callable
from pathlib import Path

from benchdata.files._contents import naming, split_name, unpacked, zip_format
from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.files.formats._arff import arff_cells
from benchdata.files.formats._arrays import read_mat, read_npy, read_npz, read_parquet
from benchdata.files.formats._svmlight import with_same_columns
from benchdata.files.formats._text import read_text
from benchdata.files.formats._xlsx import read_xlsx
from benchdata.utils import InputError

__all__ = ["Table", "arff_cells", "read_table", "with_same_columns"]

_MAGIC = {b"MATLAB ": read_mat, b"\x93NUMPY": read_npy, b"PAR1\x15": read_parquet}
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF document",
    b"PK\x03\x04": "an archive inside an archive",
    **{bytes([0x80, n]): "a pickle, which can run code and is never loaded" for n in (2, 3, 4, 5)},
}


def read_table(path: Path, options: ReadOptions) -> Table:
    with naming(path), unpacked(path) as plain:
        table = _reader(plain, split_name(path)[1])(plain, options)
        if not table.values.size:
            raise InputError("it has no rows of data")
        return table


def _reader(path: Path, suffix: str) -> Callable[[Path, ReadOptions], Table]:
    with path.open("rb") as file:
        magic = file.read(8)
    if not magic:
        raise InputError("the file is empty")
    if magic.startswith(b"PK\x03\x04") and (kind := zip_format(path)) != "zip":
        return read_npz if kind == "npz" else read_xlsx
    for start, reader in _MAGIC.items():
        if magic.startswith(start):
            return reader
    for start, description in _REFUSED.items():
        if magic.startswith(start):
            raise InputError(f"it is {description}; save the table as CSV, xlsx or npz")
    # Version 4 of MATLAB's format has no signature.
    return read_mat if suffix == ".mat" else read_text
