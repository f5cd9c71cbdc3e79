import json
import threading
import time
from dataclasses import replace

import numpy as np
import psutil
import pytest
from sklearn.ensemble import IsolationForest
from sklearn.metrics import average_precision_score, roc_auc_score
from sklearn.model_selection import train_test_split

from benchdata import InputError
from benchdata.records._store import log_path, read_record, write_record
from runners.execution import Allowance, DetectorError, Pool
from runners.execution import _server_handle as _server
from runners.execution._capped_run import RunClock
from runners.execution._recording import name_in_cpuinfo
from runners.execution.worker import Outcome
from runners.planning import pending


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("pool")


@pytest.fixture(scope="module")
def pool(folder):
    with Pool(folder, workers=2) as pool:
        yield pool


@pytest.fixture
def impatient_pool(pool, monkeypatch, quick_start):
    """The shared pool, which gives up a step soon, and afterwards forgets who started cold."""
    monkeypatch.setattr(pool, "_cold", set())
    monkeypatch.setattr(_server, "_PATIENCE_S", dict.fromkeys(_server._PATIENCE_S, (0.5, 60)))
    return pool


def records_of(pool, spec):
    ((_, records),) = pool.run([spec])
    return records


def split_of(spec):
    X, y = spec.dataset.load()
    return train_test_split(X, y, stratify=y, test_size=spec.test_size, random_state=spec.seed)


@pytest.mark.parametrize("scaler", ["standard", "minmax", "none"])
def test_a_run_follows_the_protocol(pool, folder, toy_spec, scaler):
    spec = toy_spec(algorithm={"scaler": scaler}, seed=7, test_size=0.4)
    (record,) = records_of(pool, spec)
    train, test, _, labels = split_of(spec)
    scale = {"standard": train.std(axis=0), "minmax": np.ptp(train, axis=0), "none": 1}[scaler]
    scores = np.linalg.norm((test - train.mean(axis=0)) / scale, axis=1)
    assert record.ap == pytest.approx(average_precision_score(labels, scores), abs=1e-12)
    assert record.auroc == pytest.approx(roc_auc_score(labels, scores), abs=1e-12)
    assert record.total_time == pytest.approx(record.train_time + record.inference_time)
    assert record.timed == "fit, then decision_function"
    assert json.loads(record.versions)["numpy"] == np.__version__
    assert record.cpu and record.peak_memory_mb > 10
    assert read_record(folder, spec.keys[0]) == record
    assert list(pool.run([spec])) == []


@pytest.mark.parametrize(
    ("act", "limits", "status", "cause"),
    [
        ("raise", {}, "error", "ValueError: =bad luck"),
        ("nan", {}, "error", "1 of 45 scores are not finite"),
        ("short", {}, "error", "shape (45,)"),
        ("sys_exit", {}, "error", "SystemExit"),
        ("exit", {}, "error", "exited with status 0"),
        ("SIGSEGV", {}, "error", "signal 11"),
        ("SIGKILL", {}, "error", "signal 9"),
        ("infeasible", {}, "infeasible", "too few rows"),
        ("memory_error", {}, "out_of_memory", "MemoryError"),
        ("sleep", {"time_limit_s": 0.5}, "timeout", "0.5 s"),
        ("hog", {"memory_limit_gb": 0.45}, "out_of_memory", "0.45 GB"),
        ("spike", {"memory_limit_gb": 0.45}, "out_of_memory", "0.45 GB"),
        ("spawn_hog", {"memory_limit_gb": 0.45}, "out_of_memory", "0.45 GB"),
    ],
)
def test_a_failure_is_a_record_with_a_log(pool, folder, toy_spec, act, limits, status, cause):
    (record,) = records_of(pool, toy_spec({"act": act}, **limits))
    assert (record.status, record.ap, record.total_time) == (status, None, None)
    assert cause in record.message
    log = log_path(folder, record.key).read_text()
    assert cause in log and "the toy's own words" in log


