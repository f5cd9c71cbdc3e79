"""The rules that give each column its role. docs/files.md states them in words."""

import re
from dataclasses import dataclass

import numpy as np

from benchdata.files._options import ReadOptions, quoted
from benchdata.files._table import FEW_CATEGORIES
from benchdata.files.columns import _names
from benchdata.files.columns._column import SHORTEST_SERIES, Column, are_truth_words

_DATE_TEXT = re.compile(
    r"\d{1,4}[-/. ](\d{1,2}|[^\W\d]{3,9})[-/. ]\d{1,4}(?!\.?\d)|\d{1,2}:\d\d|(19|20)\d\d-[01]\d$"
    r"|(\w{3,9},? )?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? +\d",
    re.IGNORECASE,
)
# KX 3078, C536379, 85123A and 12345-6789, but not "about 300", "300 kg" or "100-200".
_CODE_TEXT = re.compile(
    r"(?![A-Za-z][a-z]{3,}\.? )[A-Za-z#].*\d{3}.*|\d{4,}[A-Z]\w*|\d{4,}[-/]\d+|\d+[A-Za-z]+\d\w{3,}"
)
_SAMPLE_WORDS = 200
_MOST_CATEGORIES = 1000
_EARLIEST_EPOCH = 3e8  # 1979, in seconds


@dataclass(frozen=True)
class Role:
    """What a column is. `doubt` says why the guess may be wrong, as the end of a sentence."""

    kind: str
    doubt: str = ""

    @property
    def is_feature(self) -> bool:
        return self in FEATURE_ROLES


NUMBER, TRUTH, CATEGORY = FEATURE_ROLES = Role("number"), Role("truth value"), Role("category")
LABEL, ID, CODE, DATE = Role("label"), Role("id"), Role("code"), Role("date")


def guess_labels(columns: list[Column], options: ReadOptions) -> list[Column]:
    """Return the columns that look like the label."""
    table, last = columns[0].table, columns[-1]
    if declared := [column for column in columns if table.declared.get(column.index) == "label"]:
        return declared
    named = list(filter(is_named_as_label, columns))
    if options.task == "classification" and (last.has_classes or not named):
        return [last]
    if named or table.has_names or table.roles_known or len(columns) == 1:
        return named
    # Without names, only a lone two-valued column at one end can be taken for the label.
    ends = [column for column in (columns[0], last) if column.is_two_valued]
    return ends if ends and sum(column.is_two_valued for column in columns) == 1 else []


def is_named_as_label(column: Column) -> bool:
    if not column.is_named(_names.LABEL):
        return False
    if column.table.roles_known or column.name not in ("y", "target"):
        return True
    # These two also name a coordinate or a measurement.
    is_coordinate = column.name == "y" and column.table.match("x") is not None
    return column.is_two_valued or (column.has_classes and not is_coordinate)


def feature_role(column: Column, options: ReadOptions) -> Role:
    """Return how to read a column that is to be a feature."""
    if options.typed and column.table.declared.get(column.index) == "category":
        return CATEGORY
    if _holds_truth_values(column):
        return TRUTH
    is_words = column.is_mostly_words and not column.has_placeholders
    if options.typed and (is_words or _mixes_few_words_and_numbers(column)):
        return CATEGORY
    return NUMBER


def guess_role(column: Column, options: ReadOptions) -> Role:
    """Return the role of a column that is no label, and that no option names."""
    declared = column.table.declared.get(column.index)
    if declared == "id":
        return ID
    if not column.filled:
        return Role("empty")
    is_words = column.is_mostly_words and not (options.typed and column.has_placeholders)
    if is_words and not are_truth_words(column.words):
        return _role_of_words(column, options)
    if column.table.roles_known or _holds_truth_values(column):
        return feature_role(column, options)
    return _date(column) or _id(column) or _code(column, options) or feature_role(column, options)


def _holds_truth_values(column: Column) -> bool:
    # Among other numbers, a "no" is a fault rather than a zero.
    return are_truth_words(column.words) and bool(np.isin(column.numbers, (0, 1)).all())


