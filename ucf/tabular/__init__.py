"""TabularUCF, the detector for real tables. docs/tabular.md states its score.

A table is read into cells (`_table`, `_columns`), cells become features (`_features`), features
become points (`_metric`), and a point's distances to the reference rows give its score (`_model`).
`_plain` states the heavy steps in NumPy, and `_kernels` compiles them. `_shares` splits a score
among the columns, and `_reasons` puts that into words.
"""

from ucf.tabular._ablation import TabularKNN
from ucf.tabular._columns import LeftOutColumnWarning, count_words, factorise, spelling
from ucf.tabular._detector import TabularUCF
from ucf.tabular._profile import Profile, shortened
from ucf.tabular._reasons import Diagnosis, Reason, diagnose
from ucf.tabular._table import Table, TableDetector

__all__ = [
    "Diagnosis",
    "LeftOutColumnWarning",
    "Profile",
    "Reason",
    "Table",
    "TableDetector",
    "TabularKNN",
    "TabularUCF",
    "count_words",
    "diagnose",
    "factorise",
    "shortened",
    "spelling",
]
