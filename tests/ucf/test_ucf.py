"""What UCF promises beyond the value of one score."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.preprocessing import MinMaxScaler

from benchmarks.oracle import exact_log_values
from ucf import UCF
from ucf.engine import _measure
from ucf.engine._paths import cheap_paths


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_the_default_is_its_three_lines(rng):
    X, Q = rng.standard_t(3, size=(80, 3)) * [1, 10, 100], rng.normal(size=(4, 3)) * 20

    def score(points, queries, spreads, degree):
        return np.mean(
            [[exact_log_values(points / s, q / s, degree)[-1] for q in queries] for s in spreads], 0
        )

    first = score(X, X, [np.ptp(X, axis=0), X.std(axis=0)], 1)
    kept = X[np.argsort(first)[:60]]
    spreads = [np.ptp(X, axis=0), np.sqrt(0.9 * kept.var(axis=0) + 0.1 * X.var(axis=0))]
    np.testing.assert_allclose(UCF().fit(X).decision_function(Q), score(kept, Q, spreads, 2))


def test_a_named_scaling_gives_the_papers_detector(rng):
    X, Q = rng.exponential(size=(60, 3)), 3 * rng.normal(size=(3, 3))
    scaler = MinMaxScaler((-1, 1)).fit(X)
    expected = [exact_log_values(scaler.transform(X), q, 5) for q in scaler.transform(Q)]
    model = UCF(degree=5, scaling="minmax").fit(X)
    np.testing.assert_allclose(model.inverse_christoffel(Q), np.exp(expected), rtol=1e-9)
    np.testing.assert_allclose(model.decision_function_by_degree(Q), expected, atol=1e-9)


@given(seed=st.integers(0, 10**6), levels=st.sampled_from([2, 5, 1000]))
def test_the_default_ignores_units_and_the_order_of_rows(seed, levels):
    rng = np.random.default_rng(seed)
    X, Q = rng.integers(levels, size=(60, 5)), rng.uniform(0, levels, size=(5, 5))
    unit, origin = 10 ** rng.uniform(-5, 5, 5), rng.uniform(-50, 50, 5)
    moved = UCF().fit(rng.permutation((X + origin) * unit)).decision_function((Q + origin) * unit)
    np.testing.assert_allclose(moved, UCF().fit(X).decision_function(Q), atol=1e-7)


def test_trimming_unmasks_a_cluster_of_anomalies(rng):
    X = np.r_[rng.normal(size=(950, 4)), rng.normal(5, 0.1, size=(50, 4))]
    flagged = [
        UCF(degree=4, trim=trim, contamination=0.05).fit(X).labels_[950:].sum()
        for trim in (0, 0.25)
    ]
    assert flagged[0] < 25 and flagged[1] == 50


def test_training_scores_leave_each_row_out(rng):
    X = rng.normal(size=(40, 2))[rng.integers(40, size=60)]
    expected = [exact_log_values(np.delete(X, i, 0), X[i], 3)[3] for i in range(len(X))]
    np.testing.assert_allclose(UCF(degree=3, scaling=None).fit(X).decision_scores_, expected)


def test_equal_rows_get_equal_scores_whatever_the_threads(rng):
    X, Q = rng.normal(size=(2000, 7)), rng.normal(size=(700, 7))
    Q[0, 0], picks = 0.0, np.r_[0, 0, rng.integers(700, size=1500)]
    repeated = Q[picks]
    repeated[1, 0] = -0.0
    expected = UCF(degree=8, scaling=None, n_jobs=1).fit(X).decision_function(Q)[picks]
    scores = UCF(degree=8, scaling=None, n_jobs=3).fit(X).decision_function(repeated)
    np.testing.assert_array_equal(scores, expected)


def test_infinite_values_score_above_finite_ones_and_by_distance():
    X = np.array([[0, 0], [0, 0], [0, 0], [0, 1], [1, 0]])
    Q = [[0, 0], [0, 1], [1, 1], [5, 5], [1e6, 0], [1e300, 1e300]]
    model = UCF(degree=3, scaling=None).fit(X)
    np.testing.assert_allclose(model.inverse_christoffel(Q)[:, 3], [5 / 3, 5] + [np.inf] * 4)
    scores = model.decision_function(Q)
    assert np.isfinite(scores).all() and (np.diff(scores) > 0).all()


@pytest.mark.parametrize("scaling", ["auto", None])
@pytest.mark.parametrize("X", [np.ones((1, 2)), np.ones((9, 2)), np.eye(2) * 1.7e308 - 8e307])
def test_degenerate_training_sets_give_finite_scores(X, scaling):
    model = UCF(scaling=scaling).fit(X)
    known, unknown = model.decision_function([X[0], [-1.7e308, -1.7e308]])
    assert np.isfinite([*model.decision_scores_, unknown]).all() and known < unknown


def test_max_samples_is_a_seeded_subsample(rng):
    X, Q = rng.normal(size=(300, 2)), rng.normal(size=(4, 2))
    models = [UCF(scaling=None, max_samples=50, random_state=seed).fit(X) for seed in (1, 1, 2)]
    first, again, other = (model.decision_function(Q) for model in models)
    drawn = X[models[0]._model.rows]
    assert len(np.unique(drawn, axis=0)) == 50
    np.testing.assert_allclose(first, [exact_log_values(drawn, q, 2)[2] for q in Q])
    assert (first == again).all() and (first != other).all()


def test_duplicates_are_scored_once(rng, monkeypatch):
    pairs, by_moments = [], _measure.by_moments
    model = UCF(degree=4, scaling=None).fit(np.repeat(rng.normal(size=(50, 9)), 20, axis=0))

    def counting(support, queries, *rest):
        pairs.append(support.count * len(queries))
        return by_moments(support, queries, *rest)

    monkeypatch.setattr(_measure, "by_moments", counting)
    model.decision_function(np.tile(rng.normal(size=(10, 9)), (30, 1)))
    assert sum(pairs) == 50 * 10


def test_memory_is_far_below_one_number_a_pair(rng):
    X, Q = rng.normal(size=(2, 6000, 5))
    model = UCF(degree=8, scaling=None, n_jobs=2).fit(X)
    tracemalloc.start()
    model.decision_function(Q)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * len(X) * len(Q) / 20


@pytest.mark.parametrize(("features", "degree"), [(10, 2), (3, 8), (500, 1), (5000, 1)])
def test_many_rows_are_summarised(features, degree):
    assert cheap_paths(10**6, features, 10**6, degree)[0] == "summary"


@pytest.mark.parametrize("bad", [{"trim": 1}, {"trim": "no"}, {"scaling": "z"}, {"max_samples": 0}])
def test_bad_parameters_are_named(bad):
    with pytest.raises(ValueError, match=f"{next(iter(bad))} must be"):
        UCF(**bad).fit(np.eye(3))
