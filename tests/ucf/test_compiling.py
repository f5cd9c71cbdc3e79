"""A kernel runs whatever state its cache is in, and says on a terminal when it compiles."""

import errno
import io
import runpy
import sys

import pytest
from numba.core import caching, config

from ucf.engine import _compile

SOURCE = "from ucf.engine import kernel\n@kernel\ndef shifted(x):\n    return x + {}\n"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Define the kernel anew, as a new process would, and return it."""
    monkeypatch.setattr(config, "CACHE_DIR", "")
    (tmp_path / "module.py").write_text(SOURCE.format(1))
    return lambda: runpy.run_path(str(tmp_path / "module.py"), run_name="__main__")["shifted"]


def zero_machine_code(path):
    content = path.read_bytes()
    at = len(content) // 8
    path.write_bytes(content[:at] + bytes(512) + content[at + 512 :])


DAMAGE = {
    "empty": lambda path: path.write_bytes(b""),
    "truncated": lambda path: path.write_bytes(path.read_bytes()[:-40]),
    "hole": zero_machine_code,
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_compiled_again_and_mended(start, tmp_path, damage, suffix):
    start()(1)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    DAMAGE[damage](path)
    for hits in (0, 1):
        shifted = start()
        assert (shifted(1), shifted.stats.cache_hits.total()) == (2, hits)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_cache_file_that_can_be_neither_read_nor_replaced(start, tmp_path, suffix):
    start()(1)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.unlink()
    path.mkdir()
    assert start()(1) == 2


def test_a_full_disk_neither_stops_a_kernel_nor_brings_old_code_back(start, tmp_path, monkeypatch):
    def no_space(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    start()(1)
    (tmp_path / "module.py").write_text(SOURCE.format(100))
    monkeypatch.setattr(caching.IndexDataCacheFile, "_save_data", no_space)
    assert [start()(1), start()(1)] == [101, 101]


OTHER_NUMBAS = {
    "no class": lambda patch: patch.delattr(caching, "FunctionCache"),
    "no files": lambda patch: patch.delattr(caching, "IndexDataCacheFile"),
    "no locator": lambda patch: patch.delattr(caching.CacheImpl, "locator"),
    "other fields": lambda patch: patch.setattr(caching.Cache, "__init__", lambda *_: None),
    "other arguments": lambda patch: patch.setattr(caching.Cache, "__init__", lambda _: None),
    "other methods": lambda patch: [
        patch.setattr(caching.Cache, name, lambda self, a, b, c: None)
        for name in ("load_overload", "save_overload", "flush")
    ],
}


@pytest.mark.parametrize("difference", OTHER_NUMBAS)
def test_another_numba_compiles_without_a_cache(start, tmp_path, monkeypatch, difference):
    OTHER_NUMBAS[difference](monkeypatch)
    monkeypatch.delitem(sys.modules, "ucf.engine._cache", raising=False)
    assert start()(1) == 2
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize(
    ("is_terminal", "seconds", "notices"), [(True, 0, 1), (True, 600, 0), (False, 0, 0)]
)
def test_long_compiling_is_announced_once_on_a_terminal(
    start, monkeypatch, is_terminal, seconds, notices
):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(_compile._notice, "_seconds_left", seconds)
    monkeypatch.setattr(_compile._notice, "_shown", False)
    shifted = start()
    shifted(1), shifted(1.5)
    assert stream.getvalue().count("compiling") == notices
