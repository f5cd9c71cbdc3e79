"""Turn benchmark runs into a ranking, a report, and the paper's tables and figures."""

import argparse
import math
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

from analysis.scores import (
    DEGREE_POLICIES,
    FAILURE_POLICIES,
    FAIR,
    RANKING_METRICS,
    Policy,
    select_with_reference,
)
from analysis.sources import (
    DEFAULT_TOLERANCE,
    PAPER_PROTOCOL,
    PLAIN,
    PUBLISHED,
    REFERENCE,
    Request,
    Selection,
    algorithm_names,
    describe_conflicts,
    read_reference,
    read_sources,
    reproduce,
    resolve,
    select,
    with_nullable_degree,
)
from analysis.tables import Context
from benchdata import InputError
from benchdata.datasets import SCENARIOS
from benchdata.records import PROTOCOLS, as_published_csv
from benchdata.utils import discard_output, one_line, run_command


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=prog, description=__doc__)
    parser.add_argument(
        "sources",
        nargs="+",
        metavar="SOURCE",
        help="a sweep's folder, a runs.csv or the authors' CSV (either may be compressed), "
        f"the word '{PUBLISHED}' to download the authors' CSV, or the word '{REFERENCE}' for the "
        "project's own runs",
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="the folder of the report")
    parser.add_argument(
        "--compare",
        action="store_true",
        help="rank the sources' algorithms among the project's reference runs, on the same "
        "datasets and seeds; this needs no --out",
    )
    parser.add_argument(
        "--export", type=Path, metavar="FILE", help="write the runs in the authors' CSV format"
    )
    group = parser.add_argument_group("reproduction check")
    group.add_argument("--against", metavar="SOURCE", help="compare run by run with this source")
    group.add_argument(
        "--tolerance",
        type=float,
        default=DEFAULT_TOLERANCE,
        metavar="GAP",
        help="the largest gap in AP and AUROC between runs that agree (default: %(default)g)",
    )
    group = parser.add_argument_group("what the report shows")
    group.add_argument("--protocol", choices=PROTOCOLS, help="keep only this protocol's runs")
    group.add_argument("--scenario", choices=SCENARIOS, help="keep only this scenario's runs")
    for flag, text in (
        ("--datasets", "keep these datasets, categories or suites, such as wine, Small or uci"),
        ("--algorithms", "keep these algorithms or grids, by name or by displayed name"),
        ("--exclude", "leave out these datasets, categories, suites or algorithms"),
        ("--tune", "show each of these grids as one row, its point chosen on the other datasets"),
        ("--highlight", "colour these algorithms (default: your own, or else the UCF detectors)"),
    ):
        group.add_argument(flag, nargs="+", action="extend", default=[], metavar="NAME", help=text)
    group.add_argument(
        "--paper",
        action="store_true",
        help="keep the paper's tables to its 15 algorithms, and write no other table or figure "
        "beside the page",
    )
    group = parser.add_argument_group("how the leaderboard, ranks and tests score the runs")
    default = "(default: %(default)s)"
    group.add_argument("--metric", choices=RANKING_METRICS, default="ap", help=default)
    group.add_argument(
        "--degree-policy", choices=DEGREE_POLICIES, default=FAIR.degree, help=default
    )
    group.add_argument(
        "--failure-policy", choices=FAILURE_POLICIES, default=FAIR.failure, help=default
    )
    group.add_argument(
        "--fixed-degree", type=int, metavar="N", help="(default: each algorithm's lowest)"
    )
    return parser


def _run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    sources = read_sources(arguments.sources)
    request = Request(
        arguments.datasets,
        arguments.algorithms,
        arguments.exclude,
        arguments.tune,
        arguments.protocol,
        arguments.scenario,
    )
    policy = Policy(arguments.degree_policy, arguments.failure_policy, arguments.fixed_degree)
    if arguments.compare:
        selections = select_with_reference(sources, read_reference(), request, policy)
    else:
        selections = select(sources, request)
    warnings = list(dict.fromkeys(text for chosen in selections for text in chosen.warnings))
    for warning in warnings:
        _warn(warning)
    exported = _in_authors_format(selections) if arguments.export else ""
    said = []
    try:
        if arguments.out or arguments.compare:
            said.append(_report(selections, policy, warnings, arguments))
        if arguments.export:
            arguments.export.parent.mkdir(parents=True, exist_ok=True)
            arguments.export.write_bytes(exported.encode())
            said.append(f"Exported: {arguments.export}")
    except OSError as error:
        place = error.filename or "the output"
        raise InputError(
            f"cannot write {place} ({error.strerror}); choose another place"
        ) from error
    try:
        print("\n".join(said), flush=True)
    except BrokenPipeError:  # as under `head`; the report is written
        discard_output()
    return 0


