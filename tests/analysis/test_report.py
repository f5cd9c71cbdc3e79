"""One full report, as a browser, pdflatex and a second call see it."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from benchdata.records._store import write_runs_csv

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage"
)


@pytest.fixture(scope="module")
def chromium(program, tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium", "chromium-browser", "google-chrome")
    service = webdriver.ChromeService(program("chromedriver"))
    folder = tmp_path_factory.mktemp("browser")
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in (
        *FLAGS.split(),
        *["--no-sandbox"] * as_root,
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={folder / 'profile'}",
    ):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, service) as driver:
        yield driver


def visit(chromium, page, *, width=1366, height=768, scripts=True):
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    chromium.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    chromium.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not scripts})
    chromium.get(page.as_uri())
    return chromium


@pytest.fixture
def browser(chromium, report, tmp_path):
    shutil.copy(report / "report.html", tmp_path)  # away from its tables and figures
    return visit(chromium, tmp_path / "report.html")


def shown(browser, selector):
    return [e for e in browser.find_elements(By.CSS_SELECTOR, selector) if e.is_displayed()]


def each(browser, selector, expression):
    script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
    return browser.execute_script(script, selector)


def test_the_page_stands_alone_and_starts_with_the_finding(browser, report):
    assert browser.get_log("browser") == []
    links = each(browser, "[src], [href]", "(e.getAttribute('src') ?? e.getAttribute('href'))[0]")
    assert set(links) == {"#", "d"}  # anchors and data: URLs
    assert each(browser, "img", "e.naturalWidth") == [1050] * len(list(report.glob("*/*.png")))
    assert each(browser, "body > :first-child h1", "e.textContent")[0].startswith("On 10 datasets")
    assert "Conflicting results for 12 runs" in each(browser, ".warning", "e.textContent")[0]


def test_names_stay_text_on_the_page(browser, awkward):
    assert each(browser, "i", "e.textContent") == []
    for cells in (".board th", "#first option", "#pair-rows .name"):
        assert awkward in each(browser, cells, "e.textContent")
    for cells in ("#table-heat_map thead th", "#table-heat_map tbody th", "#table-settings td"):
        assert awkward in each(browser, cells, "e.textContent")


def test_tables_sort_by_number_with_dashes_last(browser):
    selector = "#table-heat_map thead th:nth-child(4) button"
    assert each(browser, selector, "e.textContent") == ["slow"]
    each(browser, "details", "e.open = true")
    for descending in (True, False):
        browser.find_element(By.CSS_SELECTOR, selector).send_keys(Keys.ENTER)
        cells = each(browser, "#table-heat_map tbody td:nth-child(4)", "e.textContent")
        assert cells == [*sorted(cells[:8], key=float, reverse=descending), "–", "–"]


@pytest.mark.parametrize("width", [360, 1400])
def test_the_page_never_scrolls_sideways(browser, width):
    metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    each(browser, "details", "e.open = true")
    assert width - 20 < each(browser, "html", "e.scrollWidth")[0] <= width


@pytest.mark.parametrize(("width", "height"), [(360, 740), (1366, 768)])
def test_the_first_screen_has_the_answer_and_no_table(chromium, report, width, height):
    browser = visit(chromium, report / "report.html", width=width, height=height, scripts=False)
    for selector in ("h1", ".evidence", ".terms", ".board"):
        (part,) = shown(browser, selector)
        assert part.rect["y"] + part.rect["height"] < height
    assert "average precision" in shown(browser, ".terms")[0].text
    assert "Christoffel" in shown(browser, ".terms")[0].text
    assert shown(browser, "figure.table") == []
    ranking = pd.read_csv(report / "tables" / "ranking_all_datasets_tidy.csv")
    gaps = [dot.rect["x"] for dot in shown(browser, ".board .gap .dot")]
    assert len(gaps) == 3 and gaps == sorted(gaps, reverse=True)  # slow's too, on its 8 datasets
    dots = [dot.rect["x"] for dot in shown(browser, ".board .mean .dot")]
    assert width < 400 or np.corrcoef(dots, ranking["mean"])[0, 1] > 0.999
    assert dots == sorted(dots, reverse=True)


def test_the_switches_work_without_scripts(chromium, analyse, save, wide_runs, tmp_path):
    analyse(save(wide_runs.query("not (protocol == 'one_class' and suite == 'uci')")))
    browser = visit(chromium, tmp_path / "out" / "report.html", scripts=False)
    for choice, headline in [
        ("All", "On 4 datasets, B has the highest mean AP, 0.500, ahead of A at 0.300."),
        ("ADBench", "On 2 datasets, A has the highest mean AP, 0.400, ahead of B at 0.300."),
        ("One-class", "On 2 datasets, A has the highest mean AP, 0.600, ahead of B at 0.500."),
        ("AUROC", "On 2 datasets, A has the highest mean AUROC, 0.800, ahead of B at 0.750."),
        ("UCI", "These datasets have no ranking under the one-class protocol."),
    ]:
        browser.find_element(By.XPATH, f"//label[.='{choice}']").click()
        assert [h1.text for h1 in shown(browser, "h1")] == [headline]
    assert [section.get_attribute("id") for section in shown(browser, "[id^=paper]")] == [
        "paper-one-class"
    ]


def test_any_two_algorithms_dataset_by_dataset(browser, uneven_runs):
    for picker, label in (("first", "slow"), ("second", "plain")):
        Select(browser.find_element(By.ID, picker)).select_by_visible_text(label)
    runs = uneven_runs.fillna({"ap": uneven_runs["anomalies"] / uneven_runs["samples"]})
    ap = runs.pivot_table("ap", "dataset", "algorithm").dropna()
    gaps = (ap["slow"] - ap["plain"]).sort_values(ascending=False)
    assert each(browser, "#pair-rows .name", "e.textContent") == list(gaps.index)
    summary = browser.find_element(By.ID, "pair-summary")
    assert f"wins on {sum(gaps > 0)}, ties on 0 and loses on {sum(gaps < 0)}" in summary.text
    assert f"{ap.loc['musk', 'plain']:.3f}*" in each(browser, ".number", "e.textContent")
    browser.find_element(By.XPATH, "//label[.='AUROC']").click()
    assert "slow wins" in summary.text and "mean AUROC" in summary.text


def test_every_table_compiles_and_names_stay_text(program, report, tmp_path):
    command = [program("pdflatex"), "-interaction=batchmode", f"-output-directory={tmp_path}"]
    subprocess.run([*command, "-halt-on-error", "tables.tex"], cwd=report, check=True)
    log = (tmp_path / "tables.log").read_text("latin-1")
    assert "Overfull" not in log and "Float too large" not in log
    pdf = tmp_path / "tables.pdf"
    text = subprocess.check_output([program("pdftotext"), pdf, "-"], encoding="utf-8")
    assert '=a_b%&<i>"c"</i>$x^2$\\d{e}#~|*[f]--é[U+4E2D]' in text.replace(" ", "")


def test_every_table_and_figure_is_there_in_every_format(report):
    metrics = ("ap", "auroc", "train_time", "inference_time", "total_time")
    tables = [f"{m}_by_{g}" for m in metrics for g in ("category", "anomaly_ratio", "dataset")]
    tables += ["chosen_degrees", "dataset_properties", "failures_by_cause", "conflicts"]
    figures = [f"{name}_boxplot" for name in (*metrics, "rank")]
    figures += ["datasets", "critical_difference", "ap_against_degree", "ap_against_time"]
    figures.append("leaderboard")
    files = [
        f"tables/{name}.{suffix}" for name in tables for suffix in ("tex", "md", "csv", "html")
    ]
    files += [f"figures/{name}.{suffix}" for name in figures for suffix in ("pdf", "png")]
    assert [name for name in files if not (report / name).is_file()] == []


def test_the_boxplot_has_a_red_cross_for_each_algorithm(report):
    pixels = imread(report / "figures" / "ap_boxplot.png")[..., :3]
    has_red = (pixels == [1, 0, 0]).all(axis=2).any(axis=1)
    assert np.count_nonzero(np.diff(has_red.astype(int)) == 1) == 4


def test_another_process_writes_the_same_bytes(report, uneven_runs, tmp_path):
    write_runs_csv(uneven_runs.sample(frac=1, random_state=0), tmp_path / "runs.csv")
    other = report.parent / "other.csv"
    command = [sys.executable, "-m", "analysis", tmp_path / "runs.csv", other, "--against", other]
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    subprocess.run([*command, "--out", tmp_path], check=True, env=environment, capture_output=True)
    changed = {
        path.stem
        for path in report.glob("*/*")
        if path.read_bytes() != (tmp_path / path.relative_to(report)).read_bytes()
    }
    assert changed == {"sources"}  # the shuffled file has another checksum
