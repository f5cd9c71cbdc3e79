"""Check a user's parameters, rows and weights, with messages that name the cause and the remedy."""

from collections.abc import Iterable
from datetime import date, time, timedelta
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils import check_array
from sklearn.utils.validation import validate_data

_NAT_AS_FLOAT = -(2.0**63)
_FILL_IN = "Drop such rows or fill them in, for instance with sklearn.impute.SimpleImputer."
_ENCODE = "Drop that column, turn it into numbers, or use TabularUCF, which takes whole tables."


class NotNumericError(ValueError, TypeError):
    """A cell is not a number. NumPy raises one of these two for text, and the other for dates."""


def check_integer(name: str, value: Any, minimum: int = 1, *, optional: bool = False) -> None:
    if optional and value is None:
        return
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        alternative = ", or None" if optional else ""
        raise ValueError(
            f"{name} must be an integer of at least {minimum}{alternative}; got {value!r}."
        )


def check_positive(name: str, value: Any, *, optional: bool = False) -> None:
    if optional and value is None:
        return
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < np.inf:
        alternative = ", or None" if optional else ""
        raise ValueError(f"{name} must be a positive finite number{alternative}; got {value!r}.")


def check_degrees(degrees: Any) -> None:
    """Growth is measured between at least two degrees, in increasing order."""
    is_sequence = isinstance(degrees, Iterable) and hasattr(degrees, "__len__")
    values = list(degrees) if is_sequence else []
    whole = all(isinstance(value, Integral) and not isinstance(value, bool) for value in values)
    if len(values) < 2 or not whole or any(a >= b for a, b in pairwise([0, *values])):
        raise ValueError(
            "degrees must be two or more increasing positive integers, such as (2, 3, 4); "
            f"got {degrees!r}."
        )


def check_rows(estimator: Any, X: Any, *, reset: bool, copy: bool = False) -> np.ndarray:
    """X as a finite C-ordered float64 matrix, of the width and column names seen in `fit`."""
    if isinstance(X, list | tuple) and any(isinstance(row, np.ma.MaskedArray) for row in X):
        X = np.ma.array(X)
    if np.ma.is_masked(X) and X.ndim == 2:
        row, column = np.argwhere(X.mask)[0]
        raise ValueError(_message(X, row, column, "a masked value", _FILL_IN))
    options = {"dtype": np.float64, "order": "C", "ensure_all_finite": False}
    # Converting takes a tenth of a small job, even where there is nothing to convert.
    is_ready = type(X) is np.ndarray and X.dtype == np.float64 and X.ndim == 2 and X.size > 0
    try:
        if is_ready:
            validate_data(estimator, X, reset=reset, skip_check_array=True)
            rows = X.copy() if copy else np.ascontiguousarray(X)
        else:
            rows = validate_data(estimator, X, reset=reset, copy=copy, **options)
    except (TypeError, ValueError):
        _refuse_first_non_number(X)
        raise
    lowest, highest = rows.min(), rows.max()
    if not (np.isfinite(lowest) and np.isfinite(highest)):
        row, column = np.argwhere(~np.isfinite(rows))[0]
        content = "NaN" if np.isnan(rows[row, column]) else "infinity"
        raise ValueError(_message(X, row, column, content, _FILL_IN))
    if lowest <= _NAT_AS_FLOAT:
        missing = np.argwhere(_as_frame(X).isna().to_numpy())
        if len(missing):
            row, column = missing[0]
            raise ValueError(_message(X, row, column, "NaT", _FILL_IN))
    return rows


def check_weights(sample_weight: ArrayLike | None, n_rows: int) -> np.ndarray:
    if sample_weight is None:
        return np.ones(n_rows)
    if np.ma.is_masked(sample_weight):
        raise ValueError("sample_weight has masked values. Fill them in; 0 leaves a row out.")
    if isinstance(sample_weight, Real):
        sample_weight = np.full(n_rows, sample_weight)
    weights = check_array(
        sample_weight, ensure_2d=False, dtype=np.float64, copy=True, input_name="sample_weight"
    )
    if weights.shape != (n_rows,):
        raise ValueError(
            f"sample_weight must hold one number for each of the {n_rows} rows of X; "
            f"got shape {weights.shape}."
        )
    with np.errstate(over="ignore"):
        if weights.min() < 0 or not np.isfinite(weights.sum()):
            raise ValueError("sample_weight must be non-negative, with a finite sum.")
    return weights


def _refuse_first_non_number(X: Any) -> None:
    """Raise for a cell of text, a date or a gap. Return if X has some other fault."""
    try:
        frame = _as_frame(X)
    except (TypeError, ValueError):
        return
    for column, (_, cells) in enumerate(frame.items()):
        if cells.dtype.kind in "biufc":
            continue
        for row, cell in enumerate(cells):
            fault = _describe_non_number(cell)
            if fault:
                raise NotNumericError(_message(X, row, column, *fault)) from None


def _describe_non_number(cell: object) -> tuple[str, str] | None:
    """What the cell holds and what to do about it, or None if it may be a number."""
    import pandas as pd

    if cell is pd.NaT:
        return "NaT", _FILL_IN
    if cell is pd.NA:
        return "a missing value", _FILL_IN
    if isinstance(cell, date | time | timedelta | np.datetime64 | np.timedelta64 | pd.Period):
        return f"a date or time ({cell})", _ENCODE
    if isinstance(cell, pd.Interval):
        return f"an interval ({cell})", _ENCODE
    if isinstance(cell, str | bytes):
        try:
            float(cell)
        except ValueError:
            return f"text ({cell[:40]!r})", _ENCODE
    return None


def _as_frame(X: Any) -> Any:
    import pandas as pd

    if isinstance(X, pd.DataFrame):
        return X
    cells = np.asarray(X, dtype=object) if isinstance(X, list | tuple) else np.asarray(X)
    if cells.ndim != 2:
        raise ValueError("X is not a table.")
    return pd.DataFrame(cells)


def _message(X: Any, row: int, column: int, content: str, remedy: str) -> str:
    names = list(getattr(X, "columns", []))
    name = repr(names[column]) if names and isinstance(names[column], str) else column
    return f"X contains {content} in row {row}, column {name} (counting from 0). {remedy}"
