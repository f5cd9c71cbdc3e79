"""Write a report's folder: tables, figures and one self-contained page."""

import base64
import io
import re
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import jinja2
from PIL import Image

from analysis.figures import GREY, Plot, write_plot
from analysis.render import as_html, latex_document, table_files, write_table
from analysis.report._leaderboards import leaderboards
from analysis.report._results import Results, scenario_maps
from analysis.report._sections import Section, build_sections
from analysis.sources import protocol_title
from analysis.tables import Table

_PAPER_TABLES = {
    "ap_by_category",
    "ap_by_anomaly_ratio",
    "inference_time_by_category",
    "dataset_properties",
}
_PAPER_FIGURES = {"ap_boxplot", "datasets"}
_PAPER_FORMATS = ("tex", "md", "csv")
_MOST_CELLS = 8000  # of a table on the page; a browser is slow with many more


def write_report(out: Path, everything: Sequence[Results], warnings: Sequence[str]) -> list[Path]:
    """Write the folder. Return the path of the page, and then those of the files for a paper."""
    paper_files_only = everything[0].paper_algorithms_only
    sections: dict[str, list[Section]] = {results.study.protocol: [] for results in everything}
    maps = scenario_maps(everything)
    for protocol, (table, plot) in maps.items():
        anchor = table.name.replace("_", "-")
        sections[protocol].append(
            Section(anchor, "Scenarios", "", [table], plots=[plot], is_open=True)
        )
    for results in everything:
        sections[results.study.protocol] += build_sections(results)
    in_order = [section for own in sections.values() for section in own]
    tables = [table for section in in_order for table in (*section.tables, *section.folded)]
    page = out / "report.html"
    _remove_files_of(page)

    if paper_files_only:
        tables = [table for table in tables if table.name in _PAPER_TABLES]
    for table in tables:
        write_table(table, out / "tables", _PAPER_FORMATS if paper_files_only else None)
    out.mkdir(parents=True, exist_ok=True)
    (out / "tables.tex").write_bytes(latex_document(tables).encode())
    with tempfile.TemporaryDirectory() as scratch:
        images = {}
        for plot in (plot for section in in_order for plot in section.plots):
            is_kept = not paper_files_only or plot.name in _PAPER_FIGURES
            images[plot.name] = _written(plot, out / "figures" if is_kept else Path(scratch))
    front_files = []
    for results in everything:
        if not (paper_files_only or results.is_brief):
            table, plot = results.front_table, results.front_plot
            write_table(table, out, ["tex"])
            write_plot(plot, out, ["pdf"])
            front_files += [out / f"{table.name}.tex", out / f"{plot.name}.pdf"]

    boards = leaderboards(everything)
    html = _template().render(
        switches={
            "protocol": [protocol_title(protocol).capitalize() for protocol in sections],
            "suite": list(dict.fromkeys(board.scope for board in boards)),
            "metric": list(dict.fromkeys(board.ranking.block.metric.title for board in boards)),
        },
        boards=boards,
        front_files=front_files,
        warnings=warnings,
        sections=sections,
        images=images,
        paper_files_only=paper_files_only,
    )
    page.write_bytes(html.encode())
    heat_maps = [out / "figures" / f"{plot.name}.pdf" for _, plot in maps.values()]
    return [page, *front_files, *([] if paper_files_only else heat_maps)]


def _written(plot: Plot, folder: Path) -> str:
    """Write `plot`, and return its picture as a URL that needs no file."""
    write_plot(plot, folder)
    png = io.BytesIO()
    with Image.open(folder / f"{plot.name}.png") as picture:
        # A palette makes it a third of the size, and these figures have few colours.
        picture.convert("RGB").quantize(64, Image.Quantize.MAXCOVERAGE).save(png, "PNG")
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"


def _on_the_page(table: Table) -> str:
    most = _MOST_CELLS // len(table.columns)
    if len(table.rows) <= most:
        return as_html(table)
    note = f"These are the first {most:,} rows of {len(table.rows):,}. Its files have them all."
    return as_html(replace(table, rows=table.rows[:most], notes=[note, *table.notes]))


@cache
def _template() -> jinja2.Template:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("analysis.report", "page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(as_html=_on_the_page, protocol_title=protocol_title, grey=GREY)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates.get_template("report.html.j2")


def _remove_files_of(page: Path) -> None:
    """A table left over from an earlier report would pass for part of the new one."""
    html = page.read_text("utf-8", errors="replace") if page.is_file() else ""
    for name in re.findall(r'<code class="file">(paper_\w+\.\w+)</code>', html):
        (page.parent / name).unlink(missing_ok=True)
    for kind, name in re.findall(r'<figure class="\w+" id="(table|figure)-(\w+)"', html):
        paths = [page.parent / "figures" / f"{name}.{suffix}" for suffix in ("pdf", "png")]
        for path in paths if kind == "figure" else table_files(name, page.parent / "tables"):
            path.unlink(missing_ok=True)
