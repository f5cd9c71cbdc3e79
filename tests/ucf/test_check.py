"""`ucf check`, and the real faults that it and `ucf detect` must find."""

import csv
import io
import os
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from ucf.cli import main

COLUMNS = ["line", "column", "value", "expected", "score", "reason"]
MARKUP = "<img src=x onerror=alert(1)>[red]"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sales():
    """A clean table, saved as clean.csv. Its row n is on line n + 2."""
    random = np.random.default_rng(0)
    product = random.choice(["pen", "lamp", "desk"], 300)
    price = pd.Series(product).map({"pen": 10, "lamp": 50, "desk": 150}) + random.integers(
        -1, 2, 300
    )
    day = pd.Timestamp("2024-01-01") + pd.to_timedelta(random.integers(0, 300, 300), "D")
    columns = {"id": np.arange(300), "day": day.strftime("%Y-%m-%d"), "product": product}
    frame = pd.DataFrame(columns | {"price": price, "weight": random.normal(50, 2, 300).round(1)})
    frame.to_csv("clean.csv", index=False)
    return frame.astype(object)


@pytest.fixture
def run(capsys):
    """Run a verb; return its CSV, every cell as text, and its messages."""

    def run(*argv, verb="check", status=0):
        assert main([verb, *map(str, argv)]) == status
        out, err = capsys.readouterr()
        names, *rows = csv.reader(io.StringIO(out or "\n", newline=""))
        return pd.DataFrame(rows, columns=names), err

    return run


def cells(output):
    return {tuple(row) for row in output[["line", "column", "value"]].to_numpy()}


def test_a_clean_file_has_a_header_and_no_finding(sales, run):
    output, messages = run("clean.csv", "--fail")
    assert list(output) == COLUMNS and output.empty
    assert "no finding in 300 rows" in messages and "not checked: 'id' (id)" in messages
    assert "checked as dates: 'day'" in messages and "warning" not in messages


def test_findings_have_the_files_lines_and_spellings(sales, run, tmp_path):
    sales["weight"] = [f"{weight} kg".replace(".", ",") for weight in sales["weight"]]
    sales["note"] = ["two\nlines", *(f"note {n}" for n in range(299))]
    sales.loc[[10, 20], "weight"] = ["5.000,0 kg", "heavy"]
    sales.loc[30, "day"] = "2204-03-01"
    (tmp_path / "sales.csv").write_text("Sales\n\n" + sales.to_csv(index=False, sep=";"))
    output, _ = run("sales.csv", "--fail", status=1)
    wrong = {("15", "weight", "5.000,0 kg"), ("25", "weight", "heavy"), ("35", "day", "2204-03-01")}
    assert cells(output) == wrong
    assert output["score"].astype(float).is_monotonic_decreasing
    assert run("sales.csv", "--out", "found.csv")[0].empty
    assert pd.read_csv("found.csv", dtype=str).to_numpy().tolist() == output.to_numpy().tolist()


def test_a_terminal_gets_a_line_for_each_finding(sales, capsys, monkeypatch):
    pen = sales.index[sales["product"] == "pen"][20]
    sales.loc[pen, "price"] = 150
    sales.loc[[3, 4, 5, 6, 40], "weight"] = -999
    sales.loc[100, "weight"] = f"\x1b[2J{MARKUP}"
    sales.to_csv("sales.csv", index=False)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "dumb")
    assert main(["check", "sales.csv"]) == 0
    out, messages = capsys.readouterr()
    assert len(out.splitlines()) == 3 and f"[2J{MARKUP}, expected" in out and "\x1b" not in out
    assert f"line {pen + 2}: price 150, expected 9 to 11 where product is pen" in out
    assert re.search(r"line 5: weight -999, .*; also in 4 more lines: 6-8, 42\n", out)
    assert "--missing-values -999" in messages and "3 findings, in 7 of 300 rows" in messages


@pytest.mark.parametrize("name", ["label", "class", "y", "target", "fraud"])
def test_no_column_is_taken_for_a_label(sales, run, name):
    sales.assign(**{name: [0, 1] * 149 + [1, 777]}).to_csv("sales.csv", index=False)
    assert cells(run("sales.csv")[0]) == {("301", name, "777")}
    assert run("sales.csv", "--ignore", name)[0].empty


