"""Every reason is true: its words are parsed, and counted again in the table with pandas."""

import re

import numpy as np
import pandas as pd
import pytest

from tests.ucf.cells.clean_tables import clean_table, mixed, sales, skewed, tied
from ucf import CellUCF

COUNT = r"in (?:all|([\d,]+) of the) ([\d,]+) (?:such )?(?:training )?rows"


def spoil(table, rng):
    """Some cells take another row's value, a multiple of their own, a code or a gap."""
    table = table.astype(dict.fromkeys(table.select_dtypes("number"), float))
    for row in rng.choice(len(table), 14, replace=False):
        column = rng.choice(table.columns)
        choices = [table[column].iloc[rng.integers(len(table))]] * 3 + [None]
        if table[column].dtype == float:
            choices += [table.loc[row, column] * factor for factor in (10, 0.1, 1.3)] + [-999]
        table.loc[row, column] = choices[rng.integers(len(choices))]
    return table


def satisfies(cells, words):
    """Which cells are what the words say, such as "3 to 5", "oak or birch" or "empty"."""
    if words in ("a value", "empty", "no value"):
        return cells.notna() == (words == "a value")
    read = {"M": pd.Timestamp, "f": float}.get(cells.dtype.kind, str)
    if " to " in words:
        return cells.between(*map(read, words.split(" to ")))
    names = re.split(", | or ", words)
    return cells.isin([np.nan if name == "no value" else read(name) for name in names])


def check(finding, judged, training):
    """Assert what the finding says, and return its kind."""
    reason, cells, row = finding.reason, training[finding.column], judged.loc[[finding.row]]
    own = judged.loc[list(finding.rows), finding.column]
    assert len(finding.rows) == finding.count and finding.comparable
    if "similar prediction" in reason:
        assert len(finding.comparable) == int(re.search(r"as in (\d+)", reason)[1])
        assert satisfies(cells[list(finding.comparable)], finding.expected).all()
        assert not satisfies(own, finding.expected).any()
        return "prediction"
    agreeing, total = re.search(COUNT, reason).groups()
    counts = [int(count.replace(",", "")) for count in (agreeing or total, total)]
    if reason.startswith("from "):
        formula = re.match("from (.*), which gives", reason)[1].replace("^", "**")
        within, percent = re.search(r"(?:within (\S+?)(%?))? in ", reason).groups()
        fitted = training.eval(formula)
        is_such = training[[finding.column, *finding.given]].notna().all(axis=1)
        tolerance = float(within or 0) * (fitted.abs() / 100 if percent else 1) + 1e-8
        is_so, kind = (cells - fitted).abs() <= tolerance, "formula"
        assert finding.low - 1e-8 <= row.eval(formula).item() <= finding.high + 1e-8
        assert not own.between(finding.low, finding.high).any()
    elif reason.startswith("to follow "):
        start = finding.given[0]
        is_such, is_so, kind = cells.index == cells.index, cells >= training[start], "order"
        assert finding.expected == f"{row[start].item().date()} or later"
        assert (own < row[start].item()).all()
    else:
        is_such = cells.notna() | ("with a value" not in reason)
        conditions = re.match("(?:where (.*), )?as ", reason)[1]
        pairs = [each.split(" is ") for each in re.split(", | and ", conditions or "") if each]
        assert tuple(name for name, _ in pairs) == finding.given
        for name, words in pairs:
            assert satisfies(row[name], words).all()
            is_such &= satisfies(training[name], words)
        is_so, kind = satisfies(cells, finding.expected), "where" if pairs else "alone"
        assert not satisfies(own, finding.expected).any()
    assert [(is_such & is_so).sum(), is_such.sum()] == counts, finding
    assert (is_such & is_so)[list(finding.comparable)].all()
    return kind


def related(rng, n):
    causes = rng.normal(size=(5, n))
    effect = np.tanh(causes).sum(axis=0) + 0.02 * rng.normal(size=n)
    return dict(zip("abcdey", [*causes, effect], strict=True))


@pytest.mark.parametrize(
    ("kind", "least"),
    [
        (sales, {"formula", "where"}),
        (mixed, {"order", "alone"}),
        (tied, {"alone"}),
        (skewed, {"alone"}),
        (related, {"prediction"}),
    ],
)
def test_every_reason_is_true(kind, least):
    kinds = set()
    for seed in range(4):
        rng = np.random.default_rng(seed)
        table = clean_table(kind, 300 + 400 * seed, seed)
        training, new = spoil(table[100:].reset_index(drop=True), rng), spoil(table[:100], rng)
        model = CellUCF().fit(training)
        for judged, found in [(training, model.findings()), (new, model.findings(new))]:
            assert found.score.round(6).is_monotonic_decreasing
            kinds |= {check(finding, judged, training) for finding in found.itertuples()}
    assert kinds >= least


@pytest.mark.parametrize("kind", [sales, mixed, tied, skewed, related])
@pytest.mark.parametrize("rows", [500, 4500])
def test_neither_the_order_of_the_rows_nor_the_units_matter(kind, rows):
    rng = np.random.default_rng(rows)
    table = spoil(clean_table(kind, rows), rng)
    other = table.sample(frac=1, random_state=0)
    other[other.select_dtypes(float).columns] *= 2.54
    first, second = CellUCF().fit(table), CellUCF().fit(other)
    assert np.allclose(first.cell_scores_[other.index], second.cell_scores_, rtol=0.01, atol=0.01)
    lists = [
        {(finding.column, frozenset(finding.rows)) for finding in model.findings().itertuples()}
        for model in (first, second)
    ]
    assert lists[0] == lists[1] != set()
