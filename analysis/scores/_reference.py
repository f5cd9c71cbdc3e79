"""`--compare`: put the project's reference runs beside a user's, on the user's tasks and seeds."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.scores._comparison import on_the_tasks_of
from analysis.scores._policies import Policy, at_kept_degrees
from analysis.sources import (
    CONDITION,
    PLAIN,
    TASK,
    TUNED_MARK,
    Request,
    Selection,
    Source,
    Study,
    algorithm_names,
    choose_grid_points,
    protocol_title,
    resolve,
    rows_in,
    select,
    tuning_pool,
)
from benchdata import InputError
from benchdata.utils import counted, listed

_RENAMED = " [reference]"
_SETTINGS = ["target", "params", "scaler"]


class NothingToCompare(InputError):
    """The reference has none of the user's tasks."""


def select_with_reference(
    sources: Sequence[Source], reference: Source, request: Request, policy: Policy
) -> list[Selection]:
    """Select as `select` does, and add the reference runs. The user's algorithms are newcomers."""
    own_request, rivals = _divide(request, sources, reference)
    selections, unmatched = [], []
    chosen = select(sources, own_request)
    for selection in chosen:
        study, runs = selection.study, reference.runs
        name = protocol_title(study.protocol)
        under = "" if study.scenario == PLAIN else f" under the scenario {study.scenario}"
        runs = runs[runs["algorithm"].isin(rivals) & rows_in(runs, study.runs.head(1), CONDITION)]
        if runs.empty:
            unmatched.append(f"The reference has no {name} run{under} to compare with.")
            continue
        # The runs of another pool could change no choice of settings, and are many.
        is_needed = tuning_pool(runs["suite"]).isin(tuning_pool(study.datasets["suite"]).unique())
        is_needed |= runs["dataset"].isin(study.runs["recorded_dataset"])
        runs = runs[is_needed] if is_needed.any() else runs
        everything = select([replace(reference, runs=runs)], Request())[0]
        as_run, reasons = _matching(selection.as_run.runs, everything.study.runs)
        if len(chosen) > 1:
            reasons = [f"{name.capitalize()} protocol{under}: {reason}" for reason in reasons]
        if as_run.empty:
            unmatched += reasons
            continue
        own = choose_grid_points(as_run)
        theirs = _rivals_of(Study(own), everything, policy)
        near = everything.study.runs[everything.study.runs["dataset"].isin(own["dataset"])]
        lacking = everything.study.named(sorted(set(near["algorithm"]) - set(theirs["algorithm"])))
        if lacking:
            reasons.append(f"Not compared, for lack of some of your seeds: {listed(lacking)}.")
        theirs, repeated = _beside(own, theirs)
        notes = [
            f"Your runs of {listed(repeated)} have the settings and the scores of the reference "
            "runs of that name, which are therefore not listed again."
        ]
        selections.append(
            replace(
                selection,
                sources=[*sources, reference],
                as_run=Study(pd.concat([as_run, theirs])),
                study=Study(pd.concat([own, theirs]), newcomers=own["algorithm"]),
                notes=[*selection.notes, *notes] if repeated else selection.notes,
                repeated=repeated,
                warnings=[*selection.warnings, *reasons],
            )
        )
    if not selections:
        suites = [f"dataset={suite}" for suite in sorted(set(reference.runs["suite"]) - {""})]
        raise NothingToCompare(
            f"--compare found nothing to compare. {' '.join(unmatched)} Run the sweep with its "
            f"default seeds and split, on datasets from {' or '.join(suites)}."
        )
    first, *others = selections
    return [replace(first, warnings=[*first.warnings, *unmatched]), *others]


