import csv
import re
import subprocess
import sys
from collections import Counter

import numpy as np

from benchdata.datasets import adbench_catalogue, resolve_datasets


def test_it_has_files_1_to_47_in_the_papers_categories():
    entries = adbench_catalogue().values()
    numbers, names = zip(*(entry.file.lower().split("_", 1) for entry in entries), strict=True)
    assert sorted(map(int, numbers)) == list(range(1, 48))
    assert names == tuple(f"{entry.name}.npz" for entry in entries)
    assert Counter(entry.category for entry in entries) == {
        "Small": 12,
        "Medium": 15,
        "Large": 11,
        "High-dimensional": 9,
    }


def test_it_equals_the_papers_appendix(reference_dir):
    paper = (reference_dir / "paper.tex").read_text(encoding="utf-8")
    table = paper[: paper.index(r"\label{tab:datasets_properties}")].rpartition(r"\midrule")[2]
    table = re.sub(r"\\(?:textbf|underline)\{(.*?)\}", r"\1", table)
    rows = [re.sub(r"[$\\]", "", line).strip().split(" & ") for line in table.splitlines()]
    published = {
        row[0]: (*map(int, row[1:4]), float(row[4]), *row[5:]) for row in rows if len(row) == 7
    }
    assert published == {
        e.name: (
            *(e.samples, e.features, e.anomalies),
            *(round(100 * e.anomalies / e.samples, 2), e.category, e.ratio_group),
        )
        for e in adbench_catalogue().values()
    }


def test_it_equals_the_manifest(reference_dir):
    with (reference_dir / "adbench" / "manifest.csv").open() as file:
        manifest = list(csv.reader(file))[1:]
    assert manifest == [list(map(str, vars(e).values()))[:7] for e in adbench_catalogue().values()]


def test_the_real_files_verify_and_have_the_catalogues_shape(reference_dir):
    folder = reference_dir / "adbench"
    present = [name for name, e in adbench_catalogue().items() if (folder / e.file).exists()]
    assert len(present) >= 44
    for dataset in resolve_datasets(present, folder, download=True):
        X, y = dataset.load()
        assert (*X.shape, y.sum()) == (dataset.samples, dataset.features, dataset.anomalies)
        assert X.dtype == np.float64 and X.flags.c_contiguous and y.shape == (len(X),)


def test_planning_imports_nothing_heavy():
    code = (
        "import sys; from benchdata.datasets import resolve_datasets;"
        "print(resolve_datasets(['census', 'uci'], download=False)[0].features,"
        "{'pandas', 'sklearn', 'pooch', 'scipy', 'numba', 'pydantic'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout == "500 set()\n", result.stderr


def test_the_overlaps_that_the_manual_states(reference_dir):
    names = ["wbc", "breastw", "satimage-2", "satellite"]
    datasets = resolve_datasets(names, reference_dir, download=True)
    rows = [set(map(tuple, dataset.load()[0].tolist())) for dataset in datasets]
    assert rows[0] < rows[1] and rows[2] < rows[3]
    assert list(map(len, rows)) == [d.distinct_rows for d in datasets] == [223, 449, 5801, 6435]
