"""The fitted state of TabularUCF: a metric and the reference rows, from which it scores cells."""

from dataclasses import replace

import numpy as np

from ucf.tabular._christoffel import christoffel_score
from ucf.tabular._features import WordWeights
from ucf.tabular._metric import Metric
from ucf.tabular._plain import closeness_moments, product
from ucf.tabular._settings import Settings

SAME_ROW = 1e-5  # a distance below this is rounding noise
_FOLDS = 10
_LEAST_BLUR = 1e-3
_ROWS_FOR_BLUR = 256


class Model:
    """Scores blocks of cells, which have one line for each column.

    Parameters
    ----------
    cells : ndarray of shape (columns, reference rows)
        The reference rows, in random order.
    is_category : ndarray of shape (columns,)
    word_weights : dict or None
        The words' weights, from all the training rows, if the reference rows are only some of them.
    blur : float, optional
        That of another model, to put this one's scores on its scale.

    Attributes
    ----------
    rows, size : int
        The number of reference rows, and of all their coordinates.
    width : int
        The number of cells and coordinates that one row has.
    """

    _word_weights: WordWeights | None = None  # a model pickled by release 1.1 has none

    def __init__(
        self,
        cells: np.ndarray,
        is_category: np.ndarray,
        settings: Settings,
        word_weights: WordWeights | None,
        blur: float | None = None,
    ) -> None:
        self._settings, self._is_category = settings, is_category
        self._word_weights = word_weights
        self._metric = Metric()
        points = self._metric.fit(cells, is_category, settings, word_weights)
        self._reference = np.ascontiguousarray(points.T)
        self.rows, self.size = len(self._reference), self._reference.size
        self.width = len(cells) + len(points)
        self._penalties = np.zeros(cells.shape[1], np.float32)

        self._blur = blur or self._survey(points)
        self._held_out_scores: np.ndarray | None = None

    @property
    def metric(self) -> Metric:
        return self._metric

    @property
    def is_category(self) -> np.ndarray:
        return self._is_category

    @property
    def points(self) -> np.ndarray:
        """The reference rows, with one line for each coordinate."""
        return self._reference.T

    @property
    def follows_shape(self) -> bool:
        """Whether a row's score depends mostly on the rows near it."""
        return self._settings.degree > 1

    @property
    def has_repeats(self) -> bool:
        """Whether over 1% of the reference rows are copies, so that a large table has many more."""
        lengths = self._reference.astype(float) @ np.linspace(1, 2, self._reference.shape[1]) ** 0.5
        return len(np.unique(lengths)) < 0.99 * self.rows

    @property
    def cells_per_row(self) -> int:
        """How many numbers it takes to score one row."""
        return self.width

    def cross_fit(self, cells: np.ndarray) -> None:
        """Score each reference row with a metric that has not seen it, as a new row would be.

        `cells` are those that built the model. `score_left_out` uses the result from now on.
        """
        fold_of = np.arange(cells.shape[1]) % _FOLDS
        scores = np.empty(cells.shape[1])
        for fold in np.unique(fold_of):
            held = fold_of == fold
            # The ridge stays that of all rows: a larger one would lower the held-out scores.
            settings = replace(self._settings, ridge=self._settings.ridge * (1 - held.mean()))
            others = type(self)(
                cells[:, ~held], self._is_category, settings, self._word_weights, self._blur
            )
            scores[held] = others.score_as_new(cells[:, held])
        self._held_out_scores = scores

    def score_as_new(self, cells: np.ndarray) -> np.ndarray:
        """The scores, with every reference row counted."""
        return self._score(cells, 0.0)[0]

    def score_left_out(self, cells: np.ndarray) -> np.ndarray:
        """The scores, where a row that equals a reference row is taken for it, and left out."""
        scores, twins = self._score(cells, SAME_ROW)
        if self._held_out_scores is not None:
            # Never below the score under the full metric, so that p-values stay valid on ties.
            found = twins >= 0
            scores[found] = np.maximum(scores[found], self._held_out_scores[twins[found]])
        return scores

    def nearby(self, points: np.ndarray) -> np.ndarray:
        """For each point, a mean of the reference rows in which the near ones count most."""
        weights = self._closeness(points, keep=True)[1]
        weights /= weights.max(axis=0)
        _raise_to_eighth_power(weights)
        sums = product(np.vstack([self.points, np.ones(self.rows, np.float32)]), weights)
        return sums[:-1] / sums[-1]

    def _closeness(self, points: np.ndarray, keep: bool) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of closeness, and, with `keep`, its value for each pair."""
        offsets = np.zeros(points.shape[1], np.float32)
        moments, _, closeness = closeness_moments(
            points, offsets, self._reference, self._penalties, SAME_ROW, order=2, keep=keep
        )
        return moments, closeness

    def _survey(self, points: np.ndarray) -> float:
        """Compare the reference rows with each other: set their penalties, and return the blur."""
        suspicion = self._settings.suspicion
        surveyed = points if suspicion else points[:, :_ROWS_FOR_BLUR]
        moments, closeness = self._closeness(surveyed, keep=suspicion > 0)
        if suspicion:
            # An anomaly among the reference rows should not vouch for the rows next to it.
            isolation = _soft_nearest_distance(closeness)
            self._penalties = suspicion * (isolation - np.median(isolation)).clip(0)
        return self._settings.blur * float(np.sqrt(np.median(moments[1]))) + _LEAST_BLUR

    def _score(self, cells: np.ndarray, same: float) -> tuple[np.ndarray, np.ndarray]:
        points, surcharges = self._metric.embed(cells)
        offsets = np.bincount(surcharges.rows, surcharges.costs, cells.shape[1]).astype(np.float32)
        return self.score_points(points, offsets, same)

    def score_points(
        self, points: np.ndarray, offsets: np.ndarray, same: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The scores, and the reference row nearer than `same` that each leaves out, or -1."""
        degree = self._settings.degree
        order = 2 if degree == 1 else 8
        moments, twins, _ = closeness_moments(
            points, offsets, self._reference, self._penalties, same, order, keep=False
        )
        # A twin takes its mass with it, so that leaving it out can only raise the score.
        mass = 1 - (twins >= 0) / self.rows
        return christoffel_score(moments, mass, self._blur, degree), twins


def _raise_to_eighth_power(values: np.ndarray) -> None:
    np.maximum(values, 1e-4, out=values)  # smaller numbers would be slow, and then 0
    for _ in range(3):
        values *= values


def _soft_nearest_distance(closeness: np.ndarray) -> np.ndarray:
    """The distance that stands for a power mean of closeness, in which near rows count most."""
    _raise_to_eighth_power(closeness)
    return closeness.mean(axis=0) ** (-1 / 8) - 1
