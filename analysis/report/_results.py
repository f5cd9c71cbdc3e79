"""All that a report computes for one protocol and scenario, before any of it is laid out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from analysis.figures import GREY, Plot, assign_colours, critical_difference, shaded_table
from analysis.scores import (
    AP,
    INFERENCE_TIME,
    Comparison,
    Metric,
    Policy,
    Ranking,
    Standing,
    comparisons,
    standings,
    widest,
)
from analysis.sources import PLAIN, TUNED_MARK, Reproduction, Selection, Study, suite_title
from analysis.tables import Context, Table, data_notes, front_table, group_table, scenario_table
from benchdata import InputError
from benchdata.utils import counted, listed

PAPER_TABLES = ((AP, "category"), (AP, "anomaly_ratio"), (INFERENCE_TIME, "category"))
_NARROWEST_COLUMN_IN = 3.15  # that of a two-column article
# As in conf/experiment/paper.yaml.
PAPER_ALGORITHMS = [
    "ucf",
    "dycf",
    "dycg",
    "kernelcf_lin_published",
    "kernelcf_rbf_published",
    "knn",
    "cblof",
    "kde",
    "hbos",
    "ecod",
    "gmm",
    "ocsvm",
    "loda",
    "pca",
    "iforest",
]


def paper_table(
    whole: Study, shown: Study, metric: Metric, grouping: str, *, say_infeasible: bool = False
) -> Table:
    """Tabulate `shown` by the paper's rules, and say which suites of `whole` it leaves out."""
    table = group_table(shown, metric, grouping, say_infeasible=say_infeasible)
    if others := [suite_title(suite) for suite in whole.suites if suite not in shown.suites]:
        note = (
            f"These groups are the paper's, for ADBench, so this table leaves out "
            f"{listed(others)}. The tables by suite have every dataset."
        )
        return replace(table, notes=[*table.notes, note])
    return table


@dataclass(frozen=True)
class Results:
    selection: Selection
    policy: Policy
    metric: Metric
    context: Context
    is_brief: bool  # one scenario of several, which gets a ranking and not every table
    highlight: Sequence[str] = ()  # recorded names; by default, the algorithms of interest
    paper_algorithms_only: bool = False
    check: Reproduction | None = None

    @property
    def study(self) -> Study:
        return self.selection.study

    def in_context(self, table: Table) -> Table:
        return self.context.applied_to(table, self.study)

    @cached_property
    def paper_study(self) -> Study:
        """The runs behind the paper's tables and boxplot."""
        study = self.study.pooled.restricted(self.study.paper_datasets)
        if self.paper_algorithms_only and set(PAPER_ALGORITHMS) & set(study.algorithms):
            return study.restricted(study.paper_datasets, PAPER_ALGORITHMS)
        return study

    @cached_property
    def comparisons(self) -> list[Comparison]:
        if found := comparisons(self.study.pooled, self.policy, self.metric):
            return found
        raise InputError(
            "no dataset was finished by all algorithms; leave out those that fail with "
            "--exclude, or choose another --failure-policy"
        )

    @cached_property
    def suite_comparisons(self) -> dict[str, list[Comparison]]:
        if len(self.study.suites) == 1:
            return dict.fromkeys(self.study.suites, self.comparisons)
        return {
            suite: comparisons(self.study.restricted(datasets), self.policy, self.metric)
            for suite, datasets in self.study.suites.items()
            if self.study.has_score.loc[datasets].any(axis=None)
        }

    @cached_property
    def standings(self) -> list[Standing]:
        return standings(self.study.pooled, self.policy, self.metric)

    @cached_property
    def subject(self) -> Standing | None:
        """The standing of the user's best algorithm, of those that are highlighted if any is."""

        def merit(standing: Standing) -> tuple[bool, bool, float]:
            name = standing.algorithm
            is_new = name not in self.selection.repeated
            return self.colours[name] != GREY, is_new, standing.matrix[name].mean()

        return max(self.standings, key=merit, default=None)

    @cached_property
    def ranking(self) -> Ranking:
        """What goes into a paper: all against the user's algorithm, or else against the leader."""
        own = self.subject
        if own and (found := comparisons(own.study, self.policy, self.metric)):
            return Ranking(own.study, widest(found), own.algorithm)
        return Ranking(self.study.pooled, widest(self.comparisons))

    @cached_property
    def colours(self) -> dict[str, str]:
        runs = self.study.runs
        asked = runs["algorithm"][runs["recorded_algorithm"].isin(self.highlight)].unique()
        study = self.study
        ours = study.newcomers or [name for name in study.algorithms if name.startswith("ucf")]
        return assign_colours(study.algorithms, asked if self.highlight else ours)

    @property
    def front_table(self) -> Table:
        table, label = front_table(self.ranking), replace(self.context, is_alone=False).label
        return replace(table, name=self.context.name(table.name), title=f"{table.title}, {label}")

    @property
    def front_plot(self) -> Plot:
        plot = critical_difference(self.ranking.block, self.colours)
        if absent := len(self.ranking.rows) - len(self.ranking.block.study.algorithms):
            note = f"Without {counted(absent, 'algorithm')} not run on all of these datasets."
            plot = replace(plot, notes=[*plot.notes, note])
        return self.plot_in_context(replace(plot, name="paper_figure", width=_NARROWEST_COLUMN_IN))

    def plot_in_context(self, plot: Plot) -> Plot:
        """Name the protocol, the scenario and the kind of data in the figure itself."""
        notes = [f"{self.context.label.capitalize()}."] if self.context.label else []
        notes += plot.notes
        if plot.study:
            notes += data_notes(plot.study)
            if plot.study.tuned_on:
                notes.append(f"{TUNED_MARK} Its settings were chosen on some of these datasets.")
        return replace(plot, name=self.context.name(plot.name), notes=notes)


def results_of(
    selections: Sequence[Selection], policy: Policy, metric: Metric, **options: Any
) -> list[Results]:
    """`options` are the further fields of `Results`."""
    sizes = Counter(selection.study.protocol for selection in selections)
    found = []
    for selection in selections:
        protocol, scenario = selection.study.protocol, selection.study.scenario
        context = Context(protocol, scenario, is_alone=len(sizes) == 1)
        is_brief = scenario != PLAIN and sizes[protocol] > 1
        found.append(Results(selection, policy, metric, context, is_brief, **options))
    return found


def scenario_maps(everything: Sequence[Results]) -> dict[str, tuple[Table, Plot]]:
    """Return the heat map of algorithms by scenarios, for each protocol that has several."""
    maps = {}
    for protocol, first in {r.study.protocol: r for r in everything if r.is_brief}.items():
        studies = [results.study for results in everything if results.study.protocol == protocol]
        table = scenario_table(studies, first.policy, first.metric)
        overall = replace(first, context=replace(first.context, scenario=PLAIN))
        maps[protocol] = overall.in_context(table), overall.plot_in_context(shaded_table(table))
    return maps
