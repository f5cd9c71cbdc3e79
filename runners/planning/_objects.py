"""Store a detector that is a Python object or class as an algorithm's YAML file and a pickle.

From there on it is an algorithm like any other, in workers, on a cluster and in saved settings.
"""

import dis
import hashlib
import inspect
import io
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np
import yaml

from benchdata import InputError
from benchdata.utils import write_atomically
from runners.planning._algorithms import reserved_names
from runners.planning._compose import choices_in, literal

# Entries that Python or a library adds to a class or an object, and that decide no result.
_BOOKKEEPING = (
    "__annotations__", "__dict__", "__doc__", "__firstlineno__", "__slotnames__", "__weakref__",
    "_abc_impl", "_sklearn_version",
)  # fmt: skip
_MOST_VALUES_SHOWN = 100


def store_objects(algorithms: Any, folder: Path) -> list[str]:
    """Return what `run_sweep` was given as a list of names and YAML files."""
    if isinstance(algorithms, str | os.PathLike):
        return [os.fspath(algorithms)]
    if isinstance(algorithms, Mapping):
        return [_store(name, detector, folder) for name, detector in algorithms.items()]
    if isinstance(algorithms, list | tuple):
        return [item for each in algorithms for item in store_objects(each, folder)]
    raise InputError("give each detector a name, as in algorithms={'mine': detector}.")


def _store(name: Any, detector: Any, folder: Path) -> str:
    if isinstance(detector, str | os.PathLike):
        if Path(detector).stem != name:
            raise InputError(f"{detector} cannot be renamed {name}. Put it in a list, as it is.")
        return os.fspath(detector)
    if not (isinstance(name, str) and re.fullmatch(r"\w[\w .,=+()-]{0,99}", name)):
        raise InputError(f"{name!r} cannot name an algorithm. Use letters, digits, - and _.")
    if name in reserved_names():
        raise InputError(f"a built-in algorithm is named {name}. Try my_{name} for yours.")
    is_built = hasattr(detector, "fit") and not isinstance(detector, type)
    if not (is_built or callable(detector)):
        raise InputError(f"{name} is a {type(detector).__name__}, which has no method fit.")
    try:
        pickled, fingerprint = cloudpickle.dumps(detector), _Fingerprints().of(detector)
    except Exception as error:
        raise InputError(
            f"{name} cannot be sent to a worker process ({error}). Create such things inside its "
            "fit or in a module, not as an attribute or a global variable."
        ) from error
    target = _public_name(type(detector) if is_built else detector)
    params = json.dumps(_arguments(detector), sort_keys=True) if is_built else None
    keys = _keys_of_ours(target)
    keys |= {"_target_": target, "pickled": {"hash": fingerprint, "params": params}}
    for key in ("higher_is", "takes_tables"):
        if isinstance(value := getattr(detector, key, None), str | bool):
            keys[key] = value
    path = folder / fingerprint[:16] / f"{name}.yaml"
    write_atomically(path.with_suffix(".pickle"), pickled)
    write_atomically(path, yaml.safe_dump(literal(keys)).encode())
    return str(path)


def _keys_of_ours(target: str) -> dict[str, Any]:
    """What conf/ says of a class such as TabularUCF, which holds whatever its arguments are."""
    for path in choices_in("algorithm").values():
        keys = yaml.safe_load(path.read_bytes())
        if keys["_target_"] == target and keys.get("takes_tables"):
            return {key: keys.get(key) for key in ("takes_tables", "tuned_on", "warm_up_rows")}
    return {}


def _public_name(maker: Any) -> str:
    """Such as `sklearn.ensemble.IsolationForest`, without the private module that defines it."""
    maker = maker if hasattr(maker, "__name__") else type(maker)
    module, name = maker.__module__, maker.__name__.strip("<>")
    while getattr(sys.modules.get(parent := module.rpartition(".")[0]), name, None) is maker:
        module = parent
    return f"{module}.{name}"


