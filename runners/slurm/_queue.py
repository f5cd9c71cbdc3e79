"""Which runs Slurm still has in hand, from the ledger, squeue and the logs, and why not others."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from runners.slurm._commands import SlurmError
from runners.slurm._ledger import CLOSED, UNHELD, WAITING, Submission

# Each start of a job begins its log with this and the node's name.
START_LINE = "starting on the node "
OUT_OF_TIME = "the job ran out of time before it could finish a run"

_ENDED = [
    "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY",
    "PREEMPTED", "TIMEOUT",
]  # fmt: skip
_FAILED_LAUNCH = r"(launch|retrieval).failed.requeued.held"
# Any other reason for waiting may never pass, so the user is told of it.
_ORDINARY_REASONS = ("None", "Priority", "Resources", "BeginTime")
# The reasons for which a job waits for ever, each with what to change.
_REMEDIES = {
    r"PartitionTimeLimit|\w+Max(WallDuration|\w+Minutes)PerJob": "Lower limits.time_s, or name a "
    "partition or QOS that allows more in launcher.long_partition or launcher.long_qos.",
    r"MaxMemPerLimit|\w+Max(Mem|Memory)Per(Job|Node)": "Lower limits.memory_gb, or choose another "
    "launcher.partition or launcher.qos.",
    r"QOSMin(Cpu|Billing)": "Raise launcher.cpus, or choose another launcher.qos.",
    r"QOSMin|(QOS|Assoc)Max\w+Per(Job|Node)": "Choose another launcher.qos or launcher.account, "
    "or change launcher.cpus or launcher.sbatch_options.",
    r"Partition(NodeLimit|Config)|BadConstraints|DependencyNeverSatisfied": "Check "
    "launcher.partition, launcher.constraint and launcher.sbatch_options against the limits that "
    "`scontrol show partition` lists.",
    r"Invalid(Account|QOS)|(Account|QOS)NotAllowed|Job's (account|QOS) not permitted": "Check "
    "launcher.account and launcher.qos.",
    f"JobHoldMaxRequeue|launch failure limit|.*{_FAILED_LAUNCH}": "Tell the cluster's staff that "
    "jobs fail to launch.",
}

Cause = Literal["cancelled", "memory", "time", "preempted", "failed"]
# The first of these that Slurm's state for the job or its own last lines in the log match.
_CAUSES: dict[Cause, str] = {
    "memory": r"^OUT_OF_MEMORY|[Ee]xceeded (job )?memory limit|oom.kill event",
    "time": f"^TIMEOUT|DUE TO TIME LIMIT|{OUT_OF_TIME}",
    "preempted": r"^PREEMPTED|DUE TO PREEMPTION",
    "failed": r"^(NODE|BOOT)_FAIL|DUE TO NODE FAILURE",
    "cancelled": r"^(CANCELLED|DEADLINE)|\*\*\* .* CANCELLED AT",
}


@dataclass(frozen=True)
class Job:
    id: str
    name: str
    state: str
    node: str
    reason: str

    @property
    def is_live(self) -> bool:
        return self.state not in _ENDED

    @property
    def is_running(self) -> bool:
        return self.state in ("RUNNING", "SUSPENDED")

    @property
    def is_pending(self) -> bool:
        """Whether it has yet to get a node, in whatever state Slurm keeps it until then."""
        return self.is_live and not self.node

    @property
    def is_blocked(self) -> bool:
        """Whether it waits for something other than its turn."""
        return self.is_pending and not (
            self.state == "PENDING" and self.reason in _ORDINARY_REASONS
        )

    @property
    def failed_to_launch(self) -> bool:
        """Whether Slurm holds it after a failed prolog, until somebody releases it."""
        return self.is_pending and bool(re.search(_FAILED_LAUNCH, self.reason))

    @property
    def words(self) -> str:
        """Its state and reason, as Slurm spells them but for the two commonest states."""
        state = {"RUNNING": "running", "PENDING": "queued"}.get(self.state, self.state)
        return state if self.reason == "None" else f"{state} ({self.reason})"

    @property
    def remedy(self) -> str:
        """What to change if the job can never start, else ""."""
        remedies = (text for reason, text in _REMEDIES.items() if re.match(reason, self.reason))
        return next(remedies, "") if self.is_pending else ""


@dataclass(frozen=True)
class Ending:
    cause: Cause
    node: str
    message: str


def read_ending(job: Job | None, log: Path) -> Ending:
    """Explain a job that has ended with runs left. Slurm forgets a job within minutes."""
    try:
        _, started, text = log.read_text(errors="replace").rpartition(START_LINE)
    except OSError:
        started = text = ""
    lines = text.strip().splitlines()
    node = lines.pop(0) if started and lines else job.node if job else ""
    last = [line for line in lines[-8:] if not line.startswith("submitit INFO")]
    evidence = "\n".join([job.state if job else "", *last])
    # A job that has left no trace at all was cancelled before it started.
    cause: Cause = "failed" if job or text else "cancelled"
    cause = next((c for c, signs in _CAUSES.items() if re.search(signs, evidence, re.M)), cause)
    said = [line for line in last if "error" in line.lower()] or last
    state = job.state if job else "gone from the queue"
    return Ending(cause, node, said[-1] if said else f"the job is {state}, and has said nothing")


@dataclass(frozen=True)
class TaskState:
    submission: Submission
    number: int
    holder: str
    job: Job | None
    alive: bool

    @property
    def keys(self) -> list[str]:
        return self.submission.keys_of(self.number)

    @property
    def is_lost(self) -> bool:
        """Whether its job has ended without finishing it or passing it on."""
        return not self.alive and self.holder not in (*UNHELD, CLOSED)

    @property
    def is_waiting(self) -> bool:
        return self.alive and (self.job.is_pending if self.job else self.holder in UNHELD)

    @property
    def needs_retry(self) -> bool:
        return self.is_lost and not self.submission.cancelled and self.ending.cause != "cancelled"

    @cached_property
    def ending(self) -> Ending:
        return read_ending(self.job, self.submission.log_of(self.holder))


@dataclass(frozen=True)
class Queue:
    """Read the records after this, never before: a job may finish between the two."""

    submissions: Sequence[Submission] = ()
    jobs: Sequence[Job] = ()  # the live ones
    tasks: Sequence[TaskState] = ()

    @cached_property
    def keys(self) -> set[str]:
        """The records that a job is making or will make. Each is its latest submission's job."""
        is_alive = {key: task.alive for task in self.tasks for key in task.keys}
        return {key for key, alive in is_alive.items() if alive}

    @property
    def summary(self) -> str:
        text = f"jobs: {_tally(self.jobs) or 'none'}"
        unheld = sum(task.alive and task.holder in UNHELD for task in self.tasks)
        return f"{text}; {unheld} task(s) waiting for room" if unheld else text

    @property
    def warning(self) -> str:
        """What to do about the jobs that wait for something other than their turn, if any do."""
        blocked = _tally([job for job in self.jobs if job.is_blocked])
        return blocked and (
            f"Slurm keeps jobs from starting: {blocked}. If that does not pass, repeat the sweep's "
            "command with other settings, which replaces them."
        )

    @cached_property
    def stuck_keys(self) -> set[str]:
        """The latest submission's records whose jobs Slurm has refused, or could never start."""
        notes = self.submissions[-1].setbacks() if self.submissions else []
        return {key for note in notes if note.cause == "stuck" for key in note.keys}

    def jobs_of(self, submission: Submission) -> list[Job]:
        return [job for job in self.jobs if job.name == submission.job_name]

    def tasks_of(self, submission: Submission) -> list[TaskState]:
        return [task for task in self.tasks if task.submission.folder == submission.folder]

    def reasons(self, missing: Collection[str]) -> dict[str, str]:
        """Say why each of these records is missing, where its latest submission tells."""
        reasons: dict[str, str] = {}
        for submission in self.submissions:
            for task in self.tasks_of(submission):
                if keys := [key for key in task.keys if key in missing]:
                    reasons |= dict.fromkeys(keys, _reason_of(task))
            for note in submission.setbacks():
                if note.is_final:
                    reason = _with_log(note.message, submission.log_of(note.job))
                    reasons |= {key: reason for key in note.keys if key in missing}
        return {key: reason for key, reason in reasons.items() if reason}


