"""What clusters do to jobs that are under way."""

import time

import pytest

pytestmark = pytest.mark.slurm

NO_WAIT = "launcher.wait=false"


def start_and_hold_second_run(sweep, *overrides):
    sweep.hold(2)
    process = sweep.start(*overrides)
    sweep.until(lambda: sweep.fits()[2])
    (job,) = sweep.cluster.jobs()
    return process, job


def test_scancel_leaves_runs_missing_and_the_same_command_resumes(sweep):
    follower, job = start_and_hold_second_run(sweep)
    assert sweep.counts() == {"done": 1, "running": 1, "queued": 1}
    sweep.cluster("scancel", job)
    sweep.finish(follower, status=1)
    assert sweep.recorded() == [(1, "ok")]
    assert sweep.counts() == {"done": 1, "missing": 2}
    assert "CANCELLED" in sweep.command("status")

    sweep.release(2)
    assert "Submitted 2 run(s)" in sweep.run()
    sweep.assert_complete(repeated=[2])


def test_cancel_ends_this_sweeps_jobs_and_no_others(sweep):
    other = sweep.cluster("sbatch", "--parsable", "--hold", "--job-name=ucf-other", "--wrap=true")
    sweep.hold(1)
    follower = sweep.start("launcher.pack_s=0.01", "launcher.throttle=1")
    sweep.until(lambda: sweep.fits()[1])
    assert "Cancelled 1 job(s)" in sweep.command("cancel")
    sweep.finish(follower, status=1)
    sweep.until(lambda: sweep.cluster.jobs() == [other])
    assert sweep.counts() == {"missing": 3}
    assert sweep.fits() == {1: 1}


def test_a_requeue_and_a_dead_node_repeat_only_the_run_in_flight(sweep):
    follower, job = start_and_hold_second_run(sweep)
    sweep.cluster("scontrol", "requeue", job)
    sweep.until(lambda: sweep.fits()[2] == 2)

    sweep.cluster("scontrol", "update", f"JobId={job}", "Requeue=0")
    sweep.cluster("scontrol", "update", "NodeName=localhost", "State=DOWN", "Reason=test")
    try:
        sweep.finish(follower, status=1)
    finally:  # the node may have come back by itself
        sweep.cluster("scontrol", "update", "NodeName=localhost", "State=RESUME", check=False)
    sweep.until_idle()
    assert sweep.recorded() == [(1, "ok")]
    assert sweep.fits() == {1: 1, 2: 2}


def test_jobs_outlive_their_submitter_and_are_not_submitted_twice(sweep):
    submitter, job = start_and_hold_second_run(sweep)
    submitter.kill()
    assert "Nothing to submit" in sweep.run(NO_WAIT)
    assert sweep.cluster.jobs() == [job]
    sweep.release(2)
    sweep.until_idle()
    sweep.assert_complete()


def test_a_submitter_killed_before_sbatch_blocks_nothing(sweep):
    path = sweep.env["PATH"]
    sweep.shadow("sbatch", "if [ $# = 1 ]; then kill -KILL $PPID; exit; fi")
    sweep.run(status=-9)
    assert sweep.counts() == {"missing": 3}
    sweep.env["PATH"] = path
    assert "Submitted 3 run(s)" in sweep.run(NO_WAIT)


def test_a_failing_squeue_is_never_taken_for_an_empty_queue(sweep):
    down, asked = sweep.home / "down", sweep.home / "asked"
    asked.touch()
    failure = "echo slurm_load_jobs error: Socket timed out >&2; exit 1"
    sweep.shadow("squeue", f"if [ -e {down} ]; then echo >> {asked}; {failure}; fi")
    follower, job = start_and_hold_second_run(sweep)
    down.touch()
    assert "Slurm does not answer" in sweep.run(status=2)
    assert sweep.cluster.jobs() == [job]
    sweep.until(lambda: len(asked.read_text()) >= 7)
    down.unlink()
    sweep.release(2)
    assert "squeue failed" in sweep.finish(follower)
    sweep.assert_complete()


@pytest.mark.parametrize("requeue", ["allowed", "refused"])
def test_a_job_too_short_for_its_runs_carries_on_with_nobody_logged_in(sweep, requeue):
    # Cut to a minute, which is what a job keeps in reserve, it has time for one run.
    setup = ["scontrol update JobId=$SLURM_JOB_ID TimeLimit=1"]
    options = {"no-requeue": requeue == "refused"}
    sweep.run(sweep.profile(setup=setup, sbatch_options=options), NO_WAIT, seeds=[1, 2])
    sweep.until_idle()
    sweep.assert_complete([1, 2])
    assert sweep.logs().count("going back into the queue") == 1
    assert ("submitting a new job" in sweep.logs()) == (requeue == "refused")


def test_a_run_that_outlasts_its_job_is_made_again_and_is_no_timeout(sweep):
    # The job says that 75 s are left, of which 60 are the reserve.
    sweep.shadow("squeue", 'case "$*" in *%L) echo 1:15; exit;; esac')
    sweep.hold(2)
    sweep.run(NO_WAIT, seeds=[1, 2])
    sweep.until(lambda: "going back into the queue" in sweep.logs())
    assert sweep.recorded() == [(1, "ok")]
    begun = sweep.fits()[2]  # 0 if the machine was too slow to get that far
    sweep.release(2)
    sweep.until_idle()
    sweep.assert_complete([1, 2], repeated=[2] * begun)


def test_time_spent_suspended_is_no_timeout(sweep):
    submitter, job = start_and_hold_second_run(sweep, NO_WAIT, "limits.time_s=8")
    sweep.cluster("scontrol", "suspend", job)
    time.sleep(9)
    sweep.release(2)
    sweep.cluster("scontrol", "resume", job)
    sweep.finish(submitter)
    sweep.until_idle()
    assert sweep.recorded() == [(1, "ok"), (2, "ok"), (3, "ok")]


def test_a_failing_set_up_line_is_reported_with_its_log(sweep):
    said = sweep.run(sweep.profile(setup=["modul load python"]), status=1)
    assert "modul: command not found" in said
    assert sweep.counts() == {"missing": 3}
