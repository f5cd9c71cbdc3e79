"""UCF, and each of its paths, against exact arithmetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.accuracy import hard_cloud
from benchmarks.oracle import exact_log_values
from ucf import UCF
from ucf.engine import Measure, Split, Support, _measure
from ucf.engine._paths import by_moments, by_split, by_stable, cheap_paths


def with_rows(X, *rows):
    return np.vstack([X, *rows])


CLOUDS = {
    "normal": lambda r: r.normal(size=(700, 3)),
    "cauchy": lambda r: r.standard_cauchy(size=(400, 3)),
    "lognormal": lambda r: r.lognormal(sigma=4, size=(400, 2)),
    "many_magnitudes": lambda r: r.normal(size=(200, 2)) * 10.0 ** r.uniform(-12, 12, (200, 1)),
    "one_far_row": lambda r: with_rows(r.normal(size=(300, 3)), [1e5, 0, 0]),
    "far_rows": lambda r: with_rows(r.normal(size=(300, 2)), [30, 0], [0, 1e3], [1e12, 1e12]),
    "far_twins": lambda r: with_rows(r.normal(size=(300, 2)), [1e4, 1], [1e4 + 1e-9, 1]),
    "large_offset": lambda r: r.normal(size=(300, 3)) + 1e9,
    "two_tight_clusters": lambda r: r.normal(size=(300, 3)) * 1e-6 + r.integers(2, size=(300, 1)),
    "duplicates": lambda r: r.normal(size=(40, 3))[r.geometric(0.15, 500) % 40],
    "binary": lambda r: r.integers(2, size=(300, 4)) * 1.0,
    "tenths": lambda r: r.integers(3, size=(100, 2)) * 0.1 + 0.7,
    "constant_features": lambda r: r.normal(size=(200, 3)) * [1, 0, 1] + r.normal(size=3),
    "tiny": lambda r: r.normal(size=(100, 2)) * 1e-200,
    "huge": lambda r: r.normal(size=(100, 2)) * 1e200,
    "five_rows": lambda r: r.normal(size=(5, 3)),
    "one_row": lambda r: r.normal(size=(1, 3)),
    "concentrated": lambda r: r.normal(size=(40, 1555)),
    "sparse_wide": lambda r: (r.random(size=(40, 1555)) < 0.01) * 2.0 - 1,
}


def case(name):
    rng = np.random.default_rng(0)
    X, fresh = CLOUDS[name](rng), CLOUDS[name](rng)
    middle, spread = np.median(X, axis=0), np.abs(X[0] - X[len(X) // 2]).max()
    near, far = X[0] * (1 + 1e-9), [middle + spread * factor for factor in (5, 1e4, 1e9)]
    return X, with_rows(fresh[:2], X[0], X[-1], near, middle, *far)


def exact(X, Q, degree, weights=None):
    return np.array([exact_log_values(X, query, degree, weights) for query in Q])


def assert_exact(log_values, expected, tolerance=1e-8):
    np.testing.assert_allclose(log_values, expected, rtol=0, atol=tolerance)


@pytest.fixture
def force(monkeypatch):
    return lambda paths: monkeypatch.setattr(_measure, "cheap_paths", lambda *_: paths)


@pytest.mark.parametrize("name", CLOUDS)
def test_every_path_is_exact_or_hands_on(name, force):
    X, Q = case(name)
    expected = exact(X, Q, 8)
    for degree in range(1, 9):
        model = UCF(degree=degree, scaling=None).fit(X)
        split = ["split"] if len(np.unique(X, axis=0)) > 1 else []
        summary = ["summary"] if X.shape[1] < 4 or degree == 1 else []
        for paths in ([], ["moments"], split, summary):
            force(paths)
            assert_exact(model._log_values(Q), expected[:, : degree + 1], 1e-8 if paths else 1e-11)


@pytest.mark.parametrize(("path", "degree"), [("moments", 8), ("moments", 2), ("summary", 4)])
def test_cheap_paths_settle_ordinary_queries_themselves(path, degree, force, monkeypatch):
    rng = np.random.default_rng(1)
    X = rng.normal(size=(3000, 3))
    Q = with_rows(rng.normal(size=(3, 3)), X[7], [9, 9, 9])
    force([path])
    monkeypatch.setattr(_measure, "by_stable", lambda *_: pytest.fail("fell back"))
    values = UCF(degree=degree, scaling=None).fit(X).inverse_christoffel(Q)
    np.testing.assert_allclose(values, np.exp(exact(X, Q, degree)), rtol=1e-10)


FAR_ROWS = {
    "one": [[100, 0, 0]],
    "spread": [[30, 0, 0], [0, 1e3, 0], [1e12, 1e12, 0]],
    "twins": [[1e4, 1, 0], [1e4 + 1e-9, 1, 0]],
    "cluster": 300 + np.random.default_rng(7).normal(size=(15, 3)),
}


@pytest.mark.parametrize("far", FAR_ROWS)
def test_a_few_far_rows_do_not_send_queries_to_the_stable_path(far, monkeypatch):
    rng = np.random.default_rng(7)
    X = with_rows(FAR_ROWS[far], rng.normal(size=(700, 3)))
    Q = with_rows(X[0], X[-1], X[0] + 0.1, [20, 0, 0], rng.normal(size=(300, 3)))
    weights = rng.choice([0.5, 1, 3], len(X))
    monkeypatch.setattr(_measure, "by_stable", lambda *_: pytest.fail("fell back"))
    measure, expected = Measure(X, weights), exact(X, Q[:6], 8, weights)
    near_the_bulk = [1, 3, 4, 5]
    assert_exact(measure.log_inverse_christoffel(Q[near_the_bulk], 8), expected[near_the_bulk])
    monkeypatch.undo()
    assert_exact(measure.log_inverse_christoffel(Q, 8)[:6], expected)


@given(seed=st.integers(0, 10**6), degree=st.integers(1, 12))
def test_what_the_split_path_accepts_is_within_its_estimate(seed, degree):
    rng = np.random.default_rng(seed)
    X = hard_cloud(rng)[:1000]
    support = Support(X[8:], 10 ** rng.uniform(-2, 2, len(X) - 8))
    Q = with_rows(X[:16], X[np.abs(X).max(axis=1).argmax()], X[:4] * 100)
    own = support.find(Q)
    with np.errstate(all="ignore"):
        values, estimate = by_split(Split(support), Q, own, degree)
        errors = np.abs(values - by_stable(support, Q, own, degree)[0]).max(axis=1)
    assert (errors <= estimate + 1e-12)[estimate <= _measure.TOLERANCE].all()


def test_exact_on_both_sides_of_the_change_to_the_summary():
    rng = np.random.default_rng(2)
    X, Q = rng.standard_t(3, size=(2000, 2)), rng.standard_t(3, size=(5000, 2))
    change = next(m for m in range(1, len(Q)) if "summary" in cheap_paths(len(X), 2, m, 4))
    expected = exact(X, Q[:3], 4)
    for count in (change - 1, change):
        measure = Measure(X, np.ones(len(X)))
        assert_exact(measure.log_inverse_christoffel(Q[:count], 4)[:3], expected)
        assert bool(measure._summaries) == (count == change)


def test_exact_on_both_sides_of_the_change_to_the_stable_path():
    rng = np.random.default_rng(3)
    cloud, Q, none = rng.normal(size=(200, 3)), rng.normal(size=(1, 3)), np.array([-1])
    accepted = []
    for distance in np.geomspace(4, 100, 30):
        X = with_rows(cloud, [distance, 0, 0])
        measure = Measure(X, np.ones(len(X)))
        accepted.append(by_moments(measure._support, Q, none, 8)[1][0] <= _measure.TOLERANCE)
        assert_exact(measure.log_inverse_christoffel(Q, 8), exact(X, Q, 8))
    assert accepted[0] and not accepted[-1]


@pytest.mark.parametrize("degree", [12, 24, 25, 40])
def test_high_degrees(degree):
    rng = np.random.default_rng(4)
    X, Q = rng.integers(-500, 500, size=(150, 2)) / 256, np.array([[0.25, 0.5], [3.0, 1.0]])
    assert_exact(UCF(degree=degree, scaling=None).fit(X)._log_values(Q), exact(X, Q, degree))


@pytest.mark.parametrize("paths", [[], ["moments"], ["split"], ["summary"]])
@pytest.mark.parametrize("name", ["cauchy", "duplicates", "one_far_row", "five_rows"])
def test_left_out_rows(name, paths, force):
    X, _ = case(name)
    weights = np.random.default_rng(5).choice([0.3, 1.0, 1.0, 4.0], len(X))
    removed = np.minimum(weights, 1)
    force(paths)
    values = Measure(X, weights).log_inverse_christoffel_left_out(removed, 4)
    for i in (0, 1, 2, np.abs(X).max(axis=1).argmax()):
        rest = weights - removed * (np.arange(len(X)) == i)
        assert_exact(values[i], exact_log_values(X, X[i], 4, rest))


@given(
    seed=st.integers(0, 10**6),
    rows=st.integers(1, 70),
    features=st.integers(1, 4),
    degree=st.integers(1, 8),
    spread=st.sampled_from([0, 1, 6]),
    weight_spread=st.sampled_from([0, 8]),
)
def test_random_weighted_clouds(seed, rows, features, degree, spread, weight_spread):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(rows + 2, features)) * 10 ** rng.uniform(0, spread, (rows + 2, 1))
    weights = 10 ** rng.uniform(-weight_spread, weight_spread, rows)
    Q = X[rows - 1 :]
    values = Measure(X[:rows], weights).log_inverse_christoffel(Q, degree)
    assert_exact(values, exact(X[:rows], Q, degree, weights))


def test_long_sums_of_tied_distances_keep_their_digits():
    rng = np.random.default_rng(6)
    X, Q = rng.integers(2, size=(200_000, 30)) * 0.5, rng.integers(2, size=(2, 30)) * 0.5
    support, none = Measure(X, np.full(len(X), 0.1))._support, np.array([-1, -1])
    for query, fast, stable in zip(
        Q, by_moments(support, Q, none, 8)[0], by_stable(support, Q, none, 8)[0], strict=True
    ):
        # 31 weighted rows have the same distances, so the oracle need not see them all.
        unlike = np.bincount((query != X).sum(axis=1), minlength=31)
        expected = exact_log_values(np.tri(31, 30, -1), np.zeros(30), 8, unlike)
        assert_exact(fast + np.log(support.mass), expected, 1e-10)
        assert_exact(stable + np.log(support.mass), expected, 1e-10)


@pytest.mark.parametrize("file", ["17_InternetAds", "44_Wilt", "27_PageBlocks", "4_breastw"])
def test_real_data(file, reference_dir):
    X = np.load(reference_dir / "adbench" / f"{file}.npz")["X"].astype(float)
    X = 2 * (X - X.min(axis=0)) / np.maximum(np.ptp(X, axis=0), 1e-9) - 1
    X, Q = X[3 : 300_000 // X.shape[1]], X[:3]
    assert_exact(np.log(UCF(degree=8, scaling=None).fit(X).inverse_christoffel(Q)), exact(X, Q, 8))
