"""Watch one forked run, hold it to its caps, and say what became of it."""

import math
import os
import signal
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import psutil

from benchdata import InputError
from runners.execution._server_handle import Server, ServerDownError
from runners.execution.worker import STOP_SIGNALS, WARNING_SIGNALS, Outcome, family_of, kill_all
from runners.planning import RunSpec

WATCH_INTERVAL_S = 0.02
_GB = 2**30
_FAMILY_INTERVAL_S = 0.25  # finding descendants reads the whole process table
_LONGEST_GAP_S = 0.5  # between two looks; after a longer one, the watcher may have been suspended


@dataclass(frozen=True)
class Allowance:
    """What a run may use here, where that is less than its caps."""

    time_s: float = math.inf
    memory_gb: float = math.inf
    # It sees a run's outcomes and output first. If it raises, the run is not recorded.
    review: Callable[[Sequence[Outcome], bytes], None] | None = None


class RunClock:
    """Stands still while a run is suspended. All processes share its `time.perf_counter`."""

    def __init__(self, server_pauses: Callable[[], list[tuple[float, float]]]) -> None:
        self._server_pauses = server_pauses
        self._last_look = time.perf_counter()
        self.started: float | None = None
        self._pauses: list[tuple[float, float]] = []

    def look(self, *, is_stopped: bool) -> None:
        """Call this often, saying whether the run's process is stopped just now."""
        before, self._last_look = self._last_look, time.perf_counter()
        if is_stopped:
            self._pauses.append((before, self._last_look))
        elif self._last_look - before > _LONGEST_GAP_S:
            # Ctrl-Z or a slow disk holds up only the watcher. Slurm suspends the server too.
            self._pauses += [
                (max(begin, before), min(end, self._last_look))
                for begin, end in self._server_pauses()
                if end > before
            ]

    @property
    def elapsed_s(self) -> float:
        """The time for which the run had worked at the last look."""
        if self.started is None:
            return 0.0
        return self._last_look - self.started - self.suspended_s

    @property
    def suspended_s(self) -> float:
        return 0.0 if self.started is None else self._paused(self.started, self._last_look)

    def without_pauses(self, outcome: Outcome) -> Outcome:
        if not self._pauses or outcome.train_time is None or outcome.inference_time is None:
            return outcome
        fitted = outcome.fitted_at
        train = outcome.train_time - self._paused(fitted - outcome.train_time, fitted)
        inference = outcome.inference_time - self._paused(fitted, fitted + outcome.inference_time)
        train, inference = max(train, 0.0), max(inference, 0.0)
        return replace(
            outcome, train_time=train, inference_time=inference, total_time=train + inference
        )

    def _paused(self, start: float, end: float) -> float:
        return sum(max(0.0, min(end, stop) - max(start, begin)) for begin, stop in self._pauses)


