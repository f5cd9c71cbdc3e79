"""What one child process is asked to do, and the keys of the records that come of it."""

import hashlib
import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from benchdata.datasets import Dataset, Design
from benchdata.records import PlannedRun, format_version
from benchdata.utils import run_name

SCALERS = ("standard", "minmax", "none")

# TabularUCF's reference sample, which `_revision` needs without importing the detector.
_REFERENCE_SIZE = {False: (1024, 2**17), True: (4096, 2**19)}  # rows and cells, by `novelty`
_LEAST_REFERENCE_ROWS = 256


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
    shared_grid: tuple[str, ...] = ()
    seed_param: str | None = None
    features_param: str | None = None
    higher_is: str | None = None
    warm_up_rows: int = 200
    tuned_as: str = ""
    tuned_on: str = ""
    file_name: str = ""  # without its suffix
    uses_tabular_ucf: bool = False
    # For a user's file alone: where it is, and the place and hash of their own code that it names.
    source: Path | None = None
    code_roots: tuple[Path, ...] = ()
    code_hash: str | None = None
    pickle_file: Path | None = None  # of an object or a class from Python

    @property
    def package(self) -> str:
        return self.target.partition(".")[0]


class Point(NamedTuple):
    """What one record of a run is about."""

    algorithm: Algorithm
    degree: int | None


