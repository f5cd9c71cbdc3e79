"""Tables, figures and a report from benchmark runs: `python -m analysis --help`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analysis._api import compare, dataset_scores
    from analysis.sources import read_runs, reference_runs

__all__ = ["compare", "dataset_scores", "read_runs", "reference_runs"]


def __getattr__(name: str) -> Any:
    # On first use, so that the command can choose which packages it imports before any is loaded.
    if name not in __all__:
        raise AttributeError(f"module 'analysis' has no attribute {name!r}")
    home = "analysis.sources" if name.endswith("_runs") else "analysis._api"
    return getattr(import_module(home), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
