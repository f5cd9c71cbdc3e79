"""The oddest rows as the terminal and the page list them: those with one cause are one entry."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from benchdata.utils import counted, one_line
from ucf.cli._inputs import Input
from ucf.cli._results import Results
from ucf.tabular import Diagnosis, Reason, shortened

_MOST_PLACES = 8


@dataclass(frozen=True)
class Entry:
    """A row, and the `followers`: the places of lower rows with the same leading reason."""

    rank: int
    place_name: str  # such as "line"
    place: int
    identity: str  # the row's id, or ""
    score: float
    p_value: float | None
    is_flagged: bool
    diagnosis: Diagnosis
    cells: dict[str, str]
    reasons: list[tuple[str, Reason]]  # each with its column and its cell as the file has it
    followers: list[int] = field(default_factory=list)

    @property
    def remarks(self) -> list[str]:
        """What is said beside the reasons, or in their place."""
        remarks = []
        if not (self.diagnosis.reasons or self.diagnosis.is_ordinary):
            columns = ", ".join(in_one_line(name) for name in self.diagnosis.shares.index[:3])
            remarks.append(f"no single value stands out; it is a mix, mostly of {columns}")
        if count := len(self.followers):
            places = ", ".join(map(str, self.followers[:_MOST_PLACES]))
            places += ", ..." if count > _MOST_PLACES else ""
            name = self.place_name + "s" * (count > 1)
            remarks.append(f"and {counted(count, 'more row')} like it: {name} {places}")
        return remarks


def list_entries(
    scored: Input, learned: Input, results: Results, chosen: np.ndarray, why: list[Diagnosis]
) -> list[Entry]:
    """Describe the `chosen` rows of `scored.frame`, the oddest first."""
    table, key = scored.table, _identifying_column(scored, learned)
    entries: dict[Hashable, Entry] = {}
    for index, row, diagnosis in zip(chosen, np.flatnonzero(scored.kept)[chosen], why, strict=True):
        cause = index if diagnosis.is_ordinary else _cause(diagnosis)
        if cause in entries:
            entries[cause].followers.append(table.positions[row])
            continue
        cells = table.cells(row)
        findings = [
            f"{in_one_line(table.names[column])} {in_one_line(cells[column]) or 'missing'}"
            for column in (scored.columns[reason.column] for reason in diagnosis.reasons)
        ]
        entries[cause] = Entry(
            rank=int(results.ranks[index]),
            place_name=table.position_name,
            place=table.positions[row],
            identity="" if key is None else in_one_line(cells[key]),
            score=float(results.scores[index]),
            p_value=None if results.p_values is None else float(results.p_values[index]),
            is_flagged=bool(results.flags[index]),
            diagnosis=diagnosis,
            cells=dict(zip(table.names, cells, strict=True)),
            reasons=list(zip(findings, diagnosis.reasons, strict=True)),
        )
    return list(entries.values())


def show_entries(rows: list[Entry]) -> None:
    """Print a table. Its cells are `Text`, in which rich reads no markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    table.add_column("rank", justify="right")
    table.add_column("where", overflow="fold")
    table.add_column("score", justify="right", no_wrap=True)
    if has_p_values := rows[0].p_value is not None:
        table.add_column("p-value", justify="right", no_wrap=True)
    table.add_column("flag")
    table.add_column("why", overflow="fold")
    for row in rows:
        why = [
            Text.assemble((finding, "bold"), f", {one_line(reason.comparison)}")
            for finding, reason in row.reasons
        ]
        why += [Text(remark, "dim") for remark in row.remarks]
        table.add_row(
            str(row.rank),
            Text(f"{row.place_name} {row.place}\n{row.identity}".strip()),
            f"{row.score:.2f}",
            *([f"{row.p_value:.2g}"] if has_p_values else []),
            Text("yes", "red") if row.is_flagged else "no",
            Text("\n").join(why),
        )
    Console().print(table)


def in_one_line(text: object) -> str:
    return one_line(shortened(str(text)))


def _cause(diagnosis: Diagnosis) -> Hashable:
    """What rows must share to be one entry: the kind of oddity and, if it is a word, the word."""
    if not diagnosis.reasons:
        return frozenset(diagnosis.shares.index[:3])
    reason = diagnosis.reasons[0]
    return reason.column, reason.kind, isinstance(reason.value, float) or reason.value


def _identifying_column(scored: Input, learned: Input) -> int | None:
    """Return the column by which a user would look a row up."""
    for kind in ("id", "code", "date", "text"):
        for name, role in zip(learned.table.names, learned.roles, strict=True):
            if role.kind.startswith(kind) and (column := scored.table.match(name)) is not None:
                return column
    return None