@dataclass(frozen=True, kw_only=True)
class RunSpec:
    """One fit and one scoring pass, which give a record for each of `points`.

    The detector is built from `algorithm` and the last of `degrees`. A pass may be shared by
    several degrees, or by the `grid_points` that differ only in the keys of `shared_grid`.
    """

    protocol: str = "contaminated"
    scenario: str = "none"
    dataset: Dataset
    algorithm: Algorithm
    degrees: tuple[int | None, ...] = (None,)
    grid_points: tuple[Algorithm, ...] = ()
    seed: int
    test_size: float = 0.3
    time_limit_s: float = 7200.0
    memory_limit_gb: float = 16.0
    threads: int = 1
    package_hash: str = ""  # of this project's code when the run was planned; no part of a key

    @property
    def design(self) -> Design:
        return Design(self.dataset, self.protocol, self.test_size, self.scenario)

    @property
    def training_rows(self) -> int:
        return self.design.training_rows

    @property
    def scored_share(self) -> float:
        """The record's `test_size`."""
        design = self.design
        if design.uses_test_size:
            return self.test_size
        if design.scores_training_rows:
            return 1.0
        return design.test_rows / (design.training_rows + design.test_rows)

    @property
    def degree(self) -> int | None:
        """The degree that the detector is built with: the highest."""
        return self.degrees[-1]

    @property
    def points(self) -> list[Point]:
        algorithms = self.grid_points or (self.algorithm,)
        return [Point(algorithm, degree) for algorithm in algorithms for degree in self.degrees]

    @property
    def label(self) -> str:
        name, *others = (algorithm.name for algorithm in self.grid_points or (self.algorithm,))
        if others:
            name += f" and {len(others)} more of its grid"
        degrees = None if self.degree is None else ",".join(map(str, self.degrees))
        return run_name(self.protocol, self.dataset.name, name, degrees, self.seed, self.scenario)

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The key of each point's record, whichever points share its pass."""
        return tuple(map(self._key, self.points))

    def only(self, points: Collection[Point]) -> "RunSpec":
        """The same pass, for one or more of its points."""
        if self.grid_points:
            return replace(self, grid_points=tuple(point.algorithm for point in points))
        return replace(self, degrees=tuple(point.degree for point in points))

    def for_warm_up(self) -> "RunSpec":
        """The same detector at its lowest degree, for any made-up rows under the usual split."""
        plain = replace(self.dataset, train_rows=0, planting=None)
        degrees = self.algorithm.degrees[:1] or (None,)
        return RunSpec(dataset=plain, algorithm=self.algorithm, degrees=degrees, seed=self.seed)

    def params(self, degree: int | None, algorithm: Algorithm | None = None) -> dict[str, Any]:
        """The detector's arguments, or those of another point of its grid."""
        params = json.loads((algorithm or self.algorithm).params)
        if degree is not None:
            params["degree"] = degree
        if self.algorithm.seed_param:
            params[self.algorithm.seed_param] = self.seed
        return params

    def planned(self) -> list[PlannedRun]:
        return [
            PlannedRun(
                dataset=self.dataset.name,
                algorithm=algorithm.name,
                degree=degree,
                seed=self.seed,
                key=key,
                display_name=algorithm.display_name,
                samples=self.dataset.samples,
                features=self.dataset.features,
                anomalies=self.dataset.anomalies,
                time_limit_s=self.time_limit_s,
                memory_limit_gb=self.memory_limit_gb,
                protocol=self.protocol,
                suite=self.dataset.suite,
                tuned_as=algorithm.tuned_as,
                tuned_on=algorithm.tuned_on,
                scenario=self.scenario,
            )
            for (algorithm, degree), key in zip(self.points, self.keys, strict=True)
        ]

    def record_fields(self) -> list[dict[str, Any]]:
        """For each point, the fields of its record that are known before the run."""
        return [
            {
                **vars(planned),
                "data_hash": self.dataset.data_hash,
                "test_size": self.scored_share,
                "scaler": algorithm.scaler,
                "target": algorithm.target,
                "params": json.dumps(self.params(degree, algorithm), sort_keys=True),
                "threads": self.threads,
                "format_version": format_version(self.protocol, self.scenario),
                "higher_is": algorithm.higher_is or "",
                "code_hash": algorithm.code_hash or "",
                "input": "table" if algorithm.takes_tables else "array",
                "seed_param": algorithm.seed_param or "",
                "revision": self._revision(algorithm),
            }
            for planned, (algorithm, degree) in zip(self.planned(), self.points, strict=True)
        ]

    def _key(self, point: Point) -> str:
        # This is part of the stored format: any change makes every user's sweep start again.
        algorithm, degree = point
        identity = {
            "dataset": self.dataset.name,
            "data_hash": self.dataset.data_hash,
            "seed": self.seed,
            "test_size": self.test_size if self.design.uses_test_size else None,
            "scaler": algorithm.scaler,
            "algorithm": algorithm.name,
            "degree": degree,
            "target": algorithm.target,
            "params": self.params(degree, algorithm),
            "higher_is": algorithm.higher_is,
            "code_hash": algorithm.code_hash,
        }
        # What the first release lacks is added only where it is used, so that its keys hold.
        if self.protocol != "contaminated":
            identity["protocol"] = self.protocol
        if self.scenario != "none":
            identity["scenario"] = self.scenario
        if algorithm.takes_tables:
            identity["input"] = "table"
        if revision := self._revision(algorithm):
            identity["revision"] = revision
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:32]

    def _revision(self, algorithm: Algorithm) -> int:
        """1 where release 1.1 gave another result: it counted words in a sample of the rows."""
        design = self.design
        if not (algorithm.uses_tabular_ucf and algorithm.takes_tables and design.has_categories):
            return 0
        rows, cells = _REFERENCE_SIZE[json.loads(algorithm.params).get("novelty") is True]
        affordable = max(cells // design.features, _LEAST_REFERENCE_ROWS)
        return int(design.training_rows > min(rows, affordable))


def count_runs(specs: Iterable[RunSpec]) -> int:
    """The rows of `runs.csv` that these specs fill."""
    return sum(len(spec.points) for spec in specs)


def without(specs: Iterable[RunSpec], keys: Collection[str]) -> list[RunSpec]:
    """Cut each spec down to the points whose key is not in `keys`, and drop the empty ones."""
    left = []
    for spec in specs:
        points = [p for p, key in zip(spec.points, spec.keys, strict=True) if key not in keys]
        if points:
            left.append(spec if len(points) == len(spec.keys) else spec.only(points))
    return left
