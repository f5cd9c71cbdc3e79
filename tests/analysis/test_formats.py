"""Names stay text, as judged by each format's own parser."""

import csv
import io
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from analysis.render import FORMATS
from analysis.tables._model import Cell, Table, number, podium, shortened
from benchdata.utils import from_text_cell

names = st.text("ab1_%&<>\"'\\`*[]()|~$#=+-@!;.,é ", min_size=1, max_size=12).filter(
    lambda name: name == name.strip()
)


def render(name, suffix):
    row = [Cell(name), number(-0.5, emphasis="best", mark="*")]
    return FORMATS[suffix](Table("t", "Title", ["Name", name], [row], notes=[name]))


def texts(html, *tags):
    root = ElementTree.fromstring(f"<div>{html}</div>")
    return ["".join(node.itertext()) for node in root.iter() if node.tag in tags]


@given(names)
def test_html(name):
    html = render(name, "html")
    assert texts(html, "th", "td") == ["Name", name, name, "-0.500*"]
    assert texts(html, "p")[-1] == name


@given(names)
def test_markdown(name):
    html = MarkdownIt().enable(["table", "strikethrough"]).render(render(name, "md"))
    assert texts(html, "th", "td") == ["Name", name, name, "-0.500*"]
    assert texts(html, "strong") == ["Title", "-0.500"]
    assert texts(html, "p")[-1] == name


@given(names)
def test_csv(name):
    (_, heading), (label, value) = csv.reader(io.StringIO(render(name, "csv")))
    assert from_text_cell(heading) == from_text_cell(label) == name
    assert label[0] not in "=+-@"
    assert value == "-0.500*"


def test_a_large_latex_table_is_cut_into_parts_that_lose_no_cell():
    rows = [[Cell(f"r{i}"), *(Cell(f"cell{i}x{j}end") for j in range(30))] for i in range(100)]
    latex = FORMATS["tex"](Table("t", "Title", [f"c{j}" for j in range(31)], rows))
    assert latex.count(r"\begin{table}") > 3
    assert all(latex.count(cell.text) == 1 for row in rows for cell in row[1:])


def test_ties_share_a_place_and_nothing_wins_alone():
    nan = float("nan")
    assert podium([0.3, 0.1 + 0.2, 0.2]) == ["best", "best", ""]
    assert podium([3, nan, 1, 2], lowest_wins=True) == ["", "", "best", "second"]
    assert podium([1, nan]) == ["", ""]


def test_long_names_stay_apart_in_any_order():
    names = [f"{'x' * 30}{i}{'x' * 30}" for i in range(3)] + ["LOF (n_neighbors=10,scaler=minmax)"]
    short = shortened(names)
    assert len(set(short)) == 4 and short[3] == "LOF (10,minmax)"
    assert shortened(names[::-1]) == short[::-1]
