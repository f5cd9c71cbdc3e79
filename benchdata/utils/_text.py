"""Counts and lists inside sentences, and text that stays text in a terminal or a spreadsheet."""

import re
from collections.abc import Iterable

# Text that already looks escaped is escaped again, so that the inverse is exact.
_NEEDS_ESCAPE = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[object], most: int = 8) -> str:
    words = list(map(str, names))
    if len(words) > most + 1:
        words[most:] = [f"{len(words) - most} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def run_name(
    protocol: str, dataset: str, algorithm: str, degree: object, seed: int, scenario: str = "none"
) -> str:
    """As in `ucf degree 2 on wine, seed 42`. The degree may be None."""
    with_degree = "" if degree is None else f" degree {degree}"
    under = "" if protocol == "contaminated" else f", {protocol}"
    under += "" if scenario == "none" else f", scenario {scenario}"
    return f"{algorithm}{with_degree} on {dataset}, seed {seed}{under}"


def one_line(text: str) -> str:
    """Replace line breaks and control characters, which no table or terminal should get."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def as_text_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would evaluate."""
    return f"'{text}" if _NEEDS_ESCAPE.match(text) else text


def from_text_cell(cell: str) -> str:
    """Undo `as_text_cell`."""
    return cell[1:] if cell.startswith("'") and _NEEDS_ESCAPE.match(cell) else cell
