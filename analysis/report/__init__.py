"""Put tables and figures together: the full report, and a sweep's summary."""

from analysis.report._results import Results, results_of, scenario_maps
from analysis.report._terminal import results_as_text, write_summary
from analysis.report._write import write_report

__all__ = [
    "Results",
    "results_as_text",
    "results_of",
    "scenario_maps",
    "write_report",
    "write_summary",
]
