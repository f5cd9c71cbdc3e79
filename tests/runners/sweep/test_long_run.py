from dataclasses import replace
from math import inf

import pandas as pd
import pytest

import baselines
from analysis import read_runs
from benchdata.records._store import read_folder
from benchmarks import long_run
from benchmarks._least_work import is_no_easier, least_operations
from runners.execution.worker._split import split_and_scale


@pytest.fixture(autouse=True)
def short_trials(monkeypatch, quick_start):
    monkeypatch.setattr(long_run, "TRIAL_S", 3.0)
    monkeypatch.setattr(long_run, "GRID_TRIAL_S", 1.0)
    monkeypatch.setattr(long_run, "TRIAL_ABOVE_ROWS", 10)
    monkeypatch.setattr(long_run, "peak_rate", lambda: 1.0)


@pytest.fixture
def baseline_spec(toy_spec):
    def make(kind, params, **fields):
        algorithm = {"name": kind, "target": f"baselines.{kind}", "source": None}
        return toy_spec(params, algorithm | {"higher_is": None}, **fields)

    return make


def cases_of(*specs):
    return {
        long_run.case_of(spec): [replace(spec, seed=seed) for seed in range(42, 47)]
        for spec in specs
    }


def test_what_is_left_out_is_not_run_and_never_a_failure(tmp_path, toy_spec, baseline_spec, capsys):
    cases = cases_of(
        toy_spec(algorithm={"name": "quick"}),
        toy_spec({"act": "raise"}, {"name": "broken"}),
        toy_spec({"act": "sleep"}, {"name": "slow"}, degrees=(2,)),
        toy_spec({"act": "sleep"}, {"name": "point", "tuned_as": "Grid"}, protocol="one_class"),
        baseline_spec("DyCF", {"degree": 1}),
    )
    folder, results = tmp_path / "records", tmp_path / "results"
    long_run.carry_on(cases, folder, results, inf)
    assert "0 of 5 cases" in capsys.readouterr().out
    outcomes = read_runs(results / "runs.csv.gz").groupby(["algorithm", "status"]).size()
    assert outcomes.to_dict() == {("broken", "error"): 5, ("quick", "ok"): 5}
    assert len(read_folder(folder)) == 12
    # 2 N s^2, for 105 training rows and 14 monomials.
    assert (results / "too_slow.csv").read_text().splitlines() == [
        "dataset,algorithm,degree,evidence,protocol,limit_s,scenario",
        f"demo_wine,DyCF,,needs {2 * 105 * 14**2} s or more at 0 GFLOP/s,contaminated,3,none",
        "demo_wine,slow,2,stopped at the limit,contaminated,3,none",
        "demo_wine,point,,stopped at the limit,one_class,1,none",
    ]

    # On a fresh clone, results/ alone says that nothing is left.
    before = {path: path.read_bytes() for path in results.iterdir()}
    long_run.carry_on(cases, tmp_path / "fresh", results, inf)
    assert not read_folder(tmp_path / "fresh")
    assert {path: path.read_bytes() for path in results.iterdir()} == before


def test_a_stopped_trial_spares_those_with_more_neighbours_or_rows(tmp_path, toy_spec):
    def point(name, neighbours, protocol, act="sleep", scaler="standard"):
        algorithm = {"name": name, "tuned_as": "Grid", "scaler": scaler}
        return toy_spec({"act": act, "n_neighbors": neighbours}, algorithm, protocol=protocol)

    cases = cases_of(
        point("five", 5, "one_class"),
        point("five", 5, "contaminated"),
        point("ten", 10, "one_class"),
        point("one", 1, "contaminated"),
        point("scaled", 10, "one_class", scaler="minmax"),
        point("broken", 10, "one_class", act="raise"),
    )
    long_run.make_runs(cases, tmp_path, tmp_path, inf, workers=1)
    tried = {(record.algorithm, record.protocol) for record in read_folder(tmp_path)}
    assert tried == {
        ("five", "one_class"),
        ("one", "contaminated"),
        ("scaled", "one_class"),
        ("broken", "one_class"),
    }
    assert (tmp_path / "too_slow.csv").read_text().splitlines()[1:] == [
        "demo_wine,five,,no easier than five under one_class,contaminated,1,none",
        "demo_wine,ten,,no easier than five under one_class,one_class,1,none",
    ]


