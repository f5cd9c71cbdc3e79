"""The runs of one protocol and scenario, with what every table needs to know of them."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

import pandas as pd

from analysis.sources._columns import CONDITION, PLANTED, RUN_KEY, SHAPE, has_fixed_split
from benchdata.datasets import category, ratio_group

TUNED_MARK = "\N{DOUBLE DAGGER}"
TASK = ["dataset", "split"]  # runs with the same task saw the same rows
_PAPER_SUITES = ("adbench", "demo", "")


class Study:
    """Normalised runs, one for each dataset, algorithm, degree and seed.

    `newcomers` are algorithms that are being measured against the others, which were run before.
    """

    def __init__(
        self,
        runs: pd.DataFrame,
        labels: dict[str, str] | None = None,
        newcomers: Iterable[str] = (),
    ) -> None:
        # A fixed order makes every sum, and so every table, independent of the order of the rows.
        self.runs = runs.sort_values(RUN_KEY, ignore_index=True)
        self.runs["failed"] = self.runs["status"] != "ok"
        self.runs["split"] = self.runs["seed"].mask(has_fixed_split(self.runs), -1)
        if "point" not in self.runs:
            self.runs = self.runs.assign(point="", points_run=0, chosen_on=0)
        ((self.protocol, self.scenario),) = self.runs[CONDITION].drop_duplicates().to_numpy()
        present, newcomers = set(self.runs["algorithm"].unique()), set(newcomers)
        labels = labels or _labels(runs)
        self.plain_labels = {name: label for name, label in labels.items() if name in present}
        self.algorithms = list(self.plain_labels)
        self.newcomers = [name for name in self.algorithms if name in newcomers]

    def with_runs(self, runs: pd.DataFrame) -> "Study":
        return Study(runs, self.plain_labels, self.newcomers)

    def restricted(
        self, datasets: Iterable[str], algorithms: Iterable[str] | None = None
    ) -> "Study":
        kept = self.runs["dataset"].isin(datasets)
        if algorithms is not None:
            kept &= self.runs["algorithm"].isin(algorithms)
        return self if kept.all() else self.with_runs(self.runs[kept])

    @cached_property
    def pooled(self) -> "Study":
        """The runs that one ranking may span. Planted errors are not mixed with other anomalies."""
        others = self.datasets.index[self.datasets["suite"] != PLANTED]
        return self.restricted(others) if len(others) else self

    @cached_property
    def unranked(self) -> list[str]:
        """The algorithms that finished no run, unless that is true of all."""
        finished = set(self.runs["algorithm"][~self.runs["failed"]].unique())
        return [name for name in self.algorithms if finished and name not in finished]

    def named(self, algorithms: Iterable[str]) -> list[str]:
        return [self.labels[algorithm] for algorithm in algorithms]

    def matrix(self, scores: pd.DataFrame, column: str) -> pd.DataFrame:
        """Return one column of `scores` as datasets by algorithms, NaN where there is none."""
        wide = scores.pivot(index="dataset", columns="algorithm", values=column)
        return wide.reindex(index=self.datasets.index, columns=self.algorithms).astype(float)

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each algorithm's label, marked if its settings were chosen on some of these datasets."""
        return {
            name: label + TUNED_MARK if name in self.tuned_on else label
            for name, label in self.plain_labels.items()
        }

    @cached_property
    def tuned_on(self) -> dict[str, list[str]]:
        """For each algorithm with any, the datasets here on which its settings were chosen."""
        stated = self.runs.loc[self.runs["tuned_on"] != "", ["algorithm", "tuned_on"]]
        tasks = self.runs.drop_duplicates(["dataset", "suite"])
        names = tasks.get("recorded_dataset", tasks["dataset"])
        found = {}
        for algorithm, texts in stated.drop_duplicates().groupby("algorithm")["tuned_on"]:
            places = {place.strip().casefold() for text in texts for place in text.split(",")}
            places = {place.removeprefix("suite:") for place in places} - {""}
            covered = names.str.casefold().isin(places)
            covered |= tasks["suite"].str.casefold().isin(places)
            if covered.any():
                found[str(algorithm)] = list(tasks["dataset"][covered].unique())
        return found

    @cached_property
    def datasets(self) -> pd.DataFrame:
        """Shape, suite and groups of each dataset. One of unknown shape is in no group."""
        by_dataset = self.runs.groupby("dataset")
        datasets = by_dataset[SHAPE].first()
        known = datasets.dropna().astype(int)
        for column, group, other in (
            ("category", category, "features"),
            ("anomaly_ratio", ratio_group, "anomalies"),
        ):
            datasets[column] = pd.Series(
                map(group, known["samples"], known[other]), known.index, dtype=object
            )
        suites = self.runs[["dataset", "suite"]].drop_duplicates().sort_values("suite")
        datasets["suite"] = suites.groupby("dataset")["suite"].last()
        return datasets

    @cached_property
    def suites(self) -> dict[str, list[str]]:
        """The datasets of each suite, with planted errors and the user's own files last."""
        suites = self.datasets["suite"]
        places = {"adbench": -1, PLANTED: 1, "": 2}
        order = sorted(set(suites), key=lambda suite: (places.get(suite, 0), suite))
        return {suite: list(suites.index[suites == suite]) for suite in order}

    @cached_property
    def paper_datasets(self) -> list[str]:
        """The datasets that the paper's groups apply to. ADBench shares them with no catalogue."""
        suites = self.datasets["suite"]
        if "adbench" not in self.suites:
            return list(suites.index)
        return list(suites.index[suites.isin(_PAPER_SUITES)])

    @cached_property
    def run_counts(self) -> pd.DataFrame:
        """The number of runs, as datasets by algorithms."""
        sizes = self.runs.groupby(["dataset", "algorithm"]).size().reset_index(name="runs")
        return self.matrix(sizes, "runs").fillna(0).astype(int)

    @cached_property
    def scorable_runs(self) -> pd.DataFrame:
        """The runs, less those that would make a failure of a degree that was never tried.

        High degrees fail first, so their failure says nothing of a lower one that was left out.
        """
        pairs = self.runs.groupby(["dataset", "algorithm"])
        lowest = self.runs.groupby("algorithm")["degree"].transform("min")
        lacks_lowest = pairs["degree"].transform("min") > lowest
        return self.runs[~(lacks_lowest & pairs["failed"].transform("all"))]

    @cached_property
    def has_score(self) -> pd.DataFrame:
        """Datasets by algorithms."""
        pairs = self.scorable_runs.drop_duplicates(["dataset", "algorithm"])
        return self.matrix(pairs, "seed").notna()

    @cached_property
    def lacks_runs(self) -> pd.DataFrame:
        """Where an algorithm ran, but not at all of its degrees with all of the usual seeds."""
        degrees = self.runs.groupby("algorithm")["degree"].nunique()[self.algorithms]
        seeds = self.runs["seed"][~self.runs["algorithm"].isin(self.newcomers)].nunique()
        needs_one = self.runs[(self.runs["split"] < 0) & (self.runs["seed_param"] == "")]
        is_exempt = self.matrix(needs_one.drop_duplicates(["dataset", "algorithm"]), "seed").notna()
        return (self.run_counts > 0) & (self.run_counts < degrees * seeds) & ~is_exempt

    @cached_property
    def degrees(self) -> dict[str, list[int]]:
        """The degrees of each algorithm that was run at more than one."""
        found = self.runs.groupby("algorithm")["degree"].unique()
        return {a: sorted(map(int, found[a])) for a in self.algorithms if len(found[a]) > 1}

    @cached_property
    def chosen_points(self) -> pd.DataFrame:
        """For each dataset and tuned algorithm: its `point`, chosen among `points_run`."""
        tuned = self.runs[self.runs["point"] != ""]
        return tuned[["dataset", "algorithm", "point", "points_run"]].drop_duplicates()


def _labels(runs: pd.DataFrame) -> dict[str, str]:
    """Return a label for each algorithm, no two alike, in the paper's order of rows."""
    first = runs.drop_duplicates("algorithm")
    shown = {
        name: label or name
        for name, label in zip(first["algorithm"], first["display_name"], strict=True)
    }
    uses = Counter(shown.values())
    labels = {name: f"{text} [{name}]" if uses[text] > 1 else text for name, text in shown.items()}

    def place(name: str) -> tuple[str, str, str]:
        family, _, variant = labels[name].partition(" ")
        return family, variant.casefold(), name

    return {name: labels[name] for name in sorted(labels, key=place)}
