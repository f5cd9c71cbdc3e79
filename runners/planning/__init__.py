"""From settings to run specs, with their cost and what a folder still lacks."""

from runners.planning._code import (
    RUN_PACKAGES,
    CodeChangedError,
    describe_files,
    hash_sources,
    package_fingerprint,
    read_sources,
    require_same_package,
    search_path,
)
from runners.planning._compose import CONF, GROUPS, choices_in, compose_config, interpolate
from runners.planning._cost import estimate_memory_gb, estimate_seconds, matrix_side
from runners.planning._objects import store_objects
from runners.planning._plan import describe_plan, make_plan
from runners.planning._resume import failed_keys, forget, is_final, outdated_keys, pending
from runners.planning._saved_config import as_yaml, read_saved_config, save_config
from runners.planning._settings import Settings
from runners.planning._spec import Algorithm, RunSpec, count_runs, without
from runners.planning._validation import Section, expecting, one_of, validated

__all__ = [
    "CONF",
    "GROUPS",
    "RUN_PACKAGES",
    "Algorithm",
    "CodeChangedError",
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
    "failed_keys",
    "forget",
    "hash_sources",
    "interpolate",
    "is_final",
    "make_plan",
    "matrix_side",
    "one_of",
    "outdated_keys",
    "package_fingerprint",
    "pending",
    "read_saved_config",
    "read_sources",
    "require_same_package",
    "save_config",
    "search_path",
    "store_objects",
    "validated",
    "without",
]
