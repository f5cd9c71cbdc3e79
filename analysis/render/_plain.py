"""A table as Markdown, CSV, text for a terminal, and an HTML fragment."""

import csv
import html
import io
import re
import textwrap
from functools import cache

import pandas as pd

from analysis.tables import EMPTY, Cell, Row, Table
from benchdata.utils import as_text_cell, one_line

# An underscore between letters, and < or & before a space, are already plain text.
_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]|~$]|[<&](?! )|(?<![^\W_])_|_(?![^\W_])")
_HTML_EMPHASIS = {"": "{}", "best": "<b>{}</b>", "second": "<u>{}</u>"}
_LONG_TEXT = 40
# One hue from light to dark, which every kind of colour vision puts in the same order.
_LIGHT, _DARK = (247, 251, 255), (33, 113, 181)
_MARKDOWN_EMPHASIS = {"": "{}", "best": "**{}**", "second": "<ins>{}</ins>"}


def as_markdown(table: Table) -> str:
    @cache
    def escape(text: str) -> str:
        return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", one_line(text))

    def show(cell: Cell) -> str:
        return _MARKDOWN_EMPHASIS[cell.emphasis].format(escape(cell.text)) + escape(cell.mark)

    def paragraph(text: str) -> str:
        return re.sub(r"^ *(\d*)([#>+.)-])", r"\1\\\2", escape(text))

    lines = [
        list(map(escape, table.columns)),
        ["--:" if table.is_numeric(i) else ":--" for i in range(len(table.columns))],
        *(list(map(show, row)) for row in (*table.rows, *table.footer)),
    ]
    grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    notes = table.notes_with_legend
    return "\n\n".join([f"**{escape(table.title)}**", grid, *map(paragraph, notes)]) + "\n"


def as_csv(table: Table) -> str:
    def show(cell: Cell) -> str:
        return (as_text_cell(cell.text) if cell.value is None else cell.text) + cell.mark

    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(as_text_cell, table.columns))
    writer.writerows(map(show, row) for row in (*table.rows, *table.footer))
    return out.getvalue()


def as_tidy_csv(data: pd.DataFrame) -> str:
    """Return a table's data with every digit, and an empty cell where there is no value."""
    texts = {
        name: data[name].map(cache(as_text_cell)) for name in data.select_dtypes(exclude="number")
    }
    return data.assign(**texts).to_csv(index=False, lineterminator="\n")


def as_text(table: Table) -> str:
    """Return aligned columns, without those that hold only dashes."""
    kept = [i for i in range(len(table.columns)) if any(row[i] != EMPTY for row in table.rows)]
    header = [one_line(table.columns[i]) for i in kept]
    body, footer = (
        [[one_line(row[i].text) + row[i].mark for i in kept] for row in rows]
        for rows in (table.rows, table.footer)
    )
    widths = [max(map(len, column)) for column in zip(header, *body, *footer, strict=True)]
    rule = ["-" * width for width in widths]
    lines = [header, rule, *body, *([rule, *footer] if footer else [])]
    grid = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
    notes = [textwrap.fill(one_line(note), 100) for note in table.notes if note]
    return "\n".join([one_line(table.title), "", *grid, "", *notes]).rstrip()


def as_html(table: Table) -> str:
    classes = [_class(table, column) for column in range(len(table.columns))]

    def line(row: Row) -> str:
        cells = "".join(map(_cell, row[1:], classes[1:]))
        return f'<tr><th scope="row">{html.escape(row[0].text)}{_mark(row[0])}</th>{cells}</tr>'

    header = "".join(
        f'<th scope="col"{kind}>{html.escape(column)}</th>'
        for column, kind in zip(table.columns, classes, strict=True)
    )
    notes = table.notes_with_legend
    lines = [
        f'<figure class="table" id="table-{table.name}">',
        f"<figcaption>{html.escape(table.title)}</figcaption>",
        f'<div class="scroll"><table><thead><tr>{header}</tr></thead><tbody>',
        *map(line, table.rows),
        "</tbody>",
        *(["<tfoot>", *map(line, table.footer), "</tfoot>"] if table.footer else []),
        "</table></div>",
        *(f'<p class="note">{html.escape(note)}</p>' for note in notes),
        "</figure>\n",
    ]
    # In ASCII, the fragment reads the same whatever encoding its page declares.
    return "\n".join(lines).encode("ascii", "xmlcharrefreplace").decode()


def _class(table: Table, column: int) -> str:
    if table.is_numeric(column):
        return ""
    wraps = any(len(row[column].text) > _LONG_TEXT for row in table.rows)
    return ' class="text long"' if wraps else ' class="text"'


def _cell(cell: Cell, attributes: str) -> str:
    if cell.value is not None:
        attributes += f' data-value="{cell.value:.6g}"'
    if cell.shade is not None:
        colour = bytes(round(a + (b - a) * cell.shade) for a, b in zip(_LIGHT, _DARK, strict=True))
        ink = "#fff" if cell.shade > 0.93 else "#000"
        attributes += f' style="background:#{colour.hex()};color:{ink}"'
    text = _HTML_EMPHASIS[cell.emphasis].format(html.escape(cell.text))
    return f"<td{attributes}>{text}{_mark(cell)}</td>"


def _mark(cell: Cell) -> str:
    return f"<sup>{html.escape(cell.mark)}</sup>" if cell.mark else ""
