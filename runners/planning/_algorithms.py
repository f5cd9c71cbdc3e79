"""From the names and files that a user gives to algorithms, one for each point of a grid."""

import itertools
import json
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from benchdata import InputError
from runners.planning._algorithm_file import read_algorithm_file
from runners.planning._code import find_own_code, hash_sources, read_sources
from runners.planning._compose import CONF, choices_in
from runners.planning._settings import Settings
from runners.planning._spec import Algorithm
from runners.planning._validation import suggest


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
