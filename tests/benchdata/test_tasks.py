"""The task rule, and the UCI suite that is made with it."""

import csv
import hashlib
import io
import pickle
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import arff

from benchdata import InputError
from benchdata.datasets import _task, resolve_datasets
from benchdata.datasets._catalogue import builtin_entries
from benchdata.datasets._reading import read_task
from benchdata.datasets._task import Task, draw_task, standard_form

UCI = list(builtin_entries("uci").values())
ARFF = """% a comment with @data in it
@RELATION pumps
@attribute 'flow rate' numeric
@attribute valve {01,1,'?','half, open'}
@attribute class {a,b}
@DATA
0.1,01,a
?,1,b
0.3,'?',a
% between rows
0.4,'half, open',a
0.4,?,b
"""


@pytest.mark.parametrize(
    ("sizes", "normal", "anomalies"),
    [
        ((900, 500, 500), 900, 100),
        ((98, 50), 98, 10),
        ((20, 19), 20, 8),
        ((900, 3, 2), 900, 5),
        ((7000, 6500), 6000, 666),
    ],
)
def test_the_largest_class_is_normal_and_the_rest_is_thinned(sizes, normal, anomalies):
    classes = np.random.default_rng(0).permutation(np.repeat(range(len(sizes)), sizes))
    kept, y = draw_task(classes.tolist())
    assert (len(y) - y.sum(), y.sum()) == (normal, anomalies)
    assert np.array_equal(y, classes[kept] != 0) and (np.diff(kept) > 0).all()


def test_the_draw_is_the_same_everywhere():
    # The eight lowest of `printf %d $row | sha256sum`, for the rows 20 to 38.
    kept, y = draw_task(["a"] * 20 + ["b"] * 19)
    assert kept[y == 1].tolist() == [21, 23, 26, 27, 28, 29, 30, 36]


@given(st.lists(st.sampled_from("abc"), min_size=2, max_size=80))
def test_the_names_of_the_classes_decide_nothing(classes):
    kept, y = draw_task(classes)
    renamed = draw_task([{"a": 3, "b": 1, "c": 2}[name] for name in classes])
    assert np.array_equal(kept, renamed[0]) and np.array_equal(y, renamed[1])
    assert classes[kept[y == 0][0]] == max(classes, key=classes.count)


