"""Labels, the columns that are not features, and missing values."""

import numpy as np
import pandas as pd
import pytest

from benchdata import InputError

A = [1.5, 0.5, 4.5, 2.5, 9.5, 3.5]
Y = [0, 1, 0, 0, 1, 0]


def table(**columns):
    return pd.DataFrame({"a": A, **columns}).to_csv(index=False)


def labels(normal, anomaly):
    return [anomaly if y else normal for y in Y]


@pytest.mark.parametrize(
    "pair",
    [(0, 1), (0.0, 1.0), ("FALSE", "True"), (" no", "YES "), ("N", "y"), ("normal", "Outlier")],
)
@pytest.mark.parametrize("name", ["label", "Class", "isAnomaly", "y"])
def test_clear_labels_need_no_option(read, name, pair):
    assert read(table(**{name: labels(*pair)}))[:2] == ([[a] for a in A], Y)


@pytest.mark.parametrize(
    ("column", "options"),
    [
        (labels(1, -1), {"anomaly": -1}),
        (labels(-1, 1), {"anomaly": "+1.0"}),
        (labels(1, 2), {"normal": 1}),
        (labels("n", "o"), {"anomaly": "O"}),
        (["ok", "dos", "ok", "OK", "probe", "ok"], {"normal": "ok"}),
        ([0, 2, 1, 0, 3, 1], {"anomaly": [2, 3]}),
    ],
)
def test_ambiguous_labels_are_asked_about(read, column, options):
    with pytest.raises(InputError, match=r"'class' has .*\(\d rows\).*read\.anomaly=VALUE"):
        read(table(**{"class": column}))
    assert read(table(**{"class": column}), **options)[1] == Y


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"defect": Y}, {}, r"read.label=NAME \(columns with two values: 'defect'\)"),
        ({"label": Y, "outlier": Y}, {}, "may be any of 'label', 'outlier'"),
        ({"is_ok": Y}, {"label": "is_ok"}, "Say which of them mark anomalies"),
        ({"label": Y}, {"label": "lable"}, "no column 'lable'; its columns are 'a', 'label'"),
        ({"label": Y}, {"ignore": "b"}, "no column 'b'"),
        ({"label": Y}, {"ignore": "a"}, "no numeric feature"),
        ({"label": Y}, {"anomaly": "yes"}, "and no 'yes'"),
        ({"label": Y}, {"label": 2, "features": "label"}, "both the label and a feature"),
        ({"label": [0] * 6}, {}, "none of its 6 rows are anomalies"),
        ({"label": [*Y[:5], None]}, {"missing": "impute"}, "line 7, column 'label'.*never imputed"),
    ],
)
def test_label_problems_name_the_remedy(read, columns, options, message):
    with pytest.raises(InputError, match=message):
        read(table(**columns), **options)


def test_with_no_header_two_binary_columns_are_not_chosen_between(read):
    text = table(b=Y[::-1], c=Y).partition("\n")[2]
    with pytest.raises(InputError, match="'column_2', 'column_3'"):
        read(text)
    assert read(text, label=3)[1] == Y


@pytest.mark.parametrize(
    ("name", "cells", "reason"),
    [
        ("ID", [7, 3, 9, 4, 1, 8], "id"),
        ("customerId", [7, 3, 9, 4, 1, 8], "id"),
        ("n", range(11, 17), "id"),
        ("day", ["2024-01-31"] * 6, "date"),
        ("day", ["31.01.2024"] * 6, "date"),
        ("start_date", [20240131] * 6, "date"),
        ("created_at", [1.7e9, 1.6e9] * 3, "date"),
        ("Time", [0, 0, 1, 5, 6, 9], "date"),
        ("host", ["192.168.100.20"] * 6, "text, such as '192.168.100.20'"),
        ("zone", ["1", "2b", "3c", "x", "y", "4"], "text, such as '2b'"),
        ("spare", [None] * 6, "empty"),
        ("attack_label", [3, 1, 2, 2, 1, 3], "named like a label"),
    ],
)
def test_a_column_that_is_no_feature_is_named(read, name, cells, reason):
    X, _, notes = read(table(**{name: cells}, label=Y), label="label")
    assert np.ravel(X).tolist() == A
    assert f"{name!r} ({reason})" in notes


@pytest.mark.parametrize("name", ["time", "acid", "humidity", "y", "uv_index"])
def test_a_measurement_stays_a_feature(read, name):
    assert read(table(x=A, **{name: [7, 3, 9, 4, 1, 8]}, label=Y))[0][0] == [1.5, 1.5, 7]


def test_features_and_ignore_override_the_reader(read):
    text = table(Serial_No=range(6), on=labels("no", "yes"), label=Y)
    X, _, notes = read(text)
    assert X[1] == [0.5, 1] and "false or no as 0: 'on'" in notes
    assert read(text, features=["serial no", "A"])[0][2] == [4.5, 2]
    assert read(text, ignore=["1"])[0] == [[y] for y in Y]


def test_repeated_names_keep_both_columns(read):
    X, _, notes = read("a,a,label\n1.5,2,0\n3.5,4,1\n")
    assert X == [[1.5, 2], [3.5, 4]] and "'a_2'" in notes


@pytest.mark.parametrize("cell", ["", "NA", " n/a", "?", "-", "inf", "#DIV/0!", "about 3", "no"])
def test_a_missing_value_is_named_imputed_or_dropped(read, cell):
    text = "Title\n\n" + table(b=[1, 2, cell, 4, 8, 50], label=Y)
    with pytest.raises(InputError, match=r"line 6, column 'b'.*missing=impute.*missing=drop"):
        read(text)
    X, y, notes = read(text, missing="impute")
    assert (X[2], y) == ([4.5, 4], Y) and "median for 1 missing value, from line 6" in notes
    X, y, notes = read(text, missing="drop")
    assert [row[1] for row in X] == [1, 2, 4, 8, 50] and y == [0, 1, 0, 1, 0]
    assert "dropped 1 row" in notes


def test_a_row_without_a_label_can_be_dropped(read):
    X, y, notes = read(table(label=[None, *Y[1:]]), missing="drop")
    assert (X, y) == ([[a] for a in A[1:]], Y[1:]) and "1 row with no label, from line 2" in notes
