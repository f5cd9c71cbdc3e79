"""One reader for users' files: file -> `Table` -> features and labels, with notes on what it did.

`formats` makes a `Table` of each format, and `columns` gives each column its role. Both import
pandas, which a command's help should not wait for, so this module holds only what needs none.
Messages inside the package leave out the file's name, which `naming` puts before them.
"""

from benchdata.files._contents import STANDARD_INPUT, marked_encoding, naming, split_name, unpacked
from benchdata.files._delimiters import sniff_delimiter, split_cells
from benchdata.files._numbers import PLAIN_NUMBER, decimal_evidence, is_missing, plain_number
from benchdata.files._options import MISSING_POLICIES, WARNING, ReadOptions, listing, quoted

__all__ = [
    "MISSING_POLICIES",
    "PLAIN_NUMBER",
    "STANDARD_INPUT",
    "WARNING",
    "ReadOptions",
    "decimal_evidence",
    "is_missing",
    "listing",
    "marked_encoding",
    "naming",
    "plain_number",
    "quoted",
    "sniff_delimiter",
    "split_cells",
    "split_name",
    "unpacked",
]
