"""From settings to run specs, with their cost and what a folder still lacks."""

from runners.planning._code import (
    RUN_PACKAGES,
    CodeChangedError,
    PackageChangedError,
    describe_files,
    fingerprint,
    require_same_package,
    search_path,
)
from runners.planning._compose import CONF, GROUPS, choices_in, compose_config, interpolate
from runners.planning._cost import estimate_memory_gb, estimate_seconds, matrix_side
from runners.planning._objects import store_objects
from runners.planning._plan import describe_plan, is_final, make_plan, pending, take_stock
from runners.planning._saved_config import as_yaml, read_saved_config, save_config
from runners.planning._settings import Section, Settings, expecting, validated
from runners.planning._spec import Algorithm, RunSpec, count_runs, without

__all__ = [
    "CONF",
    "GROUPS",
    "RUN_PACKAGES",
    "Algorithm",
    "CodeChangedError",
    "PackageChangedError",
    "RunSpec",
    "Section",
    "Settings",
    "as_yaml",
    "choices_in",
    "compose_config",
    "count_runs",
    "describe_files",
    "describe_plan",
    "estimate_memory_gb",
    "estimate_seconds",
    "expecting",
    "fingerprint",
    "interpolate",
    "is_final",
    "make_plan",
    "matrix_side",
    "pending",
    "read_saved_config",
    "require_same_package",
    "save_config",
    "search_path",
    "store_objects",
    "take_stock",
    "validated",
    "without",
]
