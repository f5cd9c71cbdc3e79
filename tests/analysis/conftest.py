import csv
import os
import shutil
from itertools import product

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from analysis.command import main as _main
from benchdata.datasets._catalogue import adbench_catalogue
from benchdata.records._record import RunRecord
from benchdata.records._store import runs_frame, write_runs_csv

CATALOGUE = adbench_catalogue()
AWKWARD = '=a_b % & <i>"c"</i> $x^2$ \\d {e} #~|*[f]--é中'


def _record(dataset="wine", algorithm="a", degree=None, seed=42, ap=0.5, **changes):
    """A finished run, or a failed one if `ap` is a status."""
    entry = CATALOGUE.get(dataset, CATALOGUE["wine"])
    results = {"ap": ap, "auroc": ap, "train_time": 1.0, "inference_time": 2.0, "total_time": 3.0}
    fields = {
        **({"status": ap} if isinstance(ap, str) else {"status": "ok", **results}),
        **{name: getattr(entry, name) for name in ("samples", "features", "anomalies")},
        **dict.fromkeys(("data_hash", "scaler", "target", "cpu", "commit"), "x"),
        "display_name": algorithm.upper(),
        "key": f"{dataset}-{algorithm}-{degree}-{seed}".encode().hex(),
        "test_size": 0.3,
        "params": "{}",
        "time_limit_s": 60.0,
        "memory_limit_gb": 1.0,
        "threads": 1,
        "versions": '{"numpy": "2.0"}',
        "finished_at": "2026-01-01T00:00:00Z",
    }
    return RunRecord(
        dataset=dataset, algorithm=algorithm, degree=degree, seed=seed, **fields | changes
    )


@pytest.fixture(scope="session")
def record():
    return _record


@pytest.fixture(scope="session")
def frame():
    """Runs from (dataset, algorithm, degree, seed, ap) tuples."""
    return lambda *rows: runs_frame(_record(*row) for row in rows)


@pytest.fixture
def save(tmp_path):
    def write(runs, name="runs.csv"):
        write_runs_csv(runs, tmp_path / name)
        return tmp_path / name

    return write


@pytest.fixture
def analyse(tmp_path, capsys, monkeypatch):
    """Run the command into tmp_path/out, and return its status and all that it printed.

    Rendering takes most of a report's time, so figures are at most drawn. See `report` for them.
    """

    def run(*arguments, draw=False):
        def write_plot(plot, folder, formats=("png",)):
            if draw:
                plot.draw(Figure().subplots())
            folder.mkdir(exist_ok=True)
            Image.new("RGB", (1, 1)).save(folder / f"{plot.name}.{formats[0]}", "PNG")

        monkeypatch.setattr("analysis.report._write.write_plot", write_plot)
        status = _main([*map(str, arguments), "--out", str(tmp_path / "out")])
        return status, " ".join("".join(capsys.readouterr()).split())

    return run


@pytest.fixture
def table(tmp_path):
    """Read a table that `analyse` wrote, with its rows by their first cell."""

    def read(name):
        with (tmp_path / "out" / "tables" / f"{name}.csv").open(encoding="utf-8") as file:
            return {next(iter(row.values())): row for row in csv.DictReader(file)}

    return read


@pytest.fixture(scope="session")
def published(reference_dir):
    return reference_dir / "published" / "results_benchmark.csv"


@pytest.fixture(scope="session")
def awkward():
    return AWKWARD


@pytest.fixture(scope="session")
def uneven_runs():
    """Four algorithms on ten datasets, one of each with an awkward name; slow skips two."""
    rng, records = np.random.default_rng(0), []
    datasets = ["glass", "pima", "wbc", "cardio", "letter", "yeast", "musk", "http", "skin"]
    datasets.append(AWKWARD)
    variants = [("tuned", 2), ("tuned", 3), ("plain", None), ("slow", None), (AWKWARD, None)]
    for dataset, (algorithm, degree), seed in product(datasets, variants, (42, 43)):
        if algorithm != "slow" or dataset not in ("http", "skin"):
            ap = "error" if (dataset, algorithm) == ("musk", "plain") else rng.uniform(0.1, 0.9)
            text = {"display_name": algorithm, "message": AWKWARD * (ap == "error"), "cpu": AWKWARD}
            records.append(_record(dataset, algorithm, degree, seed, ap, **text))
    return runs_frame(records)


@pytest.fixture(scope="session")
def wide_runs():
    """Both protocols and two suites. A leads on ADBench and B on UCI; one-class adds 0.2 to AP."""
    ap = {"adbench": {"a": 0.4, "b": 0.3}, "uci": {"a": 0.2, "b": 0.7}}
    suites = {"wine": "adbench", "glass": "adbench", "uci_x": "uci", "uci_y": "uci"}
    records = []
    for dataset, algorithm, protocol in product(suites, "ab", ("contaminated", "one_class")):
        value = ap[suites[dataset]][algorithm] + 0.2 * (protocol == "one_class")
        fields = {"protocol": protocol, "suite": suites[dataset], "auroc": 0.5 + value / 2}
        records.append(_record(dataset, algorithm, ap=value, **fields))
    return runs_frame(records)


@pytest.fixture(scope="session")
def report(tmp_path_factory, uneven_runs):
    """A full report of `uneven_runs`, with a conflict and a reproduction check."""
    folder = tmp_path_factory.mktemp("report")
    write_runs_csv(uneven_runs, folder / "runs.csv")
    write_runs_csv(uneven_runs.tail(12).assign(ap=0.05), folder / "other.csv")
    runs, other, out = (str(folder / name) for name in ("runs.csv", "other.csv", "out"))
    assert _main([runs, other, "--against", other, "--out", out]) == 0
    return folder / "out"


@pytest.fixture(scope="session")
def program():
    def find(*names):
        if path := next(filter(None, map(shutil.which, names)), None):
            return path
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        return stop(f"{names[0]} is not on PATH")

    return find
