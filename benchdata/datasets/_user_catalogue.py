"""Read a user's catalogue file, and complete a draft of one from its data files."""

from pathlib import Path
from typing import Any

import yaml

from benchdata.datasets._catalogue import CatalogueEntry, entries_of, read_options_of
from benchdata.datasets._download import file_sha256
from benchdata.datasets._reading import read_task
from benchdata.utils import InputError, listed

_NEEDED_TO_PLAN = ("size", "sha256", "samples", "features", "anomalies")


def read_catalogue(path: Path) -> dict[str, CatalogueEntry]:
    """Return the entries of a user's catalogue, by name."""
    from benchdata.datasets._schema import checked_content

    content = checked_content(path)
    incomplete = [
        name
        for name, described in content["datasets"].items()
        if not all(key in described for key in _NEEDED_TO_PLAN)
        or not ("task_hash" in described or _is_its_own_task(content, name))
    ]
    if incomplete:
        raise InputError(
            f"{path} lacks the checksums or the shape of {listed(incomplete)}. Put the data files "
            "beside it, and `ucf fetch --complete FILE` prints the whole catalogue."
        )
    return entries_of(content, path)


def complete_catalogue(path: Path, data_dir: str | Path | None = None) -> str:
    """Return the catalogue at `path` as YAML, with all that can be measured from its files."""
    from benchdata.datasets._schema import checked_content

    content = checked_content(path)
    folder = path.parent if data_dir is None else Path(data_dir).expanduser()
    problems = []
    for name, described in content["datasets"].items():
        file = folder / described["file"]
        try:
            described.update(size=file.stat().st_size, sha256=file_sha256(file))
            task = read_task(file, read_options_of(content, name))
            described.update(task.describe(), task_hash=task.hash())
        except InputError as error:
            problems.append(str(error))
        except OSError as error:
            problems.append(f"cannot read {file}: {error.strerror}; --data-dir names its folder")
    if problems:
        raise InputError("\n".join(problems))
    return yaml.safe_dump(content, sort_keys=False, allow_unicode=True)


def _is_its_own_task(content: dict[str, Any], name: str) -> bool:
    is_npz = content["datasets"][name]["file"].lower().endswith(".npz")
    return is_npz and read_options_of(content, name) is None
