# @package _global_
# 220 real anomaly tasks of OddBench, to judge detectors and never to tune them: docs/datasets.md.
datasets: ["suite:oddbench"]
