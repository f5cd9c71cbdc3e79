"""The multivariate Christoffel function as a detector."""

from abc import abstractmethod
from typing import Any

import numpy as np

from baselines._base import Baseline, Model, Scorer
from baselines._feasibility import InfeasibleError
from baselines._moment_matrix import MomentInverse
from baselines._monomials import count_monomials
from ucf.base import check_integer, check_scaling


class MomentDetector(Baseline):
    """A detector whose score combines S_n = Q_n / n^(3d/2) at one or more degrees."""

    @abstractmethod
    def _degree_list(self) -> list[int]: ...

    @abstractmethod
    def _combine(self, normalised: np.ndarray) -> np.ndarray:
        """The scores, from S_n with a column for each degree."""

    def _check_feasible(self, weights: np.ndarray, features: int) -> None:
        rows, degree = max(len(weights), int(weights.sum())), self._degree_list()[-1]
        needed = count_monomials(features, degree)
        if rows < needed:
            raise InfeasibleError(
                f"Degree {degree} in {features} dimensions needs at least {needed:,} training "
                f"rows, one for each monomial; got n_samples={rows:,}. Lower the degree, or "
                "use UCF."
            )

    def _factorise(self, rows: np.ndarray, weights: np.ndarray) -> MomentInverse:
        return MomentInverse.fit(rows, weights, self._degree_list(), self._tracked_blocks)

    def _extend_model(self, model: Model, X: np.ndarray, weights: np.ndarray) -> Model | None:
        # The old scaling will do: an invertible M gives the same scores under any.
        with self._blas_threads():
            inverse = model.factorisation.extended(model.scaling.transform(X), weights)
        return None if inverse is None else Model(model.scaling, inverse)

    def _score_block(self, queries: np.ndarray) -> np.ndarray:
        return self._from_values(self._model.factorisation.values(queries))

    def _left_out_scorer(self, rows: np.ndarray, weights: np.ndarray) -> Scorer:
        inverse = self._model.factorisation
        return lambda block, removed: self._from_values(inverse.values_left_out(block, removed))

    def _from_values(self, values: np.ndarray) -> np.ndarray:
        return self._combine(values / np.power(self._degree_list(), 1.5 * self.n_features_in_))


class DyCF(MomentDetector):
    """The detector of Ducharlet et al. (2025): S_n(x) = v(x)' M^-1 v(x) / n^(3d/2).

    v lists the s = C(n + d, d) monomials of degree at most n, and M is the mean of v v' over the
    training rows. Fitting takes O(N s^2) time and O(s^2) memory, so it suits few features. With
    fewer than s rows it raises `InfeasibleError`; where M is singular all the same, it uses the
    pseudo-inverse. The source's own rule for an outlier is `decision_function(X) > 1`.

    Parameters
    ----------
    degree : int, default=2
        The degree n.
    scaling : {"minmax", "standard", "robust", None}, default="minmax"
        How each feature is scaled. It changes the scores only where M is singular.
    contamination : float in (0, 0.5] or PyThresh thresholder, default=0.1
        The share of training rows above `threshold_`, or a thresholder that decides it.
    window : int, optional
        Keep only this many of the latest rows.
    n_jobs : int, optional
        BLAS threads; -1 for all cores. None leaves the current setting.
    progress : bool, default=False
        Show a progress bar.

    References
    ----------
    Ducharlet, Travé-Massuyès, Lasserre, Le Lann and Miloudi, "Leveraging the Christoffel function
    for outlier detection in data streams", International Journal of Data Science and Analytics
    20, 2025.

    Examples
    --------
    >>> from baselines import DyCF
    >>> DyCF(degree=1).fit([[-1.0], [1.0]]).decision_function([[0.0], [3.0]]).round(6)
    array([ 1., 10.])
    """

    def __init__(
        self,
        degree: int = 2,
        scaling: str | None = "minmax",
        *,
        contamination: Any = 0.1,
        window: int | None = None,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.degree = degree
        self.scaling = scaling
        self.contamination = contamination
        self.window = window
        self.n_jobs = n_jobs
        self.progress = progress

    def _check_parameters(self) -> None:
        check_integer("degree", self.degree)
        check_scaling(self.scaling)

    def _degree_list(self) -> list[int]:
        return [int(self.degree)]

    def _combine(self, normalised: np.ndarray) -> np.ndarray:
        return normalised[:, 0]
