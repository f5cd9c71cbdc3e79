"""Print the tables of docs/results.md from results/runs.csv.gz.

    python -m benchmarks.headline

A failed run scores at chance level. Degrees and grid points are chosen on the other datasets.
"""

import sys
from pathlib import Path

import pandas as pd
from scipy.stats import wilcoxon

from analysis import dataset_scores, read_runs
from benchdata.utils import run_command

RUNS = Path(__file__).parents[1] / "results" / "runs.csv.gz"
LARGE_ROWS = 10_000
PROTOCOLS = {"contaminated": "contaminated", "one_class": "one-class"}


def load_scores() -> pd.DataFrame:
    """One row for each protocol, dataset and detector, with the dataset's group."""
    runs = read_runs(RUNS).query("scenario == 'none' and suite in ('adbench', 'uci')")
    scores = dataset_scores(runs, degree_policy="held-out", failure_policy="chance")
    datasets = runs.drop_duplicates("dataset").set_index("dataset")
    groups = datasets["suite"].where(datasets["samples"] <= LARGE_ROWS, "large")
    # A tuned grid has one score, under its name without the point.
    labels = dict(zip(runs["algorithm"].str.partition("(")[0], runs["display_name"], strict=True))
    detectors = scores["algorithm"].map(labels).str.replace(r" \(\w+=.*", "", regex=True)
    return scores.assign(group=scores["dataset"].map(groups), detector=detectors)


def complete(scores: pd.DataFrame, metric: str) -> pd.DataFrame:
    """A column for each detector that has a score on every one of these datasets."""
    table = scores.pivot(index=["group", "dataset"], columns="detector", values=metric)
    return table.dropna(axis="columns")


def ranking(scores: pd.DataFrame) -> pd.DataFrame:
    """Every detector on the same tasks, with TabularUCF's record against it."""
    ap = complete(scores, "ap").round(9)
    leads = ap.rsub(ap["TabularUCF"], axis="index").drop(columns="TabularUCF")
    columns = {
        "mean rank": ap.rank(axis="columns", ascending=False).mean().map("{:.1f}".format),
        "AP": ap.mean().map("{:.3f}".format),
        "AP, ADBench": ap.loc["adbench"].mean().map("{:.3f}".format),
        "AP, UCI": ap.loc["uci"].mean().map("{:.3f}".format),
        "AUROC": complete(scores, "auroc").mean().map("{:.3f}".format),
        "wins, losses": leads.apply(lambda lead: f"{(lead > 0).sum()}, {(lead < 0).sum()}"),
        "p": leads.apply(lambda lead: f"{wilcoxon(lead).pvalue:.1g}"),
    }
    return pd.DataFrame(columns).loc[ap.mean().sort_values(ascending=False).index]


def on_large_sets(scores: pd.DataFrame) -> pd.DataFrame:
    large = scores[scores["group"] == "large"]
    means = {
        f"AP, {title}": complete(large[large["protocol"] == protocol], "ap").mean()
        for protocol, title in PROTOCOLS.items()
    }
    table = pd.DataFrame(means).sort_values("AP, contaminated", ascending=False)
    return table.map("{:.3f}".format, na_action="ignore")


def as_markdown(table: pd.DataFrame) -> str:
    marks = {name: f"{name} ‡" for name in ("TabularUCF", "TabularKNN", "UCF (default)")}
    cells = table.rename(index=marks).fillna("").reset_index(names="detector")
    lines = [list(cells), ["---", *["--:"] * table.shape[1]], *cells.to_numpy().tolist()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def tables() -> list[str]:
    scores = load_scores()
    smaller = scores[scores["group"] != "large"]
    rankings = [ranking(smaller[smaller["protocol"] == protocol]) for protocol in PROTOCOLS]
    return [as_markdown(table) for table in (*rankings, on_large_sets(scores))]


def main() -> int:
    print(*tables(), sep="\n\n")
    return 0


if __name__ == "__main__":
    sys.exit(run_command(main))
