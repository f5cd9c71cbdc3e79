"""One run, in the process that was forked for it."""

import faulthandler
import os
import resource
import sys
import time
import traceback
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path

from benchdata import InputError
from runners.execution.worker._evaluation import evaluate
from runners.execution.worker._outcome import Outcome, Report, from_error, peak_bytes_of
from runners.execution.worker._split import make_split
from runners.execution.worker._user_code import load_user_code
from runners.planning import RUN_PACKAGES, RunSpec, require_same_package


def make_run(sweep: Connection, scratch: Path) -> None:
    """Receive a spec. Send this process's id, the moment when the clock starts, and a `Report`.

    An InputError is sent in place of the report if the data or the code is not what was planned.
    """
    spec, memory_gb = sweep.recv()
    os.setpgid(0, 0)
    sweep.send(os.getpid())
    with suppress(OSError), (scratch / f"{os.getpid()}.log").open("wb") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    faulthandler.enable()
    os.environ["UCF_MEMORY_LIMIT_GB"] = str(memory_gb)  # a detector may refuse before it allocates
    inherited = len(sys.modules)
    answer = _outcomes(spec, sweep, scratch)
    # The server has checked the modules that it imported itself.
    if any(name.partition(".")[0] in RUN_PACKAGES for name in _modules_after(inherited)):
        try:
            require_same_package(spec.package_hash)
        except InputError as error:
            answer = error
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    peak_bytes = max(map(peak_bytes_of, usages))
    sweep.send(answer if isinstance(answer, InputError) else Report(answer, peak_bytes))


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


def _modules_after(count: int) -> list[str]:
    return list(islice(reversed(sys.modules), max(0, len(sys.modules) - count)))
