"""From the names and paths that a user gives to the datasets of a sweep."""

import difflib
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchdata.datasets._catalogue import (
    BUILTIN_SUITES,
    CatalogueEntry,
    builtin_entries,
    builtin_entry,
    first_release_suites,
)
from benchdata.datasets._dataset import Dataset, from_entry, from_task
from benchdata.datasets._demo import DEMO_NAMES, load_demo
from benchdata.datasets._download import (
    data_root,
    download_files,
    file_sha256,
    locate,
    verify_files,
)
from benchdata.datasets._reading import read_task
from benchdata.datasets._user_catalogue import read_catalogue
from benchdata.files import ReadOptions, split_name
from benchdata.utils import InputError, listed

Member = CatalogueEntry | Dataset  # what an item of `datasets=[...]` stands for
_SUITES = (*BUILTIN_SUITES, "demo")
# Beside files of these formats, one of another format, such as JSON, is likely to be metadata.
_TABLE_FORMATS = (".arff", ".csv", ".mat", ".npy", ".npz", ".parquet", ".tsv", ".xlsx")
_FORMATS = sorted([*_TABLE_FORMATS, ".jsonl", ".libsvm", ".svm"])


def resolve_datasets(
    names_or_paths: Iterable[str | Path],
    data_dir: str | Path | None = None,
    *,
    download: bool,
    read_options: ReadOptions | Mapping[str, Any] | None = None,
    exclude: Iterable[str] = (),
) -> list[Dataset]:
    """Return the datasets in the order given, each once, or raise one error for all problems.

    Parameters
    ----------
    names_or_paths : iterable of str or Path
        Names of datasets or suites, and paths of catalogues, data files or folders.
    data_dir : str or Path, optional
        A folder that holds the suites' files. Without one they are kept in the cache.
    download : bool
        Whether to verify the suites' files in `data_dir`, or else to fetch them into the cache.
        Users' files are always read.
    read_options : ReadOptions or mapping, optional
        How to read users' files. A suite's files are read as its catalogue says.
    exclude : iterable of str, optional
        Names of chosen datasets to leave out. Their files are neither verified nor downloaded.

    Returns
    -------
    list of Dataset
    """
    if not isinstance(read_options, ReadOptions):
        read_options = ReadOptions.from_mapping(read_options or {})
    found: dict[object, Member] = {}
    problems: list[str] = []
    for item in map(str, names_or_paths):
        with _noting_failure(item, problems):
            for member in _members(item, read_options):
                found.setdefault(_identity(member), member)
    members = _with_unique_names(list(found.values()))
    excluded = {name.strip().lower() for name in exclude}
    if not problems:
        names = [member.name.lower() for member in members]
        problems = [
            f"exclude: {name!r} is not among the chosen datasets.{suggest_name(name, names)}"
            for name in sorted(excluded - set(names))
        ]
    members = [member for member in members if member.name.lower() not in excluded]
    entries = [member for member in members if isinstance(member, CatalogueEntry)]
    root = data_root(data_dir)
    # Bad input is told at once, not after a long download.
    if download and (data_dir is not None or not problems):
        with _noting_failure(root, problems):
            (download_files if data_dir is None else verify_files)(entries, root)
    if problems:
        raise InputError("\n".join(problems))
    if not members:
        raise InputError("no dataset was chosen; name some with datasets=[...]")
    return [
        from_entry(member, locate(member, root)) if isinstance(member, CatalogueEntry) else member
        for member in members
    ]


