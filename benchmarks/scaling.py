"""Draw UCF's time for a query against the number of rows and of features.

python -m benchmarks.scaling FILE
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks._common import best_times
from ucf import UCF

QUERIES = 10_000
ROWS = (1_000, 3_000, 10_000, 30_000, 100_000, 300_000)
FEATURES = (1, 3, 10, 30, 100, 300, 1_000)


def microseconds(rows: int, features: int, degree: int) -> float:
    data = np.random.default_rng(0).normal(size=(rows + QUERIES, features))
    model = UCF(degree=degree, scaling=None, n_jobs=2)
    (time,) = best_times(lambda: model.fit(data[:rows]).decision_function(data[rows:]), rounds=2)
    return 1e6 * time / QUERIES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plot", type=Path)
    path = parser.parse_args().plot
    figure = Figure(figsize=(8, 3.3), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    for degree, colour, marker in [(8, "#0072B2", "o"), (2, "#D55E00", "s")]:
        style = {"color": colour, "marker": marker, "label": f"degree {degree}"}
        left.loglog(ROWS, [microseconds(n, 10, degree) for n in ROWS], **style)
        right.loglog(FEATURES, [microseconds(10_000, d, degree) for d in FEATURES], **style)
    left.set(xlabel="training rows N (d = 10)", ylabel="microseconds a query, fit included")
    right.set(xlabel="features d (N = 10,000)")
    left.legend()
    figure.savefig(path, dpi=150)


if __name__ == "__main__":
    main()
