"""Predict a column from a few terms of the others, by robust least squares."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ucf.cells._scales import Scale

_PRICE = 9  # a term must gain so many times what one that is only noise would


class Term(NamedTuple):
    """A function of one column. `Rows` says what each shape means."""

    column: int
    shape: str
    at: float = 0.0


class Rows(dict[Any, np.ndarray]):
    """Some rows, and the values in them of each term or trend, computed when first asked for."""

    def __init__(self, scales: list[Scale], cells: np.ndarray) -> None:
        self.scales, self.cells, self.count = scales, cells, cells.shape[1]

    def __missing__(self, key: Any) -> np.ndarray:
        self[key] = self._compute(*key) if isinstance(key, Term) else key(self)
        return self[key]

    def take(self, places: np.ndarray) -> "Rows":
        return _SomeRows(self, places)

    def _compute(self, column: int, shape: str, at: float) -> np.ndarray:
        scale, cells = self.scales[column], self.cells[column]
        match shape:
            case "value":
                return np.where(np.isinf(cells), np.nan, cells)
            case "classes":
                return scale.classes(cells)
            case "lost" if scale.is_category:
                return ~np.isfinite(cells)
            case "is":
                return (self[Term(column, "classes")] == at).astype(float)
        values = self[Term(column, "value")]
        match shape:
            case "usable":
                return np.isfinite(values) & ~_is_among(values, scale.spikes)
            case "surprise":
                return scale.surprise(values, self[Term(column, "bent")])
            case "plain":
                return (values - scale.middle) / scale.width
            case "log":
                return np.log(np.maximum(values / scale.middle, 1e-9))
            case "bent":
                return np.where(_is_among(values, scale.aside), np.nan, scale.bend(values))
            case "clipped":  # a gap counts as the median, and a class term makes up for it
                bent = self[Term(column, "bent")]
                return np.where(np.isnan(bent), 0, bent.clip(scale.low, scale.high))
            case "lost":  # how much the clipped term misses of the cell
                beyond = np.abs(self[Term(column, "bent")] - self[Term(column, "clipped")])
                return np.where(np.isnan(values), 1, np.fmax(beyond, 0))
            case "ramp":
                return np.maximum(self[Term(column, "clipped")], at)
            case "place":  # where a row stands among those that are sorted by this column
                if scale.is_category:
                    return self[Term(column, "classes")].astype(float)
                bent = scale.bend(values).clip(scale.low - 1, scale.high + 1)
                return np.where(np.isnan(bent), scale.low - 2, bent)
            case "plain step":
                return np.full(self.count, scale.step / scale.width)
            case "log step":
                return scale.step / np.maximum(values, scale.step)
            case "bent step":
                return scale.bent_step(values)
        raise KeyError(shape)

    def stack(self, terms: list[Term]) -> np.ndarray:
        return np.array([self[term] for term in terms]).reshape(len(terms), self.count)


class _SomeRows(Rows):
    """Some of the rows of `whole`, which lends them what it has computed."""

    def __init__(self, whole: Rows, places: np.ndarray) -> None:
        self.whole, self.places = whole, places
        self.scales, self.count = whole.scales, len(places)

    def __missing__(self, key: Any) -> np.ndarray:
        is_lent = isinstance(key, Term) or key in self.whole
        self[key] = self.whole[key][self.places] if is_lent else key(self)
        return self[key]


def _is_among(values: np.ndarray, few: np.ndarray) -> np.ndarray:
    return (values == few[:, None]).any(axis=0)


@dataclass(eq=False)
class Trend:
    """`target` is about `constant` plus the terms times their coefficients.

    `influences` gives the standard deviation that each column adds to it, the largest first.
    """

    target: Term
    terms: list[Term] = field(default_factory=list)
    coefficients: np.ndarray = field(default_factory=lambda: np.empty(0))
    constant: float = 0.0
    influences: dict[int, float] = field(default_factory=dict)

    @property
    def is_formula(self) -> bool:
        return self.target.shape != "bent"

    @property
    def columns(self) -> list[int]:
        return list(dict.fromkeys(term.column for term in self.terms))

    def __call__(self, rows: Rows) -> np.ndarray:
        total = np.full(rows.count, self.constant)
        for term, coefficient in zip(self.terms, self.coefficients, strict=True):
            total += coefficient * rows[term]
        return total

    def doubt(self, rows: Rows) -> np.ndarray:
        """How far off the trend may be where a cell that it needs is missing or extreme."""
        total = np.zeros(rows.count)
        for column, influence in self.influences.items():
            total += influence * rows[Term(column, "lost")]
        return total

    def value(self, scale: Scale, fitted: np.ndarray) -> np.ndarray:
        """The numbers at which the target has these values."""
        if self.target.shape == "plain":
            return scale.middle + scale.width * fitted
        if self.target.shape == "log":
            return scale.middle * np.exp(fitted.clip(-99, 99))
        return scale.unbend(fitted)


class Moments:
    """The covariance matrix of some terms, from which each column picks those that predict it."""

    def __init__(self, terms: list[Term], lines: np.ndarray) -> None:
        self.terms, self.columns = terms, np.array([term.column for term in terms])
        self.index = {term: i for i, term in enumerate(terms)}
        self.means = lines.mean(axis=1)
        centred = lines - self.means[:, None]
        self.matrix = centred @ centred.T / lines.shape[1]
        self.variances = self.matrix.diagonal().copy()

    def select(self, targets: list[Term], rows: int, most: int) -> tuple[list[Term], float]:
        """Add the best term of another column while that gains more than chance would.

        Returns the terms, and the share of the targets' variance that they leave.
        """
        places = [self.index[target] for target in targets]
        spreads = np.sqrt(self.variances[places] + 0.02 * (len(places) > 1) + 1e-12)
        shared = self.matrix[places] / spreads[:, None]
        total = left = float(np.sum(self.variances[places] / spreads**2)) + 1e-12
        own = self.variances.copy()  # what the chosen terms do not explain of each term
        least = np.where(self.columns == targets[0].column, np.inf, 1e-5 * own + 1e-12)
        # Of two terms that are as good, the first wins, whatever the rounding.
        preference = 1 - 1e-7 * np.arange(len(own))
        price = (_PRICE + 2 * len(places) - 2) / len(places) / rows
        chosen, factor = [], np.empty((most, len(own)))
        for k in range(min(most, rows // 10)):
            gains = (shared**2).sum(axis=0) * preference / np.where(own > least, own, np.inf)
            best = gains.argmax()
            if gains[best] <= price * max(left, 1e-6 * total):
                break
            root = np.sqrt(own[best])
            factor[k] = (self.matrix[best] - factor[:k, best] @ factor[:k]) / root
            left -= gains[best] / preference[best]
            shared -= shared[:, best, None] / root * factor[k]
            own -= factor[k] ** 2
            chosen.append(self.terms[best])
        return chosen, left / total


def fit_trend(
    rows: Rows, target: Term, terms: list[Term], usable: np.ndarray, rounds: int
) -> Trend:
    """Least squares, reweighted against outliers. A term that then adds nothing is dropped."""
    design = np.vstack([np.ones(rows.count), rows.stack(terms)])
    usable = usable & np.isfinite(design.sum(axis=0) + rows[target])
    if usable.sum() < 20 or not terms:
        return Trend(target)
    design, values = design.compress(usable, axis=1), rows[target][usable]
    weights = np.ones(len(values))
    for last in np.arange(rounds) == rounds - 1:
        weighted = design * weights
        gram = weighted @ design.T
        inverse = np.linalg.inv(gram + np.diag(1e-11 * gram.diagonal() + 1e-9))
        coefficients = inverse @ (weighted @ values)
        misses = np.abs(values - coefficients @ design)
        spread = max(1.5 * np.partition(misses, len(misses) // 2)[len(misses) // 2], 1e-6)
        if last:
            break
        weights = 1 / (1 + (misses / (3 * spread)) ** 2) ** 2
    needed = coefficients[1:] ** 2 / inverse.diagonal()[1:] > _PRICE * spread**2
    if target.shape != "bent" and not needed.all():
        kept = [term for term, is_needed in zip(terms, needed, strict=True) if is_needed]
        return fit_trend(rows, target, kept, usable, rounds)
    means = gram[0, 1:] / gram[0, 0]
    covariances = gram[1:, 1:] / gram[0, 0] - np.outer(means, means)
    columns = np.array([term.column for term in terms])
    parts = (covariances * (columns == columns[:, None])) @ coefficients[1:] * coefficients[1:]
    return Trend(target, terms, coefficients[1:], coefficients[0], _by_column(terms, parts))


def _by_column(terms: list[Term], variances: np.ndarray) -> dict[int, float]:
    """The standard deviation that each column's terms add up to, the largest first."""
    totals: Counter[int] = Counter()
    for term, variance in zip(terms, variances, strict=True):
        totals[term.column] += round(variance, 9)
    return {column: np.sqrt(max(total, 1e-9)) for column, total in totals.most_common()}


