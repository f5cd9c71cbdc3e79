"""`run_sweep`, with detectors that are defined as in a notebook's cell."""

import json
import os
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient
from pyod.models.knn import KNN
from sklearn.ensemble import IsolationForest
from sklearn.metrics import average_precision_score
from sklearn.model_selection import train_test_split
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import RobustScaler

from benchdata import InputError
from runners import run_sweep
from runners.planning import Settings, compose_config, make_plan, store_objects, validated
from ucf import TabularUCF

CELL = """
import abc, dataclasses, enum, functools, math
import numpy as np
from sklearn.base import BaseEstimator

WEIGHTS = np.arange(13.0)
WORDS = {"a", "b", "c", "d"}
UNUSED = 1

class Norm(enum.Enum):
    L1 = 1

@dataclasses.dataclass
class Options:
    root: object = math.sqrt
    norm: Norm = Norm.L1

def distance(gaps, power=2):
    return np.abs(gaps * WEIGHTS[: gaps.shape[1]]) ** power

class Base(BaseEstimator, abc.ABC):
    higher_is = "anomalous"

    def fit(self, X):
        self.centre_ = X.mean(axis=0)

class Mine(Base):
    def __init__(self, shift=0.0):
        super().__init__()
        self.shift, self.options = shift, Options()

    @property
    def sign(self):
        return 1 if "a" in WORDS and "x" not in {"y", "z"} else 0

    def decision_function(self, X):
        return self.sign * np.array([distance(row[None] - self.centre_ - self.shift).sum()
                                     for row in X])

detector = Mine(shift=0.5)
"""


def defined(cell, file="<cell 1>"):
    names = {"__name__": "__main__"}
    exec(compile(cell, file, "exec"), names)
    return names


def planned(algorithms, **settings):
    files = store_objects(algorithms, Path("stored").absolute())
    values = {"datasets": ["demo_wine"], "seeds": [42], "algorithms": files} | settings
    config = compose_config([], values=values)
    return make_plan(validated(Settings, config), None, download=False).specs


@cache
def key_of(cell, **options):
    return planned({"mine": defined(cell, **options)["detector"]})[0].keys


@pytest.mark.usefixtures("no_tables", "quick_start")
def test_an_object_and_a_class_from_a_cell_are_run_capped_and_resumed(toy_spec, capsys, sweep):
    names = defined(CELL + "class Slow(Mine):\n def fit(self, X):\n  while len(X) < 130: pass")
    algorithms = {"mine": names["detector"], "grid": names["Mine"], "slow": names["Slow"]()}
    settings = {
        "datasets": ["demo_wine"],
        "seeds": np.array([42]),
        "scaler": "none",
        "algorithm": {"grid": {"grid": {"shift": (0.5, 900)}}},
        "limits": {"time_s": 1},
        "out": Path("out"),
    }
    runs = run_sweep(algorithms, **settings)
    stored = pd.read_csv("out/runs.csv")
    assert list(runs) == list(stored) and list(runs["key"]) == list(stored["key"])

    X, y = toy_spec().dataset.load()
    train, test, _, labels = train_test_split(X, y, stratify=y, test_size=0.3, random_state=42)
    runs = runs.set_index("algorithm")
    for name, shift in [("mine", 0.5), ("grid(shift=0.5)", 0.5), ("grid(shift=900)", 900)]:
        scores = (((test - train.mean(axis=0) - shift) * np.arange(13)) ** 2).sum(axis=1)
        assert runs.loc[name, "ap"] == pytest.approx(average_precision_score(labels, scores))
        assert json.loads(runs.loc[name, "params"]) == {"shift": shift}
    assert runs.loc["mine", "ap"] != runs.loc["grid(shift=900)", "ap"]
    assert runs.loc["slow", "status"] == "timeout"

    capsys.readouterr()
    assert len(run_sweep(algorithms, **settings, plan=True)) == 4
    assert "4 recorded, 0 to run" in capsys.readouterr().out
    assert "4 recorded, 0 to run" in sweep("--config", "out/config.yaml", "plan=true")[1]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("shift=0.5", "shift=0.6"),
        ("X.mean(axis=0)", "X.min(axis=0)"),
        ("** power", "* power"),
        ("power=2", "power=3"),
        ("arange(13.0)", "arange(1.0, 14.0)"),
        ('"d"}', '"e"}'),
        ("return 1 if", "return -1 if"),
        (".sum()", ".max()"),
        ("math.sqrt", "math.exp"),
        ("L1 = 1", "L1 = 2"),
        ('"anomalous"', '"normal"'),
        ("import numpy as np", "import numpy.ma as np"),
        ("Mine(shift=0.5)", "Mine(shift=0.5); detector.options.root = abs"),
    ],
)
def test_any_change_to_what_an_object_uses_gives_it_another_key(old, new):
    assert key_of(CELL.replace(old, new)) != key_of(CELL)


