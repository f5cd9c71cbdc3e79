"""What every format is read into."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from benchdata.files._numbers import (
    CURRENCY,
    decimal_evidence,
    is_missing,
    plain_number,
    spell_number,
    split_unit,
)
from benchdata.files._options import ReadOptions, listing, quoted
from benchdata.utils import InputError, counted

FEW_CATEGORIES = 12
_SAMPLE_WORDS = 1000


@dataclass
class Table:
    """A cell is a number (in `values`), a word (in `words`) or missing (in neither)."""

    names: list[str]
    values: np.ndarray  # NaN where the cell is no number
    words: dict[int, np.ndarray]  # only the columns that have any; None where the cell is no word
    cells: Callable[[int], list[str]]  # a row as the file has it
    positions: np.ndarray  # each row's number in the file
    position_name: str = "row"
    decimal: str = "."
    has_names: bool = True
    # X in a file of arrays is all features, and y is the label, whatever their values look like.
    roles_known: bool = False
    # What the format itself says of a column: "label", "id" or "category".
    declared: dict[int, str] = field(default_factory=dict)
    # A sparse file leaves out its zeros, and so any column that holds nothing else.
    is_sparse: bool = False
    units: dict[int, str] = field(default_factory=dict)
    # The columns in which some cell is not a plain number.
    irregular: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def where(self, row: int, column: int) -> str:
        return f"{self.position_name} {self.positions[row]}, column {quoted(self.names[column])}"

    def listed(self, columns: Iterable[int], most: int = 12) -> str:
        return listing([self.names[column] for column in columns], most)

    def texts(self, column: int) -> np.ndarray:
        """Return a column's cells with one spelling for each number, and None for a gap."""
        codes, numbers = pd.factorize(self.values[:, column])
        texts = np.array([*map(spell_number, numbers.tolist()), None], dtype=object)[codes]
        if column in self.words:
            np.copyto(texts, self.words[column], where=pd.notna(self.words[column]))
        return texts

    def match(self, name: str) -> int | None:
        """Return the column of that name, ignoring case, spaces and punctuation if need be."""
        if name in self.names:
            return self.names.index(name)
        for simplify in (str.casefold, _letters_and_digits):
            wanted = simplify(name.strip())
            found = [i for i, own in enumerate(self.names) if wanted and simplify(own) == wanted]
            if len(found) == 1:
                return found[0]
        return None

    def find(self, name: str) -> int:
        """Return the column that a user gave by name, or by number from 1."""
        column = self.match(name)
        if column is not None:
            return column
        if re.fullmatch(r"[0-9]{1,9}", name) and 1 <= int(name) <= len(self.names):
            return int(name) - 1
        raise InputError(f"it has no column {quoted(name)}; its columns are {listing(self.names)}")

    def read_words(self, options: ReadOptions) -> None:
        """Move the numbers that the fast parser left in `words` to `values`; clear the missing."""
        self.irregular |= {*self.words, *np.flatnonzero(np.isinf(self.values).any(axis=0)).tolist()}
        codes = {code.strip().casefold() for code in options.missing_values}
        # A comma makes a list, as in the other options, unless it is part of a number.
        lists = [code for code in codes if not plain_number(code, self.decimal)]
        codes |= {part.strip() for code in lists for part in code.split(",")}
        units = dict(options.units)
        cleared = sum(self._read_column(column, codes, units) for column in list(self.words))
        for code in codes:
            if number := plain_number(code, self.decimal) or plain_number(code, "."):
                is_code = self.values == float(number)
                cleared += int(is_code.sum())
                self.values[is_code] = np.nan
        if codes:
            shown = listing(options.missing_values)
            self.notes.append(f"read {shown} as a gap, in {counted(cleared, 'cell')}")

    def settled_units(self) -> tuple[tuple[str, str], ...]:
        """Return `ReadOptions.units`, in which a column of words has the unit ""."""
        wordy = {
            column: "" for column in self.words if np.isnan(self.values[:, column]).mean() > 0.5
        }
        return tuple((self.names[c].casefold(), unit) for c, unit in (wordy | self.units).items())

    def _read_column(self, column: int, codes: set[str], units: dict[str, str]) -> int:
        """Return how many of its cells were among the `codes` for a gap."""
        places, distinct = pd.factorize(self.words.pop(column))
        counts = np.bincount(places[places >= 0], minlength=len(distinct))
        is_code = np.array([cell.strip().casefold() in codes for cell in distinct], dtype=bool)
        words = np.array([None if is_missing(cell) else cell.strip() for cell in distinct], object)
        words[is_code] = None
        values = self.values[:, column]

        def move(numbers: np.ndarray) -> None:
            # The last entry is for the place -1, a cell that the fast parser has dealt with.
            np.copyto(values, np.append(numbers, np.nan)[places], where=np.isnan(values))
            words[~np.isnan(numbers)] = None

        move(_numbers(words, self.decimal))
        settled = units.get(self.names[column].casefold())
        if unit := _commonest_unit(words, counts) if settled is None else settled:
            parts = (split_unit(word or "") for word in words)
            texts = [number if own == unit else "" for number, own in parts]
            # Amounts may be in another country's style than the rest, as in 12,5 beside $3.50.
            amounts = _numbers(texts, decimal_evidence(texts[:_SAMPLE_WORDS])[0] or self.decimal)
            bare = values[~np.isnan(values)]
            if settled or _are_amounts(unit, amounts, counts * pd.notna(words), bare):
                move(amounts)
                self.units[column] = unit
        if any(words):
            self.words[column] = np.append(words, [None])[places]
        return int(counts[is_code].sum())


