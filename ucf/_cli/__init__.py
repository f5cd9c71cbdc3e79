"""The command line of `python -m ucf`."""

from collections.abc import Sequence

from benchdata._errors import run_command
from ucf._cli._arguments import parse_arguments
from ucf._cli._score import score


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(argv)
    return run_command(lambda: score(arguments))
