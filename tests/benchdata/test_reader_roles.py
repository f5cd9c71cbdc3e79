"""Each column's role, the warnings about doubtful ones, and the typed reading."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchdata import InputError
from benchdata.files import ReadOptions
from benchdata.files.columns import choose_columns, feature_frame, features_of, read_frame
from benchdata.files.formats import read_table

ROWS = 40
RANDOM = np.random.default_rng(0)
FLOW = RANDOM.normal(50, 2, ROWS).round(1)
LONG = RANDOM.choice(np.arange(10_000, 99_999), ROWS, replace=False)
SMALL = RANDOM.integers(1, 17, ROWS)
DURATION = np.sort(RANDOM.gamma(9, size=ROWS).round(2))
LABEL = (np.arange(ROWS) % 8 == 3).astype(int)
FLAG = (np.arange(ROWS) % 3 == 1).astype(int)


def cycle(*values):
    return [values[n % len(values)] for n in range(ROWS)]


@pytest.fixture(scope="module")
def write(tmp_path_factory):
    path = tmp_path_factory.mktemp("roles") / "data.csv"

    def write(content):
        is_text = isinstance(content, str)
        path.write_text(content if is_text else pd.DataFrame(content).to_csv(index=False))
        return path

    return write


@pytest.fixture(scope="module")
def look(write):
    """Read columns, or a file's text; return each column's role, the features and the warnings."""

    def look(content, **given):
        options = ReadOptions.from_mapping(given, spelling="--{} {}")
        table = read_table(write(content), options)
        roles = choose_columns(table, options)
        frame, _ = feature_frame(table, features_of(roles), options)
        kinds = {name: role.kind for name, role in zip(table.names, roles, strict=True)}
        return kinds, frame, "\n".join(n for n in table.notes if n.startswith("warning: "))

    return look


@pytest.mark.parametrize(
    ("name", "cells", "role"),
    [
        *[(n, LONG, "code") for n in ("InvoiceNo", "account_number", "card_num", "zip", "Order #")],
        *[(n, LONG, "code") for n in ("billing_postcode", "PolicyNbr", "phone", "product_code")],
        *[(n, LONG, "id") for n in ("userid", "count_point_id", "key")],
        ("voucher", [f"KX {n}" if n % 4 == 0 else n for n in LONG], "code"),
        ("stock", [f"{n}A" if n % 4 == 0 else n for n in LONG], "code"),
        ("receipt", [f"C{LONG[0]}", *LONG[1:]], "code"),
        ("count_date", 20240100 + SMALL, "date"),
        ("time", RANDOM.permutation(ROWS) / 10, "date"),
        ("when", cycle("Jan 5, 2024", "Feb 12, 2024"), "date"),
        ("door", cycle("t", "f", "f"), "truth value"),
        ("alarm", cycle("N", "Y"), "truth value"),
        ("pump", cycle("On", "Off"), "truth value"),
        ("target", cycle(1, 2, 3), "label"),
    ],
)
def test_the_role_of_a_column_that_is_no_measurement(look, name, cells, role):
    assert look({"flow": FLOW, name: cells})[0][name] == role


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        *[(n, LONG) for n in ("number_of_orders", "num_cards", "lines_of_code", "reynolds_number")],
        *[(n, LONG) for n in ("year_to_date_sales", "days_since_date", "salary", "id_count")],
        *[(n, SMALL) for n in ("education-num", "atomic_number", "order_number", "key", "NO", "Y")],
        *[(n, DURATION) for n in ("response_time", "time", "lap time", "mach_number", "target")],
        ("NO", LONG // 300),
        ("cell_number", LONG // 10),
        ("age", np.arange(20, 20 + ROWS)),
        ("cpu_time", LONG.astype(float) ** 2 * 10),
    ],
)
def test_a_measurement_is_kept_whatever_its_name_recalls(look, name, cells):
    assert look({"flow": FLOW, name: cells})[1][name].tolist() == list(cells)


@given(st.permutations(range(ROWS)), st.sampled_from(["response_time", "time", "size", "y"]))
def test_the_order_of_rows_drops_no_measurement(look, order, name):
    assert look({"flow": FLOW, name: DURATION[order]})[0][name] == "number"


@pytest.mark.parametrize("word", ["about 3000", "3000 kg", "<5", "E404"])
def test_a_stray_word_does_not_make_a_code_of_a_measurement(look, word):
    columns = {"flow": FLOW, "reading": [word, *(100 * SMALL[1:])]}
    with pytest.raises(InputError, match="line 2, column 'reading'"):
        look(columns)
    _, frame, warnings = look(columns, typed=True)
    assert frame["reading"].isna().tolist() == [True] + [False] * (ROWS - 1)
    assert f"{word!r} is not a finite number" in warnings


@pytest.mark.parametrize(
    ("columns", "name"),
    [
        ({"flow": FLOW, "anomaly": LABEL, "regime": FLAG}, "regime"),
        ({"changepoint": FLAG, "flow": FLOW, "anomaly": LABEL}, "changepoint"),
        ({"kind": LABEL * SMALL.clip(1, 3), "flow": FLOW, "label": LABEL}, "kind"),
        ({"flow": FLOW, "Outcome": FLAG}, "Outcome"),
        ({"voucher": 100 * LONG, "flow": FLOW}, "voucher"),
        ({"flow": FLOW, "src_port": LONG // 100}, "src_port"),
        ({"flow": FLOW, "place": RANDOM.permutation(ROWS)}, "place"),
        ({"flow": FLOW, "time": DURATION}, "time"),
        ({**{f"x{n}": FLOW for n in range(150)}, "label": LABEL, "shift": FLAG}, "shift"),
    ],
)
def test_a_doubtful_feature_is_named_with_the_flags_that_settle_it(look, columns, name):
    _, frame, warnings = look(columns)
    assert name in frame and f"{name!r} is a feature" in warnings and f"--ignore {name}" in warnings
    assert look(columns, keep=name)[2] == look(columns, ignore=name)[2] == ""


def test_a_doubtful_omission_is_named_and_keep_undoes_it(look):
    columns = {"flow": FLOW, "parcel_no": LONG}
    assert "--keep parcel_no" in look(columns)[2]
    assert list(look(columns, keep="parcel_no")[1]) == ["flow", "parcel_no"]


def test_an_ordinary_file_gets_no_warning(look):
    assert look({"salary": LONG, "smoker": FLAG, "visits": SMALL, "label": LABEL})[2] == ""


def test_without_a_header_the_id_and_the_class_are_named(look):
    text = pd.DataFrame({"a": LONG, "b": FLOW, "c": 2 + 2 * LABEL}).to_csv(
        index=False, header=False
    )
    first, last = look(text)[2].splitlines()
    assert "an id" in first and "--ignore column_1" in first
    assert "the class" in last and "--ignore column_3" in last


def test_a_table_of_words_has_a_header_only_if_its_first_row_stands_out(look):
    rows = "p,x,t\ne,b,f\ne,x,f\np,b,t\ne,x,t\n"
    assert len(look(rows, typed=True)[1]) == 5
    assert list(look("kind,x,bruised\n" + rows, typed=True)[1]) == ["kind", "x", "bruised"]


def test_a_warning_reaches_a_sweep_in_its_own_spelling(read, write):
    notes = read(write({"flow": FLOW, "anomaly": LABEL, "changepoint": FLAG}))[2]
    assert "warning: 'changepoint'" in notes and "'read.ignore=[changepoint]'" in notes


def test_no_column_that_is_left_out_is_hidden(read, write):
    notes = read(write({"flow": FLOW, "label": LABEL} | {f"a{n}_id": LONG for n in range(30)}))[2]
    assert all(f"'a{n}_id'" in notes for n in range(30))


@pytest.mark.parametrize(
    ("cells", "levels"),
    [
        (cycle(0.3, 0.3, 0.1 + 0.2), 1),
        (cycle(0.0, 0.0, 0.1 + 0.2 - 0.3), 1),
        ([7.0, *cycle(0.3, 0.3, 0.1 + 0.2)[1:]], 2),
        (cycle(0.0, 0.0, 1e-17), 2),
        (cycle(0.3, 0.3, 0.300000001), 2),
        (cycle(2.0**52, 2.0**52, 2.0**52 + 1), 2),
    ],
)
def test_only_a_spread_of_rounding_size_is_no_spread(look, cells, levels):
    assert look({"flow": FLOW, "rate": cells})[1]["rate"].nunique() == levels


def test_the_typed_reading_keeps_categories_and_gaps(write):
    columns = {
        "flow": [None, *FLOW[1:]],
        "protocol": cycle("tcp", "udp", None),
        "doors": cycle(2, 4, "5more"),
        "status_code": cycle(200, 404, 500),
        "gear": cycle(1, 2, 3),
        "remark": [f"seen by {n}" for n in LONG],
        "label": LABEL,
    }
    frame, labels, _ = read_frame(write(columns), ReadOptions(typed=True, categories=("gear",)))
    assert labels.tolist() == LABEL.tolist()
    np.testing.assert_array_equal(frame["flow"], [np.nan, *FLOW[1:]])
    assert {name: list(frame[name].cat.categories) for name in list(frame)[1:]} == {
        "protocol": ["tcp", "udp"],
        "doors": ["2", "4", "5more"],
        "status_code": ["200", "404", "500"],
        "gear": ["1", "2", "3"],
    }
    assert frame["protocol"].isna().sum() == 13


def test_spellings_of_a_word_are_one_category_but_letters_differ(look):
    sites = cycle("Zürich", "Zürich", "ZÜRICH", "Zu\u0308rich.", "m", "M", None)
    frame = look({"flow": FLOW, "site": sites}, typed=True)[1]
    assert frame["site"].value_counts().to_dict() == {"Zürich": 24, "m": 6, "M": 5}


def test_nominal_attributes_are_categories_and_the_last_holds_the_classes(write):
    path = write(
        "@relation r\n@attribute a real\n@attribute b {1,none,3}\n@attribute c {x,y}\n@data\n"
        "0.5,1,x\n1.5,3,y\n?,3,x\n2.5,none,x\n"
    )
    frame, classes, _ = read_frame(path, ReadOptions(typed=True, task="classification"))
    assert frame["b"].tolist() == ["1", "3", "3", "none"] and classes.tolist() == [
        "x",
        "y",
        "x",
        "x",
    ]
    with pytest.raises(InputError, match=r"'a' has 3 different values.*read\.label=NAME"):
        read_frame(path, ReadOptions(task="classification", label="a", missing="drop"))


def test_the_package_imports_no_heavy_library():
    code = "import sys, benchdata.files; print({'pandas', 'sklearn', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


AMOUNTS = RANDOM.normal(500, 90, ROWS).round(2)


@pytest.mark.parametrize(
    ("form", "cell", "value"),
    [
        *[("${}", cell, -510) for cell in ("($510.00)", "$(510)", "-$510", "$ −510", "$510-")],
        *[("${}", cell, 0) for cell in ("$-", " $ -   ", "0")],
        *[("${}", cell, np.nan) for cell in ("TBD", "€510", "($510")],
        ("${}", "$95,000.00", 95_000),
        ("{}", "$95,000.00", 95_000),
        ("{} €", "(510.5 €)", -510.5),
        ("USD {}", "510", 510),
        ("R$ {}", "+R$ .5", 0.5),
        ("{}%", "(5%)", -5),
        ("{}%", "Not Available", np.nan),
        ("{}", "510%", 510),
        ("{}", "51000%", np.nan),
        ("{} kg", "510 g", np.nan),
    ],
)
def test_one_untidy_cell_does_not_lose_a_column_of_amounts(look, form, cell, value):
    cells = [*map(form.format, AMOUNTS[1:]), cell]
    _, frame, warnings = look({"flow": FLOW, "paid": cells}, typed=True)
    np.testing.assert_array_equal(frame["paid"], [*AMOUNTS[1:], value])
    assert (repr(cell) in warnings) == np.isnan(value)


@pytest.mark.parametrize("form", ["{}", "{}%", "${}"])
def test_a_placeholder_may_fill_most_cells(look, form):
    cells = [*map(form.format, AMOUNTS[:15]), *["Not Available"] * 25]
    frame = look({"flow": FLOW, "rate": cells}, typed=True)[1]
    np.testing.assert_array_equal(frame["rate"], [*AMOUNTS[:15], *[np.nan] * 25])


@pytest.mark.parametrize("cell", ["TBD", ""])
def test_amounts_with_a_gap_do_not_stop_a_reading_that_takes_no_gaps(look, cell):
    columns = {"flow": FLOW, "paid": [*map("${}".format, AMOUNTS[2:]), "($5)", cell]}
    _, frame, warnings = look(columns)
    assert list(frame) == ["flow"] and f"line 41, column 'paid': {cell!r}" in warnings
    assert look(columns, missing="drop")[1]["paid"].tolist() == [*AMOUNTS[2:], -5]


def test_a_name_with_a_currency_and_a_year_is_no_amount(look):
    assert list(look({"USD 2020": FLOW, "USD 2021": AMOUNTS})[1]) == ["USD 2020", "USD 2021"]


def test_a_few_amounts_beside_a_common_word_stay_categories_as_written(look):
    cells = cycle("2 years", "3 years", "4 years", "10+ years")
    assert look({"flow": FLOW, "employed": cells}, typed=True)[1]["employed"].tolist() == cells


@pytest.mark.parametrize(
    ("cell", "codes"),
    [
        ("-999.0", [-999]),
        ("$-999", ["-999"]),
        (" Tbd", "TBD"),
        ("-200", "-999,-200"),
        ("x", [1, "x"]),
    ],
)
def test_missing_values_names_the_codes_for_a_gap(look, cell, codes):
    columns = {"flow": FLOW, "no2": [*AMOUNTS[5:], *[cell] * 5]}
    _, frame, warnings = look(columns, typed=True, missing_values=codes)
    np.testing.assert_array_equal(frame["no2"], [*AMOUNTS[5:], *[np.nan] * 5])
    assert warnings == ""


def test_missing_values_reach_arrays_and_follow_the_decimal_mark(read, tmp_path):
    np.savez(tmp_path / "a.npz", X=[[1.5], [-999], [3.5], [0]], y=[0, 0, 1, 0])
    text = "a;label\n1,5;0\n-999,0;0\n3,5;1\n0;0\n"
    for content, code in ((tmp_path / "a.npz", -999), (text, "-999,0")):
        assert read(content, missing_values=code, missing="drop")[0] == [[1.5], [3.5], [0]]


@pytest.mark.parametrize(
    ("others", "code", "is_likely"),
    [
        (FLOW, -999, True),
        (FLOW - 50, -200, True),
        (AMOUNTS, -1, True),
        (SMALL, 99, True),
        (FLOW, 999.9, True),
        ([1e6, *np.tile(FLOW, 5)], 9999, True),
        (2 * AMOUNTS, 999, False),
        (FLOW - 50, -5, False),
        (SMALL // 2 * (SMALL > 3), -1, False),
        (FLOW, 0, False),
    ],
)
def test_a_likely_code_for_a_gap_gets_a_warning(look, others, code, is_likely):
    warnings = look({"no2": [*others, code, code, code]})[2]
    assert (f"{code} fills 3 cells of 'no2'" in warnings) == is_likely
    assert warnings.endswith(f"give --missing-values {code}") == is_likely


@pytest.mark.parametrize(
    ("row", "rows"),
    [
        ("-,-,-", 3),
        (",-,", 3),
        ("yyyy-mm-dd,[-],", 3),
        ("-,kg,—", 3),
        ("2024-01-01,-,-", 4),
        (",NA,NA", 4),
    ],
)
def test_a_row_of_dashes_below_the_header_holds_units(look, row, rows):
    text = f"day,flow,heat\n{row}\n2024-01-02,1.5,2\n2024-01-03,2.5,7\n2024-01-04,0.5,4\n"
    assert len(look(text, typed=True)[1]) == rows
