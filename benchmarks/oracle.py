"""1 / Lambda_k(0) by the paper's own formula, in arithmetic precise enough to make it right.

It shares nothing with the engine: exact rational distances, then a Hankel matrix in mpmath.
"""

import math
from collections import defaultdict
from fractions import Fraction

import mpmath
import numpy as np


def exact_log_values(
    X: np.ndarray, query: np.ndarray, degree: int, weights: np.ndarray | None = None
) -> np.ndarray:
    """log(1 / Lambda_k(0)) for k = 0, ..., degree."""
    ratios = [float(value).as_integer_ratio() for value in np.r_[query, X.ravel()]]
    common = max(denominator for _, denominator in ratios)
    whole = np.array([n * (common // d) for n, d in ratios], dtype=object).reshape(-1, len(query))
    atoms: dict[int, Fraction] = defaultdict(Fraction)
    distances = ((whole[1:] - whole[0]) ** 2).sum(axis=1)
    distances //= math.gcd(*distances) or 1
    for t, weight in zip(distances, np.ones(len(X)) if weights is None else weights, strict=True):
        if weight:
            atoms[t] += Fraction(float(weight))
    mass = sum(atoms.values())
    size = min(degree + 1, len(atoms))
    unit = max(weight.denominator for weight in atoms.values())
    terms = np.array([int(weight * unit) for weight in atoms.values()], dtype=object)
    moments = []
    for _ in range(2 * size - 1):
        moments.append(terms.sum())
        terms = terms * np.array(list(atoms), dtype=object)

    # Twice the length of the integers is more than elimination can cancel.
    with mpmath.workprec(2 * max(moments).bit_length() + 1000):
        rows = [[mpmath.mpf(m) for m in moments[i : i + size]] + [int(i == 0)] for i in range(size)]
        total, values = mpmath.mpf(0), []
        for k, pivot in enumerate(rows):
            total += pivot[-1] ** 2 / pivot[k]
            values.append(float(mpmath.log(total * moments[0])))
            for row in rows[k + 1 :]:
                share = row[k] / pivot[k]
                row[:] = [a - share * b for a, b in zip(row, pivot, strict=True)]
    # From here on a polynomial can vanish at every distance but 0.
    beyond = float(np.log(float(mass / atoms[0]))) if 0 in atoms else np.inf
    return np.array(values + [beyond] * (degree + 1 - size))