@pytest.mark.parametrize("form", ["%Y%m%d", "%d.%m.%Y", "%m/%d/%Y", "%Y-%m-%dT%H:%M", "%b %d, %Y"])
def test_dates_are_checked_however_they_are_written(sales, run, form):
    sales.loc[30, "day"] = "1924-03-15"
    dates = pd.to_datetime(sales.pop("day")).dt.strftime(form)
    sales.assign(date=dates).to_csv("sales.csv", index=False)
    assert cells(run("sales.csv")[0]) == {("32", "date", dates[30])}


def test_a_code_that_repeats_is_context_and_no_number(sales, run):
    pen = sales.index[sales["product"] == "pen"][20]
    sales.loc[pen, "price"] = 150
    sales["product_id"] = sales.pop("product").map({"pen": 7, "lamp": 900_000, "desk": 8})
    sales.to_csv("sales.csv", index=False)
    output, messages = run("sales.csv")
    assert output["line"].tolist() == [str(pen + 2)]
    assert "checked as categories: 'product_id'" in messages


def test_text_never_becomes_a_formula(sales, run):
    sales.loc[[7, 8], "weight"] = ["=1+1", -5000]
    sales.rename(columns={"weight": "@A1"}).to_csv("sales.csv", index=False)
    assert cells(run("sales.csv")[0]) == {("9", "'@A1", "'=1+1"), ("10", "'@A1", "-5000")}


def test_train_matches_by_name_and_reports_empty_and_absent_columns(sales, run):
    today = sales[:40].drop(columns="day").assign(price=None, extra=1).iloc[:, ::-1]
    today.loc[4, "weight"] = 900
    today.rename(columns=str.upper).to_csv("today.csv", index=False)
    output, messages = run("today.csv", "--train", "clean.csv", "--fail", status=1)
    assert cells(output) == {("6", "WEIGHT", "900"), ("2", "PRICE", ""), ("", "day", "")}
    reasons = dict(zip(output["column"], output["reason"], strict=True))
    assert "absent" in reasons["day"] and reasons["PRICE"].endswith("39 more lines: 3-41")
    assert "the training file lacks them: 'EXTRA'" in messages
    output, _ = run("today.csv", "--train", "clean.csv", "--ignore", "day,price,extra")
    assert cells(output) == {("6", "WEIGHT", "900")}


def test_a_few_new_rows_are_read_as_the_training_rows_are(sales, run):
    sales["term"] = ["2 years", "3 years", "10+ years"] * 100
    sales["paid"] = ["maybe", *["TRUE", "FALSE"] * 149, "TRUE"]
    sales.to_csv("known.csv", index=False)
    sales[3:5].to_csv("two.csv", index=False)
    assert run("two.csv", "--train", "known.csv")[0].empty
    assert (
        "'term'"
        not in run("two.csv", "--train", "known.csv", verb="detect")[1].split("two.csv")[-1]
    )
    sales["weight"] = [f"${weight}" for weight in sales["weight"]]
    sales.to_csv("known.csv", index=False)
    sales[3:6].assign(weight=["TBD", "TBD", "$50"]).to_csv("three.csv", index=False)
    assert cells(run("three.csv", "--train", "known.csv")[0]) == {("2", "weight", "TBD")}


@pytest.mark.parametrize("argv", ["-", "- --train clean.csv", "sales.csv --train -"])
def test_a_dash_reads_standard_input(sales, run, monkeypatch, argv):
    sales.loc[7, "weight"] = 900
    sales.to_csv("sales.csv", index=False)
    piped = sales.drop(7) if argv.endswith("--train -") else sales
    text = io.TextIOWrapper(io.BytesIO(piped.to_csv(index=False).encode("utf-16")))
    monkeypatch.setattr(sys, "stdin", text)
    output, messages = run(*argv.split())
    assert cells(output) == {("9", "weight", "900")} and "(standard input): " in messages


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("absent.csv", "there is no such file"),
        ("- --train -", "only once"),
        ("clean.csv --out clean.csv", "that is an input file"),
        ("clean.csv --report page.csv", "the report is HTML"),
        ("clean.csv --ignore cost", "no column 'cost'"),
        ("clean.csv --features id --ignore id", "no column of numbers"),
        ("bare.csv", "one row is too few"),
        ("bare.csv --train clean.csv", "give both files a header"),
    ],
)
def test_bad_input_has_a_status_of_its_own(sales, run, tmp_path, argv, message):
    (tmp_path / "bare.csv").write_text("1.5,2.5\n")
    output, messages = run(*argv.split(), "--fail", status=2)
    assert output.empty and message in messages and messages.count("\n") == 1


