"""Judge the cells of one column by the rest of their rows."""

import numpy as np

from ucf.cells._neighbours import WINDOW, Order
from ucf.cells._scales import Tail
from ucf.cells._trends import Discriminant, Rows, Term, Trend, likelihood

# These put the kinds of score on one scale, on which clean tables stay below the bar.
_NUMBER_WEIGHT, _CLASS_WEIGHT, _NUMBER_AS_CLASS_WEIGHT = 0.7, 0.68, 0.25
_ORDINARY = 1.1  # at this ratio in its best comparison, a number is spared the others
_TRUSTS = np.array([1e9, 100, 30, 8, 2, 0.5, 0.1, 0.02])  # a guess counts as so many neighbours


class Comparison:
    """How far a number lies from the nearest two of its neighbours' numbers, net of a trend.

    Attributes
    ----------
    coarseness : float
        The logarithm of the usual distance, in steps of the column. Less is better.
    """

    def __init__(self, rows: Rows, trend: Trend, order: Order) -> None:
        self.trend, self.order = trend, order
        self.step = Term(trend.target.column, f"{trend.target.shape} step")
        guesses = rows[trend][order.members]
        self.residuals = (rows[trend.target][order.members] - guesses).astype(np.float32)
        self.guesses = order.means(guesses)
        distances = self._distances(self.residuals, order.middles)
        known = np.sort(distances[np.isfinite(distances)])
        typical = known[: 1 + len(known) * 9 // 10].mean() if len(known) else 1.0
        # Only a formula can be exact. A trend of straight pieces is always a little off.
        self.floor = 0.3 * typical + (1e-6 if trend.is_formula else 0.003)
        logs = np.log(np.where(np.isfinite(distances), distances, typical) + self.floor)
        local = np.exp(order.means(logs))
        self.spreads = np.maximum(0.3 * local + 0.7 * (typical + self.floor), 0.9 * local)
        steps = rows[self.step][order.members]
        self.coarseness = round(np.mean(np.log(np.exp(logs) / steps + 0.5)), 6)

    def __call__(self, rows: Rows) -> np.ndarray:
        """The logarithm of each row's distance over the usual one, or NaN if it has none."""
        guesses, slack = rows[self.trend], rows[self.step]
        places, has_place = self.order.locate(rows, guesses)
        if not self.trend.is_formula:
            slack = slack + rows[self.trend.doubt]
            if self.order.key is None:  # where rows are sparse, the neighbours are less alike
                slack += 0.2 * np.abs(guesses - self.guesses[places])
        residuals = (rows[self.trend.target] - guesses).clip(-1e30, 1e30).astype(np.float32)
        distances = self._distances(residuals, places)
        logs = np.log((distances + self.floor + slack) / (self.spreads[places] + slack))
        return np.where(has_place & (distances < np.inf), logs, np.nan)

    def expected(self, rows: Rows) -> np.ndarray:
        places = self.order.locate(rows, rows[self.trend])[0]
        fitted = rows[self.trend] + self.order.medians(self.residuals, places)
        return self.trend.value(rows.scales[self.step.column], fitted)

    def _distances(self, residuals: np.ndarray, places: np.ndarray) -> np.ndarray:
        gaps = self.order.windows(self.residuals, places)
        gaps -= residuals[:, None]
        np.abs(gaps, out=gaps).sort(axis=1)
        # A row that is among the reference rows finds itself first, and skips that one.
        is_itself = gaps[:, 0] <= 1e-6 * np.abs(residuals) + 1e-12
        nearest = np.where(is_itself, gaps[:, 1], gaps[:, 0])
        pair = (gaps[:, 1] + np.where(is_itself, gaps[:, 2], gaps[:, 0])) / 2
        others = self.order.sizes[places] - is_itself
        return np.where(others > 3, pair, np.where(others > 1, nearest, np.inf)).astype(float)


class NumberContext:
    """Scores a number by the geometric mean of its distances in several comparisons."""

    def __init__(self, rows: Rows, usable: np.ndarray, comparisons: list[Comparison]) -> None:
        self.comparisons = sorted(comparisons, key=lambda each: each.coarseness)
        coarseness = np.array([each.coarseness for each in self.comparisons])
        self.weights = np.exp((coarseness[0] - coarseness) / 2)
        self.orders = [each.order for each in self.comparisons]
        given = [
            column
            for each in self.comparisons
            for column in [each.order.key, *each.trend.influences, *each.order.axes]
        ]
        self.given = [column for column in dict.fromkeys(given) if column is not None]
        # Among tied numbers most distances are 0, which says little about their tail.
        least_scale = 0.15 * (1 + min(np.exp(-coarseness[0]), 1))
        self.tail = Tail(np.nan_to_num(self._ratios(rows)[usable], nan=1.0), least_scale, 0.03)

    def __call__(self, rows: Rows) -> np.ndarray:
        return _NUMBER_WEIGHT * self.tail(self._ratios(rows))

    def expected(self, rows: Rows) -> np.ndarray:
        return self.comparisons[0].expected(rows)

    def _ratios(self, rows: Rows) -> np.ndarray:
        logs = self.comparisons[0](rows)
        doubtful = np.flatnonzero(~(logs < np.log(_ORDINARY)))
        if len(doubtful) and len(self.comparisons) > 1:
            some = rows.take(doubtful)
            table = np.array([logs[doubtful], *(each(some) for each in self.comparisons[1:])])
            weights = np.where(np.isnan(table), 0, self.weights[:, None])
            total = weights.sum(axis=0)
            logs[doubtful] = np.nansum(weights * table, axis=0) / np.where(total, total, np.nan)
        return np.exp(logs)


class ClassContext:
    """Scores a class by its chance: the discriminants' guess, corrected by the neighbours.

    Attributes
    ----------
    certainty : float
        The logarithm of how many times fewer mistakes that makes than drawing by the shares.
    """

    def __init__(self, rows: Rows, discriminant: Discriminant, orders: list[Order]) -> None:
        self.discriminant, self.column = discriminant, discriminant.column
        scale, classes = rows.scales[self.column], rows[Term(self.column, "classes")]
        self.shares = np.maximum(scale.class_counts, 0.5) / scale.class_counts.sum()
        is_word = scale.is_category or scale.distinct == 2
        self.weight = _CLASS_WEIGHT if is_word else _NUMBER_AS_CLASS_WEIGHT
        chances, guess = discriminant(rows)
        self.votes: list[tuple[Order, np.ndarray, float]] = []
        for order in orders:
            known = classes[order.members].astype(np.float32)
            same, others = self._count(rows, guess, order, known)
            trials = (same + _TRUSTS[:, None] * chances) / (others + _TRUSTS[:, None])
            fits = likelihood(trials, self.shares[classes]).round(4)
            if fits.max() > fits[0] + 5:
                chances = trials[fits.argmax()]
                self.votes.append((order, known, _TRUSTS[fits.argmax()]))
        self.orders = [order for order, _, _ in self.votes]
        keys = [c for each in self.orders if each.key is not None for c in [each.key, *each.axes]]
        self.given = list(dict.fromkeys([*keys, *discriminant.influences]))
        mistakes = 1.0001 - np.array([self.shares[classes].mean(), chances.mean()])
        self.certainty = max(np.log(mistakes[0] / mistakes[1]), 0)
        # Where many rows are surprising, the chances are too sure of themselves.
        usual = np.quantile(self._scores(chances, self.shares[classes]), 0.97)
        self.weight *= min(9 / (usual + 1e-9), 1)

    def __call__(self, rows: Rows) -> np.ndarray:
        shares = self.shares[rows[Term(self.column, "classes")]]
        chances, guess = self.discriminant(rows)
        for order, known, trust in self.votes:
            same, others = self._count(rows, guess, order, known)
            chances = (same + trust * chances) / (others + trust)
        return self.weight * self._scores(chances, shares) * ~np.isinf(rows.cells[self.column])

    def _scores(self, chances: np.ndarray, shares: np.ndarray) -> np.ndarray:
        surprise = -np.log(np.maximum(chances, shares * np.exp(-5 - min(self.certainty, 2))))
        # Half of a class's own rarity is forgiven, and a contradiction counts for more in a column
        # that the others decide.
        scores = 2.25 * np.maximum(surprise + np.log(shares) / 2, 0)
        return scores + (1 + 3 * min(self.certainty, 3)) * np.minimum(surprise / 2, 1)

    def expected(self, rows: Rows) -> np.ndarray:
        scale, guess = rows.scales[self.column], self.discriminant(rows)[1]
        classes = np.array([*scale.main_classes, -1])[guess.astype(int)]
        for order, known, _ in self.votes[-1:]:  # where most agree, the median is their class
            classes = order.medians(known, order.locate(rows, guess)[0]).astype(int)
        return np.append(scale.levels, [scale.middle, np.nan])[classes]

    def _count(
        self, rows: Rows, guess: np.ndarray, order: Order, known: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """How many neighbours have the row's class, and how many there are, less the row itself."""
        places, has_place = order.locate(rows, guess)
        own = rows[Term(self.column, "classes")].astype(np.float32)
        same = (order.windows(known, places) == own[:, None]) @ np.ones(WINDOW, np.float32)
        return (same - (same > 0)) * has_place, (order.sizes[places] - (same > 0)) * has_place
