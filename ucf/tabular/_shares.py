"""Share a row's score among its columns, by how far it falls when each cell is made ordinary."""

import numpy as np

from ucf.tabular._model import SAME_ROW, Model
from ucf.tabular._plain import product, sum_in_order

_SAMPLE_ROWS = 256
_EXTREME = 0.01  # the share of the reference rows, at each end, whose values are not ordinary


class Explainer:
    """Gives blocks of cells their shares.

    A row is scored again with one cell made ordinary, for each of its likeliest columns, and each
    gets the fall in the score. Cells that are odd together, such as a price and its total, leave
    most of the score unexplained. That rest goes to the columns by how far apart they lie.
    """

    def __init__(self, model: Model) -> None:
        self._model, self._metric = model, model.metric
        features = model.points[: len(model.points) // 2]
        self._owners = self._metric.owners[: len(features), None]
        levels = np.quantile(features, [_EXTREME, 0.5, 1 - _EXTREME], axis=1, keepdims=True)
        self._low, median, self._high = levels.astype(np.float32)
        self._median = self._metric.points_of(median)
        some = model.points[:, :_SAMPLE_ROWS]
        no_costs = np.zeros((len(model.is_category), some.shape[1]), np.float32)
        self._ordinary_score = np.median(self._score(some, no_costs[0]))
        # Among many words that are equally common, each is far from the median, but none is odd.
        squares = self._squares_by_column(some - self._median, no_costs)
        self._usual_squares = (model.is_category * np.median(squares, axis=1))[:, None]
        self._words = []  # for each category, its lines, and their values for each common word
        for column in np.intersect1d(np.flatnonzero(model.is_category), self._owners):
            lines = np.flatnonzero(self._owners == column)
            words, counts = np.unique(some[lines].T, axis=0, return_counts=True)
            self._words.append((lines, words[counts >= min(counts.max(), 2)]))

    def shares(self, cells: np.ndarray) -> np.ndarray:
        """An array like `cells`, in which the shares of each row sum to 1."""
        metric, rows = self._metric, np.arange(cells.shape[1])
        points, surcharges = metric.embed(cells)
        costs = np.zeros(cells.shape, np.float32)
        costs[surcharges.columns, surcharges.rows] = surcharges.costs
        features, offsets = points[: len(self._owners)], sum_in_order(costs)
        score, unknown = self._score(points, offsets), metric.unknown(cells)

        # Each guess at the ordinary features comes with how far each column is from it.
        predicted, residuals = metric.predict(features)
        apart = self._squares_by_column(points - self._median, costs) - self._usual_squares
        guesses = [
            (self._median[: len(features)].copy(), apart.copy(), 1),
            (predicted.clip(self._low, self._high), self._squares_by_column(residuals, costs), 2),
        ]
        if self._model.follows_shape:  # then a row can be odd for breaking a curved relation
            nearby = self._model.nearby(points)
            apart = self._squares_by_column(points - nearby, costs)
            guesses.append((nearby[: len(features)], apart.copy(), 2))

        falls = np.zeros(cells.shape)
        for guess, promise, tries in guesses:
            self._round_to_words(guess)
            for _ in range(min(tries, len(cells))):
                tried = promise.argmax(axis=0)
                promise[tried, rows] = -np.inf
                mended = np.where(self._owners == tried, guess, features)
                mended = metric.points_of(metric.filled(mended, unknown))
                fall = score - self._score(mended, offsets - costs[tried, rows])
                falls[tried, rows] = np.maximum(falls[tried, rows], fall)

        rest = (score - self._ordinary_score - sum_in_order(falls)).clip(1e-9)
        apart = apart.clip(1e-12)  # a row with nothing to explain gets equal shares
        shares = falls + rest * apart / sum_in_order(apart)
        return shares / sum_in_order(shares)

    def _round_to_words(self, features: np.ndarray) -> None:
        """A blend of words is nearer to all rows than any word is, so it would be blamed."""
        for lines, words in self._words:
            overlap = product(words, features[lines])
            nearest = (2 * overlap - (words**2).sum(axis=1, keepdims=True)).argmax(axis=0)
            features[lines] = words[nearest].T

    def _score(self, points: np.ndarray, offsets: np.ndarray) -> np.ndarray:
        return self._model.score_points(points, offsets, SAME_ROW)[0]

    def _squares_by_column(self, gaps: np.ndarray, costs: np.ndarray) -> np.ndarray:
        squares = costs.astype(float) ** 2
        for owner, line in zip(self._metric.owners, gaps.astype(float) ** 2, strict=False):
            squares[owner] += line
        return squares
