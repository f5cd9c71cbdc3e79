"""UCF's speed and memory targets, each a ratio measured in one run. Use an idle machine.

    python -m benchmarks.speed [--data-dir DIR] [--only recipe every single census growth million]

The exit status is 1 if a target is missed.
"""

import resource
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np
from sklearn.preprocessing import MinMaxScaler
from threadpoolctl import threadpool_limits

from benchdata.utils import run_command
from benchmarks._common import (
    best_times,
    large_datasets,
    load_scaled,
    load_split,
    make_parser,
    matrix_product_rate,
    paper_recipe,
)
from benchmarks.oracle import exact_log_values
from ucf import UCF

THREADS = 2
SPLIT_SEEDS = (42, 11, 1, 2, 3)
# Pairs of a query and a training row, in one timing on one dataset.
_UCF_PAIRS, _RECIPE_PAIRS = 100_000_000, 2_000_000
# The slow oracle checks as many queries as read this many numbers in all.
_ORACLE_CELLS = 300_000


class Figure(NamedTuple):
    name: str
    value: float
    at_least: float = 0.0
    at_most: float = np.inf


def fit_and_score(X: np.ndarray, Q: np.ndarray, threads: int = THREADS) -> None:
    UCF(degree=8, scaling=None, n_jobs=threads).fit(X).inverse_christoffel(Q)


def against_recipe(data_dir: Path | None) -> Iterator[Figure]:
    for name, target in [("magic.gamma", 15), ("mnist", 6)]:
        X, Q = load_scaled(name, data_dir)
        recipe, two, one = best_times(
            partial(paper_recipe, X, Q, 8),
            partial(fit_and_score, X, Q),
            partial(fit_and_score, X, Q, 1),
        )
        yield Figure(f"{name}: NumPy recipe, million pairs/s", len(X) * len(Q) / recipe / 1e6)
        yield Figure(f"{name}: UCF, million pairs/s", len(X) * len(Q) / two / 1e6)
        yield Figure(f"{name}: UCF / recipe", recipe / two, at_least=target)
        yield Figure(f"{name}: two threads / one", one / two, at_least=1.8)