def _rivals_of(own: Study, reference: Selection, policy: Policy) -> pd.DataFrame:
    """Return the reference runs on the tasks of `own`, at one degree or grid point a dataset.

    Where the user's algorithm has its settings chosen, so have its rivals, on the same tasks.
    Elsewhere they keep those that were chosen on all the reference runs.
    """
    runs = at_kept_degrees(reference.study, policy)
    choosers = own.runs[(own.runs["point"] != "") | own.runs["algorithm"].isin(own.degrees)]
    points = on_the_tasks_of(choosers, reference.as_run.runs)
    if len(points):
        alike = at_kept_degrees(Study(choose_grid_points(points)), policy)
        runs = pd.concat([alike, runs[~runs["dataset"].isin(alike["dataset"])]], ignore_index=True)
    return on_the_tasks_of(own.runs, runs)


def _divide(
    request: Request, sources: Sequence[Source], reference: Source
) -> tuple[Request, set[str]]:
    """Return the request for the user's runs, and the reference algorithms that it keeps."""
    own = {name for source in sources for name in source.runs["algorithm"].unique()}
    theirs = set(reference.runs["algorithm"].unique())
    names = algorithm_names(*(source.runs for source in (*sources, reference)))
    asked = resolve([name.replace(_RENAMED, "") for name in request.algorithms], names, "algorithm")
    dropped, others = set(), []
    for name in request.exclude:
        for part in [name] if "(" in name else name.split(","):
            if _RENAMED in part:
                theirs -= resolve([part.replace(_RENAMED, "")], names, "algorithm")
            elif part.replace(TUNED_MARK, "").casefold() in map(str.casefold, names):
                dropped |= resolve([part], names, "algorithm")
            else:
                others.append(part)
    own_request = replace(
        request, algorithms=sorted(asked & own), exclude=[*others, *sorted(dropped & own)]
    )
    return own_request, ((asked & theirs) or theirs) - dropped


def _matching(own: pd.DataFrame, theirs: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Return the user's runs that the reference made too, and why the others are left out."""
    known = theirs.groupby("dataset")[["data_hash", "test_size"]].first()
    known = known.reindex(own["recorded_dataset"]).set_index(own.index)
    is_unknown = known["test_size"].isna()
    both_hashed = (own["data_hash"] != "") & (known["data_hash"] != "")
    is_other = both_hashed & (own["data_hash"] != known["data_hash"])
    is_other |= ~np.isclose(own["test_size"], known["test_size"])
    reasons = []
    for is_out, reason in (
        (is_unknown, "The reference has no run on {}."),
        (is_other & ~is_unknown, "The reference used other data or another split for {}."),
    ):
        if names := list(own["dataset"][is_out].unique()):
            reasons.append(f"{reason.format(listed(names))} Your runs there are not compared.")
    own = own[~is_unknown & ~is_other]
    own = own.assign(dataset=own["recorded_dataset"])
    has_seed = rows_in(own, theirs, TASK)
    if not has_seed.all():
        reasons.append(
            f"The reference lacks the seed of {counted((~has_seed).sum(), 'run')} of yours "
            f"({listed(sorted(set(own['seed'][~has_seed])))}); its seeds are "
            f"{listed(sorted(set(theirs['seed'])))}. Runs with other seeds are not compared."
        )
    return own[has_seed], reasons


def _beside(own: pd.DataFrame, theirs: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Rename a reference whose name the user took. Drop, and name, those that were run again."""
    pairs = own.merge(theirs, on=["algorithm", "dataset", "seed"], suffixes=("", "_reference"))
    is_same = pd.Series(np.isclose(pairs["ap"], pairs["ap_reference"], 0, 1e-9, equal_nan=True))
    for column in _SETTINGS:
        is_same &= pairs[column] == pairs[f"{column}_reference"]
    repeats = is_same.groupby(pairs["algorithm"]).all()
    repeated = list(repeats.index[repeats])
    theirs = theirs[~theirs["algorithm"].isin(repeated)].copy()
    is_taken = theirs["algorithm"].isin(own["algorithm"])
    is_taken |= theirs["display_name"].isin(set(own["display_name"]) - {""})
    for column in ("algorithm", "display_name"):
        theirs.loc[is_taken, column] += _RENAMED
    return theirs, repeated
