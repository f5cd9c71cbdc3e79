"""What every command shares: bad input, safe writes, and text that stays text."""

from benchdata.utils._errors import InputError, discard_output, run_command
from benchdata.utils._files import read_yaml, write_atomically
from benchdata.utils._text import as_text_cell, counted, from_text_cell, listed, one_line, run_name

__all__ = [
    "InputError",
    "as_text_cell",
    "counted",
    "discard_output",
    "from_text_cell",
    "listed",
    "one_line",
    "read_yaml",
    "run_command",
    "run_name",
    "write_atomically",
]
