"""Read runs from folders and files into one tidy DataFrame."""

from analysis.sources._columns import (
    NO_DEGREE,
    PAPER_PROTOCOL,
    PROTOCOL_MEANINGS,
    chance_ap,
    normalised,
    protocol_title,
    rows_in,
    suite_title,
    with_nullable_degree,
)
from analysis.sources._grids import ap_on_other_datasets, choose_grid_points, mark_as_tuned
from analysis.sources._merge import describe_conflicts, outcome
from analysis.sources._read import PUBLISHED, Source, read_reference, read_runs, read_sources
from analysis.sources._reproduction import DEFAULT_TOLERANCE, Reproduction, reproduce
from analysis.sources._selection import Request, Selection, algorithm_names, resolve, select
from analysis.sources._study import TUNED_MARK, Study
from analysis.sources._too_slow import STOPPED, read_too_slow
from analysis.sources._variants import separate_variants

__all__ = [
    "DEFAULT_TOLERANCE",
    "NO_DEGREE",
    "PAPER_PROTOCOL",
    "PROTOCOL_MEANINGS",
    "PUBLISHED",
    "STOPPED",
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
    "reproduce",
    "resolve",
    "rows_in",
    "select",
    "separate_variants",
    "suite_title",
    "with_nullable_degree",
]