def test_a_timeout_kills_what_the_run_started(pool, toy_spec, tmp_path, wait_for, is_gone):
    spec = toy_spec({"act": "spawn", "marks": str(tmp_path)}, time_limit_s=2.0)
    assert records_of(pool, spec)[0].status == "timeout"
    (mark,) = tmp_path.iterdir()
    wait_for(lambda: is_gone(int(mark.name)))


def test_only_the_cap_that_was_hit_brings_a_retry(pool, folder, toy_spec):
    slow = toy_spec({"act": "sleep"}, seed=1, time_limit_s=0.1)
    big = toy_spec({"act": "spike"}, seed=1, memory_limit_gb=0.45)
    assert len(list(pool.run([slow, big]))) == 2
    same = [replace(slow, memory_limit_gb=99.0), replace(slow, time_limit_s=0.05)]
    assert pending([slow, big, *same, replace(big, time_limit_s=1e6)], folder) == []
    assert records_of(pool, replace(slow, time_limit_s=0.2))[0].time_limit_s == 0.2
    assert records_of(pool, replace(big, memory_limit_gb=4.0))[0].status == "ok"


@pytest.mark.parametrize(
    ("act", "allowance", "status"),
    [
        ("sleep", Allowance(time_s=0.1), "timeout"),
        ("hog", Allowance(memory_gb=0.45), "out_of_memory"),
        ("SIGKILL", Allowance(memory_gb=2), "out_of_memory"),
    ],
)
def test_a_review_can_keep_a_run_from_being_recorded(
    pool, folder, toy_spec, act, allowance, status
):
    def review(outcomes, output):
        raise LookupError(outcomes[0].status, output)

    spec = toy_spec({"act": act}, seed=2)
    with pytest.raises(LookupError, match=f"{status}.*the toy's own words"):
        list(pool.run([spec], replace(allowance, review=review)))
    assert pending([spec], folder) == [spec]


def test_output_takes_no_room_and_its_end_is_kept(pool, folder, toy_spec):
    (record,) = records_of(pool, toy_spec({"act": "chatter"}))
    log = log_path(folder, record.key).read_text()
    assert record.message == "ValueError: 0 bytes on disk"
    assert len(log) < 70_000 and "line 19999" in log


def test_a_run_that_is_not_at_fault_stays_missing_and_the_others_go_on(pool, folder, toy_spec):
    reasons = {
        toy_spec({"act": "full_disk"}): "a disk is full",
        toy_spec({"act": "lazy_import"}): "No module named 'not_installed'",
        toy_spec({}, {"target": "not_installed.Detector"}): "No module named 'not_installed'",
    }
    good = toy_spec(seed=11)
    ends = dict(pool.run_all([*reasons, good]))
    assert ends[good][0].status == "ok" and pending([*reasons, good], folder) == list(reasons)
    assert all(reason in pool.reasons[spec] for spec, reason in reasons.items())


def test_a_need_above_the_cap_is_recorded_under_any_allowance(pool, toy_spec):
    ((_, (record,)),) = pool.run([toy_spec({"act": "needs_99_gb"})], Allowance(memory_gb=2))
    assert (record.status, record.message) == ("out_of_memory", "MemoryError: 2 GB is too little")


def test_a_failure_never_replaces_the_answer_of_another_job(pool, folder, toy_spec):
    (good,) = records_of(pool, toy_spec(seed=3))
    slow = toy_spec({"act": "sleep"}, seed=3, time_limit_s=0.2)
    answer = replace(good, key=slow.keys[0])

    def answered_meanwhile():
        yield slow
        write_record(folder, answer)

    assert list(pool.run(answered_meanwhile())) == [(slow, [answer])]
    assert read_record(folder, slow.keys[0]) == answer


def test_suspended_time_is_left_out_of_the_cap(pool, toy_spec, tmp_path, wait_for):
    def resume_after_the_cap():
        wait_for(lambda: any(tmp_path.iterdir()))
        process = psutil.Process(int(next(tmp_path.iterdir()).name))
        wait_for(lambda: process.status() == psutil.STATUS_STOPPED)
        time.sleep(2.5)
        process.resume()

    threading.Thread(target=resume_after_the_cap).start()
    spec = toy_spec({"act": "SIGSTOP", "marks": str(tmp_path)}, time_limit_s=2.0)
    (record,) = records_of(pool, spec)
    assert record.status == "ok" and record.suspended_s > record.time_limit_s


