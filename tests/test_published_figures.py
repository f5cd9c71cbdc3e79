"""The figures in the manual are those of results/runs.csv.gz."""

from pathlib import Path

from benchmarks import headline

ROOT = Path(__file__).parents[1]


def test_the_pages_have_the_current_tables():
    for page, tables in headline.tables().items():
        text = (ROOT / page).read_text("utf-8")
        assert [table for table in tables if table not in text] == []


def test_results_stays_small():
    assert sum(path.is_file() for path in (ROOT / "results").rglob("*")) <= 25
