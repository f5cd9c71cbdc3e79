"""One reader for users' files: file -> `Table` -> features and labels, with notes on what it did.

`formats` makes a `Table` of each format, and `columns` gives each column its role. Messages inside
the package leave out the file's name, which `naming` puts before them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from benchdata.files._contents import STANDARD_INPUT, marked_encoding, naming, split_name, unpacked
from benchdata.files._delimiters import sniff_delimiter, split_cells
from benchdata.files._numbers import PLAIN_NUMBER, decimal_evidence, is_missing, plain_number
from benchdata.files._options import MISSING_POLICIES, WARNING, ReadOptions, listing, quoted

if TYPE_CHECKING:
    from benchdata.files._table import Table
    from benchdata.files.columns import (
        Role,
        as_matrix,
        cell_frame,
        checked_columns,
        choose_columns,
        feature_frame,
        features_of,
        warn_of_drivers,
    )
    from benchdata.files.formats import read_table, with_same_columns

__all__ = [
    "MISSING_POLICIES",
    "PLAIN_NUMBER",
    "STANDARD_INPUT",
    "WARNING",
    "ReadOptions",
    "Role",
    "Table",
    "as_matrix",
    "cell_frame",
    "checked_columns",
    "choose_columns",
    "decimal_evidence",
    "feature_frame",
    "features_of",
    "is_missing",
    "listing",
    "marked_encoding",
    "naming",
    "plain_number",
    "quoted",
    "read_table",
    "sniff_delimiter",
    "split_cells",
    "split_name",
    "unpacked",
    "warn_of_drivers",
    "with_same_columns",
]


def __getattr__(name: str) -> Any:
    # These modules import pandas, which a command's help should not wait for.
    if name in __all__:
        for home in ("_table", "formats", "columns"):
            if hasattr(module := import_module(f"{__name__}.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
