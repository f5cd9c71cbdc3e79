"""The detectors that UCF is compared with, where PyOD has none that would serve."""

from baselines._dycf import DyCF
from baselines._dycg import DyCG
from baselines._feasibility import InfeasibleError
from baselines._kernelcf import KernelCF
from baselines._neighbours import KNN, LOF
from baselines._published_kernelcf import PublishedKernelCF

__all__ = ["KNN", "LOF", "DyCF", "DyCG", "InfeasibleError", "KernelCF", "PublishedKernelCF"]
