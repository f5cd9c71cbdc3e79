"""No table pools protocols, and results are broken down by suite."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

from analysis import dataset_scores, read_runs
from analysis.command import main
from analysis.report import write_summary
from analysis.report._results import PAPER_ALGORITHMS
from benchdata.records import runs_frame

NEW_COLUMNS = ["protocol", "suite", "tuned_as", "tuned_on", "higher_is", "code_hash", "input"]


@pytest.mark.filterwarnings("error")
def test_scores_keep_the_protocols_apart(wide_runs, save):
    scores = dataset_scores(read_runs(save(wide_runs)))
    means = scores.groupby(["protocol", "algorithm"])["ap"].mean()
    assert list(means) == pytest.approx([0.3, 0.5, 0.5, 0.7])
    assert set(scores["seeds"]) == {1}


def test_a_frame_without_the_new_columns_scores_the_same(uneven_runs):
    scores = dataset_scores(uneven_runs)
    assert list(scores)[-1] == "total_time"
    pd.testing.assert_frame_equal(dataset_scores(uneven_runs.drop(columns=NEW_COLUMNS)), scores)


def test_chance_under_one_class_is_the_test_parts_share_of_anomalies(record):
    tested = 60 + 10  # half of wine's 119 normal rows, and all its anomalies
    runs = runs_frame([record(ap="timeout", protocol="one_class", test_size=tested / 129)])
    assert dataset_scores(runs, failure_policy="chance")["ap"].item() == pytest.approx(10 / tested)


def test_a_report_has_tables_for_each_protocol_and_suite(analyse, wide_runs, save, table, tmp_path):
    runs = wide_runs.assign(tuned_on=wide_runs["algorithm"].map({"a": "", "b": "uci"}))
    status, said = analyse(save(runs), "--export", tmp_path / "theirs.csv")
    assert status == 0
    assert list(table("ap_by_suite")["A"].values())[1:3] == ["0.400 ± 0.000", "0.200 ± 0.000"]
    assert table("ap_by_suite_one_class")["A"]["UCI"] == "0.400 ± 0.000"
    assert table("ap_by_category")["B"]["All"] == "0.300 ± 0.000"  # ADBench alone
    assert list(table("ranking_adbench")) == ["A", "B"]
    assert list(table("ranking_uci_one_class")) == ["B‡", "A"]

    tidy = pd.read_csv(tmp_path / "out" / "tables" / "ap_by_suite_one_class_tidy.csv")
    assert list(tidy) == ["protocol", "suite", "algorithm", "mean", "std", "count"]
    spread = pd.Series([0.5, 0.5, 0.9, 0.9]).std()
    assert list(tidy.iloc[-1]) == pytest.approx(["one_class", "All", "b", 0.7, spread, 4])

    for path in (tmp_path / "out" / "tables").glob("*.md"):
        text = path.read_text("utf-8")
        assert ("one-class protocol" in text) == path.stem.endswith("_one_class"), path.name
        assert ("B‡" in text) == ("‡ Settings chosen on some" in text), path.name
        is_adbench_only = any(word in path.stem for word in ("category", "ratio", "adbench"))
        assert "| B |" not in text or is_adbench_only, path.name

    assert "--export leaves out the one-class runs" in said
    assert sorted(set(pd.read_csv(tmp_path / "theirs.csv")["auprc"])) == [0.2, 0.3, 0.4, 0.7]


def test_one_class_runs_never_pass_for_the_papers(analyse, wide_runs, save, tmp_path):
    source, exported = save(wide_runs), tmp_path / "theirs.csv"
    status, said = analyse(source, "--protocol", "one_class", "--export", exported)
    assert (status, exported.exists()) == (2, False)
    assert "only runs of the contaminated protocol" in said
    assert main([str(source), "--datasets", "uci", "--export", str(exported)]) == 0
    assert set(pd.read_csv(exported)["dataset"]) == {"uci_x", "uci_y"}
    assert "nothing to compare" in analyse(source, "--protocol=one_class", "--against", exported)[1]


def test_the_summary_of_a_folder_with_both_protocols(wide_runs, tmp_path, table):
    text = " ".join(write_summary(wide_runs, tmp_path / "out").split())
    first, second = text.split("AP by suite, one-class protocol")
    assert "A 0.400 ± 0.000 0.200 ± 0.000" in first
    assert "A 0.600 ± 0.000 0.400 ± 0.000" in second
    assert table("ap_by_category_one_class")["A"]["All"] == "0.600 ± 0.000"
    assert (tmp_path / "out" / "figures" / "ap_boxplot_one_class.png").is_file()


def test_the_summary_says_infeasible_and_imports_nothing_slow(frame, tmp_path, table):
    runs = frame(("wine", "a", None, 42, "infeasible"), ("http", "a"), ("wine", "b"), ("http", "b"))
    runs.to_pickle(tmp_path / "runs")
    script = (
        "import sys, pathlib, pandas; from analysis.report import write_summary\n"
        "print(write_summary(pandas.read_pickle(sys.argv[1]), pathlib.Path(sys.argv[2])))\n"
        "assert not {'sklearn', 'numba', 'scipy.stats', 'scipy.optimize'} & set(sys.modules)"
    )
    command = [sys.executable, "-X", "utf8", "-c", script, tmp_path / "runs", tmp_path / "out"]
    text = subprocess.check_output(command, encoding="utf-8")
    assert "A infeasible 0.500 0.250 ± 0.354" in " ".join(text.split())
    assert table("ap_by_category")["A"]["Small"] == "0.000"


def test_cases_that_are_too_slow_are_told_and_not_scored(analyse, frame, save, table, tmp_path):
    (tmp_path / "too_slow.csv").write_text(
        "dataset,algorithm,degree,evidence,protocol,limit_s\n"
        "http,b,,stopped at the limit,contaminated,300\n"
        "skin,b,,needs 900 s or more at 47 GFLOP/s,,300\n"
        "wine,b,,stopped at the limit,contaminated,300\n"  # run since
        "http,a,,stopped at the limit,one_class,60\n"
    )
    said = analyse(save(frame(("wine", "a"), ("http", "a"), ("skin", "a"), ("wine", "b"))))[1]
    assert "1 had a run stopped at the limit, and 1 had none started" in said
    assert list(table("failures_by_cause")["Total"].values())[-2:] == ["1", "1"]
    assert table("too_slow")["B"]["Estimate"] == "needs 900 s or more at 47 GFLOP/s"
    assert table("ap_by_category")["B"]["All"] == "0.500†1"


def test_our_ucg_is_not_counted_against_the_authors(analyse, frame, save, tmp_path):
    theirs = tmp_path / "theirs.csv"
    rows = "".join(f"45_wine,{name},1,0.5,0.5,ok\n" for name in ("UCG", "KNN"))
    theirs.write_text(f"dataset,algorithm,repeat,auroc,auprc,status\n{rows}")
    said = analyse(
        save(frame(("wine", "ucg", None, 42, 0.1), ("wine", "knn"))), "--against", theirs
    )
    assert "1 of 1 shared run agree" in said[1]
    assert "The runs of UCG are not compared" in said[1]


def test_the_papers_files_hold_its_algorithms_alone(analyse, frame, save, table, tmp_path):
    paper = yaml.safe_load((Path(__file__).parents[2] / "conf/experiment/paper.yaml").read_text())
    assert paper["algorithms"] == PAPER_ALGORITHMS
    source = save(frame(*(("wine", name) for name in ("ucf", "knn", "ucf_default"))))
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "report.html").write_text('<code class="file">paper_table.tex</code>')
    (tmp_path / "out" / "paper_table.tex").touch()  # left by that earlier report
    assert analyse(source, "--paper")[0] == 0
    assert not list(tmp_path.glob("out/paper_*"))
    assert list(table("ap_by_category")) == ["KNN", "UCF", "Average"]
    assert len(list((tmp_path / "out" / "tables").iterdir())) == 4 * 3
    assert {path.stem for path in tmp_path.glob("out/figures/*")} == {"ap_boxplot", "datasets"}
    assert "UCF_DEFAULT" in (tmp_path / "out" / "report.html").read_text("utf-8")
