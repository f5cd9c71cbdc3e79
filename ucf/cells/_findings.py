"""Turn the surprising cells into findings, each with what was expected and why."""

import numpy as np
import pandas as pd

from ucf.cells._model import Model

_FIELDS = ["row", "column", "value", "expected", "score", "reason"]
_FIELDS += ["count", "rows", "given", "comparable", "low", "high"]


def list_findings(
    model: Model, labels: pd.Index, frame: pd.DataFrame, cells: np.ndarray, scores: np.ndarray
) -> pd.DataFrame:
    found = []
    for j, column in enumerate(model.columns):
        name, known = column.name, np.flatnonzero(np.isfinite(model.cells[j]))
        filled = f"as in {len(known)} training rows"
        if name not in frame:
            reason = f"{filled}, but the column is absent"
            found.append([None, name, None, "a value", 99.0, reason, 0, (), (), (), None, None])
            continue
        odd = np.flatnonzero(scores[j] > model.bar(len(frame)))
        usual = known[~np.isin(model.cells[j, known], cells[j, odd])]
        for value in np.unique(cells[j, odd]):
            at = odd[cells[j, odd] == value]
            low, high = np.min(model.cells[j, usual]), np.max(model.cells[j, usual])
            expected, rows = f"{column.show(low)} to {column.show(high)}", tuple(frame.index[at])
            head = [rows[0], name, frame[name].iloc[at[0]], expected, scores[j, at[0]]]
            tail = [(), tuple(labels[usual[:30]]), column.value(low), column.value(high)]
            found.append([*head, f"as in {len(usual)} other rows", len(rows), rows, *tail])
    table = pd.DataFrame(found, columns=_FIELDS, dtype=object)
    table = table.astype({"score": float, "count": int})
    return table.sort_values("score", ascending=False, kind="stable", ignore_index=True)
