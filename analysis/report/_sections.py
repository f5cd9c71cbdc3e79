"""Which tables and figures a report has for one protocol and scenario, and in what order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis import figures, tables
from analysis.figures import Plot
from analysis.report._finding import findings, leader_sentence, standing_sentences
from analysis.report._results import PAPER_TABLES, Results, paper_table
from analysis.scores import AP, METRICS, PAPER, Comparison, comparisons
from analysis.sources import Study, suite_title
from analysis.tables import Table
from benchdata.utils import listed


@dataclass(frozen=True)
class Section:
    """`folded` tables stay closed when the reader opens the section."""

    anchor: str
    title: str
    introduction: str = ""
    tables: Sequence[Table] = ()
    folded: Sequence[Table] = ()
    plots: Sequence[Plot] = ()
    points: Sequence[str] = ()
    is_open: bool = False


def build_sections(results: Results) -> list[Section]:
    return [
        replace(
            section,
            anchor=results.context.name(section.anchor).replace("_", "-"),
            tables=list(map(results.in_context, section.tables)),
            folded=[results.in_context(table) for table in section.folded if table.rows],
            plots=list(map(results.plot_in_context, section.plots)),
        )
        for section in ([_in_brief(results)] if results.is_brief else _in_full(results))
    ]


def _in_brief(results: Results) -> Section:
    rankings = list(map(tables.ranking_table, results.comparisons))
    folded = [*_standing_tables(results), *tables.failure_tables(results.selection)]
    folded += tables.reproduction_tables(results.check) if results.check else []
    introduction = (
        f"{leader_sentence(results.ranking.block)} For all the tables and figures of this "
        f"scenario, add --scenario {results.study.scenario}."
    )
    return Section("brief", f"Scenario {results.study.scenario}", introduction, rankings, folded)


def _in_full(results: Results) -> list[Section]:
    selection, study, check = results.selection, results.study, results.check
    sections = [_standings(results)] if results.standings else []
    sections.append(Section("figures", "Figures", plots=_plots(results)))
    sections += [_fair_view(study, comparison) for comparison in results.comparisons]
    if len(study.suites) > 1:
        sections.append(_by_suite(results))
    sections += [_by_dataset(results), _paper_view(results)]
    if check:
        made, said = tables.reproduction_tables(check), f"{check} {check.namesake_note}"
        sections.append(Section("reproduction", "Reproduction", said, made[:2], made[2:]))
    failures = tables.failure_tables(selection)
    provenance = tables.provenance_tables(selection, [check.source] if check else [])
    headline, *points = findings(results)
    return [
        *sections,
        Section("failures", "Failures and gaps", "", failures[:1], failures[1:]),
        Section("provenance", "Coverage and provenance", "", provenance[:2], provenance[2:]),
        Section("words", "The findings in words", headline, points=points),
    ]


def _standing_tables(results: Results) -> list[Table]:
    shown: dict[str, Table] = {}
    for table in map(tables.standing_table, results.standings):
        if table.name in shown:  # two names that differ only in what a file name cannot hold
            table = replace(table, name=f"{table.name}_{len(shown)}")
        shown[table.name] = table
    return list(shown.values())


def _standings(results: Results) -> Section:
    names = listed(results.study.named(standing.algorithm for standing in results.standings), 3)
    introduction = " ".join(map(standing_sentences, results.standings))
    title, shown = f"{names} against every other algorithm", _standing_tables(results)
    return Section("standing", title, introduction, shown, is_open=len(shown) <= 3)


def _fair_view(study: Study, comparison: Comparison) -> Section:
    introduction = f"These tables compare {comparison.scope}, each of which ran on all of them."
    if absent := [a for a in study.algorithms if a not in comparison.study.labels]:
        introduction += f" They leave out the algorithms {listed(study.named(absent), 20)}."
    if skipped := list(study.datasets.index.difference(comparison.matrix.index)):
        introduction += f" They leave out the datasets {listed(skipped, 20)}."
    title = f"Ranks and tests of {comparison.scope}"
    ranking, details = tables.ranking_table(comparison), tables.detail_tables(comparison)
    return Section(f"fair{comparison.suffix}", title, introduction, [ranking], details)


def _by_suite(results: Results) -> Section:
    means = [tables.group_table(results.study, metric, "suite") for metric in METRICS]
    rankings = []
    for suite, found in results.suite_comparisons.items():
        for comparison in found:
            table = tables.ranking_table(comparison)
            name = f"ranking_{tables.file_stem(suite or suite_title(suite))}{comparison.suffix}"
            rankings.append(replace(table, name=name, title=f"{suite_title(suite)}: {table.title}"))
    return Section("suites", "By suite", "", means[:1], [*rankings, *means[1:]])


def _by_dataset(results: Results) -> Section:
    study, policy = results.study, results.policy
    folded = tables.dataset_tables(study, policy)
    if points := tables.grid_points_table(results.selection, policy, results.metric):
        folded.append(points)
    heat_map = tables.heat_map(study, policy.keeping_all_datasets, results.metric)
    if results.paper_study.datasets.shape != study.datasets.shape:
        properties = tables.properties_table(study)
        folded.append(replace(properties, name=f"{properties.name}_all_suites"))
    return Section("datasets", "By dataset", "", [heat_map], folded)


def _paper_view(results: Results) -> Section:
    study, paper = results.study, results.paper_study
    kinds = [(metric, grouping) for metric in METRICS for grouping in tables.GROUPINGS]
    shown = [paper_table(study, paper, *kind) for kind in PAPER_TABLES]
    folded = [paper_table(study, paper, *kind) for kind in kinds if kind not in PAPER_TABLES]
    block = comparisons(paper, results.policy.keeping_all_datasets)[0].study
    common = paper.restricted(block.datasets.index, [*block.algorithms, *paper.unranked])
    if common.run_counts.shape != paper.run_counts.shape:
        table = paper_table(study, common, AP, "category")
        title = f"{table.title}, on the datasets that all of these algorithms ran on"
        shown.insert(1, replace(table, name=f"{table.name}_common", title=title))
    introduction = f"These tables follow the paper's rules: {PAPER}."
    folded.append(tables.properties_table(paper))
    return Section("paper", "The paper's tables", introduction, shown, folded)


def _plots(results: Results) -> list[Plot]:
    paper, colours, main = results.paper_study, results.colours, results.comparisons[0]
    plots = [
        figures.leaderboard(main, colours),
        figures.against_time(main, colours),
        *(figures.critical_difference(c, colours) for c in results.comparisons if len(c.pairs)),
        figures.against_degree(main, colours) if main.study.degrees else None,
        figures.rank_boxplot(main.study, results.metric, colours),
        *(figures.metric_boxplot(paper if m == AP else results.study, m, colours) for m in METRICS),
        figures.dataset_bars(paper),
    ]
    return list(filter(None, plots))
