"""The growth of the univariate Christoffel function with the degree, as a detector."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import gammaln

from ucf._measures import ScaledMeasure, finite_scores
from ucf.base import ChristoffelDetector, check_degrees, check_scaling, fit_scaling
from ucf.engine import Measure


class UCG(ChristoffelDetector):
    """The rate at which 1 / Lambda_n(0) grows with n: UCF with no degree to choose.

    The growth is polynomial inside the support and exponential outside. The score is the mean of
    (log S_b - log S_a) / (b - a) over consecutive degrees, where S_n is 1 / Lambda_n(0) divided
    by its value at the centre of a uniform ball, C(n + d/2, n)^2. So it is 0 at that centre, and
    as the degrees rise it tends to 0 inside any support and to a positive rate outside.

    Parameters
    ----------
    degrees : sequence of int, default=(2, 3, 4, 5, 6, 7, 8)
        Two or more increasing degrees. One pass over the distances gives them all.
    scaling : {"minmax", "standard", "robust", None}, default="minmax"
        How each feature is scaled; None takes X as it is.
    contamination, window, n_jobs, progress
        As for `UCF`.

    Attributes
    ----------
    decision_scores_, threshold_, labels_
        As for `UCF`.

    References
    ----------
    Grivet, Henrion, Lasserre and Travé-Massuyès, "Scalable anomaly detection via a univariate
    Christoffel function", 2026, arXiv:2606.12483.

    Examples
    --------
    >>> import numpy as np
    >>> from ucf import UCG
    >>> model = UCG().fit(np.linspace(-1, 1, 200)[:, None])
    >>> model.decision_function([[0.0], [0.5], [2.0]]) > 0.1
    array([False, False,  True])
    """

    def __init__(
        self,
        degrees: Sequence[int] = (2, 3, 4, 5, 6, 7, 8),
        scaling: str | None = "minmax",
        *,
        contamination: Any = 0.1,
        window: int | None = None,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.degrees = degrees
        self.scaling = scaling
        self.contamination = contamination
        self.window = window
        self.n_jobs = n_jobs
        self.progress = progress

    def _check_parameters(self) -> None:
        check_degrees(self.degrees)
        check_scaling(self.scaling)

    def _build_model(self, X: np.ndarray, weights: np.ndarray) -> ScaledMeasure:
        scaling = fit_scaling(self.scaling, X, weights)
        return ScaledMeasure(scaling, Measure(scaling.transform(X), weights))

    def _score(self, Q: np.ndarray) -> np.ndarray:
        scaled = self._model
        with self._progress_bar(len(Q), "Scoring") as advance:
            log_values = scaled.measure.log_inverse_christoffel(
                scaled.scaling.transform(Q), int(self.degrees[-1]), self._n_threads, advance
            )
        return self._growth(log_values, Q)

    def _score_left_out(self, X: np.ndarray, weights: np.ndarray) -> np.ndarray:
        with self._progress_bar(len(X), "Scoring the training rows") as advance:
            log_values = self._model.measure.log_inverse_christoffel_left_out(
                np.minimum(weights, 1.0), int(self.degrees[-1]), self._n_threads, advance
            )
        return self._growth(log_values, X)

    def _growth(self, log_values: np.ndarray, Q: np.ndarray) -> np.ndarray:
        degrees, half = np.asarray(self.degrees), Q.shape[1] / 2
        log_ball = 2 * (gammaln(degrees + half + 1) - gammaln(degrees + 1) - gammaln(half + 1))
        finite = np.isfinite(log_values[:, -1])
        growth = np.full((len(Q), 1), np.inf)
        slopes = np.diff(log_values[finite][:, degrees] - log_ball) / np.diff(degrees)
        growth[finite, 0] = slopes.mean(axis=1)
        return finite_scores(growth, (self._model,), Q)[:, 0]
