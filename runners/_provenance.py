"""Where a record comes from: the code, its libraries and the processor."""

import json
import platform
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

_DISTRIBUTION = "ucf-adbench"
_LIBRARIES = (_DISTRIBUTION, "numba", "numpy", "pyod", "scikit-learn", "scipy")
_ROOT = Path(__file__).resolve().parents[1]


@cache
def library_versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return versions


@cache
def commit() -> str:
    """The commit of a checkout or of an install from git, or nothing for a wheel."""
    if (_ROOT / ".git").exists():
        git = ("git", "--no-optional-locks", "-C", str(_ROOT))
        head = _output(*git, "rev-parse", "HEAD")
        changed = head and _output(*git, "status", "--porcelain", "--untracked-files=no")
        return f"{head}-dirty" if changed else head
    with suppress(metadata.PackageNotFoundError, KeyError, ValueError):
        origin = metadata.distribution(_DISTRIBUTION).read_text("direct_url.json")
        return json.loads(origin or "{}")["vcs_info"]["commit_id"]
    return ""


@cache
def cpu_name() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return _output("sysctl", "-n", "machdep.cpu.brand_string") or platform.machine()


def _output(*command: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, check=True, timeout=60)
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace").strip()
