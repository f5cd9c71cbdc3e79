"""A table in each format. Each renderer escapes all text, so names stay text."""

from collections.abc import Iterable
from pathlib import Path

from analysis.render._latex import as_latex, latex_document
from analysis.render._plain import as_csv, as_html, as_markdown, as_text, as_tidy_csv
from analysis.tables import Table

__all__ = [
    "FORMATS",
    "as_html",
    "as_latex",
    "as_text",
    "latex_document",
    "table_files",
    "write_table",
]


FORMATS = {"tex": as_latex, "md": as_markdown, "csv": as_csv, "html": as_html}
_TIDY = "_tidy.csv"


def write_table(table: Table, folder: Path, formats: Iterable[str] | None = None) -> None:
    """Write `table` in `formats`. By default that is in all, with its data for programs."""
    texts = {f".{suffix}": FORMATS[suffix](table) for suffix in formats or FORMATS}
    if formats is None and table.data is not None:
        texts[_TIDY] = as_tidy_csv(table.data)
    folder.mkdir(parents=True, exist_ok=True)
    for ending, text in texts.items():
        (folder / f"{table.name}{ending}").write_bytes(text.encode())


def table_files(name: str, folder: Path) -> list[Path]:
    """Return every path that `write_table` may give a table of this name."""
    return [folder / f"{name}{_TIDY}", *(folder / f"{name}.{suffix}" for suffix in FORMATS)]