class CappedRun:
    """Call `is_over` often, and then `finish` once."""

    def __init__(self, spec: RunSpec, server: Server, allowance: Allowance) -> None:
        self.spec, self.server, self.allowance = spec, server, allowance
        self.time_s = min(spec.time_limit_s, allowance.time_s)
        self.memory_gb = min(spec.memory_limit_gb, allowance.memory_gb)
        self.clock = RunClock(server.pauses)
        self.peak_bytes = 0
        self.output = b""
        self._warm = spec.algorithm in server.warm
        self.channel = server.start(spec, self.memory_gb)
        self._pid: int | None = None  # until the process has said
        self._descendants: list[psutil.Process] = []
        self._descendants_seen = time.monotonic()
        self._next_look = time.monotonic() + WATCH_INTERVAL_S
        self._status: str = psutil.STATUS_RUNNING
        self._timed_out = False
        self._outcomes: list[Outcome] = []
        self._refusal: InputError | None = None

    def is_over(self) -> bool:
        # A short run needs no look, since the system tells its peak when it ends.
        if self._pid and time.monotonic() >= self._next_look:
            self._status = self._look_at(self._pid)
            self._next_look = time.monotonic() + WATCH_INTERVAL_S
        self.clock.look(is_stopped=self._status == psutil.STATUS_STOPPED)
        try:
            while not self._outcomes and self.channel.poll():
                match self.channel.recv():
                    case int(pid):
                        self._pid = pid
                    case float(moment):
                        self.clock.started = moment
                    case list(outcomes):
                        self._outcomes = outcomes
                    case InputError() as refusal:
                        self._refusal = refusal
                        return True
        except (EOFError, OSError):
            return True
        if self._outcomes or self._status == psutil.STATUS_ZOMBIE:
            return True
        self._timed_out = self.clock.elapsed_s > self.time_s
        return self._timed_out or self._over_memory

    def finish(self) -> list[Outcome]:
        """Kill what is left. Return an outcome a record, or none if it was stopped from outside."""
        self.channel.close()
        if self._pid is None:
            self.server.close()
            raise ServerDownError
        kill_all(self._descendants if self._outcomes else family_of(self._pid))
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._pid, signal.SIGKILL)
        with suppress(ProcessLookupError, PermissionError):
            os.kill(self._pid, signal.SIGKILL)  # the detector may have left the group
        code, peak_bytes, self.output = self.server.reap(self._pid)
        self.peak_bytes = max(self.peak_bytes, peak_bytes)

        if self._refusal:
            raise self._refusal
        self._outcomes = list(map(self.clock.without_pauses, self._outcomes))
        if failure := self._broken_cap():
            return [failure] * len(self.spec.keys)
        if self._outcomes:
            return list(map(self._with_warmth, self._outcomes))
        if -code in (*STOP_SIGNALS, *WARNING_SIGNALS):
            return []
        if -code == signal.SIGKILL:
            time.sleep(1)  # if the whole job is being killed, the sweep goes before it records
        return [self._crash(code)] * len(self.spec.keys)

    @property
    def _over_memory(self) -> bool:
        return self.peak_bytes > self.memory_gb * _GB

    def _look_at(self, pid: int) -> str:
        """Update the peak of memory, and return the status of the run's process."""
        try:
            process = psutil.Process(pid)
            used = process.memory_info().rss
            if time.monotonic() - self._descendants_seen > _FAMILY_INTERVAL_S:
                self._descendants = process.children(recursive=True)
                self._descendants_seen = time.monotonic()
                if self._descendants:
                    used = max(used, sum(map(_share_of_memory, [process, *self._descendants])))
            self.peak_bytes = max(self.peak_bytes, used)
            return process.status()
        except psutil.Error:
            return psutil.STATUS_ZOMBIE

    def _broken_cap(self) -> Outcome | None:
        if self._over_memory:
            return Outcome("out_of_memory", f"over the memory cap of {self.memory_gb:g} GB")
        if self._timed_out or any((o.total_time or 0) > self.time_s for o in self._outcomes):
            return Outcome("timeout", f"over the time cap of {self.time_s:g} s")
        return None

    def _crash(self, code: int) -> Outcome:
        if code >= 0:
            return Outcome("error", f"the process exited with status {code} and no result")
        # Under an allowance, the killer is most likely the job's own memory limit.
        is_rationed = self.memory_gb < self.spec.memory_limit_gb
        if -code == signal.SIGKILL and (self.peak_bytes > _GB or is_rationed):
            return Outcome(
                "out_of_memory",
                f"killed below the cap, at {self.peak_bytes / _GB:.1f} GB: the machine probably "
                "ran out of memory. Try fewer workers, with retry=true",
            )
        return Outcome("error", f"the process died of signal {-code} ({signal.strsignal(-code)})")

    def _with_warmth(self, outcome: Outcome) -> Outcome:
        if self._warm or not outcome.timed:
            return outcome
        return replace(outcome, timed=f"{outcome.timed}; no warm-up, so with any compilation")


def _share_of_memory(process: psutil.Process) -> int:
    """Resident bytes, with shared pages split between their users where the system can tell."""
    with suppress(psutil.Error, AttributeError):
        return process.memory_full_info().pss
    with suppress(psutil.Error):
        return process.memory_info().rss
    return 0