def _check(arguments: argparse.Namespace) -> None:
    if not arguments.out and arguments.against:
        raise InputError("give --out DIR, the folder of the report, with --against")
    if not (arguments.out or arguments.export or arguments.compare):
        raise InputError("give --out DIR, the folder of the report, or --compare for a ranking")
    if not 0 <= arguments.tolerance < math.inf:
        raise InputError("--tolerance must be a number of at least 0")
    if (arguments.fixed_degree or 0) < 0:
        raise InputError("--fixed-degree must be at least 0")
    if arguments.export:
        inputs = [Path(name) for name in (*arguments.sources, arguments.against) if name]
        inputs += [folder / name for folder in inputs for name in ("runs.csv", "runs.csv.gz")]
        if arguments.export.resolve() in {path.resolve() for path in inputs}:
            raise InputError(f"--export would overwrite the source {arguments.export}; rename it")


def _in_authors_format(selections: list[Selection]) -> str:
    """That format has no protocol or scenario, so its reader takes every run for the paper's."""
    first, *others = selections
    if (first.study.protocol, first.study.scenario) != (PAPER_PROTOCOL, PLAIN):
        raise InputError(
            "--export: the authors' format can hold only runs of the contaminated protocol with no "
            "scenario, and there is none here; share their runs.csv instead"
        )
    if others:
        _warn("--export leaves out the one-class runs and any scenario, which it cannot hold.")
    return as_published_csv(with_nullable_degree(first.runs))


def _report(
    selections: list[Selection], policy: Policy, warnings: list[str], arguments: argparse.Namespace
) -> str:
    """Write the report if there is a folder for it, and return what to print."""
    # This loads matplotlib, which help, export and bad input need not wait for.
    from analysis.report import results_as_text, results_of, write_report

    recorded = (chosen.as_run.runs for chosen in selections)
    names = algorithm_names(
        *(runs.assign(algorithm=runs["recorded_algorithm"]) for runs in recorded)
    )
    everything = results_of(
        selections,
        policy,
        RANKING_METRICS[arguments.metric],
        highlight=sorted(resolve(arguments.highlight, names, "algorithm")),
        paper_algorithms_only=arguments.paper,
    )
    if arguments.against:
        against = read_sources([arguments.against])[0]
        checks = [reproduce(chosen, against, arguments.tolerance) for chosen in selections]
        if not any(checks):
            raise InputError(
                f"--against: {against.name} has no run with the protocol, scenario, dataset, "
                "algorithm, degree and seed of any in the sources, so there is nothing to compare"
            )
        everything = [replace(own, check=c) for own, c in zip(everything, checks, strict=True)]
        for check in filter(None, checks):
            for warning in describe_conflicts(check.conflicts):
                warnings = [*warnings, warning]
                _warn(warning)

    parts = [results_as_text(everything, standings_only=arguments.compare)]
    if not arguments.out:
        return parts[0]
    page, *for_a_paper = write_report(arguments.out, everything, warnings)
    for protocol, scenario in product(PROTOCOLS, SCENARIOS):
        stem = Context(protocol, scenario, is_alone=False).name("disagreements")
        (arguments.out / f"{stem}.csv").unlink(missing_ok=True)
    for results in everything:
        if results.check:
            path = arguments.out / f"{results.context.name('disagreements')}.csv"
            path.write_bytes(results.check.disagreements_csv().encode())
            parts.append(f"Runs that do not agree: {path}")
    if for_a_paper:
        parts.append("\n  ".join(["For a paper:", *map(str, for_a_paper)]))
    return "\n\n".join([*parts, f"Report: {page}"])


def _warn(message: str) -> None:
    print(f"warning: {one_line(message)}", file=sys.stderr)


def main(argv: list[str] | None = None, prog: str = "python -m analysis") -> int:
    arguments = _parser(prog).parse_intermixed_args(argv)
    return run_command(lambda: _run(arguments))
