"""What clusters do to jobs that are under way."""

import re
import time

import numpy as np
import pytest

from benchdata.records import read_folder, record_path
from tests.runners.slurm.commands import ALONE, NO_WAIT

pytestmark = pytest.mark.slurm


def start_and_hold_second_run(sweep, *overrides):
    sweep.hold(2)
    process = sweep.start(*overrides)
    sweep.until(lambda: sweep.fits()[2])
    (job,) = sweep.cluster.jobs()
    return process, job


def test_scancel_or_a_damaged_record_leaves_runs_missing_and_the_same_command_resumes(sweep):
    follower, job = start_and_hold_second_run(sweep)
    assert sweep.counts() == {"done": 1, "running": 1, "queued": 1}
    sweep.cluster("scancel", job)
    sweep.finish(follower, status=1)
    assert sweep.recorded() == [(1, "ok")]
    assert sweep.counts() == {"done": 1, "missing": 2}
    assert "CANCELLED" in sweep.command("status")

    path = record_path(sweep.out, read_folder(sweep.out)[0].key)
    path.write_bytes(path.read_bytes()[:100])
    assert sweep.counts() == {"missing": 3}
    sweep.release(2)
    assert "Submitted 3 run(s)" in sweep.run()
    sweep.assert_complete(repeated=[1, 2])


def test_cancel_ends_this_sweeps_jobs_and_no_others(sweep):
    other = sweep.cluster("sbatch", "--parsable", "--hold", "--job-name=ucf-other", "--wrap=true")
    follower = sweep.start(ALONE, sweep.profile(throttle=1, setup=["sleep 999"]))
    sweep.until(lambda: "jobs: 1 running; 2 task(s) waiting" in sweep.said_by(follower))
    assert "Cancelled 1 job(s)" in sweep.command("cancel")
    sweep.finish(follower, status=1)
    sweep.until(lambda: sweep.cluster.jobs() == [other])
    assert sweep.counts() == {"missing": 3}


def test_a_requeue_and_a_dead_node_repeat_only_the_run_in_flight(sweep):
    follower, job = start_and_hold_second_run(sweep)
    sweep.cluster("scontrol", "requeue", job)
    sweep.until(lambda: sweep.fits()[2] == 2)

    node = sweep.cluster("squeue", "--noheader", "--format=%N")
    sweep.cluster("scontrol", "update", f"JobId={job}", "Requeue=0")
    sweep.cluster("scontrol", "update", f"NodeName={node}", "State=DOWN", "Reason=test")
    try:
        sweep.until(lambda: sweep.fits()[2] == 3)
        sweep.release(2)
        sweep.finish(follower)
    finally:
        sweep.cluster.set_nodes("RESUME")
    sweep.assert_complete(repeated=[2, 2])
    assert f"Nodes that lost jobs:\n  {node}: " in sweep.command("status")


def test_a_submitter_killed_before_sbatch_blocks_nothing(sweep):
    path = sweep.env["PATH"]
    sweep.shadow("sbatch", "if [ $# = 1 ]; then kill -KILL $PPID; exit; fi")
    sweep.run(status=-9)
    assert sweep.counts() == {"missing": 3}
    sweep.env["PATH"] = path
    assert "Submitted 3 run(s)" in sweep.queue()


def test_jobs_outlive_a_failing_squeue_and_their_submitter_and_are_not_submitted_twice(sweep):
    down = sweep.home / "down"
    failure = "echo slurm_load_jobs error: Socket timed out >&2; exit 1"
    sweep.shadow("squeue", f"if [ -e {down} ]; then {failure}; fi")
    submitter, job = start_and_hold_second_run(sweep)
    down.touch()
    assert "Slurm does not answer" in sweep.run(status=2)
    sweep.until(lambda: "squeue failed" in sweep.said_by(submitter))
    down.unlink()
    sweep.until(lambda: sweep.said_by(submitter).endswith("jobs: 1 running\n"))

    submitter.kill()
    follower = sweep.start("launcher.cpus=2")  # a job that has started is not replaced
    sweep.until(lambda: "Nothing to submit" in sweep.said_by(follower))
    assert sweep.cluster.jobs() == [job]
    sweep.release(2)
    sweep.finish(follower)
    sweep.assert_complete()


def test_a_job_with_no_time_for_its_warm_up_hands_over_to_a_longer_one(sweep):
    (sweep.home / "slow-warm-up").touch()
    sweep.leave_first_job("1:01")
    sweep.run("launcher.time_margin_s=5", "limits.time_s=200", NO_WAIT, seeds=[1])
    sweep.until(lambda: not (sweep.home / "slow-warm-up").exists())
    sweep.leave_first_job("1:00")
    sweep.until_idle()
    sweep.assert_complete([1])
    assert "ran out of time" in sweep.logs()
    scripts = "".join(p.read_text() for p in sweep.out.glob("slurm/*/logs/*_submission.sh"))
    assert set(re.findall(r"--time=(\d+)", scripts)) == {"4", "14"}
    assert "lost jobs" not in sweep.command("status")


