# @package _global_
# Errors planted by a rule in 45 real tables: docs/datasets.md.
datasets: ["suite:errors"]
