"""Call Slurm's own commands. None can wait for ever."""

import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from submitit.helpers import clean_env

from benchdata import InputError

_TIMEOUT_S = 90
_RETRY_DELAYS_S = (1, 3)

# What the user's shell says of the cluster, as opposed to a surrounding job.
_KEPT_VARIABLES = ("SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_JWT")
_FILTER_PREFIXES = ("SQUEUE_", "SCANCEL_", "SINFO_")


class SlurmError(InputError):
    """A Slurm command is absent, has failed, or has not answered."""


@dataclass(frozen=True)
class Cluster:
    """Where commands go: a site's cluster of this name, or with no name this machine's own."""

    name: str = ""

    def call(self, *command: str) -> str:
        """Return all that the command prints."""
        if not shutil.which(command[0]):
            raise SlurmError(f"{command[0]} is not on PATH: this machine has no Slurm")
        try:
            with self.environment():
                result = subprocess.run(
                    command,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    text=True,
                    errors="replace",
                    timeout=_TIMEOUT_S,
                )
        except subprocess.TimeoutExpired:
            raise SlurmError(f"{command[0]} timed out after {_TIMEOUT_S} s") from None
        if result.returncode:
            said = "; ".join(result.stderr.strip().splitlines())
            raise SlurmError(said or f"{command[0]} ended with status {result.returncode}")
        return result.stdout + result.stderr

    def call_patiently(self, *command: str) -> str:
        """For commands that are safe to repeat: a busy controller drops a request now and then."""
        if shutil.which(command[0]):
            for delay in _RETRY_DELAYS_S:
                try:
                    return self.call(*command)
                except SlurmError:
                    time.sleep(delay)
        return self.call(*command)

    def table(self, *command: str, columns: int) -> list[list[str]]:
        """Return the lines of a listing whose fields are divided by `|`."""
        rows = (line.split("|", columns - 1) for line in self.call_patiently(*command).splitlines())
        return [row for row in rows if len(row) == columns]

    @contextmanager
    def environment(self) -> Iterator[None]:
        """Hide the variables that would override our options, or filter what a command sees."""
        kept = {name: os.environ.get(name) for name in _KEPT_VARIABLES}
        # Naming a cluster needs slurmdbd, which that cluster's own nodes may not reach.
        if self.name != os.environ.get("SLURM_CLUSTER_NAME"):
            kept["SLURM_CLUSTERS"] = self.name
        filters = [name for name in os.environ if name.startswith(_FILTER_PREFIXES)]
        with clean_env(extra_names=filters):
            os.environ.update({name: value for name, value in kept.items() if value})
            try:
                yield
            finally:
                os.environ.pop("SLURM_CLUSTERS", None)


def own_job_id() -> str:
    """The id of the job that this process runs in, as squeue lists it."""
    if array := os.environ.get("SLURM_ARRAY_JOB_ID"):
        return f"{array}_{os.environ['SLURM_ARRAY_TASK_ID']}"
    return os.environ["SLURM_JOB_ID"]


def parse_duration(text: str) -> float | None:
    """Seconds in Slurm's [[days-]hours:]minutes:seconds; None for UNLIMITED and the like."""
    match = re.fullmatch(r"(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)", text)
    if not match:
        return None
    days, hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
