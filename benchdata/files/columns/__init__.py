"""From a table to features and labels. Every rule for a column's role is in `_roles`."""

from benchdata.files.columns._choice import checked_columns, choose_columns, features_of
from benchdata.files.columns._doubts import warn_of_drivers
from benchdata.files.columns._labels import as_matrix, read_frame
from benchdata.files.columns._roles import Role
from benchdata.files.columns._values import cell_frame, feature_frame

__all__ = [
    "Role",
    "as_matrix",
    "cell_frame",
    "checked_columns",
    "choose_columns",
    "feature_frame",
    "features_of",
    "read_frame",
    "warn_of_drivers",
]
