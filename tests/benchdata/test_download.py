"""Every download here goes to a server on loopback."""

import hashlib
import io
import socket
import threading
import time
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import repeat
from types import SimpleNamespace

import numpy as np
import pytest
from urllib3.util import retry

from benchdata import InputError
from benchdata.datasets import (
    CatalogueEntry,
    _catalogue,
    _transfer,
    adbench_catalogue,
    fetch_file,
    resolve_datasets,
)
from runners import fetch


def npz(seed):
    buffer = io.BytesIO()
    X = np.random.default_rng(seed).integers(0, 255, (20, 3), dtype=np.uint8)
    np.savez(buffer, X=X, y=np.arange(20) < 4)
    return buffer.getvalue()


NAMES = ("good", "missing", "truncated", "corrupt", "fine")
CONTENT = {name: npz(seed) for seed, name in enumerate(NAMES)}
CATALOGUE = {
    name: CatalogueEntry(name, f"{name}.npz", len(data), hashlib.sha256(data).hexdigest(), 20, 3, 4)
    for name, data in CONTENT.items()
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.rpartition("/")[2].removesuffix(".npz")
        self.server.requests.append(name)
        if name == "missing":
            return self.send_error(404)
        mishap = next(self.server.mishaps.get(name, iter([])), None)
        data = CONTENT[name]
        if mishap == "no answer":
            return None
        status, headers = mishap if isinstance(mishap, tuple) else (200, {})
        self.send_response(status)
        if mishap != "cut, with no length":
            self.send_header("Content-Length", str(len(data)))
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        if mishap == "stall":
            return self.rfile.read()  # until the client leaves
        data = data[:99] if mishap else data
        return self.wfile.write({"truncated": data[:99], "corrupt": data[::-1]}.get(name, data))

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch, cache):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}"
        server.mishaps = {}  # by name: what befalls each of its first requests
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("UCF_MIRROR_URL", f"{server.url}/")
        monkeypatch.setenv("UCF_CACHE_DIR", str(cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        source = replace(adbench_catalogue()["wine"].source, url=f"{server.url}/unused")
        suites = {"adbench": {n: replace(e, source=source) for n, e in CATALOGUE.items()}}
        monkeypatch.setattr(_catalogue, "_builtin_catalogue", lambda suite: suites.get(suite, {}))
        yield server
        server.shutdown()


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "the cache"


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds that each retry would have waited."""
    pauses = []
    monkeypatch.setattr(retry, "time", SimpleNamespace(sleep=pauses.append, time=time.time))
    return pauses


def run_fetch(*argv):
    return fetch.main([*map(str, argv)])


def test_a_file_is_downloaded_once_and_loads(server, cache):
    for _ in range(2):
        (dataset,) = resolve_datasets(["good"], download=True)
    assert server.requests == ["good"]
    assert dataset.path == cache / "good.npz"
    X, y = dataset.load()
    assert X.dtype == np.float64 and y.tolist() == [1] * 4 + [0] * 16
    assert np.array_equal(X, np.load(io.BytesIO(CONTENT["good"]))["X"])


def test_one_error_names_every_failure_and_only_good_files_are_kept(cache):
    with pytest.raises(InputError) as error:
        resolve_datasets(NAMES, download=True)
    assert str(error.value).splitlines()[1:4] == [
        "  the server answered 404 Not Found: missing (missing.npz)",
        "  the transfer was cut short: truncated (truncated.npz)",
        "  what arrived has the wrong SHA-256, and was discarded: corrupt (corrupt.npz)",
    ]
    assert sorted(path.name for path in cache.iterdir()) == ["fine.npz", "good.npz"]


@pytest.mark.parametrize(
    "mishap",
    ["no answer", "cut", "cut, with no length", (503, {}), (429, {"Retry-After": "soon"})],
    ids=str,
)
def test_a_passing_mishap_is_tried_again(server, cache, pauses, mishap):
    server.mishaps["good"] = repeat(mishap, 2)
    assert run_fetch("good") == 0
    assert server.requests == ["good"] * 3 and pauses == [1]
    assert [path.read_bytes() for path in cache.iterdir()] == [CONTENT["good"]]


def test_a_transfer_that_stalls_is_tried_again(server, monkeypatch):
    monkeypatch.setattr(_transfer, "_CONNECT_AND_READ_S", (10, 0.3))
    server.mishaps["good"] = repeat("stall", 1)
    assert run_fetch("good") == 0 and len(server.requests) > 1


def test_it_waits_as_long_as_the_server_asks_and_says_so(server, pauses, capsys):
    server.mishaps["good"] = repeat((429, {"Retry-After": "17"}), 1)
    assert run_fetch("good") == 0
    assert pauses == [17] and "asks to wait 17 s" in capsys.readouterr().err


def test_it_does_not_wait_an_hour(server, pauses):
    server.mishaps["good"] = repeat((429, {"Retry-After": "3600"}))
    with pytest.raises(InputError, match="asks to wait 3,600 s: good"):
        resolve_datasets(["good", "fine"], download=True)
    assert server.requests == ["good"] and not pauses


@pytest.mark.parametrize("mishap", ["no answer", "cut", (500, {})], ids=str)
def test_one_bad_file_does_not_give_up_the_rest(server, cache, mishap):
    server.mishaps["good"] = repeat(mishap)
    with pytest.raises(InputError, match="lacks 1 of") as error:
        resolve_datasets(["good", "fine"], download=True)
    assert "offline" not in str(error.value)
    assert server.requests == ["good"] * 5 + ["fine"]
    assert [path.name for path in cache.iterdir()] == ["fine.npz"]


def test_a_server_that_fails_every_file_is_left_alone(server):
    server.mishaps = dict.fromkeys(NAMES, repeat((503, {})))
    with pytest.raises(InputError, match=r"not tried, since the server answered 503.*: fine"):
        resolve_datasets(["good", "corrupt", "truncated", "fine"], download=True)
    assert "fine" not in server.requests


def test_a_damaged_file_in_the_cache_is_replaced(cache):
    cache.mkdir()
    (cache / "good.npz").write_bytes(CONTENT["good"][:50])
    resolve_datasets(["good"], download=True)
    assert (cache / "good.npz").read_bytes() == CONTENT["good"]


def test_offline_it_names_what_is_lacking_and_how_to_get_it(monkeypatch, pauses):
    resolve_datasets(["good"], download=True)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("UCF_MIRROR_URL", f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert resolve_datasets(["good"], download=True)[0].name == "good"
        with pytest.raises(
            InputError, match=r"offline\?\): fine .*\n  not tried.*: corrupt"
        ) as error:
            resolve_datasets(["good", "fine", "corrupt"], download=True)
    assert "ucf fetch --data-dir" in str(error.value) and pauses == [1]
    assert "good.npz" not in str(error.value)


def test_a_plan_touches_nothing(server, cache):
    assert [d.samples for d in resolve_datasets(NAMES, download=False)] == [20] * 5
    assert not server.requests and not cache.exists()


@pytest.mark.parametrize("layout", [".", "adbench/datasets/Classical"])
def test_data_dir_is_verified_and_never_written_to(server, tmp_path, layout):
    folder = tmp_path / layout
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "good.npz").write_bytes(CONTENT["good"])
    (folder / "corrupt.npz").write_bytes(b"other")
    with pytest.raises(InputError, match=r"(?s)missing: fine.*SHA-256\): corrupt.* fine corrupt`"):
        resolve_datasets(["good", "fine", "corrupt"], tmp_path, download=True)
    assert not server.requests and (folder / "corrupt.npz").read_bytes() == b"other"


def test_a_file_changed_or_removed_after_planning_is_refused():
    (dataset,) = resolve_datasets(["good"], download=True)
    dataset.path.write_bytes(CONTENT["fine"])
    with pytest.raises(InputError, match="changed since"):
        dataset.load()
    dataset.path.unlink()
    with pytest.raises(InputError, match="No such file"):
        dataset.load()


def test_fetch_file_uses_its_url_when_there_is_no_mirror(server, cache, monkeypatch):
    monkeypatch.delenv("UCF_MIRROR_URL")
    path = fetch_file(f"{server.url}/fine", CATALOGUE["fine"].sha256, "runs.csv")
    assert path == cache / "runs.csv" and path.read_bytes() == CONTENT["fine"]
    with pytest.raises(InputError, match=r"could not download other\.csv.*404.*/missing as "):
        fetch_file(f"{server.url}/missing", "0" * 64, "other.csv")


def test_a_terminal_shows_progress(monkeypatch, capsys):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    assert run_fetch("good") == 0
    assert "100%" in capsys.readouterr().err


def test_an_unusable_cache_is_named(cache):
    cache.write_text("a file")
    with pytest.raises(InputError, match="UCF_CACHE_DIR"):
        resolve_datasets(["good"], download=True)


def test_the_command_fills_a_folder_that_a_sweep_accepts(tmp_path, capsys):
    (tmp_path / "a b").mkdir()
    (tmp_path / "a b").chmod(0o750)
    assert run_fetch("GOOD", "--data-dir", tmp_path / "a b", "fine") == 0
    assert (tmp_path / "a b" / "good.npz").stat().st_mode & 0o777 == 0o640
    assert "Verified 2 " in capsys.readouterr().out
    assert len(resolve_datasets(["good", "fine"], tmp_path / "a b", download=True)) == 2


def test_the_command_lists_and_refuses_without_downloading(server, capsys):
    assert run_fetch("--list", "--category", "small") == 0
    assert capsys.readouterr().out.splitlines()[3].split()[:5] == ["good", "20", "3", "4", "Small"]
    assert run_fetch("good", "fien") == 2
    assert "Did you mean fine?" in capsys.readouterr().err
    assert not server.requests


def test_the_command_fails_when_a_file_does(capsys):
    assert run_fetch() == 2
    assert "lacks 3 of" in capsys.readouterr().err
