"""One algorithm against every other, in full and for a paper, and the points of a grid."""

import pandas as pd

from analysis.scores import (
    ALPHA,
    DEGREE_POLICIES,
    FAILURE_POLICIES,
    Metric,
    Policy,
    Ranking,
    Standing,
    failure_counts,
    overlap_note,
    score,
)
from analysis.sources import PLANTED, Selection, Study, split_grid_point, suite_title
from analysis.tables._context import data_notes, tuned_on_notes
from analysis.tables._model import (
    DAGGER,
    DELTA,
    EMPTY,
    Cell,
    Table,
    count,
    failed_runs,
    file_stem,
    interval,
    marks,
    number,
    podium,
    record,
    text_cell,
)
from benchdata.utils import counted, listed


def standing_table(standing: Standing) -> Table:
    study, rivals, metric = standing.study, standing.rivals, standing.metric.title
    label, own = study.labels[standing.algorithm], standing.matrix[standing.algorithm]
    own_data = {"mean": own.mean(), "std": own.std(), "count": len(own)}
    data = pd.concat([pd.DataFrame(own_data, [standing.algorithm]), rivals])
    data = standing.ranks.to_frame("rank").join(
        [data, failure_counts(standing.scores)], how="inner"
    )
    rows = [
        [
            Cell(study.labels[name]),
            count(row["rank"]),
            number(row["mean"], mark=marks(row["failed"], row["count"], len(own))),
            number(row["gap"], "+z.3f"),
            interval(row["low"], row["high"]),
            record(row["wins"], row["ties"], row["losses"]),
            number(row["p_holm"], ".2g"),
            text_cell(standing.verdicts.get(name, "")),
            failed_runs(row["failed"], row["runs"]),
        ]
        for name, row in data.iterrows()
    ]
    seeds = sorted(set(study.runs["split"]) - {-1})
    tasks = f"datasets and seeds ({listed(seeds)})" if seeds else "datasets"
    notes = [
        f"Every row uses the {tasks} of {label}, with {standing.policy}.",
        f"Lead is the mean {metric} of {label} minus that of the row, with its {1 - ALPHA:.0%} "
        f"bootstrap interval. W/T/L counts the datasets on which {label} wins, ties and loses.",
        "Holm p is that of the two-sided Wilcoxon signed-rank test over datasets, corrected for "
        f"the {counted(len(rivals), 'test')} of this table. Where it is below {ALPHA:g}, a "
        f"verdict says whether {label} is better or worse.",
        "* Some of its runs failed." if data["failed"].any() else "",
        f"{DAGGER} This algorithm has runs on only this many of the datasets. Its row, and so "
        "its rank, compares the two on those alone."
        if (rivals["count"] < len(own)).any()
        else "",
        unranked_note(study),
        overlap_note(study),
    ]
    data = data.astype(dict.fromkeys(["count", "wins", "ties", "losses"], "Int64"))
    columns = ["Algorithm", "Rank", f"Mean {metric}", "Lead", "Its interval", "W/T/L", "Holm p"]
    return Table(
        f"standing_{file_stem(standing.algorithm)}",
        f"{label} against {counted(len(rivals), 'algorithm')} on {counted(len(own), 'dataset')}",
        [*columns, "Verdict", "Failed runs"],
        rows,
        notes=notes,
        data=data.reset_index(names="algorithm"),
        study=study,
    )


def front_table(ranking: Ranking) -> Table:
    """Return the one table that a paper needs."""
    block, study, data = ranking.block, ranking.standing.study, ranking.rows
    subject, metric = study.plain_labels[ranking.subject], block.metric.title
    means = data["mean"].where(data["mean_rank"].notna())  # others cover other datasets
    places = zip(
        podium(list(means)), podium(list(data["mean_rank"]), lowest_wins=True), strict=True
    )
    rows = [
        [
            Cell(
                study.labels[name],
                emphasis="best" if name == ranking.newcomer else "",
                mark=marks(row.failed, row.datasets, len(block.matrix)),
            ),
            number(means[name], emphasis=by_mean),
            number(row.mean_rank, ".1f", emphasis=by_rank),
            number(row.difference, "+z.3f"),
            interval(row.low, row.high),
            Cell("<0.001", row.p_holm) if row.p_holm < 0.001 else number(row.p_holm),
        ]
        for name, row, (by_mean, by_rank) in zip(data.index, data.itertuples(), places, strict=True)
    ]
    tests = f"{len(data) - 1} tests" if ranking.subject == ranking.newcomer else "all pairs"
    has_choices = study.degrees or (study.runs["point"] != "").any()
    choices = f"With {DEGREE_POLICIES[block.policy.degree]}."
    if block.policy.degree == "held-out":
        choices = "Degrees and tuned grids are chosen on other datasets."
    notes = [
        f"{DELTA}: paired difference from {subject}, with a bootstrap interval. p: Wilcoxon test, "
        f"Holm-corrected for {tests}.",
        choices if has_choices else "",
        f"* With {FAILURE_POLICIES[block.policy.failure]}." if data["failed"].any() else "",
        f"{DAGGER} Run and compared on only this many datasets." if means.hasnans else "",
        *tuned_on_notes(study, data.index),
        *data_notes(study),
        overlap_note(study) if PLANTED in study.suites else "",
        unranked_note(study),
    ]
    suites = listed(suite_title(suite) for suite in study.suites)
    return Table(
        "paper_table",
        f"Mean {metric} and mean rank on {counted(len(block.matrix), 'dataset')} ({suites})",
        ["Algorithm", metric, "Rank", DELTA, f"{1 - ALPHA:.0%} interval", "p"],
        rows,
        notes=notes,
        fits_column=True,
    )


def unranked_note(study: Study) -> str:
    names = listed(study.plain_labels[name] for name in study.unranked)
    return f"Not ranked, as no run finished: {names}." if names else ""


def grid_points_table(selection: Selection, policy: Policy, metric: Metric) -> Table | None:
    """Put the points of each grid side by side, with how often a tuned grid chose each."""
    study, policy = selection.as_run.pooled, policy.keeping_all_datasets
    grids = {name: parts[0] for name in study.algorithms if (parts := split_grid_point(name))[1]}
    if not grids:
        return None
    scores = score(study, policy)
    data = scores.groupby("algorithm")[metric.column].agg(["mean", "std", "count"])
    data = data.join(failure_counts(scores)).loc[list(grids)].assign(grid=pd.Series(grids))
    tuned = selection.study.pooled.runs.query("points_run > 0")
    data["chosen"] = tuned.groupby("recorded_algorithm")["dataset"].nunique()
    data = data.sort_values(["grid", "mean"], ascending=[True, False]).astype({"chosen": "Int64"})
    rows = [
        [
            Cell(study.labels[name]),
            number(row["mean"]),
            count(row["count"]),
            EMPTY if pd.isna(row["chosen"]) else count(row["chosen"]),
            failed_runs(row["failed"], row["runs"]),
        ]
        for name, row in data.iterrows()
    ]
    return Table(
        "grid_points",
        "The points of each grid, side by side",
        ["Point", f"Mean {metric.title}", "Datasets", "Chosen on", "Failed runs"],
        rows,
        notes=[
            "To take the best of these rows is to tune on the test labels. A tuned grid, as by "
            "--tune NAME, chooses each dataset's point on the other datasets.",
            "Compare only means over the same datasets." if data["count"].nunique() > 1 else "",
        ],
        data=data.reset_index(names="algorithm"),
        study=study,
    )
