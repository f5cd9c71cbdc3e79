"""The format of a user's catalogue file, and the messages for one that breaks it."""

import re
from pathlib import Path
from typing import Annotated, Any

import yaml
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PositiveInt, ValidationError

from benchdata.datasets._catalogue import builtin_entries, read_options_of
from benchdata.datasets._demo import DEMO_NAMES
from benchdata.datasets._reading import PLAIN_FORMATS
from benchdata.utils import InputError, one_line, read_yaml


def _matching(pattern: str, expected: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"expected {expected}")
        return text

    return AfterValidator(check)


_Name = Annotated[
    str, _matching(r"[a-z0-9][a-z0-9_.-]*", "lower-case letters, digits, `_`, `.` and `-`")
]
_FileName = Annotated[str, _matching(r"[^./\\\x00-\x1f][^/\\\x00-\x1f]*", "a name with no folder")]
_Sha256 = Annotated[str, _matching("[0-9a-f]{64}", "64 lower-case hexadecimal digits")]
_Address = Annotated[str, _matching(r"https?://\S+", "an http:// or https:// address")]


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    file: _FileName
    read: dict[str, Any] | None = None
    size: PositiveInt | None = None
    sha256: _Sha256 | None = None
    samples: PositiveInt | None = None
    features: PositiveInt | None = None
    anomalies: PositiveInt | None = None
    distinct_rows: PositiveInt | None = None
    encoded_features: PositiveInt | None = None
    train_rows: PositiveInt | None = None
    is_typed: bool | None = None
    task_hash: _Sha256 | None = None


class _Catalogue(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    suite: _Name
    url: _Address | None = None
    read: dict[str, Any] | None = None
    datasets: dict[_Name, _Entry] = Field(min_length=1)


def checked_content(path: Path) -> dict[str, Any]:
    """Return what the catalogue holds, or raise one error that names all its faults."""
    content = _parse(path)
    problems = []
    # Later suites reserve no names, since users' catalogues may have had them first.
    taken = {name: entry.suite for name, entry in builtin_entries("adbench", "uci").items()}
    taken |= dict.fromkeys(DEMO_NAMES, "demo")
    if content["suite"] in ("adbench", "uci", "demo"):
        problems.append(f"suite: {content['suite']} is a built-in suite; choose another name")
    for name, described in content["datasets"].items():
        if suite := taken.get(name):
            problems.append(f"datasets.{name}: the {suite} suite has this name; choose another")
        try:
            options = read_options_of(content, name)
        except InputError as error:
            problems.append(f"datasets.{name}: {error}")
            continue
        if options is None and Path(described["file"]).suffix.lower() not in PLAIN_FORMATS:
            problems.append(f"datasets.{name}: say how to read it, as in `read: {{label: fault}}`")
    if problems:
        raise _refusal(path, problems)
    return content


def _parse(path: Path) -> dict[str, Any]:
    try:
        given = read_yaml(path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except yaml.YAMLError as error:
        raise _refusal(path, [" ".join(str(error).split())]) from error
    if not isinstance(given, dict):
        raise _refusal(path, ["expected the keys `suite` and `datasets`"])
    try:
        return _Catalogue.model_validate(given).model_dump(exclude_none=True)
    except ValidationError as error:
        raise _refusal(path, [_explain(fault) for fault in error.errors()]) from error


def _explain(fault: Any) -> str:
    plainer = {"extra_forbidden": "unknown key", "model_type": "expected keys such as `file`"}
    place = ".".join(str(part) for part in fault["loc"] if part != "[key]")
    return f"{place}: {plainer.get(fault['type'], fault['msg'].removeprefix('Value error, '))}"


def _refusal(path: Path, problems: list[str]) -> InputError:
    lines = [f"  {one_line(problem)}" for problem in problems]
    heading = f"{path} is not a valid catalogue (docs/datasets.md has the format):"
    return InputError("\n".join([heading, *lines]))
