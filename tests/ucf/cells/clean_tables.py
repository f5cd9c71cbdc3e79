"""Simulated tables that hold no error."""

import numpy as np
import pandas as pd


def skewed(rng, n):
    size = rng.lognormal(3, 1, n)
    return {
        "size": size,
        "cost": (size * rng.lognormal(1, 0.4, n)).round(2),
        "wealth": rng.lognormal(10, 2, n).round(),
        "wait": rng.exponential(5, n).round(1),
        "claims": 1 + rng.pareto(2.5, n),
        "rain": rng.gamma(0.5, 4, n),
        "loss": -rng.lognormal(0, 0.8, n),
        "share": rng.beta(5, 1, n),
    }


def tied(rng, n):
    level = rng.normal(size=n)
    return {
        "rating": (3 + level).round().clip(1, 5),
        "visits": rng.poisson(np.exp(0.5 * level)),
        "stays": rng.negative_binomial(0.3, 0.3, n),
        "accidents": rng.poisson(0.05, n),
        "porch": np.where(rng.random(n) < 0.8, 0, rng.lognormal(4, 0.7, n).round()),
        "toll": np.where(rng.random(n) < 0.97, 0, rng.gamma(4, 2, n).round(2)),
        "hours": np.where(rng.random(n) < 0.6, 40, rng.normal(38, 9, n).round()),
        "pay": 1000 * rng.lognormal(3.5 + 0.3 * level, 0.4).round(),
        "flag": (rng.random(n) < 0.01).astype(int),
    }


def mixed(rng, n):
    group = rng.choice(5, n, p=[0.5, 0.3, 0.12, 0.06, 0.02])
    age = rng.uniform(18, 90, n).round()
    weight = rng.normal(np.array([60, 80, 70, 120, 30])[group], np.array([5, 10, 3, 15, 2])[group])
    start = pd.Timestamp("2023-01-01") + pd.to_timedelta(rng.integers(0, 700, n), "D")
    return {
        "kind": np.array(["oak", "birch", "maple", "cedar", "willow"])[group],
        "age": age,
        "weight": weight.round(1),
        "pressure": np.where(rng.random(n) < 0.15, np.nan, rng.normal(100 + 0.5 * age, 10)),
        "retired": np.where(rng.random(n) < 1 / (1 + np.exp((65 - age) / 4)), "yes", "no"),
        "town": [f"town {k}" for k in rng.zipf(1.6, n).clip(1, 200)],
        "start": start,
        "end": start + pd.to_timedelta(rng.exponential(6, n).round(), "D"),
    }


def wide(rng, n):
    values = rng.normal(size=(n, 4)) @ rng.normal(size=(4, 60)) / 2 + rng.normal(size=(n, 60))
    values[:, :15] = np.exp(values[:, :15] / 2)
    values[:, 15:25] = values[:, 15:25].round()
    values[:, 25:30] = values[:, 25:30] > 1
    return {f"x{j}": line for j, line in enumerate(values.T)}


def sales(rng, n):
    product = rng.integers(0, max(n // 15, 3), n)
    price = (rng.lognormal(3, 1, product.max() + 1)[product] * rng.normal(1, 0.03, n)).round(2)
    quantity = 1 + rng.poisson(2, n)
    net = (price * quantity).round(2)
    tax = (net * rng.choice([0.07, 0.19], n)).round(2)
    return {
        "product": [f"P{k}" for k in product],
        "aisle": [f"aisle {k % 7}" for k in product],
        "price": price,
        "quantity": quantity,
        "net": net,
        "tax": tax,
        "total": (net + tax).round(2),
    }


KINDS = [skewed, tied, mixed, wide, sales]


def clean_table(kind, rows, seed=0):
    return pd.DataFrame(kind(np.random.default_rng(seed), rows))
