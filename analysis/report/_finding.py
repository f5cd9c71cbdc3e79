"""What the numbers show, in sentences. Every name and figure in them comes from the runs."""

import math
from dataclasses import replace

from analysis.report._results import Results
from analysis.scores import ALPHA, PAPER, Comparison, Ranking, Standing, overlap_note, widest
from analysis.sources import Selection
from analysis.tables import (
    chosen_points_sentence,
    data_notes,
    too_slow_sentence,
    tuned_on_notes,
    unranked_note,
)
from benchdata.utils import counted, listed

_ALL_FAILED = "Every run failed, so there is nothing to rank."


def findings(results: Results) -> list[str]:
    """Return the headline, and then the points behind it."""
    selection, study, check = results.selection, results.study, results.check
    fair = widest(results.comparisons)
    others = [other for other in results.comparisons if other is not fair]
    paper, ranking = replace(fair, policy=PAPER), Ranking(study.pooled, fair)
    upsets = (
        f" Among {other.scope}, the highest is that of {listed(_leaders(other))}."
        for other in others
        if _leaders(other) != _leaders(fair)
    )
    points = [
        _headline(paper, ranking) + "".join(upsets),
        _coverage(selection, fair),
        *map(standing_sentences, results.standings),
        left_out_sentences(results),
        f"By the paper's rules, {_lead(paper)}.",
        f"In the fair view, with {fair.policy}, {_lead(fair)}. {_evidence(fair, ranking)}",
        _ranks(ranking),
        _degree_effect(fair),
        *(f"Among {other.scope}, {_lead(other)}. {_evidence(other)}" for other in others),
        chosen_points_sentence(study),
        " ".join([*data_notes(study), *tuned_on_notes(fair.study, fair.study.algorithms)]),
        overlap_note(fair.study) if len(fair.pairs) else "",
        _failures(selection),
        too_slow_sentence(selection),
        f"{check} {check.namesake_note}" if check else "",
    ]
    return [point.strip() for point in points if point]


def leader_sentence(comparison: Comparison) -> str:
    if comparison.study.runs["failed"].all():
        return _ALL_FAILED
    lead = _lead(comparison, "the highest mean {}," if len(comparison.pairs) else "a mean {} of")
    return f"On {counted(len(comparison.matrix), 'dataset')}, {lead}."


def standing_sentences(standing: Standing) -> str:
    study, verdicts = standing.study, standing.verdicts
    own = standing.matrix[standing.algorithm]
    text = (
        f"{study.labels[standing.algorithm]} ranks {standing.ranks[standing.algorithm]} of "
        f"{len(verdicts) + 1} on {counted(len(own), 'dataset')}, with a mean "
        f"{standing.metric.title} of {own.mean():.3f}."
    )
    if len(own) < standing.datasets_needed:
        return (
            f"{text} No difference can be significant on fewer than {standing.datasets_needed} "
            "datasets."
        )
    better, worse = ((verdicts == verdict).sum() for verdict in ("better", "worse"))
    return (
        f"{text} It is significantly better than {better} of the others, and significantly "
        f"worse than {worse}."
    )


def left_out_sentences(results: Results) -> str:
    study, sentences = results.study.pooled, []
    if study is not results.study:
        sentences.append("Planted errors are ranked apart: --datasets errors gives their ranking.")
    ranked = {standing.algorithm for standing in results.standings}
    for name in (name for name in study.newcomers if name in study.unranked):
        first = study.runs[study.runs["algorithm"] == name].iloc[0]
        cause = first["message"] or first["status"]
        sentences.append(f"{study.labels[name]} is not ranked, as every run failed ({cause}).")
    if alone := [name for name in study.newcomers if name not in {*ranked, *study.unranked}]:
        sentences.append(
            f"No other algorithm ran on the same datasets with the same seeds as "
            f"{listed(study.named(alone))}, so there is nothing to compare run for run."
        )
    return " ".join(sentences)


def _headline(paper: Comparison, ranking: Ranking) -> str:
    fair = ranking.block
    where = f"On {counted(len(fair.matrix), 'dataset')}"
    if fair.study.runs["failed"].all():
        return _ALL_FAILED
    if fair.matrix.shape[1] == 1:
        return f"{where}, {_lead(fair)}; no other algorithm ran on the same datasets."
    leaders = _leaders(fair)
    verdict = f"{leaders[0]} has" if len(leaders) == 1 else f"{listed(leaders)} share"
    verdict = f"{where}, {verdict} the highest mean {fair.metric.title}"
    if _leaders(paper) == leaders:
        verdict += " both by the paper's rules and in the fair view"
    else:
        verdict += f" in the fair view (by the paper's rules: {listed(_leaders(paper))})"
    if len(leaders) > 1:
        return f"{verdict}."
    if fair.too_few_datasets_note:
        return f"{verdict}, but there are too few datasets to test its lead."
    if close := ranking.close_rivals:
        return f"{verdict}, but it does not differ significantly from {close[0]}."
    return f"{verdict}, and it differs significantly from every other algorithm."


