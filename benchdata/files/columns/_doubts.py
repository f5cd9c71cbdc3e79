"""Warnings of the columns whose role may be wrong, each with the option that settles it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile

import numpy as np
import pandas as pd

from benchdata.files._numbers import spell_number
from benchdata.files._options import WARNING, ReadOptions, quoted
from benchdata.files._table import FEW_CATEGORIES, Table
from benchdata.files.columns import _names
from benchdata.files.columns._column import MOST_CLASSES, Column
from benchdata.files.columns._roles import CATEGORY, LABEL, NUMBER, Role
from benchdata.utils import counted

_MOST_ANNOTATIONS = 6
_MOST_FLAGS = 15
_FEWEST_TELLING_ROWS = 5
_SHORTEST_TELLING_RUN = 20
_TOP_ROWS = 10
_FEWEST_CODES = 3
_NINES = [
    float("9" * length + end)
    for length in range(1, 10)
    for end in ("9", "8", "9.9", "9.99", "9.999")
]


def warn_of_roles(columns: list[Column], roles: list[Role], options: ReadOptions) -> None:
    """Add a warning to the table's notes for each doubtful column that no option has settled."""
    table = columns[0].table
    for column, role in zip(columns, roles, strict=True):
        if role.doubt:
            keep = options.spell_list("keep", [_as_typed(table, column.index)])
            table.notes.append(
                f"{WARNING}{quoted(table.names[column.index])} was left out ({role.kind}), but "
                f"{role.doubt}; if it is a measurement, give {keep}"
            )
    labels = [column for column in columns if roles[column.index] == LABEL]
    beside_label = _two_valued_neighbours(columns, labels)
    doubtful = defaultdict(list)
    for column in _unsettled(columns, roles, options):
        if column in beside_label:
            doubtful["a second label (two values, next to the label)"].append(column.index)
        elif doubt := _doubt(column, roles[column.index], columns, labels):
            doubtful[doubt].append(column.index)
    for doubt, indices in doubtful.items():
        verb = "is a feature" if len(indices) == 1 else "are features"
        table.notes.append(_warning(table, indices, f"{verb}, but may be {doubt}", options))


def warn_of_drivers(
    table: Table, roles: list[Role], top_shares: np.ndarray, options: ReadOptions, *, trained: bool
) -> list[str]:
    """Return a warning for each feature that decides the top ranks and may be no measurement.

    `top_shares` has each feature's share in the scores of the top rows, the first rank first.
    `trained` says that `table` holds the training rows, and the top rows are another file's.
    """
    features = [index for index, role in enumerate(roles) if role.is_feature]
    decides = top_shares[:_TOP_ROWS] > 0.5
    drives = decides[0] | (decides.mean(axis=0) >= 0.3)
    drivers = [Column(table, features[position]) for position in np.flatnonzero(drives)]
    warnings = []
    for column in _unsettled(drivers, roles, options) if len(features) > 1 else []:
        if _looks_like_id(column) or (column.is_whole and column.is_named(_names.NUMBERED)):
            kind = "a code"
        elif column.is_quantity or not (column.is_named(_names.VERDICT) and column.has_classes):
            continue
        elif column.is_two_valued or (column.levels == 2 and not trained):
            kind = "a label"
        elif roles[column.index] == NUMBER and 2 <= column.levels <= 5:
            kind = "a label or a code"
        else:
            continue
        finding = f"alone decides some of the top ranks, and looks like {kind}"
        warnings.append(_warning(table, [column.index], finding, options))
    return warnings


def warn_of_codes(table: Table, features: dict[int, Role], options: ReadOptions) -> None:
    """Add a warning to the table's notes for each number that seems to stand for a gap."""
    found: dict[str, dict[int, int]] = defaultdict(dict)
    for index, role in features.items():
        if role == NUMBER and not table.roles_known:
            for code, count in _likely_codes(Column(table, index).numbers):
                found[code][index] = count
    for code, counts in found.items():
        table.notes.append(
            f"{WARNING}{code} fills {counted(sum(counts.values()), 'cell')} of "
            f"{table.listed(counts)}, apart from the other values; if it stands for a gap, give "
            f"{options.spell_list('missing_values', [*options.missing_values, code])}"
        )


