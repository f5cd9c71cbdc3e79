"""The score, against independent statements of it, and what it must not depend on."""

from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial.hermite_e import hermegauss
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist
from sklearn.metrics import roc_auc_score

from ucf import TabularUCF
from ucf.tabular import _detector, _kernels, _plain

quick = settings(max_examples=25, deadline=None, derandomize=True)


def log_inverse_christoffel(closeness, blur, degree):
    """By Gauss-Hermite quadrature of the noise, and a QR factorisation, in double precision."""
    nodes, weights = hermegauss(degree + 1)
    atoms = ((closeness - closeness.mean())[:, None] / blur + nodes).ravel()
    masses = np.tile(weights / weights.sum(), len(closeness)) / len(closeness)
    triangle = np.linalg.qr(np.vander(atoms, degree + 1) * np.sqrt(masses)[:, None], mode="r")
    at_one = np.vander([(1 - closeness.mean()) / blur], degree + 1)[0]
    return np.log(np.sum(np.linalg.solve(triangle.T, at_one) ** 2))


def stated_score(X, Q, novelty):
    """The lines of docs/tabular.md, for continuous columns without gaps."""
    ignored, margin, ridge, share = (0, 0, 0.03, 0.3) if novelty else (1, 0.5, 0.3, 0.5)
    rows, width = X.shape
    low, high = np.sort(X, axis=0)[[ignored, -1 - ignored]]
    usual = X.clip(low, high) / (high - low)
    deviation = np.abs(usual - usual.mean(axis=0)).mean(axis=0)
    both = np.vstack([X, Q])
    inside = (both.clip(low, high) - np.median(X, axis=0)) / (high - low)
    outside = (both - both.clip(low, high)) / (high - low)
    outside = 3 * outside - 2 * outside.clip(-margin, margin)
    z = (inside / np.sqrt(1 + np.abs(inside) / (6 * deviation)) + outside) / deviation**0.5

    lengths = np.abs(z[:rows] - z[:rows].mean(axis=0)).sum(axis=1)
    kept = np.flatnonzero(lengths <= np.quantile(lengths, 1 if novelty else 0.8, method="higher"))
    z -= z[kept].mean(axis=0)
    variances, axes = np.linalg.eigh(np.cov(z[kept].T, bias=True))
    floor = (0.001 + ridge * width / len(kept)) * variances.mean()
    whitened = z @ axes / np.sqrt(variances + floor) @ axes.T
    parts = [(z, 1 - share), (whitened, share)]
    points = np.hstack([4 * w * part / np.abs(part[kept]).sum(axis=1).mean() for part, w in parts])

    distances = cdist(points, points[:rows], "cityblock")
    among = 1 / (1 + distances[:rows][~np.eye(rows, dtype=bool)].reshape(rows, -1))
    blur = (0.5 if novelty else 1.5) * np.sqrt(np.median(among.var(axis=1))) + 0.001
    if not novelty:
        isolation = ((among**8).sum(axis=1) / rows) ** (-1 / 8) - 1
        distances += 0.7 * (isolation - np.median(isolation)).clip(0)
    degree = 4 if novelty else 1
    values = [log_inverse_christoffel(1 / (1 + d), blur, degree) for d in distances[rows:]]
    return -np.log(1 - np.array(values) / log_inverse_christoffel(np.zeros(1), blur, degree))


@pytest.mark.parametrize("shape", [(150, 5), (40, 100)])
def test_the_score_is_the_one_that_the_manual_states(novelty, shape):
    rng = np.random.default_rng(0)
    mixing = rng.normal(size=(shape[1], shape[1]))
    X, Q = rng.normal(size=shape) @ mixing, rng.standard_t(2, (30, shape[1])) @ mixing
    scores = TabularUCF(novelty).fit(X).decision_function(Q)
    assert_allclose(scores, stated_score(X, Q, novelty), rtol=1e-4)


@quick
@given(st.integers(0, 9), st.integers(1, 140), st.integers(2, 11), st.sampled_from([2, 8]))
def test_the_kernels_give_the_bits_of_numpy(width, count, rows, order):
    rng = np.random.default_rng(count)
    points = rng.standard_t(2, (width, count)).astype(np.float32)
    reference = rng.standard_t(2, (rows, width)).astype(np.float32)
    reference[:2] = points[:, 0]
    offsets, penalties = rng.random(count, np.float32), rng.random(rows, np.float32)
    arguments = points, offsets, reference, penalties, 1e-5, order, True
    with patch.object(_plain, "_loaded_kernels", return_value=None):
        expected, product = _plain.closeness_moments(*arguments), _plain.product(reference, points)
    for actual, wanted in zip(_kernels.closeness_moments(*arguments), expected, strict=True):
        assert_array_equal(actual, wanted)
    assert expected[1][0] >= 1
    assert_array_equal(_kernels.product(reference, points), product)


def test_results_do_not_depend_on_the_backend(novelty, make_table, monkeypatch):
    table, results = make_table(90), []
    for kernels in (None, _kernels):
        monkeypatch.setattr(_plain, "_loaded_kernels", lambda chosen=kernels: chosen)
        model = TabularUCF(novelty).fit(table)
        results.append(np.column_stack([model.decision_scores_, model.explain(table)]))
    assert_array_equal(*results)


