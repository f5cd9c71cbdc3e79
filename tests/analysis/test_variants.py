"""Runs that differ in anything that decides a result are never averaged."""

import json

import pytest

from analysis import dataset_scores, read_runs
from benchdata.records import runs_frame


def files(folder="", **hashes):
    described = {f"{folder}{name}.py": {"hash": h, "module": name} for name, h in hashes.items()}
    return {"code_files": json.dumps(described)}


def params(**values):
    return {"params": json.dumps(values)}


@pytest.mark.parametrize(
    ("first", "second", "names"),
    [
        (params(k=5, p=1), params(k=60, p=1), ["a [k=5]", "a [k=60]"]),
        (params(), params(k=60), ["a [k=60]", "a [k=default]"]),
        (params(k="5"), params(k=5), ['a [k="5"]', "a [k=5]"]),
        ({"scaler": "minmax"}, {"scaler": "none"}, ["a [scaler=minmax]", "a [scaler=none]"]),
        ({"target": "m.A"}, {"target": "m.B"}, ["a [class=m.A]", "a [class=m.B]"]),
        ({"code_hash": "1" * 64}, {"code_hash": "2"}, ["a [code=11111111]", "a [code=2]"]),
        (files(m="1", n="5"), files("../", m="2", n="5"), ["a [files=1]", "a [files=2]"]),
        ({"input": "array"}, {"input": "table"}, ["a [input=array]", "a [input=table]"]),
        (
            {"timed": "fit, then decision_function"},
            {"higher_is": "normal"},
            ["a [higher_is=anomalous]", "a [higher_is=normal]"],
        ),
        ({"data_hash": "old"}, {"data_hash": "new"}, ["wine [data=new]", "wine [data=old]"]),
        ({}, {"test_size": 0.5}, ["wine [test_size=0.3]", "wine [test_size=0.5]"]),
    ],
)
def test_a_difference_makes_two_rows(record, first, second, names):
    runs = runs_frame([record(seed=42, ap=0.2, **first), record(seed=43, ap=0.8, **second)])
    with pytest.warns(UserWarning, match="not averaged"):
        scores = dataset_scores(runs)
    assert sorted(scores["ap"]) == [0.2, 0.8]
    assert list(scores["algorithm" if names[0][0] == "a" else "dataset"]) == names


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "changes",
    [
        lambda seed: params(random_state=seed),
        lambda seed: params(s=seed),
        lambda seed: files(m="1") if seed == 43 else files("../", m="1", n="2"),
        lambda seed: params(s=seed) | {"seed_param": "s" if seed == 43 else ""},
        lambda seed: params(random_state=42),
        lambda seed: {"code_hash": "abc" if seed == 43 else ""},
        lambda seed: {"params": "", "target": ""} if seed == 43 else params(k=5),
        lambda seed: {"cpu": str(seed), "threads": seed, "time_limit_s": float(seed)},
    ],
)
def test_what_decides_nothing_or_is_unstated_is_no_difference(record, changes):
    runs = runs_frame(record(seed=seed, **changes(seed)) for seed in (42, 43, 44))
    assert dataset_scores(runs)[["algorithm", "seeds"]].to_numpy().tolist() == [["a", 3]]


def test_a_fixed_seed_is_not_the_runs_seed(record, save):
    fixed = [record(seed=seed, **params(random_state=42)) for seed in (42, 43)]
    seeded = [record(seed=seed, **params(random_state=seed)) for seed in (44, 45)]
    runs = read_runs(save(runs_frame(fixed)), save(runs_frame(seeded), "seeded.csv"))
    with pytest.warns(UserWarning, match=r"\[random_state=42\] and a \[random_state=seed\]"):
        assert list(dataset_scores(runs)["seeds"]) == [2, 2]


def test_a_parameter_that_equals_the_seed_by_chance_is_a_difference(record, save):
    sources = [save(runs_frame([record(seed=p, **params(p=p))]), f"{p}.csv") for p in (1, 2)]
    with pytest.warns(UserWarning, match=r"a \[p=1\] and a \[p=2\]"):
        dataset_scores(read_runs(*sources))


def test_two_folders_of_knn_give_two_rows_even_on_a_shared_seed(analyse, record, save, table):
    few, many = (
        save(
            runs_frame(record("wine", "knn", None, s, ap, **params(k=k)) for s in seeds), f"{k}.csv"
        )
        for k, ap, seeds in ((5, 0.2, (42, 43)), (60, 0.8, (43, 44)))
    )
    said = analyse(few, many, "--against", few)[1]
    assert "warning: The runs named knn were made with different settings" in said
    assert "Conflicting" not in said
    cells = {label: row["All"] for label, row in table("ap_by_category").items()}
    assert cells == {"KNN [k=5]": "0.200", "KNN [k=60]": "0.800", "Average": "0.500"}
    assert [row["Agree"] for row in table("reproduction").values()] == ["2", "0", "2"]


def test_a_recorded_seed_parameter_needs_no_guess(record, save):
    runs = [record(seed=seed, seed_param="s", **params(s=seed)) for seed in (1, 2)]
    sources = [save(runs_frame([run]), f"{run.seed}.csv") for run in runs]
    assert list(dataset_scores(read_runs(*sources))["seeds"]) == [2]


@pytest.mark.filterwarnings("error")
def test_old_runs_and_new_ones_with_the_same_seeds_are_one_algorithm(record):
    runs = runs_frame(
        record(name, seed=seed, seed_param=stated, **params(random_state=seed))
        for name, stated in [("glass", ""), ("wine", "random_state")]
        for seed in (42, 43)
    )
    assert dataset_scores(runs)[["algorithm", "seeds"]].to_numpy().tolist() == [["a", 2]] * 2


def test_a_correction_replaces_all_earlier_runs_on_the_datasets_that_it_changes(record, save):
    old = [record(name, seed=seed, ap=0.2) for name in ("glass", "wine") for seed in (42, 43)]
    runs = runs_frame([*old, record("wine", seed=42, ap=0.8, revision=1)])
    with pytest.warns(UserWarning, match="2 earlier runs on wine gave way"):
        merged = read_runs(save(runs))
    with pytest.warns(UserWarning, match="a has been corrected"):
        scores = dataset_scores(runs)
    assert list(merged["ap"]) == [0.2, 0.2, 0.8]
    assert scores[["algorithm", "seeds", "ap"]].to_numpy().tolist() == [
        ["a", 2, 0.2],
        ["a", 1, 0.8],
    ]
