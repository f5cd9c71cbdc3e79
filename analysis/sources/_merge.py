"""Count each run once, however many sources hold it."""

from collections.abc import Sequence

import pandas as pd

from analysis.sources._columns import NO_DEGREE, RUN_KEY
from benchdata.utils import counted, run_name

_SAME_SCORE = 1e-9
_RESULT = ["source", "status", "ap", "auroc"]
_SLOT = ["protocol", *RUN_KEY]


def concatenated(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Join `frames`, letting no empty one change the types of the columns."""
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)


def merge_runs(runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the runs, and each dropped copy whose result is not that of the copy kept.

    The first copy is kept, unless a cap stopped it and the very same run finished elsewhere.
    """
    finished_keys = runs.loc[(runs["status"] == "ok") & (runs["key"] != ""), "key"]
    gives_way = runs["status"].isin(["timeout", "out_of_memory"]) & runs["key"].isin(finished_keys)
    runs = runs.loc[gives_way.sort_values(kind="stable").index]
    is_copy = runs.duplicated(_SLOT)
    kept = runs[~is_copy].sort_index().reset_index(drop=True)
    pairs = kept[_SLOT + _RESULT].merge(
        runs.loc[is_copy, _SLOT + _RESULT], on=_SLOT, suffixes=("", "_dropped")
    )
    differs = pairs["status"] != pairs["status_dropped"]
    for score in ("ap", "auroc"):
        differs |= (pairs[score] - pairs[f"{score}_dropped"]).abs() > _SAME_SCORE
    # The authors' format has no word for an infeasible run but "error".
    differs &= ~pairs[["status", "status_dropped"]].isin(["infeasible", "error"]).all(axis=1)
    return kept, pairs[differs].sort_values(RUN_KEY, kind="stable", ignore_index=True)


def describe_conflicts(conflicts: pd.DataFrame) -> str:
    first = conflicts.iloc[0]
    protocol, dataset, algorithm, degree, seed = first[_SLOT]
    detector = algorithm if degree == NO_DEGREE else f"{algorithm} at degree {degree}"
    run = run_name(protocol, dataset, detector, None, seed)
    return (
        f"Conflicting results for {counted(len(conflicts.drop_duplicates(_SLOT)), 'run')}, "
        f"such as {run}: kept {outcome(first['status'], first['ap'])} from "
        f"{first['source']}, dropped {outcome(first['status_dropped'], first['ap_dropped'])} from "
        f"{first['source_dropped']}."
    )


def outcome(status: str, ap: float) -> str:
    return f"AP {ap:.9f}" if status == "ok" else status
