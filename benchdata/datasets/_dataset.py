"""A dataset of a sweep: light to plan with and to send to a worker, loaded on demand."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from benchdata.datasets._catalogue import CatalogueEntry
from benchdata.datasets._demo import load_demo
from benchdata.datasets._download import file_sha256
from benchdata.datasets._planting import Planting
from benchdata.datasets._reading import read_task
from benchdata.datasets._task import Features, Task
from benchdata.files import ReadOptions
from benchdata.utils import InputError


@dataclass(frozen=True)
class Dataset:
    """A task of a suite, a demo task (no `path`) or a user's file (no `suite`).

    Attributes
    ----------
    data_hash : str
        The SHA-256 of an ADBench or OddBench file, and a hash of the task's values for the others.
    notes : tuple of str
        What the reader did with a user's file.
    distinct_rows : int
        The number of different feature rows; `samples` where it is not known.
    encoded_features : int
        The width after one-hot encoding, in which a gap counts as one more category.
    is_typed : bool
        Whether the task has categories or gaps, so that `load` returns a frame.
    file_hash : str
        The SHA-256 that its catalogue gives for the file.
    train_rows : int
        If the file brings its own split, how many of the first rows are its training part.
    planting : Planting or None
        The errors that are planted in the file's table, if any.
    """

    name: str
    samples: int
    features: int
    anomalies: int
    data_hash: str
    path: Path | None = None
    read_options: ReadOptions | None = None
    notes: tuple[str, ...] = ()
    suite: str = ""
    distinct_rows: int = 0
    encoded_features: int = 0
    is_typed: bool = False
    file_hash: str = ""
    train_rows: int = 0
    planting: Planting | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "distinct_rows", self.distinct_rows or self.samples)
        object.__setattr__(self, "encoded_features", self.encoded_features or self.features)

    @property
    def has_categories(self) -> bool:
        """Whether a column of categories takes two values or more."""
        return self.encoded_features > self.features

    def load(self) -> tuple[Features, np.ndarray]:
        """Read the task, and check that it is the one that was planned.

        Returns
        -------
        X : ndarray or DataFrame
            A float64 array in C order. If `is_typed`, a frame of float64 and category columns,
            with NaN for gaps.
        y : ndarray
            1 for an anomaly, and 0 for a normal row.
        """
        if self.path is None:
            task, file_hash = load_demo(self.name), ""
        else:
            file_hash = self._verify_file(self.path)
            task = read_task(self.path, self.read_options, self.planting)
        if task.train_rows == self.train_rows and (
            self.data_hash == file_hash or self.data_hash == task.hash()
        ):
            return task.X, task.y
        if self.file_hash:
            raise InputError(
                f"{self.path} does not give the task that the {self.suite} catalogue describes. "
                "If its `read` options have changed, renew it with `ucf fetch --complete FILE`"
            )
        raise self._changed()

    def _verify_file(self, path: Path) -> str:
        """Return the SHA-256 of a suite's file. A user's file is judged by its values alone."""
        if self.read_options and not self.file_hash:
            return ""
        try:
            found = file_sha256(path)
        except OSError as error:
            raise InputError(
                f"cannot read {path}: {error.strerror}. It must be on every machine that runs "
                "the sweep; `ucf fetch` downloads it"
            ) from error
        if found != (self.file_hash or self.data_hash):
            raise self._changed()
        return found

    def _changed(self) -> InputError:
        return InputError(
            f"{self.path or self.name} has changed since the sweep was planned; run the sweep again"
        )


def from_entry(entry: CatalogueEntry, path: Path) -> Dataset:
    """The fields of the same name mean the same in both."""
    names = [field.name for field in fields(Dataset) if hasattr(entry, field.name)]
    shared = {name: getattr(entry, name) for name in names}
    return Dataset(**shared, path=path, file_hash=entry.sha256)


def from_task(name: str, task: Task, **origin: Any) -> Dataset:
    return Dataset(name, data_hash=task.hash(), notes=task.notes, **task.describe(), **origin)
