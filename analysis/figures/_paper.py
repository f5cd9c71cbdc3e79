"""The paper's figures: a box for each algorithm, and the number of datasets in each group."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from analysis.figures._style import GREY, Plot, as_labels, name_rows
from analysis.scores import AP, PAPER, Metric, ranks, score
from analysis.sources import Study
from analysis.tables import machines_note
from benchdata.datasets import CATEGORIES, RATIO_GROUPS
from benchdata.utils import counted


def metric_boxplot(study: Study, metric: Metric, colours: dict[str, str]) -> Plot:
    """The best come first, except in the paper's own figure, of AP, which keeps its order."""
    values = study.matrix(score(study, PAPER), metric.averaged_column)
    if metric.is_time:
        values = values[values.median().sort_values(kind="stable").index]
    elif metric != AP:
        values = values[values.mean().sort_values(ascending=False, kind="stable").index]
    return _boxplot(study, values, metric.column, metric.heading, colours, is_time=metric.is_time)


def rank_boxplot(study: Study, metric: Metric, colours: dict[str, str]) -> Plot:
    places = ranks(study.matrix(score(study, PAPER), metric.column))
    places = places[places.mean().sort_values(kind="stable").index]
    return _boxplot(study, places, "rank", f"Rank by {metric.title}", colours)


def _boxplot(
    study: Study,
    values: pd.DataFrame,
    name: str,
    heading: str,
    colours: dict[str, str],
    *,
    is_time: bool = False,
) -> Plot:
    sizes = values.count()
    is_uneven = (sizes < len(values)).any()

    def draw(axes: Axes) -> None:
        thin = {"linewidth": 0.6}
        artists = axes.boxplot(
            [values[algorithm].dropna() for algorithm in values],
            orientation="horizontal",
            widths=0.65,
            patch_artist=True,
            showmeans=True,
            boxprops=thin,
            whiskerprops=thin,
            capprops=thin,
            medianprops={"color": "black"},
            flierprops={"markersize": 2, "markeredgewidth": 0.4},
            meanprops={
                "marker": "x",
                "markeredgecolor": "red",
                "markersize": 4,
                "markeredgewidth": 1.1,
                "path_effects": [withStroke(linewidth=2.4, foreground="white")],
            },
        )
        for box, algorithm in zip(artists["boxes"], values, strict=True):
            box.set_facecolor(
                to_rgba(colours[algorithm], 0.3 if colours[algorithm] == GREY else 0.8)
            )
        labels = as_labels(study.named(values.columns))
        if is_uneven:
            labels = [f"{label} [{size}]" for label, size in zip(labels, sizes, strict=True)]
        name_rows(axes, range(1, len(labels) + 1), labels, [colours[a] for a in values])
        axes.invert_yaxis()
        if is_time and (values > 0).any(axis=None):
            axes.set_xscale("log")
        axes.grid(axis="x")
        scope = "\n[number of datasets]" if is_uneven else f", {counted(len(values), 'dataset')}"
        axes.set_xlabel(heading + scope, wrap=True)

    caption = f"{heading} on each dataset, by the paper's rules. The red cross is the mean."
    if is_uneven:
        caption += " The boxes cover different datasets; their number is in brackets."
    notes = [machines_note(study)] if is_time else []
    return Plot(f"{name}_boxplot", caption, 0.7 + 0.17 * len(sizes), draw, study, notes)


def dataset_bars(study: Study) -> Plot:
    groups = list(zip(study.datasets["category"], study.datasets["anomaly_ratio"], strict=True))

    def draw(axes: Axes) -> None:
        below = np.zeros(len(CATEGORIES))
        # Shades of one hue, since the groups are ordered and colours belong to algorithms.
        for ratio, shade in zip(RATIO_GROUPS, np.linspace(0.12, 0.95, 5), strict=True):
            sizes = [groups.count((category, ratio)) for category in CATEGORIES]
            colour = colormaps["Blues"](shade)
            bars = axes.bar(
                CATEGORIES, sizes, 0.6, below, color=colour, ec="k", lw=0.4, label=ratio
            )
            labels = [str(size or "") for size in sizes]
            axes.bar_label(bars, labels, label_type="center", color="w" if shade > 0.6 else "k")
            below += sizes
        axes.set(xlabel="Category", ylabel="Datasets", ylim=(0, max(below.max(), 1) * 1.03))
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.figure.legend(
            title="Anomaly ratio",
            loc="outside upper center",
            ncols=len(RATIO_GROUPS),
            columnspacing=0.7,
            handlelength=0.9,
            handletextpad=0.3,
        )

    return Plot("datasets", "Number of datasets by category and anomaly ratio.", 2.7, draw)
