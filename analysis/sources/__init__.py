"""Read runs from folders and files into one tidy DataFrame."""

from analysis.sources._columns import (
    CONDITION,
    NO_DEGREE,
    PAPER_PROTOCOL,
    PLAIN,
    PLANTED,
    chance_ap,
    normalised,
    protocol_title,
    rows_in,
    split_grid_point,
    suite_title,
    tuning_pool,
    with_nullable_degree,
)
from analysis.sources._grids import ap_on_other_datasets, choose_grid_points, mark_as_tuned
from analysis.sources._read import (
    PUBLISHED,
    STOPPED,
    Source,
    read_reference,
    read_runs,
    read_sources,
    read_too_slow,
    reference_runs,
)
from analysis.sources._reproduction import DEFAULT_TOLERANCE, Reproduction, reproduce
from analysis.sources._selection import Request, Selection, algorithm_names, resolve, select
from analysis.sources._study import TASK, TUNED_MARK, Study
from analysis.sources._variants import describe_conflicts, outcome, separate_variants

__all__ = [
    "CONDITION",
    "DEFAULT_TOLERANCE",
    "NO_DEGREE",
    "PAPER_PROTOCOL",
    "PLAIN",
    "PLANTED",
    "PUBLISHED",
    "STOPPED",
    "TASK",
    "TUNED_MARK",
    "Reproduction",
    "Request",
    "Selection",
    "Source",
    "Study",
    "algorithm_names",
    "ap_on_other_datasets",
    "chance_ap",
    "choose_grid_points",
    "describe_conflicts",
    "mark_as_tuned",
    "normalised",
    "outcome",
    "protocol_title",
    "read_reference",
    "read_runs",
    "read_sources",
    "read_too_slow",
    "reference_runs",
    "reproduce",
    "resolve",
    "rows_in",
    "select",
    "separate_variants",
    "split_grid_point",
    "suite_title",
    "tuning_pool",
    "with_nullable_degree",
]
