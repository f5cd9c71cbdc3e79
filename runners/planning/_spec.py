"""What one child process is asked to do, and the keys of the records that come of it."""

import hashlib
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from benchdata.datasets import Dataset
from benchdata.records import PlannedRun
from benchdata.utils import run_name

SCALERS = ("standard", "minmax", "none")


@dataclass(frozen=True, kw_only=True)
class Algorithm:
    """An algorithm's YAML file, at one point of its grid. docs/extending.md has the keys."""

    name: str
    display_name: str
    target: str
    params: str = "{}"  # JSON with sorted keys
    scaler: str = "standard"
    takes_tables: bool = False
    degrees: tuple[int, ...] = ()
    shared_pass: bool = False
    seed_param: str | None = None
    higher_is: str | None = None
    warm_up_rows: int = 200
    tuned_as: str = ""
    tuned_on: str = ""
    file_name: str = ""  # without its suffix
    # For a user's file alone: where it is, and the place and hash of their own code that it names.
    source: Path | None = None
    code_roots: tuple[Path, ...] = ()
    code_hash: str | None = None

    @property
    def package(self) -> str:
        return self.target.partition(".")[0]


@dataclass(frozen=True, kw_only=True)
class RunSpec:
    """One fit and one scoring pass, which give a record for each of `degrees`.

    `degrees` is `(None,)` for a detector that has none, and longer than 1 only in a shared pass.
    """

    protocol: str = "contaminated"
    dataset: Dataset
    algorithm: Algorithm
    degrees: tuple[int | None, ...] = (None,)
    seed: int
    test_size: float = 0.3
    time_limit_s: float = 7200.0
    memory_limit_gb: float = 16.0
    threads: int = 1
    package_hash: str = ""  # of this project's code when the run was planned; no part of a key

    @property
    def training_rows(self) -> int:
        samples = self.dataset.samples
        if self.protocol == "one_class":
            return (samples - self.dataset.anomalies) // 2
        return samples - math.ceil(self.test_size * samples)

    @property
    def test_rows(self) -> int:
        return self.dataset.samples - self.training_rows

    @property
    def scored_share(self) -> float:
        """The record's `test_size`."""
        if self.protocol == "one_class":
            return self.test_rows / self.dataset.samples
        return self.test_size

    @property
    def degree(self) -> int | None:
        """The degree that the detector is built with: the highest."""
        return self.degrees[-1]

    @property
    def label(self) -> str:
        degrees = None if self.degree is None else ",".join(map(str, self.degrees))
        return run_name(self.protocol, self.dataset.name, self.algorithm.name, degrees, self.seed)

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The key of each degree's record, whichever degrees share its pass."""
        return tuple(map(self._key, self.degrees))

    def split_rows(self, y: np.ndarray) -> list[np.ndarray]:
        """The numbers of the training rows and of the test rows, by the run's protocol."""
        from sklearn.model_selection import train_test_split  # too slow to import for a plan

        if self.protocol == "one_class":
            normal, anomalies = np.flatnonzero(y == 0), np.flatnonzero(y == 1)
            train, rest = train_test_split(normal, train_size=0.5, random_state=self.seed)
            return [train, np.concatenate([rest, anomalies])]
        rows = np.arange(len(y))
        return train_test_split(rows, stratify=y, test_size=self.test_size, random_state=self.seed)

    def params(self, degree: int | None) -> dict[str, Any]:
        """The detector's arguments."""
        params = json.loads(self.algorithm.params)
        if degree is not None:
            params["degree"] = degree
        if self.algorithm.seed_param:
            params[self.algorithm.seed_param] = self.seed
        return params

    def planned(self) -> list[PlannedRun]:
        return [
            PlannedRun(
                dataset=self.dataset.name,
                algorithm=self.algorithm.name,
                degree=degree,
                seed=self.seed,
                key=key,
                display_name=self.algorithm.display_name,
                samples=self.dataset.samples,
                features=self.dataset.features,
                anomalies=self.dataset.anomalies,
                time_limit_s=self.time_limit_s,
                memory_limit_gb=self.memory_limit_gb,
                protocol=self.protocol,
                suite=self.dataset.suite,
                tuned_as=self.algorithm.tuned_as,
                tuned_on=self.algorithm.tuned_on,
            )
            for degree, key in zip(self.degrees, self.keys, strict=True)
        ]

    def _key(self, degree: int | None) -> str:
        # This is part of the stored format: any change makes every user's sweep start again.
        identity = {
            "dataset": self.dataset.name,
            "data_hash": self.dataset.data_hash,
            "seed": self.seed,
            "test_size": self.test_size,
            "scaler": self.algorithm.scaler,
            "algorithm": self.algorithm.name,
            "degree": degree,
            "target": self.algorithm.target,
            "params": self.params(degree),
            "higher_is": self.algorithm.higher_is,
            "code_hash": self.algorithm.code_hash,
        }
        # What the first release lacks is added only where it is used, so that its keys hold.
        if self.protocol != "contaminated":
            identity |= {"protocol": self.protocol, "test_size": None}
        if self.algorithm.takes_tables:
            identity["input"] = "table"
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:32]


def count_runs(specs: Iterable[RunSpec]) -> int:
    """The rows of `runs.csv` that these specs fill."""
    return sum(len(spec.degrees) for spec in specs)
