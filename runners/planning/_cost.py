"""Rough costs of a run, from its shape alone. They order and pack runs, and decide no result.

The rates of PyOD's detectors are read off the run times that the paper's authors published, or
measured on ADBench for those that the paper lacks; the others count operations.
Expect an error of a factor of a few either way.
"""

from math import comb

from runners.planning._spec import RunSpec

_START_S = 0.3
_FLOPS = 2e10  # of one thread, in matrix products
_INTERPRETER_GB = 0.3

# Seconds for each pair of rows, and for each feature of a pair.
_PAIRWISE = {
    "KDE": (3e-7, 2e-9),
    "KNN": (2e-9, 3e-11),
    "LOF": (4e-9, 4e-11),
    "OCSVM": (6e-8, 3e-9),
}
# Seconds for each row, and for each value.
_LINEAR = {
    "CBLOF": (2e-5, 3e-7),
    "COPOD": (5e-6, 5e-7),
    "ECOD": (5e-6, 5e-7),
    "HBOS": (2e-6, 1e-7),
    "IForest": (1e-5, 3e-8),
    "INNE": (6e-5, 7e-7),
    "LODA": (1e-4, 1e-7),
    "TabularUCF": (1e-5, 3e-7),
    "TabularKNN": (1e-5, 3e-7),
    "CellUCF": (1e-5, 1e-6),
}
# Most detectors are no worse than quadratic, and too high a guess only costs a few more tasks.
_UNKNOWN = (2e-8, 1e-9)


def estimate_seconds(spec: RunSpec) -> float:
    """Wall time on one thread, at most the run's cap."""
    doomed = estimate_memory_gb(spec) > spec.memory_limit_gb
    values = spec.dataset.samples * _features(spec)
    seconds = _START_S + 3e-8 * values + (10 if doomed else _detector_seconds(spec))
    return min(seconds, spec.time_limit_s)


def estimate_memory_gb(spec: RunSpec) -> float:
    """Peak resident memory if no cap stopped the run."""
    copies = 12 if _kind(spec) in ("COPOD", "ECOD") else 4
    values = copies * spec.dataset.samples * _features(spec) + matrix_side(spec) ** 2
    return _INTERPRETER_GB + 8 * values / 2**30


def _detector_seconds(spec: RunSpec) -> float:
    kind, train, test = _kind(spec), spec.training_rows, spec.design.test_rows
    rows, features = train + test, _features(spec)
    if kind in ("UCF", "UCG"):
        subsample = spec.params(spec.degree).get("max_samples")
        kept = min(train, subsample) if isinstance(subsample, int) else train
        return test * kept * (1 / 3e8 + 2 * features / _FLOPS)
    if kind in ("DyCF", "DyCG", "KernelCF", "PublishedKernelCF"):
        side = matrix_side(spec)
        return rows * side * (2 * side + 2 * features + 200) / _FLOPS
    if kind in ("GMM", "PCA"):
        return rows * (1e-5 + 2e-9 * features**2) + 1e-8 * features**3
    if kind == "MCD":
        return rows * (2.5e-4 + 2e-8 * features**2)
    if spec.algorithm.package == "baselines" and kind in ("KNN", "LOF"):
        return (test if kind == "KNN" else rows) * train * (1e-9 + 1e-10 * features)
    if kind in _LINEAR:
        row_s, value_s = _LINEAR[kind]
        return rows * (row_s + value_s * features)
    pair_s, feature_s = _PAIRWISE.get(kind, _UNKNOWN)
    return rows * train * (pair_s + feature_s * features)


def matrix_side(spec: RunSpec, distinct_rows: int | None = None) -> int:
    """The side of the one square matrix that a Christoffel baseline factorises.

    Unless it is given, the number of distinct training rows is estimated.
    """
    kind, train, params = _kind(spec), spec.training_rows, spec.params(spec.degree)
    if kind in ("DyCF", "DyCG"):
        degree = params.get("degrees", [5]) if kind == "DyCG" else params.get("degree", 2)
        monomials = _monomials(spec, degree)
        return monomials if monomials <= train else 0  # infeasible, and said at once
    if kind in ("KernelCF", "PublishedKernelCF"):
        monomials = _monomials(spec, params.get("degree", 2))
        rows = distinct_rows or _distinct_training_rows(spec)
        return monomials if params.get("kernel") != "rbf" and monomials < rows // 2 else rows
    return 0


def _monomials(spec: RunSpec, degrees: object) -> int:
    # A bad degree is for the detector to report.
    listed = degrees if isinstance(degrees, list) else [degrees]
    degree = max((n for n in listed if isinstance(n, int) and n > 0), default=1)
    return comb(degree + _features(spec), degree)


def _kind(spec: RunSpec) -> str:
    path = spec.algorithm.target.split(".")
    return path[-1] if path[0] in ("ucf", "baselines", "pyod") else ""


def _features(spec: RunSpec) -> int:
    return spec.design.features if spec.algorithm.takes_tables else spec.design.encoded_features


def _distinct_training_rows(spec: RunSpec) -> int:
    """Their expected number if all rows repeat equally often. Uneven repeats give fewer."""
    if spec.scenario not in ("none", "duplicated"):  # the others draw new values
        return spec.training_rows
    samples, distinct = spec.dataset.samples, spec.dataset.distinct_rows
    chance_of_no_copy = max(0, 1 - spec.training_rows / samples) ** (samples / distinct)
    return round(distinct * (1 - chance_of_no_copy))
