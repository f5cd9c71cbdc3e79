"""The tables of the reproduction check."""

import pandas as pd

from analysis.scores import PAPER, score
from analysis.sources import NO_DEGREE, Reproduction, outcome
from analysis.tables._audit import degree_cell
from analysis.tables._model import EMPTY, Cell, Table, count, number, transposed

_SHOWN = 5
_AGREEMENT = [
    "Shared runs",
    "Agree",
    "Differ",
    "Median gap",
    "Largest gap",
    "Failed here only",
    "Failed there only",
]


def reproduction_tables(check: Reproduction) -> list[Table]:
    """Return the check's tables, the two main ones first."""
    builders = (_agreement_table, _means_table, _degree_table, _disagreement_table)
    return [build(check) for build in builders]


def _agreement_table(check: Reproduction) -> Table:
    pairs = check.pairs
    rows = [
        [
            Cell(label),
            *_agreement(pairs[pairs["algorithm"] == algorithm]),
            *(count(side.get(algorithm, 0)) for side in (check.only_here, check.only_there)),
        ]
        for algorithm, label in check.labels.items()
    ]
    notes = [
        _rule(check),
        "The last column counts only the datasets and algorithms of this report.",
        check.namesake_note,
    ]
    unshared = (count(side.sum()) for side in (check.only_here, check.only_there))
    return Table(
        "reproduction",
        f"Agreement with {check.source.name}, run by run",
        ["Algorithm", *_AGREEMENT, "Run here only", "Run there only"],
        rows,
        [[Cell("Total"), *_agreement(pairs), *unshared]],
        notes,
    )


def _degree_table(check: Reproduction) -> Table:
    pairs = check.pairs[check.pairs["degree"] != NO_DEGREE]
    rows = [
        [Cell(check.labels[algorithm]), count(degree), *_agreement(runs)]
        for (algorithm, degree), runs in pairs.groupby(["algorithm", "degree"])
    ]
    return Table(
        "reproduction_by_degree",
        f"Agreement with {check.source.name} at each degree",
        ["Algorithm", "Degree", *_AGREEMENT],
        rows,
        notes=[_rule(check)],
    )


def _means_table(check: Reproduction) -> Table:
    sides = [(study, score(study, PAPER)) for study in (check.here, check.there)]
    on_both = check.here.has_score & check.there.has_score
    columns = {"Datasets": list(map(count, on_both.sum()))}
    for metric in ("AP", "AUROC"):
        here, there = (
            study.matrix(scores, metric.lower())[on_both].mean() for study, scores in sides
        )
        columns[f"{metric} here"] = list(map(number, here))
        columns[f"{metric} there"] = list(map(number, there))
        columns[f"{metric} difference"] = [number(gap, "+z.3f") for gap in here - there]
    return Table(
        "reproduction_means",
        f"Means beside those of {check.source.name}",
        ["Algorithm", *columns],
        transposed(list(check.here.labels.values()), list(columns.values())),
        notes=[
            f"These are means of the runs that both sides made, with {PAPER}. Compare only along "
            "a row, because the rows may cover different datasets."
        ],
    )


def _disagreement_table(check: Reproduction) -> Table:
    runs = check.disagreements
    worst = runs.groupby(["algorithm", runs["ap_gap"].isna()]).head(_SHOWN)
    rows = [
        [
            *map(Cell, (check.labels[run.algorithm], run.dataset)),
            degree_cell(run.degree),
            count(run.seed),
            Cell(outcome(run.status, run.ap)),
            Cell(outcome(run.status_reference, run.ap_reference)),
            *(number(gap, ".1e") for gap in (run.ap_gap, run.auroc_gap)),
        ]
        for run in worst.itertuples()
    ]
    return Table(
        "reproduction_disagreements",
        "Runs that do not agree",
        ["Algorithm", "Dataset", "Degree", "Seed", "Here", "There", "AP gap", "AUROC gap"],
        rows,
        notes=[
            f"For each algorithm, the {_SHOWN} largest gaps and up to {_SHOWN} runs that failed "
            f"on one side only. The file disagreements.csv lists all {len(runs):,}."
        ],
    )


def _agreement(pairs: pd.DataFrame) -> list[Cell]:
    gaps = pairs["ap_gap"][~pairs["agrees"]].dropna()
    spread = [number(gaps.median(), ".1e"), number(gaps.max(), ".1e")] if len(gaps) else [EMPTY] * 2
    return [
        *map(count, (len(pairs), pairs["agrees"].sum(), len(gaps))),
        *spread,
        *(count(pairs[side].sum()) for side in ("failed_here", "failed_there")),
    ]


def _rule(check: Reproduction) -> str:
    return (
        f"Runs agree if AP and AUROC are both within {check.tolerance:g}, or if both runs failed. "
        "Gaps are in AP, over the runs that finished on both sides and differ."
    )
