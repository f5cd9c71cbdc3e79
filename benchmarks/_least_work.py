"""Lower bounds on the time of a run, to spare trials that cannot succeed."""

from functools import cache

from benchmarks._common import matrix_product_rate
from runners.planning import RunSpec, matrix_side
from ucf.engine import distinct_rows

_FACTORISING = ("DyCF", "DyCG", "KernelCF", "PublishedKernelCF")


def least_operations(spec: RunSpec) -> float:
    """The leading terms of the run's factorisation and solves. Zero, if they are not known."""
    package, _, kind = spec.algorithm.target.partition(".")
    if package != "baselines" or kind not in _FACTORISING:
        return 0.0
    X, y = spec.dataset.load()
    rows, queries = (
        len(distinct_rows(X[part])[0]) for part in spec.design.split_rows(y, spec.seed)
    )
    side = matrix_side(spec, rows)

    is_published = kind == "PublishedKernelCF"
    if kind in ("DyCF", "DyCG"):
        return 2.0 * rows * side**2
    if side < rows:  # from the polynomial kernel's features
        return ((3 if is_published else 1) * rows + queries + side / 3) * side**2
    return (rows / 3 + (rows / 3 if is_published else queries)) * rows**2


@cache
def peak_rate() -> float:
    """Operations a second on one thread that no solver can exceed."""
    return matrix_product_rate(1)


def is_no_easier(spec: RunSpec, other: RunSpec) -> bool:
    """Whether `spec` is `other` again, with as many neighbours and training rows or more."""
    (kind, neighbours), (other_kind, other_neighbours) = _work(spec), _work(other)
    has_the_rows = spec.training_rows >= other.training_rows
    return kind == other_kind and neighbours >= other_neighbours and has_the_rows


def _work(spec: RunSpec) -> tuple[tuple, int]:
    algorithm, params = spec.algorithm, spec.params(spec.degree)
    neighbours = params.pop("n_neighbors", 0)
    detector = algorithm.tuned_as or algorithm.name
    return (spec.dataset.name, spec.scenario, detector, algorithm.scaler, params), neighbours
