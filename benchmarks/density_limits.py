"""Print the error of `UCF.density` by dimension, number of rows and degree, as Markdown."""

import numpy as np
from scipy.special import gamma

from ucf import UCF

DEGREES = (10, 20, 50)


def uniform_ball(rng: np.random.Generator, rows: int, features: int) -> np.ndarray:
    directions = rng.normal(size=(rows, features))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return directions * rng.random((rows, 1)) ** (1 / features)


def median_errors(features: int, rows: int) -> np.ndarray:
    """Over 5 samples of the unit ball, and 10 queries each within 0.4 of its centre."""
    volume, errors = np.pi ** (features / 2) / gamma(features / 2 + 1), []
    for seed in range(5):
        rng = np.random.default_rng(seed)
        X, queries = uniform_ball(rng, rows, features), 0.4 * uniform_ball(rng, 10, features)
        errors.append([UCF(n, scaling=None).fit(X).density(queries) * volume - 1 for n in DEGREES])
    return np.median(np.abs(errors), axis=(0, 2))


if __name__ == "__main__":
    print("| d | N |", " | ".join(f"degree {degree}" for degree in DEGREES), "|")
    print("|---" * (2 + len(DEGREES)) + "|")
    for features in (1, 2, 3, 5, 10):
        for rows in (2_000, 50_000):
            cells = " | ".join(f"{error:.0%}" for error in median_errors(features, rows))
            print(f"| {features} | {rows:,} | {cells} |")