def _arguments(detector: Any) -> dict[str, Any]:
    """The constructor's arguments, as far as the object has kept them under their names."""
    names = list(inspect.signature(type(detector).__init__).parameters)[1:]
    return {name: _shown(getattr(detector, name)) for name in names if hasattr(detector, name)}


def _shown(value: Any) -> Any:
    """An argument as JSON. What JSON cannot hold is named by its type, as in `<ndarray>`."""
    if isinstance(value, np.ndarray | np.generic) and value.size <= _MOST_VALUES_SHOWN:
        value = value.tolist()
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, list | tuple) and len(value) <= _MOST_VALUES_SHOWN:
        return list(map(_shown, value))
    if isinstance(value, dict) and len(value) <= _MOST_VALUES_SHOWN:
        return {str(_shown(key)): _shown(item) for key, item in value.items()}
    if isinstance(value, type | FunctionType):
        return f"<{_public_name(value)}>"
    if hasattr(value, "fit"):
        return {"_target_": _public_name(type(value)), **_arguments(value)}
    return f"<{type(value).__name__}>"


class _Fingerprints:
    """Hashes of all that cloudpickle would send, which are the same in every session.

    The pickle's own bytes are not: they hold cell names, line numbers and a random id for each
    class, and the order of a set. Importable code counts by its name, as each run records the
    user's files that it imported.
    """

    def __init__(self) -> None:
        self._pickler = cloudpickle.Pickler(io.BytesIO())
        # Each value is kept, so that no other takes its id.
        self._known: dict[int, tuple[Any, str]] = {}

    def of(self, value: Any) -> str:
        if value is None or type(value) in (bool, int, float, str):
            return repr(value)
        if id(value) not in self._known:
            self._known[id(value)] = value, "a cycle"
            if type(value) in (bytes, bytearray):
                content = bytes(value)
            elif type(value) in (set, frozenset):
                content = repr(sorted(map(self.of, value))).encode()
            else:
                content = repr(list(map(self.of, self._parts(value)))).encode()
            digest = hashlib.sha256(type(value).__name__.encode() + content).hexdigest()
            self._known[id(value)] = value, digest
        return self._known[id(value)][1]

    def _parts(self, value: Any) -> Any:
        if type(value) in (list, tuple):
            return value
        if type(value) is dict:
            return [(k, v) for k, v in value.items() if type(k) is not str or k not in _BOOKKEEPING]
        if isinstance(value, CodeType):
            code = value.co_code, value.co_exceptiontable, value.co_consts
            arguments = value.co_argcount, value.co_kwonlyargcount, value.co_varnames
            return code, arguments, value.co_names, value.co_freevars
        if isinstance(value, type | FunctionType):
            return self._definition(value)
        if not isinstance(value, ModuleType) and hasattr(value, "py_func"):
            return value.py_func, getattr(value, "targetoptions", None)  # numba adds a random id
        reducer = self._pickler.dispatch_table.get(type(value))
        reduced = reducer(value) if reducer else value.__reduce_ex__(4)
        if isinstance(reduced, str):
            module = getattr(value, "__module__", None)
            if module == "__main__":  # a worker has another module of that name
                raise TypeError(f"{reduced} has a decorator that cannot be copied, such as a cache")
            return module, reduced
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]

    def _definition(self, value: type | FunctionType) -> Any:
        name = value.__module__, value.__qualname__
        if self._pickler.reducer_override(value) is NotImplemented or name[0] == "builtins":
            return name
        if isinstance(value, type):
            return name, type(value), value.__bases__, dict(vars(value))
        used = {key: value.__globals__.get(key) for key in _global_names(value.__code__)}
        defaults = value.__defaults__, value.__kwdefaults__
        return value.__code__, used, defaults, value.__closure__, vars(value)


def _global_names(code: CodeType) -> Iterator[str]:
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield step.argval
        elif isinstance(step.argval, CodeType):
            yield from _global_names(step.argval)
