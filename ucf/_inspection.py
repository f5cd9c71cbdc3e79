"""The methods of UCF beyond scoring: explanations, the gradient, Lambda_n(z) and the density."""

import warnings
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ucf._measures import INFINITE_SCORE, ScaledMeasure, score_slope
from ucf.base import ChristoffelDetector, check_integer, check_positive, reads_state
from ucf.theory import (
    as_shares,
    christoffel,
    feature_shares,
    log_density,
    log_gradient,
    offsets_from_mean,
    thinned,
)

_LEAST_DENSITY_DEGREE = 10


class ExplanationAndDensityMixin(ChristoffelDetector):
    """For a detector whose model is `FittedMeasures`. Each result is averaged over the scalings."""

    degree: int

    @reads_state
    def explain(self, X: ArrayLike | None = None, *, max_samples: int | None = 1000) -> np.ndarray:
        """Compute each feature's share in the score of each row.

        It is the feature's share of the squared distance to a training row, averaged over the
        training rows by their influence on the score.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features), default=None
            The rows to explain. None means the training rows, each left out of its own explanation.
        max_samples : int or None, default=1000
            If there are more distinct training rows than this, so many stand for all, which keeps
            the cost linear. None is exact.

        Returns
        -------
        shares : ndarray of shape (n_queries, n_features)
            Non-negative numbers that sum to 1 in each row.
        """
        check_integer("max_samples", max_samples, optional=True)
        if X is None:
            scores, Q = self.decision_scores_, self._training.all_rows()[0]
        else:
            Q = self._check_queries(X)
            scores = self._score(Q)
        infinite = scores >= INFINITE_SCORE
        parts = []
        with self._progress_bar(len(Q) * len(self._model.by_scaling), "Explaining") as advance:
            for scaled, points, weights in self._measures():
                queries = scaled.scaling.transform(Q)
                sample = thinned(points, weights, max_samples or len(points))
                shares = feature_shares(*sample, queries, self.degree, self._n_threads, advance)
                # An infinite value is scored by the distance to the mean.
                directions, _ = offsets_from_mean(points, weights, queries[infinite])
                shares[infinite] = as_shares(np.square(directions))
                parts.append(shares)
        return np.mean(parts, axis=0)

    @reads_state
    def gradient(self, X: ArrayLike) -> np.ndarray:
        """Compute the analytic gradient of `decision_function`.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows at which to evaluate it.

        Returns
        -------
        gradient : ndarray of shape (n_queries, n_features)
            The derivative of each row's score in each feature, in the units of X.
        """
        Q = self._check_queries(X)
        scores = self._score(Q)
        infinite = scores >= INFINITE_SCORE
        parts = []
        with self._progress_bar(len(Q) * len(self._model.by_scaling), "Differentiating") as advance:
            for scaled, points, weights in self._measures():
                queries, threads = scaled.scaling.transform(Q), self._n_threads
                gradient = log_gradient(points, weights, queries, self.degree, threads, advance)
                gradient *= score_slope(scores)[:, None]
                directions, distances = offsets_from_mean(points, weights, queries[infinite])
                slopes = -np.expm1(-scaled.measure.log_remoteness(queries[infinite]))
                slopes /= np.where(distances > 0, distances, 1.0)
                gradient[infinite] = directions * slopes[:, None]
                parts.append(gradient / scaled.scaling.scale)
        return np.mean(parts, axis=0)

    @reads_state
    def christoffel(self, X: ArrayLike, z: ArrayLike = 0.0) -> np.ndarray:
        """Compute the Christoffel function Lambda_n(z) of each row's squared distances.

        The paper's function needs a named scaling. With "auto", this is the geometric mean over
        two scalings, of the rows left after trimming.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows at which to evaluate it.
        z : float or array-like, default=0.0
            Squared distances between scaled rows.

        Returns
        -------
        values : ndarray of shape (n_queries, *np.shape(z))
            Lambda_n(z), between 0 and 1.
        """
        Q, at = self._check_queries(X), np.asarray(z, dtype=float)
        if np.ma.is_masked(z) or not np.isfinite(at).all():
            raise ValueError("z must hold only finite numbers.")
        values = [
            christoffel(points, weights, scaled.scaling.transform(Q), at.ravel(), self.degree)
            for scaled, points, weights in self._measures()
        ]
        return np.prod(np.power(values, 1 / len(values)), axis=0).reshape(len(Q), *at.shape)

    @reads_state
    def density(self, X: ArrayLike, z: float | None = None) -> np.ndarray:
        """Estimate the probability density of the training rows.

        The estimate is asymptotic: it needs a degree of about 20, thousands of rows, at most
        about 5 features and a point well inside the support. All training rows count, whatever
        `trim` and `max_samples` are.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows at which to evaluate it.
        z : float, default=None
            The density is averaged over a sphere of this squared radius, between scaled rows.
            None takes the smallest that the degree resolves.

        Returns
        -------
        density : ndarray of shape (n_queries,)
            The estimate, in the units of X.
        """
        Q = self._check_queries(X)
        check_positive("z", z, optional=True)
        if self.degree < _LEAST_DENSITY_DEGREE:
            warnings.warn(
                f"The density estimate means little at degree {self.degree}. Use UCF(degree=20).",
                stacklevel=3,
            )
        rows, weights = self._training.weighted_rows()
        logs = []
        for scaled in self._model.by_scaling:
            points, queries = scaled.scaling.transform(rows), scaled.scaling.transform(Q)
            log_volume = np.log(scaled.scaling.scale).sum()
            logs.append(log_density(points, weights, queries, self.degree, z) - log_volume)
        return np.exp(np.mean(logs, axis=0))

    def _measures(self) -> Iterator[tuple[ScaledMeasure, np.ndarray, np.ndarray]]:
        """Each measure, with its scaled rows and their weights."""
        X, weights = self._training.weighted_rows()
        rows = self._model.rows
        for scaled in self._model.by_scaling:
            yield scaled, scaled.scaling.transform(X[rows]), weights[rows]
