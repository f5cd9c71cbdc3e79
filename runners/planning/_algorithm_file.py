"""An algorithm's YAML file, typed and checked. docs/extending.md describes the keys."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Annotated, Any, Self

import yaml
from pydantic import Field, model_validator

from benchdata import InputError
from runners.planning._settings import Protocol
from runners.planning._spec import SCALERS, Algorithm
from runners.planning._validation import (
    Count,
    Flag,
    OneOrMore,
    Options,
    Section,
    Text,
    Texts,
    expecting,
    one_of,
    suggest,
    validated,
)

_Target = Annotated[
    str,
    Field(pattern=r"^[\w-]+(\.\w+)+$"),
    expecting("a class with its module, such as pyod.models.lof.LOF"),
]
_Values = Annotated[list[Any], Field(min_length=1, strict=True), expecting("a list of values")]


class _Pickled(Section):
    """Written by `run_sweep`, for the detector in the pickle beside the file."""

    hash: Text
    params: Text | None = None  # JSON, if it is an object that is already built


class AlgorithmFile(Section):
    target: _Target = Field(alias="_target_")
    display_name: Text | None = None
    scaler: OneOrMore[Annotated[Any, one_of(*SCALERS)]] | None = None
    takes_tables: Flag = False
    params: Options = Field(default_factory=dict)
    protocol_params: dict[Protocol, Options] = Field(default_factory=dict)
    grid: dict[str, _Values] = Field(default_factory=dict)
    tuned: Flag = False
    tuned_on: Texts = ()
    higher_is: Annotated[Any, one_of("anomalous", "normal")] = None
    seed_param: Text | None = None
    features_param: Text | None = None
    degrees: OneOrMore[Count] = ()
    shared_pass: Flag = False
    shared_grid: Texts = ()
    warm_up_rows: Count = Algorithm.warm_up_rows
    pickled: _Pickled | None = None

    @property
    def built_with(self) -> str | None:
        return self.pickled.params if self.pickled else None

    @property
    def scalers(self) -> tuple[str, ...]:
        return self.scaler or ("none" if self.takes_tables else "standard",)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.shared_pass and not self.degrees:
            raise InputError("shared_pass needs a list of `degrees`.")
        if self.shared_pass and self.shared_grid:
            raise InputError("give `shared_pass` or `shared_grid`, not both.")
        if absent := set(self.shared_grid) - self.grid.keys():
            raise InputError(f"`shared_grid` names {min(absent)}, which is not a key of `grid`.")
        if self.tuned and not self.grid and len(self.scalers) == 1:
            raise InputError("`tuned` needs a `grid`, or a list as `scaler`, to choose from.")
        if "scaler" in self.grid and len(self.scalers) > 1:
            raise InputError("give a list as `scaler` or an argument `grid.scaler`, not both.")
        by_protocol = {name for params in self.protocol_params.values() for name in params}
        if both := by_protocol & self.grid.keys():
            raise InputError(f"`grid` and `protocol_params` both set {min(both)}. Remove one.")
        arguments = {*self.params, *self.grid, *by_protocol}
        if self.built_with and (
            arguments or self.degrees or self.seed_param or self.features_param
        ):
            raise InputError("an object's arguments cannot be changed. Give its class instead.")
        if self.degrees and "degree" in arguments:
            raise InputError("`degrees` already sets degree. Change that, or set it to null.")
        for key in ("seed_param", "features_param"):
            if (name := getattr(self, key)) in arguments:
                raise InputError(f"`{key}` already sets {name}. Change that, or set it to null.")
        return self

    @classmethod
    def _hint_for_unknown(cls, key: str, known: Collection[str]) -> str:
        return f"{suggest(key, known)} The detector's own arguments go under `params`."


def read_algorithm_file(path: Path, changes: Mapping[str, Any]) -> AlgorithmFile:
    from omegaconf import OmegaConf
    from omegaconf.errors import OmegaConfBaseException

    try:
        with path.open("rb") as file:  # as bytes, so that UTF-16 is recognised
            merged: Any = OmegaConf.merge(OmegaConf.load(file), changes)
        keys = dict(OmegaConf.to_container(merged, resolve=True))  # type: ignore[arg-type]
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}.") from None
    except (yaml.YAMLError, OmegaConfBaseException, ValueError, TypeError) as error:
        cause = " ".join(str(error).split())
        raise InputError(f"expected UTF-8 lines like `_target_: module.Class` ({cause}).") from None
    given = {key: value for key, value in keys.items() if value is not None}
    return validated(AlgorithmFile, {"_target_": None} | given)
