"""Build the detector that a `_target_` names, and find out how to read its scores."""

import pickle
from dataclasses import dataclass
from typing import Any

from sklearn.base import BaseEstimator
from sklearn.pipeline import Pipeline
from sklearn.utils import get_tags

from benchdata import InputError
from runners.execution.worker._user_code import load_user_code, resolve_target
from runners.planning import RunSpec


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
