"""Time `ucf report` on the project's own runs, and on 150 and 1,500 made-up tasks.

Each time is the processor time of a whole process, imports included. The script fails if ten times
the tasks take more than ten times as long.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import reference_runs
from benchdata.records import write_runs_csv

_TASKS = (150, 1500)
_DETECTORS, _SEEDED, _SEEDS = 25, 5, range(42, 47)


def _made_up(template: pd.DataFrame, tasks: int) -> pd.DataFrame:
    """Return one-class runs as on OddBench, where only a detector with a seed has several."""
    rng = np.random.default_rng(0)
    detectors = [(i, seed) for i in range(_DETECTORS) for seed in _SEEDS[: 5 if i < _SEEDED else 1]]
    slots = pd.DataFrame({"task": range(tasks), "ease": rng.normal(size=tasks)})
    slots = slots.merge(pd.DataFrame(detectors, columns=["detector", "seed"]), "cross")
    merit = slots["ease"] - slots["detector"] / 50 + rng.normal(0, 0.5, len(slots))
    names = "detector_" + slots["detector"].astype(str)
    return template.merge(slots[[]], "cross").assign(
        dataset="task_" + slots["task"].astype(str),
        algorithm=names,
        display_name=names,
        seed=slots["seed"],
        seed_param=np.where(slots["detector"] < _SEEDED, "random_state", ""),
        suite="oddbench",
        ap=1 / (1 + np.exp(-merit)),
        auroc=1 / (1 + np.exp(-merit - 1)),
    )


def _measure(title: str, runs: pd.DataFrame, folder: Path, *, compare: bool = False) -> float:
    write_runs_csv(runs, folder / "runs.csv")
    flags = ["--compare"] if compare else ["--out", str(folder / "report")]
    command = [sys.executable, "-m", "analysis", str(folder / "runs.csv"), *flags]
    before = os.times()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    seconds = sum(os.times()[2:4]) - sum(before[2:4])
    page = "" if compare else f"{(folder / 'report' / 'report.html').stat().st_size / 1e6:.1f}"
    print(f"| {title} | {len(runs):,} | {seconds:.1f} | {page} |", flush=True)
    return seconds


def _main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    own = reference_runs()
    ecod = own.query("algorithm == 'ecod' and protocol == 'one_class' and scenario == 'none'")
    print("| source | runs | seconds | page (MB) |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        few, many = (_measure(f"{n:,} tasks", _made_up(ecod[:1], n), folder) for n in _TASKS)
        _measure("the reference runs", own, folder)
        _measure("--compare", ecod.assign(algorithm="mine", display_name=""), folder, compare=True)
    print(f"\nTen times the tasks take {many / few:.1f} times as long.")
    return int(many > 10 * few)


if __name__ == "__main__":
    sys.exit(_main())
