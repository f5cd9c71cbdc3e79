"""Decide which columns hold numbers or categories, and read them as a matrix of cells."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from ucf.tabular._table import Table

NUMBER, CATEGORY, EMPTY, LEFT_OUT = "number", "category", "empty", "left out"

# Gives the cells of some rows: float64, with one line for each column in use.
CellReader = Callable[[slice | np.ndarray], np.ndarray]

_NUMBER_TYPES = {"integer", "floating", "mixed-integer-float", "decimal", "boolean"}
_DURATION_TYPES = {"timedelta", "timedelta64"}
_DATE_TYPES = {"datetime", "datetime64", "date", "time", "period"}
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE_PATTERN = re.compile(
    rf"""\s*(\d{{4}}([-/.])\d\d?\2\d\d? | \d\d?([-/.])\d\d?\3\d{{4}} | \d\d?/\d\d?/\d\d
    | \d\d?[-/\ ]{_MONTH}[-/\ ]\d{{2,4}} | {_MONTH}\ \d\d?,?\ \d{{4}})([T\ :]\d.*)?\s*""",
    re.VERBOSE | re.IGNORECASE,
)
_WORDS_TRIED = 200


class LeftOutColumnWarning(UserWarning):
    """Some columns of the training table, such as ids and dates, are not used."""


@dataclass
class Columns:
    """How the columns of the training table are read.

    Attributes
    ----------
    kinds : list of str
        NUMBER, CATEGORY, EMPTY or LEFT_OUT, for each column.
    left_out : dict
        The reason why each column that is left out is, by its name.
    codes : dict
        For the position of each category column, the codes of the words that it tells apart.
    """

    kinds: list[str]
    left_out: dict[Hashable, str]
    codes: dict[int, dict[str, int]]

    @property
    def used(self) -> list[int]:
        return [position for position, kind in enumerate(self.kinds) if kind != LEFT_OUT]

    @property
    def is_category(self) -> np.ndarray:
        """One truth value for each column in use."""
        return np.array([self.kinds[position] == CATEGORY for position in self.used])

    def without_left_out(self, absent: Collection[int]) -> "Columns":
        """How to read a table that lacks the left-out columns at these positions."""
        kept = [position for position in range(len(self.kinds)) if position not in absent]
        codes = {kept.index(position): codes for position, codes in self.codes.items()}
        return Columns([self.kinds[position] for position in kept], self.left_out, codes)

    def values(self, table: Table, position: int, words: Mapping[float, str] | None) -> pd.Series:
        """One column as floats, or as spelt words if it is a category, or has `words`."""
        column = table.column(position)
        if words is None and infer_dtype(column) == "boolean":
            words = {0: "False", 1: "True"}
        if self.kinds[position] == NUMBER:
            column = pd.Series(self.read(table, position), dtype=float)
            if words is None:
                return column
        places, distinct = factorise(column)
        spelt = [(words or {}).get(word, spelling(word)) for word in distinct]
        codes, categories = pd.factorize(np.array([*spelt, None], dtype=object))
        return pd.Series(pd.Categorical.from_codes(codes[places], categories))

    def give_codes(self, position: int, words: Iterable[str]) -> None:
        self.codes[position] = {word: code for code, word in enumerate(words)}

    def report_left_out(self) -> None:
        """Warn of the columns that are left out, or raise ValueError if none remains."""
        reasons = "; ".join(f"{name!r}, because {why}" for name, why in self.left_out.items())
        if NUMBER not in self.kinds and CATEGORY not in self.kinds:
            detail = f" Left out: {reasons}." if reasons else ""
            raise ValueError(f"X has no column of numbers or categories to use.{detail}")
        if reasons:
            warnings.warn(
                f"TabularUCF leaves out these columns: {reasons}. Drop them to silence this "
                "warning, or turn them into numbers to have them used.",
                LeftOutColumnWarning,
                stacklevel=4,
            )

    def reader(self, table: Table) -> CellReader:
        """A cell is a number, a word's code (-1 if it has none), or NaN for a gap."""
        matrix = table.matrix if set(self.kinds) == {NUMBER} else None
        columns = [self.read(table, position) for position in self.used if matrix is None]

        def read(rows: slice | np.ndarray) -> np.ndarray:
            lines = [column[rows] for column in columns] if matrix is None else matrix[rows].T
            cells = np.asarray(lines, dtype=float)
            infinite = np.isinf(cells)
            if infinite.any():
                name = table.names[self.used[infinite.any(axis=1).argmax()]]
                raise ValueError(
                    f"Column {name!r} contains infinity. Replace it with a large number if it is "
                    "a measurement, or with NaN if the value is missing."
                )
            return cells

        return read

    def read(self, table: Table, position: int) -> np.ndarray:
        """The cells of one column."""
        column = table.column(position)
        if self.kinds[position] == NUMBER:
            return _numbers(column, table.names[position])
        if self.kinds[position] == EMPTY:  # any value at all is a change
            return np.where(column.isna(), np.nan, 0.0)
        places, words = factorise(column)
        codes = [self.codes[position].get(spelling(word), -1) for word in words]
        return np.array([*codes, np.nan], dtype=np.float32)[places]


