"""What every table says of the runs behind it: their data, and how settings were chosen."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from analysis.sources import (
    PAPER_PROTOCOL,
    PLAIN,
    PLANTED,
    TUNED_MARK,
    Study,
    protocol_title,
    suite_title,
)
from analysis.tables._model import Table
from benchdata.utils import counted, listed


@dataclass(frozen=True)
class Context:
    """`is_alone` is false if the same folder gets the tables of another protocol."""

    protocol: str
    scenario: str = PLAIN
    is_alone: bool = True

    def name(self, stem: str) -> str:
        if not self.is_alone and self.protocol != PAPER_PROTOCOL:
            stem += f"_{self.protocol}"
        return stem if self.scenario == PLAIN else f"{stem}_scenario_{self.scenario}"

    @property
    def label(self) -> str:
        """Empty where all the runs are made as in the paper, which goes without saying."""
        is_usual = self.is_alone and self.protocol == PAPER_PROTOCOL
        parts = [] if is_usual else [f"{protocol_title(self.protocol)} protocol"]
        return ", ".join(parts if self.scenario == PLAIN else [*parts, f"scenario {self.scenario}"])

    def applied_to(self, table: Table, study: Study) -> Table:
        texts = {*table.columns, *(cell.text for row in table.rows for cell in row)}
        data = table.data
        if data is not None:
            data = data.copy()
            data.insert(0, "protocol", self.protocol)
            if self.scenario != PLAIN:
                data.insert(1, "scenario", self.scenario)
        return replace(
            table,
            name=self.name(table.name),
            title=", ".join(filter(None, [table.title, self.label])),
            notes=[*table.notes, *study_notes(table.study or study, texts)],
            data=data,
        )


def study_notes(study: Study, texts: Iterable[str] | None = None) -> list[str]:
    """Say what the data are, and which data chose the algorithms that `texts` name, or all."""
    texts = study.labels.values() if texts is None else texts
    plain = {text.removesuffix(TUNED_MARK) for text in texts}
    shown = [name for name, label in study.plain_labels.items() if label in plain]
    if not shown:
        return []
    return [*data_notes(study), *tuned_on_notes(study, shown), *_choice_notes(study, shown)]


def data_notes(study: Study) -> list[str]:
    notes = []
    if "uci" in study.suites:
        notes.append("The anomalies in UCI are other classes, not real faults.")
    if "oddbench" in study.suites and study.protocol != PAPER_PROTOCOL:
        notes.append("OddBench keeps its published split, so a seed reaches only the detector.")
    if PLANTED in study.suites:
        whole = ", each fitted and scored whole" if study.protocol == PAPER_PROTOCOL else ""
        notes.append(f"Planted errors are made by a rule, in real tables{whole}.")
    return notes


def tuned_on_notes(study: Study, algorithms: Iterable[str]) -> list[str]:
    """Name the data whose labels chose the settings of each of `algorithms`, if any did."""
    is_stated = study.runs["algorithm"].isin(algorithms) & (study.runs["tuned_on"] != "")
    stated = study.runs.loc[is_stated, ["algorithm", "tuned_on"]].drop_duplicates()
    users: dict[tuple[bool, str], list[str]] = {}
    for name, texts in stated.groupby("algorithm")["tuned_on"]:
        places = sorted({suite_title(on) for text in texts for on in text.split(",") if on})
        where = listed(places) if len(places) <= 4 else counted(len(places), "dataset")
        users.setdefault((name in study.tuned_on, where), []).append(study.plain_labels[name])
    here, elsewhere = (
        "; ".join(f"{listed(users[key], 4)} on {key[1]}" for key in users if key[0] == is_here)
        for is_here in (True, False)
    )
    notes = [f"Chosen on other data than these: {elsewhere}."] if elsewhere else []
    if here:
        warning = "Settings chosen on some of these data, which may flatter it"
        notes.insert(0, f"{TUNED_MARK} {warning}: {here}.")
    return notes


def _choice_notes(study: Study, algorithms: list[str]) -> list[str]:
    chosen = study.runs[study.runs["algorithm"].isin(algorithms) & (study.runs["point"] != "")]
    sizes = chosen.groupby("algorithm")[["points_run", "chosen_on"]].max()
    is_wider, notes = sizes["chosen_on"] > len(study.datasets), []
    if len(grids := sizes.index[sizes["points_run"] > 0]):
        where = ", some of them not shown" if is_wider[grids].any() else ""
        notes.append(
            f"For {listed(study.named(grids))}, the settings used on each dataset are those with "
            f"the best mean AP on the other datasets{where}."
        )
    if len(degrees := sizes.index[(sizes["points_run"] == 0) & is_wider]):
        notes.append(
            f"The degree of {listed(study.named(degrees))} was chosen on more datasets than these."
        )
    return notes
