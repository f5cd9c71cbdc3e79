import csv
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from ucf import UCF
from ucf.cli import _output, main

FEATURES = ["flow", "pressure", "heat"]
RESULTS = ["score", "rank", "flag", "top_features"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plant():
    """Row 17 has an anomalous pressure."""
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 3)).round(3), columns=FEATURES)
    frame.loc[17, "pressure"] = 12
    frame.insert(0, "id", [f"{n:04}" for n in range(60)])
    frame = frame.assign(site='north, "old"', label=(frame.index == 17).astype(int))
    frame.to_csv("plant.csv", index=False)
    return frame


@pytest.fixture
def score(capsys):
    """Run the command; return its output, every cell as text, and its messages."""

    def score(*argv, status=0):
        assert main(["score", *argv]) == status
        out, err = capsys.readouterr()
        names, *rows = csv.reader(io.StringIO(out or "\n", newline=""))
        return pd.DataFrame(rows, columns=names), err

    return score


def scores_of(output):
    return [float(cell) for cell in output["score"]]


def test_each_row_keeps_its_cells_and_gets_ucfs_results(plant, score):
    output, messages = score("plant.csv")
    model = UCF().fit(plant[FEATURES].to_numpy())
    assert list(output) == [*plant, *RESULTS]
    assert output[list(plant)].to_numpy().tolist() == plant.astype(str).to_numpy().tolist()
    assert scores_of(output) == model.decision_scores_.tolist()
    assert output["flag"].astype(int).tolist() == model.labels_.tolist()
    assert output["rank"].astype(int).tolist() == [
        1 + (model.decision_scores_ > own).sum() for own in model.decision_scores_
    ]
    assert output["rank"][17] == "1"
    assert output["top_features"][17].startswith(f"pressure ({model.explain()[17, 1]:.0%})")
    assert "'id' (id); 'site' (text" in messages and "'label' (label)" in messages
    assert "flagged 6 of 60 rows" in messages


def test_flags_reach_the_detector(plant, score):
    flags = "--degree 3 --scaling none --contamination 0.2 --max-samples 40 --n-jobs 1 --top 1"
    output, _ = score("plant.csv", *flags.split(), "--ignore", "heat,site")
    model = UCF(3, None, contamination=0.2, max_samples=40).fit(plant[FEATURES[:2]].to_numpy())
    assert scores_of(output) == model.decision_scores_.tolist()
    assert output["flag"].astype(int).sum() == 12
    assert output["top_features"].str.fullmatch(r"(flow|pressure) \(\d+%\)").all()


def test_a_file_as_excel_saves_it_gives_the_same_output(plant, score, tmp_path):
    text = "Anlage Süd\r\n\r\n" + plant.to_csv(index=False, sep=";", decimal=",")
    (tmp_path / "excel.csv").write_bytes(text.encode("cp1252"))
    plant.to_parquet("plant.parquet")
    clean = score("plant.csv")[0]
    assert score("excel.csv")[0].equals(clean)
    assert score("plant.parquet")[0].equals(clean)


def test_train_matches_columns_by_name(plant, score):
    new = pd.DataFrame({"HEAT ": [0.1, 9], "extra": [5, 6], "Flow": [0.2, 0], "pressure": [0, 0.1]})
    new.to_csv("new.csv", index=False)
    output, messages = score("new.csv", "--train", "plant.csv", "--ignore", "extra")
    model = UCF().fit(plant[FEATURES].to_numpy())
    queries = [[0.2, 0, 0.1], [0, 0.1, 9]]
    assert scores_of(output) == model.decision_function(queries).tolist()
    assert output["flag"].astype(int).tolist() == model.predict(queries).tolist() == [0, 1]
    assert output["top_features"][1].startswith("HEAT (")
    assert "new.csv: not features, as in the training file: 'extra'" in messages


def test_train_without_names_matches_by_position_and_says_so(plant, score):
    X = plant[FEATURES].to_numpy()
    np.savez("train.npz", X=X, y=plant["label"])
    output, messages = score("plant.csv", "--train", "train.npz")
    assert scores_of(output) == UCF().fit(X).decision_function(X).tolist()
    assert "matched by position" in messages
    np.savez("narrow.npz", X=X[:, :2], y=plant["label"])
    assert "has 2 features" in score("narrow.npz", "--train", "train.npz", status=2)[1]
    plant.to_csv("bare.csv", index=False, header=False)
    assert scores_of(score("bare.csv", "--train", "plant.csv")[0]) == scores_of(output)
    np.savez("wide.npz", X=np.ones((3, 4)))
    assert "has 4 features" in score("wide.npz", "--train", "train.npz", status=2)[1]


