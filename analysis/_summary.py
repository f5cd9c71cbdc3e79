"""What a sweep leaves behind and prints: the paper's three tables and its boxplot."""

from pathlib import Path

import pandas as pd

from analysis._figures._boxplot import metric_boxplot
from analysis._figures._style import assign_colours, write_plot
from analysis._metrics import AP, INFERENCE_TIME
from analysis._render import as_text, write_table
from analysis._scores import PAPER, score
from analysis._study import Study
from analysis._tables._groups import group_table


def write_summary(frame: pd.DataFrame, out: Path) -> str:
    """Write to `out`/tables and `out`/figures, and return the AP table as plain text."""
    if frame.empty:
        return "No run has finished yet."
    study = Study(frame)
    scores = score(study, PAPER)
    tables = [
        group_table(study, scores, AP, "category"),
        group_table(study, scores, AP, "anomaly_ratio"),
        group_table(study, scores, INFERENCE_TIME, "category"),
    ]
    for table in tables:
        write_table(table, out / "tables")
    write_plot(metric_boxplot(study, scores, AP, assign_colours(study.algorithms)), out / "figures")
    return as_text(tables[0])
