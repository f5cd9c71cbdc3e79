"""From the command line to one plain mapping, through one Hydra composition."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, cast

import yaml

from benchdata import InputError
from runners.planning._validation import suggest

# By path: a folder named conf in the working directory could shadow the package.
CONF = Path(__file__).resolve().parents[2] / "conf"
GROUPS = ("experiment", "dataset", "launcher")

# Hydra's grammar refuses or alters many file and column names, so these are taken as typed.
_TEXT = re.compile(
    r"out|data_dir|log_file|read\.(label|sheet|delimiter|decimal)"
    r"|launcher\.(profile|(long_)?(partition|qos)|account|constraint|clusters)"
)
_TEXT_LIST = re.compile(
    r"datasets|exclude|algorithms"
    r"|read\.(anomaly|normal|features|ignore|keep|categories|missing_values)"
)
_ITEM = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,]+?))\s*(?:,|$)""")


def choices_in(group: str, config_dir: Path | None = None) -> dict[str, Path]:
    """The files of a group by name. A user's file takes the place of ours."""
    roots = [CONF, config_dir] if config_dir else [CONF]
    return {path.stem: path for root in roots for path in sorted((root / group).glob("*.yaml"))}


def compose_config(
    overrides: Sequence[str], config_dir: Path | None = None, saved: dict[str, Any] | None = None
) -> dict[str, Any]:
    """Apply `overrides` to conf/config.yaml, or to a sweep's `saved` configuration."""
    base = yaml.safe_load((CONF / "config.yaml").read_bytes())
    settings = [*GROUPS, *(key for key in base if key != "defaults")]
    for_hydra, as_typed = [], {}
    for override in overrides:
        key, equals, value = override.lstrip("+").partition("=")
        if not equals:
            raise InputError(f"{override!r} is not KEY=VALUE. Quote a list that holds spaces.")
        section, _, inner = key.partition(".")
        _require_known(section, settings)
        if inner and section == "read":
            _require_known(inner, base["read"], "read.")
        if key in (*GROUPS, "algorithm"):
            _check_choice(key, value, config_dir)
            for_hydra.append(f"{key}={value}")
        elif _TEXT.fullmatch(key) or _TEXT_LIST.fullmatch(key):
            as_typed[key] = _as_typed(value, is_list=not _TEXT.fullmatch(key))
        else:
            for_hydra.append(f"++{key}={value}")

    if saved is not None:
        base = _starting_from(saved, base, chosen={text.partition("=")[0] for text in for_hydra})
    config = _compose(base, for_hydra, config_dir)
    for key, typed in as_typed.items():
        section, _, inner = key.rpartition(".")
        if not section:
            config[key] = typed
        elif isinstance(config[section], dict | None):  # anything else is refused later
            config[section] = (config[section] or {}) | {inner: typed}
    return config


def _require_known(key: str, known: Collection[str], where: str = "") -> None:
    if key not in known:
        raise InputError(f"{where}{key} is not a setting. {suggest(key, known)}")


def _check_choice(group: str, value: str, config_dir: Path | None) -> None:
    if group == "algorithm":
        raise InputError(f"choose algorithms with algorithms=[{value.strip('[]')}].")
    choices = choices_in(group, config_dir)
    if value not in choices:
        message = f"there is no {group} {value!r}. {suggest(value, choices)}"
        if group == "dataset":
            message += f" For single datasets, use datasets=[{value.strip('[]')}]."
        raise InputError(message)


def _as_typed(value: str, *, is_list: bool) -> str | list[str] | None:
    if value == "null":
        return None
    if not is_list:
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
        return value[1:-1] if quoted else value
    inside = value[1:-1] if value.startswith("[") and value.endswith("]") else value
    return ["".join(groups) for groups in _ITEM.findall(inside.strip())]


def _starting_from(saved: dict[str, Any], base: dict[str, Any], chosen: set[str]) -> dict[str, Any]:
    """The primary config of a sweep that is run again. Only a `chosen` group changes it."""
    if "experiment" in chosen:
        raise InputError("--config takes the place of an experiment. Give only one of the two.")
    config = base | {"launcher": {"name": "local"}} | _literal(saved)
    if "launcher" in chosen:
        del config["launcher"]
    return config | {"defaults": ["_self_", {"dataset": None}, {"launcher": None}]}


def _literal(value: Any) -> Any:
    """Escape `${`, since a saved configuration is already resolved."""
    if isinstance(value, dict):
        return {key: _literal(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_literal, value))
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


def _compose(base: dict[str, Any], overrides: list[str], config_dir: Path | None) -> dict[str, Any]:
    # Imported here, as workers and Slurm jobs use this package and need no Hydra.
    from hydra import compose, initialize_config_dir
    from hydra.core.config_store import ConfigStore
    from hydra.errors import HydraException
    from omegaconf import OmegaConf
    from omegaconf.errors import OmegaConfBaseException

    if config_dir:
        ours = str(CONF).replace("'", r"\'")
        overrides = [f"hydra.searchpath=['file://{ours}']", *overrides]
    try:
        ConfigStore.instance().store("ucf_sweep", base)
        # Not @hydra.main, which changes logging, makes folders, and fails on Python 3.14.
        with initialize_config_dir(str(config_dir or CONF), version_base="1.3"):
            config = compose("ucf_sweep", overrides)
        return cast(dict[str, Any], OmegaConf.to_container(config, resolve=True))
    except (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError) as error:
        override = getattr(error, "override", None)
        where = repr(override.lstrip("+")) if override else "the settings"
        cause = " ".join(str(error).partition("\nSee https")[0].split()) or error.__cause__
        raise InputError(f"cannot read {where}: {cause}. Lists look like seeds=[42,43].") from None
