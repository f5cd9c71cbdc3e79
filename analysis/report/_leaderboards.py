"""The report's first screen: a leaderboard for each choice of protocol, datasets and metric."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from matplotlib.ticker import MaxNLocator

from analysis.report._finding import leader_sentence, significance_sentence
from analysis.report._results import Results
from analysis.scores import (
    RANKING_METRICS,
    Comparison,
    Ranking,
    comparisons,
    overlap_note,
    score,
    widest,
)
from analysis.sources import PLAIN, PLANTED, Study, suite_title
from analysis.tables import data_notes, study_notes, tuned_on_notes, unranked_note
from benchdata.utils import listed


class Axis:
    """Round `ticks` among `values`, and the place of any value between their ends."""

    def __init__(self, values: pd.DataFrame) -> None:
        self.low, self.high = values.min(axis=None) - 0.005, values.max(axis=None) + 0.005
        ticks = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(self.low, self.high)
        self.ticks = [tick for tick in ticks if self.low <= tick <= self.high]

    def percent(self, value: float) -> float:
        return round(100 * (value - self.low) / (self.high - self.low), 1)


@dataclass(frozen=True)
class Leaderboard:
    results: Results
    scope: str
    ranking: Ranking

    @property
    def headline(self) -> str:
        return leader_sentence(self.ranking.block)

    @property
    def evidence(self) -> str:
        ranking, rows = self.ranking, self.ranking.rows
        if ranking.subject != ranking.newcomer:
            return significance_sentence(ranking)
        label, own = ranking.study.labels[ranking.subject], rows.loc[ranking.subject]
        return f"{label} is in place {own['rank']:.0f} of {len(rows)}, at {own['mean']:.3f}."

    @property
    def axes(self) -> tuple[Axis, Axis]:
        """The axis of the means, and that of the paired differences."""
        block, gaps = self.ranking.block, self.ranking.rows[["difference", "low", "high"]]
        return Axis(block.intervals.assign(mean=block.matrix.mean())), Axis(gaps.assign(zero=0))

    @property
    def notes(self) -> list[str]:
        """What a reader must know of this ranking."""
        whole, study = self.ranking.study, self.ranking.standing.study
        notes = [*data_notes(study), *tuned_on_notes(study, study.algorithms), unranked_note(study)]
        if skipped := list(whole.datasets.index.difference(study.datasets.index)):
            notes.append(f"Too few algorithms have a score on {listed(skipped, 10)}: left out.")
        if PLANTED in self.results.study.suites and PLANTED not in study.suites:
            notes.append("Planted errors are ranked apart.")
        return list(filter(None, notes))

    @property
    def method(self) -> list[str]:
        study = self.ranking.standing.study
        notes = [overlap_note(study), *study_notes(study)]
        return [note for note in notes if note and note not in self.notes]

    @property
    def by_dataset(self) -> dict[str, Any]:
        """What the page's script needs to compare two algorithms."""
        study, block = self.ranking.study, self.ranking.block
        scores = score(study, block.policy.keeping_all_datasets)
        values = study.matrix(scores, block.metric.column).round(9)
        failed = study.matrix(scores, "failed") > 0
        return {
            "metric": block.metric.title,
            "datasets": list(values.index),
            "first": self.ranking.subject,
            "algorithms": [
                {
                    "name": name,
                    "label": study.labels[name],
                    "values": [None if math.isnan(value) else value for value in values[name]],
                    "failed": [i for i, has_failed in enumerate(failed[name]) if has_failed],
                }
                for name in dict.fromkeys([*self.ranking.rows.index, *study.algorithms])
            ],
        }


def leaderboards(everything: Sequence[Results]) -> list[Leaderboard]:
    by_suite = len({suite for results in everything for suite in results.study.suites}) > 1
    boards = []
    for results in everything:
        metrics = dict.fromkeys([results.metric, *RANKING_METRICS.values()])
        subject = results.subject.algorithm if results.subject else None
        for scope, study, found in _scopes(results, by_suite):
            for metric in metrics if found else ():
                block = widest(found)
                block = block if metric == block.metric else replace(block, metric=metric)
                boards.append(Leaderboard(results, scope, Ranking(study, block, subject)))
    return boards


def _scopes(results: Results, by_suite: bool) -> Iterator[tuple[str, Study, list[Comparison]]]:
    """Yield each choice of datasets. A newcomer's own come first, so that the page opens on it."""
    study, front = results.study.pooled, results.ranking
    if study.scenario != PLAIN:
        yield f"Scenario {study.scenario}", front.study, [front.block]
        return
    seen = {frozenset(zip(study.runs["dataset"], study.runs["split"], strict=True))}
    for standing in sorted(results.standings, key=lambda standing: standing is not results.subject):
        own = standing.study
        tasks = frozenset(zip(own.runs["dataset"], own.runs["split"], strict=True))
        if tasks not in seen:
            seen.add(tasks)
            found = comparisons(own, results.policy, results.metric)
            yield f"Those of {study.plain_labels[standing.algorithm]}", own, found
    yield "All", study, results.comparisons
    if by_suite:
        for suite, found in results.suite_comparisons.items():
            yield suite_title(suite), results.study.restricted(results.study.suites[suite]), found
