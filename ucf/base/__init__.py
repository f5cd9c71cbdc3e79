"""The conventions and checks that every detector builds on, those of baselines/ included."""

from ucf.base._detector import ChristoffelDetector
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
from ucf.base._threshold import check_contamination, contamination_share, fit_threshold
from ucf.base._validation import check_degrees, check_integer, check_positive, warn_of_training_set

__all__ = [
    "SCALINGS",
    "ChristoffelDetector",
    "PyODDetector",
    "Scaling",
    "changes_state",
    "check_contamination",
    "check_degrees",
    "check_integer",
    "check_positive",
    "check_scaling",
    "contamination_share",
    "fit_scaling",
    "fit_threshold",
    "reads_state",
    "warn_of_training_set",
    "weighted_mean_and_deviation",
    "weighted_quantiles",
]
