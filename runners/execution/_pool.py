"""Make runs in capped child processes, a few at a time, and record each."""

import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from multiprocessing.connection import wait
from pathlib import Path
from typing import Self

import psutil

from benchdata import InputError
from benchdata.records import RunRecord
from runners.execution._capped_run import WATCH_INTERVAL_S, Allowance, CappedRun
from runners.execution._recording import commit, library_versions, record_run
from runners.execution._server_handle import DetectorError, Server, ServerDownError, no_worker
from runners.execution.worker import Outcome
from runners.planning import (
    CodeChangedError,
    PackageChangedError,
    RunSpec,
    describe_files,
    estimate_memory_gb,
    estimate_seconds,
    pending,
    require_same_package,
)

_NO_ROOM = re.compile(r"No space left on device|Disk quota exceeded")
_LEAST_ROOM_BYTES = 2**20

Finished = tuple[RunSpec, list[RunRecord]]
_Ended = tuple[RunSpec, list[RunRecord] | InputError]


class _NoRoomError(InputError):
    """A run failed on a full disk, which is the machine's fault and not the detector's."""


# These cost one run its record, and need not stop the others.
_SETBACKS = (DetectorError, CodeChangedError, _NoRoomError)


class Pool:
    """A context manager: leaving it kills the runs in flight, and records none of them."""

    def __init__(self, folder: Path, workers: int = 1) -> None:
        self._folder, self.workers = folder, workers
        self.reasons: dict[RunSpec, str] = {}  # why `run_all` has left these without a record
        self._memory_gb = psutil.virtual_memory().available / 2**30
        self._scratch: Path | None = None
        self._servers: dict[tuple[object, ...], Server] = {}
        self._cold: set[tuple[object, ...]] = set()
        self._versions: dict[tuple[object, ...], dict[str, str]] = {}
        self._running: list[CappedRun] = []
        # Both are cached now, as the checkout may move on while its code is still what runs.
        commit()
        library_versions()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for server in self._servers.values():
            server.close()
        while self._running:
            self._running.pop().channel.close()
        if self._scratch:
            shutil.rmtree(self._scratch, ignore_errors=True)
        self._scratch, self._servers = None, {}

    def prepare(self, specs: Iterable[RunSpec], *, warm_up: bool = True) -> None:
        """Import and warm up the detectors, or raise DetectorError if one cannot be built."""
        queues: dict[Server, list[RunSpec]] = {}
        for spec in {(spec.algorithm, spec.threads): spec for spec in specs}.values():
            if spec.algorithm not in (server := self._server_of(spec)).ready:
                server.cancelled.clear()
                queues.setdefault(server, []).append(spec)
        cold_before = len(self._cold)
        with ThreadPoolExecutor(self.workers) as executor:
            try:
                jobs = [executor.submit(self._prepare, *queue, warm_up) for queue in queues.items()]
                for job in as_completed(jobs):
                    job.result()
            finally:
                for server in queues:
                    server.cancelled.set()
        if len(self._cold) > cold_before:  # a server went down, with all that it had got ready
            self.prepare([spec for queue in queues.values() for spec in queue], warm_up=warm_up)

    def run_all(self, specs: Sequence[RunSpec]) -> Iterator[Finished]:
        """Like `run`, but a run that cannot be made only gets an entry in `reasons`."""
        with suppress(*_SETBACKS):  # each run that it concerns meets it again
            self.prepare(specs)
        # Longest first, so that no worker is left with a long run at the end.
        for spec, end in self._run(sorted(specs, key=estimate_seconds, reverse=True), Allowance()):
            if isinstance(end, InputError):
                self.reasons[spec] = str(end)
            yield spec, [] if isinstance(end, InputError) else end

    def run(
        self, specs: Iterable[RunSpec], allowance: Allowance | None = None
    ) -> Iterator[Finished]:
        """Yield each run as it ends, with its records: none if it was stopped from outside.

        A spec is taken only when a worker is free, and skipped if it is already recorded. It
        waits for the memory that it is expected to need: a run that the system killed because of
        its neighbours would be recorded as a failure of its own.
        """
        for spec, end in self._run(specs, allowance or Allowance()):
            if isinstance(end, InputError):
                raise end
            yield spec, end

    def _prepare(self, server: Server, specs: list[RunSpec], warm_up: bool) -> None:
        require_same_package(specs[0].package_hash)
        for spec in specs:
            if server.cancelled.is_set():
                return
            try:
                if version := server.load(spec):
                    self._versions[_detector_of(spec)] = version if spec.algorithm.source else {}
                if warm_up:
                    server.warm_up(spec)
            except ServerDownError:  # the step is left to the detector's capped runs
                self._cold.add(_detector_of(spec))
                break
        try:
            require_same_package(specs[0].package_hash)  # as the server has imported it meanwhile
        except PackageChangedError:
            server.close()
            raise

    def _run(self, specs: Iterable[RunSpec], allowance: Allowance) -> Iterator[_Ended]:
        for wanted in specs:
            for spec in pending([wanted], self._folder):
                yield from self._start(spec, allowance)
            yield from self._wait_until(self.workers - 1)
        yield from self._wait_until(0)

    def _start(self, spec: RunSpec, allowance: Allowance) -> Iterator[_Ended]:
        while self._running and not self._can_start(spec):
            yield from self._wait_until(len(self._running) - 1)
        try:
            self.prepare([spec])
            server = self._server_of(spec)
            self._code_files(spec, server)  # no run begins with code that is already outdated
            self._running.append(CappedRun(spec, server, allowance))
        except _SETBACKS as error:
            yield spec, error
        except ServerDownError:
            yield from self._abandon(server, spec)

    def _can_start(self, spec: RunSpec) -> bool:
        """Beside the runs in flight, which would go unwatched during a warm-up."""
        specs = [spec, *(run.spec for run in self._running)]
        needed_gb = sum(min(estimate_memory_gb(s), s.memory_limit_gb) for s in specs)
        return needed_gb <= self._memory_gb and spec.algorithm in self._server_of(spec).ready

    def _server_of(self, spec: RunSpec) -> Server:
        # Apart, packages compile side by side, fork faster, and cannot disturb each other.
        algorithm, is_cold = spec.algorithm, _detector_of(spec) in self._cold
        package = "ucf" if algorithm.package == "baselines" else algorithm.package  # its base
        # A server's imports go into all its records, and a nested target may be the user's.
        nesting = algorithm.file_name if "_target_" in algorithm.params else ""
        kind = algorithm.source or package, algorithm.code_hash, nesting, spec.threads, is_cold
        if kind not in self._servers:
            try:
                self._scratch = self._scratch or Path(tempfile.mkdtemp(prefix="ucf-sweep-"))
            except OSError as error:
                raise no_worker(error.strerror) from error
            self._servers[kind] = Server(spec, self._scratch, is_cold=is_cold)
        return self._servers[kind]

    def _code_files(self, spec: RunSpec, server: Server) -> str:
        return describe_files(server.imported(), spec.algorithm.source, self._folder)

    def _wait_until(self, running: int) -> Iterator[_Ended]:
        while len(self._running) > running:
            wait([run.channel for run in self._running], WATCH_INTERVAL_S)
            for run in list(self._running):
                if run in self._running and run.is_over():
                    yield from self._finish(run)

    def _finish(self, run: CappedRun) -> Iterator[_Ended]:
        self._running.remove(run)
        spec, detector = run.spec, _detector_of(run.spec)
        try:
            outcomes = run.finish()
            # As with a GPU that was initialised by the import, and not used in the warm-up.
            if not run.server.is_cold and any("fork" in o.message for o in outcomes):
                self._cold.add(detector)
                yield from self._start(spec, run.allowance)
                return
            code_files = self._code_files(spec, run.server)
            _refuse_if_blameless(run, outcomes)
        except _SETBACKS as error:
            yield spec, error
        except ServerDownError:
            yield from self._abandon(run.server, spec)
        else:
            versions = self._versions.get(detector, {})
            yield spec, record_run(run, outcomes, self._folder, versions, code_files)

    def _abandon(self, server: Server, spec: RunSpec) -> Iterator[_Ended]:
        yield spec, []
        for run in [run for run in self._running if run.server is server]:
            self._running.remove(run)
            run.channel.close()
            yield run.spec, []


