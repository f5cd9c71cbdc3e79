"""Keep text from becoming a formula when a spreadsheet opens a CSV file."""

import re

# Text that already looks escaped is escaped again, so that the inverse is exact.
_NEEDS_ESCAPE = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def as_text_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would evaluate."""
    return f"'{text}" if _NEEDS_ESCAPE.match(text) else text


def from_text_cell(cell: str) -> str:
    """Undo `as_text_cell`."""
    return cell[1:] if cell.startswith("'") and _NEEDS_ESCAPE.match(cell) else cell
