"""The two kernels of KernelCF. Matrices come in Fortran order, which LAPACK works on in place."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from baselines._base import squared_row_norms
from baselines._monomials import monomials, multinomial_coefficients


@dataclass(frozen=True)
class PolynomialKernel:
    """k(x, y) = (1 + x.y)^degree."""

    degree: int

    def matrix(self, A: np.ndarray, B: np.ndarray) -> np.ndarray:
        return self._raised((B @ A.T).T)

    def diagonal(self, A: np.ndarray) -> np.ndarray:
        return self._raised(squared_row_norms(A))

    def feature_norms(self, features: int) -> np.ndarray:
        """The c for which k(x, y) is the inner product of c v(x) and c v(y)."""
        return np.sqrt(multinomial_coefficients(features, self.degree))

    def features(
        self, A: np.ndarray, norms: np.ndarray, factor: np.ndarray | float = 1.0
    ) -> np.ndarray:
        values = monomials(A, self.degree, factor)
        values *= norms
        return values

    def _raised(self, products: np.ndarray) -> np.ndarray:
        """(1 + products)^degree by repeated squaring, many times faster than `**`."""
        products += 1.0
        bits = f"{self.degree:b}"[1:]
        power = products.copy(order="K") if "1" in bits else products
        for bit in bits:
            power *= power
            if bit == "1":
                power *= products
        return power


@dataclass(frozen=True)
class GaussianKernel:
    """k(x, y) = exp(-|x - y|^2 / (2 sigma^2))."""

    sigma: float

    def matrix(self, A: np.ndarray, B: np.ndarray) -> np.ndarray:
        centre = A.mean(axis=0)
        left, right = (A - centre) / self.sigma, (B - centre) / self.sigma
        left_norms, right_norms = squared_row_norms(left), squared_row_norms(right)
        if left_norms.max() < 1e3 and right_norms.max() < 1e100:
            exponent = right @ left.T
            exponent -= 0.5 * left_norms
            exponent -= 0.5 * right_norms[:, None]
        else:
            # Expanding the square would cancel too many digits.
            exponent = cdist(B, A, "sqeuclidean")
            exponent *= -0.5 / self.sigma / self.sigma
        # exp(-100) is nothing beside k(x, x) = 1, and denormal numbers slow BLAS down.
        return np.exp(np.clip(exponent, -100.0, 0.0, out=exponent), out=exponent).T

    def diagonal(self, A: np.ndarray) -> np.ndarray:
        return np.ones(len(A))


Kernel = PolynomialKernel | GaussianKernel
