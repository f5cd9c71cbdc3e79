"""The figures of the fair view."""

from string import digits
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from analysis.figures._style import Plot, as_labels, label_nearby, name_rows
from analysis.scores import (
    ALPHA,
    FAILURE_POLICIES,
    TOTAL_TIME,
    Comparison,
    indistinct_spans,
    overlap_note,
)
from analysis.tables import Table, machines_note, means_by_degree
from benchdata.utils import counted, listed

_MARKERS = "osD^vP"
_TALLEST_IN = 6.2  # with its notes and a caption, a figure must fit a page


def leaderboard(comparison: Comparison, colours: dict[str, str]) -> Plot:
    means = comparison.matrix.mean()

    def draw(axes: Axes) -> None:
        for row, (algorithm, mean) in enumerate(means.items()):
            bounds = comparison.intervals.loc[algorithm]
            axes.plot(bounds, [row, row], color=colours[algorithm], linewidth=1.4)
            axes.plot(mean, row, "o", color=colours[algorithm], markersize=4)
        _name_rows(axes, comparison, means.map("  {:.3f}".format), colours)
        axes.set_ylim(len(means) - 0.4, -0.6)
        axes.set_xlabel(_axis_title(comparison))
        axes.grid(axis="x")

    caption = (
        f"Mean {comparison.metric.title} of {comparison.scope}, with {comparison.policy}. A line "
        f"is the {1 - ALPHA:.0%} bootstrap interval over datasets."
    )
    return Plot(
        "leaderboard",
        caption,
        0.7 + 0.15 * len(means),
        draw,
        comparison.study,
        [_star_note(comparison)],
    )


def critical_difference(comparison: Comparison, colours: dict[str, str]) -> Plot:
    ranks = comparison.mean_ranks.sort_values(kind="stable")
    bars = indistinct_spans(list(ranks.index), comparison.pairs)

    def draw(axes: Axes) -> None:
        left, right = np.ceil(ranks.min() - 1), np.floor(ranks.max() + 1)
        top = -0.6 * len(bars) - 1.2
        for row, (algorithm, rank) in enumerate(ranks.items()):
            style: dict[str, Any] = {"color": colours[algorithm], "clip_on": False}
            axes.plot([left, rank, rank], [row, row, top], linewidth=0.9, **style)
            axes.plot(rank, top, "o", markersize=3.5, zorder=3, **style)
        for i, (first, last) in enumerate(bars, 1):
            height = top + 0.1 + 0.6 * i
            axes.plot(ranks.iloc[[first, last]], [height] * 2, "k|-", linewidth=1.8, markersize=4)
        _name_rows(axes, comparison, ranks.map(" ({:.1f})".format), colours)
        axes.set(xlim=(left, right), ylim=(len(ranks) - 0.5, top))
        axes.tick_params(top=True, labeltop=True, bottom=False, labelbottom=False, left=False)
        axes.spines[["left", "bottom"]].set_visible(False)
        axes.spines["top"].set_visible(True)
        axes.xaxis.set_major_locator(MaxNLocator(7, integer=True))
        axes.set_title(_axis_title(comparison, "Mean rank by"), size=7, loc="right")

    caption = (
        f"Critical-difference diagram of {comparison.scope}, with {comparison.policy}. Two "
        "algorithms without a common bar need not differ: the pairwise tests tell. "
        f"{overlap_note(comparison.study)}"
    )
    notes = [
        "Lower is better. A bar joins algorithms of which no two differ significantly (Wilcoxon, "
        f"Holm-corrected for all pairs, {ALPHA:g}).",
        comparison.too_few_datasets_note,
        _star_note(comparison),
    ]
    height = min(0.5 + 0.125 * (len(ranks) + 0.6 * len(bars)), _TALLEST_IN)
    name = f"critical_difference{comparison.suffix}"
    return Plot(name, caption.strip(), height, draw, comparison.study, notes)


