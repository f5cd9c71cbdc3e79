"""Scenarios, grids that share a fit, and revisions: their keys, and what is stored."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.metrics import average_precision_score

from benchdata.datasets import SCENARIOS
from benchdata.records import read_folder, record_path
from runners import status
from runners.execution.worker._evaluation import evaluate
from runners.execution.worker._split import split_and_scale
from runners.planning import Settings, compose_config, make_plan, validated, without

NEAR = """
import numpy as np

class Near:
    higher_is = "anomalous"

    def __init__(self, k, power, width):
        self.k, self.power, self.width = k, power, width

    def fit(self, X):
        assert X.shape[1] == self.width
        self.rows = X

    def decision_functions(self, X, points):
        gaps = np.sort((np.abs(X[:, None] - self.rows) ** self.power).sum(axis=2))[:, : self.k]
        return [gaps[:, point["k"] - 1] for point in points]
"""
GRID = "grid: {k: [1, 4, 9], power: [1, 2]}\nshared_grid: [k]\nfeatures_param: width\n"


def specs_of(*overrides):
    config = compose_config(["datasets=[demo_wine]", "seeds=[42]", *overrides])
    return make_plan(validated(Settings, config), None, download=False).specs


@pytest.fixture
def near(quick_start):
    Path("near.py").write_text(NEAR)
    Path("near.yaml").write_text(f"_target_: near.Near\n{GRID}")
    return "algorithms=[near.yaml]"


def test_a_shared_grid_under_scenarios_is_scored_stored_and_resumed_by_point(sweep, near, capsys):
    command = (near, "datasets=[demo_wine]", "seeds=[42]", "out=out", "scenario=[none,irrelevant]")
    code, printed = sweep(*command)
    assert code == 0 and re.search(r"Algorithm +none +irrelevant", printed)
    runs = pd.read_csv("out/runs.csv").set_index(["scenario", "algorithm"])
    assert len(runs) == 12 and set(runs.status) == {"ok"}

    spec = specs_of(near)[0]
    split = split_and_scale(*spec.dataset.load(), spec)
    for power in (1, 2):
        distances = np.sort(cdist(split.test, split.train, "minkowski", p=power))
        for k in (1, 4, 9):
            run = runs.loc["none", f"near(k={k},power={power})"]
            expected = average_precision_score(split.test_labels, distances[:, k - 1])
            assert run.ap == pytest.approx(expected)
            assert json.loads(run.params) == {"k": k, "power": power}
            assert f"whole of one pass of near(k=9,power={power}) for 3" in run.timed
    assert list(runs.ap["none"]) != list(runs.ap["irrelevant"])

    # Older releases refuse format 3, so they cannot take a scenario for a plain run.
    assert set(runs.format_version["none"]) == {1} and set(runs.format_version["irrelevant"]) == {3}
    (plan,) = Path("out/plans").iterdir()
    assert json.loads(plan.read_text())["format_version"] == 3

    lost = runs.loc["irrelevant", "near(k=4,power=1)"]
    record_path(Path("out"), lost.key).unlink()
    status.main(["out"])
    assert "near(k=4,power=1) on demo_wine, seed 42, scenario irrelevant" in capsys.readouterr().out
    assert "11 recorded, 1 to run" in sweep(*command)[1]
    after = {record.key: record for record in read_folder("out")}
    assert after[lost.key].ap == pytest.approx(lost.ap)
    assert [key for key in runs.key if after[key].finished_at not in set(runs.finished_at)] == [
        lost.key
    ]


def test_sharing_a_fit_changes_no_key_and_keeps_the_last_point_as_the_detector(near):
    shared, alone = specs_of(near), specs_of(near, "algorithm.near.shared_grid=null")
    assert (len(shared), len(alone)) == (2, 6)
    assert {key for spec in shared for key in spec.keys} == {spec.keys[0] for spec in alone}
    (rest,) = without(shared, {*shared[0].keys[1:], *shared[1].keys})
    assert rest.keys == shared[0].keys[:1] and rest.params(None) == {"k": 9, "power": 1}


def test_each_scenario_has_its_own_keys_under_each_protocol():
    every = (f"scenario=[{','.join(SCENARIOS)}]", "protocol=[contaminated,one_class]")
    specs = specs_of("algorithms=[knn]", *every)
    assert len({spec.keys for spec in specs}) == 2 * len(SCENARIOS)
    assert specs_of("algorithms=[knn]")[0].keys in {s.keys for s in specs if s.scenario == "none"}


@pytest.mark.parametrize(
    ("features", "novelty", "held"),  # the rows in the reference of release 1.1.0
    [(5, False, 1024), (200, False, 655), (3000, False, 256), (5, True, 4096), (200, True, 2621)],
)
def test_only_runs_that_the_correction_changes_get_a_revision(features, novelty, held):
    Path("mine.yaml").write_text(
        f"_target_: ucf.TabularUCF\ntakes_tables: true\nparams: {{novelty: {novelty}}}"
    )
    (spec,) = specs_of("algorithms=[mine.yaml]", "protocol=one_class")

    def revised(rows, categories):
        shape = {"features": features, "encoded_features": features + categories}
        dataset = replace(spec.dataset, samples=9999, train_rows=rows, **shape)
        run = replace(spec, dataset=dataset)
        return run.record_fields()[0]["revision"], run.keys != spec.keys

    assert revised(held + 1, categories=1) == (1, True)
    assert revised(held, categories=1) == revised(held + 1, categories=0) == (0, False)


class Stated:
    higher_is = "anomalous"

    def __init__(self, factor=1):
        self.factor = factor

    def fit(self, X):
        self.decision_scores_ = X[:, 0]

    def decision_function(self, X):
        return X[:, 1] * (self.factor or 1j)


def test_complex_scores_are_refused(toy_spec):
    spec = toy_spec({"factor": 0}, {"target": f"{__name__}.Stated"})
    with pytest.raises(ValueError, match="complex"):
        evaluate(split_and_scale(*spec.dataset.load(), spec), spec)


def test_planted_errors_are_judged_by_the_training_rows_own_scores(toy_spec):
    spec = toy_spec({}, {"target": f"{__name__}.Stated"})
    X, y = spec.dataset.load()
    spec = replace(spec, dataset=replace(spec.dataset, planting=object()))
    (outcome,) = evaluate(split_and_scale(X, y, spec), spec)
    assert outcome.ap == pytest.approx(average_precision_score(y, X[:, 0]))
    assert (outcome.timed, spec.scored_share) == ("fit, then decision_scores_", 1.0)
