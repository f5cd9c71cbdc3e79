"""The `ucf` command. Each verb is imported only when it is called."""

import argparse
import pkgutil
import runpy
import sys
from collections.abc import Sequence
from pathlib import Path

from ucf import __version__

__all__ = ["main"]

# Each verb's function, which takes its arguments and its own name, and its line in the help.
_VERBS = {
    "detect": ("ucf.cli._arguments:detect", "find the odd rows of a table, and say why"),
    "check": (
        "ucf.cli._arguments:check",
        "find the wrong cells of a table, and say what was expected",
    ),
    "score": ("ucf.cli._arguments:score", "score the rows of a table with the paper's detector"),
    "sweep": ("runners.sweep:main", "run detectors on datasets, here or on Slurm"),
    "status": ("runners.status:main", "show how far a sweep has got"),
    "cancel": ("runners.cancel:main", "cancel the Slurm jobs of a sweep"),
    "fetch": ("runners.fetch:main", "download and verify the benchmark's datasets"),
    "report": ("analysis.command:main", "make tables, figures and a report from runs"),
}


def main(argv: Sequence[str] | None = None, prog: str = "ucf") -> int:
    runpy.run_path(str(Path(__file__).parents[2] / "benchdata" / "pin_packages.py"))
    argv = sys.argv[1:] if argv is None else list(argv)
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Find a table's odd rows and wrong cells, and benchmark anomaly detectors.",
        epilog=f"`{prog} VERB --help` describes a verb.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ucf {__version__}")
    verbs = parser.add_subparsers(required=True, dest="verb", metavar="VERB")
    for verb, (_, summary) in _VERBS.items():
        verbs.add_parser(verb, help=summary)
    verb = parser.parse_args(argv[:1]).verb
    return pkgutil.resolve_name(_VERBS[verb][0])(argv[1:], f"{prog} {verb}")
