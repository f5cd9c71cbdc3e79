"""Find and hash the code behind a run, so that what runs is what was planned. Import nothing."""

import ast
import hashlib
import importlib.util
import json
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

from benchdata import InputError
from benchdata.pin_packages import PACKAGES, ROOT
from benchdata.records import file_hash, imported_files

# The report's code decides no result.
RUN_PACKAGES = tuple(name for name in PACKAGES if name != "analysis")


class CodeChangedError(InputError):
    """A user's code differs from what was hashed, which costs only its own runs."""


class PackageChangedError(InputError):
    """This project's code differs from what was hashed, which stops the sweep."""


def read_sources(roots: Iterable[Path]) -> dict[Path, bytes]:
    files = (file for root in roots for file in [root, *sorted(root.glob("**/*.py"))])
    return {file: file.read_bytes() for file in files if file.is_file()}


def hash_sources(sources: Mapping[Path, bytes]) -> str:
    # This goes into the keys of records: it must never change.
    return hashlib.sha256(b"\0".join(sources.values())).hexdigest()


def fingerprint(roots: Sequence[Path] = ()) -> str:
    """A hash of some code, by default this project's, as it is on disk now."""
    try:
        return hash_sources(read_sources(roots or [ROOT / name for name in RUN_PACKAGES]))
    except OSError as error:  # as in the middle of an upgrade
        return f"unreadable: {error.filename}"


def require_same_package(planned: str) -> None:
    if planned and planned != fingerprint():
        raise PackageChangedError(
            f"the package in {ROOT} was upgraded or edited after the sweep was planned, so the "
            "remaining runs were not made. Run the sweep's command again."
        )


def search_path(yaml_file: Path | None) -> list[str]:
    """The folders in which an algorithm's runs look for modules, in order."""
    folders = [*map(Path, sys.path), *([yaml_file.parent] if yaml_file else []), Path()]
    return list(dict.fromkeys(str(folder.absolute()) for folder in folders))


def describe_files(
    files: Iterable[tuple[Path, str, str]], yaml_file: Path | None, out: Path
) -> str:
    """Return a record's `code_files`, or raise if one was edited after it was imported."""
    described, folders = {}, search_path(yaml_file)
    for path, imported_hash, module in sorted(files):
        if file_hash(path) not in (imported_hash, None):
            raise CodeChangedError(f"{path} was edited during the sweep. Repeat its command.")
        found_as = module if _find_file(module, folders) == path else ""
        from_out = os.path.relpath(path, out.resolve())
        described[from_out] = {"hash": imported_hash, "module": found_as}
    return json.dumps(described) if described else ""


def would_import_the_same(code_files: str, yaml_file: Path | None, out: Path) -> bool:
    """Whether a run made now would import a record's files, wherever they have moved."""
    for path, stored_hash, module in imported_files(code_files, out):
        folders = search_path(yaml_file)
        found = _find_file(module, folders)
        # A file that is nowhere here may be one that only the compute nodes have.
        is_local = any(Path(folder).resolve() in path.parents for folder in folders)
        is_deleted = module and is_local and not found
        if is_deleted or {file_hash(path), file_hash(found or path)} - {stored_hash, None}:
            return False
    return True


def _find_file(module: str, folders: list[str]) -> Path | None:
    for name in module.split("."):
        if not (spec := name and PathFinder.find_spec(name, folders)):
            return None
        folders = list(spec.submodule_search_locations or [])
    file = spec and spec.origin and Path(spec.origin)
    return file.parent.resolve() / file.name if file else None


def find_own_code(target: str, yaml_file: Path, *, is_packaged: bool) -> tuple[Path, ...]:
    """The file or folders of a user's own module that `target` names; nothing for a library.

    The module may be in the working folder, installed, or beside the YAML file. Where several have
    its name, the first that defines the target is meant: a user's file may have any name.
    """
    package, name = target.split(".")[:2]
    installed = None if package == "__main__" else importlib.util.find_spec(package)
    here, beside = (PathFinder.find_spec(package, [str(f)]) for f in (Path.cwd(), yaml_file.parent))
    places = [installed] if is_packaged and installed else [here, installed, beside]
    found = [_roots(spec) for spec in places if spec]
    if not found:
        raise InputError(
            f"there is no module named {package}. Install it, or put {package}.py in "
            f"{yaml_file.parent}."
        )
    fallback = _roots(installed) if installed else found[0]
    roots = next((roots for roots in found if _defines(roots, name)), fallback)
    return () if any(map(_is_library, roots)) else roots


def _roots(spec: ModuleSpec) -> tuple[Path, ...]:
    return tuple(map(Path, spec.submodule_search_locations or [str(spec.origin)]))


def _is_library(root: Path) -> bool:
    is_ours = root.name in PACKAGES and root.resolve().parent == ROOT
    return is_ours or not {"site-packages", "dist-packages"}.isdisjoint(root.parts)


def _defines(roots: Sequence[Path], name: str) -> bool:
    if any(root.is_dir() and PathFinder.find_spec(name, [str(root)]) for root in roots):
        return True
    file = roots[0] / "__init__.py" if roots[0].is_dir() else roots[0]
    try:
        source = file.read_bytes()
        return any(_bound_name(node) == name for node in ast.walk(ast.parse(source)))
    except OSError:
        return False
    except (SyntaxError, ValueError):  # importing it will say what is wrong
        return bool(re.search(rf"(class|def)\s+{name}\b".encode(), source))


def _bound_name(node: ast.AST) -> str | None:
    match node:
        case ast.ClassDef(name=name) | ast.FunctionDef(name=name):
            return name
        case ast.Name(id=name, ctx=ast.Store()):
            return name
        case ast.alias(name=name, asname=alias):
            return alias or name
    return None
