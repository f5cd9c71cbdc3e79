"""The comparison and the scores behind it, for notebooks and for users' own programs."""

import warnings
from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from analysis.figures import as_figure
from analysis.render import as_html, as_latex, as_text
from analysis.report import Results, results_of, scenario_maps
from analysis.scores import (
    FAIR,
    METRICS,
    RANKING_METRICS,
    NothingToCompare,
    Policy,
    score,
    select_with_reference,
)
from analysis.sources import (
    CONDITION,
    PAPER_PROTOCOL,
    PLAIN,
    Request,
    Source,
    Study,
    choose_grid_points,
    mark_as_tuned,
    normalised,
    read_reference,
    select,
    separate_variants,
    with_nullable_degree,
)
from analysis.tables import Table
from benchdata import InputError
from benchdata.datasets import SCENARIOS
from benchdata.records import PROTOCOLS
from benchdata.utils import listed

_NEEDED = ["dataset", "algorithm", "degree", "seed", "status", "ap", "auroc", "test_size"]


class ComparisonResult:
    """What `compare` returns. It shows itself in a notebook, and prints as a table.

    Attributes
    ----------
    table : DataFrame
        One row for each algorithm, the best first, indexed by its name in `runs.csv`. `label` is
        its displayed name, and `mean` its mean over `datasets` datasets. `difference` is its
        paired difference from your best algorithm, or from the leader if none is yours, with the
        95% interval from `low` to `high`. `wins`, `ties`, `losses` and `p_holm` compare the same
        two. `failed` of its `runs` runs failed. An algorithm that lacks some of the datasets has
        no `mean_rank`. Each `protocol` and `scenario` has rows, and a `rank`, of its own.
    """

    def __init__(self, everything: Sequence[Results]) -> None:
        self._everything = everything
        parts = []
        for results in everything:
            rows, study = results.ranking.rows.copy(), results.study
            rows.insert(0, "label", study.named(rows.index))
            parts.append(rows.assign(protocol=study.protocol, scenario=study.scenario))
        self.table = pd.concat(parts).rename_axis("algorithm")

    def to_latex(self) -> str:
        """Return the ranking as a LaTeX table that fits one column of a two-column page.

        Returns
        -------
        str
            One float for each protocol and scenario. It needs booktabs and graphicx.
        """
        return "\n".join(as_latex(results.front_table) for results in self._everything)

    def plot(self) -> Figure:
        """Draw the critical-difference diagram, or the heat map if there are several scenarios.

        Returns
        -------
        matplotlib.figure.Figure
            A panel for each protocol, one column wide. Keep it with `savefig`.
        """
        plots = {results.study.protocol: results.front_plot for results in self._everything}
        plots |= {protocol: plot for protocol, (_, plot) in scenario_maps(self._everything).items()}
        return as_figure(*plots.values())

    def _shown(self) -> list[Table]:
        rankings = [results.front_table for results in self._everything if not results.is_brief]
        return [*rankings, *(table for table, _ in scenario_maps(self._everything).values())]

    def __repr__(self) -> str:
        return "\n\n".join(map(as_text, self._shown()))

    def _repr_html_(self) -> str:
        return "".join(map(as_html, self._shown()))