def read_jobs(submissions: Sequence[Submission]) -> list[Job]:
    """The jobs that Slurm remembers of these submissions, one for each element of an array."""
    jobs = []
    for cluster in {submission.cluster for submission in submissions}:
        names = ",".join(s.job_name for s in submissions if s.cluster == cluster)
        squeue = ("squeue", "--noheader", "--all", "--array", "--states=all", f"--name={names}")
        jobs += [Job(*row) for row in cluster.table(*squeue, "--format=%i|%j|%T|%N|%r", columns=5)]
    return jobs


def _recall_jobs(submission: Submission, ids: Collection[str]) -> list[Job]:
    """Ask the accounts, if there are any, how jobs ended that squeue has forgotten."""
    cluster = submission.cluster
    command = ["sacct", "--noheader", "--parsable2", "--allocations", f"--jobs={','.join(ids)}"]
    if cluster.name:
        command.append(f"--clusters={cluster.name}")
    try:
        listing = cluster.call(*command, "--format=JobID,JobName,State,NodeList")
    except SlurmError:
        return []
    rows = re.findall(rf"^([\d_]+)\|({submission.job_name})\|(\w+).*\|(.*)$", listing, re.M)
    jobs = [Job(number, name, state, node, "") for number, name, state, node in rows]
    return [job for job in jobs if not job.is_live]


