"""1 / Lambda_k(0) of the squared distances to a weighted set of rows, for all k up to a degree."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from ucf.engine._paths import Split, by_moments, by_split, by_stable, by_summary, cheap_paths
from ucf.engine._rows import Floats, Indices, as_floats, distinct_rows
from ucf.engine._summary import Summary, summary_size
from ucf.engine._support import Support
from ucf.engine._threads import Advance, blas_threads, map_blocks

# Under the promised 1e-8. A query whose estimated error is larger goes to the next path.
TOLERANCE = 4e-9
# Far rows spoil the moments of many queries. In a large batch, a few find that out for all: if
# more than a third fail, it is quicker to begin with the split path.
_TRIAL_QUERIES, _LARGE_BATCH = 12, 256

_Path = Callable[[Floats, Indices, int], tuple[Floats, Floats]]


@cache
def _load_kernels() -> None:
    """Compile all kernels at the first fit, so that no later query stalls on one."""
    rows = np.eye(2)
    support = Support(rows, np.ones(2))
    with np.errstate(all="ignore"):
        by_moments(support, rows, support.find(rows), 1)
        by_split(Split(support), rows, support.find(rows), 1)
    with blas_threads(1):
        pass


class Measure:
    """The probability measure with mass proportional to `weights` (positive) on `points`."""

    def __init__(self, points: Floats, weights: Floats) -> None:
        _load_kernels()
        # Dividing by a power of two keeps sums of whole weights exact.
        self._unit = float(np.ldexp(1.0, np.frexp(weights.max())[1] - 1))
        with np.errstate(over="ignore"):
            self._support = Support(as_floats(points), weights / self._unit)
        self._summaries: dict[int, Summary] = {}

    def __getstate__(self) -> dict[str, Any]:
        # A copy, because another thread may add to the caches while this one is being pickled.
        return {"_unit": self._unit, "_support": self._support, "_summaries": dict(self._summaries)}

    def log_inverse_christoffel(
        self, queries: Floats, degree: int, threads: int = 1, advance: Advance | None = None
    ) -> Floats:
        """Shape (len(queries), degree + 1), with +inf where Lambda is 0."""
        queries = as_floats(queries)
        first, label, _ = distinct_rows(queries)
        own = self._support.find(queries)[first]
        values = self._without_own_row(
            lambda block: queries[first[block]], own, np.bincount(label), degree, threads, advance
        )
        return _with_own_row(values, self._support.weight_of(own), self._support.mass)[label]

    def log_inverse_christoffel_left_out(
        self, removed: Floats, degree: int, threads: int = 1, advance: Advance | None = None
    ) -> Floats:
        """The same at each of `points`, once `removed[i]` of its own weight is taken away."""
        support, label = self._support, self._support.label
        values = self._without_own_row(
            support.rows, np.arange(support.count), np.bincount(label), degree, threads, advance
        )
        kept = np.maximum(support.weights[label] - removed / self._unit, 0.0)
        return _with_own_row(values[label], kept, support.mass_without(label) + kept)

    def log_remoteness(self, queries: Floats) -> Floats:
        """log(1 + the distance to the mean), in units of the rows' typical spread."""
        support = self._support
        shares = support.weights.reshape(len(support.panels), -1) / support.mass
        mean = np.einsum("pfr,pr->f", support.panels, shares)
        with np.errstate(divide="ignore"):
            # In logarithms, because the squares can overflow.
            gaps = np.log(np.abs(queries / 2 - mean / 2)) + np.log(2 * support.scale)
        return np.logaddexp(0.0, np.logaddexp.reduce(2 * gaps, axis=1) / 2)

    def _without_own_row(
        self,
        rows: Callable[[Indices], Floats],
        own: Indices,
        repeats: Indices,
        degree: int,
        threads: int,
        advance: Advance | None,
    ) -> Floats:
        """Try the paths from the cheapest, each on the queries that the last could not vouch for.

        The row equal to a query is set aside: it would be a lone atom at 0, the hardest case.
        """
        degree = int(degree)
        values = np.empty((len(own), degree + 1))

        def attempt(path: _Path, block: Indices) -> Indices:
            with np.errstate(all="ignore"):
                values[block], error = path(rows(block), own[block], degree)
            return block[~(error <= TOLERANCE)]

        pending = np.arange(len(own))
        names = cheap_paths(self._support.count, self._support.features, len(own), degree)
        may_skip_moments = "split" in names and self._support.has_far_rows
        for name in [*names, "stable"]:
            if not len(pending):
                break
            path, block_size = self._path(name, degree)
            if name == "moments" and may_skip_moments and len(pending) >= _LARGE_BATCH:
                trial = pending[np.linspace(0, len(pending) - 1, _TRIAL_QUERIES).astype(int)]
                if len(attempt(path, trial)) > len(trial) / 3:
                    continue
            rejected = []
            with blas_threads(1) if name == "summary" else nullcontext():
                for block, hard in map_blocks(partial(attempt, path), pending, block_size, threads):
                    rejected.append(hard)
                    if advance:
                        advance(int(repeats[block].sum() - repeats[hard].sum()))
            pending = np.concatenate(rejected)
        return values

    @cached_property
    def _split(self) -> Split:
        return Split(self._support)

    def _path(self, name: str, degree: int) -> tuple[_Path, int]:
        """A path and the number of queries to give it at a time."""
        support = self._support
        if name == "summary":
            if degree not in self._summaries:
                with blas_threads(1), np.errstate(all="ignore"):
                    self._summaries[degree] = Summary(support.blocks(), support.features, degree)
            size = summary_size(support.features, degree)
            return partial(by_summary, support, self._summaries[degree]), max(256, 2**17 // size)
        if name == "stable":
            return partial(by_stable, support), max(8, 2**19 // support.panels.size)
        # Each block has a cost of its own, which counts where the training set is small.
        block_size = max(256, min(2**21 // support.count, 768), 2**21 // support.panels.size)
        if name == "split":
            return partial(by_split, self._split), block_size
        return partial(by_moments, support), block_size


def _with_own_row(values: Floats, weight: Floats, mass: Floats | float) -> Floats:
    """An atom at 0 adds its weight to Lambda(0); then normalise the mass to 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        result = np.log(mass).reshape(-1, 1) - np.logaddexp(-values, np.log(weight)[:, None])
    # An empty measure has nothing to set a row apart from.
    result[np.isnan(result)] = 0.0
    result[:, 0] = 0.0
    return np.maximum.accumulate(result, axis=1)
