"""Outlive the sweep by a moment, however it dies, and kill all that it started."""

import os
import shutil
import signal
import sys
from contextlib import suppress

import psutil

STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
# Slurm's warnings are for the sweep, which decides what becomes of a run.
WARNING_SIGNALS = (signal.SIGUSR1, signal.SIGUSR2)


def family_of(pid: int) -> list[psutil.Process]:
    try:
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def kill_all(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


def kill_session(leader: int) -> None:
    """Kill the processes of a session, with those of their children that have left it."""
    killed: set[int] = set()
    while members := [pid for pid in psutil.pids() if pid not in killed and _is_in(pid, leader)]:
        kill_all([process for pid in members for process in family_of(pid)])
        killed.update(members)


def _is_in(pid: int, session: int) -> bool:
    try:
        return pid > 0 and os.getsid(pid) == session
    except OSError:
        return False


if __name__ == "__main__":
    for number in (*STOP_SIGNALS, *WARNING_SIGNALS):
        signal.signal(number, signal.SIG_IGN)
    sys.stdin.buffer.read()  # only the sweep holds the other end
    kill_session(int(sys.argv[1]))
    shutil.rmtree(sys.argv[2], ignore_errors=True)
