"""What release 1.1.0 wrote, in v1_1/, opens and gives the same numbers. Never rewrite it."""

import gzip
import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis import read_runs
from runners.slurm._ledger import read_ledger
from tests.release.tables import MODELS, fitted, public_values

FROZEN = Path(__file__).parent / "v1_1"
VALUES = json.loads((FROZEN / "values.json").read_text())
WRITTEN_IN = "/home/user/project"
BOTH = ["protocol=[contaminated,one_class]", "seeds=[42]"]
SWEEP = [
    "datasets=[demo_iris,plant.yaml]",
    "exclude=[plant_large]",
    "algorithms=[ucf_tabular,loda,spread.yaml]",
    *BOTH,
]
# The rarity of a word in a large table was corrected after this release.
UNCHANGED = [name for name in MODELS if not name.startswith("large_words")]


def assert_frozen_values(model, name):
    values = public_values(model, name)
    assert values.keys() == VALUES[name].keys()
    for method, expected in VALUES[name].items():
        np.testing.assert_allclose(values[method], expected, rtol=1e-6, atol=1e-9, err_msg=method)


@pytest.mark.parametrize("name", UNCHANGED)
def test_a_new_fit_gives_the_frozen_values(name):
    assert_frozen_values(fitted(name), name)


@pytest.mark.parametrize("name", MODELS)
def test_a_pickle_gives_the_frozen_values_and_can_be_pickled_again(name):
    model = pickle.loads(gzip.decompress((FROZEN / "pickles" / f"{name}.pickle.gz").read_bytes()))
    assert_frozen_values(model, name)
    assert_frozen_values(pickle.loads(pickle.dumps(model)), name)


@pytest.mark.parametrize(
    ("frozen", "flags"), [("detected.csv", ""), ("detected_with_train.csv", "--train normal.csv")]
)
def test_detect_writes_the_frozen_file(python_m, tmp_path, frozen, flags):
    python_m("ucf", "detect", "pumps.csv", "--out", "new.csv", *flags.split())
    new, old = (pd.read_csv(path) for path in (tmp_path / "new.csv", FROZEN / frozen))
    assert list(new) == list(old)
    # The columns' shares were corrected after this release, but not their form.
    assert new.loc[7, "top_features"].startswith("flow (")
    same = old.columns.drop("top_features")
    pd.testing.assert_frame_equal(new[same], old[same], rtol=1e-6)


def test_the_saved_configuration_resumes_and_writes_the_same_files(python_m, tmp_path):
    saved = tmp_path / "sweep/config.yaml"
    saved.write_text(saved.read_text().replace(WRITTEN_IN, str(tmp_path)))
    assert "16 recorded, 0 to run" in python_m("runners.sweep", "--config", str(saved))
    new, old = (pd.read_csv(folder / "sweep/runs.csv") for folder in (tmp_path, FROZEN))
    pd.testing.assert_frame_equal(new.iloc[:, : old.shape[1]], old)
    files = (FROZEN / "sweep_files.txt").read_text().split()
    assert [name for name in files if not (tmp_path / "sweep" / name).exists()] == []


def test_the_same_sweep_in_a_new_folder_gives_the_same_keys_and_scores(sweep, tmp_path):
    sweep(*SWEEP, "out=again")
    columns = ["key", "status", "ap", "auroc", "params", "data_hash", "code_hash", "format_version"]
    new, old = read_runs(tmp_path / "again"), read_runs(FROZEN / "sweep/runs.csv")
    pd.testing.assert_frame_equal(new[columns], old[columns], check_dtype=False)


def test_the_slurm_folder_names_its_runs_and_has_nothing_left(sweep):
    (submission,) = read_ledger(FROZEN / "cluster")
    keys = {key for task in submission.tasks for run in task for key in run}
    assert keys == set(pd.read_csv(FROZEN / "cluster/runs.csv")["key"])
    chosen = ["datasets=[demo_iris]", "algorithms=[ucf,spread.yaml]", "degrees=[2,3]", *BOTH]
    assert "8 recorded, 0 to run" in sweep(*chosen, "out=cluster")
