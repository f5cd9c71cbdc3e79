from dataclasses import fields

import pandas as pd
import pytest

from analysis.report import write_summary
from benchdata.datasets._catalogue import adbench_catalogue
from benchdata.records._store import PlannedRun, runs_frame, write_plan, write_record

DATASETS = list(adbench_catalogue())


def test_the_finding_follows_the_data(analyse, frame, save):
    rows = [(name, "steady", None, 42, 0.6 + i / 100) for i, name in enumerate(DATASETS[:8])]
    for i, name in enumerate(DATASETS[:8]):
        rows += [(name, "lucky", 2 + i % 2, 42, 0.9), (name, "lucky", 3 - i % 2, 42, 0.1)]
    said = analyse(save(frame(*rows)))[1]
    assert said.startswith(
        "On 8 datasets, STEADY has the highest mean AP in the fair view (by the paper's rules: "
        "LUCKY), and it differs significantly from every other algorithm."
    )
    assert "raises the mean AP by 0.800 for LUCKY" in said


def test_averages_over_different_datasets_are_marked_and_not_ranked(
    analyse, frame, save, table, tmp_path
):
    rows = [("wine", "a", None, 42, 0.6), ("glass", "a", None, 42, 0.6), ("http", "a", None, 42, 0)]
    rows += [(name, "b", None, 42, 0.5) for name in ("wine", "glass", "http")]
    rows += [(name, "c", None, 42, 0.9) for name in ("wine", "glass")]
    said = analyse(save(frame(*rows)))[1]
    assert "compare 2 algorithms on the 3 datasets that each of them ran on, without C" in said
    assert "Among 3 algorithms on 2 datasets, the highest is that of C." in said
    lines = (tmp_path / "out" / "tables" / "ap_by_category.md").read_text("utf-8").splitlines()
    assert "| B | 0.500 ± 0.000 | – | **0.500** | – | **0.500 ± 0.000** |" in lines
    assert "| C | **0.900 ± 0.000** | – | – | – | 0.900 ± 0.000†2 |" in lines
    assert "| Average | 0.667 ± 0.000 | – | – | – | – |" in lines
    assert list(table("ranking")) == ["C", "A", "B"]
    assert list(table("ranking_all_datasets")) == ["B", "A"]
    assert table("coverage")["C"]["Not run on"] == "http"
    assert table("wins_ties_losses_all_datasets")["A"]["B"] == "2/0/1"


def test_an_unfinished_sweep_states_its_coverage(analyse, record, tmp_path, table):
    runs = [record(name, algorithm) for algorithm in "abcd" for name in DATASETS[:5]]
    names = [field.name for field in fields(PlannedRun)]
    write_plan(tmp_path, [PlannedRun(**{n: getattr(run, n) for n in names}) for run in runs])
    assert "no run yet" in analyse(tmp_path)[1]
    for run in runs[:11]:
        write_record(tmp_path, run)
    said = analyse(tmp_path)[1]
    assert "unfinished, with 9 planned runs not made" in said
    assert "compare 2 algorithms on the 5 datasets that each of them ran on, without C" in said
    assert "No run failed" in said
    assert [row["Still planned"] for row in table("coverage").values()] == ["0", "0", "4", "5"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([("wine", "a")], "On 1 dataset, A has a mean AP of 0.500"),
        ([("wine", "a", 2), ("wine", "a", 3), ("wine", "b", 2, 42, 0.1)], "too few datasets"),
        ([("wine", "a", 2), ("glass", "a", 3), ("pima", "b")], "no other algorithm ran on"),
        ([("wine", a, None, 42, "error") for a in "abc"], "Every run failed"),
        ([(name, a) for name in ("wine", "http") for a in "abc"], "A, B and C share the highest"),
    ],
)
def test_thin_data_gives_a_sensible_report(analyse, frame, save, tmp_path, rows, expected):
    status, said = analyse(save(frame(*rows)), draw=True)
    assert status == 0
    assert expected in said
    assert "nan" not in (tmp_path / "out" / "report.html").read_text("utf-8").replace(
        "provenance", ""
    )


def test_a_dataset_of_unknown_shape_counts_under_all(analyse, tmp_path, table):
    source = tmp_path / "theirs.csv"
    source.write_text("dataset,algorithm,repeat,auroc,auprc,status\nmine,UCG,1,0.5,0.25,ok\n")
    assert "No source gives the shape of mine" in analyse(source)[1]
    assert list(table("ap_by_category")["UCG"].values())[1:] == [*"––––", "0.250"]


def test_mixed_data_and_equal_labels_are_told_apart(analyse, record, save, table):
    runs = [record(algorithm=name, data_hash=name, display_name="Same") for name in "ab"]
    assert "Different data are mixed under one name: wine" in analyse(save(runs_frame(runs)))[1]
    assert list(table("ranking")) == ["Same [a]", "Same [b]"]


def test_restrictions_and_export(analyse, uneven_runs, save, table, tmp_path):
    flags = ["--datasets", "small,HTTP", "--algorithms", "plain", "tuned", "--exclude", "pima"]
    assert analyse(save(uneven_runs), *flags, "--export", tmp_path / "theirs.csv")[0] == 0
    assert list(table("heat_map"))[1:] == ["glass", "http", "wbc"]
    exported = pd.read_csv(tmp_path / "theirs.csv")
    assert set(exported["algorithm"]) == {"plain", "tuned@2", "tuned@3"}
    assert len(exported) == 4 * 3 * 2


