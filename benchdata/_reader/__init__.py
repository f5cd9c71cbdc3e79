"""One reader for users' files: file -> `Table` -> features and labels, with notes on what it did.

Messages inside the package leave out the file's name, which `naming` puts before them.
"""

from pathlib import Path

import numpy as np

from benchdata._errors import InputError
from benchdata._read_options import ReadOptions
from benchdata._reader._columns import choose_features, label_columns
from benchdata._reader._formats import naming, read_table
from benchdata._reader._labels import read_labels
from benchdata._reader._missing import feature_matrix


def read_labelled(
    path: Path, options: ReadOptions
) -> tuple[np.ndarray, np.ndarray, tuple[str, ...]]:
    """Return X, y (1 for an anomaly) and the notes to show to the user."""
    table = read_table(path, options)
    with naming(path):
        candidates = label_columns(table, options)
        labels = read_labels(table, candidates, options)
        features = choose_features(table, candidates, options)
        X, kept = feature_matrix(table, features, options, rows=~np.isnan(labels))
        if labels[kept].min() == labels[kept].max():
            raise InputError(
                f"{'all' if labels[kept][0] else 'none'} of its {len(X)} rows are anomalies, and a "
                "benchmark needs both classes; `python -m ucf score` needs no labels"
            )
    return X, labels[kept].astype(np.int64), tuple(table.notes)
