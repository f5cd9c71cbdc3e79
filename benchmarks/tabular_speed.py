"""Time TabularUCF against Isolation Forests and brute-force KNN, fit and scoring together.

A ratio is the rival's time over TabularUCF's. The targets, on every ADBench set of over 5,000 rows,
are 2 for scikit-learn's IsolationForest, and 1 for KNN against `novelty=True`. Each is the worst
of five splits. coniferest's forest is timed if it is installed, and scores the training rows too,
as TabularUCF does. With --scaling, the script instead times 10^5 to 10^7 random rows.
"""

import pickle
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import parallel_config
from sklearn.ensemble import IsolationForest
from sklearn.neighbors import NearestNeighbors
from threadpoolctl import threadpool_limits

from benchmarks._common import large_datasets, load_split, make_parser
from benchmarks.speed import SPLIT_SEEDS, THREADS
from ucf import TabularUCF

LARGE = 5000
KNN_QUERIES = 5000


def tabular(train: np.ndarray, test: np.ndarray, novelty: bool = False) -> object:
    return TabularUCF(novelty, n_jobs=THREADS).fit(train).decision_function(test)


def scikit_learn_forest(train: np.ndarray, test: np.ndarray, threads: int) -> object:
    with parallel_config("threading", n_jobs=threads):  # its scoring ignores its own n_jobs
        return IsolationForest(n_jobs=threads, random_state=0).fit(train).score_samples(test)


def coniferest_forest(train: np.ndarray, test: np.ndarray) -> object:
    from coniferest.isoforest import IsolationForest as Forest

    forest = Forest(n_subsamples=min(len(train), 256), n_jobs=THREADS, random_seed=0)
    return forest.fit(train).score_samples(train), forest.score_samples(test)


def brute_force_knn(train: np.ndarray, test: np.ndarray) -> object:
    return NearestNeighbors(algorithm="brute").fit(train).kneighbors(test)


def least_seconds(function: Callable[[], object], rounds: int) -> float:
    seconds = []
    for _ in range(rounds):
        start = time.perf_counter()
        function()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def time_dataset(name: str, data_dir: Path | None, seed: int, rounds: int) -> dict[str, float]:
    parts = load_split(name, data_dir, seed)[:2]
    train, test = (np.ascontiguousarray(part, float) for part in parts)
    timed = partial(least_seconds, rounds=rounds)
    row = {"rows": len(train) + len(test), "TabularUCF": timed(partial(tabular, train, test))}
    if find_spec("coniferest"):
        row["coniferest"] = timed(partial(coniferest_forest, train, test))
    if row["rows"] <= LARGE:
        return row
    forests = [partial(scikit_learn_forest, train, test, threads) for threads in (1, THREADS)]
    row["IForest"] = min(map(timed, forests))

    # The one-class protocol has halves. KNN's time is linear in its queries, so a part tells it.
    train, test = np.array_split(np.vstack([train, test]), 2)
    row["novelty"] = timed(partial(tabular, train, test, novelty=True))
    part = test[:KNN_QUERIES]
    is_whole = len(part) == len(test)
    seconds = least_seconds(partial(brute_force_knn, train, part), rounds if is_whole else 1)
    row["KNN"] = seconds * len(test) / len(part)
    return row


def compare(names: list[str], data_dir: Path | None, rounds: int) -> None:
    with threadpool_limits(THREADS):
        runs = {(n, s): time_dataset(n, data_dir, s, rounds) for n in names for s in SPLIT_SEEDS}
    times = pd.DataFrame(runs).T
    results = times.groupby(level=0, sort=False).median()
    for rival, ours in ("IForest", "TabularUCF"), ("KNN", "novelty"), ("coniferest", "TabularUCF"):
        if rival in times:
            results[f"{rival} ratio"] = (times[rival] / times[ours]).groupby(level=0).min()
    print("Seconds are the median, and ratios the worst, of five splits.")
    print(results.astype({"rows": int}).to_string(float_format="{:.3f}".format, na_rep=""))


def scaling() -> None:
    """Time and memory for rows of 10 columns. The model's size leaves out its training scores."""
    X = np.random.default_rng(0).standard_normal((10**7, 10), dtype=np.float32)
    for rows in (10**5, 10**6, 10**7):
        model = TabularUCF(n_jobs=THREADS)
        seconds = least_seconds(partial(model.fit, X[:rows]), rounds=1)
        size = len(pickle.dumps(model)) - model.decision_scores_.nbytes
        tracemalloc.start()
        scores = model.decision_function(X[: min(rows, 10**6)])
        memory = tracemalloc.get_traced_memory()[1] - scores.nbytes
        tracemalloc.stop()
        print(
            f"{rows:>10,} rows: fit {seconds:.2f} s, model {size / 1e3:.0f} kB, "
            f"scoring {len(scores):,} rows needs {memory / 1e6:.0f} MB beside the scores"
        )


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("datasets", nargs="*", help="ADBench sets (default: all)")
    parser.add_argument("--rounds", type=int, default=3, help="the least time of so many counts")
    parser.add_argument("--scaling", action="store_true", help="time random rows instead")
    arguments = parser.parse_args()
    warm_up = np.random.default_rng(0).random((LARGE, 3))
    tabular(warm_up, warm_up)  # compiles the kernels, or loads them
    if arguments.scaling:
        scaling()
    else:
        names = arguments.datasets or large_datasets(arguments.data_dir, rows=0)
        compare(names, arguments.data_dir, arguments.rounds)


if __name__ == "__main__":
    main()