def _detector_of(spec: RunSpec) -> tuple[object, ...]:
    """What the points of a grid have in common."""
    return spec.algorithm.source, spec.algorithm.target, spec.algorithm.code_hash


def _refuse_if_blameless(run: CappedRun, outcomes: list[Outcome]) -> None:
    """Raise for a failure that says nothing of the detector, so that it is not recorded."""
    spec, scratch = run.spec, run.server.scratch
    for message in (outcome.message for outcome in outcomes if outcome.status == "error"):
        is_full = shutil.disk_usage(scratch).free < _LEAST_ROOM_BYTES
        if is_full or _NO_ROOM.search(message + run.output.decode(errors="replace")):
            raise _NoRoomError(
                f"a disk is full ({message}). Make room in {scratch.parent}, or wherever the "
                "detector writes, or set TMPDIR to another folder."
            )
    if run.allowance.review:
        run.allowance.review(outcomes, run.output)
    for outcome in outcomes:
        if outcome.message.startswith(("ImportError", "ModuleNotFoundError")):
            raise DetectorError(
                f"{spec.algorithm.name} fails with {outcome.message}. Install what it lacks."
            )
        if run.clock.started is None and spec.scenario != "none":
            raise DetectorError(
                f"the scenario {spec.scenario} cannot be made from {spec.dataset.name} "
                f"({outcome.message}). Raise limits.memory_gb, or exclude the dataset."
            )
