"""The size past which a file is refused. ADBench's largest, census, has 150 million cells."""

from benchdata._errors import InputError

MAX_BYTES = 8 << 30
MAX_ROWS = 20_000_000
MAX_COLUMNS = 100_000
MAX_CELLS = 1_000_000_000
# A size extrapolated from a file's beginning must pass the limit by this factor.
ESTIMATE_MARGIN = 1.25

_REMEDY = "Split it or take a sample; ucf.UCF itself takes arrays of any size"


def check_bytes(size: float) -> None:
    if size > MAX_BYTES:
        raise InputError(f"it is over the limit of {MAX_BYTES / 2**30:g} GiB, unpacked. {_REMEDY}")


def check_shape(rows: float, columns: float) -> None:
    for size, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if size > limit:
            raise InputError(f"it is over the limit of {limit:,} {unit}. {_REMEDY}")
