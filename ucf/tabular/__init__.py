"""TabularUCF, the detector for real tables. docs/tabular.md states its score.

A table is read into cells (`_table`, `_columns`), cells become features (`_features`), features
become points (`_metric`), and a point's distances to the reference rows give its score (`_model`).
`_plain` states the heavy steps in NumPy, and `_kernels` compiles them.
"""

from ucf.tabular._ablation import TabularKNN
from ucf.tabular._columns import DATE_PATTERN, LeftOutColumnWarning, factorise, spelling
from ucf.tabular._detector import TabularUCF
from ucf.tabular._table import Table

__all__ = [
    "DATE_PATTERN",
    "LeftOutColumnWarning",
    "Table",
    "TabularKNN",
    "TabularUCF",
    "factorise",
    "spelling",
]
