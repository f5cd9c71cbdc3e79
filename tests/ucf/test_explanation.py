"""`explain` and `gradient` against high precision, finite differences and planted anomalies."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ucf import UCF

RNG = np.random.default_rng(0)
CLOUD = RNG.normal(size=(30, 3))
HARD_CASES = {
    "plain": (CLOUD, [0.3, -2.0, 1.0]),
    "far rows": (np.vstack([CLOUD, [1e5, 0, 0], [0, -1e12, 3e11]]), [0.3, -2.0, 1.0]),
    "far query": (CLOUD, [1e4, 20.0, -3e3]),
    "heavy tails": (np.exp(4 * CLOUD), [1.0, 2.0, 30.0]),
    "duplicates": (CLOUD[RNG.integers(20, size=40)], [0.3, -2.0, 1.0]),
    "tied distances": (np.round(2 * CLOUD), [1.0, 0.0, 7.0]),
    "beside a row": (CLOUD, CLOUD[0] + 1e-6),
    "huge units": (CLOUD * 1e200, [3e199, -2e200, 1e200]),
}


def exact_score(rows, query, degree, weights):
    t = [mp.fsum((mp.mpf(a) - b) ** 2 for a, b in zip(row, query, strict=True)) for row in rows]
    powers = [value / max(t) for value in t]
    moments = [mp.fdot(weights, [value**k for value in powers]) for k in range(2 * degree + 1)]
    hankel = mp.matrix([moments[k : k + degree + 1] for k in range(degree + 1)])
    return mp.log(mp.lu_solve(hankel, mp.eye(degree + 1)[:, 0])[0])


def exact_gradient(rows, query, degree):
    with mp.workdps(600):
        ones, step = [1] * len(rows), mp.mpf("1e-40") * max(map(abs, query))
        moved = ([x + step * (i == j) for i, x in enumerate(query)] for j in range(len(query)))
        base = exact_score(rows, query, degree, ones)
        return np.array([float((exact_score(rows, x, degree, ones) - base) / step) for x in moved])


def finite_differences(model, Q, steps):
    rises = [
        model.decision_function(Q + h) - model.decision_function(Q - h) for h in np.diag(steps)
    ]
    return np.transpose(rises) / (2 * steps)


@pytest.mark.parametrize("degree", [1, 4, 8])
@pytest.mark.parametrize("case", [*HARD_CASES, "on a row"])
def test_gradient_against_high_precision(case, degree):
    rows, query = HARD_CASES.get(case, (CLOUD, CLOUD[0]))
    expected = exact_gradient(rows, query, degree)
    gradient = UCF(degree, scaling=None).fit(rows).gradient([query])[0]
    assert_allclose(gradient, expected, rtol=0, atol=1e-7 * np.abs(expected).max())


@pytest.mark.parametrize("case", HARD_CASES)
def test_shares_weigh_each_row_by_the_derivative_in_its_weight(case):
    rows, query = HARD_CASES[case]
    with mp.workdps(400):
        step, count = mp.mpf("1e-30"), len(rows)
        base = exact_score(rows, query, 4, [1] * count)
        heavier = ([1 + step * (i == j) for i in range(count)] for j in range(count))
        influence = [float((base - exact_score(rows, query, 4, w)) / step) for w in heavier]
    squares = np.square((rows - query) / np.abs(rows).max())
    expected = influence @ (squares / squares.sum(axis=1, keepdims=True))
    assert_allclose(UCF(4, scaling=None).fit(rows).explain([query])[0], expected, atol=1e-9)


@pytest.mark.parametrize("scaling", ["auto", "minmax", "robust", None])
def test_gradient_against_finite_differences_of_the_score(scaling):
    rng, units = np.random.default_rng(1), np.array([1.0, 5.0, 0.2])
    X, Q = rng.normal(size=(1300, 3)) * units, 2 * rng.normal(size=(6, 3)) * units
    model = UCF(5, scaling, max_samples=1200).fit(X, sample_weight=rng.integers(0, 4, 1300))
    expected = finite_differences(model, Q, 1e-4 * units)
    assert_allclose(model.gradient(Q) * units, expected * units, atol=1e-4)


@pytest.mark.parametrize("model", [UCF(), UCF(8, "standard")], ids=str)
def test_anomalies_planted_in_two_of_twenty_features_are_traced_to_them(model):
    rng = np.random.default_rng(2)
    X, planted = rng.normal(size=(1000, 20)), np.argsort(rng.random((20, 20)))[:, :2]
    X[np.arange(20)[:, None], planted] = rng.choice([-6.0, 6.0], size=(20, 2))
    shares = model.fit(X * np.geomspace(1e-3, 1e3, 20)).explain()[:20]
    assert (np.sort(np.argsort(shares)[:, -2:]) == np.sort(planted)).all()


def test_a_broken_correlation_is_traced_although_each_value_is_ordinary():
    rng = np.random.default_rng(3)
    X = rng.uniform(-1, 1, size=(1500, 4))
    X[:, 1] = X[:, 0] + 0.02 * rng.normal(size=1500)
    shares = UCF(8, "minmax").fit(X).explain([[0.6, -0.6, 0.6, -0.6]])[0]
    assert shares[:2].min() > shares[2:].max()


def test_a_training_row_is_left_out_of_its_own_explanation():
    shares = UCF(4, scaling=None).fit(CLOUD).explain()
    assert_allclose(shares[0], UCF(4, scaling=None).fit(CLOUD[1:]).explain(CLOUD[:1])[0])


def test_an_infinite_value_is_explained_by_the_distance_to_the_mean():
    model, Q = UCF(8, scaling=None).fit(CLOUD[:3]), CLOUD[3:]
    squares = np.square(Q - CLOUD[:3].mean(axis=0))
    assert_allclose(model.explain(Q), squares / squares.sum(axis=1, keepdims=True))
    assert_allclose(model.gradient(Q), finite_differences(model, Q, np.full(3, 1e-5)), atol=1e-6)
    assert not model.gradient(CLOUD[:3]).any()


def test_gradient_where_scores_are_compressed():
    model, Q = UCF(25, scaling=None).fit(CLOUD), np.array([[1e7, 2e7, 0.0]])
    assert 709 < model.decision_function(Q)[0] < 1000
    assert_allclose(model.gradient(Q), finite_differences(model, Q, np.full(3, 1e2)), rtol=1e-3)


@pytest.mark.parametrize("model", [UCF(), UCF(4, "standard")], ids=str)
def test_a_thousand_rows_stand_for_many(model):
    X = np.random.default_rng(4).standard_t(4, size=(20_000, 6))
    errors = np.abs(model.fit(X).explain(X[:100]) - model.explain(X[:100], max_samples=None))
    assert 0 < errors.mean() < 0.01
    assert errors.max() < 0.1
    with pytest.raises(ValueError, match="max_samples must"):
        model.explain(max_samples=0)


def test_equal_training_rows_blame_the_feature_that_differs():
    model = UCF().fit(np.ones((5, 2)))
    assert model.explain([[1.0, 1.0], [1.0, 4.0]]).tolist() == [[0.5, 0.5], [0.0, 1.0]]


VALUES = st.sampled_from([0.0, 1.0, -1.0, 0.1, 3.0, 1e-170, 1e-30, 1e9, -1e40, 1e300])


@example([(0.0, 0.0), (1e-170, 0.0), (1e20, 0.0), (0.1, 0.1)], 1, None)
@given(
    st.lists(st.tuples(VALUES, VALUES), min_size=1, max_size=25),
    st.integers(1, 12),
    st.sampled_from(["auto", None]),
)
def test_shares_are_non_negative_and_sum_to_one(rows, degree, scaling):
    model = UCF(degree, scaling).fit(rows)
    shares = np.vstack([model.explain(), model.explain([[0.5, 2.0], [1e200, 0.0]])])
    assert shares.shape == (len(rows) + 2, 2)
    assert shares.min() >= 0
    assert_allclose(shares.sum(axis=1), 1)
