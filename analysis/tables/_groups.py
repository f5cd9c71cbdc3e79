"""The paper's tables: a metric for each algorithm and group of datasets."""

import math

import pandas as pd

from analysis.scores import PAPER, Metric, score
from analysis.sources import Study, suite_title
from analysis.tables._model import DAGGER, EMPTY, Cell, Table, number, podium, transposed
from benchdata.datasets import CATEGORIES, RATIO_GROUPS
from benchdata.utils import counted, listed

GROUPINGS = {"category": CATEGORIES, "anomaly_ratio": RATIO_GROUPS}
_INFEASIBLE = Cell("infeasible")


def group_table(
    study: Study, metric: Metric, grouping: str, *, say_infeasible: bool = False
) -> Table:
    """Tabulate `study` by the paper's rules, by suite or by one of GROUPINGS.

    With `say_infeasible`, that word replaces the zero of a cell that has only such runs.
    """
    values = study.matrix(score(study, PAPER), metric.averaged_column)
    groups = _groups(study, grouping)
    columns = []
    for datasets in groups.values():
        cells = _column(study, values.loc[datasets], metric)
        if say_infeasible:
            runs = study.runs[study.runs["dataset"].isin(datasets)]
            only_infeasible = (runs["status"] == "infeasible").groupby(runs["algorithm"]).all()
            for algorithm in only_infeasible.index[only_infeasible]:
                cells[study.algorithms.index(algorithm)] = _INFEASIBLE
        columns.append(cells)
    *rows, average = transposed([*study.labels.values(), "Average"], columns)
    data = pd.concat(
        {
            name: values.loc[datasets].agg(["mean", "std", "count"]).T
            for name, datasets in groups.items()
        },
        names=[grouping, "algorithm"],
    )
    return Table(
        f"{metric.column}_by_{grouping}",
        f"{metric.heading} by {grouping.replace('_', ' ')}",
        ["Algorithm", *groups],
        rows,
        [average],
        [*_legend(study, groups, columns, metric), *paper_notes(study, metric)],
        data=data.reset_index().astype({"count": int}),
        study=study,
    )


def paper_notes(study: Study, metric: Metric) -> list[str]:
    """Say what the paper's rules, and any gaps in the runs, do to these numbers."""
    runs, notes = study.runs, []
    if study.degrees:
        notes.append(
            f"As in the paper, the degree of {listed(study.named(study.degrees))} is the one with "
            "the best AP on each dataset's test labels, which no user has."
        )
    if not metric.is_time and runs["failed"].any():
        notes.append(
            f"As in the paper, a failed run scores 0 ({runs['failed'].sum():,} of "
            f"{counted(len(runs), 'run')} failed)."
        )
    if metric.is_time:
        notes.append(machines_note(study))
    if (lacking := study.lacks_runs).any(axis=None):
        algorithms = listed(study.named(lacking.columns[lacking.any()]))
        notes.append(
            f"Some seeds or degrees were not run for {algorithms} on "
            f"{listed(lacking.index[lacking.any(axis=1)], 4)}; only the runs that were made count."
        )
    unscored = (study.run_counts > 0) & ~study.has_score
    for algorithm in unscored.columns[unscored.any()]:
        notes.append(
            f"For {study.labels[algorithm]} on {listed(unscored.index[unscored[algorithm]], 4)} "
            "there is no score, because its lowest degree was not run and its other degrees failed."
        )
    return notes


def machines_note(study: Study) -> str:
    """Return a sentence if the times may not be comparable."""
    if (kinds := study.runs["cpu"].nunique()) > 1:
        return f"Times come from different machines ({kinds} kinds of processor)."
    if (sources := study.runs.get("source", study.runs["cpu"]).nunique()) > 1:
        return f"Times come from {sources} sources, and so perhaps from different machines."
    return ""


def _groups(study: Study, grouping: str) -> dict[str, list[str]]:
    datasets = study.datasets
    if grouping == "suite":
        groups = {suite_title(suite): names for suite, names in study.suites.items()}
    else:
        groups = {g: list(datasets.index[datasets[grouping] == g]) for g in GROUPINGS[grouping]}
    return groups | {"All": list(datasets.index)}


def _column(study: Study, values: pd.DataFrame, metric: Metric) -> list[Cell]:
    was_run = study.has_score.loc[values.index]
    # A dataset that only a newcomer ran on sets the newcomer apart, not all the others.
    expected = was_run.drop(columns=study.newcomers).any(axis=1) | ~was_run.any(axis=1)
    is_partial = was_run.ne(expected, axis=0).any()
    if not expected.any():
        is_partial = ~was_run.all()
    means, spreads, datasets_run = values.mean(), values.std(), was_run.sum()
    skips_failures = values.count() < datasets_run
    # The paper ranks no column in which an algorithm failed on every dataset.
    is_unranked = is_partial | (skips_failures & means.isna()).any()
    places = podium(list(means.mask(is_unranked)), lowest_wins=metric.is_time)
    cells = []
    for name, place in zip(values.columns, places, strict=True):
        mark = "*" if skips_failures[name] else ""
        if is_partial[name]:
            mark += f"{DAGGER}{datasets_run[name]}"
        cells.append(
            number(means[name], metric.spec, spread=spreads[name], emphasis=place, mark=mark)
        )
    # An average of averages over different datasets would describe nothing.
    average = math.nan if is_partial.any() else means.mean(skipna=False)
    return [*cells, number(average, metric.spec, spread=spreads.mean())]


def _legend(
    study: Study, groups: dict[str, list[str]], columns: list[list[Cell]], metric: Metric
) -> list[str]:
    sizes = ", ".join(f"{name}: {len(datasets)}" for name, datasets in groups.items())
    notes = [f"Mean ± standard deviation across datasets ({sizes})."]
    filled = [column for column, names in zip(columns, groups.values(), strict=True) if names]
    cells = [cell for column in filled for cell in column[:-1]]
    marks = "".join(cell.mark for cell in cells)
    if "*" in marks:
        notes.append(
            "* This mean leaves out the datasets on which a run failed or has no time, so it "
            "covers fewer datasets than the means that it is ranked against."
        )
    if EMPTY in cells:
        notes.append("A dash means that the algorithm was not run on these datasets.")
        if metric.is_time:
            notes[-1] += " It may also have finished none, and then the column is not ranked."
    if DAGGER in marks:
        notes.append(
            f"{DAGGER} The algorithm ran on this many datasets, which are not those of the "
            "unmarked cells. Its mean is not comparable with theirs, and is not ranked."
        )
    only_newcomers = ~study.has_score.drop(columns=study.newcomers).any(axis=1)
    if study.newcomers and only_newcomers.any():
        notes.append(
            f"Only {listed(study.named(study.newcomers))} ran on "
            f"{listed(only_newcomers.index[only_newcomers], 4)}."
        )
    if _INFEASIBLE in cells:
        notes.append(
            "Infeasible means that the algorithm cannot be fitted to any of these datasets, as "
            "when they have too few rows for their number of features."
        )
    return notes
