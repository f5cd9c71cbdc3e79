"""A table as LaTeX floats that need only booktabs and graphicx, and compile with pdflatex."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from analysis.tables import DAGGER, DASH, Cell, Row, Table, shortened
from benchdata.utils import one_line

# What fits a page legibly. A larger table is cut into parts, each with the row labels.
_MAX_ROWS = 48
_MAX_CHARACTERS = 150
_SHORT_HEADING = 10
_EMPHASIS = {"": "%s", "best": r"\textbf{%s}", "second": r"\underline{%s}"}
_SYMBOLS = {
    **{letter: f"\\{letter}" for letter in "&%$#_{}"},
    **{letter: f"${letter}$" for letter in "<>|"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"\texttt{\char34}",
    "±": r"$\pm$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "ł": r"\l{}",
    DASH: "$-$",
    "\N{MINUS SIGN}": "$-$",
    "\N{HORIZONTAL ELLIPSIS}": r"\dots{}",
    "\N{GREEK CAPITAL LETTER DELTA}": r"$\Delta$",
    # As text, these two would need a bitmap font in a plain article, and publishers refuse those.
    DAGGER: r"$\dagger$",
    "\N{DOUBLE DAGGER}": r"$^\ddagger$",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
_FIT_TO_LINE = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"


def as_latex(table: Table) -> str:
    if table.fits_column:
        return _in_one_column(table)
    rows = [table.rows[i : i + _MAX_ROWS] for i in range(0, len(table.rows), _MAX_ROWS)] or [[]]
    parts = [(part, columns) for columns in _column_groups(table) for part in rows]
    headings = [_heading(table, i) for i in range(len(table.columns))]
    alignments = ["c" if table.is_numeric(i) else "l" for i in range(len(table.columns))]
    floats = []
    for index, (part, columns) in enumerate(parts):
        title = table.title + (f" (part {index + 1} of {len(parts)})" if len(parts) > 1 else "")
        footer = table.footer if part is rows[-1] else []
        notes = table.notes_with_legend
        lines = [
            r"\begin{table}[!htbp]",
            r"\centering\small",
            rf"\caption{{{_escape(title)}}}",
            *([rf"\label{{tab:{table.name}}}"] if index == 0 else []),
            r"\smallskip",
            _FIT_TO_LINE,
            rf"\begin{{tabular}}{{l{''.join(alignments[i] for i in columns)}}}",
            r"\toprule",
            " & ".join(headings[i] for i in (0, *columns)) + r" \\",
            r"\midrule",
            *(_line(row, columns) for row in part),
            *([r"\midrule", *(_line(row, columns) for row in footer)] if footer else []),
            r"\bottomrule",
            r"\end{tabular}%",
            r"}\par\smallskip",
            *(rf"{{\footnotesize\raggedright {_escape(note)}\par}}" for note in notes),
            "\\end{table}\n",
        ]
        floats.append("\n".join(lines))
    return "\\clearpage\n".join(floats)


def _in_one_column(table: Table) -> str:
    """Return one float that fits a column of a two-column page, however many rows it has."""

    def line(label: str, row: Row) -> str:
        numbers = (replace(cell, text=cell.text.replace("-", "\N{MINUS SIGN}")) for cell in row[1:])
        # The braces keep a name that starts with [ or * from joining the \\ before it.
        return " & ".join([f"{{{_cell(replace(row[0], text=label))}}}", *map(_cell, numbers)])

    labels = shortened(row[0].text for row in table.rows)
    notes = " ".join(filter(None, table.notes))
    for label, row in zip(labels, table.rows, strict=True):
        notes = notes.replace(row[0].text, label)
    lines = [
        r"% Needs \usepackage{booktabs,graphicx}.",
        r"\begin{table}[tp]",
        rf"\caption{{{_escape(table.title)}.}}\label{{tab:{table.name}}}",
        r"\smallskip\centering\footnotesize\setlength{\tabcolsep}{3pt}",
        r"\resizebox*{!}{\ifdim\totalheight>.7\textheight.7\textheight\else\totalheight\fi}{%",
        _FIT_TO_LINE,
        rf"\begin{{tabular}}{{@{{}}l{'r' * (len(table.columns) - 1)}@{{}}}}",
        r"\toprule",
        " & ".join(map(_escape, table.columns)) + r" \\ \midrule",
        *(rf"{line(label, row)} \\" for label, row in zip(labels, table.rows, strict=True)),
        r"\bottomrule",
        r"\end{tabular}}}\par\smallskip",
        rf"{{\scriptsize\raggedright {_escape(notes).replace('. * ', '. *~')}\par}}",
        "\\end{table}\n",
    ]
    return "\n".join(lines)


def latex_document(tables: Iterable[Table]) -> str:
    """Return a document that inputs each table from the folder `tables`."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[a4paper,margin=15mm,includefoot]{geometry}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{lmodern,booktabs,graphicx}",
        r"\begin{document}",
        *(rf"\input{{tables/{table.name}.tex}}\clearpage" for table in tables),
        "\\end{document}\n",
    ]
    return "\n".join(lines)


def _line(row: Row, columns: list[int]) -> str:
    cells = [rf"\textbf{{{_escape(row[0].text)}}}", *(_cell(row[i]) for i in columns)]
    return " & ".join(cells) + r" \\"


def _column_groups(table: Table) -> Iterator[list[int]]:
    widths = [_width(table, i) + 2 for i in range(len(table.columns))]
    # A little more shrinking is better than a second part with one column.
    limit = _MAX_CHARACTERS if sum(widths) > 1.2 * _MAX_CHARACTERS else sum(widths)
    group: list[int] = []
    for i in range(1, len(widths)):
        if group and sum(widths[j] for j in (0, *group, i)) > limit:
            yield group
            group = []
        group.append(i)
    yield group


def _width(table: Table, column: int) -> int:
    texts = [*table.columns[column].split(), *(row[column].text for row in table.rows)]
    return max(map(len, texts), default=0)


def _heading(table: Table, column: int) -> str:
    width = max(_width(table, column), _SHORT_HEADING)
    lines = textwrap.wrap(table.columns[column], width, break_on_hyphens=False)
    stack = r"\\".join(rf"\textbf{{{_escape(line)}}}" for line in lines)
    return rf"\shortstack{{{stack}}}" if len(lines) > 1 else stack


def _cell(cell: Cell) -> str:
    mark = rf"\textsuperscript{{{_escape(cell.mark)}}}" if cell.mark else ""
    if cell.mark == "*":
        mark = "$^*$"  # as the paper writes it
    return _EMPHASIS[cell.emphasis] % _escape(cell.text) + mark


@lru_cache(maxsize=10_000)  # most cells of a large table recur
def _escape(text: str) -> str:
    escaped = "".join(map(_character, unicodedata.normalize("NFC", one_line(text))))
    return re.sub(r"([-,])(?=\1)", r"\1{}", escaped)  # -- and ,, are ligatures


def _character(letter: str) -> str:
    if letter in _SYMBOLS or letter.isascii():
        return _SYMBOLS.get(letter, letter)
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return rf"\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"[U+{ord(letter):04X}]"  # pdflatex stops at a character that it has no font for