def test_the_reproduction_check(analyse, frame, save, table, tmp_path):
    here = [0.5, 0.5, 0.5, 0.5, "timeout", "error", 0.5, 0.5]
    there = [0.5, 0.5 + 1e-7, 0.51, 0.8, "error", 0.5, "error"]
    ours, theirs = (
        save(frame(*(("wine", "a", 2, seed, ap) for seed, ap in enumerate(aps))), name)
        for aps, name in ((here, "ours.csv"), (there, "theirs.csv"))
    )
    assert "3 of 7 shared runs agree" in analyse(ours, "--against", theirs)[1]
    row = list(table("reproduction")["A"].values())
    assert row == ["A", "7", "3", "2", "1.6e-01", "3.0e-01", "1", "1", "1", "0"]
    assert list(pd.read_csv(tmp_path / "out" / "disagreements.csv")["seed"]) == [5, 6, 3, 2]
    assert "4 of 7" in analyse(ours, "--against", theirs, "--tolerance", 0.02)[1]

    mine = tmp_path / "out" / "tables" / "mine.tex"
    mine.touch()
    analyse(ours)
    assert not list((tmp_path / "out").rglob("reproduction*"))
    assert mine.exists()


def test_bad_input_gets_one_message(analyse, frame, save, tmp_path):
    source = save(
        frame(("wine", "knn"), ("wine", "pca", None, 42, "error"), ("wine", "pca", None, 43))
    )
    content = source.read_bytes()
    for flags, expected in [
        (["--algorithms", "kn"], "did you mean knn?"),
        (["--datasets", "Large"], "no run is left"),
        (["--failure-policy", "finished"], "no dataset was finished by all"),
        (["--against", save(frame(("glass", "knn")), "other.csv")], "nothing to compare"),
        (["--export", source], "would overwrite the source"),
        (["--tolerance", "nan"], "--tolerance must be"),
    ]:
        status, said = analyse(source, *flags)
        assert (status, said[:6]) == (2, "error:")
        assert expected in said
    assert source.read_bytes() == content
    (tmp_path / "out").touch()
    assert "error: cannot write" in analyse(source)[1]


def test_the_sweeps_summary(frame, tmp_path, table):
    runs = frame(("wine", "a", None, 42, 0.2), ("glass", "a", None, 42, 0.4))
    text = write_summary(runs, tmp_path / "out")
    assert "A 0.300 ± 0.141 0.300 ± 0.141" in " ".join(text.split())
    per_sample = (2 / (0.3 * 129) + 2 / (0.3 * 214)) / 2
    assert table("inference_time_by_category")["A"]["All"].startswith(f"{per_sample:.2e}")
    assert table("ap_by_anomaly_ratio")["A"]["3% - 8%"] == "0.300 ± 0.141"
    assert (tmp_path / "out" / "figures" / "ap_boxplot.pdf").read_bytes().startswith(b"%PDF")


def test_only_tables_of_times_warn_of_mixed_processors(analyse, record, save, tmp_path):
    analyse(save(runs_frame([record(cpu="old"), record(algorithm="b", cpu="new")])))
    warned = {
        path.stem.partition("_by_")[0]
        for path in (tmp_path / "out" / "tables").glob("*.md")
        if "2 kinds of processor" in path.read_text()
    }
    assert warned == {"train_time", "inference_time", "total_time"}


def test_the_papers_table_agrees_with_the_ranking_where_datasets_are_dropped(
    analyse, frame, save, table, tmp_path
):
    rows = [("wine", "a", 2, 42, 0.2), ("wine", "a", 3, 42, 0.6), ("wine", "b")]
    rows += [
        ("glass", "a", 2, 42, 0.1),
        ("glass", "a", 3, 42, 0.9),
        ("glass", "b", None, 42, "error"),
    ]
    analyse(save(frame(*rows)), "--failure-policy", "finished")
    assert table("ranking")["A"]["Mean AP"] == "0.600"
    assert r"{A} & \textbf{0.600}" in (tmp_path / "out" / "paper_table.tex").read_text()


def test_a_close_rival_that_skipped_a_dataset_is_not_overlooked(analyse, frame, save):
    rows = [(name, "best", None, 42, 0.6 + i / 100) for i, name in enumerate(DATASETS[:9])]
    rows += [(name, "weak", None, 42, 0.1) for name in DATASETS[:9]]
    rows += [(name, "close", None, 42, 0.62) for name in DATASETS[:8]]
    said = analyse(save(frame(*rows)))[1]
    assert said.startswith("On 9 datasets, BEST")
    assert "significantly from CLOSE (run on only 8 of the datasets)." in said
    assert "from 1 of the 2 other algorithms, but not from CLOSE (run on only 8 of" in said


def test_the_headline_and_its_evidence_use_one_correction(analyse, frame, save):
    rows = [(f"d{i}", "a", None, 42, 0.5 + i / 50) for i in range(6)]
    rows += [(f"d{i}", "b", None, 42, 0.4) for i in range(6)]
    said = analyse(save(frame(*rows, ("d0", "c", None, 42, 0.49))))[1]
    assert "does not differ significantly from B." in said  # C is nearer, but on one dataset
    # Six wins give 2 / 2**6, and the test against C doubles it.
    assert "Wilcoxon p = 0.031, Holm-corrected 0.062" in said
