"""The decorators that compile kernels, and the notice that they are compiling."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Timer
from typing import Any

from numba import njit
from numba.core import event

_SECONDS_BEFORE_NOTICE = 1.0
_NOTICE = "ucf: compiling its numerical kernels, which takes some seconds on first use."

# For functions that only kernels call. Skipping their Python wrappers shortens compilation.
_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
inner: Any = njit(error_model="numpy", **_NO_WRAPPERS)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile an entry point on its first call. It releases the GIL, and is cached on disk.

    A cache that is damaged, or cannot be read or written, only costs another compilation.
    """
    dispatcher: Any = njit(nogil=True, error_model="numpy")(function)
    with suppress(Exception):  # no folder can be written, or numba's private classes differ
        from ucf.engine._cache import ForgivingCache

        dispatcher._cache = ForgivingCache(function)
    _notice.kernels.add(dispatcher)
    return dispatcher


class _CompilingNotice(event.Listener):
    """Says once, on a terminal, that kernels are compiling, when that has taken a second in all."""

    def __init__(self) -> None:
        self.kernels: set[Any] = set()
        self._seconds_left = _SECONDS_BEFORE_NOTICE
        self._shown = False
        self._depth = 0  # a kernel may call another; numba compiles in one thread at a time
        self._started = 0.0
        self._timer: Timer | None = None

    def on_start(self, compilation: Any) -> None:
        if compilation.data["dispatcher"] not in self.kernels:
            return
        self._depth += 1
        if self._depth == 1 and not self._shown and _stderr_is_a_terminal():
            self._started = time.monotonic()
            self._timer = Timer(self._seconds_left, self._show)
            self._timer.start()

    def on_end(self, compilation: Any) -> None:
        if compilation.data["dispatcher"] not in self.kernels:
            return
        self._depth -= 1
        if self._depth == 0 and self._timer is not None:
            self._timer.cancel()
            self._timer.join()
            self._timer = None
            self._seconds_left -= time.monotonic() - self._started

    def _show(self) -> None:
        self._shown = True
        print(_NOTICE, file=sys.stderr, flush=True)


def _stderr_is_a_terminal() -> bool:
    # While rich shows a progress bar, it puts a proxy in the place of the stream.
    stream = getattr(sys.stderr, "rich_proxied_file", sys.stderr)
    try:
        return stream.isatty()
    except (AttributeError, ValueError):  # there is no stream, or it is closed
        return False


_notice = _CompilingNotice()
event.register("numba:compile", _notice)