def test_an_unchanged_object_keeps_its_key_in_another_cell_and_another_interpreter():
    moved = "\n# A comment.\n" + CELL.replace("UNUSED = 1", "UNUSED = 2")
    assert key_of(moved, file="<cell 9>") == key_of(CELL)
    store = "from runners.planning import store_objects; from pathlib import Path\n"
    store += "print(*store_objects({'mine': detector}, Path('stored')))"
    command, environment = [sys.executable, "-c", CELL + store], {"PYTHONHASHSEED": "7"}
    printed = subprocess.check_output(command, env=os.environ | environment, text=True)
    assert planned([printed.strip()])[0].keys == key_of(CELL)


def test_a_helper_that_a_worker_could_not_find_is_refused_by_name(monkeypatch):
    names = defined(CELL.replace("def distance", "@functools.cache\ndef distance"))
    monkeypatch.setattr(sys.modules["__main__"], "distance", names["distance"], raising=False)
    with pytest.raises(InputError, match=r"distance has a decorator.*in a module"):
        planned({"mine": names["detector"]})


def test_the_stored_arguments_are_those_of_the_object():
    pipeline = make_pipeline(RobustScaler(quantile_range=(5, 95)), IsolationForest(max_samples=9))
    algorithms = {"near": KNN(n_neighbors=np.int64(3)), "pipe": pipeline, "tab": TabularUCF(True)}
    near, pipe, tabular = (spec.record_fields()[0] for spec in planned(algorithms))
    assert near["target"] == "pyod.models.knn.KNN"
    assert json.loads(near["params"])["n_neighbors"] == 3
    (_, scaler), (_, forest) = json.loads(pipe["params"])["steps"]
    assert (scaler["quantile_range"], forest["max_samples"]) == ([5, 95], 9)
    assert forest["_target_"] == "sklearn.ensemble.IsolationForest"
    assert (tabular["input"], tabular["scaler"]) == ("table", "none")
    assert "adbench" in tabular["tuned_on"] and json.loads(tabular["params"])["novelty"]


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ({"algorithms": [KNN()]}, "give each detector a name"),
        ({"algorithms": {"knn": KNN()}}, "Try my_knn"),
        ({"algorithms": {"../up": KNN()}}, "cannot name an algorithm"),
        ({"algorithms": {"mine": "knn"}}, "cannot be renamed"),
        ({"algorithms": {"mine": 3}}, "no method fit"),
        ({"algorithms": {"mine": KNN(metric_params={"a": threading.Lock()})}}, "cannot be sent"),
        ({"algorithms": {"a": KNN()}, "algorithm": {"a": {"params": {"p": 1}}}}, "its class"),
        ({"algorithms": []}, "no algorithm was chosen"),
        ({"datasets": [np.ones((3, 3))]}, "Save data in a file"),
        ({"datasets": {"mine": "absent.csv"}}, "absent.csv"),
        ({"datasets": pd.Series(["wien"])}, "Did you mean wine?"),
        ({"seed": 1}, "Did you mean seeds?"),
        ({"limits": {"time": 1}}, "Did you mean time_s?"),
        ({"launcher": {"partition": "cpu"}}, "needs launcher=slurm"),
        ({"experiment": "papers"}, "Did you mean paper?"),
    ],
)
def test_bad_input_is_an_exception_with_a_remedy(arguments, remedy, tmp_path):
    with pytest.raises(InputError, match=remedy):
        run_sweep(**arguments, plan=True)
    assert list(tmp_path.iterdir()) == []


def test_the_example_notebook_runs_in_a_real_kernel(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[3] / "docs/tutorials/notebook.ipynb", 4)
    cells = {cell.id: cell for cell in notebook.cells}
    definition, call = cells["detector"].source, cells["sweep"].source
    plan = call.replace("seeds=", "plan=True, seeds=")
    again = [f"\n{definition}\n{plan}", f"{definition.replace('median(', 'mean(')}\n{plan}"]
    notebook.cells += map(nbformat.v4.new_code_cell, again)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()

    first, same, changed = (
        "".join(output.get("text", "") for output in cell.outputs)
        for cell in (cells["sweep"], *notebook.cells[-2:])
    )
    assert "15/15 runs" in first and "15 ok" in first and "Warning" not in first
    assert "15 recorded, 0 to run" in same and "10 recorded, 5 to run" in changed
    assert "spread" in cells["compare"].outputs[-1]["data"]["text/html"]
    assert "image/png" in cells["plot"].outputs[-1]["data"]
