"""Scenarios and planted errors are never pooled with plain runs, and are described as they are."""

import pandas as pd
import pytest

import analysis
from analysis.report import write_summary
from benchdata.records import runs_frame

AP = {"none": (0.5, 0.4), "local": (0.1, 0.9), "global": (0.7, 0.3)}


@pytest.fixture(scope="module")
def stress(record):
    """Plain runs also cover pima, where no scenario was run."""
    records = [
        record(dataset, name, ap=ap, scenario=scenario, format_version=3)
        for scenario, aps in AP.items()
        for name, ap in zip("ab", aps, strict=True)
        for dataset in ("wine", "glass")
    ]
    return runs_frame([*records, record("pima", "a", ap=0.8), record("pima", "b", ap=0.1)])


@pytest.mark.filterwarnings("error")
def test_scores_and_rankings_keep_scenarios_apart(stress, save):
    scores = analysis.dataset_scores(analysis.read_runs(save(stress))).query("dataset == 'wine'")
    assert scores.groupby("scenario")["ap"].agg(tuple).to_dict() == AP
    result = analysis.compare(stress, reference=False)
    assert [text.get_text() for text in result.plot().axes[0].texts[:3]] == ["0.50", "0.10", "0.70"]
    leaders = result.table.query("rank == 1")
    assert list(leaders["scenario"].items()) == [("a", "none"), ("b", "local"), ("a", "global")]


def test_a_report_has_one_heat_map(analyse, stress, save, table, tmp_path):
    exported = tmp_path / "theirs.csv"
    said = analyse(save(stress), "--export", exported, "--against", save(stress))[1]
    assert list(table("ap_by_scenario")["A"].values()) == ["A", "0.500", "0.100", "0.700"]
    assert table("ranking")["A"]["Mean AP"] == "0.600"
    assert list(table("ranking_scenario_local")) == ["B", "A"]
    assert table("reproduction_scenario_local")["Total"]["Agree"] == "4"
    assert len(pd.read_csv(exported)) == 6
    assert "Conflicting" not in said and "ap_by_scenario.pdf" in said


def test_a_sweeps_summary_never_takes_a_scenario_for_plain_runs(stress, tmp_path, monkeypatch):
    monkeypatch.setattr("analysis.report._terminal.write_plot", lambda plot, folder: None)
    said = write_summary(stress.query("scenario == 'local'"), tmp_path)
    assert said.startswith("AP by category, scenario local")
    assert all(path.stem.count("_scenario_local") for path in tmp_path.glob("*/*"))
    said = write_summary(stress.query("scenario != 'none'"), tmp_path)
    assert "A 0.100 0.700" in " ".join(said.split())


def test_chance_counts_the_duplicated_anomalies(record):
    runs = runs_frame([record(ap="timeout", scenario="duplicated")])  # wine has 10 in 129 rows
    assert analysis.dataset_scores(runs, failure_policy="chance")["ap"].item() == 60 / 179


def test_planted_errors_are_ranked_apart(analyse, record, save, table, tmp_path):
    planted = {"suite": "errors", "test_size": 1.0}
    runs = [record("wine", name, ap=ap, suite="adbench") for name, ap in (("a", 0.6), ("b", 0.5))]
    for kind in ("slip", "swapped"):
        runs += [record(f"errors_t_{kind}", n, ap=ap, **planted) for n, ap in (("a", 0), ("b", 1))]
    analyse(save(runs_frame(runs)))
    assert [list(table(name)) for name in ("ranking", "ranking_errors")] == [["A", "B"], ["B", "A"]]
    assert table("train_time_by_suite")["A"]["Planted errors"].startswith(f"{1 / 129:.2e}")
    text = (tmp_path / "out" / "tables" / "ranking_errors.md").read_text("utf-8")
    assert "made by a rule" in text and "2 tasks with planted errors share 1 table," in text


def test_oddbench_chooses_no_setting_for_another_suite(record):
    ap = {"wine": (0.6, 0.5), "glass": (0.6, 0.5), "odd": (0, 1)}
    runs = runs_frame(
        record(name, *setting, ap=ap[name][k], suite="oddbench" if name == "odd" else "adbench")
        for name in ap
        for k in (0, 1)
        for setting in ((f"g(k={k})",), ("poly", k))
    )
    scores = analysis.dataset_scores(runs, degree_policy="held-out", tune="g")
    assert list(scores.query("dataset != 'odd'")["ap"]) == [0.6] * 4