def test_a_missing_value_takes_the_training_median(plant, score, tmp_path):
    (tmp_path / "new.csv").write_text("flow,pressure,heat\n0.5,,1\n")
    assert "line 2, column 'pressure'" in score("new.csv", "--train", "plant.csv", status=2)[1]
    output, _ = score("new.csv", "--train", "plant.csv", "--missing", "impute")
    model = UCF().fit(plant[FEATURES].to_numpy())
    assert scores_of(output) == [model.decision_function([[0.5, plant["pressure"].median(), 1]])[0]]
    assert output["pressure"][0] == ""


def test_a_dropped_row_keeps_its_place(plant, score):
    plant.assign(flow=plant["flow"].mask(plant.index == 3)).to_csv("gap.csv", index=False)
    output, _ = score("gap.csv", "--missing", "drop")
    assert output["id"].tolist() == plant["id"].tolist()
    assert output.loc[3, RESULTS].tolist() == [""] * 4
    expected = UCF().fit(plant[FEATURES].drop(3).to_numpy()).decision_scores_
    assert scores_of(output.drop(3)) == expected.tolist()


def test_equal_rows_share_a_rank(plant, score):
    pd.concat([plant, plant[17:18]]).to_csv("twice.csv", index=False)
    ranks = score("twice.csv")[0]["rank"]
    assert ranks[17] == ranks[60] == "1" and "2" not in set(ranks)


@pytest.mark.parametrize("save", [pd.DataFrame.to_csv, pd.DataFrame.to_parquet])
def test_text_never_becomes_a_formula(plant, score, save):
    frame = plant.rename(columns={"pressure": "=A1"})
    frame.loc[:4, "site"] = ["=1+1", "@SUM(A1)", "-2+3", "-5", "a\n=1"]
    if save is pd.DataFrame.to_parquet:
        frame.loc[4, "site"] = "a\r=1"
    save(frame, "formulas", index=False)
    output, _ = score("formulas")
    assert output["site"][:5].tolist() == ["'=1+1", "'@SUM(A1)", "'-2+3", "-5", "a\n=1"]
    assert output["'=A1"].astype(float).tolist() == plant["pressure"].tolist()
    assert output["top_features"][17].startswith("'=A1 (")


def test_an_own_score_column_is_kept_under_another_name(plant, score):
    plant.rename(columns={"flow": "score"}).to_csv("credit.csv", index=False)
    output, messages = score("credit.csv")
    assert output["input_score"].astype(float).tolist() == plant["flow"].tolist()
    assert scores_of(output) == scores_of(score("plant.csv")[0])
    assert "written as 'input_score'" in messages


@pytest.mark.parametrize(
    "text", ["x\n1,5\n2,5\n9\n", "1.5\n2.5\n9\n", "Title\nx\n1.5\n2.5\n9\n", "x\n1.5 m\n2.5 m\n9 m"]
)
def test_a_single_column(score, tmp_path, text):
    (tmp_path / "one.csv").write_text(text)
    expected = UCF().fit([[1.5], [2.5], [9]]).decision_scores_
    assert scores_of(score("one.csv")[0]) == expected.tolist()


def test_out_is_written_whole_or_not_at_all(plant, score, tmp_path, monkeypatch):
    assert score("plant.csv", "--out", "scores.tsv")[0].empty
    written = pd.read_csv("scores.tsv", sep="\t", dtype=str)
    assert written.to_numpy().tolist() == score("plant.csv")[0].to_numpy().tolist()

    def fill_the_disk(*_):
        yield ["a row"]
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(_output, "rows", fill_the_disk)
    assert "No space left" in score("plant.csv", "--out", "scores.tsv", status=2)[1]
    assert pd.read_csv("scores.tsv", sep="\t", dtype=str).equals(written)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["plant.csv", "scores.tsv"]


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("absent.csv", "absent.csv: there is no such file"),
        ("plant.csv --out ./plant.csv", "that is an input file"),
        ("plant.csv --out nowhere/scores.csv", "there is no folder nowhere"),
        ("plant.csv --out scores.xlsx", "the output is CSV"),
        ("plant.csv --degree 0", "--degree must be"),
        ("plant.csv --max-samples 0", "--max-samples must be"),
        ("plant.csv --contamination 5", "--contamination must be"),
        ("plant.csv --top -1", "--top must be"),
        ("plant.csv --decimal x", "--decimal x: expected point or comma"),
        ("plant.csv --features site", "line 2, column 'site'"),
        ("short.csv", "one row is too few"),
        ("short.csv --train plant.csv", "lacks these features of plant.csv: 'heat'"),
    ],
)
def test_bad_input_gets_one_message(plant, score, argv, message):
    plant[FEATURES[:2]][:1].to_csv("short.csv", index=False)
    output, messages = score(*argv.split(), status=2)
    assert output.empty and message in messages and messages.count("\n") == 1


