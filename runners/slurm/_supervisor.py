"""Keep submissions going: recover their lost and held jobs, and submit the tasks that wait.

A command that follows a sweep does this at every look, and each job does it as its last act, so
a sweep completes with nobody logged in. Any number of them may do it at once.
"""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from benchdata.records import record_path
from runners.slurm._commands import SlurmError
from runners.slurm._ledger import CLOSED, SUBMITTING, WAITING, Setback, Submission
from runners.slurm._queue import Queue, TaskState, read_queue
from runners.slurm._submit import RefusedError, nodes_to_avoid, submit
from runners.slurm._tiers import Tier
from runners.slurm._work import Work

_MAX_TRIES = 3


class Supervisor:
    """A context manager. `job_id` is that of the job in which it runs, if any."""

    def __init__(self, job_id: str = "") -> None:
        self.refusal = ""  # why Slurm takes no more jobs just now
        self._job_id = job_id
        self._charges: dict[Path, tuple[Submission, Work]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for submission, _work in list(self._charges.values()):
            self._release(submission)

    def take_charge(self, submission: Submission) -> None:
        if submission.folder not in self._charges:
            self._charges[submission.folder] = submission, submission.load_work()

    def supervise(self, submissions: Sequence[Submission]) -> Queue:
        """Act on those of the submissions that are under way, and return the queue after that."""
        for submission in submissions:
            if submission.folder in self._charges and not self._job_id:
                submission.heartbeat()
        queue, self.refusal = read_queue(submissions, self._job_id), ""
        while True:
            for submission in filter(queue.jobs_of, submissions):
                self.take_charge(submission)
            charges = [self._charges[s.folder] for s in submissions if s.folder in self._charges]
            acted = [self._tend(submission, work, queue) for submission, work in charges]
            if any(acted):
                queue = read_queue(submissions, self._job_id)
            # A job may have ended meanwhile, and its runs must not pass for given up.
            if not any(t.needs_retry and t.submission.folder in self._charges for t in queue.tasks):
                return queue

    def _tend(self, submission: Submission, work: Work, queue: Queue) -> bool:
        """Return whether the queue may have changed."""
        if submission.cancelled:
            return False
        tasks, jobs = queue.tasks_of(submission), queue.jobs_of(submission)
        was_cancelled = any(task.is_lost and task.ending.cause == "cancelled" for task in tasks)
        if was_cancelled and not jobs and not self._job_id:
            self._release(submission)  # submitting more would undo the user's scancel
            return True
        recovered = [task for task in tasks if _recover(task, work, queue)]

        holders = submission.holders()
        waiting = [task for task, holder in holders.items() if holder == WAITING]
        if throttle := work.site.profile.throttle:
            in_hand = len(jobs) + list(holders.values()).count(SUBMITTING)
            waiting = waiting[: max(0, throttle - in_hand)]
        try:
            self.refusal = submit(submission, work, waiting) or self.refusal
        except RefusedError as error:
            if self._job_id:  # perhaps only because this is a compute node
                raise
            for task, request in work.requests(submission, submission.unheld()).items():
                if request == error.request:
                    give_up(submission, task, WAITING, "stuck", str(error))
        return bool(recovered or waiting)

    def _release(self, submission: Submission) -> None:
        if self._charges.pop(submission.folder, None) and not self._job_id:
            submission.sign_off()


def cancel_superseded(earlier: Sequence[Submission], successor: Submission) -> None:
    """Withdraw the waiting tasks whose runs are all recorded or submitted anew."""
    keys = successor.keys
    for task in read_queue(earlier).tasks:
        others = (record_path(successor.out, key) for key in task.keys if key not in keys)
        if task.is_waiting and not keys.isdisjoint(task.keys) and all(map(Path.exists, others)):
            # Closed first, or a follower would take this for the user's own scancel.
            was_held = task.submission.move(task.number, task.holder, CLOSED)
            if was_held and task.job:
                task.submission.cluster.call_patiently("scancel", task.holder)


def give_up(submission: Submission, task: int, holder: str, cause: Any, message: str) -> None:
    explained = submission.given_up()
    keys = [key for key in submission.keys_of(task) if key not in explained]
    submission.note(
        Setback(task=task, job=holder, cause=cause, message=message, keys=keys, is_final=True)
    )
    submission.move(task, holder, CLOSED)


def _recover(task: TaskState, work: Work, queue: Queue) -> bool:
    """Deal with a task whose job has ended early or cannot start. Return False for any other."""
    submission, job = task.submission, task.job
    if task.holder == SUBMITTING and submission.is_forgotten(task.number):
        submission.move(task.number, SUBMITTING, WAITING)
    elif task.needs_retry:
        _retry_lost(task, work, queue)
    elif job and job.failed_to_launch and len(_notes(task, "held")) + 1 < _MAX_TRIES:
        # Slurm has drained the node whose prolog failed, so the job will start on another.
        submission.note(Setback(task=task.number, job=job.id, cause="held", message=job.reason))
        submission.cluster.call_patiently("scontrol", "release", job.id)
    elif job and job.remedy:
        submission.cluster.call_patiently("scancel", job.id)
        message = f"Slurm took the jobs but cannot start them ({job.reason}). {job.remedy}"
        give_up(submission, task.number, job.id, "stuck", message)
    else:
        return False
    return True


def _retry_lost(task: TaskState, work: Work, queue: Queue) -> None:
    """Send the task back to wait for another job, elsewhere or larger as its ending suggests."""
    submission, ending = task.submission, task.ending
    if not (runs := work.remaining(submission, task.number)):
        submission.move(task.number, task.holder, CLOSED)
        return
    request = work.requests(submission, [task.number])[task.number]
    too_little = Tier(
        time_s=request.tier.time_s if ending.cause == "time" else 0,
        memory_gb=request.tier.memory_gb if ending.cause == "memory" else 0,
    )
    in_flight = runs[0]
    shortfall = work.site.shortfall(in_flight, dict.fromkeys(in_flight.keys, too_little))
    message = f"{ending.node or 'job ' + task.holder}: {ending.message}"
    setback = Setback(
        task=task.number,
        job=task.holder,
        cause="lost",
        message=shortfall or message,
        keys=in_flight.keys,
        is_final=bool(shortfall),
        bad_node=ending.node if ending.cause == "failed" else "",
        too_little=too_little,
    )
    submission.note(setback)
    if len({note.job for note in _notes(task, "lost")}) >= _MAX_TRIES:
        message = f"{_MAX_TRIES} jobs ended early, the last on {message}"
        give_up(submission, task.number, task.holder, "lost", message)
    else:
        submission.move(task.number, task.holder, WAITING)

    # A broken node is always free, so Slurm would feed it every job that waits.
    pending = [job.id for job in queue.jobs_of(submission) if job.is_pending]
    if pending and (excluded := nodes_to_avoid(submission, work.site, request)):
        with suppress(SlurmError):  # some may have started meanwhile
            jobs = f"JobId={','.join(pending)}"
            submission.cluster.call("scontrol", "update", jobs, f"ExcNodeList={excluded}")


def _notes(task: TaskState, cause: str) -> list[Setback]:
    return [n for n in task.submission.setbacks() if (n.task, n.cause) == (task.number, cause)]
