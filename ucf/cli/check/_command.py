"""The steps of `ucf check`: read, fit, list the findings, show them."""

import argparse
import sys
from collections import defaultdict

from benchdata.files import WARNING
from benchdata.utils import InputError, counted, one_line
from ucf.cells import CellUCF
from ucf.cli import _output
from ucf.cli._arguments import read_options
from ucf.cli._inputs import Input, read_cells
from ucf.cli.check._findings import CSV_COLUMNS, Finding, in_file
from ucf.cli.check._report import write_report

_PLURALS = {"number": "numbers", "date": "dates", "category": "categories"}


def check(arguments: argparse.Namespace) -> int:
    options = read_options(arguments)
    _output.check_destinations(arguments)
    with _output.progress() as step:
        step(f"Reading {arguments.file}")
        checked, learned = read_cells(arguments.file, arguments.train, options)
        step("Checking")
        model = _fitted_model(learned, arguments.n_jobs)
        found = model.findings(None if checked is learned else checked.frame)
        findings = in_file(found, checked)
    _note_columns(model, learned)
    verdict = _verdict(findings, checked)

    sources = [checked] if checked is learned else [learned, checked]
    for source in sources:
        source.tell(*(note for note in source.table.notes if not note.startswith(WARNING)))
    if arguments.report:
        write_report(arguments.report, findings, checked, learned, verdict)
    if arguments.out or not sys.stdout.isatty():
        rows = ([*map(_output.as_cell, finding.csv_cells())] for finding in findings)
        _output.write_rows([CSV_COLUMNS, *rows], arguments.out)
    if sys.stdout.isatty():
        _show(findings)
    # Warnings come last, where they do not scroll out of sight.
    for source in sources:
        source.tell(*(note for note in source.table.notes if note.startswith(WARNING)))
    written = " and ".join(str(path) for path in (arguments.out, arguments.report) if path)
    checked.tell(f"{verdict}; wrote {written}" if written else verdict)
    return int(arguments.fail and bool(findings))


def _fitted_model(learned: Input, n_jobs: int | None) -> CellUCF:
    if len(learned.frame) < 2:
        raise InputError(
            f"{learned.path}: one row is too few to learn from; give more rows with --train FILE"
        )
    try:
        return CellUCF(n_jobs=n_jobs).fit(learned.frame)
    except ValueError as error:
        raise InputError(
            f"{learned.path}: {error} Check --delimiter CHAR, --header NUMBER and --ignore NAME"
        ) from error


def _note_columns(model: CellUCF, learned: Input) -> None:
    """Say how each column was checked, or why it was not."""
    table, by_kind, by_reason = learned.table, defaultdict(list), defaultdict(list)
    kinds = dict(zip(learned.features, model.column_kinds_, strict=True))
    for column, (name, role) in enumerate(zip(table.names, learned.roles, strict=True)):
        if kinds.get(column) in _PLURALS:
            by_kind[kinds[column]].append(column)
        else:
            by_reason[model.left_out_[name] if role.is_feature else role.kind].append(column)
    for kind, columns in by_kind.items():
        table.notes.append(f"checked as {_PLURALS[kind]}: {table.listed(columns, 100)}")
    if by_reason:
        told = (f"{table.listed(columns, 100)} ({why})" for why, columns in by_reason.items())
        table.notes.append(f"not checked: {'; '.join(told)}")


def _verdict(findings: list[Finding], checked: Input) -> str:
    rows = counted(len(checked.frame), "row")
    if not findings:
        return f"no finding in {rows}"
    if lines := {line for finding in findings for line in finding.lines}:
        return f"{counted(len(findings), 'finding')}, in {len(lines):,} of {rows}"
    return counted(len(findings), "finding")


def _show(findings: list[Finding]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    for finding in findings:
        place, cell, rest = map(one_line, finding.sentence())
        line = Text.assemble(place, (cell, "bold"), rest)
        line.plain = line.plain.encode(console.encoding, "replace").decode(console.encoding)
        console.print(line)
