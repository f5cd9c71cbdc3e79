"""Import a user's detector as it was hashed, whatever its file is called."""

import importlib.util
import pkgutil
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any

from benchdata.pin_packages import ROOT
from runners.planning import Algorithm, CodeChangedError, hash_sources, read_sources

# A worker has no need of these two packages of ours, so a user's code may mean its own.
_YIELDED_NAMES = ("analysis", "baselines")

_import_names: dict[str, str] = {}


def load_user_code(algorithm: Algorithm) -> None:
    """Make the algorithm's module importable, or raise if it has changed since it was hashed."""
    if not algorithm.code_roots or algorithm.package in _import_names:
        return
    try:
        sources = read_sources(algorithm.code_roots)
    except OSError:
        sources = {}
    if hash_sources(sources) != algorithm.code_hash:
        raise CodeChangedError(
            f"{algorithm.code_roots[0]} was edited or moved after the sweep was planned, so the "
            f"runs of {algorithm.name} were not made. Run the sweep's command again."
        )
    finder = _UserCodeFinder(_free_name(algorithm), algorithm.code_roots)
    sys.meta_path.insert(0, finder)
    _import_names[algorithm.package] = finder.name


def resolve_target(target: str) -> Any:
    package, dot, rest = target.partition(".")
    name = _import_names.get(package, package) + dot + rest
    try:
        return pkgutil.resolve_name(name)
    except AttributeError:
        importlib.import_module(name.rpartition(".")[0])  # to raise an ImportError that it hid
        raise


def _free_name(algorithm: Algorithm) -> str:
    """The module's own name, unless another module has it, as for a file called random.py."""
    name, root = algorithm.package, algorithm.code_roots[0]
    if name.isidentifier() and name not in sys.modules:
        other = importlib.util.find_spec(name)
        is_same = other and other.origin and root in (Path(other.origin), Path(other.origin).parent)
        # A package imports its own modules by its name, so it keeps that if it can.
        if other is None or is_same or root.is_dir():
            return name
    return f"user_{name.replace('-', '_')}"


class _UserCodeFinder:
    def __init__(self, name: str, roots: Sequence[Path]) -> None:
        self.name, self._roots = name, roots

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return self._top_spec() if name == self.name else self._neighbour(name)

    def _top_spec(self) -> ModuleSpec | None:
        root = self._roots[0]
        for file in (root, root / "__init__.py"):
            if file.is_file():
                return importlib.util.spec_from_file_location(self.name, file)
        namespace = ModuleSpec(self.name, None, is_package=True)
        namespace.submodule_search_locations = list(map(str, self._roots))
        return namespace

    def _neighbour(self, name: str) -> ModuleSpec | None:
        if name not in _YIELDED_NAMES or name == self._roots[0].stem:
            return None
        folders = [folder for folder in (Path.cwd(), self._roots[0].parent) if folder != ROOT]
        spec = PathFinder.find_spec(name, list(map(str, folders)))
        return spec if spec and spec.origin else None
