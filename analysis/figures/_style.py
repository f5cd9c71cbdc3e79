"""One look for all figures: a column wide, and never relying on colour alone."""

import io
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.path import Path as Line
from matplotlib.transforms import Bbox

from analysis.sources import Study
from analysis.tables import shortened
from benchdata.utils import one_line

_DPI = 300
_LINE_IN = 0.1
_LETTERS_PER_IN = 22  # in the notes under a figure
# From the colour-blind-safe scheme of Okabe and Ito, less its red, which marks the means.
_HIGHLIGHTS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9")
GREY = "#8A939E"
_SOFT_INK = "#59626D"
# Where a point's name may go.
_DISTANCES_PT = (3.5, 8, 13, 19, 26, 34, 44, 56)
_ANGLES = np.radians([0, 180, 90, 270, 25, 155, 335, 205, 55, 125, 305, 235])
_STYLE: dict[Any, Any] = {
    "font.size": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
}


@dataclass(frozen=True)
class Plot:
    """`name` is the stem of its files, and its sizes are in inches."""

    name: str
    caption: str
    height: float
    draw: Callable[[Axes], None]
    study: Study | None = None  # the runs whose algorithms it names
    notes: Sequence[str] = ()  # what must stay with the figure when it leaves its caption
    width: float = 3.5


class _StyledFigure(Figure):
    """It keeps its look when it is saved, and a notebook shows it without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with _styled():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        self.savefig(png := io.BytesIO(), format="png")
        return png.getvalue()


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def as_figure(*plots: Plot) -> Figure:
    """Draw `plots` side by side."""
    width = max(plot.width for plot in plots)
    texts = (" ".join(filter(None, plot.notes)) for plot in plots)
    notes = [textwrap.wrap(text, int(_LETTERS_PER_IN * width)) for text in texts]
    height = max(plot.height for plot in plots) + _LINE_IN * max(map(len, notes))
    with _styled():
        figure = _StyledFigure((width * len(plots), height), _DPI, layout="constrained")
        panels: Any = figure.subfigures(1, len(plots)) if len(plots) > 1 else [figure]
        for panel, plot, lines in zip(panels, plots, notes, strict=True):
            if lines:
                text = "\n".join(map(_plain, lines))
                panel.supxlabel(text, x=0.01, ha="left", size=6, color=_SOFT_INK)
            plot.draw(panel.subplots())
        # Laid out once here, it need not be drawn twice for each format.
        ConstrainedLayoutEngine().execute(figure)
        figure.set_layout_engine(None)
    figure.set_dpi(_DPI / 2)  # for a screen
    return figure


def write_plot(plot: Plot, folder: Path, formats: Sequence[str] = ("png", "pdf")) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    figure = as_figure(plot)
    for suffix in formats:
        metadata = {"CreationDate": None} if suffix == "pdf" else None
        figure.savefig(folder / f"{plot.name}.{suffix}", dpi=_DPI, metadata=metadata)


def assign_colours(algorithms: Iterable[str], highlighted: Iterable[str]) -> dict[str, str]:
    return dict.fromkeys(algorithms, GREY) | dict(zip(highlighted, cycle(_HIGHLIGHTS)))


def _ink(colour: str) -> str:
    """Return the colour of an algorithm's name. Bold would embed a second font, which is slow."""
    return _SOFT_INK if colour == GREY else "black"


def name_rows(axes: Axes, positions: Iterable[int], labels: list[str], colours: list[str]) -> None:
    """Label the y axis, with the highlighted rows in the darkest text."""
    axes.set_yticks(list(positions), labels)
    for text, colour in zip(axes.get_yticklabels(), colours, strict=True):
        text.set_color(_ink(colour))


def as_labels(labels: Iterable[str]) -> list[str]:
    return list(map(_plain, shortened(labels)))


def _plain(text: str) -> str:
    """Leave no dollar sign to start a formula."""
    return one_line(text).replace("$", r"\$")


def label_nearby(
    axes: Axes, points: dict[str, tuple[float, float]], study: Study, colours: dict[str, str]
) -> None:
    """Put each name at the nearest free place, with a line to its point if that is not close."""
    labels = dict(zip(points, as_labels(study.named(points)), strict=True))
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()  # fixes the layout, and so where each point falls
    point_size = figure.dpi / 72
    centres = {name: axes.transData.transform(point) for name, point in points.items()}
    dots = [Bbox([centre, centre]).padded(2.5 * point_size) for centre in centres.values()]
    boxes: list[Bbox] = []
    lines: list[Line] = []

    def crowding(name: str) -> float:
        return sum(1 / (1 + np.hypot(*(centres[name] - other))) for other in centres.values())

    def clashes(box: Bbox, line: Line | None) -> float:
        found = 3 * box.count_overlaps([*boxes, *dots])
        found += 0 if axes.bbox.count_contains(box.corners()) == 4 else 5
        found += sum(other.intersects_bbox(box, filled=False) for other in lines)
        if line is not None:
            found += sum(line.intersects_bbox(other, filled=False) for other in [*boxes, *dots])
            found += sum(line.intersects_path(other, filled=False) for other in lines)
        return found

    # The highlighted points choose first, then those with the least room.
    for name in sorted(points, key=lambda name: (colours[name] == GREY, -crowding(name))):
        text = axes.text(*points[name], labels[name], size=6, color=_ink(colours[name]))
        size = np.array(text.get_window_extent().size) + point_size
        places = []
        for distance in _DISTANCES_PT:
            for direction in np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]):
                anchor = centres[name] + distance * point_size * direction
                corner = anchor + size * (np.sign(direction.round(1)) - 1) / 2
                start = centres[name] + 3.6 * point_size * direction
                line = Line([start, anchor]) if distance > _DISTANCES_PT[0] else None
                box = Bbox([corner, corner + size])
                places.append((clashes(box, line), box, line))
            if min(place[0] for place in places) == 0:
                break
        _, box, line = min(places, key=lambda place: place[0])
        to_data = axes.transData.inverted().transform
        text.set(position=to_data(box.p0 + size / 2), ha="center", va="center", in_layout=False)
        boxes.append(box)
        if line is not None:
            lines.append(line)
            ends = to_data([centres[name], np.asarray(line.vertices)[1]])
            axes.plot(*ends.T, color=colours[name], linewidth=0.4, scalex=False, scaley=False)
