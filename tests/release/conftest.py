import shutil
import subprocess
import sys

import pytest

from runners.sweep import main


@pytest.fixture
def python_m(request, tmp_path):
    """Run a module in a copy of the test file's FROZEN folder, and return what it printed."""
    shutil.copytree(request.module.FROZEN, tmp_path, dirs_exist_ok=True)

    def run(*arguments):
        command = [sys.executable, "-m", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def sweep(request, tmp_path, monkeypatch, capsys):
    """Like `python_m("runners.sweep", ...)`, but in this process and with no tables."""
    shutil.copytree(request.module.FROZEN, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("analysis.report.write_summary", lambda frame, out: "")

    def run(*arguments):
        status, said = main(arguments), capsys.readouterr()
        assert status == 0, said.err
        return said.out

    return run
