"""`ucf detect`: its CSV, its flags, its terminal view, its report and its tutorial."""

import io
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ucf import TabularUCF
from ucf.cli import _detect, main

RESULTS = ["score", "rank", "flag", "top_features"]
FEATURES = ["flow", "pressure", "protocol"]
MARKUP = '<i>[bold]&amp;"'


def normal_rows(rows, seed):
    random = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "id": [f"P{n:04}" for n in range(rows)],
            "flow": random.normal(50, 2, rows).round(1),
            "pressure": random.uniform(3.05, 4.05, rows).round(2),
            "protocol": random.choice(["tcp", "udp"], rows),
        }
    )


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plant():
    """Row 17 has an odd pressure, row 30 a rare protocol, and row 40 a gap."""
    frame = normal_rows(100, 0)
    frame.loc[17, "pressure"], frame.loc[30, "protocol"], frame.loc[40, "flow"] = 9.4, "rare", None
    frame.to_csv("plant.csv", index=False)
    return frame


@pytest.fixture
def detect(capsys):
    """Run the command into a pipe; return its output and its messages."""

    def detect(*argv, status=0):
        assert main(["detect", *argv]) == status
        out, err = capsys.readouterr()
        return pd.read_csv(io.StringIO(out)) if out else None, err

    return detect


@pytest.fixture
def in_terminal(capsys, monkeypatch):
    def in_terminal(*argv):
        monkeypatch.setenv("COLUMNS", "140")
        monkeypatch.setenv("NO_COLOR", "1")
        monkeypatch.setenv("TERM", "xterm")
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        assert main(list(argv)) == 0
        return [re.sub(r"\x1b\[[\d;]*m", "", text) for text in capsys.readouterr()]

    return in_terminal


def test_a_pipe_gets_every_row_with_the_detectors_results(plant, detect):
    output, messages = detect("plant.csv")
    model = TabularUCF().fit(plant[FEATURES])
    assert list(output) == [*plant, *RESULTS]
    pd.testing.assert_frame_equal(output[list(plant)], plant)
    np.testing.assert_allclose(output["score"], model.decision_scores_, rtol=1e-6)
    assert output["flag"].tolist() == model.labels_.tolist()
    assert output["rank"][17] <= 3 and output["top_features"][17].startswith("pressure (")
    assert output["rank"][30] <= 3 and output["top_features"][30].startswith("protocol (")
    assert "The flag is a quota" in messages and "read as categories: 'protocol'" in messages


def test_explaining_in_blocks_changes_nothing(plant, detect, monkeypatch):
    whole = detect("plant.csv")[0]
    monkeypatch.setattr(_detect, "blocks", lambda rows, _: [slice(0, 33), slice(33, rows)])
    assert detect("plant.csv")[0].equals(whole)


def test_train_flags_by_benjamini_and_hochberg(plant, detect):
    normal_rows(1000, 1).to_csv("normal.csv", index=False)
    new = plant[10:35][["protocol", "pressure", "flow"]].rename(columns=str.upper)
    new["PROTOCOL"] = new["PROTOCOL"].str.upper()
    new.to_csv("new.csv", index=False)
    output, messages = detect("new.csv", "--train", "normal.csv")
    assert list(output) == [*new, *RESULTS, "p_value"]
    p = np.sort(output["p_value"])
    limit = p[p <= 0.05 * np.arange(1, 26) / 25].max()
    assert output["flag"].tolist() == (output["p_value"] <= limit).tolist()
    assert output["flag"][7] == output["flag"][20] == 1 and output["flag"].sum() < 5
    assert "warning" not in messages


def test_clean_files_get_no_flag_as_a_rule(detect):
    alarms = 0
    for seed in range(10):
        normal_rows(200, seed).to_csv("normal.csv", index=False)
        normal_rows(10, 100 + seed).to_csv("new.csv", index=False)
        alarms += detect("new.csv", "--train", "normal.csv", "--top", "0")[0]["flag"].any()
    assert alarms <= 3  # 0.5 is expected at most, and 4 or more has a chance of 0.1%


@pytest.mark.parametrize(("rows", "condition"), [(15, "."), (100, " unless 20 rows or more")])
def test_it_says_when_the_training_file_is_too_small(plant, detect, rows, condition):
    normal_rows(rows, 1).to_csv("normal.csv", index=False)
    output, messages = detect("plant.csv", "--train", "normal.csv")
    assert not output["flag"].any()
    assert f"too small for any flag{condition}" in messages and "needs 1,999 rows" in messages


def test_a_change_in_a_constant_column_is_flagged_in_any_unit(detect):
    normal_rows(40, 0).assign(leak=0).to_csv("normal.csv", index=False)
    scores = []
    for leak in (0.02, 20):
        Path("new.csv").write_text(
            f"flow,pressure,protocol,leak\n50,3.5,tcp,0\n50,3.5,tcp,{leak}\n"
        )
        output, _ = detect("new.csv", "--train", "normal.csv")
        assert output["flag"].tolist() == [0, 1]
        scores.append(output["score"][1])
    assert scores[0] == pytest.approx(scores[1])


