"""Scale columns of numbers so that they have no unit.

Arrays here have one line for each column, and one entry in it for each row.
"""

import numpy as np

from ucf.tabular._settings import Settings

ROUNDING = 1e-12  # a spread below this share of a column's values is no spread
_SAME_VALUE = 1e-6  # in units of the usual range
_MOST_STEPS = 32
_KNEE = 6  # beyond so many mean deviations, a tail grows as a square root
_FAR_SLOPE = 3
_FARTHEST = 1e9  # keeps every later sum within single precision


class NumberScaling:
    """Centres each column on its median, divides it by its usual range, and shortens its tails.

    Attributes
    ----------
    varying : ndarray
        The columns that vary in the reference rows.
    """

    def __init__(self, cells: np.ndarray, columns: np.ndarray, settings: Settings) -> None:
        self._margin = np.float32(settings.margin)
        ordered = np.sort(cells[columns], axis=1) / 2  # halves, so that no range overflows
        counts = np.count_nonzero(~np.isnan(ordered), axis=1)

        def at(ranks: np.ndarray) -> np.ndarray:
            return ordered[np.arange(len(columns)), np.maximum(ranks, 0), None]

        least, greatest = at(0 * counts), at(counts - 1)
        median = at((counts - 1) // 2) / 2 + at(counts // 2) / 2
        noise = np.maximum(ROUNDING * np.maximum(-least, greatest), np.finfo(float).tiny)
        varies = (greatest - least > noise)[:, 0]
        self.varying, self._has_constants = columns[varies], not varies.all()
        self._floor, self._ceiling = np.full((2, len(cells), 1), np.nan)  # NaN bounds nothing
        with np.errstate(over="ignore"):
            self._floor[columns[~varies]] = 2 * (median - noise)[~varies]
            self._ceiling[columns[~varies]] = 2 * (median + noise)[~varies]

        # The usual range ignores a few values at each end, so that a typo cannot flatten it.
        ignored = np.minimum(np.ceil(settings.tail * counts), counts // 10).astype(int)
        low, high = at(ignored), at(counts - 1 - ignored)
        is_flat = high - low <= noise
        low = np.where(is_flat, least, low)[varies]
        high = np.where(is_flat, greatest, high)[varies]
        span, median = high - low, median[varies]
        self._scale, self._shift = 0.5 / span, median / span
        self._low, self._high = as_lines((low - median) / span), as_lines((high - median) / span)
        self._fit_shape((ordered[varies].clip(low, high) - low) / span, counts[varies])

    def transform(self, cells: np.ndarray) -> np.ndarray:
        """The features of the varying columns, in single precision. A gap stays NaN."""
        precise = cells[self.varying]
        with np.errstate(over="ignore"):
            precise *= self._scale
            precise -= self._shift
            scaled = precise.astype(np.float32)
        scaled.clip(-_FARTHEST, _FARTHEST, out=scaled)
        # In place where possible, since a new array costs more than the arithmetic in it.
        inside = np.maximum(scaled, self._low)
        np.minimum(inside, self._high, out=inside)
        scaled -= inside
        far = scaled.clip(-self._margin, self._margin)
        np.subtract(scaled, far, out=far)
        far *= _FAR_SLOPE - 1
        scaled += far
        if len(self._stepped):
            inside[self._stepped] = self._round_to_levels(inside[self._stepped])
        inside[self._tailed] = self._shorten_tails(inside[self._tailed])
        scaled += inside
        scaled *= self._weight
        return scaled

    def has_moved(self, cells: np.ndarray) -> np.ndarray:
        """Whether each cell is in a constant column and holds another number."""
        if not self._has_constants:
            return np.zeros_like(cells, dtype=bool)
        return (cells < self._floor) | (cells > self._ceiling)

    def _round_to_levels(self, values: np.ndarray) -> np.ndarray:
        """Among whole degrees, 20.5 is as ordinary as 20 and 21. Halves round up in any unit."""
        low = self._low[self._stepped]
        values -= low
        values *= self._steps
        values += np.float32(0.501)
        np.floor(values, out=values)
        values /= self._steps
        values += low
        return values

    def _shorten_tails(self, values: np.ndarray) -> np.ndarray:
        """x / sqrt(1 + curvature |x|)."""
        divisor = np.abs(values)
        divisor *= self._curvature
        divisor += 1
        values /= np.sqrt(divisor, out=divisor)
        return values

    def _fit_shape(self, ordered: np.ndarray, counts: np.ndarray) -> None:
        """`ordered` holds each column's values from 0 to 1, and then its gaps."""
        mean = np.nansum(ordered, axis=1) / counts
        deviation = np.nansum(np.abs(ordered - mean[:, None]), axis=1) / counts
        deviation = np.maximum(deviation, 1 / ordered.shape[1])
        self._weight = as_lines(rarity_weight(deviation))

        rises = np.diff(ordered, axis=1)
        is_step = rises > _SAME_VALUE
        steps = np.count_nonzero(is_step, axis=1)
        # Two values have no tail to shorten, and no grid.
        self._tailed = np.flatnonzero(steps > 1)
        self._curvature = as_lines(1 / (_KNEE * deviation[self._tailed]))
        few = np.flatnonzero((steps > 1) & (steps <= _MOST_STEPS))
        uneven = is_step[few] & (np.abs(rises[few] * steps[few, None] - 1) > 1e-3)
        self._stepped = few[~uneven.any(axis=1)]
        self._steps = as_lines(steps[self._stepped])


def rarity_weight(mean_deviation: np.ndarray | float) -> np.ndarray:
    """The weight of a feature of range 1: the more seldom it leaves its usual value, the more."""
    return 1 / np.sqrt(4 * mean_deviation)


def as_lines(values: np.ndarray) -> np.ndarray:
    """One single-precision number for each line of an array."""
    return values.astype(np.float32).reshape(-1, 1)
