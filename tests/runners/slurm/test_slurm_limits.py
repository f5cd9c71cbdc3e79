"""Tiers, and the limits of partitions and QOS."""

import re

import pytest

from benchdata import InputError
from benchdata.records import read_folder
from runners.slurm._site import as_flags
from tests.runners.slurm.commands import ALONE, NO_WAIT

pytestmark = pytest.mark.slurm


def test_a_low_tier_changes_no_result_and_a_full_cluster_loses_no_run(sweep_on):
    # Without OverMemoryKill, so that the limit on virtual memory hits the run and not its job.
    sweep = sweep_on("VSizeFactor=110", "JobAcctGatherParams=NoShared", "MaxJobCount=4")
    acts = ["mistake", "map", "a", "b", "c"]
    said = sweep.run(ALONE, "launcher.time_margin_s=1200", NO_WAIT, seeds=[1], acts=acts)
    assert "The other tasks start as room appears" in said
    sweep.until_idle()
    statuses = {record.algorithm[10:-1]: record.status for record in read_folder(sweep.out)}
    assert statuses == dict.fromkeys(acts, "ok") | {"mistake": "error"}
    assert "[Errno 12] Cannot allocate memory; perhaps it needs more memory" in sweep.logs()
    assert sweep.fits() == {1: len(acts) + 1}  # only that one was tried again, and only once


def test_what_a_qos_cannot_hold_is_missing_with_the_reason_and_the_rest_is_made(sweep):
    grid = {"seeds": [1], "acts": ["large", "segfault", "plain"]}
    reason = "needs more memory than the 1.19 GB that a run can have here, as the QOS small_user"
    said = sweep.run("launcher.qos=small_user", status=1, **grid)
    assert f"1 run(s) are missing: {reason}" in said
    assert f"(Segmentation fault); perhaps it {reason}" in said
    assert "ended early" not in said
    assert sweep.counts() == {"done": 1, "missing": 2}
    assert f"(act=large) on cloud, seed 1: {reason}" in sweep.command("status")

    assert "Slurm: 1 run(s)" in sweep.run("launcher.qos=small_user", "plan=true", **grid)
    grid["acts"] = ["large"]
    assert "Nothing to submit" in sweep.run("launcher.qos=small_user", status=1, **grid)
    plan = sweep.run("plan=true", **grid)
    assert "--mem=6827M" in plan  # not the lowest tier again


def test_the_largest_request_is_one_that_slurm_starts(sweep, launcher, make_spec):
    gpus = {"memory_flag": "mem-per-gpu", "sbatch_options": {"gpus": 2}}
    cases = [
        ({}, 130, 1, 18432),
        ({"partition": "short"}, 120, 4, 18432),
        ({"partition": "short", "memory_flag": "mem-per-cpu"}, 120, 4, 18432),
        ({"partition": "short", "qos": "unbounded"}, 130, 4, 18432),
        ({"qos": "hour"}, 60, 1, 18432),
        ({"qos": "strict_hour"}, 60, 1, 18432),
        ({"qos": "two_cpus"}, 130, 2, 18432),
        ({"qos": "small_user"}, 130, 1, 1900),
        ({"qos": "small_group"}, 130, 1, 8192),
        (gpus, 130, 1, 18432),
        (gpus | {"qos": "small_user", "sbatch_options": {"gres": "gpu"}}, 130, 1, 1900),
    ]
    for number, (section, *expected) in enumerate(cases):
        site = launcher(**section)._site
        request = site.largest_request(make_spec())
        assert [request.minutes, request.cpus, request.memory_mb] == expected, section
        flags = [*as_flags(site.sbatch_options(request)), f"--output={sweep.home}/{number}.out"]
        sweep.cluster("sbatch", *flags, "--wrap=scontrol show job $SLURM_JOB_ID")
    sweep.until_idle()
    for number, (section, _, cpus, memory_mb) in enumerate(cases):
        memory = f"{memory_mb}M" if memory_mb % 1024 else f"{memory_mb // 1024}G"
        assert f"TRES=cpu={cpus},mem={memory}," in (sweep.home / f"{number}.out").read_text(), (
            section
        )


def test_the_plan_uses_the_long_partition_and_makes_the_real_commands_checks(launcher, make_spec):
    specs = [make_spec(), make_spec("pyod.models.kde.KDE", samples=10**6)]
    plan = launcher(partition="short", long_partition="debug").describe(specs)
    assert re.findall(r"--time=(\d+) .*--partition=(\w+)", plan) == [
        ("20", "short"),
        ("130", "debug"),
    ]
    assert "left missing" not in plan

    plan = launcher(partition="short").describe(specs)
    assert "more time than the 110 minutes that a run can have here" in plan
    assert "1 run(s) do" in plan
    with pytest.raises(InputError, match="Invalid qos"):
        launcher(qos="nonsense").describe(specs)


@pytest.mark.parametrize(
    ("qos", "wait", "reason", "remedy"),
    [
        ("two_cpus", "true", "QOSMinCpuNotSatisfied", "Raise launcher.cpus"),
        ("minute", "false", "QOSMaxWallDurationPerJobLimit", "Lower limits.time_s"),
    ],
)
def test_jobs_that_can_never_start_are_not_waited_for(sweep, qos, wait, reason, remedy):
    sweep.shadow("sacctmgr", "exit 0")  # a site that hides its limits
    said = sweep.run(f"launcher.qos={qos}", f"launcher.wait={wait}", status=2)
    assert f"cannot start them ({reason}). {remedy}" in said
    assert "You can log out" not in said
    assert not sweep.cluster.jobs()
    assert reason in sweep.command("status")


def test_a_job_over_a_quota_that_has_shrunk_is_submitted_again_within_it(sweep):
    def set_quota(amount):
        change = ("modify", "qos", "changing", "set", f"MaxTRESPerUser=mem={amount}")
        sweep.cluster("sacctmgr", "--immediate", *change)
        shown = ("scontrol", "show", "assoc_mgr", "flags=qos", "qos=changing")
        sweep.until(lambda: f"mem={amount}(" in sweep.cluster(*shown))

    sweep.queue("launcher.qos=changing")
    set_quota(1600)
    assert "Submitted 3 run(s)" in sweep.queue("launcher.qos=changing")
    assert sweep.cluster("squeue", "--noheader", "--format=%m") == "1600M"
