"""Print the tables of docs/results.md and of the README, from results/runs.csv.gz.

    python -m benchmarks.headline

A failed run scores at chance level. Degrees and grid points are chosen on the other datasets.
"""

import sys

import pandas as pd
from scipy.stats import wilcoxon

from analysis import dataset_scores, reference_runs
from analysis.sources import CONDITION, Study, normalised
from benchdata.datasets import SCENARIOS
from benchdata.utils import run_command

LARGE_ROWS = 10_000
GROUPS = {
    ("oddbench", "one_class"): "OddBench, one-class",
    ("adbench", "one_class"): "ADBench, one-class",
    ("large", "one_class"): "larger ADBench, one-class",
    ("uci", "one_class"): "UCI, one-class",
    ("adbench", "contaminated"): "ADBench, contaminated",
    ("large", "contaminated"): "larger ADBench, contaminated",
    ("uci", "contaminated"): "UCI, contaminated",
    ("errors", "contaminated"): "planted errors",
}
OURS = ["TabularUCF", "TabularKNN", "CellUCF", "UCF", "UCF (default)"]
PAPER_ONLY = ("dycf", "dycg", "kernelcf", "ucg")
IN_README = ["TabularUCF", "TabularKNN", "KNN (wide grid)", "UCF", "UCF (default)", "IForest"]


def load_scores() -> pd.DataFrame:
    """One row for each task and detector. `is_chosen` says that the task chose its settings."""
    runs = reference_runs()
    runs = runs[~runs["algorithm"].str.startswith(PAPER_ONLY)]
    scores = dataset_scores(runs, degree_policy="held-out", failure_policy="chance")
    tasks = runs.drop_duplicates("dataset").set_index("dataset").loc[scores["dataset"]]
    is_large = (tasks["suite"] == "adbench") & (tasks["samples"] > LARGE_ROWS)
    parts = zip(tasks["suite"].mask(is_large, "large"), scores["protocol"], strict=True)
    # A tuned grid has one score, under its name without the point.
    labels = dict(zip(runs["algorithm"].str.partition("(")[0], runs["display_name"], strict=True))
    chosen = [
        (algorithm, dataset)
        for _, own in normalised(runs).groupby(CONDITION)
        for algorithm, datasets in Study(own).tuned_on.items()
        for dataset in datasets
    ]
    return scores.assign(
        group=[GROUPS[part] for part in parts],
        detector=scores["algorithm"].map(labels).str.replace(r" \(\w+=.*", "", regex=True),
        is_chosen=pd.MultiIndex.from_frame(scores[["algorithm", "dataset"]]).isin(chosen),
    )


def complete(scores: pd.DataFrame) -> pd.DataFrame:
    """The AP of each detector that has one on every one of these datasets."""
    table = scores.pivot(index="dataset", columns="detector", values="ap")
    return table.dropna(axis="columns").round(9)


def means(scores: pd.DataFrame, by: str, order: list[str]) -> pd.DataFrame:
    """Mean AP, with the best of a column in bold, and a mark where its tasks chose settings."""
    mean = pd.DataFrame({name: complete(scores[scores[by] == name]).mean() for name in order})
    mean = mean.round(3).sort_values(order[0], ascending=False, kind="stable")
    cells = mean.map("{:.3f}".format, na_action="ignore").rename_axis("detector")
    cells = cells.mask(mean == mean.max(), "**" + cells + "**")
    is_chosen = scores.groupby(["detector", by])["is_chosen"].any().unstack(fill_value=False)
    return cells.mask(is_chosen.reindex_like(mean), cells + "‡")


def leads(scores: pd.DataFrame) -> pd.DataFrame:
    """TabularUCF against its ablation, and against the best detector that is not ours."""

    def record(ap: pd.DataFrame, other: str) -> str:
        lead = ap["TabularUCF"] - ap[other]
        return f"{(lead > 0).sum()}:{(lead < 0).sum()}, p={wilcoxon(lead).pvalue:.1g}"

    rows = {}
    for group in list(GROUPS.values())[:-1]:
        ap = complete(scores[scores["group"] == group])
        rival = ap.drop(columns=OURS, errors="ignore").mean().idxmax()
        rows[group] = str(len(ap)), record(ap, "TabularKNN"), rival, record(ap, rival)
    columns = ["number", "against TabularKNN", "strongest rival", "against that rival"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("tasks")


def as_markdown(table: pd.DataFrame) -> str:
    cells = table.fillna("").reset_index()
    lines = [list(cells), ["---", *["--:"] * table.shape[1]], *cells.to_numpy().tolist()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def tables() -> dict[str, list[str]]:
    """The tables that each page shows."""
    scores = load_scores()
    plain, changed = scores[scores["scenario"] == "none"], scores[scores["scenario"] != "none"]
    main = means(plain, "group", list(GROUPS.values()))
    stress = means(changed, "scenario", list(SCENARIOS[1:]))
    short = main.loc[main.index.isin(IN_README), ~main.columns.str.contains("larger|planted")]
    pages = {"docs/results.md": [main, leads(plain), stress], "README.md": [short]}
    return {page: list(map(as_markdown, shown)) for page, shown in pages.items()}


def main() -> int:
    for page, shown in tables().items():
        print(f"{page}:", *shown, sep="\n\n", end="\n\n")
    return 0


if __name__ == "__main__":
    sys.exit(run_command(main))
