"""The format in which Grivet, Henrion, Lasserre and Travé-Massuyès published their runs."""

import math
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchdata.datasets import adbench_catalogue, fetch_file
from benchdata.records._csv_cells import Sheet
from benchdata.records._runs_csv import TIME_COLUMNS, checked_runs, read_shares, read_statuses
from benchdata.utils import as_text_cell

if TYPE_CHECKING:  # planning a sweep need not wait for pandas
    import pandas as pd

_FILE = "results_benchmark.csv"
_URL = (
    "https://raw.githubusercontent.com/fgrivet/ucf-scalable-ad-in-any-dimension/"
    f"4d7e9d687ce8a2242d19d13897166b60ebc95248/{_FILE}"
)
_SHA256 = "afea9fa3983c12a804d5186186abbce27373b1de7b2e3e64355b641252f4764b"

# These are in the authors' file, but in none of the paper's tables.
UNTABULATED = ("ucg",)

_SEED_BEFORE_FIRST = 41
_STATUSES = {"ok": "ok", "timeout": "timeout", "ram_kill": "out_of_memory", "error": "error"}
_PLAIN = "CBLOF DyCF DyCG ECOD GMM HBOS IForest KDE KNN LODA OCSVM PCA UCF UCG"
# Our name: (the authors' name, the row label). Their KernelCF is our published variant, so
# KernelCF as defined needs a name in their format that cannot be taken for theirs.
_ALGORITHMS = {
    **{name.lower(): (name, name) for name in _PLAIN.split()},
    "kernelcf_lin_published": ("KernelCF_lin", "KernelCF (lin)"),
    "kernelcf_rbf_published": ("KernelCF_rbf", "KernelCF (RBF)"),
    "kernelcf_lin": ("KernelCF_lin_defined", "KernelCF (lin, as defined)"),
    "kernelcf_rbf": ("KernelCF_rbf_defined", "KernelCF (RBF, as defined)"),
}
_OUR_NAMES = {theirs.lower(): ours for ours, (theirs, _) in _ALGORITHMS.items()}


def fetch_published() -> Path:
    return fetch_file(_URL, _SHA256, _FILE)


def is_published(sheet: Sheet) -> bool:
    return "auprc" in sheet.columns or ("repeat" in sheet.columns and "ap" not in sheet.columns)


def read_published(sheet: Sheet) -> "pd.DataFrame":
    """Return the runs under our names, with the columns of `runs.csv`."""
    sheet.require(("dataset", "algorithm", "repeat", "auroc", "auprc", "status"))
    datasets = {stem.lower(): name for name, stem in _file_stems().items()}
    theirs = sheet.names("algorithm").tolist()
    ours = {name: _our_algorithm(name) for name in set(theirs)}
    algorithms = [ours[name][0] for name in theirs]
    repeats = sheet.numbers("repeat", -_SEED_BEFORE_FIRST, whole=True, required=True)
    columns: dict[str, Any] = {
        "dataset": [datasets.get(name.lower(), name) for name in sheet.names("dataset")],
        "algorithm": algorithms,
        "degree": [ours[name][1] for name in theirs],
        "seed": _SEED_BEFORE_FIRST + repeats,
        "status": read_statuses(sheet, _STATUSES),
        "ap": read_shares(sheet, "auprc"),
        "auroc": read_shares(sheet, "auroc"),
        **{name: sheet.numbers(name) for name in TIME_COLUMNS},
        "display_name": [_ALGORITHMS.get(name, (name, name))[1] for name in algorithms],
    }
    return checked_runs(sheet, columns, ap_column="auprc")


def as_published_csv(runs: "pd.DataFrame") -> str:
    """Return `runs` in the authors' format, which calls an infeasible run an error."""
    import pandas as pd

    stems = _file_stems()
    statuses = {ours: theirs for theirs, ours in _STATUSES.items()} | {"infeasible": "error"}
    algorithms = map(_their_algorithm, runs["algorithm"], runs["degree"].astype(float))
    table = {
        "dataset": [as_text_cell(stems.get(name, name)) for name in runs["dataset"]],
        "algorithm": list(map(as_text_cell, algorithms)),
        "repeat": runs["seed"] - _SEED_BEFORE_FIRST,
        **{name: runs[name] for name in (*TIME_COLUMNS, "auroc")},
        "auprc": runs["ap"],
        "status": runs["status"].map(statuses),
    }
    return pd.DataFrame(table).to_csv(index=False, lineterminator="\n")


def _file_stems() -> dict[str, str]:
    return {name: entry.file.removesuffix(".npz") for name, entry in adbench_catalogue().items()}


def _our_algorithm(theirs: str) -> tuple[str, float]:
    """Return the name and the degree. Only for their own algorithms is a final _2 a degree."""
    if match := re.fullmatch(r"(.+)([_@])([0-9]{1,6})", theirs, re.DOTALL):
        family, separator, degree = match.groups()
        if separator == "@" or family.lower() in _OUR_NAMES:
            return _OUR_NAMES.get(family.lower(), family), int(degree)
    return _OUR_NAMES.get(theirs.lower(), theirs), math.nan


def _their_algorithm(ours: str, degree: float) -> str:
    name, separator = (_ALGORITHMS[ours][0], "_") if ours in _ALGORITHMS else (ours, "@")
    return name if math.isnan(degree) else f"{name}{separator}{int(degree)}"
