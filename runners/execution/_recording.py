"""Turn what became of a run into its records, with their provenance, and store them."""

import json
import platform
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path

from benchdata.pin_packages import DISTRIBUTION, ROOT
from benchdata.records import RunRecord, log_path, read_record, write_record
from benchdata.utils import write_atomically
from runners.execution._capped_run import CappedRun
from runners.execution.worker import Outcome
from runners.planning import pending

_LIBRARIES = (DISTRIBUTION, "numba", "numpy", "pyod", "scikit-learn", "scipy")


def record_run(
    run: CappedRun,
    outcomes: Sequence[Outcome],
    folder: Path,
    versions: dict[str, str],
    code_files: str,
) -> list[RunRecord]:
    """Store a record for each point, and return those that the folder then holds."""
    spec, records = run.spec, []
    lacking = {key for left in pending([spec], folder) for key in left.keys}
    for fields, outcome in zip(spec.record_fields(), outcomes, strict=False):
        record = RunRecord(
            **fields,
            **outcome.record_fields(),
            peak_memory_mb=round(run.peak_bytes / 2**20, 1),
            cpu=cpu_name(),
            commit=commit(),
            versions=json.dumps(versions | library_versions(), sort_keys=True),
            finished_at=datetime.now(UTC).isoformat(timespec="milliseconds"),
            code_files=code_files,
            suspended_s=round(run.clock.suspended_s, 3),
        )
        if record.status == "ok":
            with suppress(OSError):
                log_path(folder, record.key).unlink()  # of an earlier try
        elif (stored := read_record(folder, record.key)) and record.key not in lacking:
            # Another job, perhaps with a higher cap, has answered meanwhile.
            records.append(stored)
            continue
        else:
            heading = f"{spec.label}: {record.status}: {record.message}\n\n"
            text = heading.encode(errors="backslashreplace") + run.output
            write_atomically(log_path(folder, record.key), text)
        write_record(folder, record)
        records.append(record)
    return records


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
    if (ROOT / ".git").exists():
        git = ("git", "--no-optional-locks", "-C", str(ROOT))
        head = _output(*git, "rev-parse", "HEAD")
        changed = head and _output(*git, "status", "--porcelain", "--untracked-files=no")
        return f"{head}-dirty" if changed else head
    with suppress(metadata.PackageNotFoundError, KeyError, ValueError):
        origin = metadata.distribution(DISTRIBUTION).read_text("direct_url.json")
        return json.loads(origin or "{}")["vcs_info"]["commit_id"]
    return ""


@cache
def cpu_name() -> str:
    with suppress(OSError):
        if name := name_in_cpuinfo(Path("/proc/cpuinfo").read_text()):
            return name
    return _output("sysctl", "-n", "machdep.cpu.brand_string") or platform.machine()


def name_in_cpuinfo(text: str) -> str:
    """With the model's numbers, as virtual machines give one name to several generations."""
    lines = (line.partition(":") for line in text.splitlines())
    fields = {key.strip(): value.strip() for key, _, value in lines}
    name = fields.get("model name", "")
    if name and "cpu family" in fields and "model" in fields:
        return f"{name} (family {fields['cpu family']}, model {fields['model']})"
    return name


def _output(*command: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, check=True, timeout=60)
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace").strip()
