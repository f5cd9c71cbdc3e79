"""PyOD's labels and probabilities, for every detector of this project."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from numbers import Integral
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from joblib import effective_n_jobs
from numpy.typing import ArrayLike
from pyod.models.base import BaseDetector
from scipy.special import erf
from scipy.stats import binom
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from ucf.base._locks import changes_state, locks_of, reads_state
from ucf.base._scaling import as_counts, weighted_mean_and_deviation
from ucf.base._threshold import check_contamination, contamination_share, fit_threshold
from ucf.engine import default_threads

# For each detector: training scores, the repr of a contamination, and the threshold for those.
_THRESHOLDS: WeakKeyDictionary[Any, tuple[np.ndarray, str, float]] = WeakKeyDictionary()


class PyODDetector(BaseDetector):
    """PyOD's conventions, derived from a subclass's `decision_function` and `decision_scores_`.

    `decision_scores_` must give the same array object until the scores change.
    """

    contamination: Any
    n_jobs: int | None
    progress: bool
    _classes = 2

    # PyOD's own versions predate scikit-learn's, and edit the global warning filters.
    _get_param_names = BaseEstimator.__dict__["_get_param_names"]
    get_params = BaseEstimator.get_params
    set_params = BaseEstimator.set_params
    __repr__ = BaseEstimator.__repr__

    @property
    @reads_state
    def threshold_(self) -> float:
        """The training score that a share `contamination` of the training rows exceeds."""
        check_is_fitted(self)
        with locks_of(self).scoring_training_rows:
            scores, rule = self.decision_scores_, repr(self.contamination)
            known = _THRESHOLDS.get(self)
            if known is None or known[0] is not scores or known[1] != rule:
                threshold = fit_threshold(self.contamination, *self._weighted_scores())
                known = _THRESHOLDS[self] = (scores, rule, threshold)
            return known[2]

    @property
    @reads_state
    def labels_(self) -> np.ndarray:
        """1 for each training row whose score is above `threshold_`, and 0 for the others."""
        return (self.decision_scores_ > self.threshold_).astype(int)

    @changes_state
    def fit_predict(self, X: ArrayLike, y: object = None) -> np.ndarray:
        """Fit, and label the training rows, each left out of its own score.

        Parameters
        ----------
        X, y
            As for `fit`.

        Returns
        -------
        labels : ndarray of shape (n_samples,)
            `labels_`: 1 for an anomalous row, and 0 for a normal one.
        """
        return self.fit(X).labels_

    @reads_state
    def predict(self, X: ArrayLike, return_confidence: bool = False) -> Any:
        """Label new rows. For the training rows, read `labels_` instead.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to label.
        return_confidence : bool, default=False
            Also return `predict_confidence(X)`.

        Returns
        -------
        labels : ndarray of shape (n_queries,)
            1 for a row that scores above `threshold_`, and 0 for the others.
        confidence : ndarray of shape (n_queries,)
            Only if `return_confidence` is set.
        """
        scores = self.decision_function(X)
        labels = (scores > self.threshold_).astype(int)
        return (labels, self._confidence(scores)) if return_confidence else labels

    @reads_state
    def predict_proba(
        self, X: ArrayLike, method: str = "linear", return_confidence: bool = False
    ) -> Any:
        """Rescale the scores of new rows to [0, 1], as PyOD does. The result is not calibrated.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to score.
        method : {"linear", "unify"}, default="linear"
            Rescale by the range of the training scores, or by their mean and deviation.
        return_confidence : bool, default=False
            Also return `predict_confidence(X)`.

        Returns
        -------
        probabilities : ndarray of shape (n_queries, 2)
            A column for normal and one for anomalous.
        confidence : ndarray of shape (n_queries,)
            Only if `return_confidence` is set.
        """
        if method not in ("linear", "unify"):
            raise ValueError(f"method must be 'linear' or 'unify'; got {method!r}.")
        scores = self.decision_function(X)
        known, weights = self._weighted_scores()
        with np.errstate(over="ignore"):
            if method == "linear":
                anomalous = (scores - known.min()) / (np.ptp(known) or 1.0)
            else:
                mean, deviation = weighted_mean_and_deviation(known, weights)
                anomalous = erf((scores - mean) / (deviation or 1.0) / np.sqrt(2))
        anomalous = anomalous.clip(0, 1)
        probabilities = np.column_stack([1 - anomalous, anomalous])
        return (probabilities, self._confidence(scores)) if return_confidence else probabilities

    @reads_state
    def predict_confidence(self, X: ArrayLike) -> np.ndarray:
        """Estimate, as PyOD does, how likely each label is to survive a new training sample.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to label.

        Returns
        -------
        confidence : ndarray of shape (n_queries,)
            Numbers in [0, 1]. Training rows count by their weight.
        """
        return self._confidence(self.decision_function(X))

    @reads_state
    def predict_with_rejection(
        self,
        X: ArrayLike,
        T: int = 32,
        return_stats: bool = False,
        delta: float = 0.1,
        c_fp: float = 1,
        c_fn: float = 1,
        c_r: float = -1,
    ) -> Any:
        """Label new rows as `predict` does, but give -2 where the confidence is low.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to label.
        T, delta, c_fp, c_fn, c_r
            As for `compute_rejection_stats`.
        return_stats : bool, default=False
            Also return the result of that method.

        Returns
        -------
        labels : ndarray of shape (n_queries,)
            0, 1 or -2.
        statistics : list of float
            Only if `return_stats` is set.
        """
        numeric = self._with_numeric_contamination()
        result = BaseDetector.predict_with_rejection(
            numeric, X, T, return_stats, delta, c_fp, c_fn, c_r
        )
        self.rejection_threshold_ = numeric.rejection_threshold_
        return result

    @reads_state
    def compute_rejection_stats(
        self,
        T: int = 32,
        delta: float = 0.1,
        c_fp: float = 1,
        c_fn: float = 1,
        c_r: float = -1,
        verbose: bool = False,
    ) -> Any:
        """Estimate, as PyOD does, how often `predict_with_rejection` rejects, and at what cost.

        Parameters
        ----------
        T : int, default=32
            A label is rejected unless its confidence is above 1 - exp(-T).
        delta : float, default=0.1
            The upper bound on the rate holds with probability 1 - delta.
        c_fp, c_fn, c_r : float, default=1, 1, -1
            The costs of a false positive, a false negative and a rejection. A negative `c_r`
            stands for the contamination.
        verbose : bool, default=False
            Print the result.

        Returns
        -------
        statistics : tuple of float
            The expected rejection rate, an upper bound on it, and an upper bound on the cost.
        """
        numeric = self._with_numeric_contamination()
        return BaseDetector.compute_rejection_stats(numeric, T, delta, c_fp, c_fn, c_r, verbose)

    def _confidence(self, scores: np.ndarray) -> np.ndarray:
        known, weights = self._weighted_scores()
        order = np.argsort(known)
        counts = np.concatenate([[0.0], np.cumsum(as_counts(weights)[order])])
        below = counts[np.searchsorted(known[order], scores, side="right")]
        total = np.ceil(counts[-1])
        normal = total - np.floor(total * self._flagged_share())
        flagged = binom.sf(normal, total, (1 + below) / (2 + total))
        return np.where(scores > self.threshold_, flagged, 1 - flagged)

    def _flagged_share(self) -> float:
        share = contamination_share(self.contamination)
        if share is None:
            scores, weights = self._weighted_scores()
            share = float(np.average(scores > self.threshold_, weights=weights))
        return share

    def _with_numeric_contamination(self) -> Any:
        """A copy with the same labels, for those methods of PyOD that need a float."""
        threshold, share = self.threshold_, self._flagged_share()
        twin = copy(self)
        twin.contamination = float(np.clip(share, np.finfo(float).tiny, 0.5))
        _THRESHOLDS[twin] = (twin.decision_scores_, repr(twin.contamination), threshold)
        return twin

    def _weighted_scores(self) -> tuple[np.ndarray, np.ndarray]:
        """The training scores that count, and their positive weights."""
        return self.decision_scores_, np.ones(len(self.decision_scores_))

    def _check_common_parameters(self) -> None:
        check_contamination(self.contamination)
        if self.n_jobs is not None and (not isinstance(self.n_jobs, Integral) or self.n_jobs == 0):
            raise ValueError(
                f"n_jobs must be a number of threads, -1 for all, or None; got {self.n_jobs!r}."
            )
        if not isinstance(self.progress, bool | np.bool_):
            raise ValueError(f"progress must be True or False; got {self.progress!r}.")

    @property
    def _n_threads(self) -> int:
        return default_threads() if self.n_jobs is None else effective_n_jobs(self.n_jobs)

    @contextmanager
    def _progress_bar(self, total: int, description: str) -> Iterator[Callable[[int], None]]:
        """Yield `advance(count)`, which moves a bar on standard error if `progress` is set."""
        if not self.progress:
            yield lambda count: None
            return
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), redirect_stdout=False) as bar:
            task = bar.add_task(description, total=total)
            yield lambda count: bar.advance(task, count)
