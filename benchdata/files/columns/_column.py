"""Facts about the cells of one column, each worked out when a rule first asks for it."""

import math
import re
from functools import cached_property

import numpy as np
import pandas as pd

from benchdata.files._table import Table, are_placeholders
from benchdata.files.columns._names import MEASUREMENT, QUANTITY, words_of

TRUE = {"true", "yes", "on", "t", "y"}
FALSE = {"false", "no", "off", "f", "n"}
ANOMALOUS = {"anomaly", "anomalous", "abnormal", "outlier"}
NORMAL = {"normal", "inlier", "nominal"}
MOST_CLASSES = 30
SHORTEST_SERIES = 5

_TRUTH_PAIRS = ({"t", "f"}, {"y", "n"}, {"on", "off"})
_HEAD = 50


class Column:
    def __init__(self, table: Table, index: int) -> None:
        self.table = table
        self.index = index
        self.name = words_of(table.names[index])
        self.values = table.values[:, index]

    def is_named(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.fullmatch(self.name))

    @property
    def is_quantity(self) -> bool:
        """Whether its name is that of something counted or measured."""
        return self.is_named(QUANTITY) or self.is_named(MEASUREMENT)

    @cached_property
    def words(self) -> list[str]:
        """The distinct cells that are neither numbers nor gaps, in the order of the file."""
        cells = self.table.words.get(self.index)
        return [] if cells is None else pd.factorize(cells)[1].tolist()

    @property
    def numbers(self) -> np.ndarray:
        return self.values[np.isfinite(self.values)]

    @cached_property
    def word_count(self) -> int:
        return int(pd.notna(self.table.words[self.index]).sum()) if self.words else 0

    @cached_property
    def filled(self) -> int:
        return self.word_count + int(np.count_nonzero(~np.isnan(self.values)))

    @property
    def is_mostly_words(self) -> bool:
        return self.word_count > self.filled / 2

    @property
    def has_placeholders(self) -> bool:
        return are_placeholders(len(self.words), self.levels - len(self.words))

    @cached_property
    def levels(self) -> int:
        """How many distinct values it holds."""
        return len(self.words) + len(pd.unique(self.numbers))

    @property
    def distinct_share(self) -> float:
        return self.levels / max(self.filled, 1)

    @cached_property
    def is_whole(self) -> bool:
        """Whether it has no fraction. A column of words has none."""
        return all(
            np.all(np.isnan(part) | (part == np.round(part)))
            for part in (self.values[:_HEAD], self.values)
        )

    @cached_property
    def digits(self) -> int:
        """The usual length of its numbers if they could be codes, which are whole and unsigned."""
        if not (self.is_whole and len(self.numbers)) or self.index in self.table.units:
            return 0
        numbers = np.sort(self.numbers)
        return 0 if numbers[0] < 0 else len(f"{numbers[len(numbers) // 2]:.0f}")

    @property
    def never_falls(self) -> bool:
        numbers = self.numbers
        return len(numbers) >= SHORTEST_SERIES and bool(np.all(numbers[1:] >= numbers[:-1]))

    @property
    def is_run(self) -> bool:
        """Whether it holds each of some consecutive whole numbers once, in any order."""
        span = float(self.values.max()) - float(self.values.min())
        return span == len(self.values) - 1 and self.is_whole and self.distinct_share == 1

    @property
    def has_classes(self) -> bool:
        """Whether its values are few for the number of rows."""
        most = MOST_CLASSES if self.is_mostly_words else math.sqrt(2 * self.filled)
        return self.is_whole and self.levels <= min(most, MOST_CLASSES)

    @cached_property
    def is_two_valued(self) -> bool:
        """Whether it is all 0/1, -1/1, yes/no or the like."""
        head = self.values[:_HEAD]
        if not np.isin(head[~np.isnan(head)], (-1, 0, 1)).all() or len(self.words) > _HEAD:
            return False
        numbers = set(pd.unique(self.numbers).tolist())
        if not self.words:
            return numbers in ({0, 1}, {-1, 1})
        words = {word.strip("'").casefold() for word in self.words}
        are_known = words <= (TRUE | FALSE | ANOMALOUS | NORMAL) - {"on", "off"}
        return are_known and numbers <= {0, 1} and len(words) + len(numbers) == 2


def are_truth_words(words: list[str]) -> bool:
    """A letter counts only beside its opposite, since a lone F may be a sex or a unit."""
    if not 0 < len(words) <= _HEAD:
        return False
    spelled = {word.lower() for word in words}
    letters = spelled - {"true", "false", "yes", "no"}
    return not letters or letters in _TRUTH_PAIRS or (letters < spelled <= TRUE | FALSE)