def _numbers(texts: Iterable[str | None], mark: str) -> np.ndarray:
    return np.array([float((text and plain_number(text, mark)) or "nan") for text in texts])


def are_placeholders(word_levels: int, number_levels: int) -> bool:
    """Whether words only stand in for numbers, as "Not Available" does, however common they are."""
    return word_levels <= 2 and number_levels > FEW_CATEGORIES


def _commonest_unit(words: np.ndarray, counts: np.ndarray) -> str:
    votes: Counter[str] = Counter()
    for place in np.flatnonzero(pd.notna(words))[:_SAMPLE_WORDS].tolist():
        votes[split_unit(words[place])[1]] += counts[place]
    return max(filter(None, votes), key=votes.__getitem__, default="")


def _are_amounts(unit: str, amounts: np.ndarray, counts: np.ndarray, bare: np.ndarray) -> bool:
    """Whether most cells of a column are numbers once `unit` is taken off.

    `amounts` and `counts` describe its distinct words, and `bare` holds its plain numbers.
    """
    is_amount = ~np.isnan(amounts)
    with_unit, others = counts[is_amount].sum(), counts[~is_amount & (counts > 0)]
    if not with_unit:
        return False
    # A unit that few cells have may be another scale, as in 5% among 0.05 and 0.07.
    is_other_scale = with_unit < len(bare) and not bare.min() <= np.nanmedian(amounts) <= bare.max()
    if is_other_scale and not CURRENCY.fullmatch(unit):
        return False
    levels = len(pd.unique(np.append(bare, amounts[is_amount])))
    if others.sum() >= 2 * len(others) > 0 and levels + len(others) <= FEW_CATEGORIES:
        return False  # categories, such as "2 years", "3 years" and "10+ years"
    return with_unit + len(bare) >= others.sum() or are_placeholders(len(others), levels)


def column_names(header: Sequence[str], notes: list[str]) -> list[str]:
    """Return a distinct name for each column, numbering those that have none."""
    names: dict[str, None] = {}
    uses: Counter[str] = Counter()
    renamed = []
    for number, cell in enumerate(header, 1):
        name = given = " ".join(cell.split()) or f"column_{number}"
        while name in names:
            uses[given] += 1
            name = f"{given}_{uses[given] + 1}"
        if name != given:
            renamed.append(name)
        names[name] = None
    if renamed:
        notes.append(f"repeated column names were numbered: {listing(renamed)}")
    return list(names)


def _letters_and_digits(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())
