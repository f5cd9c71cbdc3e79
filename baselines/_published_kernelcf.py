"""KernelCF as it was computed for the UCF paper's tables."""

from typing import Any

import numpy as np
from scipy.linalg import blas

from baselines._base import Scorer, row_blocks
from baselines._feasibility import require_memory
from baselines._kernelcf import KernelDetector
from baselines._moment_matrix import Blocks
from baselines._ridge import FeatureRidge, GramRidge, Ridge


class _GramSum:
    """sum_i c_i k(x_i, x)^2 with c the diagonal of (G + rho I)^-1, term by term."""

    def __init__(self, ridge: GramRidge) -> None:
        self.kernel, self.rows, self.width = ridge.kernel, ridge.rows, ridge.width
        self.coefficients = ridge.into_inverse_diagonal()

    def values(self, queries: np.ndarray) -> np.ndarray:
        columns = self.kernel.matrix(self.rows, queries)
        return self.coefficients @ np.square(columns, out=columns)


class _FeatureSum:
    """The same sum as the quadratic form phi(x)' (sum_i c_i phi_i phi_i') phi(x)."""

    def __init__(self, ridge: FeatureRidge, weights: np.ndarray, blocks: Blocks) -> None:
        require_memory(ridge.width, 2, "Lower the degree, or use UCF.")
        self.kernel, self.norms, self.width = ridge.kernel, ridge.norms, ridge.width
        coefficients = weights * (1 - _own_values(ridge, blocks)) / ridge.rho
        # With the diagonal halved, the form is twice that of the lower triangle.
        self.triangle = ridge.moments(np.maximum(coefficients, 0), blocks)
        np.fill_diagonal(self.triangle, 0.5 * np.diagonal(self.triangle))

    def values(self, queries: np.ndarray) -> np.ndarray:
        phi = self.kernel.features(queries, self.norms)
        return np.einsum("ij,ij->i", phi, blas.dtrmm(2.0, self.triangle, phi, side=1, lower=True))


def _own_values(ridge: Ridge, blocks: Blocks) -> np.ndarray:
    """q(x_i, x_i); the diagonal of (G + rho I)^-1 is (1 - that) / rho."""
    rows = ridge.rows
    return np.concatenate([ridge.values(rows[block]) for block in blocks(len(rows), ridge.width)])


class PublishedKernelCF(KernelDetector):
    """k(x, x) - sum_i g_i^2 [(G + rho I)^-1]_ii, with rho = |G|_F / sqrt(degree).

    This formula, which keeps only the diagonal of the inverse, gives the KernelCF columns of the
    UCF paper. Use it to reproduce them, and `KernelCF` for anything else.

    Parameters
    ----------
    kernel, scaling, sigma, contamination, window, n_jobs, progress
        As for `KernelCF`.
    degree : int, default=2
        The degree of the polynomial kernel. It also sets rho for RBF, where the paper has 2.

    References
    ----------
    Grivet, Henrion, Lasserre and Travé-Massuyès, "Scalable anomaly detection via a univariate
    Christoffel function", 2026, arXiv:2606.12483.

    Examples
    --------
    >>> from baselines import PublishedKernelCF
    >>> model = PublishedKernelCF("rbf").fit([[0.0], [0.1], [0.9], [1.0]])
    >>> int(model.decision_function([[0.05], [0.5], [0.95]]).argmax())
    1
    """

    def __init__(
        self,
        kernel: str = "polynomial",
        degree: int = 2,
        scaling: str | None = "minmax",
        *,
        sigma: float | None = None,
        contamination: Any = 0.1,
        window: int | None = None,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.kernel = kernel
        self.degree = degree
        self.scaling = scaling
        self.sigma = sigma
        self.contamination = contamination
        self.window = window
        self.n_jobs = n_jobs
        self.progress = progress

    def _factorise(self, rows: np.ndarray, weights: np.ndarray) -> _GramSum | _FeatureSum:
        ridge = self._ridge(rows, weights, np.sqrt(self.degree))
        if isinstance(ridge, GramRidge):
            return _GramSum(ridge)
        return _FeatureSum(ridge, weights, self._tracked_blocks)

    def _score_block(self, queries: np.ndarray) -> np.ndarray:
        squares = self._model.factorisation
        return squares.kernel.diagonal(queries) - squares.values(queries)

    def _left_out_scorer(self, rows: np.ndarray, weights: np.ndarray) -> Scorer:
        ridge = self._ridge(rows, weights, np.sqrt(self.degree))  # the model keeps no factor
        own = _own_values(ridge, row_blocks)

        def score(queries: np.ndarray, removed: np.ndarray) -> np.ndarray:
            # Removing weight u at x adds u q(x_i, x)^2 / (1 - u q(x, x)) to each q(x_i, x_i).
            value, diagonal = ridge.values(queries), ridge.kernel.diagonal(queries)
            gain = removed / (1 - removed * value)
            after = own[:, None] + gain * np.square(ridge.against_rows(queries))
            total = weights @ (np.square(ridge.kernel.matrix(rows, queries)) * (1 - after))
            total -= removed * np.square(diagonal) * (1 - value - gain * np.square(value))
            return diagonal - total / ridge.rho

        def in_parts(queries: np.ndarray, removed: np.ndarray) -> np.ndarray:
            count = min(len(queries), 1 + len(queries) * len(rows) // 2**22)
            parts = np.array_split(np.arange(len(queries)), count)
            return np.concatenate([score(queries[part], removed[part]) for part in parts])

        return in_parts
