from statistics import mean

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis import dataset_scores
from benchdata import InputError

DATASETS = ("glass", "pima", "wbc", "wine")


@pytest.fixture
def by_degree(frame):
    ap = {"glass": (0.5, 0.4), "pima": (0.5, 0.4), "wine": (0.1, 0.9)}
    return frame(*((name, "a", 2 + i, 42, v) for name in ap for i, v in enumerate(ap[name])))


@pytest.mark.parametrize(
    ("options", "degrees"),
    [
        ({}, [2, 2, 3]),
        ({"degree_policy": "fixed"}, [2, 2, 2]),
        ({"degree_policy": "fixed", "fixed_degree": 3}, [3, 3, 3]),
        ({"degree_policy": "fixed", "fixed_degree": 8}, [3, 3, 3]),
        ({"degree_policy": "held-out"}, [3, 3, 2]),
    ],
)
def test_degree_policies(by_degree, options, degrees):
    assert list(dataset_scores(by_degree, **options)["degree"]) == degrees


@settings(max_examples=20)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from(DATASETS), st.integers(2, 4)), st.integers(0, 8), min_size=1
    )
)
def test_held_out_degree_against_plain_loops_on_any_coverage(frame, eighths):
    runs = frame(*((name, "a", degree, 42, n / 8) for (name, degree), n in eighths.items()))
    for row in dataset_scores(runs, degree_policy="held-out").itertuples():
        degrees = sorted(degree for name, degree in eighths if name == row.dataset)
        others = [
            name
            for name in DATASETS
            if name != row.dataset and all((name, degree) in eighths for degree in degrees)
        ]
        assert row.degree == max(degrees, key=lambda d: sum(eighths[name, d] for name in others))


def test_a_tie_goes_to_the_lowest_degree(frame):
    runs = frame(("wine", "a", 3, 42, 0.1 + 0.2), ("wine", "a", 2, 42, 0.3))
    assert dataset_scores(runs)["degree"].item() == 2


def test_a_degree_with_one_lucky_seed_does_not_compete(frame):
    runs = frame(("wine", "a", 2, 42, 0.8), ("wine", "a", 2, 43, 0.2), ("wine", "a", 3, 42, 0.7))
    assert dataset_scores(runs)["degree"].item() == 2


@pytest.mark.parametrize(("policy", "ap", "auroc"), [("zero", 0, 0), ("chance", 10 / 129, 0.5)])
def test_a_failed_seed_is_scored_by_the_policy(frame, policy, ap, auroc):
    runs = frame(("wine", "a", None, 42, 0.8), ("wine", "a", None, 43, "timeout"))
    row = dataset_scores(runs, failure_policy=policy).iloc[0]
    assert [row["ap"], row["auroc"]] == pytest.approx([mean([0.8, ap]), mean([0.8, auroc])])
    assert (row["seeds"], row["failed"]) == (2, 1)
    assert pd.isna(row["degree"]) and pd.isna(row["total_time"])


def test_finished_keeps_the_datasets_that_all_ran_and_finished(frame):
    runs = frame(
        *((name, "a") for name in ("glass", "pima", "wine")),
        ("glass", "b"),
        ("pima", "b", None, 42, "error"),
    )
    assert list(dataset_scores(runs, failure_policy="finished")["dataset"]) == ["glass"] * 2


def test_a_run_that_was_never_made_is_not_a_failure(frame):
    scores = dataset_scores(frame(("wine", "a"), ("wine", "a", None, 43), ("glass", "b")))
    assert list(zip(scores["algorithm"], scores["ap"], strict=True)) == [("b", 0.5), ("a", 0.5)]


@pytest.mark.parametrize("policy", ["best", "fixed", "held-out"])
def test_failures_at_high_degrees_do_not_stand_in_for_a_low_one(frame, policy):
    runs = frame(
        ("wine", "a", 2),
        ("wine", "a", 3),
        ("glass", "a", 3, 42, "infeasible"),
        ("pima", "a", 2, 42, "timeout"),
        ("wbc", "a", 3),
    )
    scores = dataset_scores(runs, degree_policy=policy).set_index("dataset")
    assert scores["ap"].to_dict() == {"pima": 0, "wbc": 0.5, "wine": 0.5}


@pytest.mark.parametrize(("wanted", "kept"), [(4, 2), (5, 5)])
def test_a_failed_degree_is_kept_only_if_it_is_the_fixed_one(frame, wanted, kept):
    runs = frame(("wine", "a", 2), ("wine", "a", 5, 42, "infeasible"))
    assert dataset_scores(runs, degree_policy="fixed", fixed_degree=wanted)["degree"].item() == kept


def test_the_report_gives_no_score_where_only_high_degrees_were_tried_and_failed(
    frame, save, analyse, tmp_path
):
    rows = [(name, "a", degree) for name in ("wine", "pima") for degree in (2, 3)]
    rows += [(name, "b", None, 42, 0.4) for name in ("wine", "pima", "glass")]
    ours = save(frame(*rows, ("glass", "a", 3, 42, "infeasible")))
    theirs = save(frame(*rows, ("glass", "a", 3, 42, 0.9)), "theirs.csv")
    assert analyse(ours, "--against", theirs)[0] == 0

    def table(name):
        return (tmp_path / "out" / "tables" / f"{name}.md").read_text()

    assert "| 0.500 ± 0.000†2 |" in table("ap_by_category")
    assert "there is no score" in table("ap_by_category")
    assert "2 algorithms on 2 datasets" in table("ranking")
    assert "| A | 2 | 0.500 | 0.500 |" in table("reproduction_means")
    assert "infeasible" in table("failures_by_cause").lower()


def test_an_unknown_policy_is_refused(by_degree):
    with pytest.raises(InputError, match="best, fixed, held-out"):
        dataset_scores(by_degree, degree_policy="oracle")
