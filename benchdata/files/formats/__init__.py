"""Read a file of any known format into a `Table`."""

from benchdata.files.formats._arff import arff_cells
from benchdata.files.formats._dispatch import read_table
from benchdata.files.formats._svmlight import with_same_columns

__all__ = ["arff_cells", "read_table", "with_same_columns"]
