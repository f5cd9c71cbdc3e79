"""The values of a task: their one form, their hash, and what planning knows of them."""

import hashlib
import json
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

Features: TypeAlias = "np.ndarray | pd.DataFrame"

_MOST_NORMAL_ROWS = 6000
_NORMAL_ROWS_PER_ANOMALY = 9
_FEWEST_ANOMALIES = 8


class Task(NamedTuple):
    """Features in their standard form, and labels that are 1 for an anomaly."""

    X: Features
    y: np.ndarray
    notes: tuple[str, ...] = ()
    train_rows: int = 0  # the first rows are the training part, if the file brings its own split

    def hash(self) -> str:
        """Hash the values alone, so that saving a file in another format keeps its runs."""
        # This is part of the stored format: any change makes every user's sweep start again.
        X = self.X
        digest = hashlib.sha256(f"{X.shape[0]}x{X.shape[1]}".encode())
        if not isinstance(X, np.ndarray):
            levels = [
                list(column.cat.categories) if column.dtype == "category" else None
                for _, column in X.items()
            ]
            digest.update(json.dumps(levels).encode())
            X = _as_numbers(X)
        digest.update(np.ascontiguousarray(X, dtype="<f8").data)
        digest.update(np.ascontiguousarray(self.y, dtype="u1").data)
        if self.train_rows:
            digest.update(b"%d" % self.train_rows)
        return digest.hexdigest()

    def describe(self) -> dict[str, Any]:
        """Return the fields that a `Dataset` and a `CatalogueEntry` hold about a task."""
        import pandas as pd

        X = numbers = self.X
        encoded_features = X.shape[1]
        if isinstance(X, pd.DataFrame):
            numbers = _as_numbers(X)
            for _, column in X.select_dtypes("category").items():
                encoded_features += column.nunique(dropna=False) - 1
        # Hashing rows is far quicker than sorting them. Adding 0.0 makes -0.0 the same as 0.0.
        rows = pd.util.hash_pandas_object(pd.DataFrame(numbers + 0.0, copy=False), index=False)
        return {
            "samples": len(X),
            "features": X.shape[1],
            "anomalies": int(self.y.sum()),
            "distinct_rows": int(rows.nunique()),
            "encoded_features": int(encoded_features),
            "is_typed": isinstance(X, pd.DataFrame),
            **({"train_rows": self.train_rows} if self.train_rows else {}),
        }


def standard_form(X: "pd.DataFrame") -> Features:
    """Return an array if X has neither categories nor gaps, and otherwise a frame.

    A frame has float64 and category columns. Its categories are the texts in use, sorted.
    """
    import pandas as pd

    categorical = list(X.select_dtypes("category"))
    if not categorical and not X.isna().any(axis=None):
        return np.require(X.to_numpy(np.float64), requirements=["C_CONTIGUOUS", "WRITEABLE"])
    columns = {}
    for name, column in X.items():
        if name in categorical:
            used = column.array.remove_unused_categories().rename_categories(str)
            columns[name] = used.reorder_categories(sorted(used.categories))
        else:
            columns[name] = column.to_numpy(np.float64)
    return pd.DataFrame(columns)


def draw_task(classes: Sequence[Hashable]) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows of a classification table that its task keeps, in order, and their labels.

    The largest class is normal (label 0); of equal ones, that which appears first. Up to 6,000 of
    its rows are kept. The other rows are thinned to a ninth of that, rounded down, and at least 8.
    """
    largest, _ = Counter(classes).most_common(1)[0]
    is_other = np.array([value != largest for value in classes])
    order = in_drawn_order(len(classes))
    normal = order[~is_other[order]][:_MOST_NORMAL_ROWS]
    wanted = max(_FEWEST_ANOMALIES, len(normal) // _NORMAL_ROWS_PER_ANOMALY)
    anomalies = order[is_other[order]][:wanted]
    kept = np.sort(np.concatenate([normal, anomalies]))
    return kept, is_other[kept].astype(np.int64)


def in_drawn_order(rows: int, key: str = "") -> np.ndarray:
    """Shuffle the numbers of `rows` rows by their hashes, which depend on no library's version."""
    lots = [hashlib.sha256(f"{key}{row}".encode()).digest() for row in range(rows)]
    return np.array(sorted(range(rows), key=lots.__getitem__))


def _as_numbers(frame: "pd.DataFrame") -> np.ndarray:
    """Return the cells as float64: a category as its code, and every NaN with the same bits."""
    numbers = np.column_stack(
        [column.cat.codes if column.dtype == "category" else column for _, column in frame.items()]
    ).astype(np.float64)
    numbers[np.isnan(numbers)] = np.nan
    return numbers
