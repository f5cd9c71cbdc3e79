"""What runs on a compute node: the job's own task, then any waiting task that fits its tier.

Runs are made by the same capped pool as in a local sweep. A task that needs a larger tier is given
back, and the supervisor, with which every job ends, submits it again.
"""

import math
import os
import re
import signal
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from benchdata import InputError
from runners.execution import Allowance, DetectorError, Outcome, Pool
from runners.planning import CodeChangedError, RunSpec, estimate_seconds, require_same_package
from runners.slurm._commands import SlurmError, own_job_id, parse_duration
from runners.slurm._ledger import (
    CLOSED,
    WAITING,
    Setback,
    Submission,
    read_outgrown,
    read_submission,
)
from runners.slurm._packing import worker_of
from runners.slurm._queue import OUT_OF_TIME
from runners.slurm._site import Request
from runners.slurm._tiers import MEMORY_STEP, TIME_SAFETY, Tier, lacking
from runners.slurm._work import Work

_HAND_OVER_S = 60
_CLOCK_CHECK_S = 60
_ESTIMATE_ERROR = 4
# A lack of memory shows as almost any failure, but not as one of these unless it is named too.
_MISTAKE = re.compile(
    r"\b(Assertion|Attribute|FileNotFound|Index|InvalidParameter|Key|LinAlg|ModuleNotFound|Name"
    r"|NotImplemented|Syntax|Type|Value|ZeroDivision)Error\b"
)
_MEMORY = re.compile(r"MemoryError|[Oo]ut of memory|[Aa]llocat|BrokenProcess|TerminatedWorker")


class _OutOfTimeError(Exception):
    """This job can do no more."""


class _NotFinalError(Exception):
    """The run's outcome might have been another in a larger job. It is noted, and not recorded."""


def run_job(folder: Path, task: int, request: Request) -> None:
    # submitit ignores this signal, and takes the other for an order to requeue.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped by Slurm"))
    signal.signal(signal.SIGUSR2, signal.SIG_IGN)
    try:
        with tempfile.TemporaryDirectory(prefix="ucf-numba-") as cache:
            # numba's cache is not safe to share between nodes.
            os.environ["NUMBA_CACHE_DIR"] = cache
            submission = read_submission(folder)
            require_same_package(submission.terms.package_hash)
            with ExitStack() as cleanup:
                _Job(submission, request, cleanup).run(task)
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")


