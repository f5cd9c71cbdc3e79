"""The conventions of scikit-learn and PyOD, the size of the model, and p-values."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pyod.models.base import BaseDetector
from sklearn.utils.estimator_checks import check_estimator

from ucf import TabularUCF

PYOD_LABELS = "PyOD labels inliers 0 and outliers 1, where scikit-learn expects 1 and -1"
RULED_OUT = {"check_outliers_train": PYOD_LABELS, "check_outliers_fit_predict": PYOD_LABELS}


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_scikit_learn_estimator_checks(novelty):
    results = check_estimator(TabularUCF(novelty), expected_failed_checks=RULED_OUT, on_fail=None)
    assert {r["check_name"]: r["exception"] for r in results if r["status"] == "failed"} == {}
    assert sum(r["status"] == "passed" for r in results) >= 35


@pytest.mark.parametrize("rows", [100, 9000])
def test_predict_on_the_training_rows_gives_their_labels(novelty, make_table, rows):
    table = make_table(rows)
    for training in (table, table[["visits", "paid", "line"]]):
        model = TabularUCF(novelty).fit(training)
        assert_array_equal(model.predict(training), model.labels_)
        assert 0 < model.labels_.mean() <= 0.1


def test_it_is_a_pyod_detector(novelty, make_table):
    model, queries = TabularUCF(novelty).fit(make_table(100)), make_table(40, seed=1)
    assert isinstance(model, BaseDetector)
    assert model.threshold_ == pytest.approx(np.percentile(model.decision_scores_, 90))
    labels, confidence = model.predict(queries, return_confidence=True)
    assert_array_equal(labels, model.decision_function(queries) > model.threshold_)
    assert_allclose(confidence, BaseDetector.predict_confidence(model, queries), atol=1e-9)
    assert_allclose(model.predict_proba(queries), BaseDetector.predict_proba(model, queries))


def test_training_rows_score_as_new_rows_do(novelty):
    X, Q = np.random.default_rng(0).normal(size=(2, 600, 4))
    assert 0.05 < TabularUCF(novelty).fit(X).predict(Q).mean() < 0.15


def test_the_model_grows_only_by_its_training_scores(novelty):
    X = np.random.default_rng(0).normal(size=(19000, 2))
    small, large = (pickle.dumps(TabularUCF(novelty).fit(X[:rows])) for rows in (9000, 19000))
    assert len(large) - len(small) == pytest.approx(8 * 10000, abs=100)


def test_a_pickle_a_later_change_to_the_input_or_a_parameter_changes_nothing(novelty):
    X = np.random.default_rng(0).normal(size=(80, 2))
    expected, rows = TabularUCF(novelty).fit(X), np.asfortranarray(X).copy("F")
    model = TabularUCF(novelty).fit(rows).set_params(novelty=not novelty)
    rows[:] = 0
    model = pickle.loads(pickle.dumps(model))
    assert_array_equal(model.decision_function(X), expected.decision_function(X))
    assert_array_equal(model.decision_scores_, expected.decision_scores_)


DRAWS = {
    "skewed": lambda rng, rows: rng.lognormal(sigma=2, size=(rows, 3)),
    "tied": lambda rng, rows: rng.poisson(0.7, (rows, 3)),
    "wide": lambda rng, rows: rng.normal(size=(rows, 60)) * (rng.random((rows, 60)) < 0.3),
}


@pytest.mark.parametrize("kind", [*DRAWS, "mixed"])
def test_p_values_hold_their_level(kind, make_table):
    levels, shares = np.array([0.025, 0.05, 0.1, 0.3]), []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        rows = make_table(239, seed) if kind == "mixed" else DRAWS[kind](rng, 239)
        p = TabularUCF(novelty=True).fit(rows[:39]).p_values(rows[39:])
        shares.append((p[:, None] <= levels).mean(axis=0))
    mean, error = np.mean(shares, axis=0), np.std(shares, axis=0) / np.sqrt(len(shares))
    assert (mean <= levels + 3 * error).all()
    assert mean[-1] > 0.05  # valid p-values could also all be 1


def test_p_values_rank_a_row_among_the_training_scores(novelty):
    X, Q = np.random.default_rng(0).normal(size=(2, 99, 3))
    Q[0] = 100
    model = TabularUCF(novelty).fit(X)
    higher = (model.decision_scores_ >= model.decision_function(Q)[:, None]).sum(axis=1)
    assert_allclose(model.p_values(Q), (1 + higher) / 100)
    assert model.p_values(Q)[0] == 0.01
