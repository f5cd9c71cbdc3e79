"""Import and warm up detectors once, then fork a process for each run.

The sweep sends the name of a method of `_Server` with its arguments, and waits for the answer.
`start` gives none, so that the sweep can see to other runs during a fork.
"""

import faulthandler
import gc
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from multiprocessing import Pipe, active_children
from multiprocessing.connection import Connection, wait
from multiprocessing.reduction import recv_handle
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchdata import InputError
from runners.execution.worker._detector import build_detector, load_user_code
from runners.execution.worker._evaluation import evaluate
from runners.execution.worker._janitor import STOP_SIGNALS, WARNING_SIGNALS, family_of, kill_all
from runners.execution.worker._outcome import Outcome, describe, from_error
from runners.execution.worker._split import make_split, split_and_scale
from runners.planning import RUN_PACKAGES, CodeChangedError, RunSpec, require_same_package

_HEARTBEAT_S = 0.1
_OUTPUT_BYTES = 64 * 1024  # of each run, the last
_LEAST_PATIENCE_S = 10


class _Server:
    def __init__(self, sweep: Connection, scratch: Path) -> None:
        self.sweep, self.scratch = sweep, scratch
        self.pauses: list[tuple[float, float]] = []
        self.awake_at = time.perf_counter()
        # Runs print into pipes, so that no output can fill a disk.
        self.pipes: dict[int, int] = {}
        self.outputs: dict[int, bytes] = {}
        signal.signal(signal.SIGCONT, self._note_resumption)

    def serve(self) -> None:
        while True:
            self.awake_at = time.perf_counter()
            ready = wait([self.sweep, *self.pipes.values()], _HEARTBEAT_S)
            for pid in [pid for pid, pipe in self.pipes.items() if pipe in ready]:
                self._read_output(pid)
            if self.sweep in ready:
                method, *arguments = self.sweep.recv()
                answer = getattr(self, method)(*arguments)
                if method != "start":
                    self.sweep.send(answer)

    def look_in(self, folders: list[str]) -> None:
        """The first request. Until it, the sweep reads what this process prints."""
        sys.path[:] = folders
        _print_into(os.open(os.devnull, os.O_WRONLY))

    def load(self, spec: RunSpec) -> dict[str, str] | InputError:
        """Import and build the detector, and return the version of its package if it has one."""
        try:
            build_detector(spec)
        except CodeChangedError as error:
            return error
        except BaseException as error:
            return InputError(str(error) if isinstance(error, InputError) else describe(error))
        package = spec.algorithm.package
        version = getattr(sys.modules.get(package), "__version__", None)
        return {package: version} if isinstance(version, str) else {}

    def warm_up(self, spec: RunSpec) -> bool | None:
        """Say whether the detector ran on a tiny set; None if it has made forking unsafe."""
        began = time.perf_counter()
        with _one_thread():
            failure = _try_out(spec)
        if active_children():  # a pool of workers, such as joblib's, would not answer a child
            return None
        patience_s = _LEAST_PATIENCE_S + 3 * (time.perf_counter() - began)
        gc.freeze()  # or each child's collector copies the whole heap
        # A child must fare as its parent did. It does not once a GPU has been initialised.
        ours, theirs = Pipe()
        with theirs:
            pid = self._fork(lambda: theirs.send(_try_out(spec)))
        is_safe = False
        with ours, suppress(EOFError):
            is_safe = ours.poll(patience_s) and ours.recv() == failure
        kill_all(family_of(pid))
        os.waitpid(pid, 0)
        return not failure if is_safe else None

    def start(self) -> None:
        reading, writing = os.pipe()
        os.set_blocking(reading, False)

        def run() -> None:
            _print_into(writing)
            _make_run(channel, self.scratch)

        with Connection(recv_handle(self.sweep)) as channel:
            pid = self._fork(run)
        os.close(writing)
        self.pipes[pid], self.outputs[pid] = reading, b""

    def reap(self, pid: int) -> tuple[int, int, bytes]:
        """Return a child's exit code, its peak resident bytes, and the end of its output."""
        _, status, usage = os.wait4(pid, 0)
        if pid in self.pipes:
            self._read_output(pid)
        if pid in self.pipes:
            os.close(self.pipes.pop(pid))
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return os.waitstatus_to_exitcode(status), peak_bytes, self.outputs.pop(pid)

    def list_pauses(self) -> list[tuple[float, float]]:
        return self.pauses

    def _read_output(self, pid: int) -> None:
        with suppress(BlockingIOError):
            if more := os.read(self.pipes[pid], 16 * _OUTPUT_BYTES):
                self.outputs[pid] = (self.outputs[pid] + more)[-_OUTPUT_BYTES:]
            else:
                os.close(self.pipes.pop(pid))

    def _note_resumption(self, *_: object) -> None:
        stopped_at, self.awake_at = self.awake_at, time.perf_counter()
        self.pauses.append((stopped_at, self.awake_at))

    def _fork(self, work: Callable[[], object]) -> int:
        if pid := os.fork():
            return pid
        try:
            self.sweep.close()
            signal.signal(signal.SIGCONT, signal.SIG_DFL)
            _set_signals()
            work()
            os._exit(0)
        finally:
            os._exit(1)


def _make_run(sweep: Connection, scratch: Path) -> None:
    """Receive a spec. Send this process's id, the moment when the clock starts, and the outcomes.

    An InputError is sent in their place if the data or the code is not what was planned.
    """
    spec, memory_gb = sweep.recv()
    os.setpgid(0, 0)
    sweep.send(os.getpid())
    faulthandler.enable()
    os.environ["UCF_MEMORY_LIMIT_GB"] = str(memory_gb)  # a detector may refuse before it allocates
    inherited, split = len(sys.modules), None
    answer: list[Outcome] | InputError
    try:
        load_user_code(spec.algorithm)
        split = make_split(spec, scratch)
        sweep.send(time.perf_counter())
        answer = evaluate(split, spec)
    except BaseException as error:
        traceback.print_exc()
        answer = [from_error(error)] * len(spec.keys)
        if split is None and isinstance(error, InputError):
            answer = error
    # The server has checked its own modules. Even to read their names would copy many pages.
    added = islice(reversed(sys.modules), max(0, len(sys.modules) - inherited))
    if any(name.partition(".")[0] in RUN_PACKAGES for name in added):
        try:
            require_same_package(spec.package_hash)
        except InputError as error:
            answer = error
    sweep.send(answer)


def _try_out(spec: RunSpec) -> str:
    """Fit and score a tiny set, and return the error if there is one."""
    X = np.random.default_rng(0).normal(size=(spec.algorithm.warm_up_rows, 3))
    spec = spec.for_warm_up()
    try:
        evaluate(split_and_scale(X, np.arange(len(X)) % 2, spec), spec)
    except BaseException as error:
        return describe(error)
    return ""


@contextmanager
def _one_thread() -> Iterator[None]:
    """GNU OpenMP hangs in a child if its parent has ever started a team of threads."""
    with ExitStack() as restore:
        if torch := sys.modules.get("torch"):  # it overrides the limit below
            restore.callback(torch.set_num_threads, torch.get_num_threads())
            torch.set_num_threads(1)
        restore.enter_context(threadpool_limits(1))
        yield


def _print_into(descriptor: int) -> None:
    os.dup2(descriptor, 1)
    os.dup2(descriptor, 2)
    os.close(descriptor)


def _set_signals() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    for number in WARNING_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


if __name__ == "__main__":
    _set_signals()
    os.set_inheritable(int(sys.argv[1]), False)
    _Server(Connection(int(sys.argv[1])), Path(sys.argv[2])).serve()