def compare(
    runs: pd.DataFrame,
    metric: str = "ap",
    *,
    reference: bool = True,
    algorithms: Sequence[str] = (),
    exclude: Sequence[str] = (),
    tune: Sequence[str] = (),
) -> ComparisonResult:
    """Rank the algorithms of `runs` among the reference runs, as `ucf report --compare` does.

    The comparison is on your own datasets and seeds. A warning names the runs that the reference
    cannot match. If it can match none, your algorithms are ranked among themselves.

    Parameters
    ----------
    runs : DataFrame
        As `runners.run_sweep` or `read_runs` returns it, or some of its rows.
    metric : {"ap", "auroc"}, default="ap"
        What is ranked and tested.
    reference : bool, default=True
        If false, rank only the algorithms of `runs`.
    algorithms : sequence of str, default=()
        The algorithms to keep, by name or displayed name. By default all are kept.
    exclude : sequence of str, default=()
        Algorithms, datasets or suites to leave out.
    tune : sequence of str, default=()
        Names of your grids to show as one row each, at the point that is best on the other
        datasets. The reference grids are then tuned on the same datasets.

    Returns
    -------
    ComparisonResult
        It has `table`, `to_latex()` and `plot()`.

    Raises
    ------
    benchdata.InputError
        If `runs` is not a table of runs, or a name or the metric is unknown.
    """
    if metric not in RANKING_METRICS:
        raise InputError(f"unknown metric {metric!r}; choose {' or '.join(RANKING_METRICS)}")
    if not isinstance(runs, pd.DataFrame):
        raise InputError(
            "runs must be a DataFrame; analysis.read_runs(FOLDER) gives that of a sweep"
        )
    if lacking := [column for column in _NEEDED if column not in runs]:
        raise InputError(f"the runs lack {listed(lacking)}; give the columns of runs.csv")
    if runs.loc[runs["status"] == "ok", ["ap", "auroc"]].isna().any(axis=None):
        raise InputError("a run with the status ok lacks its ap or auroc; mend or drop that row")
    own = normalised(runs.reset_index(drop=True)).assign(source="your runs")
    if not (own["protocol"].isin(PROTOCOLS) & own["scenario"].isin(SCENARIOS)).all():
        raise InputError(f"a protocol or scenario is unknown; use {listed(PROTOCOLS + SCENARIOS)}")
    sources = [Source("your runs", "DataFrame", own)]
    request = Request(algorithms=_names(algorithms), exclude=_names(exclude), tune=_names(tune))
    selections = []
    if reference:
        try:
            selections = select_with_reference(sources, read_reference(), request, FAIR)
        except NothingToCompare:
            message = "The reference runs have none of these tasks, so only yours are ranked."
            warnings.warn(message, stacklevel=2)
    selections = selections or select(sources, request)
    messages = [text for chosen in selections for text in chosen.warnings]
    if any(chosen.study.pooled is not chosen.study for chosen in selections):
        messages.append("Planted errors are left out: compare the runs of that suite on their own.")
    for message in dict.fromkeys(messages):
        warnings.warn(message, stacklevel=2)
    return ComparisonResult(results_of(selections, FAIR, RANKING_METRICS[metric]))


def dataset_scores(
    runs: pd.DataFrame,
    *,
    degree_policy: str = "best",
    failure_policy: str = "zero",
    fixed_degree: int | None = None,
    tune: Sequence[str] = (),
) -> pd.DataFrame:
    """Average `runs` over seeds, and keep one degree for each dataset and algorithm.

    Each protocol and scenario is scored on its own. Runs that share a name but differ in settings
    or data are not averaged: they get names such as `knn [n_neighbors=5]`, with a warning.

    Parameters
    ----------
    runs : DataFrame
        As `read_runs` returns it, or some of its rows.
    degree_policy : {"best", "fixed", "held-out"}, default="best"
        How the degree is chosen. The default is the paper's, which looks at the test labels.
    failure_policy : {"zero", "chance", "finished"}, default="zero"
        How a failed run is scored. The default is the paper's.
    fixed_degree : int, optional
        The degree of the "fixed" policy. By default it is each algorithm's lowest.
    tune : sequence of str, default=()
        Names of grids, such as "lof", to score as one algorithm each, at the point with the best
        mean AP on the other datasets. Runs that have a `tuned_as` are always scored so.

    Returns
    -------
    DataFrame
        Columns dataset, algorithm, degree, seeds, failed (a count of seeds), ap, auroc,
        train_time, inference_time and total_time. Times are in seconds, and NaN if a seed
        failed. What was never run has no row. If some runs are one-class, the column `protocol`
        follows, and if some have a scenario, so does `scenario`: compare only within one of each.
        If a grid is tuned, the column `point` gives the settings that were chosen.

    Raises
    ------
    benchdata.InputError
        If a policy or a grid is unknown.
    """
    policy = Policy(degree_policy, failure_policy, fixed_degree)
    columns = ["dataset", "algorithm", "degree", "seeds", "failed"]
    columns += [metric.column for metric in METRICS]
    if runs.empty:
        return pd.DataFrame(columns=columns)
    runs = mark_as_tuned(normalised(runs), _names(tune))
    runs, messages = separate_variants(runs)
    for message in messages:
        warnings.warn(message, stacklevel=2)
    parts = []
    for _, own_runs in runs.groupby(CONDITION):
        study = Study(choose_grid_points(own_runs))
        scores = score(study, policy).merge(study.chosen_points, "left", ["dataset", "algorithm"])
        parts.append(
            scores.fillna({"point": ""}).assign(protocol=study.protocol, scenario=study.scenario)
        )
    if (runs["protocol"] != PAPER_PROTOCOL).any():
        columns.append("protocol")
    if (runs["scenario"] != PLAIN).any():
        columns.append("scenario")
    if (runs["tuned_as"] != "").any():
        columns.append("point")
    return with_nullable_degree(pd.concat(parts, ignore_index=True))[columns]


def _names(names: Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else list(names)
