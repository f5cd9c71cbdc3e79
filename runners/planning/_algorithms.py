"""From YAML files to an algorithm for each point of a grid. docs/extending.md has the keys."""

import itertools
import json
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Self

import yaml
from pydantic import Field, model_validator

from benchdata import InputError
from runners.planning._code import find_own_code, hash_sources, read_sources
from runners.planning._compose import CONF, choices_in
from runners.planning._settings import (
    Count,
    Flag,
    OneOrMore,
    Options,
    Protocol,
    Section,
    Settings,
    Text,
    Texts,
    expecting,
    one_of,
    suggest,
    validated,
)
from runners.planning._spec import SCALERS, Algorithm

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
    advice = " The detector's own arguments go under `params`."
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


def load_algorithms(settings: Settings, config_dir: Path | None) -> dict[str, list[Algorithm]]:
    """Return the algorithms of each protocol."""
    reserved = reserved_names()
    named = choices_in("algorithm", config_dir) | reserved
    paths = list(dict.fromkeys(_locate(item, named) for item in settings.algorithms))
    if not paths:
        raise InputError("no algorithm was chosen; name some with algorithms=[...]")
    uses = Counter(path.stem for path in {*paths, *reserved.values()})
    for path in sorted(paths, key=_is_packaged):
        if uses[path.stem] > 1:
            raise InputError(f"another algorithm is already named {path.stem}. Rename {path}.")
    known = sorted({*uses, *named})
    for name in settings.algorithm:
        if name not in known:
            hint = suggest(name, known)
            raise InputError(f"algorithm.{name} is changed, but there is no such algorithm. {hint}")
    algorithms: dict[str, list[Algorithm]] = {protocol: [] for protocol in settings.protocol}
    for path in paths:
        try:
            for protocol, algorithm in _from_file(path, settings):
                algorithms[protocol].append(algorithm)
        except InputError as error:
            where = f"algorithm.{path.stem}" if _is_packaged(path) else path
            raise InputError(f"{where}: {error}") from None
    return algorithms


def reserved_names() -> dict[str, Path]:
    """Reports take these names for the paper's detectors. A user's file may have any other."""
    files = (CONF / "experiment" / f"{name}.yaml" for name in ("paper", "fair"))
    names = {name for file in files for name in yaml.safe_load(file.read_bytes())["algorithms"]}
    return {name: path for name, path in choices_in("algorithm").items() if name in names}


def _is_packaged(path: Path) -> bool:
    return path.parent == CONF / "algorithm"


def _locate(item: str, named: Mapping[str, Path]) -> Path:
    if path := named.get(item) or named.get(item.lower()):
        return path
    path = Path(item).expanduser().resolve()
    if path.suffix.lower() in (".yaml", ".yml"):
        return path
    raise InputError(f"{item!r} is not an algorithm or a .yaml file. {suggest(item, named)}")


def _from_file(path: Path, settings: Settings) -> Iterator[tuple[str, Algorithm]]:
    file = read_algorithm_file(path, settings.algorithm.get(path.stem, {}))
    display_name = file.display_name or path.stem
    scalers = file.scalers if settings.scaler == "auto" else (settings.scaler,)
    is_packaged, pickled = _is_packaged(path), file.pickled
    code_roots = () if pickled else find_own_code(file.target, path, is_packaged=is_packaged)
    pickle_file = path.with_suffix(".pickle") if pickled else None
    try:
        sources = read_sources(code_roots)
        texts = [pickle_file.read_bytes()] if pickle_file else list(sources.values())
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}.") from None
    code_hash = hash_sources(sources) if code_roots else None
    texts.append(repr([file.target, file.params, file.protocol_params, file.grid]).encode())
    for protocol, point, scaler in itertools.product(
        settings.protocol, _grid_points(file.grid), scalers
    ):
        suffix = _name_suffix(point | {"scaler": scaler} if len(file.scalers) > 1 else point)
        params = file.params | file.protocol_params.get(protocol, {}) | point
        algorithm = Algorithm(
            name=path.stem + suffix,
            display_name=f"{display_name} {suffix}" if suffix else display_name,
            target=file.target,
            params=file.built_with or _as_json(params),
            scaler=scaler,
            takes_tables=file.takes_tables,
            degrees=file.degrees,
            shared_pass=file.shared_pass,
            shared_grid=file.shared_grid,
            seed_param=file.seed_param,
            features_param=file.features_param,
            higher_is=file.higher_is,
            warm_up_rows=file.warm_up_rows,
            tuned_as=display_name if file.tuned else "",
            tuned_on=",".join(file.tuned_on),
            file_name=path.stem,
            uses_tabular_ucf=any(b"TabularUCF" in text for text in texts),
            source=None if is_packaged else path,
            code_roots=code_roots,
            code_hash=pickled.hash if pickled else code_hash,
            pickle_file=pickle_file,
        )
        yield protocol, algorithm


def _grid_points(grid: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    """Every combination, once. An empty grid has one point, with no arguments."""
    points = (dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values()))
    return list({_name_suffix(point): point for point in points}.values())


def _name_suffix(point: Mapping[str, Any]) -> str:
    """Such as `(n_neighbors=5,p=1)`."""
    parts = [
        f"{name}={value if isinstance(value, str) else _as_json(value)}"
        for name, value in sorted(point.items())
    ]
    return f"({','.join(parts)})" if parts else ""


def _as_json(value: Any) -> str:
    try:
        return json.dumps(value, sort_keys=True)
    except TypeError:
        raise InputError(
            f"parameters must be numbers, text, lists and mappings, not {value!r}."
        ) from None
