"""The tables and calls whose results were frozen in v1_1/ from release 1.1.0."""

import warnings

import numpy as np
import pandas as pd

from ucf import TabularUCF

# A model's name: the rows of its table, whether it has words, and `novelty`.
MODELS = {
    "small_words": (120, True, False),
    "small_words_clean": (120, True, True),
    "large_numbers": (5000, False, False),
    "large_numbers_clean": (5000, False, True),
    "large_words": (5000, True, False),
    "large_words_clean": (5000, True, True),
}


def table(rows, words, seed=0):
    """Pump readings with gaps. RandomState's stream is the same in every NumPy version."""
    random = np.random.RandomState(seed)
    flow = random.normal(50, 4, rows)
    frame = pd.DataFrame({"flow": flow, "power": flow * random.lognormal(0, 0.1, rows)}).round(2)
    frame.loc[random.rand(rows) < 0.05, "power"] = np.nan
    if words:
        frame["mode"] = random.choice(["auto", "manual", "bypass"], rows, p=[0.8, 0.19, 0.01])
        frame["serviced"] = random.rand(rows) < 0.3
    return frame


def fitted(name):
    rows, words, novelty = MODELS[name]
    return TabularUCF(novelty).fit(table(rows, words))


def public_values(model, name):
    queries = table(6, MODELS[name][1], seed=1)
    queries.loc[0, "flow"] = 90.0
    if "mode" in queries:
        queries.loc[1:2, "mode"] = ["bypass", "unseen"]
    values = {
        "decision_scores_": model.decision_scores_[:20],
        "threshold_": model.threshold_,
        "labels_": model.labels_[:40],
    }
    methods = ["decision_function", "predict", "predict_proba", "p_values"]
    with warnings.catch_warnings(action="ignore"):  # p-values want novelty=True
        return values | {method: getattr(model, method)(queries) for method in methods}
