"""The pool's processes: a warm server, the runs forked from it, and a janitor."""

from runners.execution.worker._janitor import (
    STOP_SIGNALS,
    WARNING_SIGNALS,
    family_of,
    kill_all,
    kill_session,
)
from runners.execution.worker._outcome import Outcome

__all__ = ["STOP_SIGNALS", "WARNING_SIGNALS", "Outcome", "family_of", "kill_all", "kill_session"]
