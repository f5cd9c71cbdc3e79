"""Gather columns into a frame: tidied and with gaps dealt with, or as they are, for a check."""

import unicodedata

import numpy as np
import pandas as pd

from benchdata.files._options import WARNING, ReadOptions, listing, quoted
from benchdata.files._table import Table
from benchdata.files.columns._column import FALSE, TRUE, Column
from benchdata.files.columns._doubts import warn_of_codes
from benchdata.files.columns._roles import CATEGORY, DATE, NUMBER, TRUTH, Role
from benchdata.utils import InputError, counted

_TRUTH_VALUES = dict.fromkeys(TRUE, 1.0) | dict.fromkeys(FALSE, 0.0)
_ROUNDING = 1e-14  # as a share of the value: a few dozen units in the last place
_FEWEST_FOR_ROUNDING = 5
# A word as common as this among numbers, such as "Not Available", is how the file writes a gap.
_PLACEHOLDER_SHARE = 0.02
_FEWEST_PLACEHOLDERS = 5


def feature_frame(
    table: Table,
    features: dict[int, Role],
    options: ReadOptions,
    *,
    rows: np.ndarray | None = None,
    training: pd.DataFrame | None = None,
) -> tuple[pd.DataFrame, np.ndarray]:
    """Return the features, and the mask of the rows that they hold: `rows`, less those dropped.

    Numbers are float64, and share their memory with the table where they can. Gaps remain only
    if `options.typed`. Medians come from `training`, whose columns are in the order of
    `features`, if that is given.
    """
    kept = np.ones(len(table.values), dtype=bool) if rows is None else rows.copy()
    cells = {column: _read(table, column, role) for column, role in features.items()}
    if truth := [column for column, role in features.items() if role == TRUTH]:
        listed = table.listed(truth, len(truth))
        table.notes.append(f"read true or yes as 1, false or no as 0: {listed}")
    note_units(table, features)
    if options.typed:
        _warn_of_strays(table, features, options)
    warn_of_codes(table, features, options)
    for position, (column, role) in enumerate(features.items()):
        if role == CATEGORY and column not in table.declared:
            known_names = [] if training is None else training.iloc[:, position].cat.categories
            cells[column] = with_one_spelling(cells[column], list(known_names), table, column)

    def known(position: int, column: int) -> np.ndarray:
        values = cells[column][kept] if training is None else training.iloc[:, position].to_numpy()
        return values[np.isfinite(values)]

    gaps = {column: mask for column in cells if (mask := pd.isna(cells[column]) & kept).any()}
    if gaps:
        kept &= ~_rows_to_drop(table, gaps, options)
    if not kept.any():
        raise InputError(
            f"every row has a missing value; give {options.spell('missing', 'impute')}, or leave "
            f"out the emptiest columns with {options.spell('ignore', 'NAME')}"
        )
    rounded = []
    for position, (column, role) in enumerate(features.items()):
        if role == CATEGORY:
            continue
        reference = known(position, column)
        if (even := without_rounding(cells[column], reference)) is not None:
            cells[column] = even
            rounded.append(column)
        if column in gaps and options.missing == "impute":
            median = _median(known(position, column), table.names[column])
            cells[column] = np.where(gaps[column], median, cells[column])
    if rounded:
        table.notes.append(
            f"took values that differ only by rounding as equal: {table.listed(rounded)}"
        )
    chosen = slice(None) if kept.all() else kept
    return pd.DataFrame({table.names[c]: cells[c][chosen] for c in cells}, copy=False), kept


def _read(table: Table, column: int, role: Role) -> np.ndarray | pd.Categorical:
    if role == CATEGORY:
        return pd.Categorical(table.texts(column))
    values = table.values[:, column]
    if role == TRUTH and column in table.words:
        codes, words = pd.factorize(table.words[column])
        truth = np.array([_TRUTH_VALUES.get(word.lower(), np.nan) for word in words])
        values = np.where(codes >= 0, truth[codes], values)
    is_infinite = np.isinf(values)
    return np.where(is_infinite, np.nan, values) if is_infinite.any() else values


def note_units(table: Table, features: dict[int, Role]) -> None:
    if units := [f"{table.names[c]} in {table.units[c]}" for c in features if c in table.units]:
        table.notes.append(f"read without their units: {listing(units)}")


def _warn_of_strays(table: Table, features: dict[int, Role], options: ReadOptions) -> None:
    for column in table.irregular.intersection(features):
        if features[column] != NUMBER:
            continue
        is_stray = np.isinf(table.values[:, column])
        if column in table.words:
            is_stray |= pd.notna(table.words[column])
        if is_stray.any():
            row = int(is_stray.argmax())
            table.notes.append(
                f"{WARNING}{table.where(row, column)}: {quoted(table.cells(row)[column])} is not "
                f"a finite number, and was read as a gap ({counted(int(is_stray.sum()), 'cell')} "
                f"of that column); if it is one, give {options.spell('missing_values', 'WORD')}, "
                f"and if the column holds categories, {options.spell('categories', 'NAME')}"
            )


