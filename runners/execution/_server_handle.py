"""The sweep's end of a warm server, which it starts again when a detector brings it down."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from multiprocessing.reduction import send_handle
from pathlib import Path
from typing import Any

import psutil

from benchdata import InputError, pin_packages
from runners.execution.worker import JANITOR, STOP_SIGNALS, WARNING_SIGNALS, kill_session
from runners.planning import Algorithm, CodeChangedError, RunSpec

# The interpreter, with our packages ahead of any file of the same name.
PYTHON = (sys.executable, "-P", "-u", pin_packages.__file__)
THREAD_VARIABLES = (
    *(f"{library}_NUM_THREADS" for library in ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA")),
    "VECLIB_MAXIMUM_THREADS",
    "LOKY_MAX_CPU_COUNT",
)
# A user's detector gets the run's time cap for each step, kept within these bounds in seconds.
_PATIENCE_S = {"load": (30.0, 300.0), "warm_up": (5.0, 60.0)}
_OWN_PATIENCE_S = 600.0
_LEAST_MEMORY_GB = 1.0
_POLL_S = 0.05


class ServerDownError(Exception):
    """The server has died, or was given up on."""


class DetectorError(InputError):
    """One algorithm's runs cannot be made here. The pool can go on with the others."""


class Server:
    """Serves the algorithms of one user's file, or of one package, at one thread count."""

    def __init__(self, source: Path | None, threads: int) -> None:
        self.versions: dict[str, str] = {}
        self.warm: set[Algorithm] = set()
        self.cancelled = threading.Event()  # stops a `prepare` in another thread
        self._source, self._threads = source, threads
        self._wanted: dict[Algorithm, RunSpec] = {}
        self._ready: set[Algorithm] = set()
        self._unsafe: set[tuple[str, str]] = set()  # steps, with the target that failed in them
        self._cleanup: ExitStack | None = None

    def is_ready(self, spec: RunSpec) -> bool:
        return spec.algorithm in self._ready

    def check(self, spec: RunSpec) -> None:
        """Raise InputError if the detector cannot be imported and built."""
        with suppress(ServerDownError):
            self._load(spec)

    def prepare(self, spec: RunSpec) -> None:
        """Get ready to fork `spec`. A step that hangs or crashes is left to its capped runs."""
        self._wanted.setdefault(spec.algorithm, spec)
        # A server that went down has lost the algorithms that it had got ready before.
        while waiting := [s for s in self._wanted.values() if not self.is_ready(s)]:
            with suppress(ServerDownError):
                self._prepare_one(waiting[0])

    def start(self, spec: RunSpec, memory_gb: float) -> Connection:
        """Have a run forked, and return the channel on which it reports."""
        ours, theirs = Pipe()
        with self._closing_if_down():
            with theirs:
                self._channel.send(("start",))
                send_handle(self._channel, theirs.fileno(), self._process.pid)
            ours.send((spec, memory_gb))
        return ours

    def reap(self, pid: int) -> tuple[int, int]:
        """Wait for a run's process to end, and return its exit code and its peak bytes."""
        return self._ask("reap", pid)

    def release(self, pid: int) -> None:
        """`reap`, for a run that has reported, and so need not be waited for."""
        with self._closing_if_down():
            self._channel.send(("release", pid))

    def pauses(self) -> list[tuple[float, float]]:
        """When the server was suspended, and when it went on, for each such time."""
        with suppress(ServerDownError):
            return self._ask("list_pauses")
        return []

    def close(self) -> None:
        cleanup, self._cleanup = self._cleanup, None
        self._ready.clear()
        self.warm.clear()
        if cleanup:
            cleanup.close()

    def _prepare_one(self, spec: RunSpec) -> None:
        may_warm_up = ("warm_up", spec.algorithm.target) not in self._unsafe
        if self._load(spec) and may_warm_up and self._step("warm_up", spec):
            self.warm.add(spec.algorithm)
        self._ready.add(spec.algorithm)

    def _load(self, spec: RunSpec) -> bool:
        """Import the detector, unless that has brought the server down before."""
        algorithm = spec.algorithm
        if self._cleanup is None:
            self._launch()
        if ("load", algorithm.target) in self._unsafe:
            return False
        answer = self._step("load", spec)
        if isinstance(answer, InputError):
            self._wanted.pop(algorithm, None)
            if isinstance(answer, CodeChangedError):
                raise answer
            raise DetectorError(
                f"cannot use {algorithm.target} as the algorithm {algorithm.name} "
                f"({algorithm.source or 'check its parameters'}): {answer}"
            )
        if algorithm.source:
            self.versions |= answer
        return True

    def _step(self, step: str, spec: RunSpec) -> Any:
        least, most = _PATIENCE_S[step]
        seconds = min(max(spec.time_limit_s, least), most) if self._source else _OWN_PATIENCE_S
        # Counted in polls, not by the clock, which goes on while a job is suspended.
        polls_left = seconds / _POLL_S
        memory = max(spec.memory_limit_gb, _LEAST_MEMORY_GB) * 2**30
        with suppress(EOFError, OSError, psutil.Error):
            self._channel.send((step, spec))
            process = psutil.Process(self._process.pid)
            while (polls_left := polls_left - 1) > 0 and process.memory_info().rss < memory:
                if self.cancelled.is_set():
                    self.close()
                    raise CancelledError
                if self._channel.poll(_POLL_S):
                    if (answer := self._channel.recv()) is not None:
                        return answer
                    break
        self.close()
        if -self._process.returncode in (*STOP_SIGNALS, *WARNING_SIGNALS):
            raise InputError("the sweep was stopped from outside. The same command resumes it.")
        self._unsafe.add((step, spec.algorithm.target))
        raise ServerDownError

    def _ask(self, *request: object) -> Any:
        with self._closing_if_down():
            self._channel.send(request)
            return self._channel.recv()

    @contextmanager
    def _closing_if_down(self) -> Iterator[None]:
        try:
            yield
        except (EOFError, OSError) as error:
            self.close()
            raise ServerDownError from error

    def _launch(self) -> None:
        self._cleanup = cleanup = ExitStack()
        try:
            self._spawn(cleanup)
            self._channel.send(("look_in", self._source and self._source.parent))
            self._channel.recv()
        except (EOFError, OSError) as error:
            cause = str(error) or "it was killed"
            with suppress(AttributeError, OSError, IndexError):
                cause = (self.scratch / "server.log").read_text().splitlines()[-1]
            self.close()
            raise InputError(
                f"cannot start a worker process ({cause}). Check the installation, and that "
                "the temporary folder (TMPDIR) has room."
            ) from error

    def _spawn(self, cleanup: ExitStack) -> None:
        self.scratch = Path(tempfile.mkdtemp(prefix="ucf-sweep-"))
        cleanup.callback(shutil.rmtree, self.scratch, ignore_errors=True)
        environment = {
            **os.environ,
            **dict.fromkeys(THREAD_VARIABLES, str(self._threads)),
            "PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path),
            "NUMBA_THREADING_LAYER": "forksafe",
            "OBJC_DISABLE_INITIALIZE_FORK_SAFETY": "YES",
        }
        self._channel, theirs = Pipe()
        cleanup.enter_context(self._channel)
        with theirs, (self.scratch / "server.log").open("wb") as log:

            def spawn(program: list[str], argument: int, **options: Any) -> subprocess.Popen[bytes]:
                command = [*program, str(argument), str(self.scratch)]
                # In a session of its own, Ctrl-C reaches it only through the sweep.
                process = subprocess.Popen(
                    command,
                    env=environment,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,
                    **options,
                )
                cleanup.enter_context(process)
                cleanup.callback(process.kill)
                return process

            self._process = spawn(
                [*PYTHON, "-m", "runners.execution.worker._server"],
                theirs.fileno(),
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
            )
            # By path, as it needs none of our packages.
            spawn([sys.executable, "-P", JANITOR], self._process.pid, stdin=subprocess.PIPE)
            cleanup.callback(kill_session, self._process.pid)
