"""Tables, figures and a report from benchmark runs: `python -m analysis --help`."""

from analysis._scores import dataset_scores
from analysis._sources import read_runs

__all__ = ["dataset_scores", "read_runs"]
