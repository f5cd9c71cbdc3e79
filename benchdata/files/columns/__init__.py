"""From a table to features and labels. Every rule for a column's role is in `_roles`."""

from benchdata.files.columns._cells import cell_frame, checked_columns
from benchdata.files.columns._choice import choose_columns, features_of
from benchdata.files.columns._doubts import warn_of_drivers
from benchdata.files.columns._labels import read_labels
from benchdata.files.columns._roles import Role
from benchdata.files.columns._values import feature_frame

__all__ = [
    "Role",
    "cell_frame",
    "checked_columns",
    "choose_columns",
    "feature_frame",
    "features_of",
    "read_labels",
    "warn_of_drivers",
]
