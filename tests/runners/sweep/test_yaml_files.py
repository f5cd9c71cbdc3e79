"""The four kinds of YAML file that users write, however their editor saves them."""

import pytest

from benchdata import InputError
from benchdata.datasets._schema import checked_content
from benchdata.utils import read_yaml
from runners.planning._algorithms import read_algorithm_file
from runners.planning._saved_config import read_saved_config
from runners.slurm._profile import read_settings

FILES = {
    "algorithm": (
        "_target_: a.B\ndisplay_name: été\n",
        lambda path: read_algorithm_file(path, {}).display_name,
    ),
    "profile": ("account: été\n", lambda path: read_settings({"profile": str(path)}).account),
    "config": ("out: été\n", lambda path: read_saved_config(path)["out"]),
    "catalogue": (
        "suite: a\ndatasets: {b: {file: b.csv}}\nread: {label: été}\n",
        lambda path: checked_content(path)["read"]["label"],
    ),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.yaml"


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_unicode_encoding_is_read(path, kind, encoding, capsys):
    text, read = FILES[kind]
    path.write_text(text, encoding, newline="\r\n")
    assert read(path) == "été"
    assert not capsys.readouterr().err


@pytest.mark.parametrize("kind", FILES)
def test_a_code_page_is_refused_with_the_remedy(path, kind):
    text, read = FILES[kind]
    path.write_text(text, "cp1252")
    with pytest.raises(InputError, match="UTF-8"):
        read(path)


@pytest.mark.parametrize("kind", ["profile", "config", "catalogue"])
def test_a_repeated_key_is_never_dropped_in_silence(path, kind, capsys):
    text, read = FILES[kind]
    last_line = text.splitlines(keepends=True)[-1]
    path.write_text(text.replace("été", "hiver") + last_line, "utf-8")
    assert read(path) == "été"
    line, key = text.count("\n") + 1, last_line.partition(":")[0]
    assert f"warning: {path}, line {line}, repeats `{key}`" in capsys.readouterr().err


def test_an_algorithm_file_with_a_repeated_key_is_refused(path):
    path.write_text("_target_: a.B\n_target_: a.C\n")
    with pytest.raises(InputError, match="duplicate key _target_"):
        read_algorithm_file(path, {})


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("datasets:\n  a: {file: a.csv}\n  a: {file: b.csv}\n", 1),
        ("- {a: 1, a: 2}\n- {a: 3}\n", 1),
        ("a: &shared {b: 1, b: 2}\nc: *shared\n", 1),
        ("a: &one {b: 1}\nc: &two {d: 1}\ne: {<<: *one, <<: *two, b: 2}\n", 0),
        ("a: &loop {b: *loop}\n", 0),
        ("", 0),
    ],
)
def test_repeats_are_found_at_any_depth_and_once(path, text, warnings, capsys):
    path.write_text(text)
    read_yaml(path)
    assert capsys.readouterr().err.count("warning:") == warnings
