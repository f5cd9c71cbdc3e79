"""The runs that a report is about: its sources, merged and cut down to what was asked for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import pandas as pd

from analysis.sources._columns import CONDITION, RUN_KEY, rows_in, split_grid_point
from analysis.sources._grids import choose_grid_points, mark_as_tuned
from analysis.sources._read import Source
from analysis.sources._study import TUNED_MARK, Study
from analysis.sources._variants import (
    concatenated,
    describe_conflicts,
    merge_runs,
    separate_variants,
)
from benchdata import InputError
from benchdata.datasets import CATEGORIES, SCENARIOS
from benchdata.utils import listed

_Names = dict[str, set[str]]  # what each name that a user may give stands for


@dataclass(frozen=True)
class Request:
    """The command's flags that choose runs. An empty one chooses all."""

    datasets: Sequence[str] = ()
    algorithms: Sequence[str] = ()
    exclude: Sequence[str] = ()
    tune: Sequence[str] = ()
    protocol: str | None = None
    scenario: str | None = None


@dataclass(frozen=True)
class Selection:
    """The selected runs of one protocol and scenario."""

    sources: Sequence[Source]
    runs: pd.DataFrame  # in their sources' order, with the algorithms that the paper leaves out
    as_run: Study  # with every point of a tuned grid
    study: Study  # with one row for a tuned grid
    conflicts: pd.DataFrame
    missing: pd.DataFrame  # planned, but not made
    too_slow: pd.DataFrame  # not made on purpose
    notes: Sequence[str]  # what was left out
    warnings: Sequence[str]
    repeated: Sequence[str] = ()  # newcomers that only repeat a reference algorithm


def select(sources: Sequence[Source], request: Request) -> list[Selection]:
    """Return a selection for each protocol and scenario that has runs left, the paper's first."""
    runs = concatenated([source.runs for source in sources])
    if runs.empty:
        raise InputError(f"there is no run yet in {listed(source.name for source in sources)}")
    for column, wanted in zip(CONDITION, (request.protocol, request.scenario), strict=True):
        if wanted and wanted not in (known := set(runs[column])):
            raise InputError(
                f"--{column}: the sources have no {wanted} run, only {listed(sorted(known))} runs"
            )
    planned = concatenated([source.planned for source in sources]).drop_duplicates()
    missing = planned[~rows_in(planned, runs, [*CONDITION, *RUN_KEY])]
    datasets = _dataset_names(runs, missing)
    algorithms = algorithm_names(runs, missing)
    dropped = resolve(request.exclude, datasets | algorithms, "dataset or algorithm")
    kept, notes = {}, []
    for column, asked, names in (
        ("dataset", request.datasets, datasets),
        ("algorithm", request.algorithms, algorithms),
    ):
        known = set().union(*names.values())
        kept[column] = (resolve(asked, names, column) if asked else known) - dropped
        if left_out := sorted(known - kept[column]):
            notes.append(f"Left out on request: {listed(left_out)}.")

    runs = mark_as_tuned(runs, request.tune)
    runs = runs[runs["algorithm"].isin(kept["algorithm"])]
    selections = [
        _select_condition(sources, request, own, missing, kept, notes)
        for (protocol, scenario), own in runs.groupby(CONDITION)
        if request.protocol in (None, protocol)
        and request.scenario in (None, scenario)
        and own["dataset"].isin(kept["dataset"]).any()
    ]
    if not selections:
        raise InputError("no run is left by --datasets, --algorithms and --exclude; widen them")
    return sorted(selections, key=lambda s: (s.study.protocol, SCENARIOS.index(s.study.scenario)))


