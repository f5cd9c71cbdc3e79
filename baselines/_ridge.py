"""q(x, y) = (k(x, y) - g_x' (G + rho I)^-1 g_y) / rho, from one Cholesky factor held in place.

With phi the kernel's features and A the sum of w phi phi' over the training rows, q(x, y) is also
phi(x)' (A + rho I)^-1 phi(y), and A has the Frobenius norm of G. The smaller matrix is used.
A row of weight w stands for w equal rows, which multiplies its row and column of G by sqrt(w).
rho is the Frobenius norm of G over a `divisor`.
"""

import numpy as np
from scipy.linalg import blas, cho_solve, lapack

from baselines._base import row_blocks, squared_row_norms
from baselines._feasibility import require_memory
from baselines._kernels import Kernel, PolynomialKernel
from baselines._moment_matrix import Blocks
from baselines._monomials import count_monomials

_REMEDY = "Fit on fewer rows, or use UCF."


class GramRidge:
    """By the N x N Gram matrix."""

    def __init__(
        self, kernel: Kernel, rows: np.ndarray, weights: np.ndarray, divisor: float, blocks: Blocks
    ) -> None:
        self.kernel, self.rows, self.roots, self.width = kernel, rows, np.sqrt(weights), len(rows)
        require_memory(self.width, 1, _REMEDY)
        gram = np.zeros((self.width, self.width), order="F")
        for block in blocks(self.width, self.width):
            # Only the lower triangle is read.
            columns = kernel.matrix(rows[block.start :], rows[block])
            columns *= self.roots[block]
            np.multiply(columns, self.roots[block.start :, None], out=gram[block.start :, block])
        self.factor, self.rho = _regularised_cholesky(gram, divisor)

    def values(self, queries: np.ndarray) -> np.ndarray:
        """q(x, x) for each query."""
        solved = blas.dtrsm(1.0, self.factor, self._columns(queries), lower=True, overwrite_b=True)
        return np.maximum(self.kernel.diagonal(queries) - squared_row_norms(solved.T), 0) / self.rho

    def against_rows(self, queries: np.ndarray) -> np.ndarray:
        """q(row, query), with a column for each query."""
        solved = cho_solve((self.factor, True), self._columns(queries), check_finite=False)
        return solved / self.roots[:, None]

    def into_inverse_diagonal(self) -> np.ndarray:
        """The diagonal of (G + rho I)^-1, summed over equal rows. This uses the factor up."""
        inverse = lapack.dtrtri(self.factor, lower=True, overwrite_c=True)[0]
        del self.factor
        diagonal = np.array([inverse[i:, i] @ inverse[i:, i] for i in range(self.width)])
        return diagonal + (np.square(self.roots) - 1) / self.rho

    def _columns(self, queries: np.ndarray) -> np.ndarray:
        columns = self.kernel.matrix(self.rows, queries)
        columns *= self.roots[:, None]
        return columns


class FeatureRidge:
    """By the s x s matrix A, for a polynomial kernel with fewer monomials than rows."""

    def __init__(
        self,
        kernel: PolynomialKernel,
        rows: np.ndarray,
        weights: np.ndarray,
        divisor: float,
        blocks: Blocks,
    ) -> None:
        self.kernel, self.rows = kernel, rows
        self.width = count_monomials(rows.shape[1], kernel.degree)
        require_memory(self.width, 1, _REMEDY)
        self.norms = kernel.feature_norms(rows.shape[1])
        self.factor, self.rho = _regularised_cholesky(self.moments(weights, blocks), divisor)

    def moments(self, weights: np.ndarray, blocks: Blocks) -> np.ndarray:
        """The lower triangle of the sum of weight phi phi' over the training rows."""
        total = np.zeros((self.width, self.width), order="F")
        for block in blocks(len(self.rows), self.width):
            phi = self.kernel.features(self.rows[block], self.norms, np.sqrt(weights[block]))
            total = blas.dsyrk(1.0, phi, 1.0, total, trans=True, lower=True, overwrite_c=True)
        return total

    def values(self, queries: np.ndarray) -> np.ndarray:
        """q(x, x) for each query."""
        phi = self.kernel.features(queries, self.norms)
        options = {"side": 1, "lower": True, "trans_a": True, "overwrite_b": True}
        return squared_row_norms(blas.dtrsm(1.0, self.factor, phi, **options))

    def against_rows(self, queries: np.ndarray) -> np.ndarray:
        """q(row, query), with a column for each query."""
        phi = self.kernel.features(queries, self.norms)
        solved = cho_solve((self.factor, True), phi.T, check_finite=False)
        blocks = row_blocks(len(self.rows), self.width)
        return np.vstack([self.kernel.features(self.rows[b], self.norms) @ solved for b in blocks])


Ridge = GramRidge | FeatureRidge


def _regularised_cholesky(lower: np.ndarray, divisor: float) -> tuple[np.ndarray, float]:
    """Overwrite the lower triangle of a symmetric matrix with the factor of it plus rho I."""
    diagonal = np.diagonal(lower)
    below = sum(lower[i + 1 :, i] @ lower[i + 1 :, i] for i in range(len(lower)))
    rho = float(np.sqrt(2 * below + diagonal @ diagonal)) / divisor
    if not np.isfinite(rho):
        raise ValueError("The kernel overflows on X. Use scaling='minmax', or a lower degree.")
    np.fill_diagonal(lower, diagonal + rho)
    factor, failed = lapack.dpotrf(lower, lower=True, clean=False, overwrite_a=True)
    if failed:
        raise ValueError(f"The Gram matrix is singular with rho = {rho:.3g}. Use a smaller C.")
    return factor, rho