class _Job:
    def __init__(self, submission: Submission, request: Request, cleanup: ExitStack) -> None:
        self.submission, self.tier, self.cleanup = submission, request.tier, cleanup
        self.worker = ""
        self.work: Work = submission.load_work()
        self.id = own_job_id()
        self.task = 0  # the one in hand
        self.has_got_further = False
        self.clock_checked = -math.inf
        age_s = time.time() - psutil.Process().create_time()
        self.reserve_s = min(_HAND_OVER_S, 60 * request.minutes / 4)
        self.end = time.monotonic() + 60 * request.minutes - age_s - self.reserve_s
        # What the set-up lines have added comes first.
        path = self.work.import_path
        sys.path[:] = [*(entry for entry in sys.path if entry not in path), *path]

    def run(self, first_task: int) -> None:
        submission = self.submission
        for task in self._tasks(first_task):
            if submission.cancelled:
                sys.exit("the sweep was cancelled")
            if not submission.claim(task, self.id):
                continue
            self.task, has_time = task, True
            try:
                self._make_runs()
                self._make_runs()  # those whose records were deleted or outdated meanwhile
            except _OutOfTimeError:
                has_time = False
                self.cleanup.close()
            is_done = not self.work.remaining(submission, task)
            if not (is_done or self.tier.covers(self.work.requests(submission, [task])[task].tier)):
                _say("the runs that are left move up to a larger job")
                submission.move(task, self.id, WAITING)
            elif is_done or has_time:
                submission.move(task, self.id, CLOSED)
            elif self.has_got_further:
                self._requeue()
            else:
                raise InputError(f"{OUT_OF_TIME}. Raise launcher.time_margin_s.")
            if not has_time:
                return

    def _tasks(self, first_task: int) -> Iterator[int]:
        # After a requeue the job keeps its id, and so the task that it had taken.
        held = [task for task, job in self.submission.holders().items() if job == self.id]
        yield from dict.fromkeys([*held, first_task])
        while True:
            waiting = self.work.requests(self.submission, self.submission.unheld())
            fitting = [task for task, request in waiting.items() if self.tier.covers(request.tier)]
            if not fitting:
                return
            yield fitting[0]

    def _make_runs(self) -> None:
        outgrown = read_outgrown(self.submission.out)
        for run in self.work.remaining(self.submission, self.task):
            if lacking(run, self.tier, outgrown):
                continue
            if worker_of(run) != self.worker:  # the margin has room for one warm process
                self.cleanup.close()
                self.pool = self.cleanup.enter_context(Pool(self.submission.out, workers=1))
                self.worker = worker_of(run)
            with suppress(_NotFinalError):
                self._try_run(run)
            self.has_got_further = True

    def _try_run(self, run: RunSpec) -> None:
        """A fault of the detector's own costs this run alone. Any other ends the job."""
        try:
            if not (self._make_run(run) or self._make_run(run)):
                raise InputError("a run was killed from outside")
        except CodeChangedError as error:
            self._note(run, cause="changed", message=str(error), is_final=True)
        except DetectorError as error:
            self._doubt_below_the_cap(run, str(error))
            self._note(run, cause="unusable", message=f"on the nodes, {error}", is_final=True)

    def _make_run(self, run: RunSpec) -> bool:
        """Return False if it was killed from outside."""
        wanted_s = min(run.time_limit_s, TIME_SAFETY * estimate_seconds(run))
        least_s = wanted_s if self.has_got_further else 0
        signal.signal(signal.SIGALRM, lambda *_: self._set_alarm(least_s))
        try:
            self._set_alarm(least_s)
            # An import or warm-up that outgrows the tier is then left to the run, which moves up.
            self.pool.prepare([replace(run, memory_limit_gb=self.tier.memory_gb)])
        finally:
            signal.alarm(0)
        time_s = self._seconds_left(least_s)
        _say(run.label)
        allowance = Allowance(time_s, self.tier.memory_gb, partial(self._review, run, time_s))
        for _, records in self.pool.run([run], allowance):
            _say(f"  {records[-1].status if records else 'killed from outside'}")
            if not records:
                time.sleep(1)  # if the whole job is being ended, its turn comes next
                return False
        return True

    def _review(
        self, run: RunSpec, time_s: float, outcomes: Sequence[Outcome], output: bytes
    ) -> None:
        """Below a cap no failure is final, unless it plainly has another cause."""
        for outcome in outcomes:
            if outcome.status == "timeout" and time_s < run.time_limit_s:
                if time_s >= self.tier.time_s:
                    self._note_outgrown(run, Tier(time_s=self.tier.time_s), "time")
                    self.has_got_further = True
                raise _OutOfTimeError
            if outcome.status == "timeout":
                if _ESTIMATE_ERROR * estimate_seconds(run) < run.time_limit_s:  # it may have hung
                    self._doubt_below_the_cap(run, outcome.message)
            elif outcome.status == "out_of_memory":
                cap_gb = run.memory_limit_gb
                if self.tier.memory_gb < cap_gb and outcome.needed_gb <= cap_gb:
                    self._note_outgrown(run, Tier(memory_gb=self.tier.memory_gb), "memory")
                    raise _NotFinalError
            elif outcome.status == "error":
                self._doubt_below_the_cap(run, outcome.message, output.decode(errors="replace"))

    def _doubt_below_the_cap(self, run: RunSpec, failure: str, output: str = "") -> None:
        """Send the run straight to the most memory that it can have, if that could mend it."""
        is_mistake = _MISTAKE.search(failure) and not _MEMORY.search(failure + output)
        if self.tier.memory_gb < run.memory_limit_gb and not is_mistake:
            most_gb = self.work.site.largest_request(run).tier.memory_gb
            too_little = Tier(memory_gb=max(self.tier.memory_gb, most_gb / MEMORY_STEP))
            self._note_outgrown(run, too_little, "memory", failure)
            raise _NotFinalError

    def _note_outgrown(self, run: RunSpec, too_little: Tier, of: str, failure: str = "") -> None:
        shortfall = self.work.site.shortfall(run, dict.fromkeys(run.keys, too_little))
        message = shortfall or f"needs more {of} than this job has"
        if failure:
            message = f"{failure}; perhaps it {message}"
            # A mere doubt must not keep a later command from trying the run.
            too_little = Tier() if shortfall else too_little
        details = {"message": message, "is_final": bool(shortfall), "too_little": too_little}
        self._note(run, cause="outgrown", **details)

    def _note(self, run: RunSpec, **details: Any) -> None:
        _say(f"  {details['message']}")
        self.submission.note(Setback(task=self.task, job=self.id, keys=run.keys, **details))

    def _set_alarm(self, least_s: float) -> None:
        signal.alarm(math.ceil(self._seconds_left(least_s) - least_s))

    def _seconds_left(self, least_s: float) -> float:
        """The time for runs, which leaves enough to hand over. Raise unless above `least_s`."""
        spare_s = self.end - time.monotonic() - least_s
        # Slurm's clock stops while the job is suspended, and a site may change the job's limit.
        if time.monotonic() - self.clock_checked > min(spare_s, _CLOCK_CHECK_S):
            with suppress(SlurmError):
                squeue = ("squeue", "--noheader", "--all", f"--jobs={self.id}", "--format=%i|%L")
                for _, left in self.submission.cluster.table(*squeue, columns=2):
                    if (left_s := parse_duration(left)) is not None:
                        self.end = time.monotonic() + left_s - self.reserve_s
            self.clock_checked = time.monotonic()
        if (left_s := self.end - time.monotonic()) <= least_s:
            raise _OutOfTimeError
        return left_s

    def _requeue(self) -> None:
        """Unlike a new job, this needs no free place in the queue."""
        _say("no time for the next run; going back into the queue")
        try:
            self.submission.cluster.call_patiently("scontrol", "requeue", self.id)
            time.sleep(_HAND_OVER_S)  # Slurm now ends this process
        except SlurmError as error:
            _say(f"cannot requeue ({error}); submitting a new job")
            self.submission.move(self.task, self.id, WAITING)


def _say(text: str) -> None:
    # A full disk shows when a record is written, with a better message than this could give.
    with suppress(OSError):
        print(time.strftime("%Y-%m-%d %H:%M:%S"), text, flush=True)