def read_queue(submissions: Sequence[Submission], ending_job: str = "") -> Queue:
    """`ending_job` is the id of the job that asks as its last act, and so counts as ended."""
    before = [(submission.attended, submission.holders()) for submission in submissions]
    jobs = [
        replace(job, state="FAILED") if job.id == ending_job and job.is_running else job
        for job in read_jobs(submissions)
    ]
    tasks = [
        task
        for submission, (attended, holders) in zip(submissions, before, strict=True)
        for task in _task_states(submission, attended, holders, jobs)
    ]
    return Queue(submissions, [job for job in jobs if job.is_live], tasks)


def _task_states(
    submission: Submission, attended: bool, earlier: dict[int, str], jobs: Sequence[Job]
) -> Iterator[TaskState]:
    own_jobs = {job.id: job for job in jobs if job.name == submission.job_name}
    live = {job.id for job in own_jobs.values() if job.is_live}
    holders, cancelled = submission.holders(), submission.cancelled
    # A node that cannot reach the shared folder ends each job at once, and leaves no log.
    gone = set(holders.values()) - {*UNHELD, CLOSED, *own_jobs}
    if not cancelled and (ids := [job for job in gone if not submission.log_of(job).exists()]):
        own_jobs = {job.id: job for job in _recall_jobs(submission, ids)} | own_jobs
    for task in range(len(submission.tasks)):
        holder = holders.get(task, WAITING)
        if cancelled or holder == CLOSED:
            alive = False
        elif holder != earlier.get(task, WAITING):
            alive = True  # it changed hands while squeue was answering
        elif holder in UNHELD:
            alive = attended or bool(live)
        else:
            alive = holder in live
        yield TaskState(submission, task, holder, own_jobs.get(holder), alive)


def _reason_of(task: TaskState) -> str:
    if task.submission.cancelled:
        return "the sweep was cancelled"
    if task.holder in UNHELD:
        return "it was still waiting for a job when the last one ended"
    if task.holder == CLOSED:
        return ""
    log = task.submission.log_of(task.holder)
    # Release 1.0.0 closed no task, so a job of its own may have ended well.
    if log.exists() and b"Exiting after successful completion" in log.read_bytes()[-200:]:
        return ""
    where = f" on {task.ending.node}" if task.ending.node else ""
    return _with_log(f"job {task.holder} ended early{where}: {task.ending.message}", log)


def _tally(jobs: Sequence[Job]) -> str:
    counts = Counter(job.words for job in jobs)
    return ", ".join(f"{count} {words}" for words, count in sorted(counts.items(), reverse=True))


def _with_log(reason: str, log: Path) -> str:
    return f"{reason}\n    log: {log}" if log.exists() else reason
