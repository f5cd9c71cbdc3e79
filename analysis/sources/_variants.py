"""Decide which runs are alike: count each run once, and average none that were made differently.

Tables average by name, so this is what keeps KNN with 5 neighbours apart from KNN with 60.
"""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.sources._columns import CONDITION, NO_DEGREE, RUN_KEY, SHAPE
from benchdata.utils import counted, listed, run_name

_UNSTATED = "unstated"
_HASH_SHOWN = 8
_SAME_SCORE = 1e-9
_RESULT = ["source", "status", "ap", "auroc"]
_SLOT = [*CONDITION, *RUN_KEY]


def separate_variants(runs: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Return the runs under names such as `knn [n_neighbors=5]`, and a warning for each change.

    The columns `recorded_algorithm` and `recorded_dataset` keep the names that the runs had.
    """
    runs = runs.reset_index(drop=True)
    runs = runs.assign(recorded_algorithm=runs["algorithm"], recorded_dataset=runs["dataset"])
    warnings = []
    for name, group in _varied(_algorithm_settings(runs), runs, "algorithm"):
        suffixes = _suffixes(group)
        if suffixes.nunique() > 1:
            runs.loc[group.index, "algorithm"] = name + suffixes
            labels = runs.loc[group.index, "display_name"].replace("", name)
            runs.loc[group.index, "display_name"] = labels + suffixes
            warnings.append(
                f"The runs named {name} were made with different settings, so they are not "
                f"averaged. They are shown apart, as {listed(sorted(set(name + suffixes)))}."
            )
    mixed = set()
    for name, group in _varied(_data_settings(runs), runs, "dataset"):
        suffixes = _suffixes(group)
        if suffixes.nunique() == 1:
            continue
        if suffixes.groupby(runs["algorithm"]).nunique().max() == 1:
            mixed.add(name)  # no mean mixes them, as each algorithm saw only one
            continue
        runs.loc[group.index, "dataset"] = name + suffixes
        warnings.append(
            f"The runs on {name} used different data or splits, so they are not averaged. "
            f"They count as separate datasets: {listed(sorted(set(name + suffixes)))}."
        )
    if mixed:
        warnings.append(
            f"Different data are mixed under one name: {listed(sorted(mixed))}. The algorithms "
            "did not all see the same rows or split there, so their scores are not comparable."
        )
    runs, outdated = without_outdated(runs)
    return runs, list(dict.fromkeys(warnings + outdated))


def without_outdated(runs: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Keep the last revision of each detector on each dataset, and warn of the runs left out.

    A correction raises the revision only on the datasets whose results it changes.
    """
    newest = runs.groupby([*CONDITION, "dataset", "algorithm"])["revision"].transform("max")
    warnings = [
        f"{name} has been corrected, so {counted(len(old), 'earlier run')} on "
        f"{listed(old['dataset'].unique(), 4)} gave way to the runs of its later revision."
        for name, old in runs[runs["revision"] < newest].groupby("algorithm")
    ]
    return runs[runs["revision"] == newest].reset_index(drop=True), warnings


def _varied(
    settings: pd.DataFrame, runs: pd.DataFrame, column: str
) -> list[tuple[str, pd.DataFrame]]:
    """Return each name in `column` whose runs under one condition vary, with their `settings`."""
    groups = settings.groupby([runs[key] for key in (*CONDITION, column)])
    varies = (groups.nunique() > 1).any(axis=1)
    return [(key[-1], groups.get_group(key)) for key in varies.index[varies]]


def _algorithm_settings(runs: pd.DataFrame) -> pd.DataFrame:
    # Older records do not state the sign of their scores, but `timed` tells what was done.
    sign = runs["timed"].str.contains("negated").map({True: "normal", False: "anomalous"})
    sign = sign.where((runs["timed"] != "") & (runs["status"] == "ok"), "")
    return pd.DataFrame(
        {
            "class": runs["target"],
            "params": _deciding_parameters(runs),
            "scaler": runs["scaler"],
            "code": runs["code_hash"].str[:_HASH_SHOWN],
            "files": _edited_files(runs),
            "input": runs["input"],
            "higher_is": runs["higher_is"].mask(runs["higher_is"] == "", sign),
        }
    )


def _edited_files(runs: pd.DataFrame) -> pd.Series:
    """Name the version that each run imported of the files that its algorithm had in several.

    Runs of the same code need not import the same files, as when one of them fails early.
    """
    versions = pd.Series("", runs.index)
    for _, texts in runs[runs["code_files"] != ""].groupby("algorithm")["code_files"]:
        files = {text: _hashes(text) for text in texts.unique()}
        counts = Counter(name for name, _ in {pair for pairs in files.values() for pair in pairs})
        edited = {
            text: "+".join(digest[:_HASH_SHOWN] for name, digest in pairs if counts[name] > 1)
            for text, pairs in files.items()
        }
        versions[texts.index] = texts.map(edited)
    return versions


def _hashes(code_files: str) -> list[tuple[str, str]]:
    """Return each file's name and hash. Its path would differ between machines and folders."""
    try:
        files = json.loads(code_files).items()
        return sorted((file["module"] or Path(path).stem, file["hash"]) for path, file in files)
    except (ValueError, AttributeError, KeyError, TypeError):
        return [("", code_files)]


def _data_settings(runs: pd.DataFrame) -> pd.DataFrame:
    numbers = {
        name: runs[name].map({value: f"{value:.9g}" for value in runs[name].dropna().unique()})
        for name in (*SHAPE, "test_size")
    }
    texts = pd.DataFrame(numbers, dtype=object).fillna("")
    return texts.assign(data=runs["data_hash"].str[:_HASH_SHOWN])


def _suffixes(settings: pd.DataFrame) -> pd.Series:
    """Name each run's settings by those in which the runs differ."""
    settings = _with_gaps_filled(settings)
    kinds = settings.drop_duplicates()
    described = [_flattened(kind) for kind in kinds.to_dict("records")]
    names = dict.fromkeys(name for kind in described for name in kind)
    differing = [name for name in names if len({kind.get(name) for kind in described}) > 1]
    suffixes = {}
    for row, kind in zip(kinds.itertuples(index=False, name=None), described, strict=True):
        absent = _UNSTATED if kind.get("params") == _UNSTATED else "default"
        shown = [name for name in differing if name != "params"] or differing
        suffixes[row] = f" [{','.join(f'{name}={kind.get(name, absent)}' for name in shown)}]"
    rows = settings.itertuples(index=False, name=None)
    return pd.Series([suffixes[row] for row in rows], settings.index)


def _with_gaps_filled(settings: pd.DataFrame) -> pd.DataFrame:
    """Take a setting that a source does not state to be the only one that the like runs state."""
    settings = settings.mask(settings == "")
    alike = pd.Series("", settings.index)
    for column in settings:
        stated = settings[column].groupby(alike)
        only = stated.transform("first").where(stated.transform("nunique") == 1)
        settings[column] = settings[column].fillna(only).astype(object).fillna(_UNSTATED)
        alike = alike + "\n" + settings[column]
    return settings


def _flattened(kind: dict[str, str]) -> dict[str, str]:
    """Put each parameter beside the other settings, with its value as text."""
    parameters = _parsed(kind.get("params", ""))
    if parameters is None:
        return kind
    flat = {name: value for name, value in kind.items() if name != "params"}
    for name, value in parameters.items():
        is_word = isinstance(value, str) and value.isidentifier() and value != "default"
        flat[f"params.{name}" if name in kind else name] = value if is_word else json.dumps(value)
    return flat


def _deciding_parameters(runs: pd.DataFrame) -> pd.Series:
    """Return each run's parameters, less those that only repeat its degree or its seed."""
    columns = ["algorithm", "source", "params", "degree", "seed_param", "seed"]
    keys = runs.reindex(columns=columns, fill_value="")
    distinct = keys.drop_duplicates()
    guessed = _guessed_seed_params(distinct)
    texts = []
    for index, _, _, text, degree, seed_param, _ in distinct.itertuples():
        if (parameters := _parsed(text)) is not None:
            if degree != NO_DEGREE:
                parameters.pop("degree", None)
            seeded = dict.fromkeys([seed_param] if seed_param else guessed[index], "seed")
            text = json.dumps(parameters | seeded, sort_keys=True)
        texts.append(text)
    return keys.merge(distinct.assign(text=texts), "left")["text"].set_axis(runs.index)


def _guessed_seed_params(runs: pd.DataFrame) -> dict[int, list[str]]:
    """Records before release 1.2 name no `seed_param`: find what followed the seed in them."""
    # IForest's fixed random_state=42 equals one seed by chance, and recurs with the others.
    is_fixed = runs.duplicated(runs.columns.drop("seed"), keep=False)
    seeds_carried = defaultdict(set)
    carriers = defaultdict(list)
    for run in runs[~is_fixed].itertuples():
        for name, value in (_parsed(run.params) or {}).items():
            if type(value) is int and value == run.seed:
                # Across sources, only its name tells a seed from p=1 at seed 1 and p=2 at seed 2.
                scope = "" if re.search("seed|random|rng", name, re.IGNORECASE) else run.source
                seeds_carried[run.algorithm, name, scope].add(run.seed)
                carriers[run.algorithm, name, scope].append(run.Index)
    stated = set(zip(runs["algorithm"], runs["seed_param"], strict=True))
    guessed = defaultdict(list)
    for key, seeds in seeds_carried.items():
        if len(seeds) > 1 or key[:2] in stated:
            for index in carriers[key]:
                guessed[index].append(key[1])
    return guessed


def _parsed(text: str) -> dict[str, Any] | None:
    try:
        parameters = json.loads(text)
    except ValueError:
        return None
    return parameters if isinstance(parameters, dict) else None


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


def describe_conflicts(conflicts: pd.DataFrame) -> list[str]:
    """Return one warning, or none if there is no conflict."""
    if conflicts.empty:
        return []
    first = conflicts.iloc[0]
    protocol, scenario, dataset, algorithm, degree, seed = first[_SLOT]
    detector = algorithm if degree == NO_DEGREE else f"{algorithm} at degree {degree}"
    run = run_name(protocol, dataset, detector, None, seed, scenario)
    return [
        f"Conflicting results for {counted(len(conflicts.drop_duplicates(_SLOT)), 'run')}, "
        f"such as {run}: kept {outcome(first['status'], first['ap'])} from "
        f"{first['source']}, dropped {outcome(first['status_dropped'], first['ap_dropped'])} from "
        f"{first['source_dropped']}."
    ]


def outcome(status: str, ap: float) -> str:
    return f"AP {ap:.9f}" if status == "ok" else status
