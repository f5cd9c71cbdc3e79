"""Read a file of any known format into a `Table`."""

from benchdata.files.formats._dispatch import naming, read_table
from benchdata.files.formats.text import arff_cells, with_same_columns

__all__ = ["arff_cells", "naming", "read_table", "with_same_columns"]
