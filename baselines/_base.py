"""What the baselines share: one scaling, merged duplicates, and scoring in blocks."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from ucf.base import ChristoffelDetector, Scaling, fit_scaling

# Where a score overflows, the query is as anomalous as can be said.
LARGEST_SCORE = 1e300

Scorer = Callable[[np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Model:
    scaling: Scaling
    factorisation: Any  # its `width` is the number of columns in a block of queries

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "form" in state:  # a pickle of release 1.0
            state = {"scaling": state["scaling"], "factorisation": state["form"]}
        self.__dict__.update(state)


class Baseline(ChristoffelDetector):
    """A detector that factorises one matrix. Its hooks receive scaled, distinct rows."""

    scaling: str | None

    def _check_feasible(self, weights: np.ndarray, features: int) -> None:
        """Raise if the size of the data rules the detector out."""

    @abstractmethod
    def _factorise(self, rows: np.ndarray, weights: np.ndarray) -> Any: ...

    @abstractmethod
    def _score_block(self, queries: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def _left_out_scorer(self, rows: np.ndarray, weights: np.ndarray) -> Scorer:
        """Return a function of a block of training rows and the weight that each leaves out."""

    def _build_model(self, X: np.ndarray, weights: np.ndarray) -> Model:
        self._check_feasible(weights, X.shape[1])
        scaling = fit_scaling(self.scaling, X, weights)
        with self._blas_threads():
            return Model(scaling, self._factorise(*_merged(scaling, X, weights)))

    def _score(self, Q: np.ndarray) -> np.ndarray:
        queries, labels = distinct_rows(Q)
        return self._in_blocks(self._score_block, self._model.scaling.transform(queries))[labels]

    def _score_left_out(self, X: np.ndarray, weights: np.ndarray) -> np.ndarray:
        scaling = self._model.scaling
        with self._blas_threads():
            scorer = self._left_out_scorer(*_merged(scaling, X, weights))
        cases, labels = distinct_rows(np.column_stack([X, np.minimum(weights, 1)]))
        return self._in_blocks(scorer, scaling.transform(cases[:, :-1]), cases[:, -1])[labels]

    def _in_blocks(self, score: Callable[..., np.ndarray], *arrays: np.ndarray) -> np.ndarray:
        scores = np.empty(len(arrays[0]))
        blocks = self._tracked_blocks(len(scores), self._model.factorisation.width, "Scoring")
        with self._blas_threads(), np.errstate(over="ignore", invalid="ignore"):
            for block in blocks:
                scores[block] = score(*(array[block] for array in arrays))
        scores[~np.isfinite(scores)] = LARGEST_SCORE
        return scores.clip(-LARGEST_SCORE, LARGEST_SCORE)

    def _tracked_blocks(
        self, rows: int, width: int, description: str = "Fitting"
    ) -> Iterator[slice]:
        with self._progress_bar(rows, description) as advance:
            for block in row_blocks(rows, width):
                yield block
                advance(block.stop - block.start)

    def _blas_threads(self) -> AbstractContextManager[Any]:
        if self.n_jobs is None:  # the pools stay as the caller has set them
            return nullcontext()
        return threadpool_limits(self._n_threads, user_api="blas")


def row_blocks(rows: int, width: int) -> Iterator[slice]:
    """Blocks of about 8 MB, but tall enough for matrix products to run at full speed."""
    step = max(512, 2**20 // width)
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def distinct_rows(X: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct rows, and labels such that rows[labels] equals X."""
    X = np.ascontiguousarray(X + 0.0)  # -0.0 becomes 0.0
    as_bytes = X.view(np.dtype((np.void, X.itemsize * X.shape[1]))).ravel()
    _, first, labels = np.unique(as_bytes, return_index=True, return_inverse=True)
    return X[first], labels


def squared_row_norms(matrix: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", matrix, matrix)


def _merged(scaling: Scaling, X: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows, labels = distinct_rows(X)
    return scaling.transform(rows), np.bincount(labels, weights)
