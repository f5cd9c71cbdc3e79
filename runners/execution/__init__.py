"""Make runs in capped processes on this machine, and record each."""

from runners.execution._capped_run import Allowance
from runners.execution._local import (
    Journal,
    LocalLauncher,
    check_detectors,
    default_workers,
    describe_record,
    progress_bar,
)
from runners.execution._pool import Pool
from runners.execution._server_handle import PYTHON, THREAD_VARIABLES, DetectorError
from runners.execution.worker import Outcome

__all__ = [
    "PYTHON",
    "THREAD_VARIABLES",
    "Allowance",
    "DetectorError",
    "Journal",
    "LocalLauncher",
    "Outcome",
    "Pool",
    "check_detectors",
    "default_workers",
    "describe_record",
    "progress_bar",
]
