"""One view of pandas frames, polars frames and arrays."""

import sys
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils import check_array

from ucf.base import PyODDetector


class Table:
    """The user's table, column by column. Numbers are not copied.

    Attributes
    ----------
    names : list
        The columns' names, or their positions if they have none.
    matrix : ndarray or None
        The whole table, if it is an array of numbers.
    """

    def __init__(self, X: Any) -> None:
        self.matrix: np.ndarray | None = None
        self._is_frame = isinstance(X, pd.DataFrame) or _is_polars_frame(X)
        self.source: Any = X if self._is_frame else _as_array(X)
        self.rows, width = self.source.shape
        self.names: list[Hashable] = list(X.columns) if self._is_frame else list(range(width))
        if not self._is_frame and self.source.dtype.kind in "biuf":
            self.matrix = self.source

    def column(self, position: int) -> pd.Series:
        """The column at this position, with the type that its values have."""
        if isinstance(self.source, pd.DataFrame):
            return self.source.iloc[:, position]
        if self._is_frame:
            return _from_polars(self.source[self.names[position]])
        values = self.source[:, position]
        if values.dtype.kind not in "SU":
            return pd.Series(values, copy=False)
        # An array of strings has one type for all columns, so its numbers are strings too.
        try:
            return pd.Series(values.astype(float))
        except ValueError:
            return pd.Series(values.astype(str))


class TableDetector(PyODDetector):
    """A detector that takes a `Table`, with its words and gaps."""

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = True
        return tags

    def _training_table(self, X: Any) -> Table:
        table = Table(X)
        if table.rows < 2:
            raise ValueError(f"X has {table.rows} sample(s), but fitting needs at least 2 rows.")
        return table


def _is_polars_frame(X: Any) -> bool:
    return "polars" in sys.modules and isinstance(X, sys.modules["polars"].DataFrame)


def _from_polars(column: Any) -> pd.Series:
    values = column.to_numpy()
    if values.ndim > 1:  # each cell holds several values
        return pd.Series(column.to_list(), dtype=object)
    return pd.Series(values, copy=False)


def _as_array(X: Any) -> np.ndarray:
    if isinstance(X, np.ma.MaskedArray):
        X = np.ma.filled(X.astype(float if X.dtype.kind in "biuf" else object), np.nan)
    elif isinstance(X, list | tuple) and np.asarray(X).dtype.kind in "SU":
        X = np.array(X, dtype=object)  # keeps the numbers beside the words as numbers
    return check_array(X, dtype=None, ensure_all_finite=False, input_name="X")
