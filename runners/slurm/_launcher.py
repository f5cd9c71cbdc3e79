"""The Slurm launcher: `describe` for plan=true, or `check` and then `launch`."""

import shlex
import shutil
import sys
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from benchdata import InputError
from runners.execution import DetectorError, Pool, check_detectors, progress_bar
from runners.planning import RunSpec, count_runs, pending, without
from runners.slurm._commands import SlurmError
from runners.slurm._ledger import UNHELD, Submission, Terms, publish, read_ledger, read_outgrown
from runners.slurm._packing import describe_shortfalls, describe_tasks, pack
from runners.slurm._profile import read_settings
from runners.slurm._queue import Queue, read_queue
from runners.slurm._site import Site, choose_cluster, read_site
from runners.slurm._submit import check_requests
from runners.slurm._supervisor import Supervisor, cancel_superseded
from runners.slurm._tiers import caps_of
from runners.slurm._work import Work

_LONGEST_PAUSE_S = 30
_PATIENCE_S = 1800
_FIRST_LOOK_S = 15
_REASONS_SHOWN = 5


class SlurmLauncher:
    """Makes the runs of the sweep in `out` as Slurm jobs. `section` is the `launcher` config."""

    def __init__(self, section: Mapping[str, Any], out: Path) -> None:
        self._settings, self._out = read_settings(section), out

    def describe(self, specs: Sequence[RunSpec]) -> str:
        """Return the tasks and their cost. Where Slurm answers, refuse what `check` would."""
        _check_folder(self._out)
        try:
            work = self._plan(self._unqueued(specs))
            billed, lines = check_requests(work), []
        except SlurmError as error:
            site = Site(self._settings)
            work = Work(pack(specs, site, {}), site)
            billed = {task.request: task.request.cpus for task in work.tasks}
            lines = [f"The requests are not checked against a cluster or its queue ({error})."]
        if others := count_runs(specs) - sum(count_runs(task.runs) for task in work.tasks):
            lines.append(f"{others:,} run(s) are queued already, or are known not to fit here.")
        lines += describe_tasks(work.tasks, work.site, billed)
        return "\n".join([*lines, *describe_shortfalls(work.tasks, work.site)])

    def check(self, specs: Sequence[RunSpec]) -> None:
        """Refuse what this machine or the cluster cannot run. Nothing is written."""
        _check_folder(self._out)
        if not all(map(shutil.which, ("sbatch", "squeue", "srun"))):
            raise InputError(
                "launcher=slurm needs sbatch, squeue and srun, which are not on PATH. Run this on "
                "the cluster's login node, or use launcher=local."
            )
        try:
            check_requests(self._plan(self._unqueued(specs)))
            if self._settings.check_detectors:
                with Pool(self._out, workers=2) as pool:
                    check_detectors(pool, specs)
        except SlurmError as error:
            raise _no_answer(error) from None
        except DetectorError as error:
            raise DetectorError(
                f"{error}\nIf it can be built only on a compute node, add "
                "launcher.check_detectors=false."
            ) from None

    def launch(self, specs: Sequence[RunSpec]) -> bool:
        """Submit what is neither done nor queued. Return False if the jobs were left to run."""
        folder = shlex.quote(str(self._out))
        commands = f"  ucf status {folder}\n  ucf cancel {folder}"
        with Supervisor() as supervisor:
            try:
                queue = self._see_through(specs, supervisor)
            except SlurmError as error:
                raise _no_answer(error) from None
            except OSError as error:
                raise InputError(
                    f"cannot write to {self._out}: {error.strerror}. Make room, and run the same "
                    "command again."
                ) from None
            except KeyboardInterrupt:
                _say(f"The jobs go on. The same command follows them again.\n{commands}")
                raise
            left = _unfinished(specs, self._out)
            missing = without(left, queue.keys)
            self._explain(missing, queue, is_everything=count_runs(missing) == count_runs(specs))
            if count_runs(missing) == count_runs(left):
                return True
            if not queue.jobs:
                raise InputError(
                    f"Slurm takes no job just now ({supervisor.refusal}). Try later, or leave out "
                    "launcher.wait=false to wait for room."
                )
        verdict = "" if all(job.is_blocked for job in queue.jobs) else "You can log out. "
        _say(f"{verdict}The same command writes the report later.\n{commands}")
        return False

    @cached_property
    def _site(self) -> Site:
        return read_site(self._settings, choose_cluster(self._settings))

    def _see_through(self, specs: Sequence[RunSpec], supervisor: Supervisor) -> Queue:
        def supervise() -> Queue:
            return supervisor.supervise(self._serving(specs))

        if self._settings.follow_only:
            for submission in self._serving(specs)[-1:]:
                supervisor.take_charge(submission)
        supervise()  # a job that cannot start must not pass for queued
        to_submit = specs
        while True:
            if not self._settings.follow_only:
                self._submit(to_submit, supervisor)
            queue = _follow(specs, self._out, supervise, self._settings.wait)
            to_submit = [spec for spec in specs if not queue.stuck_keys.isdisjoint(spec.keys)]
            planned_for = self._site
            if to_submit:
                self._site = read_site(self._settings, planned_for.cluster)
            # Asking again helps only if the site's limits have changed.
            if self._site == planned_for:
                return queue

    def _explain(self, missing: Sequence[RunSpec], queue: Queue, is_everything: bool) -> None:
        """Say why no job will make these runs. It is an error if Slurm would start none at all."""
        keys = {key for run in missing for key in run.keys}
        reasons, outgrown = queue.reasons(keys), read_outgrown(self._out)
        for run in missing:
            if shortfall := self._site.shortfall(run, outgrown):
                reasons |= dict.fromkeys(run.keys, shortfall)
        for reason, count in Counter(reasons.values()).most_common(_REASONS_SHOWN):
            if is_everything and keys <= queue.stuck_keys:
                raise InputError(reason)
            _say(f"{count:,} run(s) are missing: {reason}")

    def _unqueued(self, specs: Sequence[RunSpec]) -> list[RunSpec]:
        """The runs that no job has in hand, or only one that waits with another request."""
        queue, outgrown = read_queue(self._serving(specs)), read_outgrown(self._out)
        tasks = []
        for submission in queue.submissions:
            own = queue.tasks_of(submission)
            if outdated := {task.number for task in own if task.is_waiting}:
                outdated &= submission.load_work().changed_tasks(self._site, specs[0], outgrown)
            tasks += [replace(t, alive=False) if t.number in outdated else t for t in own]
        return without(specs, Queue(tasks=tasks).keys)

    def _serving(self, specs: Sequence[RunSpec]) -> list[Submission]:
        """Jobs that were planned with other code, or with lower caps, do not count as queued."""
        same = [s for s in read_ledger(self._out) if s.terms.package_hash == specs[0].package_hash]
        return [old for old in same if old.terms.caps.covers(caps_of(specs[0]))]

    def _plan(self, specs: Sequence[RunSpec]) -> Work:
        """Pack the runs, but for those that earlier jobs have shown not to fit this site."""
        site, outgrown = self._site, read_outgrown(self._out)
        fitting = [run for run in specs if not site.shortfall(run, outgrown)]
        path = [str(Path(entry).absolute()) for entry in sys.path]
        return Work(pack(fitting, site, outgrown), site, str(Path.cwd()), path)

    def _submit(self, specs: Sequence[RunSpec], supervisor: Supervisor) -> None:
        terms = Terms(specs[0].package_hash, caps_of(specs[0]), self._site.cluster.name)
        submission: Submission | None = None
        while submission is None:
            seen = read_ledger(self._out)
            work = self._plan(pending(self._unqueued(specs), self._out))
            if not work.tasks:
                _say("Nothing to submit: every run is done, queued, or known not to fit.")
                return
            keys = [[run.keys for run in task.runs] for task in work.tasks]
            submission = publish(self._out, seen, keys, work, terms)
        cancel_superseded(seen, submission)
        supervisor.take_charge(submission)
        tasks = supervisor.supervise([submission]).tasks
        waiting = sum(task.holder in UNHELD for task in tasks)
        jobs = sum(task.holder[0].isdigit() for task in tasks)
        runs = sum(count_runs(task.runs) for task in work.tasks)
        _say(
            f"Submitted {runs:,} run(s) in {len(tasks):,} task(s) "
            f"as {jobs:,} job(s) named {submission.job_name}."
        )
        if waiting:
            cause = supervisor.refusal or "launcher.throttle"
            _say(f"The other tasks start as room appears ({cause}).")
        for line in describe_shortfalls(work.tasks, work.site):
            _say(line)


