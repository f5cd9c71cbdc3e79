"""What is refused before any large array is allocated."""

import os
from contextlib import suppress

import psutil


class InfeasibleError(ValueError):
    """The detector is not defined for data of this size and dimension."""

    infeasible = True


def require_memory(order: int, matrices: int, remedy: str) -> None:
    """Raise MemoryError if so many square matrices exceed the machine's memory or the cap."""
    needed = 8 * matrices * order * order / 2**30
    installed, cap = psutil.virtual_memory().total / 2**30, _memory_cap()
    if needed <= min(installed, cap):
        return
    if cap < installed:
        limit = f"the memory limit is {cap:g} GiB"
    else:
        limit = f"this machine has {installed:,.1f} GiB"
    error = MemoryError(
        f"Working with a {order:,} x {order:,} matrix takes {needed:,.1f} GiB, and {limit}. "
        f"{remedy}"
    )
    error.needed_gb = needed  # type: ignore[attr-defined]  # a sweep compares it with its own cap
    raise error


def _memory_cap() -> float:
    """The limit in GiB that the user has set, or a sweep has set for its run."""
    text = os.environ.get("UCF_MEMORY_LIMIT_GB") or "inf"
    with suppress(ValueError):
        if float(text) > 0:
            return float(text)
    raise ValueError(f"UCF_MEMORY_LIMIT_GB must be a positive number of GiB; got {text!r}.")
