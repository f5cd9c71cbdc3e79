"""A suite is a catalogue file: all that planning needs to know, without opening a data file."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

import yaml

from benchdata.datasets._planting import Planting
from benchdata.files import ReadOptions

BUILTIN_SUITES = ("adbench", "uci", "oddbench", "errors")

# The paper's two ways of grouping datasets, by their shapes alone.
CATEGORIES = ("Small", "Medium", "Large", "High-dimensional")
RATIO_GROUPS = ("< 3%", "3% - 8%", "8% - 13%", "13% - 25%", "> 25%")


def category(samples: int, features: int) -> str:
    if features > 50:
        return "High-dimensional"
    if samples > 10_000:
        return "Large"
    return "Medium" if samples > 1_000 else "Small"


def ratio_group(samples: int, anomalies: int) -> str:
    # The outer groups are strict, so exactly 25% belongs to the one below.
    if 4 * anomalies > samples:
        return RATIO_GROUPS[-1]
    return RATIO_GROUPS[bisect_right([3 * samples, 8 * samples, 13 * samples], 100 * anomalies)]


@dataclass(frozen=True)
class Source:
    """Where the files of a suite are found."""

    suite: str
    url: str = ""
    # Relative to the cache or data_dir. Downloads go to the first that exists, else to the last.
    folders: tuple[str, ...] = (".",)
    catalogue_file: Path | None = None  # a user's catalogue; its data may lie beside it


@dataclass(frozen=True)
class CatalogueEntry:
    """A file of a suite, and the task that is made from it. docs/datasets.md has the fields."""

    name: str
    file: str
    size: int
    sha256: str
    samples: int
    features: int
    anomalies: int
    distinct_rows: int = 0
    encoded_features: int = 0
    is_typed: bool = False
    task_hash: str = ""
    read_options: ReadOptions | None = None
    source: Source = Source("adbench")
    train_rows: int = 0
    planting: Planting | None = None
    served_as: str = ""  # the path under the suite's url, where that is not `file`

    @property
    def suite(self) -> str:
        return self.source.suite

    @property
    def data_hash(self) -> str:
        """What the keys of its runs hold. A file of ready arrays is its own task."""
        return self.task_hash or self.sha256

    @property
    def url(self) -> str:
        return f"{self.source.url}/{quote(self.served_as or self.file)}" if self.source.url else ""

    @property
    def category(self) -> str:
        return category(self.samples, self.features)

    @property
    def ratio_group(self) -> str:
        return ratio_group(self.samples, self.anomalies)


def adbench_catalogue() -> dict[str, CatalogueEntry]:
    """Return ADBench's entries by the paper's lower-case names, in alphabetical order."""
    return dict(_builtin_catalogue("adbench"))


def builtin_entries(*suites: str) -> dict[str, CatalogueEntry]:
    """Return the entries of these built-in suites, or else of all of them, by name."""
    catalogues = map(_builtin_catalogue, suites or BUILTIN_SUITES)
    return {name: entry for catalogue in catalogues for name, entry in catalogue.items()}


def first_release_suites() -> dict[str, str]:
    """Return the suite of each dataset of the first release, whose runs named no suite.

    These names never mean a user's file, and no user's file is given one. Stored keys hold the
    names of users' files, so they cannot become more.
    """
    demos = ("demo_cancer", "demo_digits", "demo_iris", "demo_wine")
    return dict.fromkeys(adbench_catalogue(), "adbench") | dict.fromkeys(demos, "demo")


def builtin_entry(name: str) -> CatalogueEntry | None:
    """Read only the catalogue that can hold `name`: all but ADBench's start with their suite."""
    prefix = name.partition("_")[0]
    return _builtin_catalogue(prefix if prefix in BUILTIN_SUITES else "adbench").get(name)


def entries_of(content: Mapping[str, Any], path: Path | None = None) -> dict[str, CatalogueEntry]:
    """Return the entries of a catalogue whose content is known to be well formed."""
    suite = content["suite"]
    folders = tuple(content.get("folders", [suite]))
    source = Source(suite, content.get("url", "").rstrip("/"), folders, path)
    entries = {}
    for name, described in content["datasets"].items():
        facts = {key: value for key, value in described.items() if key != "read"}
        if "plant" in facts:
            facts["planting"] = Planting(facts.pop("plant"), tuple(facts.pop("ids", ())))
        options = read_options_of(content, name)
        entries[name] = CatalogueEntry(name, **facts, read_options=options, source=source)
    return entries


def read_options_of(content: Mapping[str, Any], name: str) -> ReadOptions | None:
    """Return a dataset's `read` options on top of its suite's, or None if neither has any."""
    described = content["datasets"][name]
    if "read" not in content and "read" not in described:
        return None
    options = {**content.get("read", {}), **described.get("read", {})}
    return ReadOptions.from_mapping(options, spelling="`read: {{{}: {}}}`")


@cache
def _builtin_catalogue(suite: str) -> dict[str, CatalogueEntry]:
    text = files("benchdata.datasets").joinpath(f"{suite}.yaml").read_text("utf-8")
    return entries_of(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
