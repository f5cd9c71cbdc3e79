"""Site settings: Slurm's variables, then the user's profile, then the command line."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

import yaml
from pydantic import BeforeValidator, Field, PlainValidator

from benchdata import InputError
from benchdata.utils import read_yaml
from runners.planning import Section, expecting, interpolate, validated

_MANAGED_OPTIONS = [
    "account", "array", "chdir", "clusters", "constraint", "cpus-per-task", "error", "job-name",
    "mem", "mem-per-cpu", "mem-per-gpu", "nodes", "ntasks", "open-mode", "output", "parsable",
    "partition", "qos", "signal", "test-only", "time", "wait", "wrap",
]  # fmt: skip
_NAMED_OPTIONS = ("partition", "account", "qos", "constraint")
_BLANKS = (None, "", "~", "null")


def _line(value: Any) -> str:
    if not isinstance(value, str | int | float) or not str(value).isprintable():
        raise ValueError("not one line")
    return str(value)


def _options(given: Any) -> dict[str, str | bool]:
    if not isinstance(given, Mapping):
        raise ValueError("not a mapping")
    options: dict[str, str | bool] = {}
    for key, value in given.items():
        name = str(key).lstrip("-").replace("_", "-")
        text = "false" if value is None else _line(value)
        if name in _MANAGED_OPTIONS or not re.fullmatch(r"[a-z][a-z-]+", name):
            raise ValueError(name)
        options[name] = {"": True, "true": True, "false": False}.get(text.lower(), text)
    return options


# A profile's values arrive as text. Making text of the others too keeps `true` from counting as 1.
_AS_TEXT = BeforeValidator(str)
Line = Annotated[str, PlainValidator(_line), expecting("one line of text")]
Count = Annotated[int, Field(ge=1), _AS_TEXT, expecting("a whole number of at least 1")]
Positive = Annotated[
    float, Field(gt=0, allow_inf_nan=False), _AS_TEXT, expecting("a positive number")
]
Flag = Annotated[bool, _AS_TEXT, expecting("true or false")]
MemoryFlag = Annotated[
    Literal["mem", "mem-per-cpu", "mem-per-gpu"],
    BeforeValidator(lambda flag: str(flag).lstrip("-")),
    expecting("mem, mem-per-cpu or mem-per-gpu"),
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
        f"sets itself ({', '.join(_MANAGED_OPTIONS)}; memory_flag chooses among the mem options)"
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
    check_detectors: Flag = True

    @property
    def site_options(self) -> dict[str, str | bool]:
        options = {name: getattr(self, name) for name in _NAMED_OPTIONS} | self.sbatch_options
        return {name: value for name, value in options.items() if value}

    @property
    def gpus(self) -> int:
        """How many the options ask for, in such forms as gpus=a100:2 and gres=gpu,scratch:9."""
        options = self.site_options
        kinds = re.findall(r"(?:^|,)gpu\b([^,]*)", str(options.get("gres", "")))
        for name in ("gpus-per-task", "gpus-per-node", "gpus"):
            kinds = str(options[name]).split(",") if name in options else kinds
        counts = (kind.rpartition(":")[2] for kind in kinds)
        return sum(int(count) if count.isdigit() else 1 for count in counts)


class LauncherSettings(Profile):
    """The `launcher` section: a profile, and what belongs to one command."""

    profile: Line | None = None
    wait: Flag = True
    follow_only: Flag = False


def read_settings(section: Mapping[str, Any]) -> LauncherSettings:
    """Return the section, with what it leaves unset taken from its profile or from the shell."""
    layers = [(_read_variables(), "the shell's "), (section, "launcher.")]
    if path := section.get("profile"):
        layers.insert(1, (_read_profile(Path(str(path)).expanduser()), f"{path}: "))
    merged: dict[str, Any] = {"sbatch_options": {}}
    for layer, where in layers:
        given = {name: value for name, value in layer.items() if value not in _BLANKS}
        checked = validated(LauncherSettings if layer is section else Profile, given, where)
        merged |= given | {"sbatch_options": merged["sbatch_options"] | checked.sbatch_options}
    settings = validated(LauncherSettings, merged)
    if settings.memory_flag == "mem-per-gpu" and not settings.gpus:
        raise InputError(
            "memory_flag is mem-per-gpu, but the jobs ask for no GPU. Add `gpus: 1` or "
            "`gres: gpu:1` to sbatch_options."
        )
    return settings


def _read_variables() -> dict[str, Any]:
    """Read once, so that every later job asks for the same, whoever submits it."""

    def variables(*names: str) -> dict[str, Any]:
        return {name: value for name in names if (value := os.getenv(f"SBATCH_{name.upper()}"))}

    found = variables(*_NAMED_OPTIONS) | {"sbatch_options": variables("reservation", "wckey")}
    return found | {"clusters": os.getenv("SLURM_CLUSTERS") or os.getenv("SBATCH_CLUSTERS")}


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
    return _interpolated(settings)


def _interpolated(value: Any) -> Any:
    if isinstance(value, dict):  # set-up lines are left to the job's shell
        return {key: item if key == "setup" else _interpolated(item) for key, item in value.items()}
    return interpolate(value) if isinstance(value, str) else value
