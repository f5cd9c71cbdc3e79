"""Builders of the report's figures."""

from analysis.figures._fair import (
    against_degree,
    against_time,
    critical_difference,
    leaderboard,
    shaded_table,
)
from analysis.figures._paper import dataset_bars, metric_boxplot, rank_boxplot
from analysis.figures._style import GREY, Plot, as_figure, assign_colours, write_plot

__all__ = [
    "GREY",
    "Plot",
    "against_degree",
    "against_time",
    "as_figure",
    "assign_colours",
    "critical_difference",
    "dataset_bars",
    "leaderboard",
    "metric_boxplot",
    "rank_boxplot",
    "shaded_table",
    "write_plot",
]
