"""The fair view: other policies, ranks, tests and intervals, on equal terms."""

from dataclasses import replace

import pandas as pd

from analysis.scores import (
    ALPHA,
    AP,
    AUROC,
    DEGREE_POLICIES,
    FAILURE_POLICIES,
    RESAMPLES,
    Comparison,
    Metric,
    Policy,
    degree_means,
    friedman,
    overlap_note,
    score,
)
from analysis.sources import NO_DEGREE
from analysis.tables._model import (
    DAGGER,
    EMPTY,
    Cell,
    Table,
    count,
    failed_runs,
    interval,
    marks,
    number,
    podium,
    record,
    transposed,
)
from benchdata.utils import counted, listed

_RECORD = ["wins", "ties", "losses"]


def ranking_table(comparison: Comparison) -> Table:
    study, values, leader = comparison.study, comparison.matrix, comparison.leader
    metric = comparison.metric
    second = AUROC if metric == AP else AP
    second_means = study.matrix(comparison.scores, second.column).loc[values.index].mean()
    against = [comparison.pairs.loc[leader, other] for other in values.columns[1:]]
    columns = {
        f"Mean {metric.title}": _ranked(values.mean()),
        f"{1 - ALPHA:.0%} interval": _intervals(comparison.intervals),
        f"Mean {second.title}": _ranked(second_means[values.columns]),
        "Mean rank": _ranked(comparison.mean_ranks, ".2f", lowest_wins=True),
        "Behind leader": [EMPTY, *(number(pair["gap"]) for pair in against)],
        "Its interval": [EMPTY, *_intervals(comparison.leads)[1:]],
        "Leader's W/T/L": [EMPTY, *(record(*pair[_RECORD]) for pair in against)],
        "Holm p": [EMPTY, *(number(pair["p_holm"], ".2g") for pair in against)],
        "Failed runs": [failed_runs(*counts) for counts in comparison.failures.to_numpy()],
    }
    data = values.agg(["mean", "std", "count"]).T.join(comparison.intervals)
    data[f"mean_{second.column}"], data["mean_rank"] = second_means, comparison.mean_ranks
    test = friedman(values)
    notes = [
        f"With {comparison.policy}. The leader, by mean {metric.title}, is {study.labels[leader]}; "
        f"W/T/L counts the datasets on which it wins, ties and loses. Ranks are by {metric.title}.",
        f"Intervals are from {RESAMPLES:,} bootstrap resamples of the datasets, and "
        "are not corrected for the number of comparisons.",
        f"Friedman test of equal ranks: chi-squared = {test[0]:.1f}, p = {test[1]:.2g}."
        if test
        else "Friedman's test is not made: it needs three algorithms, two datasets and some gap.",
        *_test_notes(comparison),
    ]
    return Table(
        f"ranking{comparison.suffix}",
        f"Ranking of {comparison.scope}",
        ["Algorithm", *columns],
        transposed(study.named(values.columns), list(columns.values())),
        notes=notes,
        data=data.join(comparison.failures).astype({"count": int}).reset_index(names="algorithm"),
        study=study,
    )


def detail_tables(comparison: Comparison) -> list[Table]:
    """Return what lies behind the ranking: the other policies, the degrees and every pair."""
    tables = [_policy_table(comparison, metric) for metric in (AP, AUROC)]
    if comparison.study.degrees:
        tables.append(_by_degree_table(comparison))
    if len(comparison.pairs):
        tables += [_wins_table(comparison), _pairwise_table(comparison)]
    return [replace(t, name=t.name + comparison.suffix, study=comparison.study) for t in tables]


def _policy_table(comparison: Comparison, metric: Metric) -> Table:
    study, columns, sizes = comparison.study, {}, []
    fixed_degree = comparison.policy.fixed_degree
    for failure in FAILURE_POLICIES:
        for degree in DEGREE_POLICIES:
            scores = score(study, Policy(degree, failure, fixed_degree))
            values = study.matrix(scores, metric.column).dropna()
            columns[f"{degree}, {failure}"] = _ranked(values.mean())
            sizes.append(count(len(values)))
    notes = [
        f"{kind} policies: {listed(f'{name} ({text})' for name, text in policies.items())}."
        for kind, policies in (("Degree", DEGREE_POLICIES), ("Failure", FAILURE_POLICIES))
    ]
    notes.append(
        "The first column follows the paper's rules. Compare only within a column, because the "
        "columns may cover different datasets."
    )
    if study.degrees:
        used = study.matrix(score(study, Policy("fixed", "zero", fixed_degree)), "degree")
        fixed = (
            f"{' or '.join(f'{degree:g}' for degree in sorted(set(used[a])))} for {study.labels[a]}"
            for a in study.degrees
        )
        notes.append(f"The fixed degree, or the nearest that was run, is {listed(fixed)}.")
    return Table(
        f"{metric.column}_by_policy",
        f"Mean {metric.title} under each degree and failure policy "
        f"({counted(len(study.datasets), 'dataset')})",
        ["Algorithm", *columns],
        transposed(list(study.labels.values()), list(columns.values())),
        [[Cell("Datasets"), *sizes]],
        notes,
    )


