"""A sweep from its configuration to `runs.csv`, for the command and for Python."""

import shlex
import tempfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchdata import InputError
from benchdata.records import (
    STATUSES,
    RunRecord,
    log_path,
    read_folder,
    record_path,
    runs_frame,
    write_plan,
    write_runs_csv,
)
from runners.execution import (
    Journal,
    LocalLauncher,
    Pool,
    default_workers,
    describe_record,
)
from runners.planning import (
    Settings,
    compose_config,
    count_runs,
    describe_plan,
    make_plan,
    pending,
    save_config,
    store_objects,
    take_stock,
    validated,
)

if TYPE_CHECKING:  # planning a sweep need not wait for these
    import pandas as pd

    from runners.slurm import SlurmLauncher

_FAILURES_SHOWN = 10


class RunsLostError(RuntimeError):
    """Some runs of a sweep ended with no record."""


def run_sweep(
    algorithms: Mapping[str, Any] | Sequence[Any] | None = None,
    datasets: Sequence[str | Path] | None = None,
    *,
    config_dir: str | Path | None = None,
    **settings: Any,
) -> "pd.DataFrame":
    """Run detectors on datasets, as `ucf sweep` does, and return the runs.

    Each run is a capped process of its own, and a run that is already recorded is not made again.

    Parameters
    ----------
    algorithms : dict or list, default=None
        A dict from names to detectors, which are objects or classes. A list may hold the names
        of built-in algorithms, YAML files and such dicts. A detector that is not from PyOD or
        scikit-learn needs an attribute `higher_is`, which is "anomalous" or "normal".
    datasets : list, default=None
        Names of datasets or suites, files and folders.
    config_dir : path, default=None
        A folder with your own experiment/, dataset/ or algorithm/ files.
    **settings
        Any other setting of the command, with a dict for a section: `seeds=[42]`, `out="runs"`,
        `limits={"time_s": 60}` or `launcher={"name": "slurm", "partition": "cpu"}`.
        What is not given is as the experiment has it, by default the demo.

    Returns
    -------
    runs : DataFrame
        The rows of `runs.csv`, with those of earlier sweeps into the same `out`. A detector's
        failure is a row with its `status` and `message`.

    Raises
    ------
    benchdata.InputError
        If a setting, a dataset or a detector cannot be used.
    RuntimeError
        If some runs ended with no record. The others are kept.

    Examples
    --------
    >>> from pyod.models.knn import KNN
    >>> from runners import run_sweep
    >>> run_sweep(["iforest", {"near": KNN(n_neighbors=3)}], ["demo_wine"])  # doctest: +SKIP
    """
    config_dir = Path(config_dir).expanduser().resolve() if config_dir else None
    if datasets is not None:
        settings["datasets"] = datasets
    config = compose_config([], config_dir, values=settings)
    checked = validated(Settings, config)
    with tempfile.TemporaryDirectory() as scratch:
        if algorithms is not None:
            folder = Path(scratch) if checked.plan else checked.out / "algorithms"
            config["algorithms"] = store_objects(algorithms, folder)
        records = sweep(config, config_dir, "runners.run_sweep")
    if records is None:
        records = read_folder(checked.out) if checked.out.is_dir() else []
    return runs_frame(records)


def sweep(
    config: Mapping[str, Any], config_dir: Path | None, caller: str
) -> list[RunRecord] | None:
    """Return the folder's records, or None for a plan and for jobs that were left to go on."""
    settings = validated(Settings, config)
    out = settings.out
    pool, launcher = choose_launcher(settings)
    plan = make_plan(settings, config_dir, download=not settings.plan)
    to_run, void_keys = take_stock(plan.specs, out, retry=settings.retry)
    total, left = count_runs(plan.specs), count_runs(to_run)
    headline = f"{total} runs in {out}: {total - left} recorded, {left} to run."
    if settings.plan:
        print(*plan.notes, describe_plan(plan, to_run), headline, sep="\n")
        if to_run:
            print(launcher.describe(to_run))
        return None

    journal = Journal(settings.log_path)
    journal.write(caller)
    for line in (*plan.notes, headline):
        journal.say(line)
    with pool:
        if to_run:
            launcher.check(to_run)
        write_plan(out, [run for spec in plan.specs for run in spec.planned()])
        save_config(config, settings, plan)
        _forget(void_keys, out)
        if to_run and (out / "runs.csv").exists() and (out / "records").exists():
            # It must not keep replaced results, should this sweep not reach its end.
            write_runs_csv(runs_frame(read_folder(out)), out / "runs.csv")
        if to_run and not launcher.launch(to_run):  # the jobs go on alone
            return None
    if records := read_folder(out):
        _write_results(records, out)
        keys = {key for spec in plan.specs for key in spec.keys}
        _tell_outcomes([record for record in records if record.key in keys], out, journal)
    if to_run and (lost := pending(plan.specs, out)):
        message = (
            f"{count_runs(lost)} run(s) ended with no record, such as {lost[0].label}. "
            + pool.reasons.get(lost[0], "The same command makes them.")
        )
        journal.write(message)
        raise RunsLostError(message)
    return records


def choose_launcher(settings: Settings) -> tuple[Pool, "LocalLauncher | SlurmLauncher"]:
    """The pool starts no process until it is used."""
    pool = Pool(settings.out, settings.workers or default_workers(settings.threads))
    section = dict(settings.launcher)
    name = section.pop("name", None)
    if name == "slurm":
        from runners.slurm import SlurmLauncher  # a local sweep need not load submitit

        return pool, SlurmLauncher(section, settings.out)
    if name != "local":
        raise InputError(f"launcher.name must be one of local, slurm, not {name!r}.")
    if section:
        raise InputError(f"launcher.{next(iter(section))} needs launcher=slurm.")
    return pool, LocalLauncher(pool, settings.log_path)


def _forget(keys: Iterable[str], out: Path) -> None:
    for key in keys:
        try:
            record_path(out, key).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"cannot replace {error.filename}: {error.strerror}. Check its permissions."
            ) from error


def _write_results(records: Sequence[RunRecord], out: Path) -> None:
    from analysis.report import write_summary

    frame = runs_frame(records)
    write_runs_csv(frame, out / "runs.csv")
    try:
        table = write_summary(frame, out)
    except OSError as error:
        raise InputError(
            f"cannot write the tables to {out}: {error.strerror}. The runs are kept: make "
            "room there, and repeat the command."
        ) from error
    print(f"\n{table}\n")


def _tell_outcomes(records: Sequence[RunRecord], out: Path, journal: Journal) -> None:
    counts = Counter(record.status for record in records)
    tally = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    journal.say(f"Runs of this sweep: {tally or 'none'}.")
    examples = {(r.algorithm, r.status): r for r in records if r.status not in ("ok", "infeasible")}
    for record in list(examples.values())[:_FAILURES_SHOWN]:
        print(f"  e.g. {describe_record(record)}\n       {log_path(out, record.key)}")
    print(f"Wrote runs.csv, tables/ and figures/ in {out}. For the full report:")
    print(f"  ucf report {shlex.quote(str(out))} --out {shlex.quote(str(out / 'report'))}")
