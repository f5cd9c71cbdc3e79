"""Give each column its role, by the user's options first and the rules second, and say so."""

from collections import defaultdict

import numpy as np

from benchdata.files._options import WARNING, ReadOptions, quoted
from benchdata.files._table import Table
from benchdata.files.columns import _roles
from benchdata.files.columns._column import Column, are_truth_words
from benchdata.files.columns._doubts import warn_of_roles
from benchdata.files.columns._roles import CATEGORY, LABEL, NUMBER, TRUTH, Role
from benchdata.utils import InputError, counted

_AS_ASKED = Role("as asked")
_MOST_FEATURES_LISTED = 100


def choose_columns(table: Table, options: ReadOptions, scored: Table | None = None) -> list[Role]:
    """Return each column's role, having put the roles and the warnings in the table's notes.

    If `table` holds training rows, `scored` is the table that will be scored against them.
    """
    columns = [Column(table, index) for index in range(len(table.names))]
    features, ignored, kept, categories = _named_columns(table, options)
    wanted = features | kept | categories
    labels = _label_columns(columns, wanted | ignored, options)
    if both := sorted(wanted.intersection(labels)):
        raise InputError(f"column {table.listed(both)} cannot be both the label and a feature")

    def role_of(column: Column) -> Role:
        if column.index in labels:
            return LABEL
        if column.index in ignored or (features and column.index not in wanted):
            return _AS_ASKED
        if column.index in categories:
            return CATEGORY
        if column.index in wanted:
            return _roles.feature_role(column, options)
        if labels and _roles.is_named_as_label(column):
            return Role("named like a label")
        if scored and _is_flag_never_raised(column, scored):
            return TRUTH
        role = _roles.guess_role(column, options)
        if role == NUMBER and (place := _refused_gap(column, scored, options)):
            table.notes.append(
                f"{WARNING}{place}, so that column of amounts was left out; to use it, give "
                f"{options.spell('missing', 'impute')} or {options.spell('missing', 'drop')}"
            )
            return Role("amounts with gaps")
        return role

    roles = list(map(role_of, columns))
    _note_roles(columns, roles, options)
    warn_of_roles(columns, roles, options)
    return roles


def checked_columns(table: Table, options: ReadOptions) -> dict[int, Role]:
    """Return the role of each column that the options leave in. None is taken for a label."""
    features, ignored, kept, categories = _named_columns(table, options)

    def role_of(column: Column) -> Role:
        if column.index in categories:
            return CATEGORY
        role = _roles.guess_role(column, options)
        is_kept = role != _roles.DATE and column.index in features | kept
        return _roles.feature_role(column, options) if is_kept or role.doubt else role

    chosen = features | kept | categories if features else set(range(len(table.names)))
    return {index: role_of(Column(table, index)) for index in sorted(chosen - ignored)}


def features_of(roles: list[Role]) -> dict[int, Role]:
    return {column: role for column, role in enumerate(roles) if role.is_feature}


def _named_columns(table: Table, options: ReadOptions) -> list[set[int]]:
    lists = options.features, options.ignore, options.keep, options.categories
    return [set(map(table.find, names)) for names in lists]


def _label_columns(columns: list[Column], spoken_for: set[int], options: ReadOptions) -> list[int]:
    """Return the column that the user named as the label, or all those that look like one."""
    table = columns[0].table
    if options.label is not None:
        is_there = table.match(options.label) is not None
        if options.label.lower() == "none" and not is_there:
            return []
        # In a folder of several formats, a column's name is not meant for the files of arrays.
        if is_there or options.label.isdigit() or not table.roles_known:
            return [table.find(options.label)]
    guessed = _roles.guess_labels(columns, options)
    return [column.index for column in guessed if column.index not in spoken_for]


def _is_flag_never_raised(column: Column, scored: Table) -> bool:
    """Whether a training column is all "f", say, and the scored file shows the "t"."""
    if column.levels != 1 or not column.words:
        return False
    other = scored.match(column.table.names[column.index])
    return other is not None and are_truth_words(column.words + Column(scored, other).words)


def _refused_gap(column: Column, scored: Table | None, options: ReadOptions) -> str:
    """Describe the first gap in a column with a unit, if this reading accepts no gap."""
    if options.typed or options.missing != "error" or column.index not in column.table.units:
        return ""
    for table in filter(None, (column.table, scored)):
        index = table.match(column.table.names[column.index])
        if index is not None and (is_gap := np.isnan(table.values[:, index])).any():
            row = int(is_gap.argmax())
            whose = " of the scored file" if table is scored else ""
            return (
                f"{table.where(row, index)}{whose}: {quoted(table.cells(row)[index])} is no number"
            )
    return ""


def _note_roles(columns: list[Column], roles: list[Role], options: ReadOptions) -> None:
    table, features = columns[0].table, features_of(roles)
    by_kind = defaultdict(list)
    for index, role in enumerate(roles):
        by_kind[role.kind].append(index)
    left_out = {kind: found for kind, found in by_kind.items() if found[0] not in features}
    told = "; ".join(
        f"{table.listed(found, 12 if kind == _AS_ASKED.kind else len(found))} ({kind})"
        for kind, found in left_out.items()
    )
    if not features:
        raise InputError(
            f"it has no {'' if options.typed else 'numeric '}feature: {told}. Check "
            f"{options.spell('delimiter', 'CHAR')} and {options.spell('header', 'NUMBER')}, or "
            f"name the features with {options.spell('features', 'NAME')}"
        )
    if left_out and not (table.roles_known and set(left_out) == {LABEL.kind}):
        table.notes.append(f"not features: {told}")
    if table.roles_known:
        return
    listed = table.listed(features, _MOST_FEATURES_LISTED)
    table.notes.append(f"{counted(len(features), 'feature')}: {listed}")
    numbers = [columns[index] for index in by_kind[NUMBER.kind]]
    nominal = [
        c.index for c in numbers if table.declared.get(c.index) == "category" and c.levels > 2
    ]
    for remark, found in (
        ("read as categories", by_kind[CATEGORY.kind]),
        ("nominal attributes read as the numbers they hold", nominal),
    ):
        if found:
            table.notes.append(f"{remark}: {table.listed(found, _MOST_FEATURES_LISTED)}")
    if not options.features and (binary := [c for c in features if columns[c].is_two_valued]):
        remedy = options.spell("ignore" if LABEL in roles else "label", "NAME")
        table.notes.append(
            f"features with two values only: {table.listed(binary, _MOST_FEATURES_LISTED)}; if "
            f"one is a label, give {remedy}"
        )
