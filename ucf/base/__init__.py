"""The conventions and checks that every detector builds on, those of baselines/ included."""

from ucf.base._detector import ChristoffelDetector
from ucf.base._inputs import check_degrees, check_integer, check_positive
from ucf.base._locks import changes_state, reads_state
from ucf.base._pyod_detector import PyODDetector
from ucf.base._scaling import (
    SCALINGS,
    Scaling,
    check_scaling,
    fit_scaling,
    weighted_mean_and_deviation,
    weighted_quantiles,
)

__all__ = [
    "SCALINGS",
    "ChristoffelDetector",
    "PyODDetector",
    "Scaling",
    "changes_state",
    "check_degrees",
    "check_integer",
    "check_positive",
    "check_scaling",
    "fit_scaling",
    "reads_state",
    "weighted_mean_and_deviation",
    "weighted_quantiles",
]
