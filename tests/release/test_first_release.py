"""What release 1.0.0 wrote, in v1/, opens and gives the same numbers. Never rewrite that folder."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis import read_runs
from runners.slurm._ledger import read_ledger
from tests.release.cases import DETECTORS, fitted, public_values

FROZEN = Path(__file__).parent / "v1"
VALUES = json.loads((FROZEN / "values.json").read_text())
SWEEP = [
    "datasets=[demo_iris,labelled.csv]",
    "algorithms=[ucf,dycg,loda,centroid.yaml]",
    "degrees=[2,3]",
    "seeds=[42]",
]


def assert_frozen_values(model, name):
    values = public_values(model)
    assert values.keys() == VALUES[name].keys()
    for method, expected in VALUES[name].items():
        np.testing.assert_allclose(values[method], expected, rtol=1e-8, atol=1e-12, err_msg=method)


@pytest.mark.parametrize("name", DETECTORS)
def test_a_new_fit_gives_the_frozen_values(name):
    assert_frozen_values(fitted(name), name)


@pytest.mark.parametrize("name", DETECTORS)
def test_a_pickle_gives_the_frozen_values_and_can_be_pickled_again(name):
    model = pickle.loads((FROZEN / "pickles" / f"{name}.pickle").read_bytes())
    assert_frozen_values(model, name)
    assert_frozen_values(pickle.loads(pickle.dumps(model)), name)


def test_pickles_load_before_anything_is_imported(python_m, tmp_path):
    (tmp_path / "load.py").write_text(
        "import pathlib, pickle\n"
        "for path in sorted(pathlib.Path('pickles').iterdir()):\n"
        "    print(pickle.loads(path.read_bytes()).n_features_in_)\n"
    )
    assert python_m("load").split() == ["2"] * len(DETECTORS)


@pytest.mark.parametrize(
    ("frozen", "flags"),
    [
        ("readings_scored.csv", ""),
        ("readings_scored_with_train.csv", "--train normal.csv --degree 4 --scaling minmax"),
    ],
)
def test_score_writes_the_frozen_file(python_m, tmp_path, frozen, flags):
    python_m("ucf", "score", "readings.csv", "--out", "new.csv", *flags.split())
    new, old = (pd.read_csv(p, dtype=str) for p in (tmp_path / "new.csv", FROZEN / frozen))
    pd.testing.assert_frame_equal(new.drop(columns="score"), old.drop(columns="score"))
    np.testing.assert_allclose(new["score"].astype(float), old["score"].astype(float), rtol=1e-8)


def test_the_sweep_resumes_with_nothing_to_run_and_keeps_its_columns(python_m, tmp_path):
    assert "12 recorded, 0 to run" in python_m("runners.sweep", *SWEEP, "out=sweep")
    new, old = (pd.read_csv(folder / "sweep/runs.csv") for folder in (tmp_path, FROZEN))
    pd.testing.assert_frame_equal(new.iloc[:, : old.shape[1]], old)


def test_the_same_sweep_in_a_new_folder_gives_the_same_keys_and_scores(sweep, tmp_path):
    sweep(*SWEEP, "out=again")
    columns = ["key", "status", "ap", "auroc", "params", "data_hash", "format_version"]
    new, old = read_runs(tmp_path / "again"), read_runs(FROZEN / "sweep/runs.csv")
    pd.testing.assert_frame_equal(new[columns], old[columns], check_dtype=False)


def test_the_frozen_submission_names_its_runs_and_their_job():
    (submission,) = read_ledger(FROZEN / "sweep")
    keys = {key for task in submission.tasks for run in task for key in run}
    runs = pd.read_csv(FROZEN / "sweep/runs.csv")
    ours = runs[(runs["dataset"] == "demo_iris") & ~runs["algorithm"].str.startswith("centroid")]
    assert keys == set(ours["key"])
    assert submission.holders() == {0: "7_0"}
