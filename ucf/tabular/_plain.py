"""The heavy steps in plain NumPy, and the choice between them and the compiled `_kernels`.

Every sum adds its terms one after another, in the order that `_kernels` uses. So a row gets the
same bits from both, whatever its batch, the number of threads and the processor.
"""

import sys
from importlib import import_module
from types import ModuleType

import numpy as np

_KERNELS = "ucf.tabular._kernels"
# Below both, NumPy is done long before the compiler would be.
_MOST_PLAIN_ROWS = 2000
_MOST_PLAIN_WORK = 3e8


def load_kernels_for(rows: int, reference_cells: int) -> None:
    """Load the kernels, unless there is little to do. Once loaded, they do all the work."""
    if rows > _MOST_PLAIN_ROWS or rows * reference_cells > _MOST_PLAIN_WORK:
        import_module(_KERNELS)


def _loaded_kernels() -> ModuleType | None:
    # Importing waits, if another thread is still loading them.
    return import_module(_KERNELS) if _KERNELS in sys.modules else None


def product(matrix: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """matrix @ lines."""
    if kernels := _loaded_kernels():
        return kernels.product(matrix, lines)
    result = np.zeros((len(matrix), lines.shape[1]), np.float32)
    for weights, line in zip(matrix.T, lines, strict=True):
        result += weights[:, None] * line
    return result


def closeness_moments(
    points: np.ndarray,
    offsets: np.ndarray,
    reference: np.ndarray,
    penalties: np.ndarray,
    same: float,
    order: int,
    keep: bool,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Moments of the closeness 1 / (1 + distance) of each point to the reference rows.

    Parameters
    ----------
    points : ndarray of shape (width, n)
    offsets : ndarray of shape (n,)
        Added to all distances from a point.
    reference : ndarray of shape (m, width)
    penalties : ndarray of shape (m,)
        Added to all distances to a reference row.
    same : float
        A reference row nearer than this coincides with the point.
    order : {2, 8}
        The highest moment.
    keep : bool
        Whether to return the closeness itself.

    Returns
    -------
    moments : ndarray of shape (order, n)
        The mean, and then the central moments from the second on.
    twins : ndarray of shape (n,)
        The last reference row that coincides with the point, or -1. It is left out.
    closeness : ndarray of shape (m, n)
        It is 0 for a twin. Its content is undefined unless `keep` is set.
    """
    if kernels := _loaded_kernels():
        return kernels.closeness_moments(points, offsets, reference, penalties, same, order, keep)
    # |a - b| = 2 max(a, b) - a - b, which leaves two operations for each pair and coordinate.
    maxima = np.zeros((len(reference), points.shape[1]), np.float32)
    for coordinates, line in zip(reference.T, points, strict=True):
        maxima += np.maximum(line, coordinates[:, None])
    distances = (maxima - sum_in_order(points)) + (maxima - sum_in_order(reference.T)[:, None])
    distances = np.maximum(distances, 0)
    row_numbers = np.arange(len(reference))[:, None]
    twins = np.where(distances < np.float32(same), row_numbers, -1).max(axis=0)
    counted = row_numbers != twins
    count = counted.sum(axis=0).astype(np.float32)
    closeness = counted / (distances + (1 + offsets) + penalties[:, None])

    moments = [sum_in_order(closeness) / count]
    power = deviations = counted * (closeness - moments[0])
    for _ in range(order - 1):
        power = power * deviations
        moments.append(sum_in_order(power) / count)
    return np.array(moments), twins, closeness


def sum_in_order(lines: np.ndarray) -> np.ndarray:
    """The sum of the lines. NumPy's `sum` may add in pairs, depending on the array's shape."""
    return np.add.accumulate(lines)[-1] if len(lines) else lines.sum(axis=0)
