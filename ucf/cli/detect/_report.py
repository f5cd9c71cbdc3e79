"""One HTML page that needs no network and runs no script."""

from collections.abc import Hashable
from pathlib import Path

from benchdata.files import WARNING
from benchdata.utils import counted
from ucf.cli._inputs import Input
from ucf.cli._output import write_page
from ucf.cli._results import Results
from ucf.cli.detect import _charts
from ucf.cli.detect._entries import Entry
from ucf.tabular import Profile


def write_report(
    path: Path,
    scored: Input,
    training: Input | None,
    results: Results,
    rows: list[Entry],
    verdict: list[str],
    spellings: dict[Hashable, dict[float, str]],
) -> None:
    sources = list(filter(None, (training, scored)))
    notes = [(source.path.name, note) for source in sources for note in source.table.notes]
    warnings = [
        note for note in (*verdict, *(note for _, note in notes)) if note.startswith(WARNING)
    ]
    write_page(
        path,
        "detect/report.html.j2",
        name=scored.path.name,
        training_name=training and training.path.name,
        size=counted(len(results.scores), "row"),
        verdict=_sentence(verdict[0]),
        warnings=[_sentence(note.removeprefix(WARNING)) for note in warnings],
        notes=[(name, note) for name, note in notes if not note.startswith(WARNING)],
        scores=_charts.score_histogram(results.scores, results.flags),
        rows=rows,
        columns=_columns(training or scored, spellings),
        column_histogram=_charts.column_histogram,
        category_bars=_charts.category_bars,
        number=_number,
    )


def _columns(
    learned: Input, spellings: dict[Hashable, dict[float, str]]
) -> list[dict[str, object]]:
    profiles = {
        column: Profile(cells.map(spellings[name]) if name in spellings else cells)
        for column, (name, cells) in zip(learned.features, learned.frame.items(), strict=True)
    }
    columns = []
    for column, (name, role) in enumerate(zip(learned.table.names, learned.roles, strict=True)):
        profile = profiles.get(column)
        columns.append(
            {
                "name": name,
                "role": role.kind if profile else f"left out: {role.kind}",
                "is_used": profile is not None,
                "usual": profile.usual if profile else "",
                "gaps": f"{profile.gaps:,}" if profile else "",
            }
        )
    return columns


def _sentence(note: str) -> str:
    return f"{note[0].upper()}{note[1:]}."


def _number(value: float) -> str:
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.5g}"