def test_nominal_values_stay_as_written_and_a_question_mark_is_a_gap(tmp_path):
    (tmp_path / "pumps.arff").write_text(ARFF, newline="\r\n")
    X, y, *_ = task = read_task(tmp_path / "pumps.arff", None)
    assert y.tolist() == [0, 1, 0, 0, 1]
    np.testing.assert_array_equal(X["flow rate"], [0.1, np.nan, 0.3, 0.4, 0.4])
    assert list(X["valve"].cat.categories) == ["01", "1", "half, open"]
    assert X["valve"].cat.codes.tolist() == [0, 1, -1, 2, -1]
    assert task.describe()["encoded_features"] == 5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("@DATA", "", "nor `@data`"),
        ("0.1,01,a", "0.1,2,a", "'2' is not a declared value of 'valve'"),
        ("0.1,01,a", "inf,01,a", "infinite"),
        ("?,1,b", "?,1", "line 8 has 2 cells, not 3"),
        ("?,1,b", "?,1,?", "every row needs a class"),
        (",b\n", ",a\n", "two classes or more"),
        ("valve", "class", "its own name"),
    ],
)
def test_an_arff_file_that_is_not_plain_is_refused(tmp_path, old, new, message):
    (tmp_path / "pumps.arff").write_text(ARFF.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_task(tmp_path / "pumps.arff", None)


def test_quoted_categories_keep_the_hash_that_the_second_release_gave(tmp_path):
    (tmp_path / "colours.arff").write_text(
        """@relation r
@attribute a numeric
@attribute k {"dark red", blue, 'light, blue'}
@attribute c {"x","y"}
@data
1,"dark red","x"
2, blue,"x"
3,'light, blue',"y"
"""
    )
    stored = "08af6ac439f63d9f68c5741408f0301e0ab5b4560ed6caa8fa638a794108b596"
    assert read_task(tmp_path / "colours.arff", None).hash() == stored


def test_the_hash_of_a_frame_follows_its_values_and_types_alone():
    def hashed(numbers, words, dtype="category", names="xw"):
        frame = pd.DataFrame({names[0]: numbers, names[1]: pd.Series(words, dtype=dtype)})
        return Task(standard_form(frame), np.array([0, 1])).hash()

    original = hashed([1.0, np.nan], ["1", "2"])
    other_order = pd.CategoricalDtype(["3", "2", "1"])
    assert original == hashed([1, -np.nan], ["1", "2"], other_order, names="ab")
    changed = [
        hashed([1.0, 0.0], ["1", "2"]),
        hashed([1.0, np.nan], ["2", "1"]),
        hashed([1.0, np.nan], ["1", "3"]),
        hashed([1.0, np.nan], ["1", None]),
        hashed([1.0, np.nan], [0, 1], float),
    ]
    assert len({original, *changed}) == 6


@given(st.lists(st.tuples(*[st.sampled_from([0.0, -0.0, 1.0, 2.0])] * 3), min_size=1))
def test_distinct_rows_are_counted(rows):
    assert Task(np.array(rows), np.zeros(1)).describe()["distinct_rows"] == len(set(rows))


def test_suites_are_known_by_the_names_of_their_datasets():
    suites = Counter(each.suite for each in resolve_datasets(builtin_entries(), download=False))
    assert suites == {"adbench": 47, "uci": 40, "oddbench": 220, "errors": 215}


def test_the_uci_catalogue_follows_from_the_manifest(reference_dir):
    with (reference_dir / "uci" / "manifest.csv").open() as file:
        manifest = list(csv.DictReader(file))
    for entry, row in zip(UCI, manifest, strict=True):
        assert (entry.file, str(entry.size), entry.sha256) == tuple(row.values())[:3]
        normal = min(int(row["its_rows"]), 6000)
        anomalies = min(int(row["rows"]) - int(row["its_rows"]), max(8, normal // 9))
        assert (entry.samples, entry.anomalies) == (normal + anomalies, anomalies)


def task_by_scipy(path, normal_class):
    """Return the task, with "?" for a nominal gap, using nothing of the harness."""
    lines = [line for line in path.read_text("utf-8").replace("'?'", "?").splitlines() if line]
    start = [line.strip().lower() for line in lines].index("@data") + 1
    header, rows = lines[:start], lines[start:]
    order = sorted(range(len(rows)), key=lambda row: hashlib.sha256(str(row).encode()).hexdigest())
    is_normal = [row.rpartition(",")[2].strip() == normal_class for row in rows]
    normal = [row for row in order if is_normal[row]][:6000]
    others = [row for row in order if not is_normal[row]][: max(8, len(normal) // 9)]
    # SciPy's parser is slow, so it gets only the rows that are kept.
    kept = [rows[row] for row in sorted(normal + others)]
    data, meta = arff.loadarff(io.StringIO("\n".join(header + kept)))
    columns = {}
    for name, kind in zip(meta.names()[:-1], meta.types(), strict=False):
        columns[name] = data[name].astype(str if kind == "nominal" else float)
    return pd.DataFrame(columns), data[meta.names()[-1]] != normal_class.encode()


def test_every_uci_task_is_what_scipy_reads_and_the_catalogue_says(reference_dir):
    with (reference_dir / "uci" / "manifest.csv").open() as file:
        largest = {row["file"]: row["largest_class"] for row in csv.DictReader(file)}
    datasets = resolve_datasets(["suite:uci"], reference_dir, download=True)
    assert len(datasets) == 40
    for dataset in pickle.loads(pickle.dumps(datasets)):
        X, y = dataset.load()
        assert isinstance(X, pd.DataFrame) == dataset.is_typed
        expected, labels = task_by_scipy(dataset.path, largest[dataset.path.name])
        if dataset.is_typed:
            nominal = expected.select_dtypes(exclude=float).columns
            assert list(X.select_dtypes("category")) == list(nominal)
            X = X.astype(dict.fromkeys(nominal, object)).fillna(dict.fromkeys(nominal, "?"))
            pd.testing.assert_frame_equal(X, expected, check_dtype=False, check_exact=True)
        else:
            assert np.array_equal(X, expected.to_numpy())
        assert np.array_equal(y, labels)
        assert dataset.distinct_rows == len(expected.drop_duplicates())
        assert dataset.encoded_features == pd.get_dummies(expected).shape[1]


def test_a_change_in_the_rule_cannot_pass_for_the_catalogues_task(reference_dir, monkeypatch):
    (dataset,) = resolve_datasets(["uci_ecoli"], reference_dir, download=True)
    monkeypatch.setattr(_task, "in_drawn_order", np.arange)
    with pytest.raises(InputError, match="does not give the task that the uci catalogue"):
        dataset.load()


@pytest.fixture
def species(tmp_path):
    rows = [
        f"{row}.5,{'' if row == 3 else row % 4},{'xy'[row % 2]},{'ccab'[row % 4]}"
        for row in range(60)
    ]
    (tmp_path / "species.csv").write_text("\n".join(["length,legs,colour,species", *rows]))
    return tmp_path / "species.csv"


def resolve(path, **options):
    return resolve_datasets([path], download=False, read_options=options)[0]


def test_a_users_classification_file_gets_the_same_rule(species):
    dataset = resolve(species, task="classification", features="length")
    X, y = dataset.load()
    kept, labels = draw_task(list("ccab" * 15))
    assert np.array_equal(X, kept[:, None] + 0.5) and np.array_equal(y, labels)
    assert X.flags.writeable and not dataset.is_typed and dataset.suite == ""
    assert "'c', is normal: the task keeps 30 of its rows, and 8 rows" in dataset.notes[-1]


def test_a_users_file_can_keep_its_categories_and_gaps(species):
    dataset = resolve(species, label="species", anomaly="a", typed=True)
    X, y = pickle.loads(pickle.dumps(dataset)).load()
    assert dataset.is_typed and (dataset.features, dataset.encoded_features) == (3, 4)
    assert X.dtypes.astype(str).tolist() == ["float64", "float64", "category"]
    assert np.flatnonzero(X["legs"].isna()).tolist() == [3] and y.sum() == 15
    species.write_text(species.read_text().replace("x", "y", 1))
    with pytest.raises(InputError, match="changed since"):
        dataset.load()


def test_typed_changes_nothing_in_a_file_of_numbers(species):
    options = {"label": "species", "anomaly": "a", "features": "length"}
    typed = resolve(species, typed=True, **options)
    assert not typed.is_typed and typed.data_hash == resolve(species, **options).data_hash


@pytest.mark.parametrize("name", ["ecoli", "credit-approval", "contraceptive-method-choice"])
def test_a_uci_table_read_as_a_users_file_gives_the_suites_task(reference_dir, name):
    own = resolve(reference_dir / "uci" / f"{name}.arff", task="classification", typed=True)
    assert (own.name, own.data_hash) == (name, builtin_entries()[f"uci_{name}"].data_hash)
