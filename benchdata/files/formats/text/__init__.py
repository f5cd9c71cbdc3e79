"""The formats that are text, and the steps from rows of text to a table."""

from benchdata.files.formats.text._arff import arff_cells
from benchdata.files.formats.text._decode import read_text
from benchdata.files.formats.text._header import take_header
from benchdata.files.formats.text._parse import ambiguous_number, parse_records
from benchdata.files.formats.text._records import Records
from benchdata.files.formats.text._svmlight import with_same_columns

__all__ = [
    "Records",
    "ambiguous_number",
    "arff_cells",
    "parse_records",
    "read_text",
    "take_header",
    "with_same_columns",
]
