"""The UCF detector."""

import warnings
from collections.abc import Iterator
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils import check_random_state

from ucf._measures import (
    INFINITE_SCORE,
    FittedMeasures,
    ScaledMeasure,
    finite_scores,
    fit_measures,
    score_slope,
)
from ucf.base import SCALINGS, ChristoffelDetector, check_integer, check_positive, reads_state
from ucf.theory import (
    as_shares,
    christoffel,
    log_density,
    offsets_from_mean,
    sensitivities,
    thinned,
)

_AUTO_TRIM = 0.25
_LEAST_DENSITY_DEGREE = 10


class UCF(ChristoffelDetector):
    """Anomaly detection with a univariate Christoffel function.

    The score of a query is log(1 / Lambda_n(0)), where Lambda_n is the Christoffel function of
    the squared distances from the query to the training rows. `UCF()` is one fixed configuration
    that needs no labels. Naming a scaling, as in `UCF(degree=8, scaling="minmax")`, gives the
    detector of Grivet, Henrion, Lasserre and Travé-Massuyès as their paper defines it.

    Parameters
    ----------
    degree : int, default=2
        The degree n. Higher degrees follow the shape of the data more closely, and so also that
        of any anomalies in the training set.
    scaling : {"auto", "minmax", "standard", "robust", None}, default="auto"
        How each feature is scaled; None takes X as it is. "auto" averages the scores under two
        scalings: by the range, and by a standard deviation that discounts the trimmed rows.
    trim : "auto" or float in [0, 1), default="auto"
        The share of the training rows, the most anomalous at degree 1, to leave out of the
        measure. "auto" is 0.25 if `scaling` is "auto", and 0 otherwise.
    max_samples : int or None, default=None
        Use at most this many training rows, drawn at random.
    random_state : int, RandomState or None, default=0
        The seed of that draw. Nothing else is random.
    contamination : float in (0, 0.5] or PyThresh thresholder, default=0.1
        The share of training rows that `labels_` flags, or a thresholder that decides that
        share from their scores. It does not change any score.
    window : int or None, default=None
        Keep only the last so many training rows.
    n_jobs : int or None, default=None
        Threads. None uses `NUMBA_NUM_THREADS`, which is all cores unless set.
    progress : bool, default=False
        Show a progress bar while scoring.

    Attributes
    ----------
    decision_scores_ : ndarray of shape (n_samples,)
        The training rows' scores, each row left out of its own. Computed on first use.
    threshold_ : float
        The score above which `predict` gives 1.
    labels_ : ndarray of shape (n_samples,)
        1 for the training rows above the threshold, and 0 for the others.

    References
    ----------
    Grivet, Henrion, Lasserre and Travé-Massuyès, "Scalable anomaly detection via a univariate
    Christoffel function", 2026, arXiv:2606.12483.

    Examples
    --------
    >>> import numpy as np
    >>> from ucf import UCF
    >>> X = np.random.default_rng(0).normal(size=(500, 3))
    >>> UCF().fit(X).predict([[0, 0, 0], [6, 0, 0]])
    array([0, 1])
    """

    _parameters_for_next_fit = ("window", "scaling", "trim", "max_samples", "random_state")
    _parameters_outside_model = ("degree",)

    def __init__(
        self,
        degree: int = 2,
        scaling: str | None = "auto",
        *,
        trim: float | Literal["auto"] = "auto",
        max_samples: int | None = None,
        random_state: int | np.random.RandomState | None = 0,
        contamination: Any = 0.1,
        window: int | None = None,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.degree = degree
        self.scaling = scaling
        self.trim = trim
        self.max_samples = max_samples
        self.random_state = random_state
        self.contamination = contamination
        self.window = window
        self.n_jobs = n_jobs
        self.progress = progress

    @reads_state
    def inverse_christoffel(self, X: ArrayLike) -> np.ndarray:
        """Compute 1 / Lambda_k(0) for each row, at every degree k up to `degree`.

        It is infinite when the row has k or fewer distinct distances to the training rows, none
        of them 0. With `scaling="auto"` it is the geometric mean over the two scalings.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to score.

        Returns
        -------
        values : ndarray of shape (n_queries, degree + 1)
            Column k holds 1 / Lambda_k(0), which is at least 1.
        """
        with np.errstate(over="ignore"):
            return np.exp(self._log_values(self._check_new_rows(X)))

    @reads_state
    def decision_function_by_degree(self, X: ArrayLike) -> np.ndarray:
        """Score new rows at every degree up to `degree`, in one pass.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to score.

        Returns
        -------
        scores : ndarray of shape (n_queries, degree + 1)
            Column k holds what `decision_function` gives at degree k.
        """
        return self._scores_by_degree(self._check_new_rows(X))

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
                queries, threads = scaled.scaling.transform(Q), self._n_threads
                sample = thinned(points, weights, max_samples or len(points))
                shares = as_shares(sensitivities(*sample, queries, self.degree, threads, advance))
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
                gradient = sensitivities(
                    points, weights, queries, self.degree, threads, advance, gradient=True
                )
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

    def _check_parameters(self) -> None:
        check_integer("degree", self.degree)
        check_integer("max_samples", self.max_samples, optional=True)
        scalings = ("auto", *SCALINGS)
        if not isinstance(self.scaling, str | None) or self.scaling not in scalings:
            raise ValueError(f"scaling must be one of {scalings}; got {self.scaling!r}.")
        is_share = isinstance(self.trim, Real) and 0 <= float(self.trim) < 1
        if not (is_share or (isinstance(self.trim, str) and self.trim == "auto")):
            raise ValueError(f"trim must be 'auto' or a number in [0, 1); got {self.trim!r}.")

    def _build_model(self, X: np.ndarray, weights: np.ndarray) -> FittedMeasures:
        rows = np.arange(len(X))
        if self.max_samples is not None and self.max_samples < len(X):
            draw = check_random_state(self.random_state).choice
            rows = np.sort(draw(len(X), self.max_samples, replace=False))
        trim = self.trim
        if trim == "auto":
            trim = _AUTO_TRIM if self.scaling == "auto" else 0.0
        return fit_measures(X, weights, rows, self.scaling, trim, self._n_threads)

    def _score(self, Q: np.ndarray) -> np.ndarray:
        return self._scores_by_degree(Q)[:, -1].copy()

    def _score_left_out(self, X: np.ndarray, weights: np.ndarray) -> np.ndarray:
        rows, measures = self._model.rows, self._model.by_scaling
        removed = np.minimum(weights[rows], 1.0)
        values = np.zeros((len(X), self.degree + 1))
        with self._progress_bar(len(rows) * len(measures), "Scoring the training rows") as advance:
            for scaled in measures:
                values[rows] += scaled.measure.log_inverse_christoffel_left_out(
                    removed, self.degree, self._n_threads, advance
                ) / len(measures)
        others = np.setdiff1d(np.arange(len(X)), rows, assume_unique=True)
        if len(others):
            values[others] = self._log_values(X[others])
        return finite_scores(values, measures, X)[:, -1]

    def _measures(self) -> Iterator[tuple[ScaledMeasure, np.ndarray, np.ndarray]]:
        """Each measure, with its scaled rows and their weights."""
        X, weights = self._training.weighted_rows()
        rows = self._model.rows
        for scaled in self._model.by_scaling:
            yield scaled, scaled.scaling.transform(X[rows]), weights[rows]

    def _scores_by_degree(self, Q: np.ndarray) -> np.ndarray:
        return finite_scores(self._log_values(Q), self._model.by_scaling, Q)

    def _log_values(self, Q: np.ndarray) -> np.ndarray:
        measures = self._model.by_scaling
        values = np.zeros((len(Q), self.degree + 1))
        with self._progress_bar(len(Q) * len(measures), "Scoring") as advance:
            for scaled in measures:
                values += scaled.measure.log_inverse_christoffel(
                    scaled.scaling.transform(Q), self.degree, self._n_threads, advance
                )
        return values / len(measures)
