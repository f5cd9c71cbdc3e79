"""Read the file to score and the file to train on, and pair their columns."""

import sys
from collections.abc import Hashable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchdata.files import WARNING, ReadOptions, listing, naming
from benchdata.files.columns import (
    Role,
    cell_frame,
    checked_columns,
    choose_columns,
    feature_frame,
    features_of,
)
from benchdata.files.formats import Table, read_table, with_same_columns
from benchdata.utils import InputError

_BY_POSITION = "columns were matched by position, since a file has no column names"
_NAME_THEM = "give both files a header, so that columns can be matched by name"


@dataclass(frozen=True)
class Input:
    """A file's table, and `frame`: its `features` in the rows that are `kept`."""

    path: Path
    table: Table
    roles: list[Role]
    features: list[int]
    frame: pd.DataFrame
    kept: np.ndarray

    @property
    def columns(self) -> dict[Hashable, int]:
        """For each name in `frame`, its column in `table`."""
        return dict(zip(self.frame.columns, self.features, strict=True))

    def tell(self, *notes: str) -> None:
        for note in notes:
            print(f"{self.path}: {note}", file=sys.stderr)


def tell_notes(sources: list[Input], *, warnings: bool) -> None:
    """Print the warnings, or the other notes. Warnings go last, where they stay in sight."""
    for source in sources:
        source.tell(*(note for note in source.table.notes if note.startswith(WARNING) == warnings))


def read_inputs(path: Path, train: Path | None, options: ReadOptions) -> tuple[Input, Input | None]:
    """Return the file to score, and the training file if there is one."""
    table, known = _read_tables(path, train, options)
    if train is None:
        return _training_input(path, table, options, None), None
    training = _training_input(train, known, _meant_for(known, table, options), table)
    with naming(path):
        columns = _matching_columns(table, training, options)
        features = dict(zip(columns, features_of(training.roles).values(), strict=True))
        frame, kept = feature_frame(table, features, options, training=training.frame)
    unused = Role("not a feature of the training file")
    roles = [features.get(column, unused) for column in range(len(table.names))]
    frame.columns = training.frame.columns
    if frame.equals(training.frame):
        table.notes.append(
            f"{WARNING}its rows are the training rows, which hides their anomalies; leave out "
            "--train to score a file against itself"
        )
    emptied = frame.isna().all().to_numpy() & (training.frame.isna().mean().to_numpy() < 0.5)
    if emptied.any() and len(frame) > 1:
        table.notes.append(
            f"{WARNING}no row has a value in {table.listed(np.array(columns)[emptied])}, which "
            "most training rows have; mend the file, or give --ignore NAME"
        )
    return Input(path, table, roles, columns, frame, kept), training


def read_cells(path: Path, train: Path | None, options: ReadOptions) -> tuple[Input, Input]:
    """Return the file to check and the file to learn from, which is the same without `train`.

    Both frames have the training file's column names, but the first may lack some of them.
    """
    table, known = _read_tables(path, train, options)
    with naming(train or path):
        roles = checked_columns(known, _meant_for(known, table, options))
        learned = _cell_input(train or path, known, roles, options)
    if train is None:
        return learned, learned
    if table.has_names and known.has_names:
        matches = _columns_by_name(table, known.names)
    elif len(table.names) == len(known.names):
        table.notes.append(_BY_POSITION)
        matches = {name: column for column, name in enumerate(known.names)}
    else:
        raise InputError(
            f"{path} has {len(table.names)} columns and {train} has {len(known.names)}; "
            + _NAME_THEM
        )
    if added := sorted(set(range(len(table.names))) - set(matches.values())):
        table.notes.append(f"not checked, as the training file lacks them: {table.listed(added)}")
    shared = {name: role for c, role in roles.items() if (name := known.names[c]) in matches}
    checked = _cell_input(path, table, {matches[n]: role for n, role in shared.items()}, options)
    checked.frame.columns = list(shared)
    return checked, learned


def _read_tables(path: Path, train: Path | None, options: ReadOptions) -> tuple[Table, Table]:
    """Return the tables of `path` and of `train`, which are one and the same without `train`."""
    known = read_table(train or path, options)
    if train is None:
        return known, known
    table = read_table(path, replace(options, units=known.settled_units() if options.typed else ()))
    known = with_same_columns(known, table)
    return with_same_columns(table, known), known


def _cell_input(path: Path, table: Table, roles: dict[int, Role], options: ReadOptions) -> Input:
    frame = cell_frame(table, roles, options)
    all_roles = [roles.get(column, Role("as asked")) for column in range(len(table.names))]
    return Input(path, table, all_roles, list(roles), frame, np.ones(len(frame), dtype=bool))


def _training_input(path: Path, table: Table, options: ReadOptions, scored: Table | None) -> Input:
    with naming(path):
        roles = choose_columns(table, options, scored)
        features = features_of(roles)
        frame, kept = feature_frame(table, features, options)
        if len(frame) < 2:
            raise InputError("one row is too few to learn from; give more rows with --train FILE")
    return Input(path, table, roles, list(features), frame, kept)


def _meant_for(table: Table, other: Table, options: ReadOptions) -> ReadOptions:
    """Return `options` without the label and the ignored columns that only `other` has."""

    def applies(name: str) -> bool:
        return table.match(name) is not None or other.match(name) is None

    return replace(
        options,
        label=options.label if options.label and applies(options.label) else None,
        ignore=tuple(filter(applies, options.ignore)),
    )


def _matching_columns(table: Table, training: Input, options: ReadOptions) -> list[int]:
    if not (table.has_names and training.table.has_names):
        return _columns_by_position(table, training, options)
    wanted = [training.table.names[column] for column in training.features]
    by_name = _columns_by_name(table, wanted)
    if absent := [name for name in wanted if name not in by_name]:
        raise InputError(
            f"it lacks these features of {training.path}: {listing(absent)}. Add them, or leave "
            f"them out with --ignore NAME. Its columns are {listing(table.names)}"
        )
    if unused := sorted(set(range(len(table.names))) - set(by_name.values())):
        table.notes.append(f"not features, as in the training file: {table.listed(unused)}")
    return [by_name[name] for name in wanted]


def _columns_by_name(table: Table, wanted: list[str]) -> dict[str, int]:
    columns: dict[int, str] = {}
    # Exact names first, so that "A" cannot take the column that "a" needs.
    for name in sorted(wanted, key=lambda name: name not in table.names):
        if (column := table.match(name)) is not None:
            columns.setdefault(column, name)
    return {name: column for column, name in columns.items()}


def _columns_by_position(table: Table, training: Input, options: ReadOptions) -> list[int]:
    table.notes.append(_BY_POSITION)
    width = len(table.names)
    is_bare = not (table.has_names or table.roles_known)
    if is_bare and width == len(training.features):
        return list(range(width))
    if is_bare and width == len(training.table.names) and not training.table.roles_known:
        if unused := sorted(set(range(width)) - set(training.features)):
            table.notes.append(f"not features, as in the training file: {table.listed(unused)}")
        return training.features
    options = _meant_for(table, training.table, options)
    features = list(features_of(choose_columns(table, options)))
    if len(features) != len(training.features):
        raise InputError(
            f"it has {len(features)} features and {training.path} has {len(training.features)}; "
            + _NAME_THEM
        )
    return features