def _rows_to_drop(table: Table, gaps: dict[int, np.ndarray], options: ReadOptions) -> np.ndarray:
    """Refuse the gaps, or note what becomes of them."""
    has_gap = np.logical_or.reduce(list(gaps.values()))
    row = int(has_gap.argmax())
    column = next(column for column, mask in gaps.items() if mask[row])
    first = table.where(row, column)
    values = counted(sum(int(mask.sum()) for mask in gaps.values()), "missing value")
    if options.missing == "drop":
        table.notes.append(
            f"dropped {counted(int(has_gap.sum()), 'row')} with {values}, from {first}"
        )
        return has_gap
    if options.missing == "impute":
        but = " (a category keeps its gaps)" if options.typed else ""
        table.notes.append(f"put the column's median for {values}, from {first}{but}")
    elif options.typed:
        table.notes.append(f"kept the rows with gaps: {values}, from {first}")
    else:
        cell = table.cells(row)[column]
        fault = f"{quoted(cell)} is not a finite number" if cell else "the value is missing"
        raise InputError(
            f"{first}: {fault} ({values} in all). Mend it, or give "
            f"{options.spell('missing', 'impute')} (the column's median), "
            f"{options.spell('missing', 'drop')} (the row) or {options.spell('ignore', 'NAME')}"
        )
    return np.zeros_like(has_gap)


def _median(known: np.ndarray, name: str) -> float:
    if not len(known):
        raise InputError(f"column {quoted(name)} has no number to impute from; leave it out")
    return float(2 * np.median(known / 2))  # halved, so that the largest numbers cannot overflow


def with_one_spelling(
    cells: pd.Categorical, known: list[str], table: Table, column: int
) -> pd.Categorical:
    """Spell each category as `known` does, or else in the commonest way, and note any change."""
    commonest_first = cells.value_counts().sort_values(ascending=False, kind="stable").index
    spellings: dict[str, str] = {}
    for name in (*known, *commonest_first):
        spellings.setdefault(_plain_spelling(name), name)
    renamed = {name: spellings[_plain_spelling(name)] for name in cells.categories}
    renamed |= {name: name for name in known}
    if not (changed := [name for name in cells.categories if renamed[name] != name]):
        return cells
    table.notes.append(
        f"in {quoted(table.names[column])}, took spellings such as {quoted(changed[0])} and "
        f"{quoted(renamed[changed[0]])} for one category"
    )
    return pd.Categorical(np.asarray(cells.map(renamed, na_action="ignore"), dtype=object))


def _plain_spelling(name: str) -> str:
    plain = " ".join(unicodedata.normalize("NFKC", name).split()).removesuffix(".")
    # Codes of one letter, such as m and M, may well differ.
    return plain.casefold() if len(plain) > 1 else plain


def without_rounding(values: np.ndarray, reference: np.ndarray) -> np.ndarray | None:
    """Where most of `reference` is one value, set to it the `values` that differ by rounding.

    Scaling would otherwise blow up 0.30000000000000004 among 0.3. None means no change.
    """
    if len(reference) < _FEWEST_FOR_ROUNDING:
        return None
    usual = float(np.partition(reference, len(reference) // 2)[len(reference) // 2])
    if abs(usual) * _ROUNDING > 0.1:  # whole numbers that differ by 1 are still different
        return None

    def is_near(numbers: np.ndarray) -> np.ndarray:
        if usual:
            return np.abs(numbers - usual) <= abs(usual) * _ROUNDING
        # What a subtraction leaves of 0 is a multiple of a power of 2; a small measurement is not.
        return (np.abs(numbers) <= _ROUNDING) & (np.fmod(numbers, 2.0**-64) == 0)

    if is_near(reference).mean() <= 0.5:
        return None
    differs = is_near(values) & (values != usual)
    return np.where(differs, usual, values) if differs.any() else None


def cell_frame(table: Table, roles: dict[int, Role], options: ReadOptions) -> pd.DataFrame:
    """Return these columns, indexed by the rows' numbers in the file.

    Stray words stay among the numbers, dates stay text, and ids and codes are categories.
    """
    note_units(table, roles)
    warn_of_codes(table, roles, options)
    cells = {table.names[c]: _cells(Column(table, c), role) for c, role in roles.items()}
    return pd.DataFrame(cells, index=table.positions, copy=False)


def _cells(column: Column, role: Role) -> np.ndarray | pd.Categorical:
    table = column.table
    if role == DATE and column.digits == 8:  # 20240131
        texts = pd.Series(table.texts(column.index), dtype=object)
        return texts.str.replace(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", regex=True).to_numpy()
    if role == DATE and column.is_mostly_words:
        return table.texts(column.index)
    if role not in (NUMBER, DATE):
        texts = table.texts(column.index)
        for word in {"True", "False"}.intersection(column.words):  # as pandas respells TRUE
            rows = np.flatnonzero(texts == word)
            texts[rows] = table.cells(rows[0])[column.index]
        return pd.Categorical.from_codes(*pd.factorize(texts))
    if not column.words:
        return column.values
    words = pd.Series(table.words[column.index], dtype=object)
    counts = words.value_counts()
    usual = counts.index[counts >= max(_PLACEHOLDER_SHARE * len(words), _FEWEST_PLACEHOLDERS)]
    if len(usual):
        shown = listing(usual.tolist())
        table.notes.append(f"in {table.listed([column.index])}, read {shown} as a gap")
    return np.where(words.notna() & ~words.isin(usual), words, column.values)
