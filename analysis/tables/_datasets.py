"""Tables with one row a dataset, and the one of algorithms by scenarios."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from analysis.scores import (
    DEGREE_POLICIES,
    FAILURE_POLICIES,
    METRICS,
    PAPER,
    Metric,
    Policy,
    failure_counts,
    score,
)
from analysis.sources import PLAIN, Study, with_nullable_degree
from analysis.tables._audit import degree_cell
from analysis.tables._groups import paper_notes
from analysis.tables._model import DAGGER, EMPTY, Cell, Table, marks, number, podium, transposed
from benchdata.utils import counted

_SCORE_MARKS = "* At least one seed failed. A dash means that the algorithm was not run."


def dataset_tables(study: Study, policy: Policy) -> list[Table]:
    """Return each metric by the paper's rules, and what was chosen on each dataset."""
    tables = [_dataset_table(study, metric) for metric in METRICS]
    if study.degrees:
        tables.append(_degree_table(study, policy.fixed_degree))
    return [*tables, chosen_points_table(study)] if len(study.chosen_points) else tables


def _dataset_table(study: Study, metric: Metric) -> Table:
    scores = score(study, PAPER)
    means, spreads, failed = (
        study.matrix(scores, column).to_numpy()
        for column in (metric.column, f"{metric.column}_std", "failed")
    )
    rows = []
    for i, dataset in enumerate(study.datasets.index):
        places = podium(means[i], lowest_wins=metric.is_time)
        cells = [
            number(mean, metric.spec, spread=spread, emphasis=place, mark=marks(failures))
            for mean, spread, place, failures in zip(
                means[i], spreads[i], places, failed[i], strict=True
            )
        ]
        rows.append([Cell(dataset), *cells])
    title, legend = metric.title, _SCORE_MARKS
    if metric.is_time:
        title, legend = f"{title} (s)", "A dash means that it was not run, or that a seed failed."
    return Table(
        f"{metric.column}_by_dataset",
        f"{title} by dataset",
        ["Dataset", *study.labels.values()],
        rows,
        notes=[f"Mean ± standard deviation across seeds. {legend}", *paper_notes(study, metric)],
        data=_tidy(study, scores, metric),
    )


def heat_map(study: Study, policy: Policy, metric: Metric) -> Table:
    scores = score(study, policy)
    means, failed = (study.matrix(scores, key).to_numpy() for key in (metric.column, "failed"))
    rows = []
    for i, dataset in enumerate(study.datasets.index):
        cells = [
            number(value, ".2f", emphasis=place, mark=marks(failures), shade=value)
            for value, place, failures in zip(means[i], podium(means[i]), failed[i], strict=True)
        ]
        rows.append([Cell(dataset), *cells])
    return Table(
        "heat_map",
        f"{metric.title} of each algorithm on each dataset",
        ["Dataset", *study.labels.values()],
        rows,
        notes=[f"With {policy}. {_SCORE_MARKS}"],
        data=_tidy(study, scores, metric),
    )


def _degree_table(study: Study, fixed_degree: int | None) -> Table:
    chosen = {
        policy: study.matrix(score(study, Policy(policy, failure, fixed_degree)), "degree")
        for policy, failure in zip(DEGREE_POLICIES, ("zero", "chance", "chance"), strict=True)
    }
    keys = [(algorithm, policy) for algorithm in study.degrees for policy in chosen]
    columns = [list(map(degree_cell, chosen[policy][algorithm])) for algorithm, policy in keys]
    meanings = "; ".join(f"{name}: {meaning}" for name, meaning in DEGREE_POLICIES.items())
    return Table(
        "chosen_degrees",
        "The degree kept for each dataset",
        ["Dataset", *(f"{study.labels[algorithm]}: {policy}" for algorithm, policy in keys)],
        transposed(list(study.datasets.index), columns),
        notes=[
            f"Policies are {meanings}. A tie goes to the lowest degree. Failed runs score 0 for "
            "best, as in the paper, and chance level for held-out."
        ],
    )


