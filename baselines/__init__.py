"""The Christoffel-function baselines of the paper."""
