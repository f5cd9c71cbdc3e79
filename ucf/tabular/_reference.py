"""Draw the reference rows, which stand for the training table."""

import numpy as np

from ucf.tabular._columns import CATEGORY, Columns, count_words
from ucf.tabular._features import WordWeights, weigh_words
from ucf.tabular._numbers import ROUNDING
from ucf.tabular._settings import Settings
from ucf.tabular._table import Table

_LEAST_ROWS = 256


def draw_reference(
    table: Table, columns: Columns, settings: Settings, rng: np.random.Generator
) -> tuple[np.ndarray, WordWeights | None]:
    """Draw the reference rows, in random order, and give the words of `columns` their codes.

    A few drawn rows would misjudge how rare a word is. So if the reference cannot hold the table,
    its words are counted on all rows, and their weights are returned too.
    """
    affordable = max(settings.reference_cells // len(columns.used), _LEAST_ROWS)
    reference = rng.choice(table.rows, min(table.rows, settings.reference_rows), replace=False)
    reference = reference[:affordable]
    categories = [position for position in columns.used if columns.kinds[position] == CATEGORY]
    counts = {position: count_words(table.column(position)) for position in categories}
    is_varied = any(next(iter(words.values())) < table.rows for words in counts.values())
    if len(reference) == table.rows or not is_varied:
        for position in categories:
            columns.give_codes(position, count_words(table.column(position).iloc[reference]))
        return reference, None

    word_weights = {}
    for position, words in counts.items():
        ranked = sorted(words, key=lambda word: (-words[word], word))
        columns.give_codes(position, (word for word in ranked if words[word] > 1))
        word_weights[columns.used.index(position)] = weigh_words(
            np.array([words[word] for word in ranked]), table.rows, len(reference)
        )
    ordered = _order_by_content(table, columns, rng)
    steps = (np.arange(len(reference)) * table.rows + rng.integers(table.rows)) // len(reference)
    return rng.permutation(ordered[steps]), word_weights


def _order_by_content(table: Table, columns: Columns, rng: np.random.Generator) -> np.ndarray:
    """The rows, grouped by their rarest word, and then along a random direction.

    Even steps through them give each word its share, and the same rows however the table is sorted.
    """
    rarest = np.full(table.rows, np.iinfo(np.int64).max)
    along = np.zeros(table.rows)
    first_word = 0
    for position in columns.used:
        cells = columns.read(table, position).astype(float)
        if columns.kinds[position] == CATEGORY:
            words = np.nan_to_num(cells, nan=-2).astype(int) + 2
            counts = np.bincount(words)
            names = first_word + np.arange(len(counts))
            np.minimum(rarest, ((counts << 32) + names)[words], out=rarest)
            first_word += len(counts)
        along += rng.normal() * _without_unit(cells)
    return np.lexsort([along, rarest])


def _without_unit(cells: np.ndarray) -> np.ndarray:
    """The cells from 0 to 1, and -1 for a gap."""
    known = np.isfinite(cells)
    values = cells[known] / 2  # halves, so that no range overflows
    scaled = np.where(known, 0.0, -1.0)
    if len(values) and np.ptp(values) > ROUNDING * np.abs(values).max():
        scaled[known] = (values - values.min()) / np.ptp(values)
    return scaled