def against_recipe_on_every_set(data_dir: Path | None, names: list[str] | None) -> Iterator[Figure]:
    """The worst of five splits, from samples of their test rows. UCF's time includes `fit`."""
    for name in names or large_datasets(data_dir, rows=3_000):
        ratios = {}
        for seed in SPLIT_SEEDS:
            train, test, _ = load_split(name, data_dir, seed)
            scaler = MinMaxScaler((-1, 1)).fit(train)
            X = scaler.transform(train)
            Q = scaler.transform(test[: max(500, _UCF_PAIRS // len(X))])
            few = Q[: max(16, _RECIPE_PAIRS // len(X))]
            # The recipe gets the best of some batch sizes, which decide whether it stays in cache.
            recipes = [partial(paper_recipe, X, few, 8, step) for step in (1, 4, 16)]
            ours, *theirs = best_times(partial(fit_and_score, X, Q), *recipes, rounds=3)
            ratios[seed] = (min(theirs) / len(few)) / (ours / len(Q))
        worst = min(ratios, key=ratios.__getitem__)
        yield Figure(f"{name}, split {worst}: UCF / recipe", ratios[worst], at_least=6)
        yield Figure(f"{name}: error against exact arithmetic", _error(X, Q), at_most=1e-8)


def _error(X: np.ndarray, Q: np.ndarray) -> float:
    """The worst relative error among a few queries, spread from the highest score to the lowest."""
    values = UCF(degree=8, scaling=None).fit(X).inverse_christoffel(Q)
    count = np.clip(_ORACLE_CELLS // X.size, 1, 8)
    ranks = np.linspace(0, len(Q) - 1, count).astype(int)
    chosen = np.argsort(-values[:, -1])[ranks]
    exact = np.exp([exact_log_values(X, query, 8) for query in Q[chosen]])
    return float(np.abs(values[chosen] / exact - 1).max())


def single_query(_: Path | None) -> Iterator[Figure]:
    X = np.random.default_rng(0).uniform(-1, 1, size=(1_000_001, 10))
    X, Q = X[1:], X[:1]
    model = UCF(degree=8, scaling=None).fit(X)
    recipe, ours = best_times(lambda: paper_recipe(X, Q, 8), lambda: model.decision_function(Q))
    yield Figure("one query, 1e6 x 10 rows: ms", 1e3 * ours)
    yield Figure("one query: UCF / recipe", recipe / ours, at_least=1)


def _census(queries: int) -> list[Figure]:
    rng = np.random.default_rng(0)
    data = rng.random((299_285, 500))
    # Mostly indicator columns, as in census.
    data[:, 10:] = data[:, 10:] < rng.uniform(0.01, 0.3, 490)
    X, Q = data[:209_499], data[209_499:][:queries]
    before = matrix_product_rate(THREADS, rounds=2)
    with threadpool_limits(THREADS):
        (ours,) = best_times(lambda: fit_and_score(X, Q), rounds=1)
    dgemm = max(before, matrix_product_rate(THREADS, rounds=2))
    speed = 2 * X.size * len(Q) / ours
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return [
        Figure(f"census shape, {len(Q)} queries: s", ours),
        Figure("census shape: DGEMM, GFLOP/s", dgemm / 1e9),
        Figure("census shape: UCF / DGEMM", speed / dgemm, at_least=0.6),
        Figure("census shape: peak of the process, GB", peak / 1e9, at_most=4),
    ]


def census_shape(queries: int) -> Iterator[Figure]:
    # A process of its own, so that the peak is this run's.
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        yield from pool.submit(_census, queries).result()


def growth(_: Path | None) -> Iterator[Figure]:
    rng = np.random.default_rng(0)
    runs = [
        partial(fit_and_score, rng.normal(size=(7 * n, 10)), rng.normal(size=(3 * n, 10)))
        for n in (1_000, 10_000)
    ]
    small, large = best_times(*runs, rounds=3)
    yield Figure("ten times the rows: time for a pair", large / small / 100, at_most=1)
    peaks = []
    for run in runs:
        tracemalloc.start()
        run()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    yield Figure("ten times the rows: memory", peaks[1] / peaks[0], at_most=10)


def million(_: Path | None) -> Iterator[Figure]:
    X, Q = np.random.default_rng(0).normal(size=(2, 1_000_000, 10))
    default, plain = best_times(
        lambda: UCF(n_jobs=THREADS).fit(X).decision_function(Q),
        lambda: UCF(scaling="minmax", n_jobs=THREADS).fit(X).decision_function(Q),
        rounds=2,
    )
    yield Figure("1e6 queries, 1e6 x 10 rows, UCF(): s", default)
    yield Figure("1e6 queries, 1e6 x 10 rows, UCF(scaling='minmax'): s", plain)


def main() -> int:
    sections: dict[str, Callable[[Path | None], Iterator[Figure]]] = {
        "recipe": against_recipe,
        "every": lambda folder: against_recipe_on_every_set(folder, arguments.datasets),
        "single": single_query,
        "census": lambda _: census_shape(arguments.census_queries),
        "growth": growth,
        "million": million,
    }
    parser = make_parser(__doc__)
    parser.add_argument("--only", nargs="+", choices=sections, default=list(sections))
    parser.add_argument("--datasets", nargs="+", metavar="NAME", help="for `every`; default: all")
    parser.add_argument("--census-queries", type=int, default=89_786, help="default: all")
    arguments = parser.parse_args()
    fit_and_score(np.eye(3), np.ones((1, 3)))
    missed = False
    with threadpool_limits(THREADS):
        for section in arguments.only:
            for name, value, low, high in sections[section](arguments.data_dir):
                target = ""
                if low > 0:
                    target = f">= {low}"
                elif high < np.inf:
                    target = f"<= {high}"
                met = low <= value <= high
                missed |= not met
                print(f"{name:56}{value:9.3g}  {target} {'' if met else 'MISSED'}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(run_command(main))
