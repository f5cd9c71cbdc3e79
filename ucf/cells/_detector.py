"""The CellUCF estimator."""

from collections import Counter
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.utils.validation import check_is_fitted, validate_data

from ucf.base import changes_state, reads_state
from ucf.cells._columns import LEFT_OUT, choose_column
from ucf.cells._findings import Findings
from ucf.cells._model import Model, row_scores
from ucf.cells._reasons import Reasons
from ucf.engine import blas_threads
from ucf.tabular import Table, TableDetector


class CellUCF(TableDetector):
    """Find the wrong cells of a table, and say what was expected in each.

    Each cell is scored given the rest of its row. The table may hold numbers, dates, words and
    gaps, and needs no scaling or encoding. Nothing is random, and the order of the rows does not
    matter. docs/cells.md states the method, and which data chose its constants.

    Parameters
    ----------
    contamination : float in (0, 0.5] or a PyThresh thresholder, default=0.1
        The share of training rows that `labels_` flags. It changes no score and no finding.
    n_jobs : int or None, default=None
        Threads. None uses `NUMBA_NUM_THREADS`, which is all cores unless set.
    progress : bool, default=False
        Show a progress bar while scoring.

    Attributes
    ----------
    cell_scores_ : ndarray of shape (n_samples, n_columns)
        The score of each training cell, with its row left out of what is expected of it.
    decision_scores_ : ndarray of shape (n_samples,)
        The training rows' scores, which follow from those of their cells.
    threshold_ : float
        The score above which `predict` gives 1.
    labels_ : ndarray of shape (n_samples,)
        1 for the training rows above the threshold, and 0 for the others.
    column_kinds_ : list of str
        How each column is read: "number", "date", "category" or "left out".
    left_out_ : dict
        The reason for leaving out each such column, by its name, or by its position in an array.

    References
    ----------
    Lasserre, "A disintegration of the Christoffel function", Comptes Rendus Mathématique, 2022.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from ucf import CellUCF
    >>> rng = np.random.default_rng(0)
    >>> sales = pd.DataFrame({"product": rng.choice(["pen", "lamp", "desk"], 300)})
    >>> usual = sales["product"].map({"pen": 10, "lamp": 50, "desk": 150})
    >>> sales["price"] = usual + rng.integers(-1, 2, 300)
    >>> sales.loc[7] = ["pen", 150]
    >>> CellUCF().fit(sales).findings()[["row", "column", "value"]]
      row column value
    0   7  price   150
    """

    def __init__(
        self, *, contamination: Any = 0.1, n_jobs: int | None = None, progress: bool = False
    ) -> None:
        self.contamination = contamination
        self.n_jobs = n_jobs
        self.progress = progress

    @changes_state
    def fit(self, X: Any, y: object = None) -> Self:
        """Learn from the rows of a table, and score its cells.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_samples, n_columns)
            The training rows, at least two. They may hold errors.
        y : None
            Ignored.

        Returns
        -------
        self : CellUCF
        """
        self._check_common_parameters()
        table = self._training_table(X)
        frame = _as_frame(table)
        columns = [choose_column(name, cells) for name, cells in frame.items()]
        left_out = {each.name: each.why_left_out for each in columns if each.kind == LEFT_OUT}
        used = [column for column in columns if column.kind != LEFT_OUT]
        if not used:
            reasons = "".join(f" {name!r} is left out: {why}." for name, why in left_out.items())
            raise ValueError(f"There is no column of numbers, dates or categories.{reasons}")
        cells = np.array([column.read(frame[column.name]) for column in used])
        with blas_threads(1):  # the bits of a matrix product depend on the number of threads
            model = Model(used, cells)

        validate_data(self, table.source, reset=True, skip_check_array=True)
        self._model, self._names = model, table.names
        self.column_kinds_, self.left_out_ = [column.kind for column in columns], left_out
        scores = self._score(cells)
        self.cell_scores_, self.decision_scores_ = self._spread(scores), row_scores(scores)
        # A copy, so that later changes to the user's table do not reach the findings.
        self._frame = frame[[column.name for column in used]].copy()
        return self

    @reads_state
    def cell_scores(self, X: Any) -> np.ndarray:
        """Score the cells of other rows. No score depends on the other rows of X.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_queries, n_columns)
            Rows with the training columns that are in use. A frame's are matched by name.

        Returns
        -------
        scores : ndarray of shape (n_queries, n_columns)
            In the order of the training columns, and 0 for those left out. A score is at least 0,
            and higher for a more surprising cell. A training row gets its `cell_scores_`.
        """
        return self._spread(self._score(self._read(self._match(X))))

    @reads_state
    def decision_function(self, X: Any) -> np.ndarray:
        """Score rows by their most surprising cells.

        Parameters
        ----------
        X : pandas or polars DataFrame, or array-like of shape (n_queries, n_columns)
            As for `cell_scores`.

        Returns
        -------
        scores : ndarray of shape (n_queries,)
            Finite, at least 0, and higher for a more anomalous row.
        """
        return row_scores(self._score(self._read(self._match(X))))

    @reads_state
    def findings(self, X: Any = None) -> pd.DataFrame:
        """List the cells that are surprising for a table of this size, the strongest first.

        Parameters
        ----------
        X : pandas or polars DataFrame, array-like or None, default=None
            Other rows, to be judged by the training rows, or None for the training table.
            A column that is absent from X, or empty in it, is a finding too.

        Returns
        -------
        findings : DataFrame
            Its columns are `row` (an index label), `column`, `value`, `expected`, `score` and
            `reason`. A fault that several rows share is one finding: `count` and `rows` give them
            all. `given` names the columns that the expectation rests on, `comparable` some of the
            training rows that it comes from, and `low` and `high` the ends of an expected range.
        """
        check_is_fitted(self)
        frame, cells, scores = self._frame, self._model.cells, self.cell_scores_.T[self._is_used]
        reasons = Reasons(self._model, scores, "rows" if X is None else "training rows")
        if X is not None:
            frame = self._match(X, allow_absent=True)
            cells = self._read(frame)
            scores = self._score(cells)
        with blas_threads(1):
            return Findings(reasons, frame, cells, scores).table(self._frame.index)

    def __sklearn_is_fitted__(self) -> bool:
        return "_frame" in self.__dict__

    @property
    def _is_used(self) -> np.ndarray:
        return np.array(self.column_kinds_) != LEFT_OUT

    def _match(self, X: Any, allow_absent: bool = False) -> pd.DataFrame:
        """X under the training columns' names: by position, if either table has no names."""
        check_is_fitted(self)
        table = Table(X)
        frame = _as_frame(table)
        if isinstance(table.source, np.ndarray) or self._names == list(range(len(self._names))):
            if len(table.names) != len(self._names):
                raise ValueError(
                    f"X has {len(table.names)} features, but CellUCF is expecting "
                    f"{len(self._names)} features as input."
                )
            return frame.set_axis(self._names, axis=1)
        absent = [name for name in self._frame.columns if name not in frame.columns]
        if absent and not allow_absent:
            raise ValueError(
                f"X lacks these columns of the training table: {', '.join(map(repr, absent))}. "
                "Add them, or call findings(X), which reports them and checks the others."
            )
        return frame

    def _read(self, frame: pd.DataFrame) -> np.ndarray:
        gaps = np.full(len(frame), np.nan)
        columns = self._model.columns
        return np.array([c.read(frame[c.name]) if c.name in frame else gaps for c in columns])

    def _score(self, cells: np.ndarray) -> np.ndarray:
        with blas_threads(1), self._progress_bar(cells.shape[1], "Scoring") as advance:
            return self._model.score(cells, self._n_threads, advance)

    def _spread(self, scores: np.ndarray) -> np.ndarray:
        """From one line for each column in use to the shape of the user's table."""
        with_left_out = np.zeros((len(self._names), scores.shape[1]))
        with_left_out[self._is_used] = scores
        return with_left_out.T


def _as_frame(table: Table) -> pd.DataFrame:
    repeated = [name for name, count in Counter(table.names).items() if count > 1]
    if repeated:
        raise ValueError(f"Several columns are named {repeated[0]!r}. Give each its own name.")
    if isinstance(table.source, pd.DataFrame):
        return table.source
    return pd.DataFrame({name: table.column(i) for i, name in enumerate(table.names)})