def _select_condition(
    sources: Sequence[Source],
    request: Request,
    runs: pd.DataFrame,
    missing: pd.DataFrame,
    kept: _Names,
    notes: list[str],
) -> Selection:
    condition = runs.head(1)

    def wanted(rows: pd.DataFrame) -> pd.DataFrame:
        is_kept = rows["dataset"].isin(kept["dataset"]) & rows["algorithm"].isin(kept["algorithm"])
        return rows[is_kept & rows_in(rows, condition, CONDITION)]

    # A grid's point is chosen on every dataset that it ran on, whichever of them are shown.
    runs = runs[runs["dataset"].isin(kept["dataset"]) | (runs["tuned_as"] != "")]
    too_slow = wanted(concatenated([source.too_slow for source in sources]))
    too_slow = too_slow[~rows_in(too_slow, runs, RUN_KEY[:-1])].drop_duplicates(RUN_KEY[:-1])
    runs, warnings = separate_variants(runs)
    runs, conflicts = merge_runs(runs)
    is_shown = runs["recorded_dataset"].isin(kept["dataset"])
    conflicts = conflicts[conflicts["dataset"].isin(runs["dataset"][is_shown])]
    warnings = describe_conflicts(conflicts) + warnings

    is_aside = pd.Series(False, runs.index)
    if not request.algorithms:
        for source in sources:
            is_aside |= (runs["source"] == source.name) & runs["algorithm"].isin(source.untabulated)
    if is_aside[is_shown].all():
        is_aside[:] = False
    elif is_aside.any():
        notes = [
            *notes,
            f"As in the paper, the runs of {listed(runs['algorithm'][is_aside].unique())} in the "
            "authors' format are left out; --algorithms can name them.",
        ]

    as_run = Study(runs[is_shown & ~is_aside])
    tuned = choose_grid_points(runs[~is_aside])
    tuned = tuned[tuned["recorded_dataset"].isin(kept["dataset"])]
    study = Study(tuned, newcomers=_newcomers(tuned))
    if unknown := list(study.datasets.index[study.datasets["category"].isna()]):
        warnings.append(
            f"No source gives the shape of {listed(unknown)}. Such a dataset counts only in the "
            "column All, has no time per sample, and has a chance AP of 0."
        )
    return Selection(
        sources,
        runs[is_shown],
        as_run,
        study,
        conflicts,
        wanted(missing),
        too_slow,
        notes,
        warnings,
    )


def _newcomers(runs: pd.DataFrame) -> set[str]:
    """Return the few algorithms that other sources add to the source with the most."""
    established = max((set(names) for _, names in runs.groupby("source")["algorithm"]), key=len)
    added = set(runs["algorithm"]) - established
    return added if len(added) < len(established) else set()


def _dataset_names(runs: pd.DataFrame, missing: pd.DataFrame) -> _Names:
    one_each = Study(runs.drop_duplicates(["dataset", "suite"]).assign(protocol="", scenario=""))
    categories = one_each.datasets["category"][one_each.paper_datasets]
    names = {name: set(categories.index[categories == name]) for name in CATEGORIES}
    names |= {suite: set(members) for suite, members in one_each.suites.items() if suite}
    return names | {name: {name} for name in sorted({*runs["dataset"], *missing["dataset"]})}


def algorithm_names(*frames: pd.DataFrame) -> _Names:
    """Let an algorithm's name or label stand for itself, and a grid's for all of its points."""
    columns = ["algorithm", "display_name", "tuned_as"]
    named = pd.concat(runs.reindex(columns=columns, fill_value="") for runs in frames)
    names: _Names = {}
    labels: _Names = {}
    for algorithm, label, tuned_as in sorted(named.drop_duplicates().itertuples(index=False)):
        for name in (split_grid_point(algorithm)[0], algorithm):
            names.setdefault(name, set()).add(algorithm)
        for name in (tuned_as, split_grid_point(label)[0].strip(), label):
            labels.setdefault(name, set()).add(algorithm)
    taken = {"", *map(str.casefold, names)}
    return names | {label: own for label, own in labels.items() if label.casefold() not in taken}


def resolve(asked: Sequence[str], choices: _Names, noun: str) -> set[str]:
    """Return what the names stand for. A comma parts names, unless it is part of one."""
    folded = {name.casefold(): members for name, members in choices.items()}
    found: set[str] = set()
    for item in (item.replace(TUNED_MARK, "") for item in asked):
        names = [item] if item.casefold() in folded else re.split(r",(?![^()]*\))", item)
        for name in filter(None, names):
            members = choices.get(name, folded.get(name.strip().casefold()))
            if members is None:
                close = get_close_matches(name, choices)
                hint = f"did you mean {close[0]}?" if close else f"there are {listed(choices, 60)}"
                raise InputError(f"the sources have no {noun} named {name!r}; {hint}")
            found |= members
    return found
