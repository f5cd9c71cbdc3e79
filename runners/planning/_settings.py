"""A sweep's settings, typed and checked once. docs/sweep.md describes each."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator, TypeAdapter

from benchdata.datasets import SCENARIOS
from benchdata.files import ReadOptions
from benchdata.records import PROTOCOLS
from runners.planning._spec import SCALERS
from runners.planning._validation import (
    Count,
    Flag,
    OneOrMore,
    Options,
    Positive,
    Section,
    Seed,
    Text,
    Texts,
    expecting,
    one_of,
)


def _absolute_path(value: Any) -> Path:
    return Path(TypeAdapter(Text).validate_python(value)).expanduser().absolute()


def _read_options(value: Any) -> ReadOptions:
    return ReadOptions.from_mapping(TypeAdapter(Options).validate_python(value))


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