@pytest.mark.parametrize(("server_pauses", "paused"), [([(0, 0.5), (2, 7)], 5), ([(0, 0.5)], 0)])
def test_a_gap_counts_only_if_the_server_was_suspended_too(monkeypatch, server_pauses, paused):
    moments = iter([1.0, 10.0])
    monkeypatch.setattr("time.perf_counter", lambda: next(moments))
    clock = RunClock(lambda: server_pauses)
    clock.started = 1.0
    clock.look(is_stopped=False)
    assert (clock.suspended_s, clock.elapsed_s) == (paused, 9 - paused)
    outcome = clock.without_pauses(Outcome("ok", train_time=7.0, inference_time=1.0, fitted_at=8.0))
    assert (outcome.train_time, outcome.inference_time) == (7 - paused, 1)


@pytest.mark.parametrize("act", ["SIGTERM", "SIGINT", "SIGHUP", "kill_server"])
def test_a_run_stopped_from_outside_leaves_no_record(pool, folder, toy_spec, act):
    spec = toy_spec({"act": act}, time_limit_s=2.0)
    assert records_of(pool, spec) == []
    assert pending([spec], folder) == [spec]
    assert records_of(pool, toy_spec(algorithm={"name": act}))[0].status == "ok"


def test_a_shared_pass_reports_its_whole_time_for_each_degree(pool, folder, toy_spec):
    spec = toy_spec(algorithm={"degrees": (1, 2, 3), "shared_pass": True}, degrees=(1, 2, 3))
    first, second, third = records_of(pool, spec)
    assert first.auroc == pytest.approx(1 - second.auroc)
    assert first.inference_time == second.inference_time
    assert "whole of one pass for all degrees up to 3" in first.timed
    assert (third.status, json.loads(first.params)) == ("error", {"degree": 1})
    next(folder.glob(f"records/*/{second.key}.json")).write_text("{")
    assert [record.key for record in records_of(pool, spec)] == [second.key]


def test_the_warm_up_has_the_size_that_the_algorithm_asks_for(pool, toy_spec):
    spec = toy_spec({}, {"target": "toy_detectors.Remembering", "warm_up_rows": 1000})
    assert records_of(pool, spec)[0].message == "ValueError: first fitted on 700 rows"


def test_the_global_generator_gets_the_seed(pool, toy_spec):
    spec = toy_spec({"act": "random"}, seed=5)
    labels = split_of(spec)[3]
    scores = np.random.RandomState(5).rand(len(labels))
    assert records_of(pool, spec)[0].ap == average_precision_score(labels, scores)


@pytest.mark.parametrize("wrapped", [False, True])
def test_scikit_learn_scores_are_negated(pool, toy_spec, wrapped):
    target, params = "sklearn.ensemble.IsolationForest", {"n_estimators": 10, "random_state": 0}
    forest = IsolationForest(**params)
    if wrapped:
        steps = [["forest", {"_target_": target, **params}]]
        target, params = "sklearn.pipeline.Pipeline", {"steps": steps}
    spec = toy_spec(params, {"target": target, "higher_is": None, "scaler": "none"})
    train, test, _, labels = split_of(spec)
    (record,) = records_of(pool, spec)
    assert record.auroc == roc_auc_score(labels, -forest.fit(train).score_samples(test))
    assert "negated" in record.timed


@pytest.mark.parametrize(
    ("params", "algorithm", "remedy"),
    [
        ({}, {"higher_is": None}, "higher_is: anomalous"),
        ({}, {"target": "toy_detectors.Absent"}, "Absent"),
        ({"colour": 1}, {}, "colour"),
        ({}, {"target": "sklearn.neighbors.LocalOutlierFactor"}, "novelty: true"),
    ],
)
def test_a_detector_that_cannot_be_built_is_refused(pool, toy_spec, params, algorithm, remedy):
    with pytest.raises(DetectorError, match=remedy):
        pool.prepare([toy_spec(params, algorithm)])


