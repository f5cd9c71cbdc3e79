"""Plant errors in a real table, by a rule. docs/datasets.md states it."""

import hashlib
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from benchdata.datasets._task import in_drawn_order

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 4000
_MOST_CATEGORIES = 50
_FEWEST_MEASURED_VALUES = 30
_CHANGED_SHARE = 0.02
_FEWEST_CHANGED_ROWS = 10


@dataclass(frozen=True)
class Planting:
    """One kind of error, for a table whose columns `ids` are left out.

    The kinds are slip, borrowed, swapped, category and placeholder.
    """

    kind: str
    ids: tuple[str, ...] = ()

    def tables(self, path: Path, draw: int = 0) -> "tuple[pd.DataFrame, pd.DataFrame, np.ndarray]":
        """Return the table before and after the change, and a mask of the changed cells.

        The tasks of the suite are draw 0. Any other number gives other errors in the same table.
        """
        clean = _read_table(path, self.ids)
        planter = _Planter(clean, self.kind, key=f"{clean.shape} {self.kind} {draw} ")
        planted, changed = clean.copy(), np.zeros(clean.shape, dtype=bool)
        changes = ((row, planter.change(row)) for row in in_drawn_order(len(clean), planter.key))
        wanted = max(_FEWEST_CHANGED_ROWS, round(_CHANGED_SHARE * len(clean)))
        for row, cells in itertools.islice((each for each in changes if each[1]), wanted):
            for name, value in cells.items():
                planted.loc[row, name] = value
                changed[row, clean.columns.get_loc(name)] = True
        return clean, planted, changed


def _read_table(path: Path, ids: Sequence[str]) -> "pd.DataFrame":
    """Type the columns with no guesses, and with Python's own rounding, so that tasks hold."""
    import pandas as pd

    cells = pd.read_csv(path, dtype=object, keep_default_na=False, na_values=[""])
    rows = np.sort(in_drawn_order(len(cells))[:_MOST_ROWS])
    columns: dict[str, Any] = {}
    for name, column in cells.drop(columns=["rownames", *ids]).items():
        try:
            columns[name] = np.fromiter(map(float, column), np.float64)[rows]
        except ValueError:
            if column.nunique() <= _MOST_CATEGORIES:
                columns[name] = pd.Categorical(column.to_numpy()[rows])
    table = pd.DataFrame(columns)
    return table.loc[:, table.nunique() > 1]


class _Planter:
    """Chooses by hashes, which depend on no library's version."""

    def __init__(self, table: "pd.DataFrame", kind: str, key: str) -> None:
        self.kind, self.key, self._choices = kind, key, itertools.count()
        numbers = table.select_dtypes("number")
        self.table = numbers.loc[:, numbers.nunique() >= _FEWEST_MEASURED_VALUES]
        if kind == "category":
            self.table = table.select_dtypes("category")
        elif kind == "placeholder":
            self.table = self.table[[self._choose(self.table.columns)]]

    def change(self, row: int) -> dict[str, Any]:
        """Return the row's new cells by column, or nothing if this kind cannot change it."""
        cells = self.table.iloc[row].dropna()
        if self.kind == "slip":
            cells = cells[cells != 0]
        if cells.empty:
            return {}
        name = self._choose(cells.index)
        if self.kind != "swapped":
            return {name: self._new_value(self.table[name].dropna(), row)}
        if (others := cells[cells != cells[name]]).empty:
            return {}
        other = self._choose(others.index)
        return {name: cells[other], other: cells[name]}

    def _new_value(self, column: "pd.Series", row: int) -> Any:
        if self.kind == "slip":
            # Rounded, so that no trail of digits gives the cell away.
            return float(f"{column[row] * self._choose([10, 0.1]):.15g}")
        if self.kind == "category":
            return self._choose(column[column != column[row]].array)
        if self.kind == "borrowed":
            ranks = column.rank()
            return self._choose(column[(ranks - ranks[row]).abs() >= len(column) / 4].array)
        nines = (10.0**digits - 1 for digits in itertools.count(2))
        return next(code for code in nines if code > column.max()) if 0 in column.array else 0.0

    def _choose(self, options: Any) -> Any:
        lot = hashlib.sha256(f"{self.key}choice {next(self._choices)}".encode()).digest()
        return options[int.from_bytes(lot) % len(options)]
