"""The sweep's end of a warm server, from which runs are forked."""

import json
import os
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
from subprocess import DEVNULL, PIPE
from typing import Any

import psutil

from benchdata import InputError, pin_packages
from runners.execution.worker import STOP_SIGNALS, WARNING_SIGNALS, kill_session
from runners.planning import Algorithm, CodeChangedError, RunSpec, search_path

# The interpreter, with our packages ahead of any file of the same name.
PYTHON = (sys.executable, "-P", "-u", str(Path(pin_packages.__file__).resolve()))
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
_WORKER = Path(__file__).with_name("worker")


class ServerDownError(Exception):
    """The server has died, or was given up on."""


class DetectorError(InputError):
    """One algorithm's runs cannot be made here. The pool can go on with the others."""


class Server:
    """Serves the algorithms of one user's file, or of one package, at one thread count.

    A cold server loads no detector, so that each of its runs starts afresh.
    """

    def __init__(self, spec: RunSpec, scratch: Path, *, is_cold: bool) -> None:
        self.scratch, self.is_cold = scratch, is_cold
        self.ready: set[Algorithm] = set()
        self.warm: set[Algorithm] = set()
        self.cancelled = threading.Event()  # stops a step in another thread
        self._source, self._threads = spec.algorithm.source, spec.threads
        self._cleanup: ExitStack | None = None

    def load(self, spec: RunSpec) -> dict[str, str]:
        """Import and build the detector, and return the version of its package if it has one."""
        if self._cleanup is None:
            self._launch()
        answer = {} if self.is_cold else self._step("load", spec)
        if isinstance(answer, CodeChangedError):
            raise answer
        if isinstance(answer, InputError):
            algorithm = spec.algorithm
            raise DetectorError(
                f"cannot use {algorithm.target} as the algorithm {algorithm.name} "
                f"({algorithm.source or 'check its parameters'}): {answer}"
            )
        return answer

    def warm_up(self, spec: RunSpec) -> None:
        if not self.is_cold and self._step("warm_up", spec):
            self.warm.add(spec.algorithm)
        self.ready.add(spec.algorithm)

    def imported(self) -> set[tuple[Path, str, str]]:
        """The path, hash and module of each user's file that it or its runs have imported."""
        files = set()
        for line in (self._folder / "imports.log").read_text().splitlines():
            with suppress(ValueError):  # a line cut short, whose import then failed
                path, content_hash, module = json.loads(line)
                files.add((Path(path), content_hash, module))
        return files

    def start(self, spec: RunSpec, memory_gb: float) -> Connection:
        """Have a run forked, and return the channel on which it reports."""
        ours, theirs = Pipe()
        with self._closing_if_down():
            with theirs:
                self._channel.send(("start",))
                send_handle(self._channel, theirs.fileno(), self._process.pid)
            ours.send((spec, memory_gb))
        return ours

    def reap(self, pid: int) -> tuple[int, int, bytes]:
        """Wait for a run's process to end, and return its exit code, peak bytes and output."""
        return self._ask("reap", pid)

    def pauses(self) -> list[tuple[float, float]]:
        """When the server was suspended, and when it went on, for each such time."""
        with suppress(ServerDownError):
            return self._ask("list_pauses")
        return []

    def close(self) -> None:
        cleanup, self._cleanup = self._cleanup, None
        self.ready.clear()
        self.warm.clear()
        if cleanup:
            cleanup.close()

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
        self._cleanup = ExitStack()
        try:
            self._spawn(self._cleanup)
        except OSError as error:
            self.close()
            raise no_worker(error.strerror) from error
        try:
            self._channel.send(("look_in", search_path(self._source)))
            self._channel.recv()
        except (EOFError, OSError) as error:
            last_words = self._process.communicate()[1].decode(errors="replace").splitlines()
            self.close()
            raise no_worker(last_words[-1] if last_words else "it was killed") from error

    def _spawn(self, cleanup: ExitStack) -> None:
        self._folder = Path(tempfile.mkdtemp(dir=self.scratch))
        (self._folder / "sitecustomize.py").symlink_to(_WORKER / "_import_log.py")
        (self._folder / "imports.log").touch()
        own_packages = [str(pin_packages.ROOT / name) for name in pin_packages.PACKAGES]
        environment = {
            **os.environ,
            **dict.fromkeys(THREAD_VARIABLES, str(self._threads)),
            "PYTHONPATH": os.pathsep.join([str(self._folder), *map(os.path.abspath, sys.path)]),
            "UCF_PACKAGES": json.dumps(own_packages),
            "NUMBA_THREADING_LAYER": "forksafe",
            "OBJC_DISABLE_INITIALIZE_FORK_SAFETY": "YES",
        }

        def spawn(program: list[str], argument: int, **options: Any) -> subprocess.Popen[bytes]:
            command = [*program, str(argument), str(self.scratch)]
            # In a session of its own, Ctrl-C reaches it only through the sweep.
            process = subprocess.Popen(
                command, env=environment, stdout=DEVNULL, start_new_session=True, **options
            )
            cleanup.enter_context(process)
            cleanup.callback(process.kill)
            return process

        self._channel, theirs = Pipe()
        cleanup.enter_context(self._channel)
        with theirs:
            server, end = [*PYTHON, "-m", "runners.execution.worker._server"], theirs.fileno()
            self._process = spawn(server, end, stdin=DEVNULL, stderr=PIPE, pass_fds=[end])
        # The janitor needs no package of ours.
        janitor = [sys.executable, "-P", str(_WORKER / "_janitor.py")]
        spawn(janitor, self._process.pid, stdin=PIPE, stderr=DEVNULL)
        cleanup.callback(kill_session, self._process.pid)


def no_worker(cause: str | None) -> InputError:
    return InputError(
        f"cannot start a worker process ({cause}). Check the installation, and that the "
        "temporary folder (TMPDIR) has room."
    )
