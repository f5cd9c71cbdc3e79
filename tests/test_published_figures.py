"""The figures in the manual are those of results/runs.csv.gz."""

import re
from pathlib import Path

import pytest

from benchmarks import headline

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def tables():
    return headline.tables()


def test_the_results_page_has_the_current_tables(tables):
    page = (ROOT / "docs" / "results.md").read_text("utf-8")
    assert [table for table in tables if table not in page] == []


@pytest.mark.parametrize(
    ("in_readme", "in_tables"),
    [
        ("`TabularUCF` ‡", "TabularUCF ‡"),
        ("the paper's UCF", "UCF"),
        ("Isolation Forest", "IForest"),
        ("KNN, the best tuned rival", "KNN (wide grid)"),
        ("a plain KNN score on its distances ‡", "TabularKNN ‡"),
    ],
)
def test_the_readme_repeats_their_means_by_suite(tables, in_readme, in_tables):
    def cells(text, name):
        return re.search(rf"^\| {re.escape(name)} \| (.*) \|$", text, re.M)[1].split(" | ")

    expected = [cell for ranking in tables[:2] for cell in cells(ranking, in_tables)[2:4]]
    assert cells((ROOT / "README.md").read_text("utf-8"), in_readme) == expected


def test_results_stays_small():
    assert sum(path.is_file() for path in (ROOT / "results").rglob("*")) <= 25