def chosen_points_table(study: Study) -> Table:
    chosen = study.chosen_points
    points, sizes = (
        chosen.pivot(index="dataset", columns="algorithm", values=column)
        for column in ("point", "points_run")
    )
    algorithms = [name for name in study.algorithms if name in points]
    columns = [
        [
            EMPTY if pd.isna(point) else Cell(point, mark=marks(0, size, most))
            for point, size in zip(points[name], sizes[name], strict=True)
        ]
        for name, most in sizes[algorithms].max().items()
    ]
    notes = [
        "A failed run counts at chance level in the choice. On a tie, or where no other dataset "
        "has the same points, the first point by name is kept. A dash means that none was run."
    ]
    if any(cell.mark for column in columns for cell in column):
        notes.append(f"{DAGGER} The choice is among this many points, as no more were run here.")
    return Table(
        "chosen_points",
        "The settings chosen for each dataset",
        ["Dataset", *study.named(algorithms)],
        transposed(list(points.index), columns),
        notes=notes,
        data=chosen,
    )


def chosen_points_sentence(study: Study) -> str:
    """Say which point each tuned algorithm uses most often."""
    sentences = []
    for name, points in study.chosen_points.groupby("algorithm")["point"]:
        point, uses = Counter(points).most_common(1)[0]
        where = counted(len(points), "dataset")
        sentences.append(f"{study.labels[name]} uses {point} on {uses} of {where}.")
    return " ".join(sentences)


def scenario_table(studies: Sequence[Study], policy: Policy, metric: Metric) -> Table:
    """Put the means of one protocol's scenarios side by side, on the datasets that they share."""
    changed = [study for study in studies if study.scenario != PLAIN]
    covered = [set(study.pooled.datasets.index) for study in changed]
    datasets = set.intersection(*covered) or set.union(*covered)
    labels = {name: label for study in changed for name, label in study.labels.items()}
    policy, columns, data = policy.keeping_all_datasets, {}, {}
    for whole in studies:
        runs = whole.runs[
            whole.runs["dataset"].isin(datasets) & whole.runs["algorithm"].isin(labels)
        ]
        if runs.empty:
            continue
        scores = score(whole.with_runs(runs), policy)
        means = scores.groupby("algorithm")[metric.column].agg(["mean", "std", "count"])
        data[whole.scenario] = means = means.join(failure_counts(scores))
        is_lost = means["failed"] == means["runs"]
        ranked = means["mean"].where((means["count"] == len(datasets)) & ~is_lost)
        shades = (ranked - ranked.min()) / (ranked.max() - ranked.min())
        cells = {
            name: Cell("failed")
            if is_lost[name]
            else number(
                row["mean"],
                mark=marks(row["failed"], row["count"], len(datasets)),
                shade=shades[name],
            )
            for name, row in means.iterrows()
        }
        columns[whole.scenario] = [cells.get(name, EMPTY) for name in labels]
    used = "".join(cell.mark for column in columns.values() for cell in column)
    return Table(
        f"{metric.column}_by_scenario",
        f"Mean {metric.title} under each scenario, {counted(len(datasets), 'dataset')}",
        ["Algorithm", *columns],
        transposed(list(labels.values()), list(columns.values())),
        notes=[
            "Each scenario changes the datasets by a rule, so compare within a column.",
            f"With {policy}." if any(study.degrees for study in changed) else "",
            f"* With {FAILURE_POLICIES[policy.failure]}." if "*" in used else "",
            f"{DAGGER} It ran on only some of the datasets." if DAGGER in used else "",
        ],
        data=pd.concat(data, names=["scenario"]).reset_index(),
        study=changed[0].pooled,
    )


def properties_table(study: Study) -> Table:
    datasets = study.datasets
    percent = (100 * datasets["anomalies"] / datasets["samples"]).round(2)
    numeric = [datasets["samples"], datasets["features"], datasets["anomalies"], percent]
    columns = [
        [
            number(value, ".15g", emphasis=place)
            for value, place in zip(values, podium(list(values)), strict=True)
        ]
        for values in numeric
    ]
    for grouping in ("category", "anomaly_ratio"):
        columns.append([EMPTY if pd.isna(name) else Cell(name) for name in datasets[grouping]])
    return Table(
        "dataset_properties",
        "Properties of the datasets",
        [
            "Data set",
            "# Samples",
            "# Features",
            "# Anomaly",
            "% Anomaly",
            "Category",
            "Anomaly Ratio",
        ],
        transposed(list(datasets.index), columns),
        bold_means="Largest",
    )


def _tidy(study: Study, scores: pd.DataFrame, metric: Metric) -> pd.DataFrame:
    names = {metric.column: "mean", f"{metric.column}_std": "std", "seeds": "count"}
    data = with_nullable_degree(scores)[["dataset", "algorithm", "degree", *names, "failed"]]
    data.insert(0, "suite", data["dataset"].map(study.datasets["suite"]))
    return data.rename(columns=names)
