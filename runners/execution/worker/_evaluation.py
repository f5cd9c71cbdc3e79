"""Fit a detector, score the test part, and measure both."""

import random
import time
from dataclasses import replace
from typing import Any

import numpy as np
from sklearn.metrics import average_precision_score, roc_auc_score

from runners.execution.worker._detector import Detector, build_detector
from runners.execution.worker._outcome import Outcome
from runners.execution.worker._split import Split
from runners.planning import RunSpec

# Where a fitted detector keeps the scores of its training rows, and whether they need negating.
_TRAINING_SCORES = {"decision_scores_": False, "negative_outlier_factor_": True}


def evaluate(split: Split, spec: RunSpec) -> list[Outcome]:
    """Return an outcome for each of the spec's points."""
    # For detectors that draw from the global generators.
    random.seed(spec.seed)
    np.random.seed(spec.seed)  # noqa: NPY002
    detector = build_detector(spec, split.train.shape[1])

    start = time.perf_counter()
    detector.model.fit(split.train)
    fitted = time.perf_counter()
    detector, returned = _score(detector, split, spec)
    scored = time.perf_counter()

    method = f"negated {detector.method}" if detector.negated else detector.method
    timed = f"fit, then {method}"
    if spec.algorithm.shared_pass:
        timed += f": the whole of one pass for all degrees up to {spec.degree}"
    elif spec.algorithm.shared_grid:
        timed += f": the whole of one pass of {spec.algorithm.name} for {len(spec.points)} point(s)"
    outcomes = []
    for scores in _scores_of_each_point(returned, len(split.test), spec):
        if bad := int(np.count_nonzero(~np.isfinite(scores))):
            outcomes.append(Outcome("error", f"{bad} of {len(scores)} scores are not finite"))
            continue
        anomalousness = -scores if detector.negated else scores
        outcomes.append(
            Outcome(
                "ok",
                ap=float(average_precision_score(split.test_labels, anomalousness)),
                auroc=float(roc_auc_score(split.test_labels, anomalousness)),
                train_time=fitted - start,
                inference_time=scored - fitted,
                total_time=scored - start,
                timed=timed,
                fitted_at=fitted,
            )
        )
    return outcomes


def _score(detector: Detector, split: Split, spec: RunSpec) -> tuple[Detector, Any]:
    """Return the detector, with the method that served, and what that returned."""
    score = getattr(detector.model, detector.method)
    # Scored as a new row, a training row would be its own nearest neighbour.
    is_training = spec.design.scores_training_rows
    if shared := spec.algorithm.shared_grid:
        params = (spec.params(degree, algorithm) for algorithm, degree in spec.points)
        points = [{key: each[key] for key in shared} for each in params]
        return detector, score(None if is_training else split.test, points)
    if is_training and not spec.algorithm.shared_pass:
        for name, negated in _TRAINING_SCORES.items():
            if (scores := getattr(detector.model, name, None)) is not None:
                return replace(detector, method=name, negated=negated), scores
    return detector, score(split.test)


def _scores_of_each_point(returned: Any, rows: int, spec: RunSpec) -> np.ndarray:
    if np.iscomplexobj(np.asarray(returned)):  # converting would drop the imaginary parts
        raise ValueError("the scores are complex numbers; return real ones, such as their abs()")
    scores = np.asarray(returned, dtype=np.float64)
    if spec.algorithm.shared_pass:
        shapes: list[tuple[int, ...]] = [(rows, (spec.degree or 0) + 1)]
    else:
        shapes = [(len(spec.points), rows)] if spec.algorithm.shared_grid else [(rows,), (rows, 1)]
    if scores.shape not in shapes:
        raise ValueError(f"expected scores of shape {shapes[0]}, got {scores.shape}")
    return (
        scores.T[np.array(spec.degrees)] if spec.algorithm.shared_pass else scores.reshape(-1, rows)
    )