def test_the_real_command_reads_a_pipe_and_writes_utf8_in_any_locale(plant, score, monkeypatch):
    text = plant.assign(site="Zürich").to_csv(index=False)
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    command = [sys.executable, "-m", "ucf", "score", "/dev/stdin"]
    result = subprocess.run(command, input=text.encode(), capture_output=True)
    assert result.returncode == 0, result.stderr
    output = pd.read_csv(io.BytesIO(result.stdout), dtype=str)
    assert output["site"][0] == "Zürich"
    assert scores_of(output) == pytest.approx(scores_of(score("plant.csv")[0]), rel=1e-9)


def test_a_code_that_decides_the_top_rank_gets_a_warning(plant, score):
    voucher = np.random.default_rng(1).integers(10_000, 20_000, 60)
    voucher[5] = 9_000_000
    plant.drop(17).assign(voucher=voucher[1:]).to_csv("coded.csv", index=False)
    for flags in ([], ["--top", "0"]):
        assert "'voucher' alone decides some of the top ranks" in score("coded.csv", *flags)[1]
    assert "warning" not in score("coded.csv", "--keep", "voucher")[1]
    assert "warning" not in score("plant.csv")[1]


def test_rounding_noise_changes_no_score(plant, score):
    plant.assign(rate=0.3).to_csv("even.csv", index=False)
    plant.assign(rate=[0.3] * 58 + [0.1 + 0.2] * 2).to_csv("noisy.csv", index=False)
    assert scores_of(score("noisy.csv")[0]) == scores_of(score("even.csv")[0])


def test_a_flag_that_training_never_raises_is_a_feature(plant, score):
    plant.assign(door="f").to_csv("closed.csv", index=False)
    plant[:2].assign(door=["f", "t"]).to_csv("open.csv", index=False)
    assert "door (" in score("open.csv", "--train", "closed.csv")[0]["top_features"][1]


def test_sparse_files_need_not_name_the_same_columns(score, tmp_path):
    (tmp_path / "known").write_text("0 1:1.5 2:4\n0 1:2.5\n0 2:3\n0 1:1 2:1\n")
    (tmp_path / "new").write_text("0 1:2\n1 1:2 3:7\n")
    model = UCF().fit([[1.5, 4, 0], [2.5, 0, 0], [0, 3, 0], [1, 1, 0]])
    expected = model.decision_function([[2, 0, 0], [2, 0, 7]])
    assert scores_of(score("new", "--train", "known")[0]) == expected.tolist()


def test_a_file_given_as_its_own_training_file_gets_one_warning(plant, score, recwarn):
    assert (
        "warning: its rows are the training rows" in score("plant.csv", "--train", "plant.csv")[1]
    )
    assert not recwarn.list


@pytest.mark.parametrize(
    ("name", "rare", "is_doubted"),
    [("pregnant", 1, False), ("tolls", 5.76, False), ("status", 1, True), ("V9", 1, True)],
)
def test_a_rare_value_makes_no_label_of_a_named_measurement(plant, score, name, rare, is_doubted):
    plant[FEATURES].drop(17).assign(**{name: [0] * 58 + [rare]}).to_csv("rare.csv", index=False)
    output, messages = score("rare.csv")
    assert output["top_features"][58].startswith(name)
    assert ("looks like a label" in messages) == is_doubted


@pytest.mark.parametrize("codes", ["-999", "TBD -999 -1e30", "-999,-200", "-1e30 -999.0"])
def test_a_negative_code_is_a_value_of_missing_values(plant, score, codes):
    plant.assign(flow=plant["flow"].mask(plant.index < 3, -999)).to_csv("coded.csv", index=False)
    output, _ = score("coded.csv", "--missing-values", *codes.split(), "--missing", "drop")
    assert (output["score"] == "").tolist() == [True] * 3 + [False] * 57