@contextmanager
def _noting_failure(place: object, problems: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems.append(str(error))
    except OSError as error:
        problems.append(f"cannot read {place}: {error.strerror}")


def _is_catalogue(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml") and not path.is_dir()


def look_up(item: str) -> list[CatalogueEntry | str]:
    """Return the entries and the names of demo tasks that `item` stands for, if any."""
    path = Path(item).expanduser().absolute()
    if _is_catalogue(path):
        return list(read_catalogue(path).values())
    name = item.strip().lower()
    suite = name.removeprefix("suite:")
    if suite == "demo":
        return list(DEMO_NAMES)
    if suite in _SUITES:
        return list(builtin_entries(suite).values())
    if suite != name:
        raise InputError(
            f"{item!r} is not a built-in suite. Those are {listed(_SUITES)}; "
            "give any other as the path of its catalogue."
        )
    if entry := builtin_entry(name):
        return [entry]
    return [name] if name in DEMO_NAMES else []


def suggest_name(name: str, known: Collection[str] = ()) -> str:
    """Return a guess at what a mistyped name meant, as a sentence or nothing."""
    known = known or [*builtin_entries(), *DEMO_NAMES, *_SUITES]
    close = [f"{suite}_{name.lower()}" for suite in _SUITES if f"{suite}_{name.lower()}" in known]
    close = close or difflib.get_close_matches(name.lower(), known, n=1)
    return f" Did you mean {close[0]}?" if close else ""


def _members(item: str, read_options: ReadOptions) -> list[Member]:
    path = Path(item).expanduser().absolute()
    name = item.strip().lower()
    if name and name not in first_release_suites() and path.exists() and not _is_catalogue(path):
        return list(_local_datasets(name, path, read_options))
    if members := look_up(item):
        return [
            from_task(each, load_demo(each), suite="demo") if isinstance(each, str) else each
            for each in members
        ]
    raise InputError(
        f"{item!r} is not a known dataset or suite, a file or a folder.{suggest_name(item)} "
        f"`ucf fetch --list SUITE` shows the names in {listed(BUILTIN_SUITES)}."
    )


def _local_datasets(name: str, path: Path, options: ReadOptions) -> list[Dataset]:
    """Read a user's file or folder, and say so where it hides a suite of the same name."""
    if name not in _SUITES:
        return _read_datasets(path, options)
    hint = f"{name} is taken to be {path}; for the built-in suite, write suite:{name}"
    try:
        first, *others = _read_datasets(path, options)
    except InputError as error:
        raise InputError(f"{error}\n{hint}") from error
    return [replace(first, notes=(*first.notes, hint)), *others]


def _identity(member: Member) -> object:
    if isinstance(member, Dataset) and member.path and not member.suite:
        return member.path.resolve()
    return member.suite, member.name, member.data_hash


def _with_unique_names(members: list[Member]) -> list[Member]:
    """Where the name of a user's file clashes, lengthen it to name.ext, then folder/name.ext."""
    members = list(members)
    taken = {*first_release_suites(), *(member.name for member in members if member.suite)}
    paths = {
        index: member.path
        for index, member in enumerate(members)
        if isinstance(member, Dataset) and member.path and not member.suite
    }
    for parts in (1, 2):
        uses = Counter([*taken, *(members[index].name.lower() for index in paths)])
        for index, path in paths.items():
            if uses[members[index].name.lower()] > 1:
                members[index] = replace(members[index], name="/".join(path.parts[-parts:]))
    uses = Counter(member.name for member in members)
    clashing = [
        str(paths.get(index, f"{member.name} of the {member.suite} suite"))
        for index, member in enumerate(members)
        if uses[member.name] > 1
    ]
    if clashing:
        raise InputError(f"these would share a dataset name; rename one: {', '.join(clashing)}")
    return members


def _read_datasets(path: Path, options: ReadOptions) -> list[Dataset]:
    """Return the file, or the files of the folder; one error names all that cannot be read."""
    files, folder_notes = _list_files(path)
    # With `sheet`, an OddBench file stands for one of its arrays, and not for its task.
    known = builtin_entries("adbench", *(() if options.sheet else ("oddbench",))).values()
    datasets: list[Dataset] = []
    problems: list[str] = []
    for file in files:
        with _noting_failure(file, problems):
            datasets.append(_read_dataset(file, options, known))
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
    files = files or [child for child, suffix in suffixes.items() if suffix in _FORMATS]
    if not files:
        raise InputError(f"{path} holds no data file ({' '.join(_FORMATS)})")
    others = ", ".join(child.name for child in visible if child not in files)
    return files, [f"in its folder, not read as data: {others}"] if others else []


def _read_dataset(path: Path, options: ReadOptions, known: Iterable[CatalogueEntry]) -> Dataset:
    size = path.stat().st_size
    for entry in known:
        if entry.size == size and entry.sha256 == file_sha256(path):
            return from_entry(entry, path)
    return from_task(split_name(path)[0], read_task(path, options), path=path, read_options=options)
