"""Whether the user's files that a run imported are still what they were.

A record's `code_files` maps the path of each, relative to the sweep's folder, to its `hash` and
the name of the `module` under which a search of the import path finds it, or "" if none does.
"""

import json
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from benchdata.datasets import file_sha256
from benchdata.records._record import RunRecord
from benchdata.utils import counted, listed


def file_hash(path: Path) -> str | None:
    """Return None for a file that cannot be read."""
    try:
        return file_sha256(path)
    except OSError:
        return None


def imported_files(code_files: str, folder: Path) -> list[tuple[Path, str, str]]:
    """The path, the hash and the module of each file."""
    try:
        return [
            (Path(os.path.normpath(folder.resolve() / path)), file["hash"], file["module"])
            for path, file in json.loads(code_files).items()
        ]
    except (ValueError, AttributeError, KeyError, TypeError):  # it names none
        return []


def edited_files(code_files: str, folder: Path) -> list[Path]:
    """An absent file is not among them, so that results open where their code is not."""
    files = imported_files(code_files, folder)
    return [path for path, stored, _ in files if file_hash(path) not in (stored, None)]


def without_outdated(records: Iterable[RunRecord], folder: Path) -> list[RunRecord]:
    """Leave out, with a warning, the records whose files have been edited since."""
    records, edited = list(records), cache(edited_files)
    current = [record for record in records if not edited(record.code_files, folder)]
    if files := sorted({file for record in records for file in edited(record.code_files, folder)}):
        print(
            f"warning: leaving out {counted(len(records) - len(current), 'run')} made before an "
            f"edit of {listed(files)}. Repeat the sweep's command, or undo the edit.",
            file=sys.stderr,
        )
    return current
