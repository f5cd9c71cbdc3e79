"""Show a grid of settings as one algorithm, whose point is chosen on the other datasets."""

import re
from collections.abc import Collection, Sequence
from functools import cache

import numpy as np
import pandas as pd

from analysis.sources._columns import NO_DEGREE, chance_ap, rows_in, split_grid_point, tuning_pool
from benchdata import InputError
from benchdata.utils import listed

_DIGITS = 10  # sums that agree this far are tied


def mark_as_tuned(runs: pd.DataFrame, families: Sequence[str]) -> pd.DataFrame:
    """Give the points of the grids named in `families` a `tuned_as`, where they have none."""
    if not families:
        return runs
    points = {name: split_grid_point(name) for name in runs["algorithm"].unique()}
    grids = {family.casefold(): family for family, point in points.values() if point}
    runs = runs.copy()
    for asked in (name.strip() for item in families for name in item.split(",")):
        if asked.casefold() not in grids:
            known = f"the grids are {listed(sorted(grids.values()))}" if grids else "they have none"
            raise InputError(f"--tune: the sources have no grid named {asked!r}; {known}")
        family = grids[asked.casefold()]
        names = [name for name, parts in points.items() if parts[0] == family and parts[1]]
        members = runs["algorithm"].isin(names) & (runs["tuned_as"] == "")
        if members.any():
            label = min(runs.loc[members, "display_name"]) or family
            runs.loc[members, "tuned_as"] = f"{split_grid_point(label)[0].strip()} (tuned)"
    return runs


def choose_grid_points(runs: pd.DataFrame) -> pd.DataFrame:
    """Keep, of each tuned grid on each dataset, the point with the best mean AP on the others.

    The runs are of one protocol and scenario. Those kept take the grid's name, and gain three
    columns: `point`, and the numbers of points (`points_run`) and of datasets (`chosen_on`) among
    which the choice was made.
    """
    is_point = runs["tuned_as"] != ""
    kept = [runs[~is_point].assign(point="", points_run=0, chosen_on=0)]
    taken = set(kept[0]["algorithm"])
    points = runs[is_point]
    families = points["algorithm"].map(cache(lambda name: split_grid_point(name)[0]))
    for (family, label), grid in points.groupby([families, points["tuned_as"]]):
        name = _free_name(family, taken)
        taken.add(name)
        chosen = pd.concat(_chosen(pool) for _, pool in grid.groupby(tuning_pool(grid["suite"])))
        kept.append(chosen.assign(algorithm=name, display_name=label, degree=NO_DEGREE))
    return pd.concat([part for part in kept if len(part)] or kept, ignore_index=True)


def ap_on_other_datasets(ap: np.ndarray) -> np.ndarray:
    """Return each setting's summed AP on the other datasets, for `ap` as datasets by settings.

    A dataset's settings are compared on equal terms: over the datasets that have all of them.
    NaN stands for a setting that was not run.
    """
    was_run = ~np.isnan(ap)
    elsewhere = np.empty_like(ap)
    for settings in np.unique(was_run, axis=0):
        alike = (was_run == settings).all(axis=1)
        elsewhere[alike] = ap[was_run[:, settings].all(axis=1)].sum(axis=0) - ap[alike]
    return elsewhere.round(_DIGITS)


def _chosen(grid: pd.DataFrame) -> pd.DataFrame:
    grid = grid.assign(point=list(map(_point_name, grid["algorithm"], grid["degree"])))
    grid = grid.sort_values(["dataset", "point", "seed"])
    scored = grid.assign(ap=grid["ap"].where(grid["status"] == "ok", chance_ap(grid)))
    by_point = scored.groupby(["dataset", "point"])["ap"]
    ap, seeds = by_point.mean().unstack(), by_point.size().unstack()
    # A point that still lacks seeds does not compete with those that have them.
    ap = ap.where(seeds.eq(seeds.max(axis=1), axis=0))
    ap = ap[sorted(ap.columns, key=_natural_order)]
    best = np.nanargmax(ap_on_other_datasets(ap.to_numpy(float)), axis=1)
    choices = pd.DataFrame({"dataset": ap.index, "point": ap.columns[best]})
    grid = grid[rows_in(grid, choices, ["dataset", "point"])]
    return grid.assign(points_run=grid["dataset"].map(ap.count(axis=1)), chosen_on=len(ap))


@cache
def _point_name(algorithm: str, degree: int) -> str:
    point = split_grid_point(algorithm)[1] or algorithm
    return point if degree == NO_DEGREE else f"{point},degree={degree}"


def _natural_order(point: str) -> list[str | int]:
    """Put n=5 before n=10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split("([0-9]+)", point))]


def _free_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_tuned"
    return name
