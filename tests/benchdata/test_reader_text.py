"""Text files as people save them give the values of the clean file."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from benchdata import InputError
from benchdata.files.formats import _records

HEADER = "mass,temp,label\n"
BODY = "1234.5,-2,0\n0.25,7,1\n-3.5,4,0\n8.75,1,1\n"
CLEAN = HEADER + BODY
X = [[1234.5, -2], [0.25, 7], [-3.5, 4], [8.75, 1]]
Y = [0, 1, 0, 1]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED = {
    "clean": CLEAN,
    **{e: CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "aligned with spaces": CLEAN.replace(",", "   "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "decimal commas, no header": GERMAN.partition("\n")[2],
    "decimal commas, quoted": re.sub(r"(-?\d+)\.(\d+)", r'"\1,\2"', CLEAN),
    "decimal commas, spaces": GERMAN.replace(";", " "),
    "thousands points": GERMAN.replace("1234", "1.234"),
    "thousands spaces": GERMAN.replace("1234", "1\u202f234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "accountants' minus": CLEAN.replace("-3.5", "(3.5)").replace("-2", "2-"),
    "units in cells": re.sub(r"(\.\d+)", r"\1 kg", CLEAN),
    "dollars beside decimal commas": HEADER.replace(",", ";")
    + "$1,234.5;-2,0;0,0\n$0.25;7,0;1,0\n($3.5);4,0;0,0\n$8.75;1,0;1,0",
    "sep line": "sep=;\n" + GERMAN,
    "spaces": CLEAN.replace(",", " , ").replace("\n", " \n"),
    "all quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN).replace(",", ", "),
    "capitals": CLEAN.upper(),
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n  \n,,\n"),
    "trailing delimiters": HEADER + BODY.replace("\n", ",\n"),
    "title": "Report, 2024\n\n" + CLEAN,
    "padded title": "Report;;\n;;\n" + GERMAN,
    "titles with commas": "Report, north\nMade by us, today\n" + GERMAN,
    "title, no header": "Report\n" + BODY,
    "title with a comma, no header": "Report, north\n\n" + re.sub("(?m)^(?=.)", "n,n,", BODY),
    "comments": "# from the plant\n" + CLEAN + "# end\n",
    "savetxt header": "# " + CLEAN,
    "savetxt, spaces": "# " + CLEAN.replace(",", " "),
    "no header": BODY,
    "numbered header": "0,1,label\n" + BODY,
    "years as header": "2015,2020,label\n" + BODY,
    "groups above the header": "Values,,Truth\n" + CLEAN,
    "units below the header": HEADER + "kg,-,\n" + BODY,
    "repeated header": CLEAN.replace("-3.5", HEADER + "-3.5"),
    "totals": "site,mass,temp,label\n" + re.sub("(?m)^(?=.)", "n,", BODY) + "Total,1240,10,\n",
    "row names as in R": HEADER + "".join(f'"{n}",{r}\n' for n, r in enumerate(BODY.split(), 1)),
    "text over lines": CLEAN.replace("\n", ',"a;b, ""c""\n1,2"\n'),
    "pandas index": pd.read_csv(io.StringIO(CLEAN)).to_csv(),
}


@pytest.mark.parametrize("form", SAVED)
def test_it_gives_the_clean_values(read, form):
    assert read(SAVED[form])[:2] == (X, Y)


@pytest.mark.parametrize(
    ("form", "note"),
    [
        ("title", "skipped 1 line above the table, from 'Report 2024'"),
        ("no header", "found no header"),
        ("no header", "label: 'column_3'"),
        ("numbered header", "took line 1 as the header"),
        ("decimal commas", "decimal comma"),
        ("units in cells", "'mass in kg'"),
        ("units below the header", "skipped line 2"),
        ("repeated header", "repeated header, from line 4"),
        ("totals", "skipped the totals in line 6"),
    ],
)
def test_it_says_what_it_did(read, form, note):
    assert note in read(SAVED[form])[2]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1252", "Größe"), ("cp1251", "температура"), ("cp932", "温度センサーの測定値です")],
)
def test_a_code_page_is_found_and_shown(read, encoding, name):
    values, _, notes = read(CLEAN.replace("temp", name).encode(encoding))
    assert values == X and f"read as {encoding}, which gives {name!r}" in notes


def test_options_settle_what_the_file_does_not(read):
    text = "a;b;label\nżółć:1,234:0\nłódź:2,345:1\n".replace(";", ":").encode("cp1250")
    options = {"encoding": "cp1250", "delimiter": ":", "header": 1}
    assert read(text, decimal="comma", **options)[0] == [[1.234], [2.345]]
    values, _, notes = read(text, decimal="point", **options)
    assert values == [[1234], [2345]] and "'żółć'" in notes


def test_wavelengths_are_a_header(read):
    text = "400,402.1,404,406,408.1,410,label\n5,1,4,2,8,3,0\n2,7,3,9,4,6,1\n"
    assert read(text)[:2] == ([[5, 1, 4, 2, 8, 3], [2, 7, 3, 9, 4, 6]], [0, 1])


def test_a_decimal_comma_far_down_still_decides(read, monkeypatch):
    monkeypatch.setattr(_records, "_EVIDENCE_CELLS", 4)
    assert read("a;label\n1.234;0\n7;1\n8;0\n2,5;1\n")[0] == [[1234], [7], [8], [2.5]]


def test_chunks_of_different_types_join_up(read, monkeypatch):
    monkeypatch.setattr(_records, "_CHUNK_CELLS", 1)
    rows = [f"{2 * n},{n % 2 == 1}" for n in range(450)]
    rows[300], rows[420] = "\u22125,no", "99999999999999999999999,0"
    values, labels, _ = read("a,label\n" + "\n".join(rows))
    assert values == [[{300: -5, 420: 1e23}.get(n, 2 * n)] for n in range(450)]
    assert labels == [n % 2 for n in range(450)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("\n \n", "no rows of data"),
        (HEADER, "no rows of data"),
        ("a;label\n1,234;0\n2,345;1\n", "'1,234' may have decimals or thousands.*read.decimal="),
        ("a;label\n1.234;0\n2.345;1\n", "'1.234' may have decimals or thousands"),
        ("about " + BODY, "line 1 has both words and numbers.*read.header=1 or read.header=0"),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "line 2 has 4 cells, but the table has 2"),
        ("a,label\nbad,no\n1,no\n2,yes\n3,no\n", "line 2, column 'a': 'bad'"),
        (CLEAN + "1,2,0,5\n", "line 6 has 4 cells, but the table has 3"),
        (CLEAN.replace("0.25", '"0.25'), "line 3 opens a quote that is never closed"),
        (CLEAN.replace("0.25", "0\0"), "line 3 has a control character"),
        ("é,è,label\n".encode() + BODY.encode() + b"\xe9\n", "UTF-8 but for some bytes in line 6"),
        (CLEAN.encode("utf-16")[:-1], "not valid utf-16"),
        ('{"a": [1, 2], "label": [0, 1]}', "JSON, but not records"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=rf"data\.csv: .*{message}"):
        read(content)


@given(
    arrays(float, (4, 3), elements=st.floats(allow_nan=False, allow_infinity=False)),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", ".")]),
)
def test_every_double_comes_back_exactly(read, values, marks):
    frame = pd.DataFrame(values, columns=["a", "b", "c"]).assign(d=0.5, label=Y)
    text = frame.to_csv(index=False, sep=marks[0], decimal=marks[1])
    assert np.array_equal(np.array(read(text)[0])[:, :3], values)


@given(st.lists(st.tuples(st.integers(0, len(CLEAN)), st.text(',;"\n\t #1.aé', max_size=4))))
def test_damage_gives_finite_values_or_a_message_that_names_it(read, edits):
    text = CLEAN
    for place, insert in edits:
        text = text[:place] + insert + text[place + 1 :]
    try:
        assert np.isfinite(read(text)[0]).all()
    except InputError as error:
        assert "damaged or cut short" not in str(error)
