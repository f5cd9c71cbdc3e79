"""CellUCF, which scores each cell of a table given the rest of its row. See docs/cells.md."""

from ucf.cells._detector import CellUCF

__all__ = ["CellUCF"]
