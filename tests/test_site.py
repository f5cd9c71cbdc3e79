"""The manual's site. `make docs` checks its links."""

import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("mkdocstrings_handlers.python", reason="install the docs extra")
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--quiet", "--site-dir", folder]
    subprocess.run(command, cwd=Path(__file__).parents[1], check=True)
    return folder


def test_every_public_name_is_documented_and_nothing_comes_from_another_host(site):
    for package in ("ucf", "baselines", "runners", "analysis", "benchdata"):
        page = (site / "api" / f"{package}.html").read_text("utf-8")
        documented = re.findall(rf'<h2 id="{package}\.(\w+)"', page)
        assert set(documented) == set(import_module(package).__all__)
    for page in site.rglob("*.html"):
        remote = r'<(?:script|link|img|iframe)\b[^>]*(?:src|href)="(?:https?:)?//[^"]*'
        assert re.findall(remote, page.read_text("utf-8")) == []
