"""What every command shares: bad input, safe writes, and text that stays text."""

from benchdata.utils._errors import InputError, discard_output, run_command
from benchdata.utils._files import read_yaml, write_atomically
from benchdata.utils._text import counted, listed, one_line, run_name
from benchdata.utils._text_cells import as_text_cell, from_text_cell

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
