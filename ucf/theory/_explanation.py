"""Each feature's share in a score, and the score's gradient."""

import numpy as np

from ucf.engine import Advance, distinct_rows, map_blocks
from ucf.theory._lagrange import distance_units, merged_columns
from ucf.theory._sensitivity import sum_over_rows


def sensitivities(
    points: np.ndarray,
    weights: np.ndarray,
    queries: np.ndarray,
    degree: int,
    threads: int,
    advance: Advance,
    gradient: bool = False,
) -> np.ndarray:
    """Each feature's share of the squared distance to the rows, averaged by their influence.

    A row's influence is the derivative of log Lambda_n(0) in the logarithm of its weight. Rows
    equal to the query have no say. With `gradient`, the result is instead the gradient of
    log(1 / Lambda_n(0)); where that is infinite, of the last finite degree.
    """
    columns, roots = merged_columns(points, weights)
    first, label, _ = distinct_rows(queries)
    queries, repeats = queries[first], np.bincount(label)
    units, result = distance_units(points, queries), np.empty(queries.shape)

    def run(block: np.ndarray) -> np.ndarray:
        out = np.zeros((len(block), len(columns)))
        sum_over_rows(columns, roots, queries[block], units[block], int(degree), gradient, out)
        return out

    size = max(8, 2**23 // (len(roots) * (len(columns) + 20)))
    for block, out in map_blocks(run, np.arange(len(first)), size, threads):
        result[block] = out
        advance(int(repeats[block].sum()))
    return result[label]


def as_shares(parts: np.ndarray) -> np.ndarray:
    """Each row over its sum. In a row of zeros, the features share equally."""
    parts = np.where(parts.any(axis=1, keepdims=True), parts, 1.0)
    return parts / parts.sum(axis=1, keepdims=True)


def thinned(points: np.ndarray, weights: np.ndarray, limit: int) -> tuple[np.ndarray, np.ndarray]:
    """At most `limit` weighted rows that stand for all, chosen without randomness.

    The outermost rows, which shape the polynomial most, are all kept. The others are taken at
    equal steps of weight, in order of their distance from the mean.
    """
    first, label, _ = distinct_rows(points)
    points, weights = points[first], np.bincount(label, weights)
    if len(points) <= limit:
        return points, weights
    order = np.argsort(offsets_from_mean(points, weights, points)[1], kind="stable")
    inner, outer = np.split(order, [len(order) - limit // 4])
    cumulative, count = np.cumsum(weights[inner]), limit - len(outer)
    step = cumulative[-1] / count
    drawn = inner[np.searchsorted(cumulative, (np.arange(count) + 0.5) * step)]
    return points[np.r_[drawn, outer]], np.r_[np.full(count, step), weights[outer]]


def offsets_from_mean(
    points: np.ndarray, weights: np.ndarray, queries: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The unit vector from the mean to each query (0 at the mean), and the distance."""
    halves = queries / 2 - weights / weights.sum() @ points / 2
    largest = np.abs(halves).max(axis=1, keepdims=True)
    halves /= np.where(largest > 0, largest, 1.0)
    lengths = np.maximum(np.linalg.norm(halves, axis=1, keepdims=True), 1.0)
    with np.errstate(over="ignore"):
        return halves / lengths, (2 * largest * lengths)[:, 0]
