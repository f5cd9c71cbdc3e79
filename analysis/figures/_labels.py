"""Name the points of a figure, so that no name hides another."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from analysis.figures._style import GREY, as_labels, ink
from analysis.sources import Study

_FONT_SIZE = 6
_DISTANCES_PT = (3.5, 8, 13, 19, 26, 34, 44, 56)
_ANGLES = np.radians([0, 180, 90, 270, 25, 155, 335, 205, 55, 125, 305, 235])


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
    lines: list[Path] = []

    def crowding(name: str) -> float:
        return sum(1 / (1 + np.hypot(*(centres[name] - other))) for other in centres.values())

    def clashes(box: Bbox, line: Path | None) -> float:
        found = 3 * box.count_overlaps([*boxes, *dots])
        found += 0 if axes.bbox.count_contains(box.corners()) == 4 else 5
        found += sum(other.intersects_bbox(box, filled=False) for other in lines)
        if line is not None:
            found += sum(line.intersects_bbox(other, filled=False) for other in [*boxes, *dots])
            found += sum(line.intersects_path(other, filled=False) for other in lines)
        return found

    # The highlighted points choose first, then those with the least room.
    for name in sorted(points, key=lambda name: (colours[name] == GREY, -crowding(name))):
        text = axes.text(*points[name], labels[name], size=_FONT_SIZE, color=ink(colours[name]))
        size = np.array(text.get_window_extent().size) + point_size
        places = []
        for distance in _DISTANCES_PT:
            for direction in np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]):
                anchor = centres[name] + distance * point_size * direction
                corner = anchor + size * (np.sign(direction.round(1)) - 1) / 2
                start = centres[name] + 3.6 * point_size * direction
                line = Path([start, anchor]) if distance > _DISTANCES_PT[0] else None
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
