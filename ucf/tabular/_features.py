"""Turn cells into features, in which rare values lie far from the others.

Arrays here have one line for each column or feature, and one entry in it for each row.
"""

import numpy as np

from ucf.tabular._numbers import NumberScaling, as_lines, rarity_weight
from ucf.tabular._settings import Settings

_OFTEN = 1 / 3
_ANSWER_WEIGHT = 0.5  # two words differ in two features
_MOST_WORDS = 64  # a column's further words share features
_LEAST_SHARE = 1 / 32  # of one reference row: a word so rare weighs as a change from a constant

# For each category's line among the cells: the weight of each code, and then of any other word.
WordWeights = dict[int, np.ndarray]


class Features:
    """The features of a table, fitted on the cells of its reference rows.

    A number gives one feature. A category gives one for each common word, and one for any other
    word. A column that often has gaps gives one more, for "is missing". What never varies in the
    reference rows gives no feature: it is reported as a change where it does vary. A word's
    weight is from `word_weights`, or else from its share of the reference rows.

    Attributes
    ----------
    owners : ndarray
        The column that each feature comes from.
    """

    _word_weights: WordWeights | None = None  # a model pickled by release 1.1 has none

    def __init__(
        self,
        cells: np.ndarray,
        is_category: np.ndarray,
        settings: Settings,
        word_weights: WordWeights | None,
    ) -> None:
        self._word_weights = word_weights
        self._numbers = NumberScaling(cells, np.flatnonzero(~is_category), settings)
        self._words = {
            column: np.arange(len(word_weights[column]) - 1)[:_MOST_WORDS]
            if word_weights
            else _common_words(cells[column])
            for column in np.flatnonzero(is_category).tolist()
        }
        often_missing = np.isnan(cells).mean(axis=1) >= _OFTEN
        self._often_missing = np.flatnonzero(often_missing)

        answers, self._askers = self._answers(cells)
        share = answers.mean(axis=1)
        self._varies = (share > 0) & (share < 1)
        self._usual_answer = (share > 0.5)[:, None]
        weights = _answer_weights(share)
        if word_weights:  # a word counts even if no reference row has it, and brings its own weight
            lines = slice(len(self._often_missing), None)
            self._varies[lines] = np.concatenate(
                [word_weights[column][[*words, -1]] > 0 for column, words in self._words.items()]
            )
            self._usual_answer[lines, 0] &= ~self._varies[lines]
            weights[lines] = 1
        self._answer_weight = as_lines(weights[self._varies])
        self.owners = np.concatenate([self._numbers.varying, self._askers[self._varies]])
        self._may_be_unknown = ~often_missing[self._askers[self._varies], None]

    def transform(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The features, NaN where unknown, and whether each cell is a change from a constant."""
        features = self._numbers.transform(cells)
        changes = self._numbers.has_moved(cells)
        if not len(self._askers):
            return features, changes

        unusual = self._answers(cells)[0] != self._usual_answer
        gaps = np.isnan(cells)
        for line in np.flatnonzero(~self._varies):
            column = self._askers[line]
            changes[column] |= unusual[line] & ~gaps[column]
        answers = unusual[self._varies] * self._answer_weight
        for column, weights in (self._word_weights or {}).items():
            is_word = np.flatnonzero(self._varies) >= len(self._often_missing)
            is_word &= self._askers[self._varies] == column
            answers[is_word] *= weights[np.nan_to_num(cells[column], nan=-1).astype(int)]
        answers[gaps[self._askers[self._varies]] & self._may_be_unknown] = np.nan
        return np.concatenate([features, answers]), changes

    def _answers(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Yes or no to "is it missing?", "this word?" and "another word?", and their columns."""
        answers, askers = [np.isnan(cells[self._often_missing])], self._often_missing.tolist()
        for column, words in self._words.items():
            # With weights of their own, the words of a large vocabulary can take turns.
            codes = np.fmod(cells[column], _MOST_WORDS) if self._word_weights else cells[column]
            is_word = codes == words[:, None]
            is_other = ~is_word.any(axis=0) & ~np.isnan(cells[column])
            answers += [is_word, is_other[None]]
            askers += [column] * (len(words) + 1)
        return np.concatenate(answers), np.array(askers, dtype=int)


def weigh_words(counts: np.ndarray, rows: int, reference_rows: int) -> np.ndarray:
    """From falling counts, the weight of each repeated word, and then of a word seen once, or 0."""
    shares = counts / rows
    least = _LEAST_SHARE / reference_rows
    weights = np.where(shares < 1, _answer_weights(shares.clip(least, 1 - least)), 0)
    # Where all words are rare, as among names, none is a surprise.
    weights /= max(np.sum(shares * weights) / _answer_weights(np.array(1 / _MOST_WORDS)), 1)
    return np.append(weights[counts > 1], weights[-1] * (counts[-1] == 1)).astype(np.float32)


def _answer_weights(shares: np.ndarray) -> np.ndarray:
    with np.errstate(divide="ignore"):
        return _ANSWER_WEIGHT * rarity_weight(2 * shares * (1 - shares))


def _common_words(codes: np.ndarray) -> np.ndarray:
    """A word seen once counts as unseen: the more there are, the less an unseen word surprises."""
    words, counts = np.unique(codes[~np.isnan(codes)], return_counts=True)
    order = np.argsort(-counts, kind="stable")[:_MOST_WORDS]
    return words[order[counts[order] > 1]]
