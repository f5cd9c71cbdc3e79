"""Shrink the directions in which the reference rows vary, so that a broken relation stands out."""

import numpy as np

from ucf.tabular._plain import product, sum_in_order
from ucf.tabular._settings import Settings

_MOST_AXES = 384  # bounds the eigenproblem of a table that is both long and wide
_LEAST_RIDGE = 1e-3
_FILLING_STEPS = 4


class Whitening:
    """The map W = (I + C / ridge)^(-1/2), for the covariance C of the centred features given.

    W is symmetric and does not rotate, so each whitened coordinate still belongs to one column.
    """

    def __init__(self, features: np.ndarray, settings: Settings) -> None:
        if min(features.shape) > _MOST_AXES:
            features = features[:, :_MOST_AXES]
        width, rows = features.shape
        variances, axes = _principal_axes(features.astype(float))
        mean_variance = variances.sum() / width if variances.any() else 1.0
        ridge = (_LEAST_RIDGE + settings.ridge * width / rows) * mean_variance
        shrunk_axes = axes * (1 / np.sqrt(1 + variances / ridge) - 1)
        # The product of the factors is W - I. A wide table has few axes, and keeps them apart.
        factors = [axes.T, shrunk_axes] if 2 * len(variances) < width else [shrunk_axes @ axes.T]
        self._factors = [np.ascontiguousarray(factor, np.float32) for factor in factors]

    def apply(self, features: np.ndarray) -> np.ndarray:
        change = features
        for factor in self._factors:
            change = product(factor, change)
        return features + change

    def precision(self) -> np.ndarray:
        """The diagonal of W W, with one line for each feature."""
        first, last = self._factors[0], self._factors[-1]
        diagonal = last.diagonal() if first is last else (first.T * last).sum(axis=1)
        return (1 + 2 * diagonal + (last**2).sum(axis=1)).clip(1e-6)[:, None]

    def fill(self, features: np.ndarray, unknown: np.ndarray) -> np.ndarray:
        """Give the unknown features, which are 0, the values that the row's other features predict.

        Those minimise |W x|. A few steps of conjugate gradients find them.
        """

        def pull(vectors: np.ndarray) -> np.ndarray:
            return self.apply(self.apply(vectors)) * unknown

        direction = residual = -pull(features)
        size = sum_in_order(residual**2)
        negligible = np.float32(1e-6) * size + np.float32(1e-30)
        for _ in range(_FILLING_STEPS):
            pulled = pull(direction)
            curvature = sum_in_order(direction * pulled)
            is_open = (size > negligible) & (curvature > 0)
            step = np.divide(size, curvature, out=np.zeros_like(size), where=is_open)
            features = features + step * direction
            residual = residual - step * pulled
            previous, size = size, sum_in_order(residual**2)
            direction = residual + size / (previous + negligible) * direction
        return features


def _principal_axes(features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The variances, and their unit vectors in columns, from the smaller of two eigenproblems."""
    width, rows = features.shape
    if width <= rows:
        return np.linalg.eigh(features @ features.T / rows)
    variances, mixtures = np.linalg.eigh(features.T @ features / rows)
    real = variances > 1e-9 * variances[-1]
    return variances[real], features @ mixtures[:, real] / np.sqrt(variances[real] * rows)