def _follow(
    specs: Sequence[RunSpec], out: Path, supervise: Callable[[], Queue], to_the_end: bool
) -> Queue:
    """Follow the jobs, this sweep's or another's, until none is going to make one of our runs.

    If not `to_the_end`, only until Slurm has looked at each job, and so said which cannot start.
    """
    total = count_runs(specs)
    started = last_answer = time.monotonic()
    said, has_warned = "", False
    with progress_bar() as progress:
        bar = progress.add_task("", total=total)
        while True:
            try:
                queue, last_answer = supervise(), time.monotonic()
                text = queue.summary
                if queue.warning and not has_warned:
                    _say(queue.warning)
                    has_warned = True
                is_seen = not any(job.remedy or job.words == "queued" for job in queue.jobs)
                if not to_the_end and (is_seen or last_answer - started > _FIRST_LOOK_S):
                    return queue
            except SlurmError as error:
                if not to_the_end or time.monotonic() - last_answer > _PATIENCE_S:
                    raise
                # Silence says nothing of the jobs: they run on while the controller is down.
                queue, text = None, f"squeue failed; trying again ({error})"
            specs = _unfinished(specs, out)
            left = {key for spec in specs for key in spec.keys}

            progress.update(bar, completed=total - len(left), description=text)
            line = f"{total - len(left)}/{total} runs; {text}"
            if progress.disable and line != said:
                _say(said := line)
            if not left or (queue and left.isdisjoint(queue.keys)):
                return queue or Queue()
            # Quick for a short sweep, and gentle with the controller for a long one.
            time.sleep(min(_LONGEST_PAUSE_S, 0.5 + (time.monotonic() - started) / 20))


def _unfinished(specs: Sequence[RunSpec], out: Path) -> list[RunSpec]:
    # Listing is cheaper than asking for each file, and makes NFS forget that one was absent.
    present = {path.stem for path in out.glob("records/*/*.json")}
    untouched = [spec for spec in specs if present.isdisjoint(spec.keys)]
    return untouched + pending([s for s in specs if not present.isdisjoint(s.keys)], out)


def _check_folder(out: Path) -> None:
    if "%" in str(out) or "\\" in str(out) or not str(out).isprintable():
        raise InputError(
            f"Slurm cannot write logs under {str(out)!r}: it gives %, \\ and control characters "
            "a meaning of its own. Choose another out=DIR."
        )


def _no_answer(error: SlurmError) -> InputError:
    return InputError(
        f"Slurm does not answer ({error}). Jobs already queued are untouched: "
        "run the same command again."
    )


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
