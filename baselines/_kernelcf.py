"""The kernelised, regularised Christoffel function as a detector."""

from typing import Any

import numpy as np

from baselines._base import Baseline, Scorer
from baselines._kernels import GaussianKernel, PolynomialKernel
from baselines._monomials import count_monomials
from baselines._ridge import FeatureRidge, GramRidge, Ridge
from ucf.base import check_integer, check_positive, check_scaling


class KernelDetector(Baseline):
    """The choice of kernel, which KernelCF and its published variant share."""

    kernel: str
    degree: int
    sigma: float | None

    def _check_parameters(self) -> None:
        if not isinstance(self.kernel, str) or self.kernel not in ("polynomial", "rbf"):
            raise ValueError(f"kernel must be 'polynomial' or 'rbf'; got {self.kernel!r}.")
        check_integer("degree", self.degree)
        check_scaling(self.scaling)
        check_positive("sigma", self.sigma, optional=True)

    def _ridge(self, rows: np.ndarray, weights: np.ndarray, divisor: float) -> Ridge:
        features, blocks = rows.shape[1], self._tracked_blocks
        with np.errstate(over="ignore", invalid="ignore"):
            if self.kernel == "rbf":
                gaussian = GaussianKernel(self.sigma or np.sqrt(features) / 2)
                return GramRidge(gaussian, rows, weights, divisor, blocks)
            kernel = PolynomialKernel(int(self.degree))
            # At this ratio the two cost about the same, for fitting and scoring together.
            if count_monomials(features, kernel.degree) < len(rows) // 2:
                return FeatureRidge(kernel, rows, weights, divisor, blocks)
            return GramRidge(kernel, rows, weights, divisor, blocks)


class KernelCF(KernelDetector):
    """The detector of Askari et al. (2018): q(x) = (k(x, x) - g' (G + rho I)^-1 g) / rho.

    G is the Gram matrix of the N training rows and g_i = k(x_i, x). Fitting takes O(N^3) time and
    one N x N matrix, whatever the dimension; a polynomial kernel with s < N / 2 monomials takes
    O(N s^2) and one s x s matrix instead.

    Parameters
    ----------
    kernel : {"polynomial", "rbf"}, default="polynomial"
        (1 + x.y)^degree, which the UCF paper calls "lin", or exp(-|x - y|^2 / (2 sigma^2)).
    degree : int, default=2
        The degree of the polynomial kernel.
    scaling : {"minmax", "standard", "robust", None}, default="minmax"
        How each feature is scaled.
    sigma : float, optional
        The width of the RBF kernel; sqrt(d) / 2 by default.
    C : float, default=500.0
        Sets rho = |G|_F / (C sqrt(N)).
    contamination, window, n_jobs, progress
        As for `DyCF`.

    References
    ----------
    Askari, Yang and El Ghaoui, "Kernel-based outlier detection using the inverse Christoffel
    function", 2018, arXiv:1806.06775.

    Examples
    --------
    >>> from baselines import KernelCF
    >>> model = KernelCF("rbf").fit([[0.0], [0.1], [0.9], [1.0]])
    >>> int(model.decision_function([[0.05], [0.5], [0.95]]).argmax())
    1
    """

    _parameters_for_next_fit = ("window", "scaling", "kernel", "degree", "sigma", "C")

    def __init__(
        self,
        kernel: str = "polynomial",
        degree: int = 2,
        scaling: str | None = "minmax",
        *,
        sigma: float | None = None,
        C: float = 500.0,
        contamination: Any = 0.1,
        window: int | None = None,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.kernel = kernel
        self.degree = degree
        self.scaling = scaling
        self.sigma = sigma
        self.C = C
        self.contamination = contamination
        self.window = window
        self.n_jobs = n_jobs
        self.progress = progress

    def _check_parameters(self) -> None:
        super()._check_parameters()
        check_positive("C", self.C)

    def _factorise(self, rows: np.ndarray, weights: np.ndarray) -> Ridge:
        return self._ridge(rows, weights, self.C * np.sqrt(weights.sum()))

    def _score_block(self, queries: np.ndarray) -> np.ndarray:
        return self._model.factorisation.values(queries)

    def _left_out_scorer(self, rows: np.ndarray, weights: np.ndarray) -> Scorer:
        def sherman_morrison(block: np.ndarray, removed: np.ndarray) -> np.ndarray:
            values = self._score_block(block)
            return values / np.maximum(1 - removed * values, 1e-15)

        return sherman_morrison
