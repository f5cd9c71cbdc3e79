"""`python -m runners.status DIR`: how far the sweep in DIR has got, local or on Slurm."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchdata import InputError
from benchdata.records import (
    STATUSES,
    PlannedRun,
    RunRecord,
    label_of,
    log_path,
    planned_runs,
    read_folder,
)
from benchdata.utils import counted, run_command
from runners.planning import fingerprint, is_final
from runners.slurm import Queue, read_ledger, read_queue

_SHOWN = 10


def _status(folder: Path, shown: int | None) -> Iterator[str]:
    planned = {run.key: run for run in planned_runs(folder)}
    try:
        queue, trouble = read_queue(read_ledger(folder)), None
    except InputError as error:
        queue, trouble = Queue(), error
    found = read_folder(folder)
    if not planned and not found:
        raise InputError(f"{folder} holds no sweep. Give the out=DIR of one that has started.")
    records = [r for r in found if r.key not in planned or is_final(r, planned[r.key])]
    left = planned.keys() - {record.key for record in records}
    running = _running(queue, left)
    queued = (left & queue.keys) - running.keys()
    missing = [run for key, run in planned.items() if key in left and key not in queue.keys]

    causes = Counter(record.status for record in records)
    yield f"{folder}: {len(records) + len(left)} runs"
    counts = {"done": causes["ok"], "running": len(running), "queued": len(queued)}
    counts["failed"] = len(records) - causes["ok"]
    counts |= {f"  {cause}": causes[cause] for cause in STATUSES[1:] if causes[cause]}
    counts["missing"] = len(missing)
    yield from (f"  {name:<16}{count:>7}" for name, count in counts.items())

    in_flight = [f"{label_of(planned[key])} (job {job})" for key, job in running.items()]
    yield from _section("Running", in_flight, shown)
    yield from _queue_notes(queue, shown)
    for cause in STATUSES[1:]:
        failures = [_failure(record, folder) for record in records if record.status == cause]
        yield from _section(f"Failed, {cause}", failures, None)
    yield from _section("Missing", _losses(missing, queue, name_all=not shown), shown)
    if missing and trouble:
        yield f"\nThe queue cannot be read ({trouble}), so queued runs are counted as missing."
    elif missing:
        yield "\nUnless a local sweep is still at work, run the sweep's command again for these."


def _running(queue: Queue, left: set[str]) -> dict[str, str]:
    """The job of each run in flight: a job makes the runs of its task in order."""
    running: dict[str, str] = {}
    for task in queue.tasks:
        if task.alive and task.job and task.job.is_running:
            notes = task.submission.setbacks()
            passed_over = {key for note in notes if note.job == task.holder for key in note.keys}
            runs = [(set(run) & left) - passed_over for run in task.submission.tasks[task.number]]
            current = next(filter(None, runs), set())
            running |= dict.fromkeys(sorted(current), task.holder)
    return running


def _failure(record: RunRecord, folder: Path) -> str:
    log = log_path(folder, record.key)
    message = record.message.partition("\n")[0][:200]
    return f"{label_of(record)}: {message}" + (f"\n    log: {log}" if log.exists() else "")


def _queue_notes(queue: Queue, shown: int | None) -> Iterator[str]:
    """Why jobs wait, and which nodes have lost jobs."""
    waiting = [job for job in queue.jobs if job.is_pending]
    if reasons := Counter(job.words for job in waiting):
        yield "\nJobs waiting: " + ", ".join(f"{n} {words}" for words, n in reasons.items())
    if queue.warning:
        yield f"  {queue.warning}"
    stuck = {job.reason: job.remedy for job in waiting if job.remedy and not job.failed_to_launch}
    for reason, remedy in stuck.items():
        yield f"  A job can never start while its reason is {reason}. {remedy}"
    planned_with = {s.terms.package_hash for s in queue.submissions if queue.jobs_of(s)}
    if planned_with and planned_with != {fingerprint()}:
        yield (
            "\nSome jobs were queued by another version of this package. If it has been replaced, "
            "they make no run: run the sweep's command again."
        )

    losses: dict[str, dict[str, str]] = {}
    for submission in queue.submissions:
        for note in submission.setbacks():
            if note.bad_node:
                losses.setdefault(note.bad_node, {})[note.job] = note.message
    entries = [f"{[*jobs.values()][-1]} ({counted(len(jobs), 'job')})" for jobs in losses.values()]
    yield from _section("Nodes that lost jobs", entries, shown)


def _losses(missing: Sequence[PlannedRun], queue: Queue, name_all: bool) -> list[str]:
    """One entry for the runs that share a reason, then one for each other run."""
    reasons = queue.reasons({run.key for run in missing})
    explained: dict[str, list[str]] = {}
    for run in missing:
        if run.key in reasons:
            explained.setdefault(reasons[run.key], []).append(label_of(run))
    entries = []
    for reason, labels in explained.items():
        if name_all or len(labels) == 1:
            entries.append("\n  ".join(labels) + f": {reason}")
        else:
            entries.append(f"{labels[0]} and {len(labels) - 1} more: {reason}")
    return entries + [label_of(run) for run in missing if run.key not in reasons]


def _section(title: str, entries: Sequence[str], shown: int | None) -> Iterator[str]:
    if entries:
        yield f"\n{title}:"
        yield from (f"  {entry}" for entry in entries[:shown])
        if shown and len(entries) > shown:
            yield f"  and {len(entries) - shown} more, which --all lists"


def main(argv: Sequence[str] | None = None, prog: str = "python -m runners.status") -> int:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Count a sweep's runs as done, running, queued, failed or missing.",
    )
    parser.add_argument("folder", metavar="DIR", type=Path, help="the sweep's out=DIR")
    parser.add_argument("--all", action="store_true", help="list every running and missing run")
    arguments = parser.parse_args(argv)

    def show() -> int:
        print("\n".join(_status(arguments.folder, None if arguments.all else _SHOWN)))
        return 0

    return run_command(show)


if __name__ == "__main__":
    sys.exit(main())
