"""ADBench's four kinds of anomaly and two corruptions. docs/datasets.md has the definitions.

Every draw is from a RandomState, whose stream is the same in all versions of NumPy.
"""

import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.random import RandomState
from threadpoolctl import threadpool_limits

from benchdata.datasets import COPIES_OF_ANOMALIES

_MOST_COMPONENTS = 9
_MOST_FITTED_ROWS = 10_000
_MOST_FITTED_CELLS = 3_000_000
_STRETCH = 5  # of the covariances under `local`, and of the means under `cluster`
_WIDENING = 0.1


class Mixture(NamedTuple):
    """Gaussian components. A component's covariance is its factor times the factor's transpose."""

    weights: np.ndarray
    means: np.ndarray
    factors: np.ndarray

    def draw(self, count: int, random: RandomState) -> np.ndarray:
        components = random.choice(len(self.weights), count, p=self.weights)
        rows = random.standard_normal((count, self.means.shape[1]))
        for index, (mean, factor) in enumerate(zip(self.means, self.factors, strict=True)):
            chosen = components == index
            rows[chosen] = mean + rows[chosen] @ factor.T
        return rows


@np.errstate(over="raise")
def fit_mixture(normal: np.ndarray) -> Mixture:
    """Return the mixture of lowest BIC. It depends on the rows alone, and so serves every seed."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.mixture import GaussianMixture

    features = normal.shape[1]
    most_rows = min(_MOST_FITTED_ROWS, _MOST_FITTED_CELLS // features)
    if len(normal) > most_rows:
        normal = normal[RandomState(0).permutation(len(normal))[:most_rows]]
    # In standard units, the ridge that keeps a covariance regular suits columns of any size.
    varies = np.ptp(normal, axis=0) > 0
    centre = np.where(varies, normal.mean(axis=0), normal[0])
    scale = np.where(varies, normal.std(axis=0), 0)
    standard = (normal - centre) / np.where(scale > 0, scale, 1)
    # A component needs more rows than features to have a covariance.
    most = min(_MOST_COMPONENTS, max(1, len(normal) // (features + 1)))
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        fits = (GaussianMixture(k, random_state=0).fit(standard) for k in range(1, most + 1))
        best = min(fits, key=lambda fit: fit.bic(standard))
        factors = scale[:, None] * np.linalg.cholesky(best.covariances_)
    return Mixture(best.weights_, centre + scale * best.means_, factors)


def synthetic_rows(
    scenario: str, mixture: Mixture, y: np.ndarray, random: RandomState
) -> np.ndarray:
    """Return a row for each label, under `local`, `cluster` or `global`."""
    X = np.empty((len(y), mixture.means.shape[1]))
    X[y == 0] = normal = mixture.draw(len(y) - y.sum(), random)
    if scenario == "local":
        anomalies = mixture._replace(factors=mixture.factors * _STRETCH**0.5).draw(y.sum(), random)
    elif scenario == "cluster":
        anomalies = mixture._replace(means=mixture.means * _STRETCH).draw(y.sum(), random)
    else:
        low, high = normal.min(axis=0), normal.max(axis=0)
        margin = (high - low) * _WIDENING / 2
        anomalies = random.uniform(low - margin, high + margin, (y.sum(), X.shape[1]))
    X[y == 1] = anomalies
    return X


def with_independent_anomalies(X: Any, y: np.ndarray, random: RandomState) -> Any:
    """Give each cell of an anomaly the value of a normal row that is drawn for that cell alone."""
    donors = random.choice(np.flatnonzero(y == 0), (y.sum(), X.shape[1]))
    changed = X.copy()
    if isinstance(X, np.ndarray):
        changed[y == 1] = np.take_along_axis(X, donors, axis=0)
    else:
        for name, rows in zip(X, donors.T, strict=True):
            changed.loc[y == 1, name] = X[name].array[rows]
    return changed


def with_irrelevant_features(X: Any, encoded: np.ndarray, random: RandomState) -> Any:
    """Add as many features again, each uniform over the range of a column of `encoded`."""
    models = random.randint(encoded.shape[1], size=X.shape[1])
    noise = random.uniform(encoded.min(axis=0)[models], encoded.max(axis=0)[models], X.shape)
    if isinstance(X, np.ndarray):
        return np.hstack([X, noise])
    import pandas as pd

    return X.join(pd.DataFrame(noise).add_prefix("added feature "))


def with_duplicated_anomalies(rows: np.ndarray, y: np.ndarray, random: RandomState) -> np.ndarray:
    """Return the rows of one part, with its anomalies drawn again to six times their number."""
    anomalies = rows[y[rows] == 1]
    copies = random.choice(anomalies, COPIES_OF_ANOMALIES * len(anomalies))
    return random.permutation(np.concatenate([rows[y[rows] == 0], copies]))