class Discriminant:
    """The chance of each main class of a column, and of all others, from linear discriminants."""

    def __init__(self, rows: Rows, moments: Moments, column: int) -> None:
        scale = rows.scales[column]
        main = scale.main_classes
        self.column, self.groups = column, np.full(len(scale.class_counts), len(main))
        self.groups[main] = np.arange(len(main))
        group_counts = np.bincount(self.groups, scale.class_counts)
        self.shares = (scale.class_counts + 1e-9) / np.maximum(group_counts, 1)[self.groups]
        targets = [Term(column, "is", c) for c in main]
        self.terms, _ = moments.select(targets, rows.count, most=24)

        places = [moments.index[term] for term in self.terms]
        lines = rows.stack(self.terms) - moments.means[places, None]
        groups = self.groups[rows[Term(column, "classes")]]
        members = groups == np.arange(len(group_counts))[:, None]
        sizes = members.sum(axis=1)
        means = members @ lines.T / np.maximum(sizes, 1)[:, None]
        total = moments.matrix[np.ix_(places, places)]
        within = total - (means.T * sizes / rows.count) @ means + 0.05 * np.diag(total.diagonal())
        slopes = np.linalg.solve(within, means.T).T
        offsets = -(slopes * (means / 2 + moments.means[places])).sum(axis=1)

        # The classes are not normal, so the discriminants are overconfident: damp them.
        priors = np.log(group_counts / group_counts.sum() + 1e-12)
        evidence = slopes @ lines - (slopes * means / 2).sum(axis=1)[:, None]
        best, damping = -np.inf, 1.0
        for trial in (1, 0.7, 0.5, 0.3, 0.15, 0.07):
            chances = _softmax(priors[:, None] + trial * evidence)[groups, np.arange(rows.count)]
            fit = float(likelihood(chances, np.exp(priors)[groups]))
            if fit <= best + 1e-6:
                break
            best, damping = fit, trial
        self.slopes, self.offsets = damping * slopes, priors + damping * offsets
        variances = sizes @ self.slopes**2 / rows.count * total.diagonal()
        self.influences = _by_column(self.terms, variances)

    def __call__(self, rows: Rows) -> tuple[np.ndarray, np.ndarray]:
        """The chance of each row's own class, and its likeliest group plus that one's chance."""
        chances = _softmax(self.slopes @ rows.stack(self.terms) + self.offsets[:, None])
        classes = rows[Term(self.column, "classes")]
        own = chances[self.groups[classes], np.arange(rows.count)] * self.shares[classes]
        return own, chances.argmax(axis=0) + 0.99 * chances.max(axis=0)


def likelihood(chances: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Of classes with these chances, if one cell in 500 is wrong and drawn by the shares."""
    return np.log(chances + 0.002 * shares).sum(axis=-1)


def _softmax(logits: np.ndarray) -> np.ndarray:
    odds = np.exp(np.maximum(logits - logits.max(axis=0), -30))
    return odds / odds.sum(axis=0)
