"""Plan a sweep, launch it, and record each run. The commands are at the top of this package."""

import runpy
from pathlib import Path

runpy.run_path(str(Path(__file__).parents[1] / "benchdata" / "pin_packages.py"))

from runners._run import run_sweep  # noqa: E402 (only now can it find our packages)

__all__ = ["run_sweep"]
