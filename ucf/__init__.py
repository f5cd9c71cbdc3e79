"""Anomaly detection with a univariate Christoffel function."""

from ucf._ucf import UCF

__all__ = ["UCF"]