def test_a_run_that_outlasts_its_job_is_no_timeout_and_moves_up(sweep):
    # Tiers of 1 s, 6 s and so on. The queue has room for a job and its successor, and no more.
    sweep.leave_first_job("1:03")
    sweep.hold(1)
    sweep.run("launcher.pack_s=3", "launcher.qos=two_jobs", NO_WAIT, seeds=[1])
    sweep.until(lambda: "needs more time" in sweep.logs())
    assert sweep.recorded() == []
    sweep.release(1)
    sweep.until_idle()
    (record,) = read_folder(sweep.out)
    assert (record.status, record.time_limit_s, record.memory_limit_gb) == ("ok", 7200, 16)


@pytest.mark.parametrize("requeue", ["allowed", "refused"])
def test_a_job_too_short_for_its_next_run_carries_on_with_nobody_logged_in(sweep, requeue):
    X = np.random.default_rng(0).normal(size=(60_000, 4))  # estimated at a minute
    np.savez(sweep.home / "tall.npz", X=X, y=(X[:, 0] > 1).astype(int))
    sweep.leave_first_job("2:00")
    profile = sweep.profile(sbatch_options={"no-requeue": requeue == "refused"})
    sweep.run(profile, "datasets=[cloud.npz,tall.npz]", NO_WAIT, seeds=[1])
    sweep.until_idle()
    sweep.assert_complete([1, 1])
    assert sweep.logs().count("going back into the queue") == 1
    assert ("submitting a new job" in sweep.logs()) == (requeue == "refused")


def test_time_spent_suspended_is_no_timeout(sweep):
    submitter, job = start_and_hold_second_run(sweep, NO_WAIT, "limits.time_s=8")
    sweep.cluster("scontrol", "suspend", job)
    time.sleep(9)
    sweep.release(2)
    sweep.cluster("scontrol", "resume", job)
    sweep.finish(submitter)
    sweep.until_idle()
    sweep.assert_complete()
    assert read_folder(sweep.out)[1].suspended_s > 0


def test_a_set_up_line_that_fails_everywhere_is_tried_three_times_and_reported(sweep):
    said = sweep.run(sweep.profile(setup=["modul load python"]), status=1)
    assert "modul: command not found" in said
    assert sweep.counts() == {"missing": 3}
    assert sorted(re.findall(r"on the node (\w+)", sweep.logs())) == ["n1", "n2", "n3"]


def test_a_broken_node_is_avoided_and_named_with_nobody_logged_in(sweep):
    # The other nodes are busy, so only the failed job itself can put things right.
    busy = ["--nodelist=n2,n3", "--nodes=2", "--exclusive", "--output=/dev/null"]
    other = sweep.cluster("sbatch", "--parsable", *busy, "--wrap=sleep 999")
    sweep.until(lambda: sweep.cluster.jobs("--states=RUNNING"))
    setup = ["[ $SLURMD_NODENAME != n1 ] || ls /no/such/module"]
    sweep.run(sweep.profile(setup=setup, cpus=4), ALONE, NO_WAIT, seeds=[1, 2])
    excluding = ("squeue", "--noheader", "--array", "--states=PENDING", "--format=%x")
    sweep.until(lambda: sweep.cluster(*excluding).split() == ["n1"] * 2)
    assert sweep.logs().count("on the node n1") == 1
    sweep.cluster("scancel", other)
    sweep.until_idle()
    sweep.assert_complete([1, 2])
    assert re.search(r"lost jobs:\n  n1: .*/no/such/module.*\(1 job\)", sweep.command("status"))


def test_a_job_that_left_no_log_and_is_forgotten_by_squeue_is_tried_again(sweep):
    once = sweep.home / "once"
    vanish = f"if mkdir {once}; then rm {sweep.out}/slurm/*/logs/*.out; kill -KILL $$; fi"
    profile = sweep.profile(setup=[vanish], pack_s=0.01)
    sweep.queue(profile, seeds=[1, 2])
    first, second = sorted(sweep.cluster.jobs())
    sweep.cluster("scontrol", "release", first)
    sweep.until(lambda: first not in sweep.cluster.jobs("--states=all"))
    sweep.until(lambda: "FAILED" in sweep.command("status"))
    sweep.cluster("scontrol", "release", second)
    sweep.until(lambda: set(sweep.cluster.jobs()) - {second})
    sweep.until(lambda: second not in sweep.cluster.jobs())
    assert sweep.counts() == {"done": 1, "queued": 1}  # held, like the others


def test_a_job_held_after_a_failed_prolog_is_released(sweep):
    broken = sweep.cluster.folder / "broken-n1"
    broken.touch()
    try:
        sweep.run(seeds=[1])
        assert sweep.cluster("sinfo", "--noheader", "--list-reasons", "--format=%N") == "n1"
    finally:
        broken.unlink()
        sweep.cluster.set_nodes("RESUME")
    sweep.assert_complete([1])


def test_drained_nodes_are_waited_for(sweep):
    sweep.cluster.set_nodes("DRAIN")
    try:
        assert "Submitted 1 run(s)" in sweep.run(NO_WAIT, seeds=[1])
        assert "Nothing to submit" in sweep.run(NO_WAIT, seeds=[1])
        assert sweep.counts() == {"queued": 1}
        sweep.command("cancel")
    finally:
        sweep.cluster.set_nodes("RESUME")
