"""Lambda_n(z), the density, explanations and gradients."""

from ucf.theory._density import christoffel, log_density
from ucf.theory._explanation import as_shares, offsets_from_mean, sensitivities, thinned

__all__ = [
    "as_shares",
    "christoffel",
    "log_density",
    "offsets_from_mean",
    "sensitivities",
    "thinned",
]
