"""Files in macrOData's format, and the OddBench suite."""

import csv
import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml

from benchdata import InputError
from benchdata.datasets import Design, complete_catalogue, resolve_datasets
from benchdata.datasets._catalogue import builtin_entries

X = np.random.RandomState(0).normal(size=(50, 3))
Y = (np.arange(50) >= 44).astype(int)


class Tattler:
    """Fails the test that unpickles it."""

    def __reduce__(self):
        return pytest.fail, ("a pickled array was loaded",)


@pytest.fixture
def save(tmp_path):
    def save(name="pumps", cut=20, **others):
        arrays = {"train": X[:cut], "test": X[cut:], "train_labels": Y[:cut]}
        arrays |= {"test_labels": Y[cut:], "tags": np.array([Tattler()])}
        np.savez_compressed(tmp_path / f"{name}.npz", **arrays | others)
        return tmp_path / f"{name}.npz"

    return save


def resolve(path, **options):
    return resolve_datasets([path], download=False, read_options=options)


def test_one_class_keeps_the_files_split_and_contaminated_pools_it(save):
    (dataset,) = resolve(save())
    values, labels = dataset.load()
    assert np.array_equal(values, X) and np.array_equal(labels, Y) and not dataset.notes
    for seed in (1, 2):
        train, test = Design(dataset, "one_class").split_rows(labels, seed)
        assert (train.tolist(), test.tolist()) == (list(range(20)), list(range(20, 50)))
    train, test = Design(dataset).split_rows(labels, 1)
    assert (len(train), labels[train].sum(), len(test)) == (35, 4, 15)


def test_the_same_rows_with_another_split_are_another_task(save):
    save("a", cut=20)
    first, second = resolve(save("b", cut=21).parent)
    assert (first.train_rows, second.train_rows) == (20, 21)
    assert first.data_hash != second.data_hash
    save("a", cut=21)
    with pytest.raises(InputError, match="changed since"):
        first.load()


def test_a_split_that_is_not_one_class_is_not_taken_for_one(save):
    (dataset,) = resolve(save(cut=46))
    train, _ = Design(dataset, "one_class").split_rows(Y, 1)
    assert not Y[train].any() and "own split is not used" in dataset.notes[0]


def test_read_options_are_not_ignored_in_silence(save):
    assert "do not apply" in resolve(save(), ignore="1")[0].notes[0]


def test_what_the_second_release_read_from_such_a_file_is_still_read(save):
    (part,) = resolve(save(), sheet="test", label="test_labels")
    assert np.array_equal(part.load()[0], X[20:]) and not part.train_rows
    (named,) = resolve(save(X=X[40:], y=Y[40:]))
    assert np.array_equal(named.load()[0], X[40:]) and not named.train_rows


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"train": np.array([Tattler()])}, "Object arrays cannot be loaded"),
        ({"test": X[20:, :2]}, "train has 3 columns, and test has 2"),
        ({"test": X[20:] * np.nan}, "test must be a matrix of finite"),
        ({"test": X[20:] * 1j}, "real numbers"),
        ({"test_labels": Y[21:]}, "test_labels must be a 0 or 1 for each row"),
        ({"test_labels": Y[20:] * 2 - 1}, "test_labels must be a 0 or 1"),
    ],
)
def test_a_faulty_file_is_refused(save, arrays, message):
    with pytest.raises(InputError, match=f"pumps.npz has the arrays of a macrOData.*{message}"):
        resolve(save(**arrays))


def test_a_users_suite_holds_the_split_and_may_have_a_later_suites_name(save):
    path = save().with_suffix(".yaml")
    draft = {"suite": "oddbench", "datasets": {"oddbench_bustracking": {"file": "pumps.npz"}}}
    path.write_text(yaml.safe_dump(draft))
    path.write_text(complete_catalogue(path))
    (dataset,) = resolve(path)
    assert dataset.train_rows == 20 and np.array_equal(dataset.load()[0], X)


def test_the_catalogue_follows_from_the_manifest(reference_dir):
    with (reference_dir / "oddbench" / "manifest.csv").open() as file:
        manifest = {tuple(row.values())[1:] for row in csv.DictReader(file)}
    facts = [
        (e.file, e.size, e.sha256, e.train_rows, e.samples - e.train_rows, e.features, e.anomalies)
        for e in builtin_entries("oddbench").values()
    ]
    assert {tuple(map(str, each)) for each in facts} == manifest


def test_a_real_file_is_found_by_name_and_recognised_as_a_copy(reference_dir, tmp_path):
    (dataset,) = resolve_datasets(["oddbench_allegationanalysis"], reference_dir, download=True)
    values, labels = dataset.load()
    _, test = Design(dataset, "one_class").split_rows(labels, 42)
    with np.load(dataset.path) as arrays:
        assert np.array_equal(values[test], arrays["test"])
        assert np.array_equal(labels[test], arrays["test_labels"])
    copy = Path(shutil.copy(dataset.path, tmp_path / "mine.npz"))
    assert resolve(copy)[0].name == dataset.name
    assert resolve(copy, sheet="test", label="test_labels")[0].name == "mine"
