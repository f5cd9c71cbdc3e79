"""What is refused before any large array is allocated."""

from math import comb

import numpy as np
import psutil


class InfeasibleError(ValueError):
    """The detector is not defined for data of this size and dimension."""

    infeasible = True


def require_enough_rows(weights: np.ndarray, features: int, degree: int) -> None:
    rows = max(len(weights), int(weights.sum()))
    needed = comb(features + degree, degree)
    if rows < needed:
        raise InfeasibleError(
            f"Degree {degree} in {features} dimensions needs at least {needed:,} training rows, "
            f"one for each monomial; got n_samples={rows:,}. Lower the degree, or use UCF."
        )


def require_memory(order: int, matrices: int, remedy: str) -> None:
    needed, installed = 8 * matrices * order * order, psutil.virtual_memory().total
    if needed > installed:
        raise MemoryError(
            f"Working with a {order:,} x {order:,} matrix takes {needed / 2**30:,.1f} GiB, and "
            f"this machine has {installed / 2**30:,.1f} GiB. {remedy}"
        )
