"""The two protocols and the preparation of tables, against computations without the harness."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.metrics import average_precision_score, roc_auc_score
from sklearn.model_selection import train_test_split

from runners.execution.worker._split import split_and_scale


def test_one_class_ap_equals_a_computation_without_the_harness(sweep, toy_spec, no_tables):
    Path("near.yaml").write_text(
        "_target_: pyod.models.knn.KNN\nscaler: minmax\nparams: {n_neighbors: 9}\n"
        "protocol_params: {one_class: {n_neighbors: 2}}\n"
    )
    command = ("datasets=[demo_wine]", "algorithms=[near.yaml]", "seeds=[7]", "out=out")
    assert sweep(*command, "protocol=[one_class,contaminated]")[0] == 0
    runs = pd.read_csv("out/runs.csv").set_index("protocol")

    X, y = toy_spec().dataset.load()
    train, rest = train_test_split(np.flatnonzero(y == 0), train_size=0.5, random_state=7)
    test = np.append(rest, np.flatnonzero(y))
    X = X / np.ptp(X[train], axis=0)
    second_nearest = np.sort(cdist(X[test], X[train]))[:, 1]
    run = runs.loc["one_class"]
    assert run.ap == pytest.approx(average_precision_score(y[test], second_nearest), abs=1e-12)
    assert run.auroc == pytest.approx(roc_auc_score(y[test], second_nearest), abs=1e-12)
    assert run.test_size == pytest.approx(len(test) / len(X))
    assert json.loads(runs.params["contaminated"]) == {"n_neighbors": 9}

    # The first release refuses format 2, so it cannot take this run for one of its own.
    assert runs.format_version.to_dict() == {"contaminated": 1, "one_class": 2}
    (plan,) = Path("out/plans").iterdir()
    assert json.loads(plan.read_text())["format_version"] == 2
    for protocol in runs.index:
        assert "1 recorded, 0 to run" in sweep(*command, f"protocol={protocol}", "plan=true")[1]


def mixed_table(generator, rows=60):
    table = pd.DataFrame(
        {
            "size": generator.normal(size=rows),
            "colour": pd.Categorical(generator.choice(["blue", "red", None], rows)),
            "empty": np.full(rows, np.nan),
            "blank": pd.Categorical([None] * rows),
        }
    )
    table.loc[generator.random(rows) < 0.2, "size"] = np.nan
    return table, (np.arange(rows) % 6 == 0).astype(int)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # scaling a column that is all gaps
@pytest.mark.parametrize("protocol", ["contaminated", "one_class"])
@pytest.mark.parametrize("takes_tables", [False, True])
@pytest.mark.parametrize("scaler", ["standard", "minmax", "none"])
def test_nothing_of_the_test_part_reaches_the_preparation(toy_spec, protocol, takes_tables, scaler):
    spec = toy_spec({}, {"takes_tables": takes_tables, "scaler": scaler}, protocol=protocol)
    table, y = mixed_table(np.random.default_rng(0))
    _, test_rows = spec.design.split_rows(y, spec.seed)
    altered, others = table.copy(), test_rows[1:]
    altered["colour"] = altered["colour"].cat.set_categories(["amber", "blue", "red"])
    altered.loc[others, ["size", "colour", "empty"]] = [1e6, "amber", 5.0]

    before, after = split_and_scale(table, y, spec), split_and_scale(altered, y, spec)
    pd.testing.assert_frame_equal(pd.DataFrame(before.train), pd.DataFrame(after.train))
    first_queries = (pd.DataFrame(split.test).astype(object)[:1] for split in (before, after))
    pd.testing.assert_frame_equal(*first_queries)
    assert isinstance(before.train, pd.DataFrame) == takes_tables


def test_gaps_get_the_training_median_and_categories_a_column_each(toy_spec):
    spec = toy_spec({}, {"scaler": "none"})
    table, y = mixed_table(np.random.default_rng(1))
    train_rows, test_rows = spec.design.split_rows(y, spec.seed)
    table["colour"] = table["colour"].cat.add_categories("unseen")
    table.loc[test_rows[0], "colour"] = "unseen"
    test, ones = table.iloc[test_rows], np.ones(len(test_rows))
    expected = [
        test["size"].fillna(table["size"].iloc[train_rows].median()),
        0 * ones,
        test["colour"].isna(),
        test["colour"] == "blue",
        test["colour"] == "red",
        ones,
    ]
    assert np.array_equal(split_and_scale(table, y, spec).test, np.column_stack(expected))


def test_a_detector_that_takes_tables_gets_a_users_categories_and_gaps(
    sweep, no_tables, quick_start
):
    Path("seen.py").write_text(
        "class Unseen:\n"
        "    def fit(self, table):\n"
        "        self.known = table.select_dtypes('category').iloc[:, 0].cat.categories\n"
        "        assert table['size'].isna().any()\n"
        "    def decision_function(self, table):\n"
        "        return ~table['colour'].isin(self.known)\n"
    )
    Path("seen.yaml").write_text("_target_: seen.Unseen\nhigher_is: anomalous\ntakes_tables: true")
    table, y = mixed_table(np.random.default_rng(2))
    table = table[["size"]].assign(colour=np.where(y, "green", ["red", "blue"] * 30), label=y)
    table.to_csv("mine.csv", index=False)
    settings = ("datasets=[mine.csv]", "algorithms=[seen.yaml]", "repeats=1", "out=out")
    assert sweep(*settings, "read.typed=true", "protocol=one_class")[0] == 0
    (run,) = pd.read_csv("out/runs.csv").itertuples()
    assert (run.status, run.ap, run.input, run.scaler) == ("ok", 1.0, "table", "none")
