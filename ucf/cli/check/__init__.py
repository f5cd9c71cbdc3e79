"""`ucf check`: the wrong cells of a table, and what was expected in each."""

from ucf.cli.check._command import check

__all__ = ["check"]
