"""The pool's processes: a warm server, the runs forked from it, and a janitor."""

from runners.execution.worker._janitor import (
    STOP_SIGNALS,
    WARNING_SIGNALS,
    kill_all,
    kill_session,
    with_descendants,
)
from runners.execution.worker._outcome import Outcome

__all__ = [
    "STOP_SIGNALS",
    "WARNING_SIGNALS",
    "Outcome",
    "kill_all",
    "kill_session",
    "with_descendants",
]
