"""The steps of `ucf detect`: read, fit, flag, explain, show."""

import argparse
import math
import sys
import warnings
from collections.abc import Callable, Hashable

import numpy as np
from scipy.stats import false_discovery_control

from benchdata.files import WARNING, quoted
from benchdata.files.columns import warn_of_drivers
from benchdata.utils import InputError, counted
from ucf.cli import _output
from ucf.cli._arguments import DEFAULT_FDR, given, read_options
from ucf.cli._detect_report import write_report
from ucf.cli._entries import list_entries, show_entries
from ucf.cli._inputs import Input, read_inputs, tell_notes
from ucf.cli._results import Results, TopFeatures, blocks, oddest, result_columns
from ucf.tabular import TabularUCF, diagnose

_TERMINAL_ENTRIES = 10
_REPORT_ENTRIES = 20
_DIAGNOSED_ROWS = 100
_BLOCK_CELLS = 1_000_000
# So that a p-value exactly at its limit is not lost to rounding.
_SLACK = 1 + 1e-12


def detect(arguments: argparse.Namespace) -> int:
    options, fdr = read_options(arguments), _checked_fdr(arguments)
    _output.check_destinations(arguments)
    is_terminal = sys.stdout.isatty()
    writes_csv = arguments.out is not None or not is_terminal
    with _output.progress() as step:
        step(f"Reading {arguments.file}")
        scored, training = read_inputs(arguments.file, arguments.train, options)
        learned = training or scored
        header = _output.header(scored.table, result_columns(bool(training))) if writes_csv else []
        step("Scoring")
        model = _fitted_model(learned, arguments)
        if training:
            scores = model.decision_function(scored.frame)
            p_values = model._p_values_of(scores)
            flags, verdict = _flag_by_fdr(p_values, len(model.decision_scores_), fdr)
        else:
            scores, p_values = model.decision_scores_, None
            flags, verdict = _flag_by_quota(model.labels_, model.contamination)
        top = _top_features(model, scored, arguments.top if writes_csv else 0, step)
        chosen = oddest(scores, _DIAGNOSED_ROWS)
        odd_rows, spellings, entries = scored.frame.iloc[chosen], _spellings(learned), []
        results = Results(scores, flags, top, p_values)
        if is_terminal or arguments.report:
            why = diagnose(model, learned.frame, odd_rows, spellings=spellings)
            entries = list_entries(scored, learned, results, chosen, why)
        shares = model.explain(odd_rows[:_REPORT_ENTRIES])
        learned.table.notes += warn_of_drivers(
            learned.table, learned.roles, shares, options, trained=bool(training)
        )
        if arguments.out:
            step(f"Writing {arguments.out}")
            _output.write_csv(header, scored, results, arguments.out)

    sources = list(filter(None, (training, scored)))
    tell_notes(sources, warnings=False)
    if arguments.report:
        shown = entries[:_REPORT_ENTRIES]
        write_report(arguments.report, scored, training, results, shown, verdict, spellings)
    if is_terminal:
        show_entries(entries[:_TERMINAL_ENTRIES])
    elif arguments.out is None:
        _output.write_csv(header, scored, results, None)
    tell_notes(sources, warnings=True)
    scored.tell(*verdict, *_whereabouts(arguments, is_terminal))
    return 0


def _checked_fdr(arguments: argparse.Namespace) -> float:
    if arguments.train and arguments.contamination is not None:
        raise InputError("with --train, the flags are set by --fdr RATE, not by --contamination")
    if arguments.fdr is None:
        return DEFAULT_FDR
    if not arguments.train:
        raise InputError(
            "--fdr needs --train FILE, with rows known to be normal; without it, "
            "--contamination SHARE sets how many rows are flagged"
        )
    if not 0 < arguments.fdr < 1:
        raise InputError(f"--fdr must be between 0 and 1, such as 0.05; got {arguments.fdr:g}")
    return arguments.fdr


