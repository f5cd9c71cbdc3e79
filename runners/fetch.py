"""Download and verify the datasets of a suite ahead of a sweep."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from benchdata import InputError
from benchdata.datasets import (
    CATEGORIES,
    CatalogueEntry,
    adbench_catalogue,
    complete_catalogue,
    data_root,
    download_files,
    look_up,
    suggest_name,
)
from benchdata.utils import listed, run_command


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description=__doc__,
        epilog="UCF_CACHE_DIR moves the cache. UCF_MIRROR_URL replaces the public addresses.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help="a dataset, a suite (adbench, uci, oddbench, errors) or a catalogue file "
        "(default: ADBench's 47)",
    )
    parser.add_argument(
        "--category",
        type=str.capitalize,
        choices=CATEGORIES,
        help="add ADBench's datasets of this category",
    )
    parser.add_argument("--data-dir", metavar="DIR", help="download here, not into the cache")
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--list", action="store_true", help="describe them and download nothing")
    action.add_argument(
        "--complete",
        metavar="FILE",
        type=Path,
        help="print this draft of a catalogue with the checksums and shapes of its data files, "
        "which lie beside it or in --data-dir",
    )
    return parser


def _choose(names: Sequence[str], category: str | None) -> list[CatalogueEntry]:
    if not names and not category:
        names = ["adbench"]
    chosen = [entry for entry in adbench_catalogue().values() if entry.category == category]
    for name in names:
        members = look_up(name)
        if not members:
            raise InputError(
                f"{name!r} is not a known dataset, a suite or a catalogue.{suggest_name(name)} "
                "`--list adbench uci` shows the names, and --help the options."
            )
        for member in members:
            if isinstance(member, str):
                raise InputError(f"{name} comes with scikit-learn: there is nothing to fetch")
            chosen.append(member)
    return sorted(set(chosen), key=lambda entry: (entry.suite, entry.name))


def _describe(entries: Sequence[CatalogueEntry]) -> None:
    width = max([17, *(len(entry.name) for entry in entries)])
    line = f"{{:<{width}}}{{:>8}}{{:>10}}{{:>11}}  {{:<18}}{{}}".format
    print(line("name", "samples", "features", "anomalies", "category", "anomaly ratio"))
    for e in entries:
        print(line(e.name, e.samples, e.features, e.anomalies, e.category, e.ratio_group))


def _fetch(arguments: argparse.Namespace) -> int:
    if arguments.complete:
        if arguments.names or arguments.category:
            raise InputError("--complete takes one catalogue, and no other names or category")
        print(complete_catalogue(arguments.complete, arguments.data_dir), end="")
        return 0
    entries = _choose(arguments.names, arguments.category)
    if arguments.list:
        _describe(entries)
        return 0
    root = data_root(arguments.data_dir)
    download_files(entries, root)
    suites = Counter(suite for suite, _ in dict.fromkeys((e.suite, e.file) for e in entries))
    counts = listed(f"{count} of the {suite} files" for suite, count in suites.items())
    print(f"Verified {counts} in {root}")
    return 0


def main(argv: Sequence[str] | None = None, prog: str = "python -m runners.fetch") -> int:
    arguments = _parser(prog).parse_intermixed_args(argv)
    return run_command(lambda: _fetch(arguments))


if __name__ == "__main__":
    sys.exit(main())
