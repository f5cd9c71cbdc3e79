"""What the commands print, and the few files that a sweep leaves beside its runs."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from analysis import tables
from analysis.figures import metric_boxplot, write_plot
from analysis.render import as_text, write_table
from analysis.report._finding import (
    findings,
    leader_sentence,
    left_out_sentences,
    standing_sentences,
)
from analysis.report._results import PAPER_TABLES, Results, paper_table, results_of, scenario_maps
from analysis.scores import AP, FAIR, Standing
from analysis.sources import Request, Source, normalised, select, split_grid_point
from benchdata.utils import one_line

_WIDTH = 100
_MOST_TABLES = 2  # more would push the finding off the screen, and the page has them all


def results_as_text(everything: Sequence[Results], *, standings_only: bool) -> str:
    parts = []
    for results in everything:
        label, check = results.context.label, results.check
        if results.is_brief:
            sentences = [
                f"{label.capitalize()}:",
                leader_sentence(results.ranking.block),
                str(check or ""),
            ]
            parts.append(_filled(*sentences, *map(standing_sentences, results.standings)))
            continue
        parts.append(f"== {label.capitalize()} ==" if label else "")
        parts += _standings(results) if standings_only else _findings(results)
        if check:
            parts.append(as_text(results.in_context(tables.reproduction_tables(check)[0])))
    parts += [as_text(table) for table, _ in scenario_maps(everything).values()]
    return "\n\n".join(filter(None, parts))


def _findings(results: Results) -> list[str]:
    headline, *points = findings(results)
    bullets = [
        textwrap.fill(one_line(point), _WIDTH, initial_indent="- ", subsequent_indent="  ")
        for point in points
    ]
    shown = results.standings if len(results.standings) <= _MOST_TABLES else []
    standings = [as_text(results.in_context(tables.standing_table(own))) for own in shown]
    return [_filled(headline), "\n".join(bullets), *standings]


def _standings(results: Results) -> list[str]:
    """The answer of `--compare`. Of a grid's points, only the best gets a table of its own."""
    grids: dict[str, list[Standing]] = {}
    for standing in results.standings:
        grids.setdefault(split_grid_point(standing.algorithm)[0], []).append(standing)
    parts = []
    for points in grids.values():
        best = max(points, key=lambda standing: standing.matrix[standing.algorithm].mean())
        table = results.in_context(tables.standing_table(best))
        parts += [_filled(standing_sentences(best)), as_text(table)]
    if side_by_side := tables.grid_points_table(results.selection, results.policy, results.metric):
        parts.append(as_text(side_by_side))
    sentences = [left_out_sentences(results), tables.chosen_points_sentence(results.study)]
    parts += map(_filled, [*sentences, *results.selection.notes])
    return parts if grids else [*parts, as_text(results.front_table)]


def write_summary(frame: pd.DataFrame, out: Path) -> str:
    """Write the paper's tables and boxplot for a sweep, and return its AP as plain text."""
    if frame.empty:
        return "No run has finished yet."
    selections = select([Source("", "", normalised(frame).assign(source=""))], Request())
    everything = results_of(selections, FAIR, AP)
    parts = [_summarise(results, out) for results in everything if not results.is_brief]
    for table, plot in scenario_maps(everything).values():
        write_table(table, out / "tables")
        write_plot(plot, out / "figures")
        parts.append(as_text(table))
    warnings = dict.fromkeys(text for selection in selections for text in selection.warnings)
    return "\n\n".join([*parts, *(_filled("Warning:", warning) for warning in warnings)])


def _summarise(results: Results, out: Path) -> str:
    study, paper = results.study, results.paper_study
    written = [paper_table(study, paper, *kind) for kind in PAPER_TABLES]
    if len(study.suites) > 1:
        written.append(tables.group_table(study, AP, "suite"))
    if len(study.chosen_points):
        written.append(tables.chosen_points_table(study))
    for table in written:
        write_table(results.in_context(table), out / "tables")
    write_plot(results.plot_in_context(metric_boxplot(paper, AP, results.colours)), out / "figures")
    grouping = "category" if paper is study else "suite"
    printed = results.in_context(tables.group_table(study, AP, grouping, say_infeasible=True))
    return f"{as_text(printed)}\n{_filled(tables.chosen_points_sentence(study))}".rstrip()


def _filled(*sentences: str) -> str:
    return textwrap.fill(one_line(" ".join(filter(None, sentences))), _WIDTH)
