"""Shares and reasons: they name the cell that makes a row odd, and what they say is true."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from ucf import TabularUCF
from ucf.tabular import Profile, diagnose
from ucf.tabular._profile import range_text

quick = settings(max_examples=20, deadline=None, derandomize=True, phases=[Phase.generate])
WRONG = {"flow": 9999.0, "heat": -40.0, "cost": 5000.0, "visits": 70, "line": "tpc"}


def sentences(table, rows, novelty=False):
    model = TabularUCF(novelty).fit(table)
    return [list(map(str, why.reasons)) for why in diagnose(model, table, rows)]


@quick
@given(st.sampled_from(list(WRONG)), st.integers(1, 6), st.booleans(), st.integers(0, 99))
def test_a_share_is_the_fall_in_the_score_when_the_cell_is_made_ordinary(
    make_table, column, repeats, whole_rows, seed
):
    table = make_table(300, seed)
    if whole_rows:
        repeats = min(repeats, 3)  # more copies would make the row ordinary
        table = pd.concat([table.dropna()[:1]] * repeats + [table], ignore_index=True)
    table.loc[: repeats - 1, column] = WRONG[column]
    model, row = TabularUCF().fit(table), table[:1]
    shares = model.explain(row)[0]
    (why,) = diagnose(model, table, row)
    assert (whole_rows and why.is_ordinary) or why.reasons[0].column == column
    assert table.columns[shares.argmax()] == column
    if not whole_rows:  # a change to any cell would part the row from its copies
        usual = {**table.median(numeric_only=True), "line": "tcp"}
        mended = pd.concat([row.assign(**{name: usual[name]}) for name in table])
        falls = model.decision_scores_[0] - model.decision_function(mended.astype({"paid": float}))
        assert shares == pytest.approx(falls.clip(0) / falls.clip(0).sum(), abs=0.25)


def test_cells_that_are_odd_together_share_the_blame(novelty, make_table):
    table = make_table(300)
    row = table[:1].assign(flow=500.0, heat=100.0)
    shares = TabularUCF(novelty).fit(table).explain(row)[0]
    assert shares[0] > 0.25 and shares[1] > 0.25 and shares[:2].sum() > 0.9


def test_a_broken_curve_is_blamed_on_its_columns():
    X = np.random.default_rng(0).uniform(-1, 1, (1500, 4))
    X[:, 1] = X[:, 0] ** 2
    off_the_curve = [[0, 0.6, 0.8, -0.8], [0.05, 0.5, -0.9, 0.1]]
    assert (TabularUCF(True).fit(X).explain(off_the_curve)[:, :2].sum(axis=1) > 0.6).all()


def test_one_of_many_equally_common_words_is_not_blamed(make_table):
    table = make_table(960).assign(state=[f"s{row % 48}" for row in range(960)])
    model = TabularUCF().fit(table)
    oddest = table.iloc[np.argsort(-model.decision_scores_)[:20]]
    assert model.explain(oddest)[:, -1].mean() < 0.15


def test_a_value_that_is_odd_only_in_its_row_is_compared_with_like_rows(novelty, make_table):
    table = make_table(600)
    table.loc[0, ["flow", "heat"]] = 52.0, 9.6
    found = "\n".join(sentences(table[int(novelty) :], table[:1], novelty)[0])
    pattern = r"heat 9.6, but usually (\S+) to (\S+) in rows like this \(flow (\S+) to (\S+)\)"
    low, high, least, most = map(float, re.search(pattern, found).groups())
    alike = table.heat[table.flow.between(least, most)].dropna()
    assert least <= 52 <= most and low > 9.6 and alike.between(low, high).mean() > 0.8


@pytest.mark.parametrize("flow", [40.0, 60.0])
def test_a_new_row_may_lie_beyond_all_training_rows_in_another_column(make_table, flow):
    table = make_table(300)
    row = table.dropna()[:1].assign(flow=flow, heat=10.0)
    assert f"flow {flow:g}, usually" in "\n".join(sentences(table, row, novelty=True)[0])
    assert len(Profile(table.flow).rows_like(flow, 60)) == 0


def test_an_ordinary_row_has_no_reason(novelty, make_table):
    table = make_table(300)
    model = TabularUCF(novelty).fit(table)
    diagnoses = diagnose(model, table, table)
    ordinary = model.decision_function(table) < model.threshold_
    assert [why.is_ordinary for why in diagnoses] == list(ordinary)
    assert not any(why.reasons for why in diagnoses if why.is_ordinary)
    assert all(why.reasons for why in np.array(diagnoses)[~ordinary][:3])


@pytest.mark.parametrize(
    ("cells", "value", "comparison"),
    [
        ([None] * 84 + ["late"] * 12 + ["lost"] * 4, "lost", "in 4 of 100 rows, usually empty"),
        (
            ["north"] * 535 + ["south"] * 55 + ["x"] * 10,
            "south",
            "in 55 of 600 rows, usually north",
        ),
        (["a"] * 5 + ["b"] * 4, "c", "never seen in training, usually a or b"),
        ([np.nan] * 95 + [1.0, 2, 3, 4, 5], 3.0, "filled in 5 of 100 rows, usually empty"),
        ([np.nan] * 189 + [*range(11)], 99.0, "usually empty, or 1 to 9"),
        ([0.0] * 90 + [1.0] * 10, 1.0, "in 10 of 100 rows, usually 0"),
        ([*range(99), np.nan], None, "in 1 of 100 rows, usually 5 to 93"),
        (
            [*np.linspace(0, 1, 50), *np.linspace(9, 10, 50)],
            5.0,
            "with only 0 of 100 rows from 4.51 to 5.49",
        ),
    ],
)
def test_what_is_said_of_a_value(cells, value, comparison):
    assert Profile(pd.Series(cells)).judge(value)[1] == comparison


@quick
@given(st.lists(st.integers(1, 200), min_size=1, max_size=7))
def test_a_rare_word_is_never_among_the_usual_ones_and_those_fill_most_rows(counts):
    words = dict(zip([None, *"ABCDEF"], counts, strict=False))
    profile = Profile(
        pd.Series([word for word, n in words.items() for _ in range(n)], dtype=object)
    )
    named = [word for word in words if (word or "empty") in profile.usual]
    assert named and not any(map(profile.judge, named))
    assert "one of" in profile.usual or sum(map(words.get, named)) >= sum(counts) / 2


@quick
@given(st.integers(2, 40), st.integers(1, 3), st.integers(0, 999), st.booleans())
def test_any_small_table_gets_reasons_without_an_error(rows, width, seed, novelty):
    values = [0, 0, 1, 1, -1, 0.3, 0.1 + 0.2, 5e-324, 1e-300, 1.7e308, -1.7e308, np.nan]
    X, Q = np.random.default_rng(seed).choice(values, (2, rows, width))
    X[0, 0] = 1
    assert not re.search("nan|inf", str(sentences(X, Q, novelty)).replace("in training", ""))


@pytest.mark.parametrize(
    ("low", "high", "text"),
    [
        (3.1234, 4.0123, "3.12 to 4.01"),
        (3.1, 4.0, "3.1 to 4.0"),
        (3.0, 4.0, "3.0 to 4.0"),
        (1000.01, 1000.05, "1000.01 to 1000.05"),
        (0.02, 912.3, "0.02 to 912"),
        (0.0, 0.0, "0"),
        (-1.7e308, 1.7e308, "-1.7e+308 to 1.7e+308"),
    ],
)
def test_a_range_shows_the_digits_that_matter(low, high, text):
    assert range_text(low, high) == text
