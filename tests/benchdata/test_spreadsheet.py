import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchdata.utils import as_text_cell, from_text_cell


@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\tx", "\rx", " =1", "＝1", "'=1"]
)
def test_a_formula_gets_an_apostrophe(text):
    assert as_text_cell(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "wine", "a=b", "'quoted'", "lof(n_neighbors=5)"])
def test_other_text_is_left_alone(text):
    assert as_text_cell(text) == from_text_cell(text) == text


@given(st.text("'=+-@ \t\na", max_size=5))
def test_the_inverse_is_exact(text):
    cell = as_text_cell(text)
    assert from_text_cell(cell) == text
    assert not cell.lstrip().startswith(("=", "+", "-", "@"))
