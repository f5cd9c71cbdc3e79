"""The local launcher: a bounded pool on this machine, with a progress bar and a log file."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from importlib.util import find_spec
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from benchdata import InputError
from benchdata.records import RunRecord, label_of
from benchdata.utils import counted
from runners.execution._pool import Pool
from runners.planning import RunSpec, count_runs


class Journal:
    """The sweep's log file. Once it is open, a line that cannot be written stops no run."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.open("a").close()
        except OSError as error:
            raise InputError(
                f"cannot write {path}: {error.strerror}. Choose another place with out=DIR "
                "or log_file=FILE."
            ) from error

    def write(self, text: str) -> None:
        line = f"{datetime.now(UTC).isoformat(timespec='seconds')} {text}\n"
        with suppress(OSError), self._path.open("ab") as file:
            file.write(line.encode(errors="backslashreplace"))

    def say(self, text: str) -> None:
        print(text, flush=True)
        self.write(text)


def describe_record(record: RunRecord) -> str:
    run = label_of(record)
    if record.status != "ok":
        return f"{run}: {record.status}: {record.message}"
    return f"{run}: AP {record.ap:.4f}, AUROC {record.auroc:.4f}, {record.total_time:.3g} s"


def default_workers(threads: int) -> int:
    from joblib import cpu_count  # unlike os, it heeds affinity and a container's quota

    return max(1, cpu_count() // threads)


def check_detectors(pool: Pool, specs: Sequence[RunSpec]) -> None:
    """Refuse a detector that cannot be imported and built."""
    users_first = sorted(specs, key=lambda spec: spec.algorithm.source is None)
    with _console().status("Importing the detectors"):
        pool.prepare(users_first, warm_up=False)


class LocalLauncher:
    def __init__(self, pool: Pool, log_path: Path) -> None:
        self._pool, self._log_path = pool, log_path

    def describe(self, specs: Sequence[RunSpec]) -> str:
        return f"They would run on this machine, with {counted(self._pool.workers, 'worker')}."

    def check(self, specs: Sequence[RunSpec]) -> None:
        check_detectors(self._pool, specs)

    def launch(self, specs: Sequence[RunSpec]) -> bool:
        journal = Journal(self._log_path)
        total, done, failed = count_runs(specs), 0, 0
        with progress_bar() as progress:
            bar = progress.add_task("warming up the detectors", total=total)
            for spec, records in self._pool.run_all(specs):
                for record in records:
                    journal.write(describe_record(record))
                if not records:
                    reason = self._pool.reasons.get(spec, "stopped from outside")
                    journal.write(f"{spec.label}: not recorded: {reason}")
                tenths_before = 10 * done // total
                done += len(spec.keys)
                failed += sum(record.status not in ("ok", "infeasible") for record in records)
                text = f"runs, {failed} failed" if failed else "runs"
                progress.update(bar, completed=done, description=text)
                if progress.disable and 10 * done // total > tenths_before:
                    print(f"{done}/{total} {text}", file=sys.stderr, flush=True)
        for reason in dict.fromkeys(self._pool.reasons.values()):
            missing = count_runs(s for s, its in self._pool.reasons.items() if its == reason)
            print(f"{counted(missing, 'run')} left missing: {reason}", file=sys.stderr, flush=True)
        return True


def _console() -> Console:
    console = Console(stderr=True)
    if console.is_jupyter and not find_spec("ipywidgets"):  # which rich needs to draw there
        return Console(stderr=True, force_jupyter=False, force_terminal=False)
    return console


def progress_bar() -> Progress:
    """A bar of finished runs on standard error, which is disabled where it cannot be drawn."""
    console = _console()
    return Progress(
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
        console=console,
        transient=True,
        disable=not (console.is_terminal or console.is_jupyter),
    )
