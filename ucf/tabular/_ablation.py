"""TabularUCF without its Christoffel function, to show what that step adds."""

import numpy as np

from ucf.tabular._detector import TabularUCF
from ucf.tabular._model import Model
from ucf.tabular._plain import closeness_moments

_NEIGHBOURS_IF_CONTAMINATED = 30


class _NeighbourModel(Model):
    @property
    def cells_per_row(self) -> int:
        return self.width + self.rows

    def score_points(
        self, points: np.ndarray, offsets: np.ndarray, same: float
    ) -> tuple[np.ndarray, np.ndarray]:
        _, twins, closeness = closeness_moments(
            points, offsets, self._reference, self._penalties, same, order=2, keep=True
        )
        wanted = 1 if self.follows_shape else _NEIGHBOURS_IF_CONTAMINATED
        neighbours = max(min(wanted, self.rows - 1), 1)
        if neighbours == 1:
            nearest = closeness.max(axis=0)[:, None]
        else:
            nearest = np.sort(np.ascontiguousarray(closeness.T))[:, -neighbours:]
        return (1 / nearest.astype(float) - 1).mean(axis=1), twins


class TabularKNN(TabularUCF):
    """A plain nearest-neighbour score on the distances of `TabularUCF`.

    The features, the metric and the reference rows are those of `TabularUCF`, and so are the
    parameters and methods. Only the score differs: it is the mean distance to the 30 nearest
    reference rows or, with `novelty=True`, the distance to the nearest. Both numbers were chosen
    on the ADBench and UCI suites.
    """

    _model_class = _NeighbourModel
