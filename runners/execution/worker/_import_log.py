"""Note each file of the user's that this process imports, with the hash of what was imported.

A server's folder holds this file as `sitecustomize.py` and leads PYTHONPATH. So Python runs it in
the server and in every process that a detector starts, such as joblib's workers.
"""

import hashlib
import importlib.util
import json
import os
import sys
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

_FOLDER = Path(__file__).parent
_STANDARD_LIBRARY = Path(os.__file__).parent
_NOT_USERS = {_STANDARD_LIBRARY, *map(Path, json.loads(os.environ.get("UCF_PACKAGES", "[]")))}
_plain_get_code = SourceFileLoader.get_code
_plain_create_module = ExtensionFileLoader.create_module


def _is_users(path: str) -> bool:
    if any(name in path for name in ("/site-packages/", "/dist-packages/", "/lib-dynload/")):
        return False
    return _NOT_USERS.isdisjoint([*Path(path).parents, *Path(path).resolve().parents])


def _read_and_note(path: str, module: str) -> bytes:
    file = Path(path)
    content = file.read_bytes()
    entry = [str(file.parent.resolve() / file.name), hashlib.sha256(content).hexdigest(), module]
    with (_FOLDER / "imports.log").open("a") as log:
        log.write(f"\n{json.dumps(entry)}")
    return content


def _get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
    if not _is_users(loader.path):
        return _plain_get_code(loader, name)
    # Never from a .pyc file, which misses an edit that keeps the size and the second.
    return loader.source_to_code(_read_and_note(loader.path, name), loader.path)


def _create_module(loader: ExtensionFileLoader, spec: ModuleSpec) -> ModuleType:
    if _is_users(loader.path):
        _read_and_note(loader.path, spec.name)
    return _plain_create_module(loader, spec)


if __name__ == "sitecustomize":
    sys.path.remove(str(_FOLDER))
    if (hidden := PathFinder.find_spec(__name__)) and hidden.loader:  # the site's own
        hidden.loader.exec_module(importlib.util.module_from_spec(hidden))
    SourceFileLoader.get_code = _get_code  # type: ignore[method-assign, assignment]
    ExtensionFileLoader.create_module = _create_module  # type: ignore[method-assign, assignment]
    if sys.argv[0].endswith(".py") and _is_users(sys.argv[0]):  # a script that a detector runs
        _read_and_note(sys.argv[0], "")
