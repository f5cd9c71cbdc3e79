"""From the command line, or from Python values, through Hydra to one plain mapping."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, cast

import yaml

from benchdata import InputError
from runners.planning._settings import suggest

# By path: a folder named conf in the working directory could shadow the package.
CONF = Path(__file__).resolve().parents[2] / "conf"
GROUPS = ("experiment", "dataset", "launcher")

# Hydra's grammar refuses or alters many file and column names, so these are taken as typed.
_TEXT = re.compile(
    r"out|data_dir|log_file|read\.(label|sheet|delimiter|decimal)"
    r"|launcher\.(profile|(long_)?(partition|qos)|account|constraint|clusters)"
    r"|launcher\.sbatch_options\.[^.]+"
)
_TEXT_LIST = re.compile(
    r"datasets|exclude|algorithms"
    r"|read\.(anomaly|normal|features|ignore|keep|categories|missing_values)"
)
_ITEM = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,]+?))\s*(?:,|$)""")
_RESOLVERS = r"now:|oc\.[\w.]+:"


def choices_in(group: str, config_dir: Path | None = None) -> dict[str, Path]:
    """The files of a group by name. A user's file takes the place of ours."""
    roots = [CONF, config_dir] if config_dir else [CONF]
    return {path.stem: path for root in roots for path in sorted((root / group).glob("*.yaml"))}


def compose_config(
    overrides: Sequence[str],
    config_dir: Path | None = None,
    saved: dict[str, Any] | None = None,
    values: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Apply `overrides` and Python's `values` to conf/config.yaml, or to a `saved` sweep's."""
    if config_dir and not config_dir.is_dir():
        raise InputError(f"{config_dir} is not a folder. Check --config-dir.")
    base = yaml.safe_load((CONF / "config.yaml").read_bytes())
    settings = [*GROUPS, *(key for key in base if key != "defaults")]
    choices, as_given = _from_python(values or {}, settings)
    for_hydra = []
    for override in [*choices, *overrides]:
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
            typed: Any = _as_typed(value, is_list=not _TEXT.fullmatch(key))
            for part in reversed(key.split(".")):
                typed = {part: typed}
            as_given = _merged(as_given, typed)
        else:
            for_hydra.append(f"++{key}={value}")

    if saved is not None:
        base = _starting_from(saved, base, chosen={text.partition("=")[0] for text in for_hydra})
    live = rf"{_RESOLVERS}|(?:{'|'.join(settings)})[.}}]"
    return _resolved(_merged(_compose(base, for_hydra, config_dir), literal(as_given, but=live)))


def interpolate(text: str) -> str:
    """Resolve `${now:...}` and `${oc.env:...}`, and leave a shell's `${HOME}` as it is."""
    return str(_resolved({"text": literal(text, but=_RESOLVERS)})["text"]) if "${" in text else text


def literal(value: Any, but: str = "(?!)") -> Any:
    """Escape each `${` for OmegaConf, unless the pattern `but` follows it."""
    if isinstance(value, dict):
        return {key: literal(item, but) for key, item in value.items()}
    if isinstance(value, list):
        return [literal(item, but) for item in value]
    if isinstance(value, str):
        return re.sub(rf"(\\*)\$\{{(?!{but})", r"\1\1\\${", value)
    return value


def _from_python(
    values: Mapping[str, Any], settings: Collection[str]
) -> tuple[list[str], dict[str, Any]]:
    """Return the choices of groups, as overrides, and the other settings."""
    choices, others = [], {}
    for key, given in values.items():
        _require_known(key, settings)
        value = _plain(given, key)
        if key == "launcher" and isinstance(value, dict):
            choices.append(f"launcher={value.get('name', 'local')}")
            others[key] = value
        elif key in GROUPS or (key == "algorithm" and isinstance(value, str)):
            choices.append(f"{key}={value}")
        else:
            others[key] = value
    return choices, others


def _plain(value: Any, key: str) -> Any:
    """A Python value as YAML would have given it."""
    if hasattr(value, "tolist") and value.ndim < 2:  # from NumPy or pandas
        value = value.tolist()
    if isinstance(value, Mapping):
        return {name: _plain(item, f"{key}.{name}") for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item, key) for item in value]
    if isinstance(value, str | int | float | os.PathLike | None):
        return os.fspath(value) if isinstance(value, os.PathLike) else value
    remedy = "Save data in a file, and give its path" if "data" in key else "Give numbers or text"
    raise InputError(f"{key} cannot hold a {type(value).__name__}. {remedy}.")


def _merged(old: Any, new: Any) -> Any:
    if isinstance(old, dict) and isinstance(new, dict):
        return old | {key: _merged(old.get(key), item) for key, item in new.items()}
    return new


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
    config = base | {"launcher": {"name": "local"}} | literal(saved)  # it is already resolved
    if "launcher" in chosen:
        del config["launcher"]
    return config | {"defaults": ["_self_", {"dataset": None}, {"launcher": None}]}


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
        return cast(dict[str, Any], OmegaConf.to_container(config))
    except (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError) as error:
        override = getattr(error, "override", None)
        where = repr(override.lstrip("+")) if override else "the settings"
        cause = " ".join(str(error).partition("\nSee https")[0].split()) or error.__cause__
        raise InputError(f"cannot read {where}: {cause}. Lists look like seeds=[42,43].") from None


def _resolved(config: dict[str, Any]) -> dict[str, Any]:
    from hydra.core.utils import setup_globals
    from omegaconf import OmegaConf
    from omegaconf.errors import OmegaConfBaseException

    setup_globals()  # `now` is Hydra's
    try:
        return cast(dict[str, Any], OmegaConf.to_container(OmegaConf.create(config), resolve=True))
    except OmegaConfBaseException as error:
        cause = str(error).partition("\n")[0].rpartition("interpolation: ")[2].strip('"')
        raise InputError(
            f"cannot resolve {error.full_key or 'the settings'}: {cause}. Set what it names, or "
            "write \\${ to keep the text as it is."
        ) from None
