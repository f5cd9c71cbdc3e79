"""Which rows of a task a run trains on and scores, and what planning can know of them."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from benchdata.datasets._dataset import Dataset
from benchdata.utils import InputError, listed

SCENARIOS = ("none", "local", "cluster", "global", "dependency", "duplicated", "irrelevant")
MIXTURE_SCENARIOS = ("local", "cluster", "global")
COPIES_OF_ANOMALIES = 6  # under the scenario `duplicated`
_MOST_MIXTURE_FEATURES = 2000


@dataclass(frozen=True)
class Design:
    """A dataset under a protocol and a scenario: all that decides a run's data, but its seed."""

    dataset: Dataset
    protocol: str = "contaminated"
    test_size: float = 0.3
    scenario: str = "none"

    @property
    def scores_training_rows(self) -> bool:
        """Whether the detector is fitted on the whole table, and judged on those same rows."""
        return self.protocol == "contaminated" and self.dataset.planting is not None

    @property
    def uses_test_size(self) -> bool:
        return self.protocol == "contaminated" and not self.scores_training_rows

    @property
    def training_rows(self) -> int:
        samples, anomalies = self.dataset.samples, self.dataset.anomalies
        if self.protocol == "one_class":
            return self.dataset.train_rows or (samples - anomalies) // 2
        rows = samples - math.ceil(self.test_size * samples) if self.uses_test_size else samples
        # A stratified part has its share of the anomalies, to the nearest row.
        return rows + round(anomalies * rows / samples) * self._added_copies

    @property
    def test_rows(self) -> int:
        rows = self.dataset.samples + self.dataset.anomalies * self._added_copies
        return rows if self.scores_training_rows else rows - self.training_rows

    @property
    def features(self) -> int:
        """The columns that a detector of tables receives."""
        if self.scenario in MIXTURE_SCENARIOS:
            return self.dataset.encoded_features
        return self.dataset.features * (2 if self.scenario == "irrelevant" else 1)

    @property
    def encoded_features(self) -> int:
        """The most columns that any other detector receives."""
        noise = self.dataset.features if self.scenario == "irrelevant" else 0
        return self.dataset.encoded_features + noise

    @property
    def has_categories(self) -> bool:
        return self.dataset.has_categories and self.scenario not in MIXTURE_SCENARIOS

    @property
    def _added_copies(self) -> int:
        return COPIES_OF_ANOMALIES - 1 if self.scenario == "duplicated" else 0

    def split_rows(self, y: np.ndarray, seed: int) -> list[np.ndarray]:
        """Return the numbers of the training rows and of the test rows, before any copying."""
        from sklearn.model_selection import train_test_split  # too slow to import for a plan

        rows = np.arange(len(y))
        if self.scores_training_rows:
            return [rows, rows]
        if self.protocol == "contaminated":
            return train_test_split(rows, stratify=y, test_size=self.test_size, random_state=seed)
        if self.dataset.train_rows:
            return np.split(rows, [self.dataset.train_rows])
        train, rest = train_test_split(rows[y == 0], train_size=0.5, random_state=seed)
        return [train, np.concatenate([rest, rows[y == 1]])]


def check_split(
    datasets: Collection[Dataset],
    test_size: float,
    protocol: str = "contaminated",
    scenarios: Collection[str] = (),
) -> None:
    """Raise one error that names every dataset unfit for the protocol's split or a scenario."""
    if protocol == "one_class":
        problems = [_one_class_problem(dataset) for dataset in datasets]
    else:
        problems = [_stratified_problem(each, test_size) for each in datasets if not each.planting]
    if any(problems):
        remedy = "Check its labels, add rows, or use `ucf detect`, which needs no labels."
        raise InputError("\n".join(f"{problem} {remedy}" for problem in problems if problem))
    too_wide = [each.name for each in datasets if each.encoded_features > _MOST_MIXTURE_FEATURES]
    if too_wide and (drawn := [name for name in scenarios if name in MIXTURE_SCENARIOS]):
        raise InputError(
            f"the Gaussian mixture behind {listed(drawn)} takes at most "
            f"{_MOST_MIXTURE_FEATURES:,} features, with one for each category. Choose other "
            f"scenarios, or leave out the wider datasets: exclude=[{','.join(too_wide)}]"
        )


def _one_class_problem(dataset: Dataset) -> str:
    normal = dataset.samples - dataset.anomalies
    if dataset.anomalies == 0:
        return f"{dataset.name} has no anomalies to test on."
    if normal < 4:
        return (
            f"{dataset.name} has too few normal rows ({normal} of {dataset.samples} rows) for "
            "protocol=one_class, which trains on half of them and needs two for that."
        )
    return ""


def _stratified_problem(dataset: Dataset, test_size: float) -> str:
    normal = dataset.samples - dataset.anomalies
    rarer = min(normal, dataset.anomalies)
    test_rows = math.ceil(test_size * dataset.samples)
    smaller_part = min(test_rows, dataset.samples - test_rows)
    # scikit-learn rounds a class's share of a part to the nearest row, and breaks ties at random.
    if min(rarer, smaller_part) >= 2 and 2 * rarer * smaller_part > dataset.samples:
        return ""
    kind = "normal rows" if normal < dataset.anomalies else "anomalies"
    return (
        f"{dataset.name} has too few {kind} ({rarer} of {dataset.samples} rows) for a stratified "
        f"split with a test size of {test_size}: both parts need one."
    )
