"""CellUCF as an estimator: its conventions, its inputs and its other rows."""

import pickle

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from sklearn.utils.estimator_checks import check_estimator

from tests.ucf.cells.clean_tables import clean_table, mixed
from ucf import CellUCF

TABLE = clean_table(mixed, 400).assign(id=[f"case {i}" for i in range(400)])
TABLE.loc[5, "age"] = 455


@pytest.fixture(scope="module")
def model():
    return CellUCF().fit(TABLE)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_scikit_learn_estimator_checks():
    results = check_estimator(CellUCF(), on_fail=None)
    failed = {each["check_name"] for each in results if each["status"] == "failed"}
    # PyOD labels inliers 0 and outliers 1, where scikit-learn expects 1 and -1.
    assert failed == {"check_outliers_train", "check_outliers_fit_predict"}


def test_the_scores_have_the_shape_of_the_table(model):
    assert model.cell_scores_.shape == TABLE.shape
    assert list(model.left_out_) == ["id"] and not model.cell_scores_[:, -1].any()
    assert np.unravel_index(model.cell_scores_.argmax(), TABLE.shape) == (5, 1)
    second, first = np.sort(model.cell_scores_, axis=1)[:, -2:].T
    assert np.allclose(model.decision_scores_, first + second / 4)
    assert model.labels_.sum() == 40 and np.array_equal(model.predict(TABLE), model.labels_)


def test_columns_are_matched_by_name(model):
    other = TABLE.drop(columns="id").assign(extra=1).iloc[:, ::-1]
    assert np.allclose(model.cell_scores(other), model.cell_scores_)
    with pytest.raises(ValueError, match=r"lacks these columns.*'age'.*findings"):
        model.decision_function(other.drop(columns="age"))


def test_a_pickled_model_scores_dask_partitions(model):
    copy = pickle.loads(pickle.dumps(model))
    partitions = dd.from_pandas(TABLE, npartitions=3)
    scores = partitions.map_partitions(
        lambda part: pd.Series(copy.decision_function(part), part.index), meta=(None, float)
    )
    assert np.allclose(scores.compute(), model.decision_scores_)
    pd.testing.assert_frame_equal(copy.findings(), model.findings())


def test_rows_are_named_by_their_labels_and_an_array_by_position():
    numbers = TABLE[["weight", "age"]]
    assert list(CellUCF().fit(numbers.set_axis(TABLE.id)).findings().row) == ["case 5"]
    found = CellUCF().fit(numbers.to_numpy()).findings()
    assert (list(found.row), list(found.column)) == ([5], [1])


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%b %d, %Y"])
def test_dates_may_be_text(model, form):
    written = TABLE.assign(start=TABLE.start.dt.strftime(form))
    assert np.allclose(CellUCF().fit(written).cell_scores_, model.cell_scores_)


@pytest.mark.parametrize(
    ("table", "message"),
    [(TABLE[["id"]], "'id' is left out"), (TABLE[["age", "age"]], "Several columns are named")],
)
def test_a_table_that_cannot_be_used(table, message):
    with pytest.raises(ValueError, match=message):
        CellUCF().fit(table)


CELLS = st.sampled_from([0, 1, 2.5, -999, 1e300, 1e-300, np.inf, np.nan, "north", "2024-01-05", ""])


@pytest.mark.filterwarnings("error")
@settings(max_examples=40, deadline=None, derandomize=True, phases=[Phase.generate])
@given(
    st.lists(st.lists(CELLS, min_size=1, max_size=4), min_size=1, max_size=3), st.integers(2, 90)
)
def test_any_cells_get_finite_scores(pools, rows):
    rng = np.random.default_rng(rows)
    drawn = [[pool[int(len(pool) * u**3)] for u in rng.random(rows)] for pool in pools]
    table = pd.DataFrame({"x": rng.normal(size=rows), **dict(enumerate(drawn))}).rename(columns=str)
    model = CellUCF().fit(table)
    other = table.set_axis(np.roll(table.columns, 1), axis=1)
    for scores in (model.cell_scores_, model.cell_scores(other)):
        assert np.isfinite(scores).all() and (scores >= 0).all()
    assert np.isfinite([*model.findings().score, *model.findings(other).score]).all()
    assert model.findings(table[:0]).empty
