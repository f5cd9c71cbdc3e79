"""Tell a misspelt word from a rare one, and find the word that was meant."""

import re
from collections import defaultdict

_COMMON = 8  # the word that was meant is at least so many times as common as its misspelling
_LONGEST = 60


class Speller:
    """The common words of a column, indexed by what is left of them without one letter."""

    def __init__(self, counts: dict[str, int]) -> None:
        self.counts = counts
        # Among many words, short ones are one letter apart by chance, as Iran and Iraq are.
        self.least_letters = 4 if len(counts) < 30 else 6
        self.index: dict[str, list[str]] = defaultdict(list)
        for word, count in counts.items():
            if count >= _COMMON // 2:
                for key in _keys(word):
                    self.index[key].append(word)

    def meant(self, word: str) -> str | None:
        """The one common word that this differs from by case, by spaces or by one slip."""
        count = self.counts.get(word, 1)
        near = {other for key in _keys(word) for other in self.index.get(key, ())} - {word}
        same = [other for other in sorted(near) if _fold(other) == _fold(word)]
        if same:
            other = max(same, key=self.counts.__getitem__)
            return other if self.counts[other] >= _COMMON // 2 * count else None
        close = [other for other in near if _is_one_slip(_fold(word), _fold(other))]
        if len(close) != 1 or self.counts[close[0]] < _COMMON * count:
            return None
        # A digit, or a letter of a short code, makes another name: P17 and P18, or lot A and B.
        wrong, right = _fold(word), _fold(close[0])
        place = _shared(wrong, right)
        runs = [
            run for run in re.finditer(r"[^\W\d_]+", right) if run.start() <= place <= run.end()
        ]
        is_in_word = runs and len(runs[0].group()) >= self.least_letters
        return close[0] if is_in_word and _marks(wrong) == _marks(right) else None


def _fold(word: str) -> str:
    return " ".join(word.casefold().split())


def _marks(word: str) -> str:
    return re.sub(r"[^\d+<>]", "", word)


def _keys(word: str) -> set[str]:
    folded = _fold(word)
    places = range(len(folded)) if len(folded) <= _LONGEST else ()
    return {folded, *(folded[:i] + folded[i + 1 :] for i in places)}


def _shared(first: str, second: str) -> int:
    """How many letters the two begin with alike."""
    pairs = enumerate(zip(first, second, strict=False))
    return next((i for i, (a, b) in pairs if a != b), min(len(first), len(second)))


def _is_one_slip(first: str, second: str) -> bool:
    """Whether a letter was added, dropped or changed, or two were exchanged."""
    shared = _shared(first, second)
    a, b = first[shared:], second[shared:]
    return a[1:] == b or a == b[1:] or a[1:] == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
