"""The columns that `score` and `detect` add to a file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchdata.utils import as_text_cell

_BLOCK_ROWS = 10_000
_PERCENTS = np.array([f" ({percent}%)" for percent in range(101)], dtype=object)


@dataclass(frozen=True)
class TopFeatures:
    """For each row, the positions of the features with the largest shares, and those in percent."""

    positions: np.ndarray
    percents: np.ndarray

    @classmethod
    def empty(cls, rows: int, count: int) -> "TopFeatures":
        return cls(np.zeros((rows, count), np.int32), np.zeros((rows, count), np.int8))

    def fill(self, rows: slice, shares: np.ndarray) -> None:
        largest = np.argsort(-shares, axis=1, kind="stable")[:, : self.positions.shape[1]]
        self.positions[rows] = largest
        self.percents[rows] = np.round(100 * np.take_along_axis(shares, largest, axis=1))

    def texts(self, rows: slice, names: list[str]) -> list[str]:
        """Return text like "pressure (81%); flow (12%)" for each of `rows`."""
        positions, percents = self.positions[rows].T, self.percents[rows].T
        if not len(positions):
            return [""] * positions.shape[1]
        first = np.array(list(map(as_text_cell, names)), dtype=object)
        later = np.array([f"; {name}" for name in names], dtype=object)
        texts = first[positions[0]] + _PERCENTS[percents[0]]
        for position, percent in zip(positions[1:], percents[1:], strict=True):
            named = percent > 0
            texts[named] += later[position[named]] + _PERCENTS[percent[named]]
        return texts.tolist()


@dataclass(frozen=True)
class Results:
    """One entry for each row that was scored."""

    scores: np.ndarray
    flags: np.ndarray
    top_features: TopFeatures
    p_values: np.ndarray | None = None

    @cached_property
    def ranks(self) -> np.ndarray:
        """1 for the highest score. Equal scores share a rank."""
        return 1 + np.searchsorted(np.sort(-self.scores), -self.scores)

    def cells(self, names: list[str]) -> Iterator[tuple[str, ...]]:
        """Yield each row's cells, in the order of `result_columns`. `names` are the features'."""
        for rows in blocks(len(self.scores), _BLOCK_ROWS):
            numbers = (self.scores[rows], self.ranks[rows], self.flags[rows].astype(int))
            columns: list[Iterable[str]] = [map(repr, values.tolist()) for values in numbers]
            columns.append(self.top_features.texts(rows, names))
            if self.p_values is not None:
                columns.append(map(repr, self.p_values[rows].tolist()))
            yield from zip(*columns, strict=True)


def result_columns(with_p_value: bool = False) -> list[str]:
    columns = ["score", "rank", "flag", "top_features"]
    return [*columns, "p_value"] if with_p_value else columns


def oddest(scores: np.ndarray, count: int) -> np.ndarray:
    """Return the indices of the highest scores, the highest first."""
    return np.argsort(-scores, kind="stable")[:count]


def blocks(rows: int, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, rows, size)]
