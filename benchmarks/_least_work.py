"""A lower bound on the time of a Christoffel baseline, to spare trials that cannot succeed."""

from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from baselines._base import distinct_rows
from benchmarks._common import best_times
from runners._spec import RunSpec
from runners._worker._protocol import split_and_scale


class Work(NamedTuple):
    operations: float = 0.0
    matrix_gb: float = 0.0


def least_work(spec: RunSpec) -> Work:
    """The leading terms of the run's factorisation and solves. Nothing, if they are not known."""
    package, _, kind = spec.algorithm.target.partition(".")
    if package != "baselines":
        return Work()
    params = spec.params(spec.degree)
    degree = params["degrees"][-1] if kind == "DyCG" else params.get("degree", 2)
    monomials = comb(spec.dataset.features + degree, degree)
    train, test = split_and_scale(*spec.dataset.load(), spec)[:2]
    rows, queries = (len(distinct_rows(part)[0]) for part in (train, test))

    is_published = kind == "PublishedKernelCF"
    if kind in ("DyCF", "DyCG"):
        side = monomials if monomials <= len(train) else 0  # infeasible, and said at once
        operations = 2.0 * rows * side**2
    elif params["kernel"] == "polynomial" and monomials < rows // 2:
        side = monomials
        operations = ((3 if is_published else 1) * rows + queries + side / 3) * side**2
    else:
        side = rows
        operations = (side / 3 + (side / 3 if is_published else queries)) * side**2
    return Work(operations, 8 * side**2 / 2**30)


@cache
def peak_rate() -> float:
    """Operations a second in a product of large matrices on one thread: no solver is faster."""
    square = np.random.default_rng(0).random((3000, 3000))
    with threadpool_limits(1):
        (seconds,) = best_times(lambda: square @ square)
    return 2 * len(square) ** 3 / seconds
