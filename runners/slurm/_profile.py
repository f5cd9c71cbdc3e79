"""Site settings: the defaults, then the user's profile, then the command line."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

import yaml
from pydantic import BeforeValidator, Field, PlainValidator

from benchdata import InputError
from benchdata.utils import read_yaml
from runners.planning import Section, expecting, validated

_MANAGED_OPTIONS = [
    "account", "array", "chdir", "clusters", "constraint", "cpus-per-task", "error", "job-name",
    "mem", "mem-per-cpu", "nodes", "ntasks", "open-mode", "output", "parsable", "partition", "qos",
    "signal", "test-only", "time", "wait", "wrap",
]  # fmt: skip


def _line(value: Any) -> str:
    if not isinstance(value, str | int | float) or not str(value).isprintable():
        raise ValueError("not one line")
    return str(value)


def _options(given: Any) -> dict[str, str | bool]:
    if not isinstance(given, Mapping):
        raise ValueError("not a mapping")
    options: dict[str, str | bool] = {}
    for key, value in given.items():
        name, text = str(key).lstrip("-").replace("_", "-"), _line(value)
        if name in _MANAGED_OPTIONS or not re.fullmatch(r"[a-z][a-z-]+", name):
            raise ValueError(name)
        if text.lower() != "false":
            options[name] = True if text.lower() in ("", "true") else text
    return options


# A profile's values arrive as text. Making text of the others too keeps `true` from counting as 1.
_AS_TEXT = BeforeValidator(str)
Line = Annotated[str, PlainValidator(_line), expecting("one line of text")]
Count = Annotated[int, Field(ge=1), _AS_TEXT, expecting("a whole number of at least 1")]
Positive = Annotated[
    float, Field(gt=0, allow_inf_nan=False), _AS_TEXT, expecting("a positive number")
]
Flag = Annotated[bool, Field(strict=True), expecting("true or false")]
MemoryFlag = Annotated[
    Literal["mem", "mem-per-cpu"],
    BeforeValidator(lambda flag: str(flag).lstrip("-")),
    expecting("mem or mem-per-cpu"),
]
ShellLines = Annotated[
    tuple[str, ...],
    BeforeValidator(lambda lines: [lines] if isinstance(lines, str) else lines),
    expecting("a list of shell lines"),
]
SbatchOptions = Annotated[
    dict[str, str | bool],
    PlainValidator(_options),
    expecting(
        "a mapping of long sbatch options to one-line values, without those that the sweep "
        f"sets itself ({', '.join(_MANAGED_OPTIONS)})"
    ),
]


class Profile(Section):
    """What a site's YAML file may hold. docs/slurm.md describes each setting."""

    clusters: Line | None = None
    partition: Line | None = None
    long_partition: Line | None = None
    account: Line | None = None
    qos: Line | None = None
    long_qos: Line | None = None
    constraint: Line | None = None
    cpus: Count = 1
    memory_flag: MemoryFlag = "mem"
    throttle: Count | None = None
    setup: ShellLines = ()
    sbatch_options: SbatchOptions = Field(default_factory=dict)
    pack_s: Positive = 1800
    time_margin_s: Positive = 600
    memory_margin_gb: Positive = 2

    @property
    def site_options(self) -> dict[str, str | bool]:
        named = {key: getattr(self, key) for key in ("partition", "account", "qos", "constraint")}
        return {name: value for name, value in named.items() if value} | self.sbatch_options


class LauncherSettings(Profile):
    """The `launcher` section: a profile, and what belongs to one command."""

    profile: Line | None = None
    wait: Flag = True
    follow_only: Flag = False


def read_settings(section: Mapping[str, Any]) -> LauncherSettings:
    """Return the section, with what it leaves unset taken from the profile that it names."""
    given = _without_blanks(section)
    if path := given.get("profile"):
        stored = _without_blanks(_read_profile(Path(str(path)).expanduser()))
        validated(Profile, stored, f"{path}: ")
        given = stored | given
    return validated(LauncherSettings, given, "launcher.")


def _read_profile(path: Path) -> dict[str, Any]:
    try:
        # All scalars stay text: the account 0123 is not octal, nor is ${HOME} an interpolation.
        settings = read_yaml(path, scalars_as_text=True) or {}
    except OSError as error:
        raise InputError(
            f"cannot read the profile {path}: {error.strerror}. Check launcher.profile."
        ) from None
    except yaml.YAMLError as error:
        raise InputError(f"the profile {path} is not valid YAML: {error}") from None
    if not isinstance(settings, dict):
        raise InputError(f"the profile {path} must hold lines such as `partition: cpu`.")
    return settings


def _without_blanks(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value not in (None, "", "~", "null")}
