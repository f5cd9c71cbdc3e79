"""Time CellUCF beside OutlierTree, and show how its time grows with the table.

Both fit a table and list its findings, on two threads. OutlierTree (`pip install outliertree`)
is left out if it is not installed. Run: python -m benchmarks.cells_speed
"""

from functools import partial
from importlib.util import find_spec

import numpy as np
import pandas as pd

from benchmarks._common import best_times, make_parser
from ucf.cells import CellUCF

THREADS = 2


def simulated_table(rows: int, columns: int) -> pd.DataFrame:
    """Related columns, of which 3 in 10 hold words. One row in 1,000 has a number times ten."""
    rng = np.random.default_rng(0)
    factors = 2 + columns // 10
    hidden = rng.normal(size=(rows, factors)) @ rng.normal(size=(factors, columns))
    values = hidden / np.sqrt(factors) + 0.4 * rng.normal(size=(rows, columns))
    table = {}
    for j, line in enumerate(values.T):
        if j % 10 in (2, 5, 8):
            table[f"c{j}"] = pd.cut(line, [-np.inf, -1, -0.3, 0.3, 1, np.inf], labels=[*"ABCDE"])
        else:
            table[f"c{j}"] = (100 * np.exp(line / 2) if j % 2 else 50 + 5 * line).round(1)
    frame = pd.DataFrame(table)
    frame.loc[::1000, "c0"] *= 10
    return frame


def check(table: pd.DataFrame) -> None:
    CellUCF(n_jobs=THREADS).fit(table).findings()


def check_by_outliertree(table: pd.DataFrame) -> None:
    from outliertree import OutlierTree

    OutlierTree(nthreads=THREADS).fit(table, outliers_print=0, return_outliers=True)


def main() -> None:
    make_parser(__doc__).parse_args()
    for shape in [(50_000, 10), (3_000, 80)] if find_spec("outliertree") else []:
        table = simulated_table(*shape)
        ours, peer = best_times(
            partial(check, table), partial(check_by_outliertree, table), rounds=3
        )
        print(f"{shape}: CellUCF {ours:.2f} s, OutlierTree {peer:.2f} s, ratio {ours / peer:.2f}")
    for shape in [(50_000, 30), (100_000, 30), (200_000, 30), (400_000, 30), (2_000, 1_000)]:
        (seconds,) = best_times(partial(check, simulated_table(*shape)), rounds=1)
        print(f"{shape}: {seconds:.2f} s, {1e6 * seconds / np.prod(shape):.2f} µs a cell")


if __name__ == "__main__":
    main()
