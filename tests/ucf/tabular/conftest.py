import numpy as np
import pandas as pd
import pytest


@pytest.fixture(params=[False, True], ids=["contaminated", "novelty"])
def novelty(request):
    return request.param


@pytest.fixture(scope="session")
def make_table():
    """A table of related numbers, a skewed one, a count, a truth value and words, with gaps."""

    def make(rows, seed=0):
        rng = np.random.default_rng(seed)
        flow = rng.normal(50, 2, rows)
        table = pd.DataFrame(
            {
                "flow": flow,
                "heat": flow / 5 + rng.normal(0, 0.05, rows),
                "cost": rng.lognormal(size=rows),
                "visits": rng.integers(0, 4, rows),
                "paid": rng.random(rows) < 0.3,
                "line": rng.choice(["tcp", "udp", "icmp"], rows, p=[0.6, 0.3, 0.1]),
            }
        )
        for name in ("heat", "line"):
            table[name] = table[name].mask(rng.random(rows) < 0.05)
        return table

    return make