def _fitted_model(learned: Input, arguments: argparse.Namespace) -> TabularUCF:
    parameters = given(arguments, "contamination", "n_jobs")
    model = TabularUCF(novelty=arguments.train is not None, **parameters)
    try:
        # The reader has typed the columns, and its notes speak of flags, not of pandas.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            model.fit(learned.frame)
    except ValueError as error:
        raise InputError(f"{learned.path}: {error}") from error
    for name, reason in model.left_out_.items():
        learned.table.notes.append(f"{WARNING}{quoted(str(name))} is left out after all: {reason}")
    return model


def _flag_by_quota(labels: np.ndarray, share: float) -> tuple[np.ndarray, list[str]]:
    return labels.astype(bool), [
        f"flagged {labels.sum():,} of {counted(len(labels), 'row')}. The flag is a quota, not a "
        f"test: it marks the oddest {100 * share:g}% even of a clean file. For a test, give rows "
        "known to be normal with --train FILE"
    ]


def _flag_by_fdr(
    p_values: np.ndarray, normal_rows: int, fdr: float
) -> tuple[np.ndarray, list[str]]:
    """Flag by the procedure of Benjamini and Hochberg."""
    flags = false_discovery_control(p_values) <= fdr * _SLACK
    rows = len(p_values)
    verdict = [
        f"flagged {flags.sum():,} of {counted(rows, 'row')}, at a false-discovery rate of "
        f"{fdr:g} (--fdr)"
    ]
    # No p-value is below 1 / (normal_rows + 1), and k flags need p-values of k fdr / rows at most.
    fewest_flags = math.ceil(rows / ((normal_rows + 1) * fdr * _SLACK))
    enough = math.ceil(rows / (fdr * _SLACK)) - 1
    remedy = (
        f"To flag a lone anomaly among {counted(rows, 'row')}, it needs {enough:,} rows; give "
        "more, raise --fdr, or go by the rank"
    )
    if fewest_flags > rows:
        verdict.append(
            f"{WARNING}the training file, with {normal_rows:,} rows, is too small for any flag. "
            + remedy
        )
    elif fewest_flags > 1 and not flags.any():
        beyond = int((p_values * (normal_rows + 1) <= _SLACK).sum())
        verdict.append(
            f"{WARNING}the training file, with {normal_rows:,} rows, is too small for any flag "
            f"unless {fewest_flags:,} rows or more are anomalous (rows odder than every training "
            f"row: {beyond:,}). {remedy}"
        )
    return flags, verdict


def _spellings(learned: Input) -> dict[Hashable, dict[float, str]]:
    """Truth values are 0 and 1 in the frame, but are shown as the file spells them."""
    spellings: dict[Hashable, dict[float, str]] = {}
    rows = np.flatnonzero(learned.kept)
    for (name, cells), column in zip(learned.frame.items(), learned.features, strict=True):
        if learned.roles[column].kind == "truth value":
            spellings[name] = {0: "false", 1: "true"}
            for index, value in cells.dropna().drop_duplicates().items():
                spellings[name][value] = learned.table.cells(rows[index])[column]
    return spellings


def _top_features(
    model: TabularUCF, scored: Input, count: int, step: Callable[..., None]
) -> TopFeatures:
    """Explain a block of rows at a time, so that the shares of all are never in memory."""
    rows, features = scored.frame.shape
    top = TopFeatures.empty(rows, min(count, features))
    for block in blocks(rows, max(_BLOCK_CELLS // features, 1000)) if count else []:
        step("Explaining", block.start / rows)
        top.fill(block, model.explain(scored.frame.iloc[block]))
    return top


def _whereabouts(arguments: argparse.Namespace, is_terminal: bool) -> list[str]:
    check = ["an odd row may be right; `ucf check FILE` looks for wrong values"] * is_terminal
    if written := [str(path) for path in (arguments.out, arguments.report) if path]:
        return [*check, f"wrote {' and '.join(written)}"]
    hint = "--out FILE.csv writes every row with its score, and --report FILE.html a page of charts"
    return [*check, hint] if is_terminal else []
