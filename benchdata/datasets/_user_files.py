"""Users' own files as datasets: which files a path means, and what they hold."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from benchdata.datasets._catalogue import CatalogueEntry, builtin_entries
from benchdata.datasets._dataset import Dataset, from_entry, from_task
from benchdata.datasets._download import file_sha256
from benchdata.datasets._reading import read_task
from benchdata.files import FORMATS, ReadOptions, split_name
from benchdata.utils import InputError

# Beside files of these formats, one of another format, such as JSON, is likely to be metadata.
_TABLE_FORMATS = (".arff", ".csv", ".mat", ".npy", ".npz", ".parquet", ".tsv", ".xlsx")


def read_datasets(path: Path, options: ReadOptions) -> list[Dataset]:
    """Return the file, or the files of the folder; one error names all that cannot be read."""
    files, folder_notes = _list_files(path)
    # With `sheet`, an OddBench file stands for one of its arrays, and not for its task.
    known = builtin_entries("adbench", *(() if options.sheet else ("oddbench",))).values()
    datasets, problems = [], []
    for file in files:
        try:
            datasets.append(_read_dataset(file, options, known))
        except InputError as error:
            problems.append(str(error))
        except OSError as error:
            problems.append(f"cannot read {file}: {error.strerror}")
    if problems:
        raise InputError("\n".join(problems))
    datasets[0] = replace(datasets[0], notes=(*datasets[0].notes, *folder_notes))
    return datasets


def _list_files(path: Path) -> tuple[list[Path], list[str]]:
    """Return the data files at `path`, and a note on what else its folder holds."""
    if not path.is_dir():
        return [path], []
    # Spreadsheets keep a lock file, "~$name", beside an open workbook.
    visible = sorted(child for child in path.iterdir() if not child.name.startswith((".", "~$")))
    suffixes = {child: split_name(child)[1] for child in visible if child.is_file()}
    files = [child for child, suffix in suffixes.items() if suffix in _TABLE_FORMATS]
    files = files or [child for child, suffix in suffixes.items() if suffix in FORMATS]
    if not files:
        raise InputError(f"{path} holds no data file ({' '.join(FORMATS)})")
    others = ", ".join(child.name for child in visible if child not in files)
    return files, [f"in its folder, not read as data: {others}"] if others else []


def _read_dataset(path: Path, options: ReadOptions, known: Iterable[CatalogueEntry]) -> Dataset:
    size = path.stat().st_size
    for entry in known:
        if entry.size == size and entry.sha256 == file_sha256(path):
            return from_entry(entry, path)
    return from_task(split_name(path)[0], read_task(path, options), path=path, read_options=options)
