"""What a forked process does to become one of the user's commands."""

import importlib
import os
import resource
import sys
import time
import types
from pathlib import Path

from runners.slurm import _launcher, _ledger

ALONE = "launcher.pack_s=0.01"  # each run has a task to itself
HOLD = "launcher.sbatch_options.hold=true"
NO_WAIT = "launcher.wait=false"


def run_command(name, arguments, environment, folder, output, before, whole):
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    sys.path.append(str(folder))  # as under `python -m`
    with output.open("w") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    if not whole:  # Slurm has no part in drawing the tables
        sys.modules["analysis.report"] = types.SimpleNamespace(write_summary=lambda *a, **k: "")
    if before:
        before()
    sys.exit(importlib.import_module(f"runners.{name}").main(arguments))


def refuse_large_writes():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1900, resource.RLIM_INFINITY))


def meet_to_publish():
    """Neither of two sweeps may publish its submission until both have found nothing queued."""

    def publish(*details):
        Path("meeting", str(os.getpid())).touch()
        while len(list(Path("meeting").iterdir())) < 2:
            time.sleep(0.05)
        return _ledger.publish(*details)

    _launcher.publish = publish
