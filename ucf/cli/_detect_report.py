"""The page of `ucf detect`, which needs no network or script. Charts are laid out in percent."""

from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchdata.files import WARNING
from benchdata.utils import counted
from ucf.cli._entries import Entry, in_one_line
from ucf.cli._inputs import Input
from ucf.cli._output import write_page
from ucf.cli._results import Results
from ucf.tabular import Profile, Reason

_BINS = 50
_MOST_BARS = 4


@dataclass(frozen=True)
class Histogram:
    low: float
    high: float
    heights: list[float]
    flagged_heights: list[float]
    marker: float | None = None
    band: tuple[float, float] | None = None


@dataclass(frozen=True)
class Bar:
    name: str
    rows: int
    width: float
    is_own: bool


def write_report(
    path: Path,
    scored: Input,
    training: Input | None,
    results: Results,
    rows: list[Entry],
    verdict: list[str],
    spellings: dict[Hashable, dict[float, str]],
) -> None:
    sources = list(filter(None, (training, scored)))
    notes = [(source.path.name, note) for source in sources for note in source.table.notes]
    warnings = [
        note for note in (*verdict, *(note for _, note in notes)) if note.startswith(WARNING)
    ]
    learned = training or scored
    profiles = {
        column: Profile(cells.map(spellings[name]) if name in spellings else cells)
        for column, (name, cells) in zip(learned.features, learned.frame.items(), strict=True)
    }
    write_page(
        path,
        "detect.html.j2",
        name=scored.path.name,
        training_name=training and training.path.name,
        size=counted(len(results.scores), "row"),
        verdict=_sentence(verdict[0]),
        warnings=[_sentence(note.removeprefix(WARNING)) for note in warnings],
        notes=[(name, note) for name, note in notes if not note.startswith(WARNING)],
        scores=_score_histogram(results.scores, results.flags),
        rows=rows,
        columns=zip(learned.table.names, learned.roles, strict=True),
        profiles=profiles,
        column_histogram=_column_histogram,
        category_bars=_category_bars,
        number=_number,
    )


def _sentence(note: str) -> str:
    return f"{note[0].upper()}{note[1:]}."


def _number(value: float) -> str:
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.5g}"


def _score_histogram(scores: np.ndarray, flags: np.ndarray) -> Histogram:
    low, high = float(scores.min()), float(scores.max())
    places = _places(scores, low, high)
    counts, flagged = _counts(places), _counts(places[flags])
    heights = _heights(counts)
    flagged_heights = heights * flagged / counts.clip(1)
    return Histogram(round(low, 2), round(high, 2), heights.tolist(), flagged_heights.tolist())


def _column_histogram(reason: Reason) -> Histogram | None:
    """Return where a number lies among those of its column, or None if there is no number."""
    profile = reason.profile
    if not isinstance(reason.value, float) or not len(profile.numbers):
        return None
    # The outermost numbers share the end bins, so that they do not squeeze the rest.
    cut = len(profile.numbers) // 200
    low = float(min(profile.numbers[cut], reason.value))
    high = float(max(profile.numbers[-1 - cut], reason.value))
    heights = _heights(_counts(_places(profile.numbers, low, high))).tolist()
    marker, start, end = _places(np.array([reason.value, *profile.usual_range]), low, high).tolist()
    return Histogram(low, high, heights, [], marker, (start, end))


def _category_bars(reason: Reason) -> list[Bar]:
    """Return the commonest values of a column and the row's own, which may be a gap."""
    profile = reason.profile
    own: object = reason.value
    if profile.is_number:
        own = None if own is None else "a number"
        counts = {"a number": len(profile.numbers), None: profile.gaps}
    else:
        counts = dict(list(profile.counts.items())[:_MOST_BARS]) | {own: profile.counts.get(own, 0)}
    most = max(counts.values())
    return [
        Bar("(missing)" if name is None else in_one_line(name), n, 100 * n / most, name == own)
        for name, n in counts.items()
    ]


def _places(values: np.ndarray, low: float, high: float) -> np.ndarray:
    half_width = high / 2 - low / 2  # halved, so that the largest numbers cannot overflow
    if not half_width:
        return np.full(len(values), 50.0)
    return 100 * ((values.clip(low, high) / 2 - low / 2) / half_width)


def _counts(places: np.ndarray) -> np.ndarray:
    return np.histogram(places, _BINS, (0, 100))[0]


def _heights(counts: np.ndarray) -> np.ndarray:
    """Square roots, and at least 3%, so that a single row shows beside thousands."""
    return np.where(counts, np.maximum(100 * np.sqrt(counts / counts.max()), 3), 0)
