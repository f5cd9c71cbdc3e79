import json
import shutil
import socket
import time
from pathlib import Path

import psutil
import pytest
import yaml

from benchdata.datasets._resolve import resolve_datasets
from runners.planning._spec import Algorithm, RunSpec
from runners.sweep import main

HERE = Path(__file__).parent


@pytest.fixture(autouse=True)
def offline(monkeypatch, tmp_path):
    monkeypatch.setenv("UCF_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    with socket.socket() as closed:  # a port of our own, on which nothing listens
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("UCF_MIRROR_URL", f"http://127.0.0.1:{closed.getsockname()[1]}")
        yield


@pytest.fixture
def sweep(capsys):
    """Run the command in this process, and return its status and all that it printed."""

    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, "".join(capsys.readouterr())

    return run


@pytest.fixture
def no_tables(monkeypatch):
    monkeypatch.setattr("analysis.report.write_summary", lambda frame, out: "")


@pytest.fixture
def quick_start(monkeypatch):
    """The processes that start from now on lack scipy.stats, which a toy detector can spare."""
    monkeypatch.syspath_prepend(HERE.parent / "quick_start")
    monkeypatch.setenv("PYTHONPATH", str(HERE.parent / "quick_start"))


@pytest.fixture
def toy_file(tmp_path, quick_start):
    shutil.copy(HERE / "toy_detectors.py", tmp_path)

    def write(name="toy", **keys):
        content = {"_target_": "toy_detectors.Toy", "higher_is": "anomalous", **keys}
        (tmp_path / f"{name}.yaml").write_text(yaml.safe_dump(content))
        return f"{name}.yaml"

    return write


@pytest.fixture(scope="session")
def toy_spec():
    (dataset,) = resolve_datasets(["demo_wine"], download=False)

    def make(params=None, algorithm=None, **fields):
        defaults = {
            "name": "toy",
            "display_name": "Toy",
            "target": "toy_detectors.Toy",
            "params": json.dumps(params or {}),
            "higher_is": "anomalous",
            "source": HERE / "toy.yaml",
        }
        built = Algorithm(**defaults | (algorithm or {}))
        return RunSpec(**{"dataset": dataset, "algorithm": built, "seed": 42} | fields)

    return make


@pytest.fixture(scope="session")
def wait_for():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.05)

    return wait


@pytest.fixture(scope="session")
def is_gone():
    def gone(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return gone
