"""Anomaly detection with a univariate Christoffel function."""

from ucf._ucf import UCF
from ucf._ucg import UCG

__all__ = ["UCF", "UCG"]