def test_results_do_not_depend_on_the_batch_or_the_threads(novelty, make_table):
    table, queries = make_table(2500), make_table(1500, seed=1)
    one, three = (TabularUCF(novelty, n_jobs=threads).fit(table) for threads in (1, 3))
    assert_array_equal(one.decision_scores_, three.decision_scores_)
    for method in ("decision_function", "explain", "p_values"):
        whole = getattr(three, method)(queries)
        for rows in [[0], [queries.heat.isna().argmax()], np.arange(1499, 0, -7)]:
            assert_array_equal(getattr(one, method)(queries.iloc[rows]), whole[rows])


@pytest.mark.parametrize("scale, shift", [(1e-3, 0), (1.8, 32), (1e250, 0), (1e-250, 0)])
def test_scores_do_not_depend_on_units(novelty, make_table, scale, shift):
    table, queries = make_table(200).assign(leak=0.0), make_table(50, seed=1).assign(leak=0.0)
    queries.loc[:5, "leak"] = 0.02
    queries["visits"] += 0.5
    numbers = ["flow", "cost", "visits", "leak"]
    expected = TabularUCF(novelty).fit(table).decision_function(queries)
    for frame in (table, queries):
        frame[numbers] = frame[numbers] * scale + shift
    model = TabularUCF(novelty).fit(table)
    assert_allclose(model.decision_function(queries), expected, rtol=1e-4)
    assert model.predict(queries)[:6].all()


def test_rounding_noise_is_no_spread(novelty, make_table):
    table = make_table(80).assign(rate=0.3, visits=lambda frame: frame.visits / 10)
    noisy = table.copy()
    noisy.loc[:3, ["rate", "visits"]] *= 1 + 2e-16
    expected = TabularUCF(novelty).fit(table).decision_scores_
    assert_allclose(TabularUCF(novelty).fit(noisy).decision_scores_, expected, rtol=1e-4)


def test_values_between_a_few_levels_are_ordinary(novelty):
    degrees = np.random.default_rng(0).integers(19, 23, (100, 1))
    model = TabularUCF(novelty).fit(degrees)
    *levels, between, far = model.decision_function([[19], [20], [21], [22], [20.5], [60]])
    assert between <= max(levels) * 1.001
    assert far > 3 * max(levels)


def test_a_farther_row_scores_higher(novelty):
    model = TabularUCF(novelty).fit(np.random.default_rng(0).normal(size=(200, 3)))
    scores = model.decision_function(np.geomspace(4, 1e8, 40)[:, None] * [1, 0, 0])
    assert (np.diff(scores) > 0).all()


def test_one_wrong_cell_among_many_columns_ranks_first():
    X = np.random.default_rng(0).normal(size=(500, 30))
    X[7, 3], X[9, 4] = 9999, 15
    model = TabularUCF().fit(X)
    assert list(np.argsort(-model.decision_scores_)[:2]) == [7, 9]
    assert list(model.explain(X[[7, 9]]).argmax(axis=1)) == [3, 4]


def test_a_far_number_outranks_uncommon_words():
    rng = np.random.default_rng(0)
    words = rng.choice(list("abcde"), (1000, 4), p=[0.4, 0.3, 0.15, 0.1, 0.05])
    table = pd.DataFrame(np.hstack([rng.normal(size=(1000, 4)).astype(object), words]))
    table.loc[5, 0] = 10.0
    model = TabularUCF().fit(table)
    assert model.decision_scores_.argmax() == 5
    assert model.explain(table[5:6]).argmax() == 0


def test_a_broken_relation_is_found_and_a_gap_is_not_taken_for_one(novelty, make_table):
    model = TabularUCF(novelty).fit(make_table(500))
    normal = make_table(200, seed=1)
    broken = normal.assign(heat=20 - normal.flow / 5)[abs(normal.flow - 50) > 1]
    scores = model.decision_function(pd.concat([normal, broken]))
    assert roc_auc_score(np.arange(len(scores)) >= len(normal), scores) > 0.9
    assert model.predict(normal.assign(heat=np.nan)).mean() < 0.25


@quick
@given(st.integers(2, 12), st.integers(1, 4), st.integers(0, 999), st.booleans())
def test_any_small_table_gets_finite_results(rows, width, seed, novelty):
    values = [0, 0, 1, 1, -1, 0.3, 0.1 + 0.2, 5e-324, 1e-300, 1.7e308, -1.7e308, np.nan]
    X, Q = np.random.default_rng(seed).choice(values, (2, rows, width))
    X[0, 0] = 1
    with np.errstate(invalid="raise", divide="raise", over="raise"):
        model = TabularUCF(novelty).fit(X)
        scores = np.concatenate([model.decision_scores_, model.decision_function(Q)])
        assert_allclose(model.explain(Q).sum(axis=1), 1)
    assert np.isfinite(scores).all() and (scores >= 0).all()


def test_scoring_equal_rows_once_changes_no_score(novelty, make_table, monkeypatch):
    table = make_table(400)[["visits", "paid", "line"]]
    expected = TabularUCF(novelty).fit(table)
    expected = expected.decision_scores_, expected.decision_function(table)
    monkeypatch.setattr(_detector, "_WORK_WORTH_MERGING", 0)
    monkeypatch.setattr(_detector, "_CELLS_MERGED_AT_ONCE", 500)
    model = TabularUCF(novelty).fit(table)
    assert model._model.has_repeats
    assert_array_equal((model.decision_scores_, model.decision_function(table)), expected)
