"""Read folders and files of runs, and `too_slow.csv`, which lists the cases left out of them."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import pandas as pd

from analysis.sources._columns import (
    CONDITION,
    NO_DEGREE,
    PAPER_PROTOCOL,
    PLAIN,
    RUN_KEY,
    normalised,
    with_nullable_degree,
)
from analysis.sources._variants import (
    concatenated,
    describe_conflicts,
    merge_runs,
    without_outdated,
)
from benchdata import InputError
from benchdata.datasets import file_sha256
from benchdata.records import (
    UNTABULATED,
    fetch_published,
    is_published,
    planned_runs,
    read_folder,
    read_published,
    read_runs_csv,
    read_sheet,
    runs_frame,
)

STOPPED = "stopped at the limit"


def no_slow_cases() -> pd.DataFrame:
    columns = [*CONDITION, "dataset", "algorithm", "degree", "limit_s", "evidence", "was_stopped"]
    return pd.DataFrame(columns=columns).astype({"was_stopped": bool})


def read_too_slow(folder: Path) -> pd.DataFrame:
    """Return one row for each case that `folder` lists."""
    path = folder / "too_slow.csv"
    if not path.is_file():
        return no_slow_cases()
    sheet = read_sheet(path)
    sheet.require(("dataset", "algorithm", "evidence"))
    evidence = sheet.texts("evidence")
    cases = {
        "protocol": [protocol or PAPER_PROTOCOL for protocol in sheet.texts("protocol")],
        "scenario": [scenario or PLAIN for scenario in sheet.texts("scenario")],
        "dataset": sheet.names("dataset"),
        "algorithm": sheet.names("algorithm"),
        "degree": pd.Series(sheet.numbers("degree", whole=True)).fillna(NO_DEGREE).astype(int),
        "limit_s": sheet.numbers("limit_s"),
        "evidence": evidence,
        "was_stopped": [text.startswith(STOPPED) for text in evidence],
    }
    return pd.DataFrame(cases) if evidence else no_slow_cases()


PUBLISHED = "published"
REFERENCE = "reference"
# A link into results/ in a checkout, and a copy in a wheel. So is too_slow.csv.
_REFERENCE = Path(__file__).with_name("reference_runs.csv.gz")
_PLANNED = [*CONDITION, *RUN_KEY]


@dataclass(frozen=True)
class Source:
    name: str
    kind: str
    runs: pd.DataFrame
    sha256: str = ""
    planned: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=_PLANNED))
    too_slow: pd.DataFrame = field(default_factory=no_slow_cases)
    untabulated: Sequence[str] = ()  # algorithms that a report leaves out unless asked


def read_runs(*sources: str | os.PathLike[str]) -> pd.DataFrame:
    """Read runs into one table, with a row for each run.

    Parameters
    ----------
    *sources : str or path
        Each is a sweep's folder, a `runs.csv`, a CSV file in the authors' format (either file may
        be compressed), the string "published", which downloads the authors' file once, or the
        string "reference" for the runs of `reference_runs`.

    Returns
    -------
    DataFrame
        The columns of `runs.csv`, and `source`. A run is one protocol, scenario, dataset,
        algorithm, degree and seed. If several sources hold it, it is returned once, with a warning
        if its results differ between them.

    Raises
    ------
    benchdata.InputError
        If a source is missing or malformed, with its file, row and column.
    """
    if not sources:
        raise InputError("give at least one source of runs")
    runs = concatenated([source.runs for source in read_sources(sources)])
    runs, messages = without_outdated(runs)
    runs, conflicts = merge_runs(runs)
    for message in [*messages, *describe_conflicts(conflicts)]:
        warnings.warn(message, stacklevel=2)
    return with_nullable_degree(runs)


def reference_runs() -> pd.DataFrame:
    """Return the project's own runs, among which `compare` ranks a detector.

    They are part of the package, so this needs no network.

    Returns
    -------
    DataFrame
        The columns of `runs.csv`, with `key` empty. Average only within one `protocol` and one
        `scenario`.
    """
    return with_nullable_degree(read_reference().runs.drop(columns="source"))


def read_reference() -> Source:
    """Return the project's own runs, against which `--compare` ranks a detector."""
    # Git makes no links on some systems, but such a checkout has the file itself.
    in_checkout = Path(__file__).parents[2] / "results" / "packaged_runs.csv.gz"
    is_copy = _REFERENCE.is_file() and _REFERENCE.read_bytes().startswith(b"\x1f\x8b")
    return _read_reference_once(_REFERENCE if is_copy else in_checkout)


@cache
def _read_reference_once(path: Path) -> Source:
    return replace(_read_source(path, "the reference runs"), kind="shipped with the package")


def read_sources(locations: Sequence[str | os.PathLike[str]]) -> list[Source]:
    # A report is shared, so it names a source by the end of its path only.
    paths = [Path(location).absolute() for location in locations]
    names = [path.resolve().name for path in paths]
    names = [
        f"{path.parent.name}/{name}" if names.count(name) > 1 else name
        for path, name in zip(paths, names, strict=True)
    ]
    names = [f"{name} ({i})" if names.count(name) > 1 else name for i, name in enumerate(names, 1)]
    return list(map(_read_source, locations, names))


def _read_source(location: str | os.PathLike[str], name: str) -> Source:
    def tagged(runs: pd.DataFrame) -> pd.DataFrame:
        return normalised(runs).assign(source=name)

    if location == REFERENCE and not Path(REFERENCE).exists():  # a user's folder keeps its name
        return read_reference()
    path = fetch_published() if location == PUBLISHED else Path(location).expanduser()
    if not path.exists():
        raise InputError(
            f"{path} does not exist; give a sweep's folder, a runs.csv, the authors' CSV, the "
            f"word {PUBLISHED} to download that, or the word {REFERENCE} for the project's runs"
        )
    if path.is_dir():
        records, planned = read_folder(path), _planned(path)
        if records or len(planned):
            runs = tagged(runs_frame(records))
            return Source(name, "sweep folder", runs, "", planned, read_too_slow(path))
        path = _table_in(path)
    sheet = read_sheet(path)
    sha256 = file_sha256(path) if path.is_file() else ""
    if is_published(sheet):
        runs = tagged(read_published(sheet))
        return Source(name, "authors' format", runs, sha256, untabulated=UNTABULATED)
    runs = tagged(read_runs_csv(sheet))
    return Source(name, "runs.csv", runs, sha256, too_slow=read_too_slow(path.parent))


def _planned(folder: Path) -> pd.DataFrame:
    slots = []
    for run in planned_runs(folder):
        degree = NO_DEGREE if run.degree is None else run.degree
        slots.append((run.protocol, run.scenario, run.dataset, run.algorithm, degree, run.seed))
    return pd.DataFrame(slots, columns=_PLANNED)


def _table_in(folder: Path) -> Path:
    for name in ("runs.csv", "runs.csv.gz"):
        if (folder / name).is_file():
            return folder / name
    raise InputError(
        f"{folder} holds neither run records nor a runs.csv; give the folder that a sweep "
        "wrote to (its out=), or a CSV file"
    )
