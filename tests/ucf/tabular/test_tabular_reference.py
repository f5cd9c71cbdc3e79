"""Tables with words and more rows than the reference holds, and the nearest-neighbour ablation."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist

from ucf import TabularUCF
from ucf.tabular import TabularKNN


def weather(counts, seed=0):
    rng = np.random.default_rng(seed)
    sky = rng.permutation(np.repeat([f"kind{k}" for k in range(len(counts))], counts))
    temp, wind = rng.normal(10, 7, len(sky)), rng.gamma(5, 3, len(sky))
    return pd.DataFrame({"sky": sky, "temp": temp, "wind": wind})


def test_the_order_of_rows_changes_no_score(novelty, make_table):
    table = make_table(4400).assign(sky=weather([3000, 1100, *[25] * 12]).sky)
    order = np.random.default_rng(1).permutation(len(table))
    shuffled = TabularUCF(novelty).fit(table.iloc[order]).decision_scores_
    assert_array_equal(shuffled, TabularUCF(novelty).fit(table).decision_scores_[order])


def test_units_change_no_score(make_table):
    table = make_table(3000)
    expected = TabularUCF().fit(table).decision_scores_
    converted = table.assign(flow=table.flow * 1.8 + 32, cost=table.cost * 1e-250)
    assert_allclose(TabularUCF().fit(converted).decision_scores_, expected, rtol=1e-4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("common", [[5000, 3000, 500], [60] * 150], ids=["few", "many"])
def test_a_rarer_word_ranks_higher_whatever_the_seed(common, seed):
    table = weather([*common, 41, 41, 6, 1, 1], seed)
    scores = TabularUCF(random_state=seed).fit(table).decision_scores_
    rows_with_word = table.sky.map(table.sky.value_counts()).to_numpy()
    assert list(rows_with_word[np.argsort(-scores)[:8]]) == [1, 1, *[6] * 6]


def test_each_word_has_its_share_of_the_reference():
    table = weather([6000, 2000, *[24] * 8])
    drawn = table.sky[TabularUCF().fit(table)._training.reference].value_counts()
    assert drawn.to_dict() == (table.sky.value_counts() // 8).to_dict()


def test_p_values_hold_their_level_among_rare_words():
    shares = 1 / np.arange(1, 101) ** 2
    levels, rates = np.array([0.002, 0.01, 0.1]), []
    for seed in range(2):
        table = weather(np.random.default_rng(seed).multinomial(15000, shares / shares.sum()), seed)
        p = TabularUCF(novelty=True).fit(table[:9000]).p_values(table[9000:])
        rates.append((p[:, None] <= levels).mean(axis=0))
    assert (np.mean(rates, axis=0) < 1.2 * levels).all()
    assert np.mean(rates, axis=0)[-1] > 0.08


def test_the_ablation_is_a_neighbour_score_on_the_same_distances(novelty):
    X, Q = np.random.default_rng(0).standard_t(4, (2, 120, 3))
    model = TabularUCF(novelty).fit(X)._model
    points = model._metric.embed(Q.T.copy())[0].T
    distances = np.sort(cdist(points, model._reference, "cityblock") + model._penalties)
    ablation = TabularKNN(novelty).fit(X)
    expected = distances[:, : 1 if novelty else 30].mean(axis=1)
    assert_allclose(ablation.decision_function(Q), expected, rtol=1e-4)
    assert (ablation.decision_scores_ > 0.01).all()  # no row is its own neighbour
