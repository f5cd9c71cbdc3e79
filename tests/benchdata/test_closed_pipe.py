import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "command", ["runners.fetch --list", "runners.sweep plan=true datasets=[wine]"]
)
def test_a_closed_pipe_shows_no_traceback(command, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as closed:
        done = subprocess.run(
            [sys.executable, "-m", *command.split()],
            stdout=closed,
            stderr=subprocess.PIPE,
            cwd=tmp_path,
        )
    assert (done.returncode, done.stderr) == (141, b"")
