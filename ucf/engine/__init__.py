"""The numerical core of UCF. docs/algorithm.md explains its four paths."""

from ucf.engine._compile import inner, kernel
from ucf.engine._measure import TOLERANCE, Measure
from ucf.engine._paths import Split, by_moments, by_split, by_stable, by_summary
from ucf.engine._rows import distinct_rows
from ucf.engine._simd import SINGLE_LANES, fma, load, maximum, splat, store, where_less
from ucf.engine._summary import Summary, summary_size
from ucf.engine._support import Support
from ucf.engine._threads import Advance, blas_threads, default_threads, map_blocks

__all__ = [
    "SINGLE_LANES",
    "TOLERANCE",
    "Advance",
    "Measure",
    "Split",
    "Summary",
    "Support",
    "blas_threads",
    "by_moments",
    "by_split",
    "by_stable",
    "by_summary",
    "default_threads",
    "distinct_rows",
    "fma",
    "inner",
    "kernel",
    "load",
    "map_blocks",
    "maximum",
    "splat",
    "store",
    "summary_size",
    "where_less",
]
