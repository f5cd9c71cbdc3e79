"""The shared search gives the scores of PyOD's KNN and LOF, which search for each k anew."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyod.models import knn, lof

from baselines import KNN, LOF


def rows(seed, count, features, levels):
    """Few levels give ties and repeated rows."""
    return np.random.default_rng(seed).integers(levels, size=(count, features)) / levels


shapes = {"seed": st.integers(0, 99), "count": st.integers(2, 700), "p": st.sampled_from([1, 2])}


@settings(max_examples=15)
@given(**shapes, features=st.integers(1, 6), levels=st.sampled_from([2, 5, 10**9]))
def test_knn_agrees_with_pyod_at_every_point(seed, count, p, features, levels):
    train, queries = rows(seed, count, features, levels), rows(seed + 1, 30, features, levels)
    points = [{"n_neighbors": k, "method": m} for k in (1, 4, 40) for m in ("largest", "mean")]
    shared = KNN(40, p=p).fit(train).decision_functions(queries, points)
    for scores, point in zip(shared, points, strict=True):
        k = min(point["n_neighbors"], count - 1)
        peer = knn.KNN(n_neighbors=k, method=point["method"], p=p, algorithm="ball_tree")
        np.testing.assert_allclose(scores, peer.fit(train).decision_function(queries), atol=1e-12)


@pytest.mark.filterwarnings("ignore:n_neighbors", "ignore:Duplicate values")
@settings(max_examples=15)
@given(**shapes)
def test_lof_agrees_with_pyod_also_on_repeated_rows(seed, count, p):
    train = rows(seed, count, 3, 10**9)
    train, queries = (
        np.vstack([train, train[::3]]),
        np.vstack([rows(seed + 1, 30, 3, 10**9), train]),
    )
    sizes = (1, 4, 40)
    shared = LOF(40, p).fit(train).decision_functions(queries, [{"n_neighbors": k} for k in sizes])
    for scores, k in zip(shared, sizes, strict=True):
        peer = lof.LOF(k, p=p, algorithm="ball_tree").fit(train)
        np.testing.assert_allclose(scores, peer.decision_function(queries), rtol=1e-9)


@pytest.mark.parametrize("detector", [KNN, LOF])
def test_training_rows_are_left_out_of_their_own_neighbours(detector):
    train = rows(0, 300, 3, 10**9)
    train = np.vstack([train, train[::7]])
    peer = {KNN: knn.KNN, LOF: lof.LOF}[detector](n_neighbors=6).fit(train)
    (scores,) = detector(20).fit(train).decision_functions(None, [{"n_neighbors": 6}])
    np.testing.assert_allclose(scores, peer.decision_scores_, rtol=1e-9)


@pytest.mark.parametrize("detector", [KNN, LOF])
def test_ties_do_not_make_a_score_depend_on_the_rest_of_the_grid(detector):
    train, queries = rows(0, 900, 5, 4), rows(1, 200, 5, 4)
    shared = detector(100).fit(train).decision_functions(queries, [{"n_neighbors": 7}])
    np.testing.assert_array_equal(shared[0], detector(7).fit(train).decision_function(queries))


@pytest.mark.parametrize("point", [{"n_neighbors": 6}, {"p": 1}, {"metric": "cosine"}])
def test_a_point_that_needs_another_search_is_refused(point):
    with pytest.raises(ValueError, match="cannot serve"):
        KNN(5).fit(rows(0, 20, 2, 99)).decision_functions([[0, 0]], [point])
