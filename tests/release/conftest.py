import shutil
import subprocess
import sys

import pytest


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
