"""The authors' runs give the paper's tables."""

import re

import pytest

from analysis import dataset_scores, read_runs
from analysis.render._latex import as_latex
from analysis.scores._comparison import Comparison
from analysis.scores._policies import AP, INFERENCE_TIME, PAPER
from analysis.sources._read import read_sources
from analysis.sources._selection import Request, select
from analysis.tables._datasets import properties_table
from analysis.tables._groups import group_table
from benchdata.datasets._download import file_sha256
from benchdata.records._published import _SHA256, as_published_csv


def grid(latex):
    body = latex.split(r"\toprule")[1].split(r"\bottomrule")[0]
    return [line.removesuffix(r" \\").split(" & ") for line in body.splitlines() if " & " in line]


@pytest.fixture(scope="module")
def paper(reference_dir):
    text = (reference_dir / "paper.tex").read_text("utf-8")
    return [grid(table) for table in re.findall(r"\\begin\{table\}.*?\\end\{table\}", text, re.S)]


@pytest.fixture(scope="module")
def study(published):
    return select(read_sources([published]), Request())[0].study


@pytest.fixture(scope="module")
def tables(study):
    kinds = [(AP, "category"), (AP, "anomaly_ratio"), (INFERENCE_TIME, "category")]
    return [grid(as_latex(group_table(study, *kind))) for kind in kinds]


def test_all_256_cells_match_with_their_emphasis_and_labels(paper, tables):
    def unstarred(tables):
        return [[cell.removesuffix("$^*$") for cell in row] for table in tables for row in table]

    assert unstarred(tables) == unstarred(paper[:3])
    assert sum(len(row) - 1 for table in tables for row in table[1:]) == 256


def test_asterisks_follow_the_runs_where_the_papers_do_not(paper, tables, published):
    scores = dataset_scores(read_runs(published).query("algorithm != 'ucg'"))
    failing = set(scores["algorithm"][scores["failed"] > 0])
    starred = [row[0] for row in tables[2] if row[-1].endswith("$^*$")]
    assert len(starred) == len(failing)
    assert r"\textbf{CBLOF}" in starred  # it failed once, on waveform
    rows = zip(tables[2], paper[2], strict=True)
    assert sum(a != b for ours, theirs in rows for a, b in zip(ours, theirs, strict=True)) == 8


def test_dataset_properties_match(paper, study):
    assert grid(as_latex(properties_table(study)))[1:] == paper[3][1:]


def test_ucf_only_ties_iforest_without_the_test_labels(study, published):
    pair = Comparison(study, PAPER).pairs.loc["ucf", "iforest"]
    assert (pair["wins"], round(pair["p"], 2)) == (23, 0.73)
    fixed = dataset_scores(read_runs(published), degree_policy="fixed").groupby("algorithm")["ap"]
    assert list(fixed.mean()[["ucf", "iforest"]].round(3)) == [0.388, 0.386]


def test_export_gives_back_the_authors_file_byte_for_byte(published):
    assert as_published_csv(read_runs(published)).encode() == published.read_bytes()


def test_the_pinned_checksum_is_that_of_the_authors_file(published):
    assert file_sha256(published) == _SHA256


def test_the_command_on_the_authors_file(analyse, published, tmp_path):
    status, said = analyse(published, "--against", published)
    assert status == 0
    assert "On 47 datasets, UCF has the highest mean AP" in said
    assert "it does not differ significantly from IForest" in said
    assert "6,580 of 6,580 shared runs agree" in said
    tables = tmp_path / "out" / "tables"
    assert "Total,6345,5464," in (tables / "failures_by_cause.csv").read_text("utf-8")
    assert "UCG" not in (tables / "ap_by_dataset.csv").read_text("utf-8")
