from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from analysis.figures import GREY, against_time, as_figure, assign_colours, metric_boxplot
from analysis.scores import AP, AUROC, FAIR, TOTAL_TIME, Comparison
from analysis.sources import Study, normalised
from benchdata.records import runs_frame


def drawn(plot):
    figure = Figure((3.5, plot.height), layout="constrained")
    plot.draw(figure.subplots())
    figure.draw_without_rendering()
    return figure.axes[0]


@pytest.mark.parametrize(("metric", "order"), [(AP, "ABC"), (AUROC, "BCA"), (TOTAL_TIME, "CAB")])
def test_boxplots_are_sorted_but_for_the_papers_own(record, metric, order):
    values = {"a": (0.1, 2.0), "b": (0.9, 3.0), "c": (0.5, 1.0)}
    study = Study(
        normalised(
            runs_frame(record("wine", a, ap=v, total_time=t) for a, (v, t) in values.items())
        )
    )
    axes = drawn(metric_boxplot(study, metric, assign_colours("abc", "b")))
    assert "".join(label.get_text() for label in axes.get_yticklabels()) == order
    is_grey = [to_hex(box.get_facecolor()).upper() == GREY for box in axes.patches]
    assert is_grey == [name != "B" for name in order]


def test_no_name_hides_another_in_a_crowd_of_points(record):
    rng = np.random.default_rng(0)
    study = Study(
        normalised(
            runs_frame(
                record(
                    "wine", f"detector {i}", ap=rng.normal(0.4, 0.03), total_time=10 ** rng.normal()
                )
                for i in range(25)
            )
        )
    )
    axes = drawn(against_time(Comparison(study, FAIR), assign_colours(study.algorithms, [])))
    boxes = [text.get_window_extent() for text in axes.texts]
    assert len(boxes) == 25
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_highlight_chooses_the_coloured_algorithms(analyse, frame, save, tmp_path):
    source = save(frame(("wine", "ucf"), ("wine", "knn")))
    for flags, coloured in (([], "UCF"), (["--highlight", "knn"], "KNN")):
        analyse(source, *flags)
        rows = (tmp_path / "out" / "report.html").read_text("utf-8").split('class="highlighted">')
        assert {row.split(">")[1].split("<")[0] for row in rows[1:]} == {coloured}


def test_times_from_different_machines_are_told_on_the_figure(record):
    study = Study(normalised(runs_frame([record(cpu="old"), record(algorithm="b", cpu="new")])))
    colours = assign_colours("ab", [])
    for plot in (
        against_time(Comparison(study, FAIR), colours),
        metric_boxplot(study, TOTAL_TIME, colours),
    ):
        assert "different machines" in as_figure(plot).get_supxlabel()
