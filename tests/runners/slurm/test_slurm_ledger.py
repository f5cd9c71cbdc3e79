"""The ledger, and `status` and `cancel` on a machine that has no Slurm."""

import importlib
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest

from benchdata import InputError
from benchdata.records._store import write_plan
from runners.slurm._ledger import WAITING, Terms, publish, read_ledger


@pytest.fixture
def command(capsys, monkeypatch):
    monkeypatch.setenv("PATH", "")

    def run(name, *arguments):
        status = importlib.import_module(f"runners.{name}").main(list(map(str, arguments)))
        return SimpleNamespace(returncode=status, stdout="".join(capsys.readouterr()))

    return run


def test_the_work_that_the_second_release_stored_loads():
    (submission,) = read_ledger(Path(__file__).parents[2] / "release/v1_1/cluster")
    work = submission.load_work()
    assert {key for task in work.tasks for run in task.runs for key in run.keys} == submission.keys


def test_one_of_the_sweeps_that_saw_the_same_ledger_publishes(tmp_path):
    with ThreadPoolExecutor(8) as threads:
        tries = list(
            threads.map(lambda n: publish(tmp_path, [], [[[str(n)]]], n, Terms()), range(8))
        )
    assert [submission for submission in tries if submission] == read_ledger(tmp_path)
    assert [path.name for path in (tmp_path / "slurm").iterdir()] == ["0001"]


def test_one_job_gets_a_task_until_it_gives_it_back(tmp_path):
    submission = publish(tmp_path, [], [[["a"]], [["b"]]], None, Terms())
    with ThreadPoolExecutor(8) as threads:
        won = list(threads.map(lambda job: submission.claim(1, f"9_{job}"), range(8)))
    assert sum(won) == 1
    assert submission.unheld() == [0]
    submission.move(1, f"9_{won.index(True)}", WAITING)
    assert submission.claim(1, "10")


@pytest.mark.parametrize(("age_s", "attended"), [(0, True), (3600, False)])
def test_a_submitter_on_another_host_counts_while_it_is_heard_from(tmp_path, age_s, attended):
    submission = publish(tmp_path, [], [], None, Terms())
    path = submission.folder / "submitter.json"
    beat = json.loads(path.read_text())
    path.write_text(json.dumps(beat | {"host": "", "time": beat["time"] - age_s}))
    assert submission.attended == attended


@pytest.mark.parametrize(
    ("text", "message"), [('{"format_version": 2}', "newer"), ("{", "damaged")]
)
def test_an_unreadable_submission_is_named(tmp_path, text, message):
    (publish(tmp_path, [], [], None, Terms()).folder / "submission.json").write_text(text)
    with pytest.raises(InputError, match=f"0001.* {message}"):
        read_ledger(tmp_path)


def test_a_local_sweeps_folder(tmp_path, make_spec, command):
    write_plan(tmp_path, [run for seed in range(12) for run in make_spec(seed=seed).planned()])
    status = command("status", tmp_path)
    assert status.returncode == 0
    assert "missing 12" in " ".join(status.stdout.split())
    assert "and 2 more" in status.stdout
    assert "seed 11" in command("status", tmp_path, "--all").stdout
    assert "No Slurm job" in command("cancel", tmp_path).stdout


def test_a_folder_copied_from_a_cluster(tmp_path, make_spec, command):
    write_plan(tmp_path, make_spec().planned())
    submission = publish(tmp_path, [], [[make_spec().keys]], None, Terms())
    status, cancel = command("status", tmp_path), command("cancel", tmp_path)
    assert (status.returncode, cancel.returncode) == (0, 2)
    assert "this machine has no Slurm" in status.stdout
    assert not submission.cancelled


@pytest.mark.parametrize("name", ["status", "cancel"])
def test_a_wrong_folder(tmp_path, name, command):
    result = command(name, tmp_path / "typo")
    assert result.returncode == 2
    assert "is not a folder" in result.stdout
