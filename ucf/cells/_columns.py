"""Decide what each column holds, and read its cells as floats."""

import re
import warnings
from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from ucf.cells._spelling import Speller
from ucf.tabular import count_words, factorise, spelling

NUMBER, DATE, CATEGORY, LEFT_OUT = "number", "date", "category", "left out"

STRAY = np.inf  # a word among numbers or dates, or a word that training never saw
MISSPELT = -np.inf

_EPOCH = pd.Timestamp(0, tz="UTC").as_unit("s")
_LARGEST = 1e100  # numbers stop here, so that their squares are finite
_WORDS_TRIED_AS_DATES = 8


@dataclass
class Column:
    """How one column is read. A cell becomes a number, seconds since 1970 or a word's code.

    A gap becomes NaN, and a cell that cannot be read becomes `STRAY` or `MISSPELT`.
    """

    name: Hashable
    kind: str
    why_left_out: str = ""
    words: list[str] = field(default_factory=list)
    date_format: str = "ISO8601"
    time_zone: Any = None
    speller: Speller | None = None

    def read(self, cells: pd.Series) -> np.ndarray:
        if self.kind == NUMBER and cells.dtype.kind in "biufm":
            return _plain_numbers(cells)
        if self.kind == DATE and cells.dtype.kind == "M":
            return _seconds(pd.to_datetime(cells, utc=True))
        places, distinct = factorise(cells)
        return np.append(self.read_distinct(distinct), np.nan)[places]

    def read_distinct(self, distinct: list[Any]) -> np.ndarray:
        if self.kind == CATEGORY:
            codes = pd.Index(self.words, dtype=object).get_indexer([*map(spelling, distinct)])
            values = codes.astype(float)
            for i in np.flatnonzero(codes < 0):
                values[i] = MISSPELT if self.meant(distinct[i]) else STRAY
            return values
        if self.kind == DATE:
            known = [cell if isinstance(cell, date) else str(cell).strip() for cell in distinct]
            dates = pd.Series(known, dtype=object)
            values = _seconds(
                pd.to_datetime(dates, format=self.date_format, errors="coerce", utc=True)
            )
        else:
            values = np.array([_number(cell) for cell in distinct], dtype=float)
        return np.where(np.isfinite(values), values.clip(-_LARGEST, _LARGEST), STRAY)

    def meant(self, cell: Any) -> str | None:
        """The word of which this cell is a misspelling, if it is one."""
        return self.speller.meant(spelling(cell)) if self.speller else None

    def value(self, number: float) -> Any:
        """The number, date or word that was read as `number`."""
        if self.kind == CATEGORY:
            return self.words[int(number)]
        if self.kind == DATE:
            moment = pd.Timestamp(np.datetime64(round(number * 1e3), "ms"), tz="UTC")
            return moment.tz_convert(self.time_zone)
        return float(number)

    def show(self, number: float) -> str:
        """`value` in full, as a sentence gives it."""
        value = self.value(number)
        if self.kind == DATE:
            return str(value.tz_localize(None)).removesuffix(" 00:00:00")
        return value if self.kind == CATEGORY else repr(value + 0.0).removesuffix(".0")


def choose_column(name: Hashable, cells: pd.Series) -> Column:
    """Give a training column its kind."""
    if cells.isna().all():
        return Column(name, LEFT_OUT, "it is empty")
    if cells.dtype.kind == "c":
        return Column(name, LEFT_OUT, "it holds complex numbers")
    if cells.dtype.kind == "M":
        return Column(name, DATE, time_zone=cells.dt.tz)
    if cells.dtype.kind in "iufm":
        numbers = _plain_numbers(cells)
        if not np.isfinite(numbers).any():
            return Column(name, LEFT_OUT, "it has no finite number")
        if _counts_rows(numbers):
            return Column(name, LEFT_OUT, "it counts the rows, like an id")
        return Column(name, NUMBER)

    places, distinct = factorise(cells)
    counts = np.bincount(places[places >= 0], minlength=len(distinct))
    if not isinstance(cells.dtype, pd.CategoricalDtype):
        readings = [Column(name, DATE, date_format=form) for form in _date_formats(distinct)]
        for column in [Column(name, NUMBER), *readings]:
            is_read = np.isfinite(column.read_distinct(distinct))
            share = counts[is_read].sum() / counts.sum()
            # A few numbers beside a common word, such as 1, 2 and "3 or more", are categories.
            if share > 0.95 or (share > 0.5 and is_read.sum() > max(10, 2 * np.sum(~is_read))):
                return column
    if np.count_nonzero(counts == 1) > max(counts.sum() / 2, 1):
        return Column(name, LEFT_OUT, "it has a different word in most rows, like an id")
    words = count_words(cells)
    speller = Speller(words)
    right = sorted(word for word in words if not speller.meant(word))
    return Column(name, CATEGORY, words=right, speller=speller)


def _counts_rows(numbers: np.ndarray) -> bool:
    """Whether these are distinct whole numbers that follow each other, with few skipped."""
    if len(numbers) < 20 or not np.isfinite(numbers).all() or np.ptp(numbers) > 1.2 * len(numbers):
        return False
    return bool((numbers % 1 == 0).all()) and len(np.unique(numbers)) == len(numbers)


def _date_formats(distinct: list[Any]) -> list[str]:
    """The formats that some of the words have, first the one that reads the most."""
    ordered = sorted(str(cell).strip() for cell in distinct)
    formats = set()
    with warnings.catch_warnings(action="ignore"):  # pandas warns when a day must come first
        for word in ordered[:: 1 + len(ordered) // _WORDS_TRIED_AS_DATES]:
            for day_first in (False, True):
                form = guess_datetime_format(word, dayfirst=day_first) or ""
                if re.fullmatch(r"\d\d?/\d\d?/\d\d", word):
                    form = "%d/%m/%y" if day_first else "%m/%d/%y"
                if re.search("%d.*%[Yy]|%Y.%m", form):
                    formats.add("ISO8601" if form.startswith("%Y-%m-%d") else form)
    if len(formats) < 2:
        return list(formats)

    def failures(form: str) -> int:
        return np.isinf(Column("", DATE, date_format=form).read_distinct(distinct)).sum()

    return sorted(sorted(formats, reverse=True), key=failures)[:1]


def _plain_numbers(cells: pd.Series) -> np.ndarray:
    if cells.dtype.kind == "m":
        cells = cells.dt.total_seconds()
    values = cells.to_numpy(float, na_value=np.nan)
    return np.where(np.isinf(values), STRAY, values.clip(-_LARGEST, _LARGEST))


def _seconds(dates: pd.Series) -> np.ndarray:
    return (dates - _EPOCH).dt.total_seconds().to_numpy(float, na_value=np.nan)


def _number(cell: Any) -> float:
    if isinstance(cell, bool | np.bool_) or (isinstance(cell, str) and "_" in cell):
        return np.nan  # Python would read True as 1, and "1_2" as 12
    try:
        return float(cell)
    except (TypeError, ValueError, OverflowError):
        return np.nan
