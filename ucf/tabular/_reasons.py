"""Say in words why a row is odd: "pressure 9.4, usually 3.1 to 4.0"."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ucf.tabular._detector import TabularUCF
from ucf.tabular._profile import Profile, shortened
from ucf.tabular._table import Table

_MOST_REASONS = 3
_LEAST_SHARE = 0.1
_LEAST_SHARE_IN_CONTEXT = 0.3  # beside a cell that is odd by itself
_ORDINARY_SCORES = 0.9
_PARTNERS_TRIED = 6
_LIKE_ROWS = 60
_LEAST_LIKE_ROWS, _MOST_LIKE_ROWS = 10, 5000
_LEAST_SURPRISE = 0.5  # with less, one of the partners would often stand out by chance


@dataclass(frozen=True)
class Reason:
    """One cell that makes a row odd. `str(reason)` is the whole sentence.

    Attributes
    ----------
    column : hashable
        The column's name, or its position in an array.
    value : float, str or None
        The cell's number or word, or None for a gap.
    share : float
        The column's share of the row's score, from `TabularUCF.explain`.
    kind : str
        "far above", "above", "below" or "far below" the usual range; "rare"; or "out of place",
        for a value that is odd only beside the row's other cells.
    comparison : str
        How the value stands among the training rows, such as "usually 3.1 to 4.0".
    profile : Profile
        The column in the rows that it is compared with.
    """

    column: Hashable
    value: float | str | None
    share: float
    kind: str
    comparison: str
    profile: Profile

    def __str__(self) -> str:
        return f"{self.column} {self.profile.text(self.value)}, {self.comparison}"


@dataclass(frozen=True)
class Diagnosis:
    """Why one row is odd.

    Attributes
    ----------
    is_ordinary : bool
        Whether it scores below both `threshold_` and the oddest tenth of the training rows.
    reasons : list of Reason
        Up to three. An ordinary row has none, nor has a row that is only an unusual mix.
    shares : pandas.Series
        The share of each column in use, the largest first.
    """

    is_ordinary: bool
    reasons: list[Reason]
    shares: pd.Series


def diagnose(
    model: TabularUCF,
    training: Any,
    rows: Any,
    *,
    spellings: Mapping[Hashable, Mapping[float, str]] | None = None,
) -> list[Diagnosis]:
    """Say why each of some rows is odd.

    Parameters
    ----------
    model : TabularUCF
        A fitted detector.
    training : DataFrame or array-like
        The table that it was fitted on, which says what is usual.
    rows : DataFrame or array-like
        Some of those rows, or new ones.
    spellings : dict, optional
        For a column whose numbers stand for words, the word of each number.

    Returns
    -------
    diagnoses : list of Diagnosis
        One for each row.

    Examples
    --------
    >>> import pandas as pd
    >>> from ucf.tabular import TabularUCF, diagnose
    >>> table = pd.DataFrame({"cost": [9999, *range(10, 40)], "size": [2, *[1, 2, 3] * 10]})
    >>> print(*diagnose(TabularUCF().fit(table), table, table[:1])[0].reasons)
    cost 9999, usually 12 to 38
    """
    shares, scores = model.explain(rows), model.decision_function(rows)
    least_odd = min(model.threshold_, np.quantile(model.decision_scores_, _ORDINARY_SCORES))
    known, asked = Table(training), Table(rows)
    known_columns, asked_columns = model._columns_of(known), model._columns_of(asked)
    names = [known.names[position] for position in known_columns.used]

    @cache
    def column(line: int) -> tuple[Profile, list[Any]]:
        """The profile of a column in use, and its cells in `rows`."""
        words = (spellings or {}).get(names[line])
        cells = known_columns.values(known, known_columns.used[line], words)
        own = asked_columns.values(asked, asked_columns.used[line], words)
        return Profile(cells), [None if pd.isna(cell) else cell for cell in own]

    diagnoses = []
    for row, own in enumerate(shares[:, asked_columns.used]):
        order = np.argsort(-own, kind="stable")
        is_ordinary = bool(scores[row] < least_odd)
        cells = [
            Reason(names[line], column(line)[1][row], float(own[line]), "", "", column(line)[0])
            for line in ([] if is_ordinary else order[: _PARTNERS_TRIED + 1])
        ]
        by_name = pd.Series(own[order], [names[line] for line in order])
        diagnoses.append(Diagnosis(is_ordinary, _reasons(cells), by_name))
    return diagnoses


def _reasons(cells: list[Reason]) -> list[Reason]:
    """The reasons among a row's cells, which have falling shares, and as yet no kind or words."""
    reasons: list[Reason] = []
    for cell in cells[:_MOST_REASONS]:
        if cell.share < min(_LEAST_SHARE, cells[0].share / 2):
            break
        verdict = cell.profile.judge(cell.value)
        reason = replace(cell, kind=verdict[0], comparison=verdict[1]) if verdict else None
        is_mild = reason is None or reason.kind in ("above", "below")
        has_plain_cause = any(earlier.kind != "out of place" for earlier in reasons)
        if is_mild and (cell.share >= _LEAST_SHARE_IN_CONTEXT or not has_plain_cause):
            reason = _in_context(cell, [other for other in cells if other is not cell]) or reason
        if reason:
            reasons.append(reason)
    return reasons


def _in_context(cell: Reason, others: list[Reason]) -> Reason | None:
    """Compare a cell with the rows that resemble its row in the most telling other column."""
    best, most = None, 2 * cell.profile.surprise(cell.value) + _LEAST_SURPRISE
    for other in others:
        rows = other.profile.rows_like(other.value, _LIKE_ROWS)
        if len(rows) < _LEAST_LIKE_ROWS:
            continue
        rows = rows[:: len(rows) // _MOST_LIKE_ROWS + 1]
        alike = cell.profile.among(rows)
        if (surprise := alike.surprise(cell.value)) > most:
            context = f"{shortened(str(other.column))} {other.profile.among(rows).extent}"
            comparison = f"but usually {alike.usual} in rows like this ({context})"
            best = replace(cell, kind="out of place", comparison=comparison, profile=alike)
            most = surprise
    return best