def test_a_terminal_gets_the_ten_oddest_rows_with_their_reasons(plant, in_terminal):
    plant.loc[30, "protocol"] = "[red]\x1b[2J"
    plant.to_csv("plant.csv", index=False)
    out, _ = in_terminal("detect", "plant.csv", "--out", "all.csv")
    assert len(re.findall(r"\d +line \d+", out)) == 10 and len(pd.read_csv("all.csv")) == 100
    low, high = np.sort(plant["pressure"])[[5, -6]]
    assert re.search(rf"line 19 .* pressure 9.4, usually {low:.2f}? to {high:.2f}?.*\n +P0017", out)
    assert "protocol [red] [2J, in 1 of 100 rows, usually udp or tcp" in out


def test_rows_with_one_cause_are_one_entry_but_stay_in_the_csv(in_terminal):
    frame = normal_rows(400, 0)
    frame.loc[10:17, "flow"], frame.loc[50, "pressure"] = np.arange(900, 908), 6
    frame.to_csv("tolls.csv", index=False)
    out, messages = in_terminal("detect", "tolls.csv", "--out", "all.csv", "--report", "all.html")
    for shown in (out, Path("all.html").read_text()):
        lines = re.findall(r"more rows like it: lines ([\d, ]+)", shown)[0]
        first = re.findall(r"\b[Ll]ine (\d+)", shown)[0]
        assert sorted(map(int, [first, *lines.split(",")])) == list(range(12, 20))
    assert "pressure 6.0, usually" in out and "ucf check" in messages
    assert pd.read_csv("all.csv")["top_features"][10:18].str.startswith("flow (").all()


def test_an_ordinary_row_is_given_no_reason_and_truth_values_keep_their_spelling(in_terminal):
    normal_rows(200, 0).assign(alarm=["yes"] * 4 + ["no"] * 196).to_csv("normal.csv", index=False)
    Path("new.csv").write_text("flow,pressure,protocol,alarm\n50,3.5,tcp,no\n50,3.5,tcp,yes\n")
    out, _ = in_terminal("detect", "new.csv", "--train", "normal.csv")
    assert re.search(r"line 3 .* alarm yes, in 4 of 200 rows, usually no *\n", out)
    assert re.search(r"line 2 [ \d.]+ no *\n", out)


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("--fdr 0.1", "--fdr needs --train"),
        ("--train plant.csv --fdr 5", "--fdr must be between 0 and 1"),
        ("--train plant.csv --contamination 0.1", "set by --fdr"),
        ("--report plant.csv", "that is an input file"),
        ("--report a.csv", "the report is HTML"),
        ("--report a --out a", "--out names it too"),
        ("--features id", "plant.csv: "),
    ],
)
def test_bad_input_gets_one_message(plant, detect, argv, message):
    output, messages = detect("plant.csv", *argv.split(), status=2)
    assert output is None and message in messages and messages.count("\n") == 1


def test_the_report_stands_alone_keeps_text_as_text_and_fits_a_phone(plant, detect, browser):
    plant.loc[30, "protocol"] = MARKUP
    plant.rename(columns={"pressure": MARKUP}).to_csv("plant.csv", index=False)
    detect("plant.csv", "--report", "report.html")
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    browser.get(Path("report.html").resolve().as_uri())

    def each(selector, expression="e.textContent"):
        script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
        return browser.execute_script(script, selector)

    assert browser.get_log("browser") == []
    assert each("i, script") == [] and each("[src], [href]", "e.href") == ["data:,"]
    assert each("html", "e.scrollWidth <= e.clientWidth") == [True]
    assert len(each("article")) == 20 and each("#scores .flagged")
    findings = each(".reason strong")
    assert f"protocol {MARKUP}" in findings
    assert (
        each(".reason", "e.querySelector('.marker')?.style.left")[findings.index(f"{MARKUP} 9.4")]
        == "100%"
    )
    assert each("#columns tbody th") == ["id", "flow", MARKUP, "protocol"]
    assert each("#columns td:nth-child(2)") == ["left out: id", "number", "number", "category"]


def test_the_tutorial_runs_and_finds_what_it_says(in_terminal):
    page = (Path(__file__).parents[2] / "docs/tutorials/find-anomalies.md").read_text()
    shown = ""
    for language, code in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "python":
            exec(code, {})
        elif language == "sh":
            shown = "".join(in_terminal(*shlex.split(code)[1:]))
        else:
            quoted = re.findall(
                r"line \d+|flagged \d+ of \d+|\w+ \S+, (?:usually|in|never) .*", code
            )
            assert re.findall(r"line \d+", shown)[:2] == re.findall(r"line \d+", code)
            assert re.search(".*".join(map(re.escape, quoted)), shown, re.DOTALL)
    scored = pd.read_csv("scored.csv")
    assert scored["reading_id"][scored["flag"] == 1].tolist() == ["R0020", "R0030"]
    assert Path("report.html").exists()
