"""What was run, what failed or was left out, and where the runs came from."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence

from analysis.sources import (
    NO_DEGREE,
    PAPER_PROTOCOL,
    TUNED_MARK,
    Selection,
    Source,
    Study,
    outcome,
)
from analysis.tables._model import EMPTY, Cell, Table, count, number, text_cell
from benchdata.records import STATUSES
from benchdata.utils import counted, listed

_LONGEST_MESSAGE = 100
_SETTINGS = {
    "cpu": "Processor",
    "threads": "Threads",
    "time_limit_s": "Time cap (s)",
    "memory_limit_gb": "Memory cap (GB)",
    "test_size": "Test share",
    "timed": "What was timed",
    "commit": "Commit",
}


def provenance_tables(selection: Selection, references: Sequence[Source]) -> list[Table]:
    """Return the coverage and the sources, then any conflicts and the settings."""
    tables = [_coverage_table(selection), _source_table(selection, references)]
    return [*tables, _conflict_table(selection), _settings_table(selection.as_run)]


def failure_tables(selection: Selection) -> list[Table]:
    """Return the count of each outcome, then the details."""
    details = [_failure_details_table(selection.as_run), _too_slow_table(selection)]
    return [_failure_table(selection), *details]


def _coverage_table(selection: Selection) -> Table:
    study, rows = selection.as_run, []
    rows_of = study.runs.groupby("algorithm").indices
    missing = selection.missing["algorithm"].value_counts()
    datasets = sorted({*study.datasets.index, *selection.missing["dataset"]})
    for algorithm in [*study.algorithms, *sorted(set(missing.index) - set(study.algorithms))]:
        runs = study.runs.loc[rows_of.get(algorithm, []), ["dataset", "degree"]]
        degrees = runs.groupby("degree")["dataset"].nunique().drop(NO_DEGREE, errors="ignore")
        ran_on = set(runs["dataset"])
        seeds = runs.groupby(["dataset", "degree"]).size()
        rows.append(
            [
                Cell(study.labels.get(algorithm, algorithm)),
                count(len(ran_on)),
                text_cell(
                    ", ".join(
                        f"{d} ({n})" if n < len(ran_on) else str(d) for d, n in degrees.items()
                    )
                ),
                text_cell(" to ".join(map(str, sorted({seeds.min(), seeds.max()}))))
                if ran_on
                else EMPTY,
                count(len(runs)),
                count(missing.get(algorithm, 0)),
                text_cell(listed((name for name in datasets if name not in ran_on), 12)),
            ]
        )
    return Table(
        "coverage",
        f"What was run ({counted(len(datasets), 'dataset')})",
        ["Algorithm", "Datasets", "Degrees", "Seeds", "Runs", "Still planned", "Not run on"],
        rows,
        notes=[
            "A run that was never made is not a failure, and is in no average. A degree that was "
            "run on fewer datasets has their number in parentheses. Only a sweep's folder tells "
            "what is still planned."
        ],
    )


def _conflict_table(selection: Selection) -> Table:
    marked = {name: name + TUNED_MARK for name in selection.as_run.tuned_on}
    rows = [
        [
            Cell(run.dataset),
            Cell(marked.get(run.algorithm, run.algorithm)),
            degree_cell(run.degree),
            count(run.seed),
            *map(Cell, (outcome(run.status, run.ap), run.source)),
            *map(Cell, (outcome(run.status_dropped, run.ap_dropped), run.source_dropped)),
        ]
        for run in selection.conflicts.itertuples()
    ]
    return Table(
        "conflicts",
        "Runs with more than one result",
        ["Dataset", "Algorithm", "Degree", "Seed", "Kept", "From", "Dropped", "Dropped from"],
        rows,
        notes=[
            "The first source wins, unless a cap stopped its run and the very same run finished "
            "in another. Where AP is the same, AUROC differs."
        ],
    )


def _source_table(selection: Selection, references: Sequence[Source]) -> Table:
    used = selection.as_run.runs["source"].value_counts()
    roles = [(source, source.kind, count(used.get(source.name, 0))) for source in selection.sources]
    roles += [(source, f"{source.kind}, compared against", EMPTY) for source in references]
    rows = [
        [
            Cell(source.name),
            Cell(kind),
            count(len(source.runs)),
            in_report,
            text_cell(source.sha256),
        ]
        for source, kind, in_report in roles
    ]
    columns = ["Source", "Kind", "Runs", "In this report", "SHA-256"]
    return Table("sources", "Sources", columns, rows, notes=selection.notes)


def _settings_table(study: Study) -> Table:
    settings: Counter[tuple[str, str]] = Counter()
    for column, title in _SETTINGS.items():
        if column == "test_size" and study.protocol != PAPER_PROTOCOL:
            continue  # it follows from each dataset's share of anomalies
        for value, runs in study.runs[column].value_counts().sort_index().items():
            settings[title, value if isinstance(value, str) else f"{value:g}"] += runs
    for text, runs in study.runs["versions"].value_counts().sort_index().items():
        settings.update(dict.fromkeys(_versions(text), runs))
    rows = [[Cell(name), Cell(value), count(n)] for (name, value), n in settings.items() if value]
    return Table("settings", "How the runs were made", ["Setting", "Value", "Runs"], rows)


def degree_cell(degree: int) -> Cell:
    return EMPTY if degree == NO_DEGREE else count(degree)


def _versions(text: str) -> Iterator[tuple[str, str]]:
    try:
        yield from ((name, str(version)) for name, version in json.loads(text).items())
    except (ValueError, AttributeError):
        yield "Versions", text


def _failure_table(selection: Selection) -> Table:
    study, slow = selection.as_run, selection.too_slow
    runs = study.runs
    algorithms = [*study.algorithms, *sorted(set(slow["algorithm"]) - set(study.algorithms))]
    counts = runs.groupby(["algorithm", "status"]).size().unstack(fill_value=0)
    counts = counts.reindex(index=algorithms, columns=list(STATUSES), fill_value=0)
    counts = counts.rename(columns=_status_title)
    counts.insert(0, "Runs", counts.sum(axis=1))
    failures = runs[runs["failed"]]
    counts["Datasets affected"] = failures.groupby("algorithm")["dataset"].nunique()
    notes = []
    if len(slow):
        was_stopped = slow["was_stopped"]
        counts["Cases stopped at the limit"] = slow["algorithm"][was_stopped].value_counts()
        counts["Cases left out as too slow"] = slow["algorithm"][~was_stopped].value_counts()
        notes.append(f"{too_slow_sentence(selection)} They are not in the column Timeout.")
    counts = counts.fillna(0)
    totals = counts.sum()
    totals["Datasets affected"] = failures["dataset"].nunique()
    rows = [
        [Cell(study.labels.get(algorithm, algorithm)), *map(count, numbers)]
        for algorithm, *numbers in counts.itertuples()
    ]
    return Table(
        "failures_by_cause",
        "Runs by outcome, at all degrees",
        ["Algorithm", *counts.columns],
        rows,
        [[Cell("Total"), *map(count, totals)]],
        notes,
    )


def _failure_details_table(study: Study) -> Table:
    rows = []
    failures = study.runs[study.runs["failed"]]
    for (algorithm, status), runs in failures.groupby(["algorithm", "status"]):
        message = Counter(runs["message"]).most_common(1)[0][0]
        if len(message) > _LONGEST_MESSAGE:
            message = f"{message[:_LONGEST_MESSAGE]}..."
        label, where = study.labels[algorithm], listed(runs["dataset"].unique(), 6)
        rows.append(
            [
                Cell(label),
                Cell(_status_title(status)),
                count(len(runs)),
                Cell(where),
                text_cell(message),
            ]
        )
    columns = ["Algorithm", "Cause", "Runs", "Datasets", "Commonest message"]
    return Table("failure_details", "Where runs failed", columns, rows)


def _too_slow_table(selection: Selection) -> Table:
    slow = selection.too_slow.sort_values(["algorithm", "dataset", "degree"])
    rows = [
        [
            Cell(selection.as_run.labels.get(case.algorithm, case.algorithm)),
            Cell(case.dataset),
            degree_cell(case.degree),
            Cell("Stopped at the limit" if case.was_stopped else "Left out"),
            number(case.limit_s, "g"),
            text_cell("" if case.was_stopped else case.evidence),
        ]
        for case in slow.itertuples()
    ]
    return Table(
        "too_slow",
        "Cases that are too slow, and count as not run",
        ["Algorithm", "Dataset", "Degree", "What happened", "Limit (s)", "Estimate"],
        rows,
        notes=[too_slow_sentence(selection)],
    )


def too_slow_sentence(selection: Selection) -> str:
    slow = selection.too_slow
    if slow.empty:
        return ""
    stopped = int(slow["was_stopped"].sum())
    return (
        f"Of {counted(len(slow), 'case')} too slow to run (a case is one algorithm and degree on "
        f"one dataset), {stopped:,} had a run stopped at the limit, and {len(slow) - stopped:,} "
        "had none started, on an estimate of its time. All count as not run, and are in no mean."
    )


def _status_title(status: str) -> str:
    return "Finished" if status == "ok" else status.replace("_", " ").capitalize()
