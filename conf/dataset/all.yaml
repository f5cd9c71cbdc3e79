# @package _global_
# The 47 ADBench sets and the 40 UCI tasks.
datasets: ["suite:adbench", "suite:uci"]
