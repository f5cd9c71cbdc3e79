"""What the names of datasets and suites stand for, and how each dataset gets its own."""

import difflib
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from benchdata.datasets._catalogue import (
    BUILTIN_SUITES,
    CatalogueEntry,
    adbench_catalogue,
    builtin_entries,
    builtin_entry,
)
from benchdata.datasets._dataset import Dataset
from benchdata.datasets._demo import DEMO_NAMES
from benchdata.datasets._user_catalogue import read_catalogue
from benchdata.utils import InputError, listed

Member = CatalogueEntry | Dataset  # what an item of `datasets=[...]` stands for
SUITES = (*BUILTIN_SUITES, "demo")
_SUITE_PREFIX = "suite:"


def reserved_names() -> set[str]:
    """Return the names that never mean a user's file, and that no user's file is given.

    Stored keys hold the names of users' files, so this set cannot grow.
    """
    return {*adbench_catalogue(), "demo_cancer", "demo_digits", "demo_iris", "demo_wine"}


def is_catalogue(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml") and not path.is_dir()


def look_up(item: str) -> list[CatalogueEntry | str]:
    """Return the entries and the names of demo tasks that `item` stands for, if any."""
    path = Path(item).expanduser().absolute()
    if is_catalogue(path):
        return list(read_catalogue(path).values())
    name = item.strip().lower()
    suite = name.removeprefix(_SUITE_PREFIX)
    if suite == "demo":
        return list(DEMO_NAMES)
    if suite in SUITES:
        return list(builtin_entries(suite).values())
    if suite != name:
        raise InputError(
            f"{item!r} is not a built-in suite. Those are {listed(SUITES)}; "
            "give any other as the path of its catalogue."
        )
    if entry := builtin_entry(name):
        return [entry]
    return [name] if name in DEMO_NAMES else []


def suggest_name(name: str, known: Collection[str] = ()) -> str:
    """Return a guess at what a mistyped name meant, as a sentence or nothing."""
    known = known or [*builtin_entries(), *DEMO_NAMES, *SUITES]
    close = [f"{suite}_{name.lower()}" for suite in SUITES if f"{suite}_{name.lower()}" in known]
    close = close or difflib.get_close_matches(name.lower(), known, n=1)
    return f" Did you mean {close[0]}?" if close else ""


def with_unique_names(members: list[Member]) -> list[Member]:
    """Where the name of a user's file clashes, lengthen it to name.ext, then folder/name.ext."""
    members = list(members)
    taken = reserved_names() | {member.name for member in members if member.suite}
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
