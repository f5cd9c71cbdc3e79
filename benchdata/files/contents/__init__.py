"""From a file's bytes to cells of text: compression, encoding and delimiter."""

from benchdata.files.contents._delimiters import (
    CELL_END,
    ROW_END,
    Lines,
    sniff_delimiter,
    split_lines,
    split_row,
)
from benchdata.files.contents._encoding import guess_code_page, marked_encoding, not_text
from benchdata.files.contents._unpack import STANDARD_INPUT, unpack, zip_format

__all__ = [
    "CELL_END",
    "ROW_END",
    "STANDARD_INPUT",
    "Lines",
    "guess_code_page",
    "marked_encoding",
    "not_text",
    "sniff_delimiter",
    "split_lines",
    "split_row",
    "unpack",
    "zip_format",
]
