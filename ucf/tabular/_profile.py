"""What a column usually holds, and how one value stands beside that."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

_USUAL_SHARE = 0.9
_DOMINANT_SHARE = 0.75
_RARE_SHARE = 0.2
_MOST_LISTED = 3
_MOST_LEVELS = 8  # a column with so few numbers is also judged by how often each occurs
_LONGEST_TEXT = 40


class Profile:
    """The cells of one column in some training rows.

    Parameters
    ----------
    cells : pandas.Series
        Floats, or words of the `category` type, with NaN for a gap.

    Attributes
    ----------
    is_number : bool
    gaps : int
    """

    def __init__(self, cells: pd.Series) -> None:
        self.cells = cells
        self.is_number = cells.dtype.kind == "f"
        self.gaps = int(cells.isna().sum())

    @cached_property
    def numbers(self) -> np.ndarray:
        """The numbers, in order."""
        return self.cells.to_numpy()[self._order] if self.is_number else np.empty(0)

    @cached_property
    def counts(self) -> dict[Any, int]:
        """The rows with each value, the commonest first. A gap is None."""
        counts = {**self.cells.value_counts(sort=False).to_dict(), None: self.gaps}
        return dict(sorted((pair for pair in counts.items() if pair[1]), key=lambda pair: -pair[1]))

    @cached_property
    def usual_range(self) -> tuple[float, float]:
        """The ends of the middle 90% of the numbers, as `usual` rounds them."""
        low, _, high = self._range_text.partition(" to ")
        return float(low), float(high or low)

    @cached_property
    def usual(self) -> str:
        """Such as "3.1 to 4.0", "auto or manual" or "empty"."""
        if not self.is_number:
            return self._usual_values
        if self.gaps >= _USUAL_SHARE * len(self.cells):
            return "empty"
        is_mostly_empty = self.gaps > len(self.numbers)
        return f"empty, or {self._range_text}" if is_mostly_empty else self._range_text

    @property
    def extent(self) -> str:
        """All that the cells hold, if that is one value or a range of numbers."""
        if len(self.numbers):
            return range_text(self.numbers[0], self.numbers[-1], self._is_whole)
        return self.text(next(iter(self.counts)))

    def text(self, value: Any) -> str:
        """A value as a reason spells it."""
        if value is None:
            return "missing"
        return shortened(value) if isinstance(value, str) else f"{value:.15g}"

    def among(self, rows: np.ndarray) -> "Profile":
        """The profile of the rows at these positions."""
        return Profile(self.cells.iloc[rows])

    def rows_like(self, value: Any, wanted: int) -> np.ndarray:
        """The positions of the rows with this value, or else of about `wanted` with a near one."""
        if value is None or not self.is_number:
            return np.flatnonzero(self.cells.isna() if value is None else self.cells == value)
        start, stop = self._between(value, value)
        if stop - start < wanted and len(self.numbers):
            wanted = min(wanted, len(self.numbers) // 4)
            first = max(min(start, len(self.numbers) - 1) - wanted, 0)  # it may be beyond them all
            near = np.abs(self.numbers[first : stop + wanted + 1] / 2 - value / 2)
            reach = 2 * min(np.sort(near)[wanted], self._half_width / 4)
            start, stop = self._between(value - reach, value + reach)
        return self._order[start:stop]

    def judge(self, value: Any) -> tuple[str, str] | None:
        """The kind of oddity that a value is by itself and the words for it, or None."""
        count, rows = self._rows_of_kind(value), len(self.cells)
        beyond = self._beyond(value) if value is not None and len(self.numbers) else 0
        if beyond > 1 and self.usual == "empty" and count >= _MOST_LEVELS:
            return self._side(value, beyond), f"usually empty, or {self._range_text}"
        if self._is_rare(count) and (value is None or not self.is_number or self.usual == "empty"):
            seen = f"in {count:,} of {rows:,} rows" if count else "never seen in training"
            if count and self.is_number and value is not None:
                seen = f"filled {seen}"
            return "rare", f"{seen}, usually {self.usual}"
        if value is None or not len(self.numbers):
            return None
        if beyond:
            return self._side(value, beyond), f"usually {self.usual}"
        if np.count_nonzero(np.diff(self.numbers)) < _MOST_LEVELS:
            return self._levels.judge(value)
        reach = self._half_width / 10
        start, stop = self._between(value - reach, value + reach)
        if stop - start > len(self.numbers) / 100:
            return None
        around = range_text(value - reach, value + reach)
        return "rare", f"with only {stop - start:,} of {rows:,} rows from {around}"

    def surprise(self, value: Any) -> float:
        """0 for a usual value, and 1 for a word 100 times rarer or a number one range outside."""
        rarity = np.log10(self._typical_count / (self._rows_of_kind(value) + 1)) / 2
        is_number = value is not None and len(self.numbers)
        return max(float(rarity), self._beyond(value) if is_number else 0.0)

    def _rows_of_kind(self, value: Any) -> int:
        """The rows with this word, with a gap, or with any number."""
        if value is None:
            return self.gaps
        return len(self.numbers) if self.is_number else self.counts.get(value, 0)

    @cached_property
    def _order(self) -> np.ndarray:
        return np.argsort(self.cells.to_numpy())[: len(self.cells) - self.gaps]

    @cached_property
    def _levels(self) -> "Profile":
        return Profile(self.cells.astype("category"))

    @cached_property
    def _is_whole(self) -> bool:
        return not np.fmod(self.numbers, 1).any()

    @cached_property
    def _range_text(self) -> str:
        last = len(self.numbers) - 1
        cut = min(int(np.ceil(last * (1 - _USUAL_SHARE) / 2)), last // 3)
        return range_text(self.numbers[cut], self.numbers[last - cut], self._is_whole)

    @property
    def _half_width(self) -> float:
        return self.usual_range[1] / 2 - self.usual_range[0] / 2  # halved, so as not to overflow

    @cached_property
    def _typical_count(self) -> int:
        """How many rows share the value of the median row, if all numbers count as one value."""
        if self.is_number:
            return max(self.gaps, len(self.numbers))
        counts = np.array(list(self.counts.values()))
        return int(counts[np.searchsorted(np.cumsum(counts), len(self.cells) / 2)])

    @cached_property
    def _usual_values(self) -> str:
        """The commonest values, among which is never a rare one."""
        counts, rows = list(self.counts.values()), len(self.cells)
        listed = int(np.searchsorted(np.cumsum(counts), _USUAL_SHARE * rows)) + 1
        listed = 1 if counts[0] >= _DOMINANT_SHARE * rows else listed
        common = [value for value, n in list(self.counts.items())[:listed] if not self._is_rare(n)]
        *others, last = ("empty" if value is None else self.text(value) for value in common)
        if len(common) > _MOST_LISTED:
            return f"one of {len(common):,} values, most often {others[0]}"
        return f"{', '.join(others)} or {last}" if others else last

    def _is_rare(self, count: int) -> bool:
        return count <= _RARE_SHARE * len(self.cells) and 2 * count < self._typical_count

    def _side(self, value: float, beyond: float) -> str:
        side = "above" if value > self.usual_range[1] else "below"
        return f"far {side}" if beyond > 1 else side

    def _between(self, low: float, high: float) -> tuple[int, int]:
        return int(self.numbers.searchsorted(low)), int(self.numbers.searchsorted(high, "right"))

    def _beyond(self, value: float) -> float:
        """How far a number is outside the usual range, in widths of that range."""
        low, high = self.usual_range
        outside = max(low / 2 - value / 2, value / 2 - high / 2, 0)
        if outside <= 1e-12 * abs(value):
            return 0.0
        return outside / self._half_width if self._half_width else 2.0


def range_text(low: float, high: float, is_whole: bool = False) -> str:
    """Return "3.1 to 4.0", with the digits that tell the two ends apart."""
    low, high = float(low), float(high)
    if low == high:
        return f"{low:.15g}"
    size, width = max(abs(low), abs(high)), high / 2 - low / 2
    if not (1e-4 < size < 1e15 and width > size * 1e-12):
        return f"{low:.3g} to {high:.3g}" if width > size / 100 else f"{low!r} to {high!r}"
    most = max(1 - int(np.floor(np.log10(2 * width))), 0)
    # The lower end of a skewed range, as in 0.02 to 900, should not look like 0.
    if 1e-4 < low < 10.0**-most:
        return f"{low:.2g} to {high:.{most}f}"
    exact = (n for n in range(1, most) if (round(low, n), round(high, n)) == (low, high))
    places = 0 if is_whole else next(exact, most)
    return f"{low:.{places}f} to {high:.{places}f}"


def shortened(text: str, longest: int = _LONGEST_TEXT) -> str:
    """A user's text, cut to fit in a sentence."""
    return text if len(text) <= longest else f"{text[:longest]}..."
