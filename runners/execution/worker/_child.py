"""One run, in the process that was forked for it."""

import faulthandler
import os
import sys
import time
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from benchdata import InputError
from runners.execution.worker._evaluation import evaluate
from runners.execution.worker._outcome import Outcome, from_error
from runners.execution.worker._split import make_split
from runners.execution.worker._user_code import load_user_code
from runners.planning import RUN_PACKAGES, RunSpec, require_same_package


def make_run(sweep: Connection, scratch: Path) -> None:
    """Receive a spec. Send this process's id, the moment when the clock starts, and the outcomes.

    An InputError is sent in their place if the data or the code is not what was planned.
    """
    spec, memory_gb = sweep.recv()
    os.setpgid(0, 0)
    sweep.send(os.getpid())
    faulthandler.enable()
    os.environ["UCF_MEMORY_LIMIT_GB"] = str(memory_gb)  # a detector may refuse before it allocates
    inherited = set(sys.modules)
    answer = _outcomes(spec, sweep, scratch)
    # The server has checked the modules that it imported itself.
    if any(name.partition(".")[0] in RUN_PACKAGES for name in set(sys.modules) - inherited):
        try:
            require_same_package(spec.package_hash)
        except InputError as error:
            answer = error
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    sweep.send(answer)


def _outcomes(spec: RunSpec, sweep: Connection, scratch: Path) -> list[Outcome] | InputError:
    try:
        try:
            load_user_code(spec.algorithm)
            split = make_split(spec, scratch)
        except InputError as error:
            return error
        sweep.send(time.perf_counter())
        return evaluate(split, spec)
    except BaseException as error:
        traceback.print_exc()
        return [from_error(error)] * len(spec.keys)