def _wins_table(comparison: Comparison) -> Table:
    algorithms, records = list(comparison.matrix.columns), {}
    for (first, second), wins, ties, losses in comparison.pairs[_RECORD].itertuples():
        records[first, second] = record(wins, ties, losses)
        records[second, first] = record(losses, ties, wins)
    labels = comparison.study.named(algorithms)
    columns = [[records.get((row, column), EMPTY) for row in algorithms] for column in algorithms]
    return Table(
        "wins_ties_losses",
        f"Wins/ties/losses in {comparison.metric.title} of the row against the column, "
        f"{comparison.scope}",
        ["Algorithm", *labels],
        transposed(labels, columns),
        notes=[f"With {comparison.policy}."],
    )


def _pairwise_table(comparison: Comparison) -> Table:
    rows = [
        [
            *map(Cell, comparison.study.named(pair.Index)),
            number(pair.gap),
            record(pair.wins, pair.ties, pair.losses),
            number(pair.p, ".2g"),
            number(pair.p_holm, ".2g"),
        ]
        for pair in comparison.pairs.itertuples()
    ]
    return Table(
        "pairwise_tests",
        f"Wilcoxon tests of {comparison.metric.title}, {comparison.scope}",
        ["Algorithm", "Against", "Mean lead", "W/T/L", "p", "Holm p"],
        rows,
        notes=[f"With {comparison.policy}.", *_test_notes(comparison)],
        data=comparison.pairs.reset_index(names=["algorithm", "against"]),
    )


def means_by_degree(comparison: Comparison) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the mean, and the number of datasets behind it, as algorithms by degrees."""
    study = comparison.study
    means = degree_means(study, comparison.policy.keeping_all_datasets.failure)
    means = means[means["algorithm"].isin(study.degrees) & (means["degree"] != NO_DEGREE)]
    groups = means.groupby(["algorithm", "degree"])[comparison.metric.column]
    order = list(study.degrees)
    return groups.mean().unstack().reindex(order), groups.size().unstack().reindex(order)


def _by_degree_table(comparison: Comparison) -> Table:
    means, sizes = means_by_degree(comparison)
    datasets, rows = len(comparison.study.datasets), []
    for algorithm, values in means.iterrows():
        size = sizes.loc[algorithm]
        places = podium(list(values.where(size == datasets)))
        cells = [
            number(value, emphasis=place, mark=marks(0, n, datasets))
            for value, place, n in zip(values, places, size, strict=True)
        ]
        rows.append([Cell(comparison.study.labels[algorithm]), *cells])
    notes = [f"With {FAILURE_POLICIES[comparison.policy.keeping_all_datasets.failure]}."]
    if (sizes < datasets).any(axis=None):
        notes.append(
            f"{DAGGER} This degree was run on only this many datasets, so its mean is not "
            "comparable with the others, and is not ranked."
        )
    return Table(
        f"{comparison.metric.column}_by_degree",
        f"Mean {comparison.metric.title} at each degree ({counted(datasets, 'dataset')})",
        ["Algorithm", *map(str, means.columns)],
        rows,
        notes=notes,
    )


def _test_notes(comparison: Comparison) -> list[str]:
    return [
        "Holm p is that of the two-sided Wilcoxon signed-rank test over datasets, corrected for "
        f"all pairs of algorithms ({len(comparison.pairs)}).",
        comparison.too_few_datasets_note,
        overlap_note(comparison.study),
    ]


def _ranked(values: pd.Series, spec: str = ".3f", *, lowest_wins: bool = False) -> list[Cell]:
    places = podium(list(values), lowest_wins=lowest_wins)
    return [number(v, spec, emphasis=place) for v, place in zip(values, places, strict=True)]


def _intervals(bounds: pd.DataFrame) -> list[Cell]:
    return [interval(low, high) for low, high in bounds.to_numpy()]
