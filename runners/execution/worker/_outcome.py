"""What became of one degree of a run."""

from dataclasses import dataclass
from typing import Any

from benchdata.records import Status

_LONGEST_MESSAGE = 500


@dataclass(frozen=True)
class Outcome:
    status: Status
    message: str = ""
    ap: float | None = None
    auroc: float | None = None
    train_time: float | None = None
    inference_time: float | None = None
    total_time: float | None = None
    timed: str = ""

    # For the pool, not for the record.
    fitted_at: float = 0.0  # by `time.perf_counter`
    needed_gb: float = 0.0  # if the detector knew how much memory it lacked

    def record_fields(self) -> dict[str, Any]:
        fields = vars(self).copy()
        del fields["fitted_at"], fields["needed_gb"]
        return fields


def describe(error: BaseException) -> str:
    """The error on one printable line."""
    text = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")
    return "".join(c if c.isprintable() else "?" for c in text[:_LONGEST_MESSAGE])


def from_error(error: BaseException) -> Outcome:
    if getattr(error, "infeasible", False) is True:
        return Outcome("infeasible", describe(error))
    if isinstance(error, MemoryError):
        return Outcome("out_of_memory", describe(error), needed_gb=getattr(error, "needed_gb", 0.0))
    return Outcome("error", describe(error))
