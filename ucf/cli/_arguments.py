"""The verbs that read a user's table. They parse their flags before loading any detector."""

import argparse
import atexit
import gc
import pkgutil
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from benchdata.files import MISSING_POLICIES, STANDARD_INPUT, ReadOptions
from benchdata.utils import InputError, run_command

DEFAULT_FDR = 0.05

_FORMATS = "FILE is CSV, TSV, JSON records, ARFF, svmlight, npz, npy, mat, Parquet or xlsx."
_LABEL = "the label column, which is no feature; or none"
_TOP = "features named a row (3; 0 is quicker)"
_REPORT = "also write one HTML page, to read offline"
_COLUMNS: dict[str, Any] = {
    "action": "extend",
    "type": lambda text: [name.strip() for name in text.split(",") if name.strip()],
    "metavar": "A,B",
}


def score(argv: Sequence[str], prog: str) -> int:
    parser = _parser(
        prog,
        "Write FILE as CSV with four more columns: score (higher is more anomalous), rank, flag "
        "and top_features. It uses the paper's detector, on the numeric columns.",
        train="score against these rows, not FILE's own",
    )
    add = parser.add_argument_group("the detector (defaults are those of ucf.UCF)").add_argument
    add("--degree", type=int, metavar="N", help="the polynomial degree")
    scalings = ["auto", "none", "minmax", "standard", "robust"]
    add("--scaling", type=str.lower, choices=scalings, help="how each feature is scaled")
    add("--contamination", type=float, metavar="SHARE", help="the share of training rows to flag")
    add("--max-samples", type=int, metavar="N", help="train on at most N rows, drawn with a seed")
    add("--n-jobs", type=int, metavar="N", help="threads")
    parser.add_argument("--top", type=int, default=3, metavar="N", help=_TOP)
    add_reading = _add_reading(parser, typed=False)
    add_reading("--label", metavar="NAME", help=_LABEL)
    add_reading(
        "--missing", choices=MISSING_POLICIES, help="what to do about a missing value (error)"
    )
    return run_command(lambda: _run("ucf.cli._score:score", parser.parse_args(argv)))


def detect(argv: Sequence[str], prog: str) -> int:
    parser = _parser(
        prog,
        "Find the odd rows of FILE, and say why. A terminal shows the ten oddest. A pipe or --out "
        "gets FILE as CSV with the columns score, rank, flag and top_features, and p_value with "
        "--train.",
        train="rows known to be normal, against which each row of FILE is tested",
    )
    add = parser.add_argument
    add("--report", type=Path, metavar="FILE", help=_REPORT)
    fdr = f"with --train, the expected share of false alarms among the flags ({DEFAULT_FDR})"
    add("--fdr", type=float, metavar="RATE", help=fdr)
    quota = "without --train, the share of rows to flag (0.1)"
    add("--contamination", type=float, metavar="SHARE", help=quota)
    add("--n-jobs", type=int, metavar="N", help="threads (all cores)")
    parser.add_argument("--top", type=int, default=3, metavar="N", help=_TOP)
    add_reading = _add_reading(parser, typed=True)
    add_reading("--label", metavar="NAME", help=_LABEL)
    add_reading(
        "--missing", choices=("impute", "drop"), help="fill gaps or drop their rows (neither)"
    )
    return run_command(lambda: _run("ucf.cli._detect:detect", parser.parse_args(argv)))


def check(argv: Sequence[str], prog: str) -> int:
    parser = _parser(
        prog,
        "Find the wrong cells of FILE, and say what was expected. A terminal shows a line for "
        "each. A pipe or --out gets CSV with the columns line, column, value, expected, score and "
        "reason.",
        train="earlier rows, by which the rows of FILE are judged",
    )
    add = parser.add_argument
    add("--report", type=Path, metavar="FILE", help=_REPORT)
    add("--fail", action="store_true", help="exit with status 1 if there is a finding")
    add("--n-jobs", type=int, metavar="N", help="threads (all cores)")
    _add_reading(parser, typed=True)
    return run_command(lambda: _run("ucf.cli._check:check", parser.parse_args(argv)))


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Return those of the flags `names` that the user gave, so that the others keep defaults."""
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    columns = given(arguments, "label", "features", "ignore", "keep", "categories", "typed")
    gaps = given(arguments, "missing", "missing_values")
    layout = given(arguments, "header", "delimiter", "decimal", "encoding", "sheet")
    return ReadOptions.from_mapping(columns | gaps | layout, spelling="--{} {}")


def _parser(prog: str, description: str, train: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        usage="%(prog)s FILE [--train FILE] [--out FILE] [options]",
        description=f"{description} {_FORMATS}",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", type=_input, metavar="FILE", help="the table, or - for standard input")
    add("--train", type=_input, metavar="FILE", help=train)
    add("--out", type=Path, metavar="FILE", help="write the CSV here, not to standard output")
    return parser


def _input(name: str) -> Path:
    return STANDARD_INPUT if name == "-" else Path(name)


def _add_reading(parser: argparse.ArgumentParser, typed: bool) -> Callable[..., object]:
    """Add the reader's flags, and return the function that adds one more to their group."""
    parser.set_defaults(typed=typed)
    add = parser.add_argument_group("reading (a column is a name, or a number from 1)").add_argument
    add("--features", **_COLUMNS, help="use exactly these columns")
    add("--ignore", **_COLUMNS, help="leave these columns out")
    add("--keep", **_COLUMNS, help="use these columns too, whatever they look like")
    if typed:
        add("--categories", **_COLUMNS, help="read these columns as categories")
    codes = "cells that stand for a gap, such as -999 or TBD"
    add("--missing-values", action="extend", nargs="+", metavar="CODE", help=codes)
    # argparse would take a code such as -1e30 or -999,-200 for a flag.
    parser._negative_number_matcher = re.compile(r"-[^a-z-]|-+$")
    add("--header", type=int, metavar="NUMBER", help="the line of the column names; 0 for none")
    add("--delimiter", metavar="CHAR", help="a character, or comma, semicolon, tab or space")
    add("--decimal", metavar="MARK", help="point or comma")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    add("--sheet", metavar="NAME", help="the sheet of a workbook, or the array of an npz or mat")
    return add


def _run(command: str, arguments: argparse.Namespace) -> int:
    """Run `command`, having refused a bad flag before a large file is read."""
    if getattr(arguments, "top", 0) < 0:
        raise InputError(f"--top must be 0 or more; got {arguments.top}")
    if (share := getattr(arguments, "contamination", None)) is not None and not 0 < share <= 0.5:
        raise InputError(f"--contamination must be in (0, 0.5]; got {share:g}")
    if arguments.file == arguments.train == STANDARD_INPUT:
        raise InputError("standard input can be read only once; name a file for --train")
    if arguments.n_jobs == 0:
        raise InputError("--n-jobs must be a number of threads, or -1 for all cores; got 0")
    # Python's last garbage collection would take longer than scoring a small file.
    atexit.register(gc.freeze)
    return pkgutil.resolve_name(command)(arguments)
