"""Make runs in capped child processes, a few at a time, and record each."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, as_completed
from multiprocessing.connection import wait
from pathlib import Path
from typing import Literal, Self

import psutil

from benchdata.records import RunRecord
from runners.execution._capped_run import WATCH_INTERVAL_S, Allowance, CappedRun
from runners.execution._preparing import preparing
from runners.execution._provenance import commit, library_versions
from runners.execution._recording import record_run
from runners.execution._server_handle import Server, ServerDownError
from runners.execution.worker import Outcome
from runners.planning import (
    RunSpec,
    estimate_memory_gb,
    estimate_seconds,
    pending,
)

_QUICK_S = 1.0

Finished = tuple[RunSpec, list[RunRecord]]


class OutgrownError(Exception):
    """A run needs more than its allowance, but has not reached its cap. It has no record."""

    def __init__(self, spec: RunSpec, resource: Literal["time", "memory"]) -> None:
        super().__init__(f"{spec.label} needs more {resource}")
        self.spec, self.resource = spec, resource


class Pool:
    """A context manager: leaving it kills the runs in flight, and records none of them."""

    def __init__(self, folder: Path, workers: int = 1) -> None:
        self._folder, self.workers = folder, workers
        self._memory_gb = psutil.virtual_memory().available / 2**30
        self._servers: dict[tuple[Path | str, str | None, int], Server] = {}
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

    def prepare(self, specs: Iterable[RunSpec], *, warm_up: bool = True) -> None:
        """Import and warm up the detectors, or raise InputError for one that cannot be built."""
        with preparing(self._by_server(specs), self.workers, warm_up=warm_up) as jobs:
            for job in as_completed(jobs):
                job.result()

    def run_all(self, specs: Sequence[RunSpec]) -> Iterator[Finished]:
        """Warm up and make the runs, in an order that keeps the workers busy."""
        # Longest first, so that no worker is left with a long run at the end.
        left = dict.fromkeys(sorted(specs, key=estimate_seconds, reverse=True))
        with preparing(self._by_server(left), self.workers, warm_up=True) as jobs:
            for job in as_completed(jobs):
                job.result()
                warming = [other for other in jobs if not other.done()]
                if 0 < len(warming) < self.workers:
                    quick = _quick_runs(jobs[job], until_one_ends=warming)
                    for spec, records in self._run(quick, self.workers - len(warming), Allowance()):
                        left.pop(spec, None)
                        yield spec, records
        yield from self.run(left)

    def run(
        self, specs: Iterable[RunSpec], allowance: Allowance | None = None
    ) -> Iterator[Finished]:
        """Yield each run as it ends, with its records: none if it was stopped from outside.

        A spec is taken only when a worker is free, and skipped if it is already recorded. It
        waits for the memory that it is expected to need: a run that the system killed because of
        its neighbours would be recorded as a failure of its own.
        """
        return self._run(specs, self.workers, allowance or Allowance())

    def _run(
        self, specs: Iterable[RunSpec], workers: int, allowance: Allowance
    ) -> Iterator[Finished]:
        for wanted in specs:
            for spec in pending([wanted], self._folder):
                server = self._server_of(spec)
                if not server.is_ready(spec):
                    yield from self._wait_until(0)  # no run goes unwatched during a warm-up
                    self.prepare([spec])
                while self._running and not self._has_memory_for(spec):
                    yield from self._wait_until(len(self._running) - 1)
                try:
                    self._running.append(CappedRun(spec, server, allowance))
                except ServerDownError:
                    yield spec, []
                    yield from self._abandon(server)
            yield from self._wait_until(workers - 1)
        yield from self._wait_until(0)

    def _by_server(self, specs: Iterable[RunSpec]) -> dict[Server, list[RunSpec]]:
        queues: dict[Server, list[RunSpec]] = {}
        for spec in specs:
            queues.setdefault(self._server_of(spec), []).append(spec)
        return queues

    def _has_memory_for(self, spec: RunSpec) -> bool:
        specs = [spec, *(run.spec for run in self._running)]
        return sum(min(estimate_memory_gb(s), s.memory_limit_gb) for s in specs) <= self._memory_gb

    def _server_of(self, spec: RunSpec) -> Server:
        # Apart, packages compile side by side, fork faster, and cannot disturb each other.
        algorithm = spec.algorithm
        package = "ucf" if algorithm.package == "baselines" else algorithm.package  # its base
        kind = algorithm.source or package, algorithm.code_hash, spec.threads
        if kind not in self._servers:
            self._servers[kind] = Server(spec.algorithm.source, spec.threads)
        return self._servers[kind]

    def _wait_until(self, running: int) -> Iterator[Finished]:
        while len(self._running) > running:
            wait([run.channel for run in self._running], WATCH_INTERVAL_S)
            for run in list(self._running):
                if run in self._running and run.is_over():
                    yield from self._finish(run)

    def _finish(self, run: CappedRun) -> Iterator[Finished]:
        self._running.remove(run)
        try:
            outcomes = run.finish()
        except ServerDownError:
            yield run.spec, []
            yield from self._abandon(run.server)
        else:
            if run.allowance.review:
                run.allowance.review(outcomes, run.output)
            else:
                _refuse_if_outgrown(run, outcomes)
            yield run.spec, record_run(run, outcomes, self._folder)

    def _abandon(self, server: Server) -> Iterator[Finished]:
        for run in [run for run in self._running if run.server is server]:
            self._running.remove(run)
            run.channel.close()
            yield run.spec, []


def _quick_runs(specs: Sequence[RunSpec], until_one_ends: list[Future[None]]) -> Iterator[RunSpec]:
    for spec in specs:
        if any(job.done() for job in until_one_ends):
            return
        if estimate_seconds(spec) < _QUICK_S:
            yield spec


def _refuse_if_outgrown(run: CappedRun, outcomes: list[Outcome]) -> None:
    statuses = {outcome.status for outcome in outcomes}
    if "timeout" in statuses and run.time_s < run.spec.time_limit_s:
        raise OutgrownError(run.spec, "time")
    cap_gb = run.spec.memory_limit_gb
    is_over_cap = any(outcome.needed_gb > cap_gb for outcome in outcomes)
    if "out_of_memory" in statuses and run.memory_gb < cap_gb and not is_over_cap:
        raise OutgrownError(run.spec, "memory")