def choose_columns(table: Table) -> Columns:
    """Give each column its kind. The words have no codes yet."""
    if table.matrix is not None and not np.isnan(table.matrix[0]).any():
        return Columns([NUMBER] * len(table.names), {}, {})
    columns = Columns([], {}, {})
    for position, name in enumerate(table.names):
        kind, reason = _kind_of(table.column(position))
        columns.kinds.append(kind)
        if kind in (CATEGORY, LEFT_OUT):
            _warn_of_stray_words(name, table.column(position), kind)
        if kind == LEFT_OUT:
            columns.left_out[name] = reason
    return columns


def count_words(column: pd.Series) -> Counter[str]:
    """How many rows have each word, in the order of their first rows."""
    places, words = factorise(column)
    counts: Counter[str] = Counter()
    for word, count in zip(words, np.bincount(places[places >= 0]).tolist(), strict=True):
        counts[spelling(word)] += count
    return counts


def _kind_of(column: pd.Series) -> tuple[str, str]:
    """The kind of a column, and the reason if it is left out."""
    if column.isna().all():
        return EMPTY, ""
    value_type = infer_dtype(column)
    if value_type in _NUMBER_TYPES | _DURATION_TYPES:
        return NUMBER, ""
    if value_type == "complex":
        return LEFT_OUT, "it holds complex numbers"
    if value_type in _DATE_TYPES:
        return LEFT_OUT, "it holds dates or times"
    places, words = factorise(column)
    tried = words[:_WORDS_TRIED]
    if np.mean([_DATE_PATTERN.fullmatch(str(word)) is not None for word in tried]) > 0.5:
        return LEFT_OUT, "it holds dates or times"
    counts = np.bincount(places[places >= 0])
    if np.count_nonzero(counts == 1) > len(column) / 2:
        return LEFT_OUT, "it has a different word in most rows, like an id"
    return CATEGORY, ""


def _warn_of_stray_words(name: Hashable, column: pd.Series, kind: str) -> None:
    """Warn if a few words keep a column of numbers from being read as such."""
    if infer_dtype(column) not in ("string", "mixed", "mixed-integer"):
        return
    sample = column.iloc[:: len(column) // _WORDS_TRIED + 1].dropna()
    if _is_no_number(sample).mean() >= 0.5:  # which spares a column of words the whole search
        return
    is_stray = _is_no_number(column) & column.notna().to_numpy()
    if 0 < is_stray.sum() < column.count() / 2:
        row = int(is_stray.argmax())
        fate = "read as a category" if kind == CATEGORY else kind
        warnings.warn(
            f"Column {name!r} holds mostly numbers, but is {fate} because of {column.iloc[row]!r} "
            f"in row {column.index.tolist()[row]!r} (such cells: {is_stray.sum():,}). Make them "
            "gaps with pandas.to_numeric(column, errors='coerce'), or give a column of codes the "
            "'category' type.",
            stacklevel=5,
        )


def _is_no_number(column: pd.Series) -> np.ndarray:
    return pd.to_numeric(column.astype(str), errors="coerce").isna().to_numpy()


def _numbers(column: pd.Series, name: Hashable) -> np.ndarray:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return column.to_numpy()
    if column.isna().all():
        return np.full(len(column), np.nan)
    value_type = infer_dtype(column)
    if value_type in _DURATION_TYPES:
        return pd.to_timedelta(column).dt.total_seconds().to_numpy(float, na_value=np.nan)
    cause = f"it holds values of type {value_type}"
    if value_type not in {*_DATE_TYPES, "complex"}:
        try:
            return column.to_numpy(float, na_value=np.nan)
        except (TypeError, ValueError) as error:
            cause = str(error)
    raise ValueError(
        f"Column {name!r} held numbers in training, but not here: {cause}. "
        "Convert it, for instance with pandas.to_numeric(column, errors='coerce')."
    )


def factorise(column: pd.Series) -> tuple[np.ndarray, list[Any]]:
    """Each row's place in the list of distinct values (-1 for a gap), and that list."""
    try:
        places, words = pd.factorize(column)
    except (TypeError, NotImplementedError):  # cells such as lists cannot be hashed
        places, words = pd.factorize(column.map(str, na_action="ignore"))
    return places, words.tolist()


def spelling(word: object) -> str:
    """1, 1.0 and "1" are one word: a gap is enough to turn a column of integers into floats."""
    if isinstance(word, float | np.floating) and word.is_integer():
        return str(int(word))
    return str(word)
