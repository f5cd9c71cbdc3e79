"""Real tables: frames and arrays, words, gaps, ids and dates."""

import warnings
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from ucf import TabularUCF
from ucf.tabular import LeftOutColumnWarning

FORMS = {
    "category": lambda table: table.astype({"line": "category"}),
    "nullable": lambda table: table.convert_dtypes(),
    "arrow": lambda table: table.convert_dtypes(dtype_backend="pyarrow"),
    "objects": lambda table: table.astype(object),
    "decimals": lambda table: table.assign(visits=table.visits.map(Decimal)),
    "durations": lambda table: table.assign(visits=pd.to_timedelta(table.visits, "s")),
    "renamed words": lambda table: table.assign(line=table.line.str[::-1]),
    "object array": lambda table: table.to_numpy(),
    "lists": lambda table: table.to_numpy().tolist(),
    "polars": pl.from_pandas,
    "polars category": lambda table: pl.from_pandas(table.astype({"line": "category"})),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_table_gives_the_same_scores(make_table, form):
    table, queries = make_table(80), make_table(30, seed=1)
    model = TabularUCF().fit(FORMS[form](table))
    assert model.column_kinds_ == ["number"] * 5 + ["category"]
    expected = TabularUCF().fit(table).decision_function(queries)
    assert_array_equal(model.decision_function(FORMS[form](queries)), expected)


def test_masked_cells_are_gaps():
    X = np.ma.masked_greater(np.random.default_rng(0).normal(size=(60, 3)), 1.5)
    expected = TabularUCF().fit(X.filled(np.nan)).decision_scores_
    assert_array_equal(TabularUCF().fit(X).decision_scores_, expected)


def test_an_unseen_word_is_evidence(novelty, make_table):
    model = TabularUCF(novelty).fit(make_table(300))
    unseen = make_table(20, seed=1).assign(line="sctp")
    assert model.predict(unseen).all()
    assert (model.explain(unseen).argmax(axis=1) == 5).all()


def test_a_word_in_one_training_row_is_evidence(make_table):
    table = make_table(40)
    table.loc[9, "line"] = "rare"
    model = TabularUCF().fit(table)
    assert 9 in np.argsort(-model.decision_scores_)[:3]
    assert model.explain(table)[9].argmax() == 5


def test_codes_match_whatever_their_type(make_table):
    table = make_table(80)
    model = TabularUCF().fit(table.astype({"visits": "category"}))
    for dtype in (int, float, str):
        assert_array_equal(
            model.decision_function(table.astype({"visits": dtype})), model.decision_scores_
        )


def test_a_value_in_a_column_that_was_empty_is_evidence(novelty, make_table):
    model = TabularUCF(novelty).fit(make_table(100).assign(alarm=np.nan))
    queries = make_table(2, seed=1).assign(alarm=[None, "fire"])
    assert model.column_kinds_[-1] == "empty"
    assert_allclose(model.explain(queries)[:, -1], [0, 1], atol=0.1)


def test_a_word_in_an_almost_empty_column_is_no_id(make_table):
    model = TabularUCF().fit(make_table(50).assign(note=["leak", *[None] * 49]))
    assert model.column_kinds_[-1] == "category"
    assert model.decision_scores_.argmax() == 0


def test_ids_and_dates_are_left_out_with_a_warning(make_table):
    table = make_table(60)
    days = pd.Series(pd.date_range("2024-01-01", periods=6).repeat(10))
    extra = {
        "id": [f"K{row}" for row in range(60)],
        "day": days,
        "zoned": days.dt.tz_localize("UTC"),
        "dates": days.dt.date,
        "iso": days.dt.strftime("%Y-%m-%d"),
        "written": days.dt.strftime("%d %b %Y").astype("category"),
    }
    wider = pd.concat([pd.DataFrame(extra), table], axis=1)
    with pytest.warns(LeftOutColumnWarning, match="'id', because .* like an id; 'day'") as caught:
        model = TabularUCF().fit(wider)
    assert caught[0].filename == __file__
    assert list(model.left_out_) == list(extra)
    assert_array_equal(model.decision_scores_, TabularUCF().fit(table).decision_scores_)
    shares = model.explain(wider)
    assert shares.shape == wider.shape and not shares[:, : len(extra)].any()
    for fewer in (table, wider.drop(columns="id")):
        assert_array_equal(model.decision_function(fewer), model.decision_scores_)
        assert_array_equal(model.explain(fewer)[:, -6:], shares[:, -6:])
    with pytest.raises(ValueError, match="cost"):
        model.decision_function(table.drop(columns="cost"))


@pytest.mark.filterwarnings("ignore::ucf.tabular.LeftOutColumnWarning")
@pytest.mark.parametrize("digits, fate", [(0, "read as a category"), (6, "left out")])
@pytest.mark.parametrize("dtype", [object, str])
def test_a_stray_word_among_numbers_is_named(make_table, dtype, digits, fate):
    table = make_table(60).round(digits).astype({"flow": dtype})
    table.loc[7, "flow"] = "unknown"
    message = (
        f"'flow' holds mostly numbers, but is {fate} because of 'unknown' in row 7 .*to_numeric"
    )
    with pytest.warns(UserWarning, match=message) as caught:
        TabularUCF().fit(table)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(record=True, action="always") as caught:
        TabularUCF().fit(table.astype({"flow": "category"}))
    assert "mostly numbers" not in str([warning.message for warning in caught])


@pytest.mark.parametrize(
    "change, message",
    [
        (lambda table: table.assign(cost=np.inf), "'cost' contains infinity"),
        (lambda table: table.assign(cost="n/a"), "'cost' held numbers in training"),
        (lambda table: table.assign(cost=pd.Timestamp(2024, 1, 1)), "'cost' held numbers"),
        (lambda table: table.drop(columns="cost"), "cost"),
        (lambda table: table.iloc[:, ::-1], "same order"),
    ],
)
def test_bad_queries_are_refused_by_name(make_table, change, message):
    with pytest.raises(ValueError, match=message):
        TabularUCF().fit(make_table(30)).decision_function(change(make_table(5)))


def test_a_refused_fit_keeps_the_earlier_one(make_table):
    table = make_table(30)
    model = TabularUCF().fit(table)
    with pytest.raises(ValueError, match=r"no column .* 'id'"):
        model.fit(pd.DataFrame({"id": list("abcdef")}))
    with pytest.raises(ValueError, match="at least 2 rows"):
        model.fit(table[:1])
    assert_array_equal(model.decision_function(table), model.decision_scores_)
    assert model.decision_function(table[:0]).shape == (0,)
