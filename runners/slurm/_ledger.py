"""What was submitted from a sweep's folder, and which job holds each task.

    OUT/slurm/0001/submission.json   the jobs' name, and the runs of each task
                   work.pickle       what the jobs need to make those runs
                   submitter.json    there while a process is still submitting or following
                   cancelled         there once the user has cancelled
                   tasks/7.HOLDER    an empty file whose name says who holds task 7
                   setbacks/         a small file for each thing that went wrong with a task
                   logs/             submitit's scripts and the jobs' output

Every change is one rename, which is atomic on NFS and Lustre, where locks and appends are not.
"""

import json
import os
import pickle
import shutil
import socket
import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal

import psutil

from benchdata import InputError
from benchdata.utils import write_atomically
from runners.slurm._commands import Cluster
from runners.slurm._tiers import Outgrown, Tier, largest

FORMAT_VERSION = 1

# Any other holder is a job's id.
WAITING = "waiting"  # it needs a job
SUBMITTING = "submitting"  # some process is asking Slurm for one
CLOSED = "closed"  # its runs are made, or its setbacks say why not
UNHELD = (WAITING, SUBMITTING, "returned")  # the last is release 1.0.0's other word for waiting

_SILENCE_S = 300  # a process that has not been heard from for so long is taken for dead

# For each run of a task in turn, the keys of its records.
TaskKeys = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Terms:
    """What a submission's jobs were planned with. Release 1.0.0 stored none of it."""

    package_hash: str = ""
    caps: Tier = field(default_factory=Tier)
    cluster: str = ""


@dataclass(frozen=True, kw_only=True)
class Setback:
    """What kept a job from making some runs. It sizes the next try, or explains a missing run."""

    task: int
    job: str
    cause: Literal["outgrown", "changed", "unusable", "lost", "held", "stuck"]
    message: str
    keys: Sequence[str] = ()
    is_final: bool = False  # this submission will not try those runs again
    bad_node: str = ""
    too_little: Tier = field(default_factory=Tier)


@dataclass(frozen=True)
class Submission:
    folder: Path
    job_name: str
    tasks: Sequence[TaskKeys]
    terms: Terms

    @property
    def out(self) -> Path:
        return self.folder.parent.parent

    @property
    def cluster(self) -> Cluster:
        return Cluster(self.terms.cluster)

    @property
    def logs(self) -> Path:
        return self.folder / "logs"

    def log_of(self, job_id: str) -> Path:
        return self.logs / f"{job_id}_0_log.out"

    @property
    def keys(self) -> set[str]:
        return {key for runs in self.tasks for run in runs for key in run}

    def keys_of(self, task: int) -> list[str]:
        return [key for run in self.tasks[task] for key in run]

    def load_work(self) -> Any:
        return pickle.loads((self.folder / "work.pickle").read_bytes())

    def holders(self) -> dict[int, str]:
        names = (entry.name.partition(".") for entry in self.folder.glob("tasks/*"))
        return dict(sorted((int(task), holder) for task, _, holder in names if task.isdigit()))

    def unheld(self) -> list[int]:
        return [task for task, holder in self.holders().items() if holder in UNHELD]

    def claim(self, task: int, job_id: str) -> bool:
        """Give an unheld task to a job, and say whether that job now holds it."""
        for holder in UNHELD:
            self.move(task, holder, job_id)
        # NFS can report a rename that it has carried out as failed, so look.
        return self._token(task, job_id).exists()

    def move(self, task: int, holder: str, new_holder: str) -> bool:
        """Pass a task on, unless `holder` has lost it. Of several who try, one succeeds."""
        try:
            os.utime(self._token(task, holder))
            self._token(task, holder).rename(self._token(task, new_holder))
        except FileNotFoundError:
            return False
        return True

    def is_forgotten(self, task: int) -> bool:
        """Whether the process that was submitting this task must have died."""
        try:
            return time.time() - self._token(task, SUBMITTING).stat().st_mtime > _SILENCE_S
        except FileNotFoundError:
            return False

    def note(self, setback: Setback) -> None:
        path = self.folder / "setbacks" / f"{time.time_ns()}-{uuid.uuid4().hex[:8]}.json"
        write_atomically(path, json.dumps(asdict(setback)).encode())

    def setbacks(self) -> list[Setback]:
        """The oldest first."""
        found = []
        for path in sorted(self.folder.glob("setbacks/*.json")):
            # A damaged note costs at most one more try.
            with suppress(OSError, ValueError, KeyError, TypeError):
                found.append(_read_setback(path))
        return found

    def given_up(self) -> set[str]:
        return {key for note in self.setbacks() if note.is_final for key in note.keys}

    def _token(self, task: int, holder: str) -> Path:
        return self.folder / "tasks" / f"{task}.{holder}"

    @property
    def cancelled(self) -> bool:
        return (self.folder / "cancelled").exists()

    def mark_cancelled(self) -> None:
        (self.folder / "cancelled").touch()

    def heartbeat(self) -> None:
        process = psutil.Process()
        beat = {"host": socket.gethostname(), "pid": process.pid}
        beat |= {"started": process.create_time(), "time": time.time()}
        # Without it, another sweep may at worst submit the same runs again.
        with suppress(InputError):
            write_atomically(self.folder / "submitter.json", json.dumps(beat).encode())

    def sign_off(self) -> None:
        with suppress(OSError):
            (self.folder / "submitter.json").unlink()

    @property
    def attended(self) -> bool:
        """Whether a process is alive that will submit the unheld tasks."""
        try:
            beat = json.loads((self.folder / "submitter.json").read_bytes())
            if beat["host"] != socket.gethostname():
                return time.time() - beat["time"] < _SILENCE_S
            process = psutil.Process(beat["pid"])
            same_process = abs(process.create_time() - beat["started"]) < 2
            return same_process and process.status() != psutil.STATUS_ZOMBIE
        except (OSError, ValueError, psutil.Error):
            return False


