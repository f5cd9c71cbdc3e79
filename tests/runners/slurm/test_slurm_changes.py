"""The code, the caps or the request change while jobs wait. No wrong result may be stored."""

import json
import shutil
import sys
from pathlib import Path

import pytest

from benchdata.pin_packages import PACKAGES
from benchdata.records import planned_runs, read_folder
from tests.runners.slurm.commands import ALONE, HOLD, NO_WAIT

pytestmark = pytest.mark.slurm

ROOT = Path(__file__).parents[3]


WITH_HELPER = """
import helper
from probe_detector import Probe

class Helped(Probe):
    def decision_function(self, X):
        return helper.SIGN * X[:, 0]
"""


def test_what_jobs_import_is_what_a_local_run_would_or_its_runs_alone_are_missing(sweep):
    own = sweep.home / "own"
    own.mkdir()
    helper = sweep.home / "helper.py"  # in the working folder, and not beside the detector
    helper.write_text("SIGN = -1\n")
    sources = {"edited": WITH_HELPER, "helped": WITH_HELPER, "absent": "import gone" + WITH_HELPER}
    for name, source in sources.items():
        (own / f"{name}.py").write_text(source)
        (own / f"{name}.yaml").write_text(f"_target_: {name}.Helped\nhigher_is: anomalous\n")
    grid = f"algorithms=[{','.join(f'own/{name}.yaml' for name in sources)}]"
    sweep.queue(grid, seeds=[1])
    (own / "edited.py").write_text(WITH_HELPER.replace("X[:, 0]", "X[:, 1]"))
    helper.write_text("SIGN = +1\n")  # the labels are X[:, 0] > 1, so only this gives an AP of 1
    sweep.let_jobs_start()
    sweep.until_idle()

    assert [(record.algorithm, record.ap) for record in read_folder(sweep.out)] == [("helped", 1)]
    assert sweep.logs().count("starting on the node") == 1
    status = sweep.command("status")
    assert "edited.py was edited" in status
    assert "No module named 'gone'" in status
    assert "lost jobs" not in status

    (own / "edited.py").write_text(WITH_HELPER)
    assert "1 recorded, 2 to run" in sweep.run(grid, "plan=true", seeds=[1])
    helper.write_text("SIGN = -1\n")
    assert "Submitted 3 run(s)" in sweep.queue(grid, seeds=[1])


def test_jobs_make_no_run_with_a_package_that_was_upgraded_under_them(sweep):
    copy = sweep.home / "installed"
    for name in (*PACKAGES, "conf"):
        shutil.copytree(ROOT / name, copy / name)
    arguments = sweep.arguments(HOLD, NO_WAIT)
    sweep.cluster(sys.executable, "-m", "runners.sweep", *arguments, cwd=copy)
    with (copy / "runners/execution/_pool.py").open("a") as file:
        file.write("# upgraded\n")
    sweep.let_jobs_start()
    sweep.until_idle()
    assert not sweep.fits()
    assert sweep.counts() == {"missing": 3}
    assert "was upgraded or edited after the sweep was planned" in sweep.command("status")
    assert len(list(sweep.out.glob("slurm/*/logs/*.out"))) == 1  # it was not tried again


@pytest.mark.parametrize("frozen", ["v1/sweep", "v1_1/cluster"])
def test_a_job_that_an_earlier_release_queued_is_replaced(sweep, frozen):
    sweep.queue()
    (old_job,) = sweep.cluster.jobs()
    folder, released = sweep.out / "slurm/0001", ROOT / "tests/release" / frozen / "slurm/0001"
    shutil.copy(released / "work.pickle", folder)
    ours, theirs = (json.loads((f / "submission.json").read_text()) for f in (folder, released))
    theirs |= {"job_name": ours["job_name"], "tasks": ours["tasks"]}
    (folder / "submission.json").write_text(json.dumps(theirs))
    assert sweep.counts() == {"queued": 3}
    assert "queued by another version" in sweep.command("status")

    assert "Submitted 3 run(s)" in sweep.queue()
    (new_job,) = sweep.cluster.jobs()
    assert new_job != old_job
    assert "Cancelled 1 job(s)" in sweep.command("cancel")


def test_jobs_that_slurm_keeps_back_are_shown_and_replaced_when_the_request_changes(sweep):
    # One task has a job, and the other waits in the folder.
    same = ("launcher.qos=two_at_most", "launcher.throttle=1", ALONE, NO_WAIT)
    said = sweep.run(*same, "threads=4", seeds=[1, 2])
    assert "Slurm keeps jobs from starting: 1 queued (QOSMaxCpuPerUserLimit)" in said
    assert "You can log out" not in said
    blocked = sweep.cluster.jobs()
    assert "Nothing to submit" in sweep.run(*same, "threads=4", seeds=[1, 2])
    assert sweep.cluster.jobs() == blocked

    sweep.hold(1)
    said = sweep.run(*same, "threads=2", seeds=[1, 2])
    assert "Submitted 2 run(s)" in said
    assert "You can log out" in said
    (job,) = sweep.cluster.jobs()
    assert [job] != blocked

    # A state that the launcher has no word for.
    sweep.cluster("scontrol", "requeuehold", "State=SpecialExit", job)
    follower = sweep.start(*same[:-1], "threads=2", seeds=[1, 2])
    sweep.until(lambda: "jobs: 1 SPECIAL_EXIT" in sweep.said_by(follower))
    assert "1 SPECIAL_EXIT" in sweep.command("status")
    sweep.release(1)
    assert "Submitted 2 run(s)" in sweep.run("threads=2", seeds=[1, 2])
    sweep.finish(follower)
    assert sweep.recorded() == [(1, "ok"), (2, "ok")]
    sweep.until_idle()


def test_a_cap_that_is_raised_while_a_job_waits_holds_for_its_runs(sweep):
    sweep.queue("limits.time_s=0.000001", seeds=[1, 2])
    # The waiting job has a run that the new command lacks, so it stays in the queue.
    assert "Submitted 1 run(s)" in sweep.queue(seeds=[1])
    sweep.let_jobs_start()
    sweep.until_idle()
    stored = [json.loads(path.read_text()) for path in sweep.out.glob("records/*/*.json")]
    assert {r["seed"]: r["status"] for r in stored} == {1: "ok", 2: "timeout"}
    assert [run.time_limit_s for run in planned_runs(sweep.out) if run.seed == 1] == [7200]
    assert sweep.fits()[1] == 1