def test_a_trial_stopped_by_an_earlier_command_spares_them_too(tmp_path, toy_spec):
    half, most = (toy_spec({"act": "sleep"}, protocol=p) for p in ("one_class", "contaminated"))
    long_run.carry_on(cases_of(half), tmp_path / "first", tmp_path, inf)
    long_run.carry_on(cases_of(half, most), tmp_path / "second", tmp_path, inf)
    assert not read_folder(tmp_path / "second")
    assert list(pd.read_csv(tmp_path / "too_slow.csv")["evidence"]) == [
        "no easier than toy under one_class",
        "stopped at the limit",
    ]


def test_a_case_is_published_only_with_all_its_seeds(tmp_path, toy_spec):
    cases = cases_of(toy_spec())
    folder, results = tmp_path / "records", tmp_path / "results"
    folder.mkdir()
    long_run.make_runs({case: specs[:2] for case, specs in cases.items()}, folder, results, inf, 1)
    long_run.carry_on(cases, folder, results, deadline=0)
    assert not (results / "runs.csv.gz").exists()
    early = read_folder(folder)
    long_run.carry_on(cases, folder, results, inf)
    assert list(read_runs(results / "runs.csv.gz")["seed"]) == [42, 43, 44, 45, 46]
    assert len(early) == 2 and all(record in read_folder(folder) for record in early)


def test_a_stored_run_whose_key_has_changed_is_replaced(tmp_path, toy_spec):
    kept, before = toy_spec(algorithm={"name": "kept"}), toy_spec()
    after = replace(before, algorithm=replace(before.algorithm, scaler="minmax"))
    for specs in ((kept, before), (after,)):
        cases = {long_run.case_of(spec): [spec] for spec in specs}
        long_run.carry_on(cases, tmp_path / "records", tmp_path, inf)
    assert set(read_runs(tmp_path / "runs.csv.gz")["key"]) == {*kept.keys, *after.keys}


def test_a_scenario_is_a_case_of_its_own(tmp_path, toy_spec):
    for scenario in ("none", "irrelevant"):
        spec = toy_spec(scenario=scenario)
        long_run.carry_on({long_run.case_of(spec): [spec]}, tmp_path / scenario, tmp_path, inf)
    assert sorted(read_runs(tmp_path / "runs.csv.gz")["scenario"]) == ["irrelevant", "none"]


def test_each_degree_of_a_shared_pass_counts_as_a_case(tmp_path, toy_spec, capsys):
    cases = cases_of(toy_spec(degrees=(2, 3, 4)), toy_spec(algorithm={"name": "plain"}))
    long_run.carry_on(cases, tmp_path / "records", tmp_path, deadline=0)
    assert "4 of 4 cases" in capsys.readouterr().out


def test_a_hopeless_run_is_not_started_just_to_fill_the_memory(tmp_path, baseline_spec):
    cases = cases_of(baseline_spec("KernelCF", {"kernel": "rbf"}, memory_limit_gb=1e-6))
    assert not long_run.worth_trying(cases, tmp_path)
    assert list(pd.read_csv(tmp_path / "too_slow.csv")["algorithm"]) == ["KernelCF"]


@pytest.mark.parametrize(
    ("kind", "params"),
    [
        ("DyCF", {"degree": 1}),
        *(
            (kind, {"kernel": kernel, "degree": degree})
            for kind in ("KernelCF", "PublishedKernelCF")
            for kernel, degree in (("polynomial", 1), ("polynomial", 2), ("rbf", 1))
        ),
    ],
)
def test_the_bound_counts_the_matrix_that_the_detector_factorises(baseline_spec, kind, params):
    spec = baseline_spec(kind, params)
    train = split_and_scale(*spec.dataset.load(), spec).train
    side = getattr(baselines, kind)(**params).fit(train)._model.factorisation.width
    assert side**3 / 3 < least_operations(spec) < 4 * spec.dataset.samples * side**2


def test_an_infeasible_run_takes_no_work(baseline_spec):
    assert least_operations(baseline_spec("DyCG", {"degrees": [2, 3]})) == 0


def test_fewer_training_rows_are_easier(toy_spec):
    half, most = toy_spec(protocol="one_class"), toy_spec()
    assert is_no_easier(most, half) and not is_no_easier(half, most)