def _likely_codes(numbers: np.ndarray) -> Iterator[tuple[str, int]]:
    """Yield each repeated number like 999 or -200 that stands apart, with its count."""
    values, counts = np.unique(numbers, return_counts=True)
    if len(values) <= FEW_CATEGORIES // 2:
        return
    is_suspect = np.isin(np.abs(values), _NINES)
    is_suspect[0] |= values[0] < 0 and values[0] % 1 == 0
    is_suspect &= counts >= _FEWEST_CODES
    if not is_suspect.any() or is_suspect.all():
        return
    others = np.repeat(values[~is_suspect], counts[~is_suspect])
    low, high = np.quantile(others, [0.01, 0.99], method="nearest").tolist()
    for value, count in zip(values[is_suspect].tolist(), counts[is_suspect].tolist(), strict=True):
        room = np.abs(others - value).min()
        is_far = not low <= value <= high and room > (high - low) / 2
        # A count may dip to -1 now and then, but less often than to 0.
        is_only_negative = value < 0 <= others[0] and (value < -1 or count > np.sum(others < 1))
        if is_far or is_only_negative:
            yield spell_number(value), count


def _unsettled(columns: list[Column], roles: list[Role], options: ReadOptions) -> list[Column]:
    if not columns or options.features or columns[0].table.roles_known:
        return []
    table = columns[0].table
    named = {table.find(name) for name in (*options.keep, *options.categories)}
    return [c for c in columns if roles[c.index].is_feature and c.index not in named]


def _doubt(column: Column, role: Role, columns: list[Column], labels: list[Column]) -> str:
    """Return what else a feature may be, or ""."""
    table = column.table
    label = "a second label" if labels else "a label"
    if column.is_named(_names.OUTCOME) and column.is_whole and column.levels <= MOST_CLASSES:
        return "" if column.is_quantity else f"{label}, by name"
    if any(_gives_away(column, other) for other in labels):
        return f"{label} (its rarer values occur only with the label's)"
    if column.index == 0 and _looks_like_id(column) and (column.digits > 5 or not table.has_names):
        return "an id (long whole numbers, nearly all different)"
    # UCI's tables have their class at one end, and Weka's have it last.
    is_first = column.index == 0 or (column.index == 1 and _looks_like_id(columns[0]))
    is_bare_end = not table.has_names and (is_first or column is columns[-1])
    is_nominal = table.declared.get(column.index) == "category"
    is_class_place = is_bare_end or (is_nominal and column is columns[-1])
    if is_class_place and not labels and len(columns) > 1 and column.has_classes:
        return "the class (few values, at one end of the table)"
    if role == CATEGORY or column.is_named(_names.QUANTITY):
        return ""
    if column.filled >= _SHORTEST_TELLING_RUN and not column.is_quantity and column.is_run:
        return "an id or a rank (consecutive numbers, each once)"
    if column.digits and column.is_named(_names.NUMBERED):
        return "a code, by name"
    is_named_as_clock = column.is_named(_names.CLOCK) or column.is_named(_names.MAYBE_CLOCK)
    if is_named_as_clock and column.never_falls:
        return "a clock (it never goes back)"
    return ""


def _looks_like_id(column: Column) -> bool:
    return column.digits >= 4 and column.distinct_share > 0.8 and not column.is_quantity


def _two_valued_neighbours(columns: list[Column], labels: list[Column]) -> list[Column]:
    """Return the short runs of two-valued columns that touch a label. A long one is features."""
    if sum(column.is_two_valued for column in columns) > _MOST_FLAGS:
        return []
    found = []
    for label in labels:
        for side in (columns[label.index + 1 :], columns[: label.index][::-1]):
            run = list(takewhile(lambda column: column.is_two_valued, side))
            if len(run) <= _MOST_ANNOTATIONS:
                found += run
    return found


def _gives_away(column: Column, label: Column) -> bool:
    """Whether the rows that differ from the column's usual value all have an unusual label."""
    if not (column.has_classes and label.has_classes):
        return False
    own, labelled = _is_unusual(column), _is_unusual(label)
    return own.sum() >= max(_FEWEST_TELLING_ROWS, labelled.sum() / 2) and bool(labelled[own].all())


def _is_unusual(column: Column) -> np.ndarray:
    cells = column.table.texts(column.index) if column.words else column.values
    codes = pd.factorize(cells, use_na_sentinel=False)[0]
    return codes != np.bincount(codes).argmax()


def _warning(table: Table, indices: list[int], finding: str, options: ReadOptions) -> str:
    names = [_as_typed(table, index) for index in indices]
    return (
        f"{WARNING}{table.listed(indices, len(indices))} {finding}; if so, give "
        f"{options.spell_list('ignore', names)} (if not, {options.spell_list('keep', names)})"
    )


def _as_typed(table: Table, index: int) -> str:
    """Return the column's name, or its number where the name is awkward on a command line."""
    name = table.names[index]
    return name if re.fullmatch(r"\w[\w .-]{0,40}", name, re.ASCII) else str(index + 1)
