"""The Christoffel-function detectors that UCF is compared with."""

from baselines._dycf import DyCF
from baselines._dycg import DyCG
from baselines._feasibility import InfeasibleError
from baselines._kernelcf import KernelCF
from baselines._published_kernelcf import PublishedKernelCF

__all__ = ["DyCF", "DyCG", "InfeasibleError", "KernelCF", "PublishedKernelCF"]
