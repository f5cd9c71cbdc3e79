"""Numbers as people and spreadsheets write them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

PLAIN_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
# The spellings that the fast parser is told of; `is_missing` knows more.
COMMON_MISSING = ("", "?", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None")

_MISSING = {
    *(word.lower() for word in COMMON_MISSING),
    *("-", "--", "\u2013", "\u2014", ".", "n.a.", "<na>", "<null>", "nat", "\\n"),
    *("#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!"),
    *(sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "nan")),
}
_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9]\d{{0,2}}(?P<group>[{other} '\u2019])\d{{3}}(?:(?P=group)\d{{3}})*"
        rf"(?:[{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}
_ACCOUNTING = re.compile(r"\((\d[\d.,' ]*)\)|(\d[\d.,' ]*)-")
CURRENCY = re.compile(r"[A-Z]{0,2}[$£¥\u20a0-\u20bf]|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR")
# Signs and brackets may stand on either side of a unit: -$5, $-5, ($5), $(5) and (5%).
_AMOUNT = re.compile(
    rf"([-+(]?) *({CURRENCY.pattern})? *([-+(]?) *(\.?\d(?:[\d.,' \u2019]*\d)?|-) *([-)]?)"
    rf"( ?(?:%|°[CF]?|{CURRENCY.pattern})|(?<= )[^\W\d][\w/]{{0,5}})?( ?\)|)"
)


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in _MISSING


def plain_number(cell: str, mark: str) -> str | None:
    """Return the number in `cell`, whose decimal mark is `mark`, as Python writes one."""
    text = cell.strip()
    if text[:1].isalpha() or ":" in text:  # words and times, quickly
        return None
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    if text.endswith((")", "-")) and (negative := _ACCOUNTING.fullmatch(text)):
        text = f"-{negative[1] or negative[2]}"
    if grouped := _GROUPED[mark].fullmatch(text):
        text = text.replace(grouped["group"], "")
    if mark == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    return text if PLAIN_NUMBER.fullmatch(text) else None


def spell_number(number: float) -> str:
    """Return "3" for 3.0, and "0" for -0.0."""
    return repr(number + 0.0).removesuffix(".0")


def split_unit(cell: str) -> tuple[str, str]:
    """Return ("12", "kg") for "12 kg", ("(5)", "$") for "($5)", and (cell, "") if it has none."""
    match = _AMOUNT.fullmatch(" ".join(cell.replace("\u2212", "-").split()))
    if not match or not (match[2] or match[6]):
        return cell, ""
    sign, before, inner_sign, digits, closing, after, last_closing = match.groups("")
    unit = (before + after).strip()
    if digits == "-":  # how a spreadsheet's accounting format shows an amount of 0
        return ("0", unit) if CURRENCY.fullmatch(unit) else (cell, "")
    return sign + inner_sign + digits + closing + last_closing.strip(), unit


def without_unit(cell: str) -> str:
    """Take off a unit only where that is sure: a lone "USD 2020" or "(5%)" may be a name."""
    return cell if cell.lstrip()[:1].isalpha() or "(" in cell else split_unit(cell)[0]


def is_number(cell: str) -> bool:
    return bool(plain_number(cell, ".") or plain_number(cell, ","))


def decimal_evidence(cells: Iterable[str]) -> tuple[str | None, dict[str, str]]:
    """Return the decimal mark that most cells prove, and for each mark a cell like 1.234."""
    votes: Counter[str] = Counter()
    ambiguous: dict[str, str] = {}
    for cell in cells:
        if "." not in cell and "," not in cell:
            continue
        number = without_unit(cell)
        fits = [mark for mark in ".," if plain_number(number, mark)]
        if len(fits) == 2:
            ambiguous.setdefault("." if "." in number else ",", cell.strip())
        elif fits and fits[0] in number:
            votes[fits[0]] += 1
    return max(".,", key=votes.__getitem__) if votes else None, ambiguous
