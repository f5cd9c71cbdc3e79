"""Place rows in a space where the L1 distance sees both odd values and odd combinations."""

from typing import NamedTuple

import numpy as np

from ucf.tabular._features import Features, WordWeights
from ucf.tabular._numbers import as_lines, rarity_weight
from ucf.tabular._settings import Settings
from ucf.tabular._whitening import Whitening

_CHANGE_WEIGHT = 2  # a change from a constant, against a value that one row has
_GAP_WEIGHT = 0.15
_HALF_DISTANCE = 0.25  # where closeness is 1/2, in units of a typical point's length


class Surcharges(NamedTuple):
    """The cells that are gaps or changes, and what each adds to all distances from its row."""

    columns: np.ndarray
    rows: np.ndarray
    costs: np.ndarray


class Metric:
    """A row's point is its features, followed by the same features whitened.

    Attributes
    ----------
    owners : ndarray
        The column that each coordinate comes from.
    """

    def fit(
        self,
        cells: np.ndarray,
        is_category: np.ndarray,
        settings: Settings,
        word_weights: WordWeights | None,
    ) -> np.ndarray:
        """Learn from the cells of the reference rows, and return their points."""
        self._features = Features(cells, is_category, settings, word_weights)
        self.owners = np.tile(self._features.owners, 2)
        features = with_gaps = self._features.transform(cells)[0]
        unknown = np.isnan(features)
        if unknown.any():
            mean = np.nanmean(features.clip(-2, 2), axis=1, keepdims=True)
            self._fit_whitening(np.where(unknown, mean, features), settings)
            features = self._centre + self._centred(features)
        kept = self._fit_whitening(features, settings)

        share = settings.whitened_share
        plain_length = _mean_length(kept)
        whitened_length = _mean_length(self._whitening.apply(kept))
        self._plain_scale = np.float32((1 - share) / plain_length / _HALF_DISTANCE)
        self._whitened_scale = np.float32(share / whitened_length / _HALF_DISTANCE)

        change = np.float32(_CHANGE_WEIGHT * rarity_weight(1 / cells.shape[1]))
        self._change_cost = change * (self._plain_scale + self._whitened_scale)
        # A filled gap looks more ordinary than any real value, so it costs a little, if it is rare.
        gap_share = (np.isnan(cells).sum(axis=1) + 1) / (cells.shape[1] + 1)
        column_length = 1 / _HALF_DISTANCE / len(cells)
        self._gap_costs = (-_GAP_WEIGHT * column_length * np.log(gap_share)).astype(np.float32)
        return self._place(with_gaps)

    def embed(self, cells: np.ndarray) -> tuple[np.ndarray, Surcharges]:
        """The points, with one line for each coordinate, and what they cannot express."""
        features, changes = self._features.transform(cells)
        columns, rows = _places(changes | np.isnan(cells))
        costs = np.where(changes[columns, rows], self._change_cost, self._gap_costs[columns])
        return self._place(features), Surcharges(columns, rows, costs)

    def unknown(self, cells: np.ndarray) -> np.ndarray:
        """Which features of these cells have to be filled in."""
        if not np.isnan(cells).any():
            return np.zeros((len(self._centre), cells.shape[1]), bool)
        return np.isnan(self._features.transform(cells)[0])

    def filled(self, features: np.ndarray, unknown: np.ndarray) -> np.ndarray:
        """Overwrite the unknown ones among centred features with what the others predict."""
        rows = np.flatnonzero(unknown.any(axis=0))
        if len(rows):
            features[unknown] = 0
            features[:, rows] = self._whitening.fill(features[:, rows], unknown[:, rows])
        return features

    def points_of(self, plain: np.ndarray) -> np.ndarray:
        """The points whose first half is `plain`."""
        whitened = self._whitening.apply(plain)
        whitened *= self._whitened_scale / self._plain_scale
        return np.concatenate([plain, whitened])

    def predict(self, plain: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each of the first coordinates as the others predict it, and its whitened residual."""
        precision = self._whitening.precision()
        residual = self._whitening.apply(self._whitening.apply(plain)) / precision
        return plain - residual, residual * np.sqrt(precision)

    def _place(self, features: np.ndarray) -> np.ndarray:
        features = self._centred(features)
        whitened = self._whitening.apply(features)
        points = np.empty((2 * len(features), features.shape[1]), np.float32)
        np.multiply(features, self._plain_scale, out=points[: len(features)])
        np.multiply(whitened, self._whitened_scale, out=points[len(features) :])
        return points

    def _fit_whitening(self, features: np.ndarray, settings: Settings) -> np.ndarray:
        """Set the centre and the whitening, and return the centred rows that decided them."""
        kept = _without_farthest(features, settings.trim) if settings.trim else features
        self._centre = as_lines(kept.mean(axis=1, dtype=float))
        kept = kept - self._centre
        self._whitening = Whitening(kept, settings)
        return kept

    def _centred(self, features: np.ndarray) -> np.ndarray:
        """The features about their centre, with the unknown ones filled in."""
        features = features - self._centre
        return self.filled(features, np.isnan(features))


def _places(mask: np.ndarray) -> tuple[np.ndarray, ...]:
    """As `np.nonzero`, but several times faster, by following the order in memory."""
    if mask.flags.c_contiguous:
        return np.divmod(np.flatnonzero(mask), mask.shape[1])
    return np.divmod(np.flatnonzero(mask.T), mask.shape[0])[::-1]


def _without_farthest(features: np.ndarray, share: float) -> np.ndarray:
    # Clipped, so that one huge value cannot move the centre.
    centre = features.clip(-2, 2).mean(axis=1, keepdims=True, dtype=float)
    lengths = np.abs(features - centre).sum(axis=0)
    # The margin keeps tied rows together, whatever their rounding.
    kept = features[:, lengths <= np.quantile(lengths, 1 - share, method="higher") * (1 + 1e-5)]
    return kept if np.ptp(kept, axis=1).max(initial=0) > 1e-5 else features


def _mean_length(features: np.ndarray) -> float:
    return float(np.abs(features).sum(dtype=float)) / features.shape[1] or 1.0
