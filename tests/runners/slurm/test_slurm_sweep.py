"""Submitting: what reaches Slurm, and what comes back."""

import csv
import sys
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from benchdata.records import log_path, read_folder
from runners.slurm import read_ledger
from tests.runners.slurm.commands import ALONE, HOLD, NO_WAIT, meet_to_publish, refuse_large_writes

pytestmark = pytest.mark.slurm

DRIVER = Path(__file__).parents[3] / "slurm" / "driver.sbatch"

SCRIPT = """
import os, sys, types
from runners import run_sweep

sys.modules["analysis.report"] = types.SimpleNamespace(write_summary=lambda *_: "")
sys.path.append(os.getcwd())

class Mine:
    higher_is = "anomalous"

    def __init__(self, power):
        self.power = power

    def fit(self, X):
        self.centre = X.mean(axis=0)
        return self

    def decision_function(self, X):
        return (abs(X - self.centre) ** self.power).sum(axis=1)

for launcher, out in zip([{"name": "slurm", "check_detectors": False}, "local"], sys.argv[1:]):
    run_sweep(
        ["own.yaml", {"mine": Mine(3)}],
        ["cloud.npz"],
        seeds=[1],
        protocol=["contaminated", "one_class"],
        scenario=["none", "local"],
        launcher=launcher,
        out=out,
    )
"""


def rows(folder):
    with (folder / "runs.csv").open() as file:
        return list(csv.DictReader(file))


def test_the_cluster_listens_on_loopback_only(cluster):
    for daemon in ("slurmctld", "slurmdbd", "slurmd-n1", "slurmd-n2", "slurmd-n3"):
        process = psutil.Process(int(cluster.conf.with_name(f"{daemon}.pid").read_text()))
        listening = [c for c in process.net_connections() if c.status == psutil.CONN_LISTEN]
        assert {connection.laddr.ip for connection in listening} == {"127.0.0.1"}


