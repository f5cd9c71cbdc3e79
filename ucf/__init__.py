"""Anomaly detection with a univariate Christoffel function."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ucf._old_names import register_old_names

if TYPE_CHECKING:
    from ucf._ucf import UCF
    from ucf._ucg import UCG
    from ucf.cells import CellUCF
    from ucf.tabular import TabularUCF

__version__ = "1.2.0"
__all__ = ["UCF", "UCG", "CellUCF", "TabularUCF"]

_HOMES = {"UCF": "ucf._ucf", "UCG": "ucf._ucg", "CellUCF": "ucf.cells", "TabularUCF": "ucf.tabular"}


def __getattr__(name: str) -> Any:
    # On first use, so that the command's help need not wait for scikit-learn and numba.
    if name not in _HOMES:
        raise AttributeError(f"module 'ucf' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]


register_old_names()