def test_the_page_shows_findings_among_comparable_rows(sales, run, browser, tmp_path):
    pen = sales.index[sales["product"] == "pen"][20]
    sales.loc[pen, "price"] = 150
    sales.loc[[7, 8], "weight"] = [MARKUP, 900]
    sales.rename(columns={"weight": MARKUP}).to_csv("sales.csv", index=False)
    run("sales.csv", "--report", "page.html")
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    browser.get((tmp_path / "page.html").as_uri())

    def texts(selector, within=browser):
        return [element.text for element in within.find_elements("css selector", selector)]

    sections = {texts("h2", s)[0]: s for s in browser.find_elements("css selector", "section")}
    assert {name: len(texts("article", s)) for name, s in sections.items()} == {
        MARKUP: 2,
        "price": 1,
    }
    own, *others = (row.split() for row in texts("tbody tr", sections["price"]))
    assert own == [str(pen + 2), "150", "pen"] and len(others) == 6
    for line, *shown in others:
        assert shown == [str(sales["price"][int(line) - 2]), "pen"]
    marker, box = (
        sections["price"].find_element("css selector", s) for s in ("circle.own", "rect")
    )
    assert marker.rect["x"] > box.rect["x"] + box.rect["width"]
    assert not texts("img, script") and browser.get_log("browser") == []
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360


@pytest.fixture
def case(reference_dir, run):
    """Run a verb on shared files, which the words of `command` name by their beginnings."""

    def case(command, **how):
        folder = reference_dir / "cases" / "real"
        return run(*(next(folder.glob(f"{word}*.csv"), word) for word in command.split()), **how)

    return case


@pytest.mark.parametrize(
    ("command", "first", "most"),
    [
        ("01a", {"52 cost"}, 1),
        ("02a", {"502 age"}, 2),
        ("02b", {"502 built"}, 2),
        ("03a", {"11 wind"}, 2),
        ("04a", {"72 amount"}, 2),
        ("04b", {"72 amount"}, 2),
        ("04c", {"22 pass_rate"}, 2),
        ("05 --missing-values -999", {"12 no2"}, 1),
        ("06", {"125 price"}, 2),
        ("07", {"42 day", "62 day"}, 2),
        ("08", {"5 flow", "7 flow"}, 2),
        ("10-today --train 10-train", {"7 flow"}, 1),
        ("11-today --train 11-train", {"2 flow"}, 1),
    ],
)
def test_a_real_fault_comes_first_with_little_else(case, command, first, most):
    output, _ = case(f"{command} --fail", status=1)
    assert set((output["line"] + " " + output["column"])[: len(first)]) == first
    assert len(output) <= most


def test_a_real_typo_is_found_and_a_real_code_is_reported_once(case):
    assert case("01b")[0]["column"].tolist() == ["site"]
    output, messages = case("05")
    assert (output["value"].astype(float) == -999).sum() == 1 and "59 more" in output[
        "reason"
    ].sum()
    assert "give --missing-values -999" in messages


@pytest.mark.parametrize(
    ("command", "line"), [("04a", 72), ("04b", 72), ("04c", 22), ("05 --missing-values -999", 12)]
)
def test_detect_reads_untidy_numbers_too(case, command, line):
    assert case(command, verb="detect")[0]["rank"][line - 2] == "1"


def test_detect_warns_of_a_code_and_of_a_column_gone_empty(case):
    assert "give --missing-values -999" in case("05", verb="detect")[1]
    assert "no row has a value in 'flow'" in case("11-today --train 11-train", verb="detect")[1]


def test_neither_check_nor_a_small_tabular_model_compiles_anything(sales):
    script = (
        "import sys, numpy, ucf; from numba.core import event; from ucf.cli import main\n"
        "with event.install_recorder('numba:compile') as compiled:\n"
        "    assert main(['check', 'clean.csv']) == 0\n"
        "    X = numpy.random.default_rng(0).random((100, 30))\n"
        "    model = ucf.TabularUCF(True).fit(X); model.p_values(X); model.explain(X)\n"
        "assert not compiled.buffer and 'ucf.tabular._kernels' not in sys.modules"
    )
    empty_cache = os.environ | {"NUMBA_CACHE_DIR": "cache"}
    subprocess.run([sys.executable, "-c", script], env=empty_cache, check=True)
