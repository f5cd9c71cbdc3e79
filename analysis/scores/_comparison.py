"""Comparisons on equal terms: of all algorithms at once, and of one against each other one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.scores import _statistics
from analysis.scores._policies import AP, Metric, Policy, at_kept_degrees, failure_counts, score
from analysis.sources import TASK, Study, rows_in
from benchdata.utils import counted


@dataclass(frozen=True)
class Comparison:
    """`suffix` ends the names of its tables; the main comparison has none."""

    study: Study
    policy: Policy
    suffix: str = ""
    metric: Metric = AP

    @cached_property
    def scores(self) -> pd.DataFrame:
        return score(self.study, self.policy)

    @cached_property
    def matrix(self) -> pd.DataFrame:
        """Datasets by algorithms, from the highest mean to the lowest."""
        values = self.study.matrix(self.scores, self.metric.column).dropna()
        return values[values.mean().round(12).sort_values(ascending=False, kind="stable").index]

    @property
    def leader(self) -> str:
        return str(self.matrix.columns[0])

    @property
    def leaders(self) -> list[str]:
        """The leader, and any algorithm with the same mean."""
        means = self.matrix.mean().round(12)
        return list(means.index[means == means.max()])

    @cached_property
    def failures(self) -> pd.DataFrame:
        return failure_counts(self.scores).loc[self.matrix.columns]

    @cached_property
    def intervals(self) -> pd.DataFrame:
        return _statistics.bootstrap_intervals(self.matrix)

    @cached_property
    def mean_ranks(self) -> pd.Series:
        return _statistics.ranks(self.matrix).mean()

    @cached_property
    def pairs(self) -> pd.DataFrame:
        return _statistics.pairwise(self.matrix)

    @cached_property
    def leads(self) -> pd.DataFrame:
        """The interval of the leader's advantage in the mean over each algorithm."""
        return _statistics.bootstrap_intervals(self.matrix.rsub(self.matrix[self.leader], axis=0))

    @property
    def scope(self) -> str:
        datasets, algorithms = self.matrix.shape
        return f"{counted(algorithms, 'algorithm')} on {counted(datasets, 'dataset')}"

    @property
    def too_few_datasets_note(self) -> str:
        """A sentence if no pair could differ significantly, whatever the scores."""
        datasets, algorithms = self.matrix.shape
        needed = _statistics.datasets_needed(algorithms * (algorithms - 1) // 2)
        if datasets >= needed or algorithms < 2:
            return ""
        return (
            f"There are too few datasets for a pairwise test: with {algorithms} algorithms, no "
            f"difference can be significant on fewer than {needed}."
        )


def comparisons(study: Study, policy: Policy, metric: Metric = AP) -> list[Comparison]:
    """Return the main comparison, then others if not every algorithm ran on every dataset.

    There is none if the policy "finished" leaves no dataset.
    """
    was_run = study.has_score.drop(columns=study.unranked)
    everyone = was_run.loc[was_run.all(axis=1)]
    everywhere = was_run.loc[:, was_run.all()]
    largest = _largest_block(was_run)
    # An algorithm that has barely started, or that skips a suite, must not shrink the main one.
    beyond_paper = study.datasets["suite"].drop(study.paper_datasets)
    loses_suite = set(beyond_paper.filter(largest.index)) - set(beyond_paper.filter(everyone.index))
    main = largest if loses_suite or 2 * everyone.size < largest.size else everyone

    def compared(block: pd.DataFrame, suffix: str) -> Comparison:
        part = study.restricted(block.index, block.columns)
        part = part.restricted(block.index, block.columns.drop(part.unranked))
        return Comparison(part, policy, suffix, metric)

    found = [compared(main, "")]
    if found[0].matrix.empty:
        return []
    for suffix, block in (("_all_algorithms", everyone), ("_all_datasets", everywhere)):
        if block.size and block.shape != main.shape and block.shape[1] > 1:
            found.append(compared(block, suffix))
    return [comparison for comparison in found if not comparison.matrix.empty]


def widest(found: Sequence[Comparison]) -> Comparison:
    """Return the comparison on the most datasets, unless it has under a third of the algorithms.

    The datasets that slow algorithms skip are the large ones, which no first ranking should lose.
    """
    fewest = len(found[0].study.algorithms) / 3
    broad = [comparison for comparison in found if len(comparison.study.algorithms) >= fewest]
    return max(broad, key=lambda comparison: len(comparison.matrix))


def _largest_block(was_run: pd.DataFrame) -> pd.DataFrame:
    """Return a large block without gaps, with two algorithms or more if there is one."""
    by_coverage = was_run[was_run.sum().sort_values(ascending=False, kind="stable").index]
    own = by_coverage.to_numpy().T
    candidates = [*own, *np.logical_and.accumulate(own)]
    blocks = [was_run.loc[rows, was_run[rows].all()] for rows in candidates if rows.any()]
    return max(blocks, key=lambda block: (block.shape[1] > 1, block.size))


@dataclass(frozen=True)
class Standing:
    """`study` holds the runs of `algorithm`, and those of its rivals that match them."""

    algorithm: str
    study: Study
    policy: Policy
    metric: Metric = AP

    @cached_property
    def scores(self) -> pd.DataFrame:
        scores = score(self.study, self.policy.keeping_all_datasets)
        return scores[scores["failed"] == 0] if self.policy.failure == "finished" else scores

    @cached_property
    def matrix(self) -> pd.DataFrame:
        """Datasets by algorithms, NaN where an algorithm lacks a run."""
        values = self.study.matrix(self.scores, self.metric.column)
        return values.drop(columns=self.study.unranked).dropna(subset=self.algorithm)

    @cached_property
    def rivals(self) -> pd.DataFrame:
        """A row for each rival, the strongest first. `gap` is the lead of `algorithm` over it."""
        rows = {}
        for rival in self.matrix.columns.drop(self.algorithm):
            own, theirs = (
                values for _, values in self.matrix[[self.algorithm, rival]].dropna().items()
            )
            if len(own):
                test = _statistics.paired_test(own.to_numpy(), theirs.to_numpy())
                low, high = _statistics.bootstrap_intervals((own - theirs).to_frame()).iloc[0]
                rows[rival] = (len(own), theirs.mean(), theirs.std(), own.mean(), low, high, *test)
        columns = ["count", "mean", "std", "own_mean", "low", "high"]
        columns += _statistics.PairedTest._fields
        rivals = pd.DataFrame(list(rows.values()), list(rows), columns, dtype=float)
        rivals["p_holm"] = _statistics.holm(rivals["p"].to_numpy(float))
        return rivals.sort_values("gap", kind="stable")

    @cached_property
    def ranks(self) -> pd.Series:
        """Each algorithm's place, by the lead of `algorithm` over it, and in that order."""
        gaps = pd.concat([pd.Series({self.algorithm: 0.0}), self.rivals["gap"].round(12)])
        return gaps.rank(method="min").astype(int).sort_values(kind="stable")

    @cached_property
    def verdicts(self) -> pd.Series:
        """For each rival, "better" or "worse" if `algorithm` is significantly so, or else ""."""
        verdicts = pd.Series("", self.rivals.index)
        for rival in self.rivals.index[self.rivals["p_holm"] < _statistics.ALPHA]:
            gaps = (self.matrix[self.algorithm] - self.matrix[rival]).dropna()
            verdicts[rival] = "better" if _statistics.signed_rank_sum(gaps) > 0 else "worse"
        return verdicts

    @property
    def datasets_needed(self) -> int:
        return _statistics.datasets_needed(len(self.rivals))


def standings(study: Study, policy: Policy, metric: Metric) -> list[Standing]:
    """Return the standing of each newcomer that finished a run on a task of the others."""
    if not study.newcomers:
        return []
    runs = at_kept_degrees(study, policy)
    is_shared = rows_in(runs, runs[~runs["algorithm"].isin(study.newcomers)], TASK)
    found = []
    for algorithm in study.newcomers:
        own = runs[is_shared & (runs["algorithm"] == algorithm)]
        if not own["failed"].all():
            shared = study.with_runs(on_the_tasks_of(own, runs))
            found.append(Standing(algorithm, shared, policy, metric))
    return [standing for standing in found if len(standing.rivals)]


def on_the_tasks_of(own: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """Keep an algorithm's `runs` on a dataset only if they have every split of `own` there."""
    runs = runs[rows_in(runs, own, TASK)]
    splits = runs.groupby(["dataset", "algorithm"])["split"].transform("nunique")
    return runs[splits == runs["dataset"].map(own.groupby("dataset")["split"].nunique())]


@dataclass(frozen=True)
class Ranking:
    """Every algorithm of `study` against one of them, on the datasets of `block`.

    That one is `newcomer` if the block has it, or else the leader. An algorithm outside the
    block is compared on those of the datasets that it ran on.
    """

    study: Study
    block: Comparison
    newcomer: str | None = None

    @property
    def subject(self) -> str:
        is_ranked = self.newcomer is not None and self.newcomer in self.block.matrix
        return str(self.newcomer) if is_ranked else self.block.leader

    @cached_property
    def standing(self) -> Standing:
        block, shown = self.block, self.study.restricted(self.block.study.datasets.index)
        if len(block.matrix) < len(shown.datasets):  # the degrees were chosen before some went
            shown = shown.with_runs(at_kept_degrees(shown, block.policy))
        return Standing(
            self.subject, shown.restricted(block.matrix.index), block.policy, block.metric
        )

    @property
    def close_rivals(self) -> list[str]:
        """Name those that do not differ significantly from the subject, the best tested first."""
        tested_on = self.rows.loc[self.rows["p_holm"] >= _statistics.ALPHA, "datasets"]
        return [
            self.study.labels[name]
            + (f" (run on only {count} of the datasets)" if count < len(self.block.matrix) else "")
            for name, count in tested_on.sort_values(ascending=False, kind="stable").items()
        ]

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The best first. Differences and wins are those of the row, against the subject."""
        standing, rivals = self.standing, self.standing.rivals
        p_holm = rivals["p_holm"]
        if self.subject != self.newcomer and len(self.block.pairs):
            # The data picked the leader, so its tests are corrected for all pairs.
            beyond = rivals.drop(self.block.matrix.columns, errors="ignore")
            family = pd.concat([self.block.pairs["p"], pd.concat({self.subject: beyond["p"]})])
            p_holm = pd.Series(_statistics.holm(family.to_numpy()), family.index)[self.subject]
        columns = {
            "rank": standing.ranks,
            "mean": standing.matrix.mean(),
            "datasets": standing.matrix.count(),
            "mean_rank": self.block.mean_ranks,
            "difference": -rivals["gap"],
            "low": -rivals["high"],
            "high": -rivals["low"],
            "wins": rivals["losses"].astype("Int64"),
            "ties": rivals["ties"].astype("Int64"),
            "losses": rivals["wins"].astype("Int64"),
            "p_holm": p_holm,
        }
        return pd.DataFrame(columns, standing.ranks.index).join(failure_counts(standing.scores))
