"""KNN and LOF for whole grids: one exact search for neighbours serves every k."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted, validate_data

from baselines._base import distinct_rows
from ucf.base import check_integer
from ucf.engine import default_threads, inner, kernel, map_blocks

Points = Sequence[Mapping[str, Any]]
# For each block of queries: the distances to their neighbours, and which distinct rows those are.
Blocks = Iterator[tuple[np.ndarray, np.ndarray]]

_TILE_ROWS = 256
_BLOCK_QUERIES = 256
_SUMMARIES: dict[str, Any] = {"largest": np.max, "mean": np.mean, "median": np.median}


class _NeighbourScores(BaseEstimator, ABC):
    """The search, over distinct rows. Of equally near rows, the earlier in training comes first."""

    higher_is = "anomalous"
    n_neighbors: int
    p: int

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        """Keep the training rows.

        Parameters
        ----------
        X : array-like of shape (n_samples, n_features)
            The training rows, at least two.
        y : None
            Ignored.

        Returns
        -------
        self : object
        """
        check_integer("n_neighbors", self.n_neighbors, 1)
        if self.p not in (1, 2):
            raise ValueError(f"p must be 1 or 2; got {self.p!r}.")
        rows = validate_data(self, X, dtype=np.float64, ensure_min_samples=2)
        labels = distinct_rows(rows)[1]
        _, first, counts = np.unique(labels, return_index=True, return_counts=True)
        order = np.argsort(first)
        self._rows, self._counts = rows[first[order]], counts[order]
        self._labels = np.argsort(order)[labels]
        self.n_neighbors_ = min(self.n_neighbors, len(rows) - 1)
        return self

    def decision_function(self, X: ArrayLike) -> np.ndarray:
        """Score new rows. Higher is more anomalous.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to score.

        Returns
        -------
        scores : ndarray of shape (n_queries,)
        """
        return self.decision_functions(X, [{}])[0]

    def decision_functions(self, X: ArrayLike | None, points: Points) -> np.ndarray:
        """Score new rows under several settings, with one search.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features), or None
            The rows to score. None scores the training rows, each left out of its own neighbours.
        points : list of dict
            Each gives another `n_neighbors`, up to the fitted one, or another `method` of KNN.

        Returns
        -------
        scores : ndarray of shape (n_points, n_queries)
        """
        check_is_fitted(self)
        points = [self._completed(point) for point in points]
        if X is None:
            return self._score(None, points)[:, self._labels]
        queries, labels = distinct_rows(validate_data(self, X, dtype=np.float64, reset=False))
        return self._score(queries, points)[:, labels]

    @abstractmethod
    def _score(self, queries: np.ndarray | None, points: Points) -> np.ndarray: ...

    def _completed(self, point: Mapping[str, Any]) -> dict[str, Any]:
        own = self.get_params()
        settings = own | dict(point)
        k = settings["n_neighbors"]
        if (
            settings.keys() != own.keys()
            or settings["p"] != self.p
            or not 1 <= k <= self.n_neighbors
        ):
            raise ValueError(f"the search of {self!r} cannot serve {point}. Fit that on its own.")
        return settings | {"n_neighbors": min(k, self.n_neighbors_)}

    def _neighbours_of(self, queries: np.ndarray | None) -> Blocks:
        if queries is not None:
            return self._search(queries, self.n_neighbors_)
        # A training row is its own nearest neighbour, which does not count.
        blocks = self._search(self._rows, self.n_neighbors_ + 1)
        return ((distances[:, 1:], neighbours[:, 1:]) for distances, neighbours in blocks)

    def _search(self, queries: np.ndarray, k: int) -> Blocks:
        padded = np.pad(self._rows, [(0, -len(self._rows) % _TILE_ROWS), (0, 0)])
        tiles = np.ascontiguousarray(padded.reshape(-1, _TILE_ROWS, padded.shape[1]).swapaxes(1, 2))

        def nearest(block: np.ndarray) -> Any:
            return _nearest(queries[block], tiles, self._counts, k, self.p == 2)

        blocks = map_blocks(nearest, np.arange(len(queries)), _BLOCK_QUERIES, default_threads())
        return ((found[0], found[1]) for _, found in blocks)


class KNN(_NeighbourScores):
    """The distance to the nearest training rows, as PyOD's KNN scores it.

    Parameters
    ----------
    n_neighbors : int, default=5
        The number k of neighbours. With N training rows, at most N - 1 are used.
    method : {"largest", "mean", "median"}, default="largest"
        How the k distances become one score.
    p : {1, 2}, default=2
        The L1 or the L2 distance.

    Examples
    --------
    >>> from baselines import KNN
    >>> model = KNN(n_neighbors=2).fit([[0], [1], [5]])
    >>> model.decision_functions([[2]], [{"n_neighbors": 1}, {"method": "mean"}, {}]).ravel()
    array([1. , 1.5, 2. ])
    """

    def __init__(self, n_neighbors: int = 5, method: str = "largest", p: int = 2) -> None:
        self.n_neighbors = n_neighbors
        self.method = method
        self.p = p

    def _score(self, queries: np.ndarray | None, points: Points) -> np.ndarray:
        if unknown := [point["method"] for point in points if point["method"] not in _SUMMARIES]:
            raise ValueError(f"method must be largest, mean or median; got {unknown[0]!r}.")
        rules = [(_SUMMARIES[point["method"]], point["n_neighbors"]) for point in points]
        blocks = self._neighbours_of(queries)
        scores = [[rule(distances[:, :k], axis=1) for rule, k in rules] for distances, _ in blocks]
        return np.concatenate(scores, axis=1)


class LOF(_NeighbourScores):
    """The local outlier factor of Breunig et al. (2000), as PyOD's LOF scores new rows.

    Parameters
    ----------
    n_neighbors : int, default=20
        The number k of neighbours. With N training rows, at most N - 1 are used.
    p : {1, 2}, default=2
        The L1 or the L2 distance.
    """

    def __init__(self, n_neighbors: int = 20, p: int = 2) -> None:
        self.n_neighbors = n_neighbors
        self.p = p

    def _score(self, queries: np.ndarray | None, points: Points) -> np.ndarray:
        training = [np.concatenate(part) for part in zip(*self._neighbours_of(None), strict=True)]
        blocks = [training] if queries is None else self._neighbours_of(queries)
        factors = [_outlier_factor(point["n_neighbors"], *training) for point in points]
        return np.concatenate([[factor(*block) for factor in factors] for block in blocks], axis=1)


def _outlier_factor(k: int, distances: np.ndarray, neighbours: np.ndarray) -> Callable[..., Any]:
    """From the training rows' neighbours, the function that scores queries by theirs."""
    radius = distances[:, k - 1]

    def density(distances: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
        reach = np.maximum(distances[:, :k], radius[neighbours[:, :k]])
        return 1 / (reach.mean(axis=1) + 1e-10)  # scikit-learn's guard against repeated rows

    def factor(distances: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
        return known[neighbours[:, :k]].mean(axis=1) / density(distances, neighbours)

    known = density(distances, neighbours)
    return factor


@kernel
def _nearest(
    queries: np.ndarray, tiles: np.ndarray, counts: np.ndarray, k: int, squares: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The k nearest training rows of each query, nearest first. Row i stands `counts[i]` times.

    A query collects the rows that lie within its bound. When it has 2k, it keeps the nearest
    k, and the bound falls. That costs less than keeping a heap in order.
    """
    distances = np.empty((len(queries), 2 * k + _TILE_ROWS))
    rows = np.empty((len(queries), 2 * k + _TILE_ROWS), np.int32)
    held = np.zeros(len(queries), np.int64)
    bounds = np.full(len(queries), np.inf)
    sums = np.empty(_TILE_ROWS)
    for t in range(len(tiles)):
        for q in range(len(queries)):
            _sum_gaps(tiles[t], queries[q], squares, sums)
            bound, size = bounds[q], held[q]
            for j in range(min(_TILE_ROWS, len(counts) - t * _TILE_ROWS)):
                if sums[j] <= bound:
                    distances[q, size], rows[q, size] = sums[j], t * _TILE_ROWS + j
                    size += 1
            if size >= 2 * k:
                bounds[q], size = _keep_nearest(distances[q, :size], rows[q], k), k
            held[q] = size

    nearest = np.empty((len(queries), k))
    neighbours = np.empty((len(queries), k), np.int32)
    for q in range(len(queries)):
        filled = 0
        for j in np.argsort(distances[q, : held[q]], kind="mergesort"):
            for _ in range(min(counts[rows[q, j]], k - filled)):
                nearest[q, filled] = np.sqrt(distances[q, j]) if squares else distances[q, j]
                neighbours[q, filled] = rows[q, j]
                filled += 1
    return nearest, neighbours


@inner
def _sum_gaps(tile: np.ndarray, query: np.ndarray, squares: bool, sums: np.ndarray) -> None:
    """A tile holds its rows as columns, so that the inner loop runs on vectors."""
    sums[:] = 0.0
    for f in range(len(query)):
        value = query[f]
        for j in range(len(sums)):
            gap = abs(tile[f, j] - value)
            sums[j] += gap * (gap if squares else 1.0)


@inner
def _keep_nearest(distances: np.ndarray, rows: np.ndarray, k: int) -> float:
    """Move the k nearest to the front, in their present order, and return the k-th distance."""
    bound = np.partition(distances, k - 1)[k - 1]
    ties, kept = k - np.count_nonzero(distances < bound), 0
    for j, distance in enumerate(distances):
        if distance < bound or (distance == bound and ties > 0):
            ties -= distance == bound
            distances[kept], rows[kept] = distance, rows[j]
            kept += 1
    return bound
