"""Build the detector that a `_target_` names, and find out how to read its scores.

A user's detector is imported as it was hashed, whatever its file is called.
"""

import importlib.util
import pickle
import pkgutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any

from sklearn.base import BaseEstimator
from sklearn.pipeline import Pipeline
from sklearn.utils import get_tags

from benchdata import InputError
from benchdata.pin_packages import ROOT
from runners.planning import Algorithm, CodeChangedError, RunSpec, fingerprint

# A worker has no need of these two packages of ours, so a user's code may mean its own.
_YIELDED_NAMES = ("analysis", "baselines")

_import_names: dict[str, str] = {}


@dataclass(frozen=True)
class Detector:
    model: Any
    method: str
    negated: bool


def build_detector(spec: RunSpec, features: int | None = None) -> Detector:
    """`features` is the width of the rows that it will be fitted on, once that is known."""
    algorithm, params = spec.algorithm, spec.params(spec.degree)
    load_user_code(algorithm)
    if algorithm.features_param:
        params[algorithm.features_param] = features or spec.design.encoded_features
    if algorithm.pickle_file:
        model = pickle.loads(algorithm.pickle_file.read_bytes())
        if isinstance(model, type) or not hasattr(model, "fit"):
            model = model(**_instantiate(params))
    else:
        model = _instantiate({"_target_": algorithm.target, **params})
    if algorithm.shared_pass:
        methods = ["decision_function_by_degree"]
    elif algorithm.shared_grid:
        methods = ["decision_functions"]
    else:
        methods = ["decision_function", "score_samples"]
    offered = [name for name in methods if hasattr(model, name)]
    if not (offered and hasattr(model, "fit")):
        hint = " Set `novelty: true` under `params`." if hasattr(model, "novelty") else ""
        raise InputError(f"it needs the methods fit and {' or '.join(methods)}.{hint}")
    return Detector(model, offered[0], (algorithm.higher_is or _convention(model)) == "normal")


def _instantiate(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_instantiate, value))
    if not isinstance(value, dict):
        return value
    arguments = {name: _instantiate(item) for name, item in value.items()}
    if "_target_" not in arguments:
        return arguments
    try:
        return resolve_target(arguments.pop("_target_"))(**arguments)
    except ModuleNotFoundError as error:
        if error.name != "torch":
            raise
        remedy = "Install the extra `deep`: pip install '.[deep]' in this project's folder."
        raise ModuleNotFoundError(f"it needs torch. {remedy}", name="torch") from error


def _convention(model: Any) -> str:
    while isinstance(model, Pipeline):
        model = model.steps[-1][1]
    if (stated := getattr(model, "higher_is", None)) in ("anomalous", "normal"):
        return stated
    if any(base.__module__ == "pyod.models.base" for base in type(model).__mro__):
        return "anomalous"
    if isinstance(model, BaseEstimator) and (
        get_tags(model).estimator_type in ("outlier_detector", "density_estimator")
        or type(model).__module__.startswith("sklearn.")
    ):
        return "normal"
    raise InputError(
        "it is neither a PyOD detector nor a scikit-learn outlier detector, so the sign of its "
        "scores is unknown. Add `higher_is: anomalous` or `higher_is: normal` to its file, or "
        "give its class the attribute higher_is = 'anomalous' or 'normal'."
    )


def load_user_code(algorithm: Algorithm) -> None:
    """Make the algorithm's module importable, or raise if it has changed since it was hashed."""
    if not algorithm.code_roots or algorithm.package in _import_names:
        return
    if fingerprint(algorithm.code_roots) != algorithm.code_hash:
        raise CodeChangedError(
            f"{algorithm.code_roots[0]} was edited or moved after the sweep was planned, so the "
            f"runs of {algorithm.name} were not made. Run the sweep's command again."
        )
    finder = _UserCodeFinder(_free_name(algorithm), algorithm.code_roots)
    sys.meta_path.insert(0, finder)
    _import_names[algorithm.package] = finder.name


def resolve_target(target: str) -> Any:
    package, dot, rest = target.partition(".")
    name = _import_names.get(package, package) + dot + rest
    try:
        return pkgutil.resolve_name(name)
    except AttributeError:
        importlib.import_module(name.rpartition(".")[0])  # to raise an ImportError that it hid
        raise


def _free_name(algorithm: Algorithm) -> str:
    """The module's own name, unless another module has it, as for a file called random.py."""
    name, root = algorithm.package, algorithm.code_roots[0]
    if name.isidentifier() and name not in sys.modules:
        other = importlib.util.find_spec(name)
        is_same = other and other.origin and root in (Path(other.origin), Path(other.origin).parent)
        # A package imports its own modules by its name, so it keeps that if it can.
        if other is None or is_same or root.is_dir():
            return name
    return f"user_{name.replace('-', '_')}"


class _UserCodeFinder:
    def __init__(self, name: str, roots: Sequence[Path]) -> None:
        self.name, self._roots = name, roots

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return self._top_spec() if name == self.name else self._neighbour(name)

    def _top_spec(self) -> ModuleSpec | None:
        root = self._roots[0]
        for file in (root, root / "__init__.py"):
            if file.is_file():
                return importlib.util.spec_from_file_location(self.name, file)
        namespace = ModuleSpec(self.name, None, is_package=True)
        namespace.submodule_search_locations = list(map(str, self._roots))
        return namespace

    def _neighbour(self, name: str) -> ModuleSpec | None:
        if name not in _YIELDED_NAMES or name == self._roots[0].stem:
            return None
        folders = [folder for folder in (Path.cwd(), self._roots[0].parent) if folder != ROOT]
        spec = PathFinder.find_spec(name, list(map(str, folders)))
        return spec if spec and spec.origin else None
