"""The statements of the paper's sections 2 and 3, against their closed forms."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.image import imread
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.special import binom, eval_chebyt, roots_sh_jacobi
from sklearn.metrics import roc_auc_score

from baselines import DyCF
from ucf import UCF, UCG, figures

# Gauss-Chebyshev nodes: the arcsine measure's own moments, up to order 3999.
ARCSINE = np.cos(np.pi * (np.arange(2000) + 0.5) / 2000)[:, None]


def fit_ball(model, features):
    """Seen from the origin, these weighted rows have the moments of the uniform unit ball."""
    squares, weights = roots_sh_jacobi(300, features / 2, features / 2)
    return model.fit(np.sqrt(squares)[:, None] * np.eye(1, features), sample_weight=weights)


@pytest.mark.parametrize("degree", [1, 8, 50, 200])
def test_arcsine_measure_at_its_centre(degree):
    model, z = UCF(degree, scaling=None).fit(ARCSINE), np.array([-0.01, 0, 0.003, 0.4, 1, 1.02])
    kernel = 1 + 2 * np.square(eval_chebyt(np.arange(1, degree + 1)[:, None], 2 * z - 1)).sum(0)
    assert_allclose(model.christoffel([[0.0]], z)[0], 1 / kernel, rtol=1e-9)
    assert model.christoffel([[0.0]])[0] == pytest.approx(1 / (2 * degree + 1), rel=1e-9)


def test_arcsine_limit_is_one_at_small_z_and_a_half_at_zero():
    scaled = 200 * UCF(200, scaling=None).fit(ARCSINE).christoffel([[0.0]], [0, 0.01, 0.05])[0]
    assert_allclose(scaled, [0.5, 1, 1], rtol=0.02)


def test_unit_ball_profile():
    z = np.linspace(0.01, 0.05, 9)
    profiles = (n * fit_ball(UCF(n, None), 3).christoffel([[0, 0, 0]], z)[0] for n in (10, 50, 200))
    errors = [np.abs(profile / (1.5 * np.pi * z) - 1).max() for profile in profiles]
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 0.05


def test_any_z_at_degree_50_against_high_precision():
    rng = np.random.default_rng(0)
    X, z = np.vstack([rng.lognormal(size=(119, 2)), [1e5, 0]]), [0.0, 0.7, 5.0]
    with mp.workdps(1200):
        t = [mp.mpf(a) ** 2 + mp.mpf(b) ** 2 for a, b in X]
        # The Stieltjes recurrence, carried along at the distances and at z.
        at, before, now, kernel, norm = t + z, [0] * 123, [mp.mpf(1)] * 123, [0] * 3, 1
        for _ in range(51):
            last, norm = norm, mp.fdot(now[:120], now[:120])
            kernel = [k + 120 * p**2 / norm for k, p in zip(kernel, now[120:], strict=True)]
            mean = mp.fdot(t, [p**2 for p in now[:120]]) / norm
            terms = zip(at, now, before, strict=True)
            before, now = now, [(x - mean) * p - norm / last * q for x, p, q in terms]
    values = UCF(50, scaling=None).fit(X).christoffel([[0, 0]], z)[0]
    assert_allclose(values, [float(1 / k) for k in kernel], rtol=1e-9)


@given(st.integers(1, 8), st.sampled_from(["auto", "standard", None]), st.integers(0, 1000))
def test_christoffel_at_zero_is_the_reciprocal_of_the_score(degree, scaling, seed):
    X = np.random.default_rng(seed).standard_t(3, size=(44, 3))
    model = UCF(degree, scaling).fit(X[:40])
    product = model.christoffel(X[38:]) * model.inverse_christoffel(X[38:])[:, -1]
    assert_allclose(product, 1, rtol=1e-8)


def test_with_too_few_distances_lambda_is_the_mass_at_z():
    model = UCF(3, scaling=None).fit([[1.0], [-1.0], [2.0], [0.0]])
    assert_allclose(model.christoffel([[0.0]], [[0, 1], [2, 4]]), [[[0.25, 0.5], [0, 0.25]]])
    with pytest.raises(ValueError, match="z must"):
        model.christoffel([[0.0]], np.nan)


@pytest.mark.parametrize("z", [None, 0.02])
def test_density_of_the_arcsine_measure(z):
    x = np.array([-0.5, 0.0, 0.3])
    density = UCF(100, scaling=None).fit(ARCSINE).density(x[:, None], z)
    assert_allclose(density, 1 / (np.pi * np.sqrt(1 - x**2)), rtol=0.1)


@pytest.mark.parametrize(("features", "volume"), [(2, np.pi), (3, 4 * np.pi / 3)])
def test_density_at_the_centre_of_a_ball(features, volume):
    density = fit_ball(UCF(200, None), features).density(np.zeros((1, features)), z=0.1)
    assert density[0] == pytest.approx(1 / volume, rel=0.02)


@pytest.mark.parametrize("scaling", ["auto", "minmax"])
def test_density_of_a_sample_is_in_the_units_of_the_data(scaling):
    X = np.random.default_rng(0).uniform(size=(20_000, 2)) * [100, 0.5]
    inside, outside = UCF(20, scaling).fit(X).density([[40, 0.3], [300, 0.3]])
    assert inside == pytest.approx(1 / 50, rel=0.15)
    assert outside < 1e-6


def test_density_says_when_it_cannot_be_trusted():
    with pytest.warns(UserWarning, match="degree=20"):
        UCF(2).fit(ARCSINE).density([[0.0]])
    with pytest.raises(ValueError, match="z must be a positive"):
        UCF(20).fit(ARCSINE).density([[0.0]], z=0)


@given(st.floats(-0.95, 0.95))
def test_growth_is_polynomial_inside_the_support(x):
    values = UCF(30, scaling=None).fit(ARCSINE).inverse_christoffel([[x]])[0]
    # The bound is the arcsine measure's own kernel of degree 2n, 1 + 2 sum T_k(x)^2.
    assert (values <= 4 * np.arange(31) + 1).all()


@given(st.floats(1.05, 20), st.integers(1, 3), st.integers(0, 1000))
def test_growth_is_exponential_outside_the_support(x, features, seed):
    X, query = np.random.default_rng(seed).uniform(-1, 1, (200, features)), np.full(features, x)
    t = np.square(X - query).sum(axis=1)
    logs = UCF(20, scaling=None).fit(X).decision_function_by_degree([query])[0]
    assert (logs >= -2 * np.log1p(-t.min() / t.max()) * np.arange(21)).all()


@given(st.integers(1, 3), st.integers(1, 3), st.floats(0, 3), st.integers(0, 1000))
def test_the_multivariate_function_of_twice_the_degree_is_a_bound(features, degree, spread, seed):
    rng = np.random.default_rng(seed)
    X, Q = rng.normal(size=(150, features)), spread * rng.normal(size=(5, features))
    univariate = UCF(degree, scaling=None).fit(X).inverse_christoffel(Q)[:, -1]
    multivariate = DyCF(2 * degree).fit(X).decision_function(Q) * (2 * degree) ** (1.5 * features)
    assert (univariate <= multivariate * (1 + 1e-8)).all()


@pytest.mark.parametrize("features", [1, 3, 10])
def test_ucg_is_zero_at_the_centre_of_a_ball(features):
    centre, degrees = np.zeros((1, features)), np.arange(9)
    values = fit_ball(UCF(8, None), features).inverse_christoffel(centre)[0]
    assert_allclose(values, binom(degrees + features / 2, degrees) ** 2, rtol=1e-8)
    assert abs(fit_ball(UCG(scaling=None), features).decision_function(centre)[0]) < 1e-8


def test_ucg_tends_to_zero_inside_and_to_the_exponential_rate_outside():
    scores = UCG((50, 60), scaling=None).fit(ARCSINE).decision_function([[0.3], [1.5], [3.0]])
    # Twice the Green function of [(x - 1)^2, (x + 1)^2] at 0.
    rates = [2 * np.arccosh((x * x + 1) / (2 * x)) for x in (1.5, 3.0)]
    assert_allclose(scores, [0, *rates], atol=0.03)


@pytest.mark.parametrize("features", [2, 30])
def test_ucg_ranks_points_between_clusters_above_the_clusters(features):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(700, features)) + rng.choice([-6, 6], size=(700, 1))
    Q = np.vstack([X[600:], rng.normal(size=(20, features))])
    assert roc_auc_score(np.arange(120) >= 100, UCG().fit(X[:600]).decision_function(Q)) > 0.99


def test_ucg_puts_infinite_growth_above_all_else_in_order_of_distance():
    scores = UCG().fit([[0.0], [1.0]]).decision_function([[0.0], [2.0], [5.0]])
    assert scores[0] < 0 < scores[1] < scores[2]


@pytest.mark.parametrize("x", [0.5, 1.5])
def test_the_drawn_density_is_that_of_the_squared_distances(x):
    mass = quad(lambda z: figures._arcsine_pushforward(x, z), 0.4, 2.0)[0]
    t = np.square(ARCSINE - x)
    assert mass == pytest.approx(np.mean((t > 0.4) & (t < 2.0)), abs=1e-3)


def test_one_command_draws_the_three_figures(tmp_path):
    assert figures._main(["--out", str(tmp_path / "new")]) == 0
    for name in ("arcsine_densities", "ball_profile", "level_sets"):
        assert imread(tmp_path / "new" / f"{name}.png")[..., :3].std() > 0.05


def test_a_folder_that_cannot_be_made_gets_one_message(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert figures._main(["--out", str(tmp_path / "file")]) == 2
    assert "--out" in capsys.readouterr().err
