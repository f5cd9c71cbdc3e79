"""The resolved configuration that a sweep keeps in its folder, and `--config` runs again."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from benchdata import InputError
from benchdata.utils import read_yaml, write_atomically
from runners.planning._plan import Plan
from runners.planning._settings import Settings

_HEADER = b"# To run this sweep again: python -m runners.sweep --config THIS_FILE [KEY=VALUE ...]\n"


def as_yaml(config: Mapping[str, Any]) -> str:
    return yaml.safe_dump(dict(config), sort_keys=False, allow_unicode=True)


def save_config(config: Mapping[str, Any], settings: Settings, plan: Plan) -> None:
    """Write OUT/config.yaml. Sweeps can share a folder, so each also has a copy in configs/."""
    content = _HEADER + as_yaml(_from_any_folder(config, settings, plan)).encode()
    copy = settings.out / "configs" / f"{hashlib.sha256(content).hexdigest()[:16]}.yaml"
    write_atomically(copy, content)
    latest = settings.out / "config.yaml"
    if not latest.exists() or (latest.is_file() and latest.read_bytes().startswith(_HEADER)):
        write_atomically(latest, content)  # but never over a file of the user's


def read_saved_config(path: Path) -> dict[str, Any]:
    remedy = "Give --config the config.yaml in a sweep's folder."
    try:
        saved = read_yaml(path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. {remedy}") from None
    except yaml.YAMLError as error:
        cause = " ".join(str(error).split())
        raise InputError(f"{path} is not valid YAML ({cause}). {remedy}") from None
    if not isinstance(saved, dict):
        raise InputError(f"{path} holds no settings. {remedy}")
    return saved


def _from_any_folder(config: Mapping[str, Any], settings: Settings, plan: Plan) -> dict[str, Any]:
    """The configuration with every path absolute."""
    built_in = {dataset.name for dataset in plan.datasets if not dataset.read_options}
    files = (spec.algorithm.source or spec.algorithm.file_name for spec in plan.specs)
    resolved = dict(config, retry=False)
    resolved["algorithms"] = list(dict.fromkeys(map(str, files)))
    resolved["datasets"] = [
        item if item.strip().lower() in built_in else _absolute(item) for item in settings.datasets
    ]
    for key in ("out", "data_dir", "log_file"):
        if path := getattr(settings, key):
            resolved[key] = str(path)
    if profile := settings.launcher.get("profile"):
        resolved["launcher"] = settings.launcher | {"profile": _absolute(str(profile))}
    return resolved


def _absolute(item: str) -> str:
    path = Path(item).expanduser()
    return str(path.absolute()) if path.exists() else item
