"""The Slurm launcher: pack runs into tasks, submit them, and see them through."""

from runners.slurm._commands import SlurmError
from runners.slurm._launcher import SlurmLauncher
from runners.slurm._ledger import read_ledger
from runners.slurm._queue import Queue, read_jobs, read_queue

__all__ = ["Queue", "SlurmError", "SlurmLauncher", "read_jobs", "read_ledger", "read_queue"]