def against_degree(comparison: Comparison, colours: dict[str, str]) -> Plot | None:
    study, metric = comparison.study, comparison.metric
    means, sizes = means_by_degree(comparison)
    means = means.where(sizes == len(study.datasets)).dropna(how="all")
    if means.empty:
        return None
    rivals = [a for a in comparison.matrix if a not in study.degrees][:1]
    if len(comparison.matrix) < len(study.datasets):
        rivals = []

    def draw(axes: Axes) -> None:
        ends = {}
        for i, (algorithm, values) in enumerate(means.iterrows()):
            line, marker = values.dropna(), _MARKERS[i % len(_MARKERS)]
            axes.plot(line, color=colours[algorithm], marker=marker, markersize=3, linewidth=1)
            ends[algorithm] = (line.index[-1], line.iloc[-1])
        for rival in rivals:
            ends[rival] = (means.columns[-1], comparison.matrix[rival].mean())
            axes.plot(means.columns[[0, -1]], [ends[rival][1]] * 2, "--", c=colours[rival], lw=1)
        axes.set_xticks(means.columns)
        axes.set_xlim(right=means.columns[-1] + 0.4 * np.ptp(axes.get_xlim()))  # for the names
        axes.set(
            xlabel="Degree",
            ylabel=f"Mean {metric.title}, {counted(len(study.datasets), 'dataset')}",
        )
        label_nearby(axes, ends, study, colours)

    caption = (
        f"Mean {metric.title} at each degree that was run on all of these datasets, with "
        f"{FAILURE_POLICIES[comparison.policy.keeping_all_datasets.failure]}."
    )
    if rivals:
        caption += " The dashed line is the best algorithm with no degree to choose."
    height = max(2.4, 0.7 + 0.14 * len(means))
    return Plot(f"{metric.column}_against_degree", caption, height, draw, study)


def against_time(comparison: Comparison, colours: dict[str, str]) -> Plot | None:
    study, values, metric = comparison.study, comparison.matrix, comparison.metric
    times = study.matrix(comparison.scores, TOTAL_TIME.averaged_column).loc[values.index]
    medians = times.dropna(axis=1, how="all").median()
    points = {a: (time, values[a].mean()) for a, time in medians.items() if time > 0}
    if not points:
        return None

    def draw(axes: Axes) -> None:
        for algorithm, point in points.items():
            colour = colours[algorithm]
            fill = "white" if times[algorithm].hasnans else colour
            axes.plot(*point, "o", color=colour, markerfacecolor=fill, markersize=4, zorder=3)
        axes.set(xscale="log", xlabel="Median total time per sample (s)")
        axes.tick_params(axis="x", which="minor", labelbottom=False)
        low, high = np.log10(axes.get_xlim())
        axes.set_xlim(10 ** np.floor(low - 0.2), 10 ** np.ceil(high + 0.2))
        axes.set_ylabel(_axis_title(comparison))
        axes.margins(y=0.08)
        label_nearby(axes, points, study, colours)

    caption = f"{metric.title} against time, with {comparison.policy}."
    if absent := [a for a in study.algorithms if a not in points]:
        caption += f" There is no time for {listed(study.named(absent))}."
    notes = [machines_note(study)]
    if times[list(points)].isna().any(axis=None):
        notes.append("A hollow point's time leaves out the datasets on which it failed.")
    height = max(2.4, 1.2 + 0.13 * len(points))
    return Plot(f"{metric.column}_against_time", caption, height, draw, study, notes)


def shaded_table(table: Table) -> Plot:
    """Draw a table whose cells have shades as a heat map."""

    def draw(axes: Axes) -> None:
        shades = np.array([[cell.shade for cell in row[1:]] for row in table.rows], float)
        axes.pcolormesh(shades, cmap="Blues", vmin=0, vmax=1.25, edgecolors="white", lw=0.5)
        for (row, column), shade in np.ndenumerate(shades):
            cell = table.rows[row][column + 1]
            text = (
                cell.text
                if cell.value is None
                else f"{cell.value:.2f}{cell.mark[:2].strip(digits)}"
            )
            ink = "white" if shade > 0.75 else "black"
            axes.text(column + 0.5, row + 0.55, text, ha="center", va="center", size=6, color=ink)
        axes.set_xticks(
            np.arange(shades.shape[1]) + 0.5,
            table.columns[1:],
            rotation=40,
            ha="right",
            rotation_mode="anchor",
        )
        axes.set_yticks(np.arange(len(shades)) + 0.5, as_labels(row[0].text for row in table.rows))
        axes.invert_yaxis()
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
        axes.figure.suptitle(table.title, size=7)

    height = min(0.8 + 0.15 * len(table.rows), _TALLEST_IN)
    notes = [*table.notes, "The darkest cell of a column is its best."]
    return Plot(table.name, f"{table.title}.", height, draw, table.study, notes)


def _axis_title(comparison: Comparison, kind: str = "Mean") -> str:
    return f"{kind} {comparison.metric.title}, {counted(len(comparison.matrix), 'dataset')}"


def _name_rows(
    axes: Axes, comparison: Comparison, values: pd.Series, colours: dict[str, str]
) -> None:
    """Label each row with its algorithm, a star if that had failures, and its text in `values`."""
    labels = pd.Series(as_labels(comparison.study.named(values.index)), values.index)
    labels[comparison.failures["failed"] > 0] += "*"
    name_rows(axes, range(len(values)), list(labels + values), [colours[a] for a in values.index])


def _star_note(comparison: Comparison) -> str:
    has_failures = comparison.failures["failed"].any()
    return f"* With {FAILURE_POLICIES[comparison.policy.failure]}." if has_failures else ""
