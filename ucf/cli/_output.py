"""Where a command's results go: CSV, a page, and the progress bar."""

import argparse
import csv
import io
import os
import secrets
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TextIO

from benchdata.files import PLAIN_NUMBER, STANDARD_INPUT, plain_number, quoted
from benchdata.files.formats import Table
from benchdata.utils import InputError, as_text_cell, discard_output, one_line, write_atomically
from ucf import __version__
from ucf.cli._inputs import Input
from ucf.cli._results import Results, result_columns

_BINARY = (".bz2", ".gz", ".mat", ".npy", ".npz", ".parquet", ".xls", ".xlsx")
_NOT_CSV = (*_BINARY, ".arff", ".html", ".json", ".jsonl")
_NOT_HTML = (*_BINARY, ".arff", ".csv", ".json", ".jsonl", ".pdf", ".png", ".tsv")


def check_destinations(arguments: argparse.Namespace) -> None:
    """Refuse, before any work is done, an output file that is an input or cannot be written."""
    named = filter(None, (arguments.file, arguments.train))
    inputs = [Path("/dev/stdin") if path == STANDARD_INPUT else path for path in named]
    out, report = arguments.out, getattr(arguments, "report", None)
    if out:
        fault = "the output is CSV" if out.suffix.lower() in _NOT_CSV else ""
        if fault := _fault(out, inputs) or fault:
            raise InputError(f"--out {out}: {fault}; name another file, such as scores.csv")
    if report:
        fault = "the report is HTML" if report.suffix.lower() in _NOT_HTML else ""
        if report.exists() and not report.is_file():
            fault = "that is no ordinary file"
        elif out and out.resolve() == report.resolve():
            fault = "--out names it too"
        if fault := _fault(report, inputs) or fault:
            raise InputError(f"--report {report}: {fault}; name another file, such as report.html")


def header(table: Table, added: list[str]) -> list[str]:
    """Return the output's column names. One of the file's own gives way to an `added` one."""
    names = list(table.names)
    for column, name in enumerate(table.names):
        if name in added:
            while names[column] in (*added, *table.names):
                names[column] = f"input_{names[column]}"
            table.notes.append(f"its own column {quoted(name)} is written as {names[column]!r}")
    return [*map(as_cell, names), *added]


def rows(scored: Input, results: Results) -> Iterator[list[str]]:
    """Yield each row's own cells and its results, which are empty for a dropped row."""
    table = scored.table
    added = results.cells([table.names[column] for column in scored.features])
    blank = ("",) * len(result_columns(results.p_values is not None))
    irregular = [(column, column not in table.words) for column in sorted(table.irregular)]
    for row, is_kept in enumerate(scored.kept.tolist()):
        cells = table.cells(row)
        for column, is_numeric in irregular:
            number = is_numeric and plain_number(cells[column], table.decimal)
            cells[column] = number or as_cell(cells[column])
        cells += next(added) if is_kept else blank
        yield cells


def write_csv(names: list[str], scored: Input, results: Results, out: Path | None) -> None:
    write_rows(chain([names], rows(scored, results)), out)


def write_rows(lines: Iterable[Sequence[str]], out: Path | None) -> None:
    """Write cells that `as_cell` has made safe to `out`, or else to standard output."""
    try:
        if out is None:
            _write_standard_output(lines)
        elif out.exists() and not out.is_file():
            _write_file(lines, out, ",")
        else:
            _replace_file(lines, out)
    except OSError as error:
        place = out or "standard output"
        raise InputError(f"cannot write to {place}: {error.strerror}; use another --out") from error


def write_page(path: Path, template: str, **values: object) -> None:
    """Fill a template of this folder, in which every value is escaped."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template(template).render(version=__version__, **values)
    write_atomically(path, page.encode(errors="backslashreplace"))


@contextmanager
def progress() -> Iterator[Callable[..., None]]:
    """Yield `step(description, share_done=None)`, which shows on a terminal's standard error."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=None)

        def step(description: str, share_done: float | None = None) -> None:
            bar.tasks[0].total = None if share_done is None else 1
            bar.update(task, description=one_line(description), completed=share_done, refresh=True)

        yield step


def _fault(path: Path, inputs: list[Path]) -> str:
    try:
        if path.is_file() and any(other.exists() and path.samefile(other) for other in inputs):
            return "that is an input file"
        if path.is_dir():
            return "that is a folder"
        if not path.parent.is_dir():
            return f"there is no folder {path.parent}"
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            return "no permission to write there"
    except OSError as error:
        return str(error.strerror)
    return ""


def as_cell(text: str) -> str:
    if PLAIN_NUMBER.fullmatch(text):
        return text
    # The csv module would leave a bare carriage return unquoted, and so start a new row.
    return as_text_cell(text.replace("\r\n", "\n").replace("\r", "\n"))


def _write(lines: Iterable[Sequence[str]], file: TextIO, delimiter: str = ",") -> None:
    writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
    for cells in lines:
        line = delimiter.join(cells)
        # Joining is several times quicker than the csv module, which only quoting needs.
        if '"' in line or "\n" in line or line.count(delimiter) >= len(cells):
            writer.writerow(cells)
        else:
            file.write(line + "\n")
    file.flush()


def _write_file(lines: Iterable[Sequence[str]], path: Path, delimiter: str) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        _write(lines, file, delimiter)


def _replace_file(lines: Iterable[Sequence[str]], out: Path) -> None:
    """Leave an earlier `out` as it was unless all of the new one is written."""
    target = out.resolve()
    partial = target.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        _write_file(lines, partial, "\t" if out.suffix.lower() == ".tsv" else ",")
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _write_standard_output(lines: Iterable[Sequence[str]]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", write_through=False)
    try:
        _write(lines, sys.stdout)
    except OSError as error:
        discard_output()
        if not isinstance(error, BrokenPipeError):  # `| head` has had all that it wants
            raise