def test_records_equal_a_local_sweeps_in_a_folder_with_spaces_and_quotes(sweep):
    del sweep.env["PYTHONPATH"]
    local = sweep.home / "local"
    sweep.out = sweep.home / """it's a "b" $(touch c) #1"""
    # The user's own files have the names of our packages, and one of them holds a detector.
    (sweep.home / "baselines.py").write_text((sweep.home / "probe_detector.py").read_text())
    for name in ("analysis", "runners", "benchdata", "submitit"):
        (sweep.home / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    (sweep.home / "own.yaml").write_text(
        "_target_: baselines.Probe\nhigher_is: anomalous\nseed_param: seed\n"
        "grid: {column: [0, 1]}\nshared_grid: [column]\n"
    )
    script = sweep.home / "scripts" / "main.py"
    script.parent.mkdir()
    script.write_text(SCRIPT)
    sweep.cluster(sys.executable, script, sweep.out, local, env=sweep.env, cwd=sweep.home)

    measured = ("train_time", "inference_time", "total_time", "peak_memory_mb", "finished_at")
    unmeasured = dict.fromkeys((*measured, "commit"))
    ours, theirs = ([replace(r, **unmeasured) for r in read_folder(f)] for f in (sweep.out, local))
    assert ours == theirs
    assert [record.status for record in ours] == ["ok"] * 12
    assert len({(record.protocol, record.scenario) for record in ours}) == 4
    assert len({record.ap for record in ours}) > 4
    assert len(rows(sweep.out)) == 12
    assert "on cloud" in sweep.logs()
    assert not (sweep.home / "c").exists()


def test_a_hang_a_memory_hog_and_a_segfault_are_results(sweep):
    limits = ("limits.time_s=8", "limits.memory_gb=0.5")
    sweep.run(*limits, seeds=[1], acts=["hang", "hog", "segfault", "plain"])

    records = {record.algorithm[10:-1]: record for record in read_folder(sweep.out)}
    causes = {"hang": "timeout", "hog": "out_of_memory", "segfault": "error", "plain": "ok"}
    assert {name: record.status for name, record in records.items()} == causes
    assert sweep.fits() == {1: 4}
    assert sweep.counts() == {"done": 1, "failed": 3, "timeout": 1, "out_of_memory": 1, "error": 1}
    status = sweep.command("status")
    for name in ("hang", "hog", "segfault"):
        assert f"log: {log_path(sweep.out, records[name].key)}" in status


def test_the_profile_and_the_shell_reach_slurm_and_arrays_are_split(sweep):
    sweep.env["SBATCH_QOS"] = "hour"
    options = {"exclude": "n[1-2]", "comment": "old", "nice": 5}
    site = {"account": "lab", "cpus": 2, "memory_flag": "mem-per-cpu", "throttle": 3}
    changes = ("launcher.sbatch_options.comment=new", "launcher.sbatch_options.nice=false")
    profile = sweep.profile(**site, sbatch_options=options)
    assert "4 task(s) as 3 job(s)" in sweep.queue(profile, *changes, ALONE, seeds=[1, 2, 3, 4])
    listed = sweep.cluster("squeue", "-h", "-r", "-o", "%q %a %c %m %l %x %k %y")
    assert listed.splitlines() == ["hour lab 2 853M 11:00 n[1-2] new 0"] * 3
    scripts = [path.read_text() for path in sweep.out.glob("slurm/*/logs/*_submission.sh")]
    assert sorted("--array=0-1" in script for script in scripts) == [False, True]


def test_a_detector_that_needs_a_gpu_to_be_built_runs_with_the_check_turned_off(sweep):
    (sweep.home / "deep.py").write_text(
        "import os\nfrom probe_detector import Probe\n"
        "if 'SLURM_GPUS_ON_NODE' not in os.environ:\n    raise RuntimeError('no GPU')\n"
    )
    (sweep.home / "deep.yaml").write_text("_target_: deep.Probe\nhigher_is: anomalous\n")
    profile = sweep.profile(memory_flag="mem-per-gpu", sbatch_options={"gpus": 1})
    grid = (profile, "algorithms=[deep.yaml]")
    said = sweep.run(*grid, "launcher.check_detectors=null", status=2, seeds=[1])
    assert "RuntimeError: no GPU" in said
    assert "add launcher.check_detectors=false" in said
    assert not (sweep.out / "slurm").exists()

    sweep.run(*grid, seeds=[1])
    assert sweep.recorded() == [(1, "ok")]


def test_a_full_queue_is_waited_for(sweep):
    submit = ("sbatch", "--parsable", "--hold", "--qos=two_jobs", "--wrap=true")
    others = [sweep.cluster(*submit) for _ in range(2)]
    assert "takes no job just now" in sweep.run("launcher.qos=two_jobs", NO_WAIT, status=2)
    assert sweep.counts() == {"missing": 3}

    follower = sweep.start("launcher.qos=two_jobs")
    sweep.until(lambda: "for room" in sweep.said_by(follower))
    assert sweep.counts() == {"queued": 3}
    sweep.cluster("scancel", *others)
    sweep.finish(follower)
    sweep.assert_complete()


def test_the_words_of_a_newer_slurm_for_a_full_queue(sweep):
    # ESLURM_MAX_JOB_COUNT, in slurm_errno.c of 26.05
    sweep.shadow("sbatch", "echo allocation failure: MaxJobCount limit reached >&2; exit 1")
    assert "takes no job just now" in sweep.run(NO_WAIT, status=2)


@pytest.mark.parametrize(
    ("override", "cause"),
    [
        ("launcher.partition=nowhere", "invalid partition specified: nowhere"),
        ("launcher.long_partition=nowhere", "invalid partition specified: nowhere"),
        ("launcher.cpus=5", "node configuration is not available"),
        ("launcher.clusters=nowhere", "cannot reach the cluster nowhere"),
        ("datasets=[wine]", "45_wine.npz"),
    ],
)
def test_what_cannot_work_is_refused_before_submitting(sweep, override, cause):
    assert cause in sweep.run(override, f"data_dir={sweep.home}", status=2)
    assert not sweep.cluster.jobs()
    assert not (sweep.out / "slurm").exists()


def test_a_refused_retry_keeps_the_failed_records(sweep):
    grid = {"seeds": [1], "acts": ("segfault",)}
    sweep.run("launcher=local", **grid)
    assert "nowhere" in sweep.run("retry=true", "launcher.partition=nowhere", status=2, **grid)
    assert sweep.recorded() == [(1, "error")]


def test_the_driver_submits_from_inside_a_job_and_outlasts_its_own_time(sweep):
    # The driver is an array element with --mem-per-cpu; its jobs are plain and use --mem.
    env = sweep.env | {"PYTHON": sys.executable, "PYTHONPATH": ""}
    command = ("sbatch", "--parsable", "--array=1", "--qos=hour", "--partition=short", DRIVER)
    sweep.hold(1)
    driver = sweep.cluster(*command, *sweep.arguments("retry=true"), env=env, cwd=sweep.home)
    sweep.until(lambda: sweep.fits()[1])
    (log,) = sweep.home.glob("ucf-driver-*.log")
    sweep.cluster("scancel", "--batch", "--signal=USR1", driver)  # as when its time runs out
    sweep.until(lambda: "REQUEUE" in log.read_text())
    sweep.release(1)
    sweep.until_idle()
    assert log.read_text().count("Submitted") == log.read_text().count("Submitted 3 run(s)") == 1
    sweep.assert_complete()
    assert len(rows(sweep.out)) == 3
    assert not list(sweep.home.glob(".ucf-driver-*"))


def test_every_command_goes_to_the_chosen_cluster(sweep, second_cluster):
    sweep.env["SLURM_CLUSTERS"] = "second"
    sweep.queue()
    del sweep.env["SLURM_CLUSTERS"]  # the folder knows where its jobs are
    assert (len(second_cluster.jobs()), sweep.cluster.jobs()) == (1, [])
    assert sweep.counts() == {"queued": 3}
    assert "Cancelled 1 job(s)" in sweep.command("cancel")

    # Only the first cluster has this partition, and only the second has nodes to spare.
    both = "launcher.clusters=second,test"
    assert "on the cluster test" in sweep.run(both, "launcher.partition=short", "plan=true")
    sweep.cluster.set_nodes("DRAIN")
    try:
        sweep.run(both)
    finally:
        sweep.cluster.set_nodes("RESUME")
    sweep.assert_complete()


def test_two_sweeps_into_one_folder_submit_their_common_runs_once(sweep):
    (sweep.home / "meeting").mkdir()
    grids = ([1, 2, 3], [2, 3, 4])
    for process in [sweep.start(HOLD, NO_WAIT, seeds=s, before=meet_to_publish) for s in grids]:
        sweep.finish(process)
    assert [len(submission.keys) for submission in read_ledger(sweep.out)] == [3, 1]
    assert sweep.counts() == {"queued": 4}


def test_a_disk_that_refuses_writes(sweep):
    said = sweep.run(status=2, before=refuse_large_writes, seeds=[1])
    assert "File too large. Nothing was submitted" in said
    assert not sweep.cluster.jobs()

    sweep.queue(seeds=[1])
    (sweep.out / "records").mkdir(exist_ok=True)
    # Permissions do not stop root. A file in the place of the record's folder does.
    (key,) = read_ledger(sweep.out)[0].keys
    (sweep.out / "records" / key[:2]).touch()
    sweep.let_jobs_start()
    sweep.until(lambda: sweep.cluster.jobs("--states=PENDING") and sweep.fits())
    assert "cannot write" in sweep.command("status").partition("Nodes that lost jobs")[2]
    assert sweep.counts() == {"queued": 1}
