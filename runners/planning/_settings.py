"""Typed sections of settings, with pydantic's errors told as one sentence and a remedy.

`Settings` is a sweep's, which docs/sweep.md describes.
"""

import difflib
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic_core import PydanticCustomError

from benchdata import InputError
from benchdata.datasets import SCENARIOS
from benchdata.files import ReadOptions
from benchdata.records import PROTOCOLS
from runners.planning._spec import SCALERS


class Section(BaseModel):
    """Immutable settings that refuse a key which they do not know."""

    model_config = ConfigDict(frozen=True, defer_build=True, arbitrary_types_allowed=True)
    advice: ClassVar[str] = ""  # ends the message about an unknown key

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            raise _expected("a mapping of names to values")
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in map(str, given):
            if key not in known:
                context = {"key": key, "hint": suggest(key, known) + cls.advice}
                raise PydanticCustomError("unknown_key", "unknown key", context)
        return given


_Section = TypeVar("_Section", bound=Section)


def validated(model: type[_Section], given: Any, where: str = "") -> _Section:
    """Return `given` as a `model`, or raise InputError. `where` goes before a setting's name."""
    try:
        return model.model_validate(given)
    except ValidationError as errors:
        error = errors.errors()[0]
    keys = [part for part in error["loc"] if isinstance(part, str)]
    context = error.get("ctx", {})
    if error["type"] == "unknown_key":
        name = ".".join([*keys, context["key"]])
        raise InputError(f"{where}{name} is not a setting. {context['hint']}")
    if error["type"] == "value_error":  # a validator's own message
        raise InputError(str(context["error"]))
    name = where + ".".join(keys)
    if error["loc"] and isinstance(error["loc"][-1], int):
        name = f"each of {name}"
    if error["type"] == "expected":
        raise InputError(f"{name} must be {context['what']}, not {error['input']!r}.")
    raise InputError(f"{name} cannot be {error['input']!r}: {error['msg'].lower()}.")


def expecting(what: str) -> WrapValidator:
    """Put last in an `Annotated` type, to describe a good value in the message for a bad one."""

    def check(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        try:
            return validate(value)
        except ValidationError:
            raise _expected(what) from None

    return WrapValidator(check)


def one_of(*choices: str) -> AfterValidator:
    def check(value: Any) -> str:
        if value not in choices:
            raise _expected(f"one of {', '.join(choices)}")
        return value

    return AfterValidator(check)


def suggest(name: str, known: Collection[str]) -> str:
    if close := difflib.get_close_matches(name.lower(), known, n=1):
        return f"Did you mean {close[0]}?"
    return f"Choose from: {', '.join(known)}."


def _expected(what: str) -> PydanticCustomError:
    return PydanticCustomError("expected", "expected {what}", {"what": what})


def _absolute_path(value: Any) -> Path:
    return Path(TypeAdapter(Text).validate_python(value)).expanduser().absolute()


def _read_options(value: Any) -> ReadOptions:
    return ReadOptions.from_mapping(TypeAdapter(Options).validate_python(value))


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _as_texts(value: Any) -> list[str]:
    return [] if value is None else list(map(str, _as_list(value)))


def _with_text_keys(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): item for key, item in value.items()}
    return {} if value is None else value


def _sorted_set(values: Iterable[Any]) -> tuple[Any, ...]:
    if not values:
        raise _expected("a list of one or more values")
    return tuple(sorted(set(values)))


_Item = TypeVar("_Item")

Count = Annotated[
    int, Field(strict=True, ge=1, lt=2**32), expecting("a whole number from 1 to 2^32 - 1")
]
Seed = Annotated[
    int, Field(strict=True, ge=0, lt=2**32), expecting("a whole number from 0 to 2^32 - 1")
]
Positive = Annotated[
    float, Field(strict=True, gt=0, allow_inf_nan=False), expecting("a finite number above 0")
]
Flag = Annotated[bool, Field(strict=True), expecting("true or false")]
Text = Annotated[str, Field(pattern=r"\S"), expecting("text")]
Texts = Annotated[tuple[str, ...], BeforeValidator(_as_texts)]
Options = Annotated[
    dict[str, Any], BeforeValidator(_with_text_keys), expecting("a mapping of names to values")
]
# One value or a list of them, which becomes a sorted tuple with no repeat.
OneOrMore = Annotated[tuple[_Item, ...], BeforeValidator(_as_list), AfterValidator(_sorted_set)]
AbsolutePath = Annotated[Path, PlainValidator(_absolute_path), expecting("text")]
Share = Annotated[float, Field(strict=True, gt=0, lt=1), expecting("a number between 0 and 1")]
Protocol = Annotated[Any, one_of(*PROTOCOLS)]


class Limits(Section):
    time_s: Positive
    memory_gb: Positive


class Settings(Section):
    datasets: Texts
    exclude: Texts
    algorithms: Texts
    algorithm: Annotated[dict[str, Options], BeforeValidator(lambda changes: changes or {})]
    degrees: OneOrMore[Count] | None

    protocol: OneOrMore[Protocol]
    scenario: OneOrMore[Annotated[Any, one_of(*SCENARIOS)]]
    first_seed: Seed
    repeats: Count
    seeds: OneOrMore[Seed] | None
    test_size: Share
    scaler: Annotated[Any, one_of("auto", *SCALERS)]

    limits: Limits
    threads: Count
    workers: Count | None
    launcher: Options  # the launcher that `name` chooses checks the rest

    data_dir: AbsolutePath | None
    out: AbsolutePath
    log_file: AbsolutePath | None
    plan: Flag
    retry: Flag
    read: Annotated[ReadOptions, PlainValidator(_read_options)]

    @property
    def log_path(self) -> Path:
        return self.log_file or self.out / "sweep.log"
