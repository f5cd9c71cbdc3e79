"""Detectors that misbehave on demand. They behave on the 3 features of the warm-up."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

_SLEEPER = "import sys, time; held = b'x' * int(sys.argv[1]); time.sleep(600)"


class NotDefinedError(ValueError):
    infeasible = True


class Toy:
    def __init__(
        self, act="behave", *, always=False, marks=None, order=2, degree=None, n_neighbors=None
    ):
        self.act, self.always, self.marks, self.order = act, always, marks, order
        self.degree, self.n_neighbors = degree, n_neighbors

    def fit(self, X):
        self.centre = X.mean(axis=0)
        if self.always or X.shape[1] != 3:
            self.misbehave()
        return self

    def misbehave(self):
        print("the toy's own words")
        if self.act == "raise":
            raise ValueError("=bad\nluck")
        if self.act == "infeasible":
            raise NotDefinedError("too few rows")
        if self.act == "memory_error":
            raise MemoryError
        if self.act == "needs_99_gb":
            error = MemoryError(f"{float(os.environ['UCF_MEMORY_LIMIT_GB']):g} GB is too little")
            error.needed_gb = 99
            raise error
        if self.act == "chatter":
            for line in range(20_000):
                print(f"line {line}".ljust(1000))
            on_disk = os.fstat(1).st_size if Path("/dev/stdout").is_file() else 0
            raise ValueError(f"{on_disk} bytes on disk")
        if self.act == "full_disk":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        if self.act == "lazy_import":
            import not_installed  # noqa: F401
        if self.act == "SIGSTOP":
            Path(self.marks, str(os.getpid())).touch()
        if self.act == "sys_exit":
            sys.exit(0)
        if self.act == "exit":
            os._exit(0)
        if self.act.startswith("SIG"):
            os.kill(os.getpid(), getattr(signal, self.act))
        if self.act == "kill_server":
            os.kill(os.getppid(), signal.SIGKILL)
        if self.act == "spike":
            np.ones(2**26)
        if self.act == "hog":
            self.held = np.ones(2**26)
        if self.act in ("spawn", "spawn_hog"):
            size = 2**29 if self.act == "spawn_hog" else 0
            command = [sys.executable, "-c", _SLEEPER, str(size)]
            child = subprocess.Popen(command, start_new_session=True)
            if self.marks:
                Path(self.marks, str(child.pid)).touch()
        if self.act == "threads":
            from threadpoolctl import threadpool_info

            counts = {pool["num_threads"] for pool in threadpool_info()}
            raise ValueError(f"{counts} {os.environ['NUMBA_NUM_THREADS']}")
        if self.act in ("sleep", "hog", "spawn", "spawn_hog", "kill_server"):
            time.sleep(600)

    def decision_function(self, X):
        scores = np.linalg.norm(X - self.centre, self.order, axis=1)
        if self.act == "nan":
            scores[0] = np.nan
        if self.act == "random":
            return np.random.rand(len(X))  # noqa: NPY002
        return scores[1:] if self.act == "short" else scores

    def decision_function_by_degree(self, X):
        scores = self.decision_function(X)
        return np.column_stack([scores, scores, -scores, scores * np.inf][: self.degree + 1])


class ForkShy(Toy):
    """Hangs in a child of a process that has used it, as GNU OpenMP does."""

    first_user = None

    def fit(self, X):
        ForkShy.first_user = ForkShy.first_user or os.getpid()
        if ForkShy.first_user != os.getpid():
            time.sleep(600)
        return super().fit(X)


class OnGpu(Toy):
    """Has CUDA's rule: a child cannot use the device if its parent has initialised it."""

    owner = None

    def __init__(self, initialised_in, least_features=0):
        super().__init__()
        self.least_features = least_features
        if initialised_in == "init":  # as by torch.cuda.is_available()
            OnGpu.owner = OnGpu.owner or os.getpid()

    def fit(self, X):
        if X.shape[1] >= self.least_features:
            OnGpu.owner = OnGpu.owner or os.getpid()
            if OnGpu.owner != os.getpid():
                raise RuntimeError("Cannot re-initialize CUDA in forked subprocess")
        return super().fit(X)


def __getattr__(name):
    """These two go wrong while they are imported."""
    if name == "Aborting":
        os.abort()
    if name == "Hanging":
        time.sleep(600)
    raise AttributeError(name)


class Remembering(Toy):
    first_rows = None

    def fit(self, X):
        Remembering.first_rows = Remembering.first_rows or len(X)
        raise ValueError(f"first fitted on {Remembering.first_rows} rows")
