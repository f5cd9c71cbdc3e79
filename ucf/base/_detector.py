"""A detector's training rows, and the model and training scores that follow from them."""

import sys
import warnings
from abc import abstractmethod
from traceback import walk_stack
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from ucf.base._inputs import check_integer, check_rows, check_weights
from ucf.base._locks import changes_state, locks_of, reads_state
from ucf.base._pyod_detector import PyODDetector
from ucf.base._training_set import TrainingSet

_PARAMETERS_OUTSIDE_SCORES = ("contamination", "n_jobs", "progress")


class ChristoffelDetector(PyODDetector):
    """A detector that keeps its weighted rows, and computes what follows from them on demand.

    A subclass stores its parameters in `__init__`, among them `window` and those of the base,
    and supplies the four abstract methods. These must not modify the unscaled rows they get.
    """

    window: int | None

    # The parameters that take effect only when the model is next built, as in the first release.
    _parameters_for_next_fit: ClassVar[tuple[str, ...]] = ("window", "scaling")
    # The parameters that change the scores, but that `_build_model` does not read.
    _parameters_outside_model: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def _check_parameters(self) -> None:
        """Raise ValueError if one of the subclass's own parameters is bad."""

    @abstractmethod
    def _build_model(self, X: np.ndarray, weights: np.ndarray) -> Any:
        """Return the whole fitted state, which becomes `self._model`. Weights are positive."""

    @abstractmethod
    def _score(self, Q: np.ndarray) -> np.ndarray:
        """Return a finite score for each query."""

    @abstractmethod
    def _score_left_out(self, X: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Score the rows that built the model, each without min(weight, 1) of its own weight."""

    def _extend_model(self, model: Any, X: np.ndarray, weights: np.ndarray) -> Any:
        """Return a copy of `model` with these rows added, or None to have it built afresh."""
        return None

    @changes_state
    def fit(self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None) -> Self:
        """Learn from the rows of X, and forget any earlier ones.

        Parameters
        ----------
        X : array-like of shape (n_samples, n_features)
            The training rows, as finite numbers.
        y : ignored
            Present for scikit-learn's conventions.
        sample_weight : array-like of shape (n_samples,), default=None
            Non-negative weights. An integer weight is the same as repeating the row.

        Returns
        -------
        self : object
            The fitted detector.
        """
        self._check_all_parameters()
        self.__dict__.pop("_training", None)
        rows = check_rows(self, X, reset=True, copy=True)
        training = TrainingSet()
        training.add(rows, check_weights(sample_weight, len(rows)), self.window)
        training.model = self._build_model(*training.weighted_rows())
        self._training = training
        return self

    @changes_state
    def partial_fit(
        self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None
    ) -> Self:
        """Add rows. Scores are then those of `fit` on all rows so far, or on the last `window`.

        The call only stores the rows: the model is brought up to date when next used.

        Parameters
        ----------
        X : array-like of shape (n_samples, n_features)
            The new training rows.
        y : ignored
            Present for scikit-learn's conventions.
        sample_weight : array-like of shape (n_samples,), default=None
            The weights of the new rows, as for `fit`.

        Returns
        -------
        self : object
            The detector, with the rows added.
        """
        self._check_all_parameters()
        first = not self.__sklearn_is_fitted__()
        rows = check_rows(self, X, reset=first, copy=True)
        weights = check_weights(sample_weight, len(rows))
        if first:
            self._training = TrainingSet()
        self._training.add(rows, weights, self.window)
        return self

    @changes_state
    def fit_predict(
        self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None
    ) -> np.ndarray:
        """Fit, and label the training rows, each left out of its own score.

        Parameters
        ----------
        X, y, sample_weight
            As for `fit`.

        Returns
        -------
        labels : ndarray of shape (n_samples,)
            `labels_`: 1 for an anomalous row, and 0 for a normal one.
        """
        return self.fit(X, sample_weight=sample_weight).labels_

    @changes_state
    def set_params(self, **params: Any) -> Self:
        """Set parameters. A fitted detector's scores and threshold always change together.

        `contamination` and the degree take effect at once, except for the degree of `KernelCF`.
        After changing any other parameter of the model, such as `scaling`, call `fit` again.

        Parameters
        ----------
        **params : dict
            New values, by the names of the constructor's parameters.

        Returns
        -------
        self : object
            The detector.
        """
        return BaseEstimator.set_params(self, **params)

    @reads_state
    def decision_function(self, X: ArrayLike) -> np.ndarray:
        """Score new rows. For the training rows, read `decision_scores_` instead.

        Parameters
        ----------
        X : array-like of shape (n_queries, n_features)
            The rows to score.

        Returns
        -------
        scores : ndarray of shape (n_queries,)
            Finite scores, higher for a more anomalous row.
        """
        return self._score(self._check_new_rows(X))

    @property
    @reads_state
    def decision_scores_(self) -> np.ndarray:
        """The score of each training row, left out of its own score. Computed on first use."""
        check_is_fitted(self)
        with locks_of(self).scoring_training_rows:
            if self._training.scores is None:
                self._check_all_parameters()
                self._training.scores = self._score_training_rows()
            return self._training.scores

    def __dir__(self) -> list[str]:
        # A notebook's display reads every listed attribute, which must not start a computation.
        hidden = {"_model"}
        if not self.__sklearn_is_fitted__() or self._training.scores is None:
            hidden |= {"decision_scores_", "threshold_", "labels_"}
        return [name for name in object.__dir__(self) if name not in hidden]

    def __setattr__(self, name: str, value: Any) -> None:
        is_public = not name.startswith("_") and not name.endswith("_")
        if is_public and name in self.__dict__ and name in self._get_param_names():
            self._change_parameter(name, value)
        else:
            super().__setattr__(name, value)

    @changes_state
    def _change_parameter(self, name: str, value: Any) -> None:
        """Set a parameter, and forget what was computed with its old value."""
        old = getattr(self, name)
        is_plain = isinstance(value, str | float | int | None)
        is_same = is_plain and type(value) is type(old) and value == old
        super().__setattr__(name, value)
        keeps_scores = name in (*_PARAMETERS_OUTSIDE_SCORES, *self._parameters_for_next_fit)
        if is_same or keeps_scores or not self.__sklearn_is_fitted__():
            return
        self._training.scores = None
        if name not in self._parameters_outside_model:
            self._training.forget_model()

    @reads_state
    def __getstate__(self) -> dict[str, Any]:
        # A copy, so that a pickle or a shallow copy is not changed by what happens next.
        state = dict(super().__getstate__())
        if "_training" in state:
            with locks_of(self).building_model:
                state["_training"] = self._training.copy()
        return state

    @reads_state
    def __sklearn_is_fitted__(self) -> bool:
        return "_training" in self.__dict__

    @property
    def _model(self) -> Any:
        training = self._training
        with locks_of(self).building_model:
            if training.arrivals:
                batches, weights = zip(*training.arrivals, strict=True)
                extended = self._extend_model(
                    training.model, np.concatenate(batches), np.concatenate(weights)
                )
                training.model, training.arrivals = extended, []
            if training.model is None:
                training.model = self._build_model(*training.weighted_rows())
            return training.model

    def _check_queries(self, X: ArrayLike) -> np.ndarray:
        check_is_fitted(self)
        self._check_all_parameters()
        return check_rows(self, X, reset=False)

    def _check_new_rows(self, X: ArrayLike) -> np.ndarray:
        """`_check_queries`, for the methods whose result misleads on the training rows."""
        queries = self._check_queries(X)
        if self._training.consists_of(queries):
            _warn_of_training_set()
        return queries

    def _weighted_scores(self) -> tuple[np.ndarray, np.ndarray]:
        scores, weights = self.decision_scores_, self._training.all_rows()[1]
        return scores[weights > 0], weights[weights > 0]

    def _score_training_rows(self) -> np.ndarray:
        X, weights = self._training.all_rows()
        scores = np.empty(len(X))
        scores[weights > 0] = self._score_left_out(*self._training.weighted_rows())
        if (weights == 0).any():  # such a row is an ordinary query
            scores[weights == 0] = self._score(X[weights == 0])
        return scores

    def _check_all_parameters(self) -> None:
        self._check_common_parameters()
        check_integer("window", self.window, optional=True)
        self._check_parameters()


def _warn_of_training_set() -> None:
    """Tell the caller of a detector's method that its queries are the training rows."""
    level = 1
    for frame, _ in walk_stack(sys._getframe()):
        if not frame.f_globals.get("__name__", "").startswith(("ucf.", "baselines.", "pyod.")):
            break
        level += 1
    warnings.warn(
        "X is the training set, so each row is scored against itself, which hides the anomalies. "
        "For the training rows, use decision_scores_ and labels_ (or fit_predict): they leave "
        "each row out of its own score.",
        UserWarning,
        stacklevel=level,
    )