def test_data_that_has_gone_is_no_fault_of_the_detector(pool, folder, tmp_path, toy_spec):
    spec = toy_spec()
    spec = replace(
        spec, dataset=replace(spec.dataset, path=tmp_path / "gone.npz", data_hash="gone")
    )
    with pytest.raises(InputError, match=r"gone\.npz"):
        list(pool.run([spec]))
    assert pending([spec], folder) == [spec]


@pytest.mark.parametrize(
    ("params", "target", "status"),
    [
        ({"act": "sleep", "always": True}, "Toy", "timeout"),
        ({"act": "SIGSEGV", "always": True}, "Toy", "error"),
        ({}, "ForkShy", "ok"),
        ({"initialised_in": "fit"}, "OnGpu", "ok"),
        ({"initialised_in": "init", "least_features": 4}, "OnGpu", "ok"),
    ],
)
def test_runs_start_cold_if_the_warm_up_goes_wrong(
    impatient_pool, toy_spec, params, target, status
):
    cap_s = {"timeout": 0.3}.get(status, 60.0 if params else 2.0)
    spec = toy_spec(params, {"target": f"toy_detectors.{target}"}, time_limit_s=cap_s)
    (record,) = records_of(impatient_pool, spec)
    assert record.status == status
    assert ("no warm-up" in record.timed) == (status == "ok")


@pytest.mark.parametrize(("target", "status"), [("Aborting", "error"), ("Hanging", "timeout")])
def test_an_import_that_goes_wrong_is_a_record(impatient_pool, toy_spec, target, status):
    cap_s = 0.3 if status == "timeout" else 60.0
    spec = toy_spec({}, {"target": f"toy_detectors.{target}"}, time_limit_s=cap_s)
    assert records_of(impatient_pool, spec)[0].status == status


def test_threads_are_fixed_and_survive_the_fork(pool, toy_spec, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "7")
    monkeypatch.setenv("OMP_WAIT_POLICY", "passive")  # spinning threads crawl on a busy machine
    (record,) = records_of(pool, toy_spec({"act": "threads"}))
    assert record.message == "ValueError: {1} 1"
    # k-means runs on OpenMP, and the mixture on LAPACK.
    for target in ("pyod.models.cblof.CBLOF", "pyod.models.gmm.GMM"):
        spec = toy_spec({"random_state": 0}, {"target": target}, threads=2, time_limit_s=60.0)
        (record,) = records_of(pool, spec)
        assert (record.status, record.threads) == ("ok", 2)
        assert "no warm-up" not in record.timed


@pytest.mark.parametrize(("free_gb", "first"), [(1.0, "ok"), (0.5, "timeout"), (0.1, "timeout")])
def test_a_run_waits_for_memory(pool, toy_spec, monkeypatch, free_gb, first):
    monkeypatch.setattr(pool, "_memory_gb", free_gb)
    # Each is expected to need 0.3 GB. The quick one overtakes the other only if both fit.
    seed, cap_s = 100 + round(10 * free_gb), 2.0 if first == "ok" else 0.5
    specs = [toy_spec({"act": "sleep"}, seed=seed, time_limit_s=cap_s), toy_spec(seed=seed)]
    pool.prepare(specs)
    (_, (record,)), _ = pool.run(specs)
    assert record.status == first


@pytest.mark.parametrize(
    ("cpuinfo", "name"),
    [
        ("cpu family\t: 25\nmodel\t\t: 17\nmodel name\t: EPYC\n", "EPYC (family 25, model 17)"),
        ("model name\t: ARMv7: rev 4\n", "ARMv7: rev 4"),
        ("processor\t: 0\nCPU part\t: 0xd0c\n", ""),
    ],
)
def test_generations_of_a_processor_are_told_apart(cpuinfo, name):
    assert name_in_cpuinfo(cpuinfo) == name