def _leaders(comparison: Comparison) -> list[str]:
    return comparison.study.named(comparison.leaders)


def _lead(comparison: Comparison, phrase: str = "a mean {} of") -> str:
    means = comparison.matrix.mean()
    first, *rest = comparison.study.named(means.index)
    sentence = f"{first} has {phrase.format(comparison.metric.title)} {means.iloc[0]:.3f}"
    if not rest:
        return sentence
    relation = "level with" if len(_leaders(comparison)) > 1 else "ahead of"
    return f"{sentence}, {relation} {rest[0]} at {means.iloc[1]:.3f}"


def _evidence(comparison: Comparison, ranking: Ranking | None = None) -> str:
    """The headline's `ranking` corrects p for the rivals outside the comparison too."""
    if comparison.matrix.shape[1] == 1:
        return ""
    pair, (low, high) = comparison.pairs.iloc[0], comparison.leads.iloc[1]
    if math.isnan(low):
        return "One dataset allows no interval and no test."
    p_holm = (ranking.rows.loc[comparison.matrix.columns[1]] if ranking else pair)["p_holm"]
    return (
        f"The difference is {pair['gap']:.3f} ({1 - ALPHA:.0%} interval {low:.3f} to {high:.3f}); "
        f"it wins on {counted(int(pair['wins']), 'dataset')}, ties on {pair['ties']:.0f} and "
        f"loses on {pair['losses']:.0f} (Wilcoxon p = {pair['p']:.2g}, "
        f"Holm-corrected {p_holm:.2g})."
    )


def _ranks(ranking: Ranking) -> str:
    fair = ranking.block
    if fair.matrix.shape[1] == 1:
        return ""
    ranks, study = fair.mean_ranks, fair.study
    best = listed(study.named(ranks.index[ranks == ranks.min()]))
    return (
        f"The best mean rank in the fair view, {ranks.min():.2f}, is that of {best}. "
        f"{significance_sentence(ranking)}"
    )


def significance_sentence(ranking: Ranking) -> str:
    """Count the rivals that lack some datasets too: the strongest may be among them."""
    if ranking.block.pairs.empty:
        return "No other algorithm ran on the same datasets."
    rivals, close = len(ranking.rows) - 1, ranking.close_rivals
    return ranking.block.too_few_datasets_note or (
        f"{ranking.study.labels[ranking.subject]} differs significantly from {rivals - len(close)} "
        f"of the {counted(rivals, 'other algorithm')}"
        + (f", but not from {listed(close, 2)}." if close else ".")
    )


def _degree_effect(fair: Comparison) -> str:
    if not fair.study.degrees:
        return ""
    picked, held_out = (
        replace(fair, policy=replace(PAPER, degree=degree)).matrix.mean()
        for degree in ("best", "held-out")
    )
    gains = (
        f"{picked[a] - held_out[a]:z.3f} for {fair.study.labels[a]}" for a in fair.study.degrees
    )
    return (
        "Picking the degree with each dataset's test labels, rather than on the other datasets, "
        f"raises the mean {fair.metric.title} by {listed(gains)}."
    )


def _coverage(selection: Selection, main: Comparison) -> str:
    study, missing = selection.study, len(selection.missing)
    datasets, algorithms = study.run_counts.shape
    sentences = [
        f"The report covers {counted(len(selection.as_run.runs), 'run')}: "
        f"{counted(algorithms, 'algorithm')}, {counted(datasets, 'dataset')} and "
        f"{counted(study.runs['seed'].nunique(), 'seed')}."
    ]
    if missing:
        sentences.append(
            f"The sweep is unfinished, with {counted(missing, 'planned run')} not made."
        )
    if not study.pooled.has_score.all(axis=None):
        kept = {*main.study.algorithms, *study.unranked}
        absent = study.named(name for name in study.algorithms if name not in kept)
        sentences.append(
            f"Not every algorithm ran on every dataset. Unless they say otherwise, these findings "
            f"compare {counted(len(main.study.algorithms), 'algorithm')} on the "
            f"{counted(len(main.study.datasets), 'dataset')} that each of them ran on"
            + (f", without {listed(absent)}." if absent else ".")
        )
    if (lacking := study.lacks_runs).any(axis=None):
        sentences.append(
            f"On some datasets, not all seeds or degrees were run for "
            f"{listed(study.named(lacking.columns[lacking.any()]))}."
        )
    return " ".join(filter(None, [*sentences, unranked_note(study), *selection.notes]))


def _failures(selection: Selection) -> str:
    study = selection.as_run
    failures = study.runs[study.runs["failed"]].groupby("algorithm").size()
    if failures.empty:
        return "No run failed."
    worst = failures.sort_values(ascending=False, kind="stable")
    counts = (f"{study.labels[algorithm]} ({n:,})" for algorithm, n in worst.items())
    return f"{counted(failures.sum(), 'run')} failed. By algorithm: {listed(counts, 4)}."