@cache  # a note never changes
def _read_setback(path: Path) -> Setback:
    stored = json.loads(path.read_bytes())
    return Setback(**stored | {"too_little": Tier(**stored["too_little"])})


def read_outgrown(out: Path) -> Outgrown:
    outgrown: dict[str, Tier] = {}
    for note in (note for submission in read_ledger(out) for note in submission.setbacks()):
        for key in note.keys:
            outgrown[key] = largest([outgrown.get(key, Tier()), note.too_little])
    return outgrown


def read_ledger(out: Path) -> list[Submission]:
    folders = [folder for folder in (out / "slurm").glob("*") if folder.name.isdigit()]
    return [read_submission(folder) for folder in sorted(folders, key=lambda f: int(f.name))]


def read_submission(folder: Path) -> Submission:
    path = folder / "submission.json"
    try:
        stored = json.loads(path.read_bytes())
        if stored["format_version"] <= FORMAT_VERSION:
            terms = stored.get("terms", {"caps": {}})
            terms = Terms(**terms | {"caps": Tier(**terms["caps"])})
            return Submission(folder, stored["job_name"], stored["tasks"], terms)
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f"{folder} is damaged. Once its jobs have ended, delete it: it holds no result."
        ) from None
    raise InputError(f"{path} was written by a newer version of this package. Upgrade it.")


def publish(
    out: Path, seen: Sequence[Submission], tasks: Sequence[TaskKeys], work: Any, terms: Terms
) -> Submission | None:
    """Add the submission that follows `seen`, or return None if another sweep just has.

    Two sweeps that have seen the same ledger compete for one name, so the loser learns that it
    must look again at what is queued.
    """
    name = f"ucf-{uuid.uuid4().hex[:12]}"
    draft = Submission(out / "slurm" / f".{name}", name, tasks, terms)
    final = draft.folder.with_name(f"{int(seen[-1].folder.name) + 1 if seen else 1:04d}")
    stored = {"format_version": FORMAT_VERSION, "job_name": name, "tasks": tasks}
    stored["terms"] = asdict(terms)
    try:
        draft.logs.mkdir(parents=True)
        (draft.folder / "tasks").mkdir()
        for task in range(len(tasks)):
            draft._token(task, WAITING).touch()
        (draft.folder / "work.pickle").write_bytes(pickle.dumps(work))
        (draft.folder / "submission.json").write_text(json.dumps(stored))
        draft.heartbeat()
        draft.folder.rename(final)
    except OSError as error:
        shutil.rmtree(draft.folder, ignore_errors=True)
        if not final.exists():
            raise InputError(
                f"cannot write to {out}: {error.strerror}. Nothing was submitted. "
                "Make room there, or choose another folder with out=DIR."
            ) from None
    submission = read_submission(final)
    return submission if submission.job_name == name else None
