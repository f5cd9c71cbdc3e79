"""`ucf score`: read, score with the paper's detector, explain, write."""

import argparse
import sys
import warnings

from benchdata import InputError
from benchdata.files.columns import as_matrix, warn_of_drivers
from ucf import UCF
from ucf.cli import _output
from ucf.cli._arguments import given, read_options
from ucf.cli._inputs import read_inputs
from ucf.cli._results import Results, TopFeatures, blocks, oddest, result_columns

# Below this many pairs of rows, scoring ends before a progress bar is of any use.
_PAIRS_WORTH_A_BAR = 1e8


def score(arguments: argparse.Namespace) -> int:
    model, options = _checked_model(arguments), read_options(arguments)
    _output.check_destinations(arguments)
    scored, training = read_inputs(arguments.file, arguments.train, options)
    header = _output.header(scored.table, result_columns())
    for source in filter(None, (training, scored)):
        source.tell(*source.table.notes)

    learned = training or scored
    X = as_matrix(learned.frame)
    is_long = len(X) * max(len(X), len(scored.frame)) > _PAIRS_WORTH_A_BAR
    model.set_params(progress=is_long and sys.stderr.isatty()).fit(X)
    queries = as_matrix(scored.frame) if training else None
    top = TopFeatures.empty(len(scored.frame), min(arguments.top, X.shape[1]))
    with warnings.catch_warnings():
        # read_inputs has said this in the command's own terms.
        warnings.filterwarnings("ignore", "X is the training set")
        scores = model.decision_scores_ if queries is None else model.decision_function(queries)
        if arguments.top:
            shares = model.explain(queries)
            for rows in blocks(len(shares), 10_000):
                top.fill(rows, shares[rows])
            top_shares = shares[oddest(scores, 10)]
        else:
            rows_scored = X if queries is None else queries
            top_shares = model.explain(rows_scored[oddest(scores, 10)])

    results = Results(scores, scores > model.threshold_, top)
    _output.write_csv(header, scored, results, arguments.out)
    scored.tell(
        *warn_of_drivers(learned.table, learned.roles, top_shares, options, trained=bool(training)),
        f"flagged {results.flags.sum()} of {len(scores)} rows, those scoring above "
        f"{model.threshold_:.6g} (--contamination {model.contamination:g})",
    )
    return 0


def _checked_model(arguments: argparse.Namespace) -> UCF:
    parameters = given(arguments, "degree", "scaling", "contamination", "max_samples", "n_jobs")
    if arguments.scaling == "none":
        parameters["scaling"] = None
    model = UCF(**parameters)
    try:
        model._check_all_parameters()
    except ValueError as error:
        name, _, rest = str(error).partition(" ")
        raise InputError(f"--{name.replace('_', '-')} {rest}") from error
    return model
