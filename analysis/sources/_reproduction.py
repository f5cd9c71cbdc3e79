"""Compare two sets of runs, run by run."""

from dataclasses import dataclass

import pandas as pd

from analysis.sources._columns import CONDITION, RUN_KEY, rows_in, with_nullable_degree
from analysis.sources._read import Source
from analysis.sources._selection import Selection
from analysis.sources._study import Study
from analysis.sources._variants import merge_runs, separate_variants
from benchdata.utils import as_text_cell, counted, listed

DEFAULT_TOLERANCE = 1e-6
_RESULT = ["status", "ap", "auroc"]


@dataclass(frozen=True)
class Reproduction:
    """`here` and `there` hold the runs that both sides have, and `pairs` lines them up."""

    source: Source
    tolerance: float
    labels: dict[str, str]  # of the unshared algorithms too
    here: Study
    there: Study
    pairs: pd.DataFrame
    only_here: pd.Series  # numbers of runs, by algorithm
    only_there: pd.Series
    conflicts: pd.DataFrame  # inside the reference
    namesakes: list[str]  # algorithms whose name means another detector on the other side

    @property
    def disagreements(self) -> pd.DataFrame:
        """For each algorithm, runs that failed on one side only, then the farthest apart."""
        return self.pairs[~self.pairs["agrees"]].sort_values(
            ["algorithm", "ap_gap"], ascending=[True, False], na_position="first", kind="stable"
        )

    def disagreements_csv(self) -> str:
        columns = [*RUN_KEY, *(name + side for name in _RESULT for side in ("", "_reference"))]
        rows = with_nullable_degree(self.disagreements[columns])
        return rows.assign(
            dataset=rows["dataset"].map(as_text_cell),
            algorithm=rows["algorithm"].map(as_text_cell),
        ).to_csv(index=False, lineterminator="\n")

    def __str__(self) -> str:
        agree, both_failed = self.pairs["agrees"].sum(), self.pairs["both_failed"].sum()
        return (
            f"Against {self.source.name}, {agree:,} of {counted(len(self.pairs), 'shared run')} "
            f"agree: {agree - both_failed:,} to {self.tolerance:g} in AP and AUROC, and "
            f"{both_failed:,} by failing on both sides."
        )

    @property
    def namesake_note(self) -> str:
        if not self.namesakes:
            return ""
        return (
            f"The runs of {listed(self.labels[name] for name in self.namesakes)} are not compared, "
            "because the authors' file uses that name for another detector."
        )


def reproduce(selection: Selection, reference: Source, tolerance: float) -> Reproduction | None:
    """Pair the runs of `selection` with those of `reference`. Return None if they share none."""
    runs = selection.runs
    theirs = reference.runs[rows_in(reference.runs, runs.head(1), CONDITION)]
    if theirs.empty:
        return None
    theirs, conflicts = merge_runs(separate_variants(theirs)[0])
    # Variants of one name here are each compared with the runs of that name there.
    as_named, is_found = runs[RUN_KEY].copy(), rows_in(runs, theirs, RUN_KEY)
    for column in ("dataset", "algorithm"):
        as_named[column] = runs[column].where(is_found, runs[f"recorded_{column}"])
    is_namesake = pd.Series(False, runs.index)
    for source in selection.sources:
        in_one_format = set(source.untabulated) ^ set(reference.untabulated)
        is_namesake |= (runs["source"] == source.name) & runs["algorithm"].isin(in_one_format)
    is_there = rows_in(as_named, theirs, RUN_KEY) & ~is_namesake
    if not is_there.any():
        return None
    is_here = rows_in(theirs, as_named[is_there], RUN_KEY)
    paired = as_named[is_there].merge(theirs, on=RUN_KEY)
    paired[RUN_KEY] = runs.loc[is_there, RUN_KEY].reset_index(drop=True)
    everything = Study(runs)
    here, there = everything.with_runs(runs[is_there]), everything.with_runs(paired)
    pairs = here.runs[RUN_KEY + _RESULT].join(there.runs[_RESULT].add_suffix("_reference"))
    both_ok = ~here.runs["failed"] & ~there.runs["failed"]
    for score in ("ap", "auroc"):
        pairs[f"{score}_gap"] = (pairs[score] - pairs[f"{score}_reference"]).abs().where(both_ok)
    pairs["both_failed"] = here.runs["failed"] & there.runs["failed"]
    pairs["failed_here"] = here.runs["failed"] & ~there.runs["failed"]
    pairs["failed_there"] = there.runs["failed"] & ~here.runs["failed"]
    is_close = (pairs[["ap_gap", "auroc_gap"]] <= tolerance).all(axis=1)
    pairs["agrees"] = is_close | pairs["both_failed"]
    in_scope = theirs["dataset"].isin(runs["dataset"]) & theirs["algorithm"].isin(runs["algorithm"])
    only_here = runs["algorithm"][~is_there].value_counts()
    only_there = theirs["algorithm"][~is_here & in_scope].value_counts()
    namesakes = list(runs["algorithm"][is_namesake & is_found].unique())
    return Reproduction(
        reference,
        tolerance,
        everything.labels,
        here,
        there,
        pairs,
        only_here,
        only_there,
        conflicts,
        namesakes,
    )
