"""The TabularUCF estimator."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from typing import Any, Self

import numpy as np
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from ucf.base import changes_state, reads_state
from ucf.engine import blas_threads, distinct_rows, map_blocks
from ucf.tabular._columns import CellReader, Columns, choose_columns
from ucf.tabular._model import Model
from ucf.tabular._plain import load_kernels_for
from ucf.tabular._reference import draw_reference
from ucf.tabular._settings import CLEAN, CONTAMINATED
from ucf.tabular._shares import Explainer
from ucf.tabular._table import Table, TableDetector

_BLOCK_CELLS = 2**19  # a block's arrays stay in the processor's cache
_ROW_OVERHEAD = 64  # in cells: a row's moments, and what is computed from them
_LEAST_SHARE = 512  # fewer rows than this are not worth a thread
_MULTIPLE = 64  # the kernels work on up to so many rows at once

_WORK_WORTH_MERGING = 2e9  # in pairs of coordinates
_CELLS_MERGED_AT_ONCE = 2**23


@dataclass(eq=False)
class _TrainingRows:
    """Which training rows are the reference, and the scores of all or, until then, their cells."""

    reference: np.ndarray
    scores: np.ndarray | None = None
    cells: np.ndarray | None = None


class TabularUCF(TableDetector):
    """Anomaly detection in tables of numbers, truth values, words and gaps.

    A row's score comes from a univariate Christoffel function of its L1 distances to a sample of
    the training rows. The table needs no scaling, encoding or filling of gaps. Columns of ids or
    dates are left out, with a warning. The constants of the score were chosen on the 84 tasks of
    the ADBench and UCI suites; docs/tabular.md states the score, and how it was chosen.

    Parameters
    ----------
    novelty : bool, default=False
        Whether the training rows are known to be normal. If so, the score follows their shape
        closely, and `p_values` holds its level. If not, it discounts rows that look anomalous.
    contamination : float in (0, 0.5] or a PyThresh thresholder, default=0.1
        The share of training rows that `labels_` flags. It does not change any score.
    random_state : int, RandomState or None, default=0
        The seed that draws and orders the reference rows. Nothing else is random.
    n_jobs : int or None, default=None
        Threads. None uses `NUMBA_NUM_THREADS`, which is all cores unless set.
    progress : bool, default=False
        Show a progress bar while scoring.

    Attributes
    ----------
    decision_scores_ : ndarray of shape (n_samples,)
        The training rows' scores, each row left out of its own.
    threshold_ : float
        The score above which `predict` gives 1.
    labels_ : ndarray of shape (n_samples,)
        1 for the training rows above the threshold, and 0 for the others.
    column_kinds_ : list of str
        How each column is read: "number", "category", "left out", or "empty" for a column that
        had no value in training, where any value is then a change.
    left_out_ : dict
        The reason for leaving out each such column, by its name, or by its position in an array.

    References
    ----------
    Grivet, Henrion, Lasserre and Travé-Massuyès, "Scalable anomaly detection via a univariate
    Christoffel function", 2026, arXiv:2606.12483.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from ucf import TabularUCF
    >>> rng = np.random.default_rng(0)
    >>> normal = pd.DataFrame({"flow": rng.normal(50, 2, 199), "line": rng.choice(["A", "B"], 199)})
    >>> new = pd.DataFrame({"flow": [50.0, 80.0, 50.0], "line": ["A", "B", "Z"]})
    >>> model = TabularUCF(novelty=True).fit(normal)
    >>> model.p_values(new) < 0.01
    array([False,  True,  True])
    >>> list(new.columns[model.explain(new)[1:].argmax(axis=1)])
    ['flow', 'line']
    """

    _model_class = Model

    def __init__(
        self,
        novelty: bool = False,
        *,
        contamination: Any = 0.1,
        random_state: int | np.random.RandomState | None = 0,
        n_jobs: int | None = None,
        progress: bool = False,
    ) -> None:
        self.novelty = novelty
        self.contamination = contamination
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.progress = progress

    @changes_state
    def fit(self, X: Any, y: object = None) -> Self:
        """Learn from the rows of a table, and score them.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_samples, n_columns)
            The training rows, at least two.
        y : None
            Ignored.

        Returns
        -------
        self : TabularUCF
        """
        self._check_common_parameters()
        if not isinstance(self.novelty, bool | np.bool_):
            raise ValueError(f"novelty must be True or False; got {self.novelty!r}.")
        settings = CLEAN if self.novelty else CONTAMINATED
        table = self._training_table(X)

        seed = check_random_state(self.random_state).randint(2**31 - 1)
        columns = choose_columns(table)
        columns.report_left_out()
        reference, weights = draw_reference(table, columns, settings, np.random.default_rng(seed))
        read = columns.reader(table)
        cells = read(reference)
        load_kernels_for(table.rows, 2 * cells.size)
        with blas_threads(1):  # the bits of a matrix product depend on the number of threads
            model = self._model_class(cells, columns.is_category, settings, weights)

        if self.novelty and table.rows <= 2 * len(reference):
            # Scoring new rows needs no training scores, and so few rows are cheap to keep.
            training = _TrainingRows(reference, cells=read(np.arange(table.rows)))
        else:
            scores = self._score_training_rows(model, read, table.rows, reference, self.novelty)
            training = _TrainingRows(reference, scores=scores)

        validate_data(self, table.source, reset=True, skip_check_array=True)
        self._columns, self._model, self._is_for_novelty = columns, model, bool(self.novelty)
        self._training = training
        self.column_kinds_, self.left_out_ = list(columns.kinds), dict(columns.left_out)
        return self

    @property
    @reads_state
    def decision_scores_(self) -> np.ndarray:
        """The score of each training row, with that row left out."""
        check_is_fitted(self)
        training, cells = self._training, self._training.cells
        if cells is not None:  # two threads that both get here compute the same
            training.scores = self._score_training_rows(
                self._model, lambda rows: cells[:, rows], cells.shape[1], training.reference, True
            )
            training.cells = None
        return np.asarray(training.scores)

    @reads_state
    def decision_function(self, X: Any) -> np.ndarray:
        """Score rows. No score depends on the other rows of X.

        With `novelty=False`, a training row gets its entry of `decision_scores_`. With
        `novelty=True` every row is scored as new, so a copy of a training row scores lower.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_queries, n_columns)
            Rows with the columns of the training table. Those left out need not be there.

        Returns
        -------
        scores : ndarray of shape (n_queries,)
            Finite, at least 0, and higher for a more anomalous row.
        """
        read, rows = self._read_queries(X)
        return self._score_rows(self._model, read, rows, as_new=self._is_for_novelty)

    @reads_state
    def predict(self, X: Any, return_confidence: bool = False) -> Any:
        """Label rows. A copy of a training row gets that row's entry of `labels_`.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_queries, n_columns)
            Rows with the columns of the training table. Those left out need not be there.
        return_confidence : bool, default=False
            Also return PyOD's confidence in each label.

        Returns
        -------
        labels : ndarray of shape (n_queries,)
            1 for a row that scores above `threshold_`, and 0 for the others.
        confidence : ndarray of shape (n_queries,)
            Only if `return_confidence` is set.
        """
        read, rows = self._read_queries(X)
        threshold = self.threshold_  # first, since it completes the left-out scores
        scores = self._score_rows(self._model, read, rows, as_new=False)
        labels = (scores > threshold).astype(int)
        return (labels, self._confidence(scores)) if return_confidence else labels

    @reads_state
    def explain(self, X: Any) -> np.ndarray:
        """Share each row's score among its columns.

        A column's share reflects how far the score falls when that cell is made ordinary.
        `ucf.tabular.diagnose` puts the largest shares into words.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_queries, n_columns)
            Rows with the columns of the training table. Those left out need not be there.

        Returns
        -------
        shares : ndarray of shape (n_queries, n_columns)
            Each row's shares sum to 1. A column that is left out has 0.
        """
        table = Table(X)
        columns, model = self._columns_of(table), self._model
        read = columns.reader(table)
        load_kernels_for(table.rows, 5 * model.size)
        explainer = Explainer(model)
        shares = np.zeros((table.rows, len(table.names)))

        def explain_block(block: slice) -> None:
            shares[block, columns.used] = explainer.shares(read(block)).T

        width = 2 * model.width + model.follows_shape * model.rows
        self._by_blocks(explain_block, table.rows, width, "Explaining")
        return shares

    @reads_state
    def p_values(self, X: Any) -> np.ndarray:
        """Give each new row the share of the training rows that score at least as high.

        With `novelty=True`, a new normal row has a p-value of at most `a` with probability at most
        `a`. docs/tabular.md gives the conditions, and the meaning with `novelty=False`.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_queries, n_columns)
            Rows with the columns of the training table. Those left out need not be there.

        Returns
        -------
        p_values : ndarray of shape (n_queries,)
            From 1 / (n_samples + 1), for a row that outscores all training rows, to 1.
        """
        return self._p_values_of(self.decision_function(X))

    def _p_values_of(self, scores: np.ndarray) -> np.ndarray:
        known = np.sort(self.decision_scores_)
        at_least_as_high = len(known) - np.searchsorted(known, scores * (1 - 1e-9))
        return (1 + at_least_as_high) / (1 + len(known))

    def __sklearn_is_fitted__(self) -> bool:
        return "_model" in self.__dict__

    def _read_queries(self, X: Any) -> tuple[CellReader, int]:
        table = Table(X)
        return self._columns_of(table).reader(table), table.rows

    def _columns_of(self, table: Table) -> Columns:
        """How to read a table, which has the training columns, but may lack left-out ones."""
        check_is_fitted(self)
        columns, names = self._columns, list(getattr(self, "feature_names_in_", []))
        if len(table.names) < len(columns.kinds):
            absent = set(range(len(columns.kinds))) - set(columns.used)
            if names and all(isinstance(name, str) for name in table.names):
                absent = {position for position in absent if names[position] not in table.names}
                is_whole = table.names == [n for at, n in enumerate(names) if at not in absent]
            else:
                is_whole = len(table.names) == len(columns.used)
            if is_whole:
                return columns.without_left_out(absent)
        validate_data(self, table.source, reset=False, skip_check_array=True)
        return columns

    def _score_rows(self, model: Model, read: CellReader, rows: int, as_new: bool) -> np.ndarray:
        if rows * model.size > _WORK_WORTH_MERGING and model.has_repeats:
            first, label = _distinct(read, rows, len(model.is_category))
            return self._score_each(model, lambda at: read(first[at]), len(first), as_new)[label]
        return self._score_each(model, read, rows, as_new)

    def _score_each(self, model: Model, read: CellReader, rows: int, as_new: bool) -> np.ndarray:
        load_kernels_for(rows, model.size)
        scores = np.empty(rows)
        score = model.score_as_new if as_new else model.score_left_out

        def score_block(block: slice) -> None:
            scores[block] = score(read(block))

        self._by_blocks(score_block, rows, model.cells_per_row, "Scoring")
        return scores

    def _score_training_rows(
        self, model: Model, read: CellReader, rows: int, reference: np.ndarray, novelty: bool
    ) -> np.ndarray:
        if novelty:
            load_kernels_for(rows, model.size)
            with blas_threads(1):
                model.cross_fit(read(reference))
        return self._score_rows(model, read, rows, as_new=False)

    def _by_blocks(self, work: Callable[[slice], None], rows: int, width: int, task: str) -> None:
        """Do some work on each block of rows, which takes `width` numbers a row, in threads."""
        threads = self._n_threads
        size = min(max(rows / threads, _LEAST_SHARE), _BLOCK_CELLS / (width + _ROW_OVERHEAD))
        size = ceil(size / _MULTIPLE) * _MULTIPLE

        def work_from(starts: np.ndarray) -> np.ndarray:
            for start in starts:
                work(slice(start, start + size))
            return np.minimum(rows - starts, size)

        with self._progress_bar(rows, task) as advance:
            for _, counts in map_blocks(work_from, np.arange(0, rows, size), 1, threads):
                advance(int(counts.sum()))


def _distinct(read: CellReader, rows: int, columns: int) -> tuple[np.ndarray, np.ndarray]:
    """The rows that must be scored, and for every row, which of those has the same cells."""
    first, label = np.empty(0, np.int64), np.empty(rows, np.int64)
    step = _CELLS_MERGED_AT_ONCE // columns + 1
    for start in range(0, rows, step):
        cells = read(slice(start, start + step)).T
        if np.isnan(cells).any():  # gaps must be equal, and no cell is infinite
            cells = np.nan_to_num(cells, nan=np.inf)
        own, labels, _ = distinct_rows(cells)
        label[start : start + step] = labels + len(first)
        first = np.append(first, own + start)
    return first, label
