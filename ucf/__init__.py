"""Anomaly detection with a univariate Christoffel function."""
