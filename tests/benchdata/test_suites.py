"""Suites by name, and a user's own suite. Every download goes to a server on loopback."""

import re
import shutil
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import numpy as np
import pytest
import yaml

from benchdata import InputError
from benchdata.datasets import download_files, resolve_datasets
from benchdata.datasets._catalogue import builtin_entries
from runners import fetch

MANUAL = Path(__file__).parents[2] / "docs" / "datasets.md"
CSV = "a,b,label\n1.5,2,0\n2.5,1,0\n0.5,7,1\n9.5,3,1\n"


class Handler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        self.server.requests.append(self.path)


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Serve the folder `public`, and work in the empty folder `work`."""
    for name in ("public", "work"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("UCF_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("UCF_MIRROR_URL", raising=False)
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path / "public")) as server:
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}"
        server.folder = tmp_path / "public"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def plant(server, capsys):
    """The manual's example of a catalogue, completed as the manual says."""
    rows = [f"{row % 7}.5,{row % 5},{int(row % 10 == 0)}" for row in range(40)]
    (server.folder / "pumps.csv").write_text("\n".join(["flow,head,fault", *rows]))
    rows = [f"{row},{'xy'[row % 2]},{'aabc'[row % 4]}" for row in range(60)]
    header = "@relation v\n@attribute t numeric\n@attribute k {x,y}\n@attribute c {a,b,c}\n@data"
    (server.folder / "valves.arff").write_text("\n".join([header, *rows]))
    draft = re.search(r"```yaml\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]
    Path("draft.yaml").write_text(re.sub(r"https://\S+", server.url, draft))
    assert fetch.main(["--complete", "draft.yaml", "--data-dir", str(server.folder)]) == 0
    Path("plant.yaml").write_text(capsys.readouterr().out)
    return Path("plant.yaml")


def names(*items, **options):
    return [dataset.name for dataset in resolve_datasets(items, download=False, **options)]


def test_a_third_suite_is_planned_offline_then_downloaded_and_loaded(plant, server, tmp_path):
    planned = resolve_datasets([plant], download=False)
    assert not server.requests and not (tmp_path / "cache").exists()
    pumps, valves = resolve_datasets([plant], download=True)
    assert [pumps, valves] == planned and pumps.path == tmp_path / "cache/plant/pumps.csv"
    assert (pumps.name, pumps.suite, pumps.distinct_rows) == ("plant_pumps", "plant", 35)
    X, y = pumps.load()
    assert X[11].tolist() == [4.5, 1] and np.flatnonzero(y).tolist() == [0, 10, 20, 30]
    X, y = valves.load()
    assert valves.is_typed and valves.encoded_features == 3
    assert (len(X), y.sum()) == (38, 8) and np.array_equal(y, X["t"] % 4 >= 2)


def test_a_sweeps_read_options_leave_a_suite_alone(plant):
    plain = resolve_datasets([plant], download=False)
    assert resolve_datasets([plant], download=False, read_options={"ignore": "flow"}) == plain


def test_the_command_lists_and_fetches_a_third_suite(plant, server, capsys):
    assert fetch.main(["--list", str(plant), "uci"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 43 and lines[1].split()[:4] == ["plant_pumps", "40", "2", "4"]
    assert not server.requests
    assert fetch.main([str(plant), "--data-dir", "data"]) == 0
    assert resolve_datasets([plant], "data", download=True)[0].load()[0].shape == (40, 2)


def test_a_download_never_replaces_a_users_file_of_the_same_name(plant):
    Path("pumps.csv").write_text(CSV)
    assert fetch.main([str(plant), "--data-dir", "."]) == 0
    assert Path("pumps.csv").read_text() == CSV
    assert resolve_datasets([plant], ".", download=True)[0].load()[0].shape == (40, 2)


def test_a_suite_with_no_url_lies_beside_its_catalogue(plant, server):
    plant.write_text(re.sub(r"url: .*\n", "", plant.read_text()))
    shutil.copy(server.folder / "pumps.csv", ".")
    with pytest.raises(InputError, match=r"1 of .*\n.*has no url: plant_valves"):
        resolve_datasets([plant], download=True)
    shutil.copy(server.folder / "valves.arff", ".")
    assert [len(d.load()[1]) for d in resolve_datasets([plant], download=True)] == [40, 38]


def test_faults_in_all_suites_are_named_at_once(plant, server):
    (server.folder / "pumps.csv").write_text(CSV)
    with pytest.raises(InputError) as error:
        resolve_datasets(["wine", plant, "uci_ecoli"], server.folder, download=True)
    assert str(error.value).splitlines()[1:3] == [
        "  missing: wine (45_wine.npz), uci_ecoli (ecoli.arff)",
        "  damaged, or another version (wrong SHA-256): plant_pumps (pumps.csv)",
    ]


def test_a_missing_suite_is_told_in_a_few_lines_and_each_file_once(server):
    with pytest.raises(InputError, match=r"(?s)lacks 265 of.*260 more.* oddbench errors`") as error:
        resolve_datasets(["oddbench", "errors"], server.folder, download=True)
    assert len(str(error.value)) < 1000


def test_a_file_that_five_tasks_share_is_fetched_once_from_its_own_path(reference_dir, server):
    served = server.folder / "csv" / "openintro" / "bdims.csv"
    served.parent.mkdir(parents=True)
    shutil.copy(reference_dir / "tables" / "openintro-bdims.csv", served)
    entries = [entry for name, entry in builtin_entries("errors").items() if "bdims" in name]
    source = replace(entries[0].source, url=server.url)
    download_files([replace(entry, source=source) for entry in entries], Path("data"))
    assert server.requests == ["/csv/openintro/bdims.csv"]
    assert resolve_datasets([entries[-1].name], "data", download=True)[0].load()[1].sum() == 10


def test_options_changed_after_completion_are_noticed(plant):
    plant.write_text(plant.read_text().replace("label: fault", "label: fault\n      anomaly: 0"))
    with pytest.raises(InputError, match="--complete"):
        resolve_datasets([plant], download=True)[0].load()


def test_two_suites_cannot_share_a_dataset_name(plant):
    Path("other.yaml").write_text(plant.read_text().replace("suite: plant", "suite: other"))
    assert names(plant, plant) == ["plant_pumps", "plant_valves"]
    with pytest.raises(InputError, match="would share"):
        names(plant, "other.yaml")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a: [", "not a valid catalogue.*\n.*line 1"),
        ("- a", "expected the keys"),
        ({"suite": "uci"}, "uci is a built-in suite"),
        ({"suite": "../up"}, "suite: expected lower-case"),
        ({"url": "example.org"}, "url: expected an http"),
        ({"ulr": ""}, "ulr: unknown key"),
        ({"datasets": {}}, "datasets: "),
        ({"datasets": {"wine": {"file": "a.npz"}}}, "the adbench suite has this name"),
        ({"datasets": {"a": {"file": "../a.npz"}}}, "a.file: expected a name with no folder"),
        ({"datasets": {"a": {"file": "a.npz", "samples": 0}}}, "a.samples: .*greater than 0"),
        ({"datasets": {"a": {"file": "a.csv"}}}, "say how to read it"),
        ({"read": {"lable": "y"}}, "unknown reader option 'lable'"),
        ({}, "lacks the checksums or the shape of a.*--complete"),
    ],
)
def test_a_faulty_catalogue_is_refused(tmp_path, content, message):
    if isinstance(content, dict):
        content = yaml.safe_dump({"suite": "s", "datasets": {"a": {"file": "a.npz"}}, **content})
    (tmp_path / "s.yaml").write_text(content)
    with pytest.raises(InputError, match=message):
        names(tmp_path / "s.yaml")


def test_a_suites_name_stands_for_its_datasets(server):
    assert [len(names(suite)) for suite in ("adbench", "UCI", "suite:demo")] == [47, 40, 5]
    assert names("uci_voting", "uci")[:2] == ["uci_voting", "uci_annealing"]
    with pytest.raises(InputError, match=r"(?s)Did you mean uci_ecoli.*not a built-in suite"):
        names("ecoli", "suite:odds")


@pytest.mark.parametrize("folder", ["uci", "adbench", "demo", "uci_ecoli", "demo_diabetes"])
def test_a_local_folder_keeps_its_meaning(server, folder):
    Path(folder).mkdir()
    for name in ("annealing", "demo_diabetes", "uci_ecoli"):
        Path(folder, f"{name}.csv").write_text(CSV)
    assert names(folder) == ["annealing", "demo_diabetes", "uci_ecoli"]
    assert names(folder, "suite:uci")[:4] == [
        *("annealing", "demo_diabetes", "uci_ecoli.csv"),
        "uci_annealing",
    ]


def test_a_folder_that_hides_a_suite_says_how_to_reach_it(server):
    Path("uci").mkdir()
    with pytest.raises(InputError, match="write suite:uci"):
        names("uci")
    Path("uci/a.csv").write_text(CSV)
    assert "write suite:uci" in resolve_datasets(["uci"], download=False)[0].notes[-1]


@pytest.mark.parametrize("subfolders", [False, True])
def test_data_dir_and_mirror_hold_both_suites(reference_dir, server, monkeypatch, subfolders):
    for file in ("adbench/45_wine.npz", "uci/voting.arff"):
        copy = server.folder / (file if subfolders else Path(file).name)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(reference_dir / file, copy)
    monkeypatch.setenv("UCF_MIRROR_URL", server.url)
    for data_dir in (server.folder, None):
        datasets = resolve_datasets(["wine", "uci_voting"], data_dir, download=True)
        assert [dataset.load()[0].shape for dataset in datasets] == [(129, 13), (296, 16)]
        assert bool(server.requests) == (data_dir is None)


def test_an_excluded_dataset_is_not_fetched(plant, server):
    (kept,) = resolve_datasets([plant], download=True, exclude=["Plant_Pumps"])
    assert kept.name == "plant_valves" and server.requests == ["/valves.arff"]
    with pytest.raises(InputError, match=r"exclude: 'censsu'.*Did you mean census"):
        names("adbench", exclude=["censsu"])
