"""Make a run's data: apply its scenario, split, and scale both parts by the training part."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from sklearn.impute import SimpleImputer
from sklearn.preprocessing import MinMaxScaler, OneHotEncoder, StandardScaler

from benchdata import InputError
from benchdata.datasets import MIXTURE_SCENARIOS
from benchdata.utils import write_atomically
from runners.execution.worker import _scenarios
from runners.planning import RunSpec

# Up to this size, splitting and scaling can take longer than the detector.
_SMALL_SPLIT_VALUES = 50_000
_MOST_SPLITS_KEPT = 1000  # 400 MB at most, since a temporary folder may be held in memory

_Made = TypeVar("_Made")


class Split(NamedTuple):
    """The parts are arrays, or pandas frames for a detector that takes tables."""

    train: Any
    test: Any
    test_labels: np.ndarray


def make_split(spec: RunSpec, scratch: Path) -> Split:
    """Return the run's data. What other runs can use again is left in the folder `scratch`."""
    dataset, algorithm, design = spec.dataset, spec.algorithm, spec.design

    def split() -> Split:
        if dataset.data_hash == dataset.file_hash:  # ready arrays, and some are large
            X, y = dataset.load()
        else:
            X, y = _made_once(dataset.load, scratch / dataset.data_hash)
        return split_and_scale(_under_scenario(X, y, spec, scratch), y, spec)

    if dataset.samples * design.encoded_features > _SMALL_SPLIT_VALUES:
        return split()
    rows = (dataset.data_hash, spec.scenario, spec.protocol, spec.seed, spec.test_size)
    name = "-".join(map(str, [*rows, algorithm.scaler, algorithm.takes_tables]))
    return _made_once(split, scratch / "splits" / name, most_files=_MOST_SPLITS_KEPT)


def split_and_scale(X: Any, y: np.ndarray, spec: RunSpec) -> Split:
    """X is an array, or a frame of numbers and categories that may have gaps."""
    design = spec.design
    train_rows, test_rows = design.split_rows(y, spec.seed)
    if spec.scenario == "duplicated":
        duplicate = partial(_scenarios.with_duplicated_anomalies, y=y, random=_random(spec))
        train_rows = duplicate(train_rows)
        test_rows = train_rows if design.scores_training_rows else duplicate(test_rows)
    train, test = X.take(train_rows, axis=0), X.take(test_rows, axis=0)
    if spec.algorithm.takes_tables:
        train, test = _as_tables(train, test, spec.algorithm.scaler)
    else:
        if not isinstance(X, np.ndarray):
            train, test = _encoded(train, test)
        train, test = _scaled(train, test, spec.algorithm.scaler)
    return Split(train, test, y[test_rows])


def _under_scenario(X: Any, y: np.ndarray, spec: RunSpec, scratch: Path) -> Any:
    """Return the task's rows as the scenario has them before the split. Each keeps its label."""
    scenario = spec.scenario
    if scenario in ("none", "duplicated"):
        return X

    def numbers() -> np.ndarray:
        return X if isinstance(X, np.ndarray) else _encoded(X, X[:1])[0]

    try:
        if scenario in MIXTURE_SCENARIOS:
            path = scratch / f"{spec.dataset.data_hash}-mixture"
            mixture = _made_once(lambda: _scenarios.fit_mixture(numbers()[y == 0]), path)
            return _scenarios.synthetic_rows(scenario, mixture, y, _random(spec))
        if scenario == "irrelevant":
            return _scenarios.with_irrelevant_features(X, numbers(), _random(spec))
        return _scenarios.with_independent_anomalies(X, y, _random(spec))
    except (ValueError, ArithmeticError, MemoryError) as error:
        # Unlike any other error, this stops the sweep, and is not recorded against the detector.
        raise InputError(
            f"the scenario {scenario} cannot be made from {spec.dataset.name} "
            f"({str(error) or 'out of memory'}). Repeat the sweep with "
            f"exclude=[{spec.dataset.name}]; the finished runs are kept."
        ) from error


def _random(spec: RunSpec) -> np.random.RandomState:
    return np.random.RandomState([spec.seed, 1])  # the seed alone gives the split's stream


def _made_once(make: Callable[[], _Made], path: Path, most_files: int | None = None) -> _Made:
    with suppress(FileNotFoundError), path.open("rb") as file:
        return pickle.load(file)
    made = make()
    if most_files is None or sum(1 for _ in path.parent.glob("*")) < most_files:
        with suppress(InputError):  # a full disk only costs time
            write_atomically(path, pickle.dumps(made))
    return made


def _scaled(train: np.ndarray, test: np.ndarray, kind: str) -> tuple[np.ndarray, np.ndarray]:
    if kind == "none":
        return train, test
    scaler = StandardScaler(copy=False) if kind == "standard" else MinMaxScaler((-1, 1), copy=False)
    return scaler.fit_transform(train), scaler.transform(test)


def _encoded(train: Any, test: Any) -> tuple[np.ndarray, np.ndarray]:
    """The numbers, with the training median in each gap, and then one column a category.

    A gap among categories is a category, and one that the training part lacks is all zeros.
    """
    steps = [
        (_numbers, SimpleImputer(strategy="median", keep_empty_features=True)),
        (_category_codes, OneHotEncoder(handle_unknown="ignore", sparse_output=False)),
    ]
    train_blocks, test_blocks = [], []
    for columns_of, encoder in steps:
        if (columns := columns_of(train)).size:
            train_blocks.append(encoder.fit_transform(columns))
            test_blocks.append(encoder.transform(columns_of(test)))
    train, test = np.hstack(train_blocks), np.hstack(test_blocks)
    return np.ascontiguousarray(train), np.ascontiguousarray(test)


def _numbers(table: Any) -> np.ndarray:
    return table.select_dtypes("number").to_numpy(np.float64, copy=True)


def _category_codes(table: Any) -> np.ndarray:
    return np.transpose(
        [column.array.codes for _, column in table.select_dtypes("category").items()]
    )


def _as_tables(train: Any, test: Any, scaler: str) -> list[Any]:
    import pandas as pd

    # The rows' numbers and the list of categories would both tell of the other part.
    parts = [pd.DataFrame(part, copy=False).reset_index(drop=True) for part in (train, test)]
    for part in parts:
        for name in part.select_dtypes("category"):
            part[name] = part[name].cat.remove_unused_categories()
    numeric = parts[0].select_dtypes("number").columns if scaler != "none" else []
    if len(numeric):
        scaled = _scaled(_numbers(parts[0]), _numbers(parts[1]), scaler)
        for part, values in zip(parts, scaled, strict=True):
            part[numeric] = values
    return parts
