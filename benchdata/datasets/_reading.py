"""From a data file to its task.

A suite's files are read as they declare themselves, with none of the guesses that the reader of
users' files makes. A better guess in that reader therefore never changes a published task.
"""

import re
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from benchdata.datasets._planting import Planting
from benchdata.datasets._task import Task, draw_task, standard_form
from benchdata.files import ReadOptions, quoted
from benchdata.utils import InputError

PLAIN_FORMATS = (".arff", ".npz")
_ARFF_GAP = "?"
_SPLIT_ARRAYS = ("train", "test", "train_labels", "test_labels")
_MATRIX_NAMES = ("x", "data", "features")  # the reader of users' files takes such an array
_DAMAGE = (ValueError, LookupError, TypeError, EOFError, MemoryError, BadZipFile, zlib.error)


def read_task(path: Path, options: ReadOptions | None, planting: Planting | None = None) -> Task:
    """Without options, the file is plain: an .npz or .arff file, or a table to plant errors in."""
    if planting:
        _, planted, changed = planting.tables(path)
        return Task(standard_form(planted), np.asarray(changed.any(axis=1), np.int64))
    has_split = not (options and options.sheet) and _has_own_split(path)
    if options is not None and not has_split:
        return _read_with_options(path, options)
    try:
        if not has_split and path.suffix.lower() == ".arff":
            return _read_classes(path)
        # Only the arrays that are named are read, and never a pickled one.
        with np.load(path, allow_pickle=False) as arrays:
            if has_split:
                return _split_task(arrays, options)
            return Task(*_checked(arrays, "X", "y"))
    except _DAMAGE as error:
        cause = " ".join(str(error).split())
        if has_split:
            raise InputError(
                f"{path} has the arrays of a macrOData task, but cannot be read as one ({cause}). "
                "Copy it again, or save those four arrays with a numeric dtype."
            ) from error
        raise InputError(
            f"{path} is not a plain .npz or .arff file ({cause}). With `read` options, a "
            "catalogue takes every file that docs/files.md describes."
        ) from error


def _read_with_options(path: Path, options: ReadOptions) -> Task:
    from benchdata.files.columns import read_frame

    frame, labels, notes = read_frame(path, options)
    if options.task != "classification":
        return Task(standard_form(frame), labels, notes)
    kept, y = draw_task(labels.tolist())
    note = (
        f"the largest class, {quoted(labels[kept[y == 0][0]])}, is normal: the task keeps "
        f"{len(y) - y.sum():,} of its rows, and {y.sum():,} rows of the other classes as anomalies"
    )
    return Task(standard_form(frame.iloc[kept]), y, (*notes, note))


def _has_own_split(path: Path) -> bool:
    """Whether it is an .npz file in the format of macrOData, of which OddBench is a part."""
    try:
        with ZipFile(path) as archive:
            names = {name.removesuffix(".npy") for name in archive.namelist()}
    except (OSError, *_DAMAGE):
        return False
    return names >= set(_SPLIT_ARRAYS) and not any(name.lower() in _MATRIX_NAMES for name in names)


def _split_task(arrays: Mapping[str, np.ndarray], options: ReadOptions | None) -> Task:
    train, train_labels = _checked(arrays, "train", "train_labels")
    test, test_labels = _checked(arrays, "test", "test_labels")
    if train.shape[1] != test.shape[1]:
        raise ValueError(f"train has {train.shape[1]} columns, and test has {test.shape[1]}")
    notes = []
    if options not in (None, ReadOptions()):
        notes.append("it is in macrOData's format, to which the read options do not apply")
    is_one_class = len(train) >= 2 and not train_labels.any() and not test_labels.all()
    if not is_one_class:
        notes.append(
            "its own split is not used: one_class needs normal rows in both parts, and anomalies "
            "in `test` alone"
        )
    X, y = np.vstack([train, test]), np.concatenate([train_labels, test_labels])
    return Task(X, y, tuple(notes), train_rows=len(train) if is_one_class else 0)


def _checked(
    arrays: Mapping[str, np.ndarray], matrix: str, labels: str
) -> tuple[np.ndarray, np.ndarray]:
    X, y = arrays[matrix], arrays[labels].ravel()
    X = np.ascontiguousarray(X, dtype=None if np.iscomplexobj(X) else np.float64)
    if X.ndim != 2 or not X.shape[1] or np.iscomplexobj(X) or not np.isfinite(X).all():
        raise ValueError(f"{matrix} must be a matrix of finite, real numbers")
    if len(X) != len(y) or not np.isin(y, (0, 1)).all():
        raise ValueError(f"{labels} must be a 0 or 1 for each row of {matrix}")
    return X, y.astype(np.int64)


def _read_classes(path: Path) -> Task:
    import pandas as pd

    from benchdata.files.formats import arff_cells

    names, levels, rows = arff_cells(path)
    if len(set(names)) < max(2, len(names)):
        raise ValueError("it needs two attributes or more, each with its own name")
    classes = [row[-1] for row in rows]
    if _ARFF_GAP in classes or len(set(classes)) < 2:
        raise ValueError("every row needs a class, and the table needs two classes or more")
    kept, y = draw_task(classes)
    # Stored task hashes hold the double quotes of a category that is declared with them.
    in_quotes = re.findall(r'[{,]\s*("[^"]*")\s*(?=[,}])', path.read_text("utf-8-sig"))
    spellings = {text[1:-1]: text for text in in_quotes}
    columns = {}
    by_column = zip(*(rows[row] for row in kept), strict=True)
    for name, declared, cells in zip(names, levels, by_column, strict=True):
        columns[name] = _as_declared(name, cells, {v: spellings.get(v, v) for v in declared})
    return Task(standard_form(pd.DataFrame(columns).iloc[:, :-1]), y)


def _as_declared(name: str, cells: Sequence[str], levels: dict[str, str]) -> Any:
    import pandas as pd

    if levels:
        if undeclared := set(cells) - {_ARFF_GAP, *levels}:
            raise ValueError(f"{min(undeclared)!r} is not a declared value of {name!r}")
        return pd.Categorical([None if cell == _ARFF_GAP else levels[cell] for cell in cells])
    # Python rounds alike in every version, and pandas does not.
    numbers = np.array([np.nan if cell == _ARFF_GAP else float(cell) for cell in cells])
    if np.isinf(numbers).any():
        raise ValueError(f"{name!r} holds an infinite value")
    return numbers