def _mixes_few_words_and_numbers(column: Column) -> bool:
    """As in 2, 3, 4, "5more". A word that stands once is more likely a fault."""
    is_few = column.word_count >= 2 * len(column.words) > 0 and column.has_classes
    return is_few and column.levels <= FEW_CATEGORIES


def _role_of_words(column: Column, options: ReadOptions) -> Role:
    if _most_words_match(column, _DATE_TEXT):
        return DATE
    if column.is_named(_names.ID):
        return ID
    is_named_as_code = column.is_named(_names.CODE) or column.is_named(_names.NUMBERED_THING)
    if is_named_as_code and column.levels > min(FEW_CATEGORIES, column.filled / 2):
        return CODE
    is_declared = column.table.declared.get(column.index) == "category"
    if options.typed and (is_declared or _has_categories(column)):
        return CATEGORY
    text = f"text, such as {quoted(column.words[0])}"
    return Role(text, "" if column.is_whole else "it also holds numbers with decimals")


def _has_categories(column: Column) -> bool:
    most = min(max(50, 2 * column.filled**0.5), _MOST_CATEGORIES)
    return column.levels <= min(most, max(column.filled / 2, 2))


def _date(column: Column) -> Role | None:
    if column.is_named(_names.QUANTITY):
        return None
    if column.is_named(_names.DATE):
        return DATE
    if not (column.is_named(_names.TIME) and len(numbers := column.numbers)):
        return None
    if numbers.min() > max(_EARLIEST_EPOCH, numbers.max() / 10):
        return DATE
    if column.is_named(_names.CLOCK) and len(numbers) >= SHORTEST_SERIES:
        steps = np.diff(np.sort(numbers))
        if steps[0] > 0 and np.allclose(steps, steps[0], rtol=0.01, atol=0):
            return DATE
        if numbers[0] == 0 and column.never_falls:
            return Role("date", "that is only because it runs up from 0 like a clock")
    return None


def _id(column: Column) -> Role | None:
    if not column.is_whole:
        return None
    # pandas and R write their row numbers first, under no name.
    is_unnamed = column.table.has_names and column.name == "column 1"
    is_key = (column.index == 0 or column.digits >= 4) and column.distinct_share > 0.5
    if (
        (column.is_named(_names.ID) and not column.is_named(_names.QUANTITY))
        or (column.is_named(_names.ID_IF_DISTINCT) and is_key)
        or (is_unnamed and column.distinct_share == 1)
    ):
        return ID
    if column.is_quantity or not (column.is_run and column.never_falls):
        return None
    return ID if column.index == 0 else Role("id", "that is only because it rises by 1 each row")


def _code(column: Column, options: ReadOptions) -> Role | None:
    if not column.digits or column.is_named(_names.QUANTITY):
        return None
    if column.is_named(_names.CODE) and column.digits >= 3:
        return CODE
    if column.is_named(_names.CATEGORY_CODE) and column.levels > 2:
        return CATEGORY if options.typed and column.has_classes else CODE
    is_code_like = column.digits >= 3 or column.distinct_share > 0.9
    if column.is_named(_names.NUMBERED_THING) and is_code_like:
        return CODE
    if column.words and column.digits >= 3 and _most_words_match(column, _CODE_TEXT):
        is_key = column.digits >= 4 and column.distinct_share >= 0.9
        is_lone_fault = len(column.words) == 1 and not is_key
        return None if is_lone_fault or column.is_named(_names.MEASUREMENT) else CODE
    # "Number" also ends the names of counts, which are mostly shorter than codes.
    is_long = column.digits >= (5 if column.name.endswith(("num", "number")) else 4)
    if column.is_named(_names.NUMBERED) and is_long and _has_one_length(column):
        return Role("code", "that is a guess from its name and the length of its numbers")
    return None


def _has_one_length(column: Column) -> bool:
    lengths = np.floor(np.log10(np.maximum(column.numbers, 1))) + 1
    return bool(np.mean(lengths == column.digits) >= 0.8)


def _most_words_match(column: Column, pattern: re.Pattern[str]) -> bool:
    sample = column.words[:_SAMPLE_WORDS]
    return sum(bool(pattern.match(word)) for word in sample) > len(sample) / 2
