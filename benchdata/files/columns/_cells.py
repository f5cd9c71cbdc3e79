"""A table as `ucf check` needs it: every column, with nothing tidied away."""

import numpy as np
import pandas as pd

from benchdata.files._options import ReadOptions
from benchdata.files._table import Table
from benchdata.files._wording import listing
from benchdata.files.columns._column import Column
from benchdata.files.columns._doubts import warn_of_codes
from benchdata.files.columns._roles import CATEGORY, DATE, NUMBER, Role, feature_role, guess_role
from benchdata.files.columns._values import note_units

# A word as common as this among numbers, such as "Not Available", is how the file writes a gap.
_PLACEHOLDER_SHARE = 0.02
_FEWEST_PLACEHOLDERS = 5


def checked_columns(table: Table, options: ReadOptions) -> dict[int, Role]:
    """Return the role of each column that the options leave in. None is taken for a label."""
    features, ignored, kept, categories = (
        {table.find(name) for name in names}
        for names in (options.features, options.ignore, options.keep, options.categories)
    )

    def role_of(column: Column) -> Role:
        if column.index in categories:
            return CATEGORY
        role = guess_role(column, options)
        is_kept = role != DATE and column.index in features | kept
        return feature_role(column, options) if is_kept or role.doubt else role

    chosen = features | kept | categories if features else set(range(len(table.names)))
    return {index: role_of(Column(table, index)) for index in sorted(chosen - ignored)}


def cell_frame(table: Table, roles: dict[int, Role], options: ReadOptions) -> pd.DataFrame:
    """Return these columns, indexed by the rows' numbers in the file.

    Stray words stay among the numbers, dates stay text, and ids and codes are categories.
    """
    note_units(table, roles)
    warn_of_codes(table, roles, options)
    cells = {table.names[c]: _cells(Column(table, c), role) for c, role in roles.items()}
    return pd.DataFrame(cells, index=table.positions, copy=False)


def _cells(column: Column, role: Role) -> np.ndarray | pd.Categorical:
    table = column.table
    if role == DATE and column.digits == 8:  # 20240131
        texts = pd.Series(table.texts(column.index), dtype=object)
        return texts.str.replace(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", regex=True).to_numpy()
    if role == DATE and column.is_mostly_words:
        return table.texts(column.index)
    if role not in (NUMBER, DATE):
        return pd.Categorical(table.texts(column.index))
    if not column.words:
        return column.values
    words = pd.Series(table.words[column.index], dtype=object)
    counts = words.value_counts()
    usual = counts.index[counts >= max(_PLACEHOLDER_SHARE * len(words), _FEWEST_PLACEHOLDERS)]
    if len(usual):
        shown = listing(usual.tolist())
        table.notes.append(f"in {table.listed([column.index])}, read {shown} as a gap")
    return np.where(words.notna() & ~words.isin(usual), words, column.values)
