"""The scenarios' generators against their definitions, and the data that a run gets from them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.random import RandomState
from scipy import stats

from benchdata import InputError
from benchdata.datasets import SCENARIOS, Dataset, check_split, resolve_datasets
from benchdata.datasets._planting import Planting
from runners.execution.worker import _scenarios
from runners.execution.worker._split import make_split

COVARIANCE = np.array([[1, 0.8], [0.8, 1]])
MEANS = np.array([[10.0, 20.0], [40.0, -20.0]])
LABELS = np.arange(20_000) % 2


@pytest.fixture(scope="module")
def mixture():
    """Fitted to two known components, of weights 1/4 and 3/4."""
    rows = RandomState(0).multivariate_normal([0, 0], COVARIANCE, 2000)
    return _scenarios.fit_mixture(rows + np.repeat(MEANS, [500, 1500], axis=0))


def assert_drawn_from(rows, means, covariance):
    is_first = rows[:, 1] > 0
    assert is_first.mean() == pytest.approx(0.25, abs=0.02)
    for part, mean in zip((rows[is_first], rows[~is_first]), means, strict=True):
        np.testing.assert_allclose(part.mean(axis=0), mean, rtol=0.015)
        np.testing.assert_allclose(np.cov(part.T), covariance, rtol=0.15)


@pytest.mark.parametrize(("scenario", "means", "spread"), [("local", 1, 5), ("cluster", 5, 1)])
def test_anomalies_have_five_times_the_covariances_or_the_means(mixture, scenario, means, spread):
    X = _scenarios.synthetic_rows(scenario, mixture, LABELS, RandomState(0))
    assert len(mixture.weights) == 2
    assert_drawn_from(X[LABELS == 0], MEANS, COVARIANCE)
    assert_drawn_from(X[LABELS == 1], means * MEANS, spread * COVARIANCE)


def test_global_anomalies_are_uniform_over_a_range_a_tenth_wider(mixture):
    X = _scenarios.synthetic_rows("global", mixture, LABELS, RandomState(0))
    normal, anomalies = X[LABELS == 0], X[LABELS == 1]
    assert_drawn_from(normal, MEANS, COVARIANCE)
    shares = (anomalies - normal.min(axis=0)) / np.ptp(normal, axis=0)
    np.testing.assert_allclose(np.percentile(shares, [0, 100]), [-0.05, 1.05], atol=1e-3)
    assert stats.kstest(shares.ravel(), "uniform", (-0.05, 1.1)).pvalue > 0.01
    assert abs(np.corrcoef(shares.T)[0, 1]) < 0.03


def test_the_mixture_takes_constant_copied_and_huge_columns():
    a, b = RandomState(0).normal(size=(2, 60))
    mixture = _scenarios.fit_mixture(np.column_stack([a * 1e18, a * 1e18, b * 1e-9, a * 0 + 0.1]))
    X = mixture.draw(5000, RandomState(0))
    np.testing.assert_allclose(X.std(axis=0)[:3], [1e18, 1e18, 1e-9], rtol=0.2)
    assert np.corrcoef(X[:, :2].T)[0, 1] > 0.999 and (X[:, 3] == 0.1).all()


@pytest.mark.parametrize("form", [np.asarray, pd.DataFrame])
def test_dependency_keeps_each_features_law_and_breaks_their_link(form):
    values = RandomState(0).exponential(size=len(LABELS)) + 100 * LABELS
    real = np.column_stack([values, 2 * values])
    X = np.asarray(_scenarios.with_independent_anomalies(form(real), LABELS, RandomState(0)))
    normal, anomalies = real[LABELS == 0], X[LABELS == 1]
    assert np.array_equal(X[LABELS == 0], normal) and (real[LABELS == 1] > 100).all()
    for drawn, source in zip(anomalies.T, normal.T, strict=True):
        assert np.isin(drawn, source).all() and stats.ks_2samp(drawn, source).pvalue > 0.01
    assert abs(np.corrcoef(anomalies.T)[0, 1]) < 0.03


def test_irrelevant_features_are_uniform_over_the_range_of_a_real_one():
    real = RandomState(0).beta(2, 5, (3000, 6)) + 10 * np.arange(6)
    X = _scenarios.with_irrelevant_features(real, real, RandomState(0))
    assert X.shape == (3000, 12) and np.array_equal(X[:, :6], real)
    models = (X[0, 6:] // 10).astype(int)
    shares = (X[:, 6:] - real.min(axis=0)[models]) / np.ptp(real, axis=0)[models]
    assert len(set(models)) > 1 and stats.kstest(shares.ravel(), "uniform").pvalue > 0.01


@pytest.fixture(scope="module")
def tasks(tmp_path_factory):
    """A task of each kind. Their first feature tells the rows apart."""
    folder, rows = tmp_path_factory.mktemp("tasks"), np.arange(40)
    y = (rows >= 30).astype(int)
    X = np.column_stack([rows, rows % 2, rows * 0])
    np.savez(folder / "own.npz", train=X[:9], test=X[9:], train_labels=y[:9], test_labels=y[9:])
    np.savez(folder / "wide.npz", X=np.c_[rows, RandomState(0).rand(40, 60)], y=y)
    table = {"size": rows * 1.5, "gappy": np.where(rows % 3, rows % 7, np.nan), "label": y}
    pd.DataFrame(table | {"kind": ["a", "b", "a", "b", None] * 8}).to_csv(
        folder / "typed.csv", index=False
    )
    options = {"typed": True}
    own, typed, wide = resolve_datasets([folder], download=False, read_options=options)
    return {"own": own, "typed": typed, "wide": wide}


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.mark.parametrize("protocol", ["contaminated", "one_class"])
@pytest.mark.parametrize("task", ["own", "typed", "wide"])
def test_a_run_gets_the_shape_that_was_planned(tasks, toy_spec, scratch, task, protocol):
    for scenario in SCENARIOS:
        fields = {"dataset": tasks[task], "protocol": protocol, "scenario": scenario}
        design = toy_spec(**fields).design
        train, test, labels = make_split(toy_spec(**fields), scratch)
        assert train.shape == (design.training_rows, design.encoded_features)
        assert test.shape == (design.test_rows, design.encoded_features)
        assert np.isfinite(train).all() and np.isfinite(test).all()
        anomalies = 10 if protocol == "one_class" else 3
        assert labels.sum() == anomalies * (6 if scenario == "duplicated" else 1)
        table = make_split(toy_spec(algorithm={"takes_tables": True}, **fields), scratch).train
        assert table.shape == (design.training_rows, design.features)
        assert any(table.dtypes == "category") == design.has_categories


def test_duplicates_stay_in_their_part(tasks, toy_spec, scratch):
    spec = toy_spec(dataset=tasks["own"], algorithm={"scaler": "none"})
    plain, copied = (make_split(replace(spec, scenario=s), scratch) for s in ("none", "duplicated"))
    for before, after in zip(plain[:2], copied[:2], strict=True):
        before, after = before[:, 0], after[:, 0]
        assert sorted(after[after < 30]) == sorted(before[before < 30])
        assert set(after) <= set(before) and (after >= 30).sum() == 6 * (before >= 30).sum()
    assert np.array_equal(copied.test_labels, copied.test[:, 0] >= 30)


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_a_planted_task_scores_its_training_rows(tasks, toy_spec, tmp_path, monkeypatch, scenario):
    loaded = tasks["typed"].load()
    monkeypatch.setattr(Dataset, "load", lambda _: loaded)
    spec = toy_spec(dataset=replace(tasks["typed"], planting=Planting("slip")), scenario=scenario)
    train, test, _ = make_split(spec, tmp_path)
    assert np.array_equal(train, test)
    assert len(train) == spec.training_rows == spec.design.test_rows


@pytest.mark.parametrize("scenario", SCENARIOS[1:])
def test_the_data_depend_on_the_task_and_the_seed_alone(tasks, toy_spec, tmp_path, scenario):
    def test_part(seed, folder):
        spec = toy_spec(dataset=tasks["own"], protocol="one_class", scenario=scenario, seed=seed)
        return make_split(spec, tmp_path / folder).test

    assert not np.array_equal(test_part(1, "a"), test_part(2, "a"))
    assert np.array_equal(test_part(2, "a"), test_part(2, "b"))


def test_one_mixture_serves_every_seed_and_scenario(tasks, toy_spec, tmp_path, monkeypatch):
    make_split(toy_spec(dataset=tasks["wide"], scenario="local"), tmp_path)
    monkeypatch.setattr(_scenarios, "fit_mixture", lambda _: pytest.fail("fitted again"))
    make_split(toy_spec(dataset=tasks["wide"], scenario="global", seed=1), tmp_path)


def test_a_generators_failure_is_not_the_detectors(toy_spec, tmp_path):
    np.savez(tmp_path / "huge.npz", X=RandomState(0).rand(40, 2) * 1e300, y=np.arange(40) < 9)
    (dataset,) = resolve_datasets([tmp_path / "huge.npz"], download=False)
    with pytest.raises(InputError, match=r"local cannot be made from huge.*exclude=\[huge\]"):
        make_split(toy_spec(dataset=dataset, scenario="local"), tmp_path)


def test_a_task_too_wide_for_a_mixture_is_refused_when_planning():
    datasets = [Dataset("genes", 100, 2001, 10, ""), Dataset("other", 100, 2000, 10, "")]
    check_split(datasets, 0.3, scenarios=["dependency", "irrelevant"])
    with pytest.raises(InputError, match=r"behind local and global .*exclude=\[genes\]"):
        check_split(datasets, 0.3, scenarios=["local", "duplicated", "global"])
