"""A run's clock, which stands still while the run is suspended, as under gang scheduling."""

import time
from collections.abc import Callable
from dataclasses import replace

from runners.execution.worker import Outcome

# The watcher looks many times a second. After a longer gap, it may have been suspended itself.
_LONGEST_GAP_S = 0.5


class RunClock:
    """Times are those of `time.perf_counter`, which all processes of a machine share."""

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
