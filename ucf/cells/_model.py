"""Score each cell by how far it lies from the other cells of its column."""

import numpy as np

from ucf.cells._columns import CATEGORY, Column
from ucf.engine import Advance


class Model:
    """The training cells, one line for each column, and each column's centre and tail."""

    def __init__(self, columns: list[Column], cells: np.ndarray, threads: int) -> None:
        self.columns, self.cells = columns, cells
        self.tails = {}
        for j, line in enumerate(cells):
            known = line[np.isfinite(line)]
            if columns[j].kind != CATEGORY and len(known):
                centre = np.median(known)
                start, end = np.quantile(np.abs(known - centre), [0.75, 0.96])
                if end > start:
                    self.tails[j] = centre, (end - start) / np.log(0.25 / 0.04), start

    def bar(self, rows: int) -> float:
        return float(np.log(20 * len(self.cells) * max(rows, self.cells.shape[1])))

    def score(self, cells: np.ndarray, threads: int, advance: Advance) -> np.ndarray:
        scores = np.zeros(cells.shape)
        for j, (centre, scale, start) in self.tails.items():
            tail = np.log(4) + (np.abs(cells[j] - centre) - start) / scale
            scores[j] = np.nan_to_num(tail, posinf=self.bar(0) + 1).clip(0)
        advance(cells.shape[1])
        return scores


def row_scores(scores: np.ndarray) -> np.ndarray:
    return scores.max(axis=0)
