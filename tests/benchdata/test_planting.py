"""The planted errors, against the rule that the manual states."""

import csv
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.stats import rankdata

from benchdata.datasets import Design, resolve_datasets
from benchdata.datasets._catalogue import builtin_entries
from benchdata.datasets._planting import Planting

KINDS = ("slip", "borrowed", "swapped", "category", "placeholder")
MEASUREMENTS = ["price", "toll", "gappy"]


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    random, rows = np.random.RandomState(0), 4500
    frame = pd.DataFrame(
        {
            "rownames": range(rows),
            "id": range(rows),
            "constant": 7,
            "name": [f"n{row % 51}" for row in range(rows)],
            "price": random.randint(100, 9000, rows) / 100,
            "toll": random.randint(1, 400, rows) * (random.rand(rows) < 0.3),
            "gappy": np.where(random.rand(rows) < 0.5, np.nan, random.randint(1, 60, rows)),
            "grade": random.randint(29, size=rows),
            "league": random.choice(["NA", "AL", ""], rows),
            "flag": random.choice(["TRUE", "FALSE"], rows),
        }
    )
    path = tmp_path_factory.mktemp("planting") / "table.csv"
    frame.to_csv(path, index=False)
    return path


@cache
def changes(path, kind, draw=0):
    """Return the clean table, and the row, column, old and new value of each changed cell."""
    clean, planted, changed = Planting(kind, ("id",)).tables(path, draw)
    assert np.array_equal(changed, (clean != planted) & (clean.notna() | planted.notna()))
    cells = [(row, clean.columns[column]) for row, column in np.argwhere(changed)]
    found = [(row, name, clean.at[row, name], planted.at[row, name]) for row, name in cells]
    return clean, pd.DataFrame(found, columns=["row", "column", "old", "new"])


@pytest.mark.parametrize("kind", KINDS)
def test_two_percent_of_at_most_4000_rows_change(table, kind):
    clean, cells = changes(table, kind)
    assert list(clean) == [*MEASUREMENTS, "grade", "league", "flag"] and len(clean) == 4000
    assert list(clean["league"].cat.categories) == ["AL", "NA"]
    assert cells["row"].value_counts().tolist() == [2 if kind == "swapped" else 1] * 80
    assert cells.notna().all(axis=None)
    if kind != "placeholder":
        assert set(cells["column"]) == set(
            ["league", "flag"] if kind == "category" else MEASUREMENTS
        )


def test_a_small_table_has_ten_changed_rows(table, tmp_path):
    (tmp_path / "small.csv").write_text("\n".join(table.read_text().splitlines()[:50]))
    assert len(changes(tmp_path / "small.csv", "slip")[1]) == 10


def test_a_slip_moves_the_decimal_point_and_adds_no_digit(table):
    _, cells = changes(table, "slip")
    assert set((cells["new"] / cells["old"]).round(12)) == {10, 0.1}
    assert all(value == round(value, 3) for value in cells["new"])


def test_a_borrowed_value_is_a_quarter_of_its_column_away(table):
    clean, cells = changes(table, "borrowed")
    for _, name, old, new in cells.itertuples(index=False):
        values = clean[name].dropna()
        rank = dict(zip(values, rankdata(values), strict=True))
        assert abs(rank[new] - rank[old]) >= len(values) / 4


def test_swapped_values_change_places(table):
    _, cells = changes(table, "swapped")
    assert np.array_equal(cells["old"].to_numpy().reshape(-1, 2)[:, ::-1].ravel(), cells["new"])


def test_a_placeholder_is_zero_unless_the_column_has_zeros(table):
    drawn = [changes(table, "placeholder", draw)[1] for draw in range(6)]
    assert all(cells["column"].nunique() == 1 for cells in drawn)
    codes = set(pd.concat(drawn)[["column", "new"]].itertuples(index=False, name=None))
    assert codes == {("price", 0), ("gappy", 0), ("toll", 999)}


def test_a_sweep_fits_and_scores_the_whole_table_or_trains_on_unchanged_rows():
    (dataset,) = resolve_datasets(["errors_bdims_slip"], download=False)
    y = np.arange(507) < 10
    train, test = Design(dataset).split_rows(y, 42)
    assert train.tolist() == test.tolist() == list(range(507))
    train, test = Design(dataset, "one_class").split_rows(y, 42)
    assert (len(train), y[train].sum(), len(test), y[test].sum()) == (248, 0, 259, 10)


def test_the_catalogue_follows_from_the_manifest(reference_dir):
    with (reference_dir / "tables" / "manifest.csv").open() as file:
        manifest = {tuple(row.values())[:4] for row in csv.DictReader(file)}
    entries = builtin_entries("errors").values()
    paths = {entry: entry.url.removeprefix(f"{entry.source.url}/") for entry in entries}
    assert {(e.file, paths[e], str(e.size), e.sha256) for e in entries} == manifest


def test_the_real_tables_give_the_catalogues_tasks(reference_dir):
    # A sample that reaches every kind. Each load checks the task's hash.
    for dataset in resolve_datasets(["suite:errors"], reference_dir, download=True)[::13]:
        X, y = dataset.load()
        assert (*X.shape, y.sum()) == (dataset.samples, dataset.features, dataset.anomalies)
        has_categories = dataset.is_typed and any(X.dtypes == "category")
        assert dataset.has_categories == has_categories
