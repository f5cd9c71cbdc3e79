"""Each kind of error is found, and little else."""

import numpy as np
import pandas as pd
import pytest

from tests.ucf.cells.clean_tables import KINDS, clean_table, mixed, sales, skewed, tied
from ucf import CellUCF


def findings(table, other=None):
    return CellUCF().fit(table).findings(other)


def cells(found):
    return [(finding.row, finding.column) for finding in found.itertuples()]


def with_cell(table, row, column, value):
    table = table.astype({column: object}) if isinstance(value, str) else table.copy()
    table.loc[row, column] = value
    return table


SALES, PEOPLE = clean_table(sales, 900), clean_table(mixed, 600)


@pytest.mark.parametrize(
    ("column", "value", "expected"),
    [
        ("age", 455, "18 to 90"),
        ("age", "unknown", "a number"),
        ("age", np.nan, "a value"),
        ("kind", "brich", "birch"),
        ("kind", "Oak ", "oak"),
        ("start", "soon", "a date"),
        ("start", pd.Timestamp("1900-01-01"), "2023-01-"),
        ("end", PEOPLE.start[5] - pd.Timedelta(days=1), f"{PEOPLE.start[5].date()} or later"),
    ],
)
def test_one_wrong_cell_is_the_only_finding(column, value, expected):
    found = findings(with_cell(PEOPLE, 5, column, value))
    assert cells(found) == [(5, column)]
    assert found.expected[0].startswith(expected)


def test_a_negative_number_in_a_skewed_column():
    assert cells(findings(with_cell(clean_table(skewed, 800), 5, "rain", -30))) == [(5, "rain")]


@pytest.mark.parametrize("name", [lambda k: f"P{k}", lambda k: k])
def test_a_price_that_is_wrong_for_one_of_thousands_of_products(name):
    rng = np.random.default_rng(0)
    products = rng.permutation(np.repeat(np.arange(3000), 6))
    usual = rng.uniform(10, 200, 3000)[products]
    table = pd.DataFrame({"product": map(name, products), "price": rng.normal(usual, usual / 100)})
    row = np.flatnonzero(usual < 30)[0]
    found = findings(with_cell(table, row, "price", 150))
    assert cells(found) == [(row, "price")]
    assert (
        found.reason[0] == f"where product is {table['product'][row]}, as in 5 of the 6 such rows"
    )


def test_a_broken_sum_is_one_finding_that_states_the_sum():
    found = findings(with_cell(SALES, 5, "total", round(SALES.total[5] + 1, 2)))
    assert cells(found) == [(5, "total")]
    assert float(found.expected[0]) == SALES.total[5]
    assert found.reason[0] == "from net + tax, which gives total in 899 of the 900 rows"


def test_a_broken_ratio():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.lognormal(3, 0.5, (500, 2)).round(1), columns=["km", "hours"])
    table["speed"] = (table.km / table.hours).round(3)
    found = findings(with_cell(table, 5, "speed", round(1.2 * table.speed[5], 3)))
    assert list(found.row) == [5]
    assert {found.column[0], *found.given[0]} == {"km", "hours", "speed"}


def test_a_category_that_contradicts_the_others():
    other = next(aisle for aisle in SALES.aisle if aisle != SALES.aisle[5])
    found = findings(with_cell(SALES, 5, "aisle", other))
    assert cells(found) == [(5, "aisle")]
    assert (found.expected[0], found.given[0]) == (SALES.aisle[5], ("product",))


@pytest.mark.parametrize(
    ("column", "codes", "count"),
    [
        ("pay", [-999_999], 8),
        ("rating", [99], 80),
        ("hours", [-999, -888], 60),
        ("pay", [1e9], 300),
    ],
)
def test_a_code_is_shown_once_with_its_rows(column, codes, count):
    table = clean_table(tied, 800)
    table.loc[: count * len(codes) - 1, column] = np.repeat(codes, count)
    found = findings(table)
    assert sorted(found.value) == codes
    assert list(found["count"]) == [count] * len(codes)
    assert sorted(sum(found.rows, ())) == list(range(count * len(codes)))


def test_a_batch_in_another_unit_is_shown_once():
    table = clean_table(mixed, 1000)
    table.loc[:29, "weight"] *= 1000
    assert [sorted(rows) for rows in findings(table).rows] == [list(range(30))]


@pytest.mark.parametrize("word", ["larch", "oak 2", "town 1b"])
def test_a_rare_word_is_no_error(word):
    assert findings(with_cell(PEOPLE, 5, "town" if "town" in word else "kind", word)).empty


def test_nine_in_ten_clean_tables_have_no_finding():
    tables = [clean_table(kind, rows, rows) for kind in KINDS for rows in (60, 200, 500, 1200)]
    assert sum(not findings(table).empty for table in tables) <= len(tables) / 10


def test_new_rows_with_later_dates_are_quiet():
    today = clean_table(mixed, 200, seed=1)
    today[["start", "end"]] += pd.Timedelta(days=1000)
    assert findings(PEOPLE, today).empty


def test_a_column_that_is_absent_or_has_gone_empty():
    found = findings(SALES, SALES.head(40).drop(columns="tax").assign(product=None))
    assert sorted(zip(found.column, found["count"], strict=True)) == [("product", 40), ("tax", 0)]


def test_a_new_word_is_wrong_only_where_the_words_are_all_known():
    today = PEOPLE.head(2).assign(town="Lyon", retired=["maybe", PEOPLE.retired[1]])
    found = findings(PEOPLE, today)
    assert cells(found) == [(0, "retired")]
    assert found.expected[0] == "no or yes"


@pytest.mark.parametrize(
    ("case", "lines"),
    [
        ("02a", [502]),
        ("02b", [502]),
        ("03a", [11]),
        ("06", [125]),
        ("07", [42, 62]),
        ("08", [5, 7]),
    ],
)
def test_files_with_known_errors(reference_dir, case, lines):
    table = pd.read_csv(next((reference_dir / "cases" / "real").glob(f"{case}-*")))
    model = CellUCF().fit(table)
    assert sorted(model.findings().row + 2) == lines
    assert sorted(np.argsort(-model.decision_scores_)[: len(lines)] + 2) == lines
