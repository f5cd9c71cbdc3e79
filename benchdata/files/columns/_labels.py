"""Read a labelled file, asking where the labels do not say which rows are anomalies."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from benchdata.files._contents import naming
from benchdata.files._numbers import plain_number, spell_number
from benchdata.files._options import ReadOptions, listing, quoted
from benchdata.files._table import Table
from benchdata.files.columns._choice import choose_columns, features_of
from benchdata.files.columns._column import ANOMALOUS, FALSE, NORMAL, TRUE, Column
from benchdata.files.columns._roles import LABEL, Role
from benchdata.files.columns._values import feature_frame
from benchdata.files.formats import read_table
from benchdata.utils import InputError, counted

_YES = {"1", *TRUE} - {"on"}
_NO = {"0", *FALSE} - {"off"}
# Under such a name, "yes" may well mean that all is in order.
_NAMES_THE_NORMAL = re.compile(r"(is)?[\W_]*(normal|inlier|ok|valid|good|healthy|pass(ed)?)", re.I)


def read_frame(
    path: Path, options: ReadOptions
) -> tuple[pd.DataFrame, np.ndarray, tuple[str, ...]]:
    """Return the features, the labels, and the notes and warnings to show to the user.

    The features are finite float64 columns; with `options.typed` they may have gaps, and
    categories are `category` columns. The labels are 1 for an anomaly and 0 otherwise, or the
    texts of the classes if `options.task` is "classification".
    """
    table = read_table(path, options)
    with naming(path):
        roles = choose_columns(table, options)
        labels = read_labels(table, roles, options)
        frame, kept = feature_frame(table, features_of(roles), options, rows=pd.notna(labels))
        labels = labels[kept]
        if options.task == "classification":
            if len(set(labels)) < 2:
                raise InputError(f"all of its {len(frame)} rows are of one class; a task needs two")
            return frame, labels, tuple(table.notes)
        if labels.min() == labels.max():
            raise InputError(
                f"{'all' if labels[0] else 'none'} of its {len(frame)} rows are anomalies, and a "
                "benchmark needs both classes; `ucf detect` needs no labels"
            )
    return frame, labels.astype(np.int64), tuple(table.notes)


def as_matrix(frame: pd.DataFrame) -> np.ndarray:
    """Return a frame of numbers as a matrix in row order, with no second copy on the way."""
    return np.stack([cells.to_numpy(np.float64) for _, cells in frame.items()], axis=1)


def read_labels(table: Table, roles: list[Role], options: ReadOptions) -> np.ndarray:
    """Return 1 for an anomaly, 0 for a normal row and NaN for a row to drop.

    For a classification task, return each row's class as text, and None for a row to drop.
    """
    column = _only_label(table, roles, options)
    codes, distinct = pd.factorize(table.texts(column))
    texts = np.array([*map(_spell, distinct), None], dtype=object)[codes]
    is_missing = pd.isna(texts)
    if is_missing.all():
        raise InputError(f"the label column {quoted(table.names[column])} is empty")
    if is_missing.any():
        place = table.where(int(is_missing.argmax()), column)
        if options.missing != "drop":
            raise InputError(
                f"{place}: the label is missing. Labels are never imputed: fill it in, or give "
                f"{options.spell('missing', 'drop')}"
            )
        dropped = counted(int(is_missing.sum()), "row")
        table.notes.append(f"dropped {dropped} with no label, from {place}")
    counts = Counter(texts[~is_missing])
    if options.task == "classification":
        name = quoted(table.names[column])
        if not Column(table, column).is_whole or len(counts) > counts.total() / 2:
            raise InputError(
                f"column {name} has {len(counts):,} different values, so it holds no classes; "
                f"name the class column with {options.spell('label', 'NAME')}"
            )
        table.notes.append(f"classes: {name}, with {counted(len(counts), 'value')}")
        return texts
    anomalous = _anomalous_values(table, column, counts, options)
    labels = np.where(is_missing, np.nan, pd.Series(texts).isin(anomalous))
    anomalies = sum(counts[value] for value in anomalous)
    majority = ", which is most of them" if 2 * anomalies > counts.total() else ""
    table.notes.append(
        f"label: {quoted(table.names[column])}, with {listing(sorted(anomalous)) or 'nothing'} "
        f"for an anomaly in {anomalies} of {counts.total()} rows{majority}"
    )
    return labels


def _only_label(table: Table, roles: list[Role], options: ReadOptions) -> int:
    candidates = [column for column, role in enumerate(roles) if role == LABEL]
    if len(candidates) == 1:
        return candidates[0]
    remedy = f"give its name or number with {options.spell('label', 'NAME')}"
    if candidates:
        raise InputError(f"the label may be any of {table.listed(candidates)}; {remedy}")
    binary = [column for column in range(len(table.names)) if Column(table, column).is_two_valued]
    hint = "columns with two values" if binary else "its columns"
    raise InputError(
        f"a benchmark needs a label column, and none was found; {remedy} "
        f"({hint}: {table.listed(binary or range(len(table.names)))})"
    )


def _anomalous_values(
    table: Table, column: int, counts: Counter[str], options: ReadOptions
) -> set[str]:
    name, present = table.names[column], set(counts)
    shown = ", ".join(f"{quoted(v)} ({counted(n, 'row')})" for v, n in counts.most_common(10))
    has = f"the label column {quoted(name)} has {shown}{', ...' * (len(counts) > 10)}"
    if given := {_spell(value) for value in options.anomaly or options.normal}:
        absent = listing(sorted(given - present))
        if not given & present:
            raise InputError(f"{has}, and no {absent}; name one of its values")
        if absent:
            table.notes.append(f"no row has the label {absent}")
        return present & given if options.anomaly else present - given
    if present <= ANOMALOUS | NORMAL:
        return present & ANOMALOUS
    if present <= _YES | _NO and not _NAMES_THE_NORMAL.fullmatch(name):
        return present & _YES
    raise InputError(
        f"{has}. Say which of them mark anomalies with {options.spell('anomaly', 'VALUE')}, or "
        f"which mark normal rows with {options.spell('normal', 'VALUE')}"
    )


def _spell(text: str) -> str:
    """Return the one spelling of a label's value."""
    number = plain_number(text, ".")
    return spell_number(float(number)) if number else text.strip().strip("'").casefold()
