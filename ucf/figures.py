"""Draw the paper's two theory figures, and level sets of UCF around 2-D shapes."""

import argparse
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.special import roots_sh_jacobi
from sklearn.datasets import make_blobs, make_circles, make_moons

from ucf import UCF

_BLUE, _ORANGE = "#0072b2", "#d55e00"


def _arcsine_pushforward(x: float, z: np.ndarray) -> np.ndarray:
    """The density of (y - x)^2 when y has the arcsine distribution on [-1, 1]."""
    room = 1 - np.square([x - np.sqrt(z), x + np.sqrt(z)])
    return (1 / np.sqrt(np.where(room > 0, room, np.inf))).sum(axis=0) / (2 * np.pi * np.sqrt(z))


def _arcsine_figure() -> Figure:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    sample = np.cos(np.pi * (np.arange(100_000) + 0.5) / 100_000)
    cases = [(0.5, 3.0, "inside"), (1.5, 1.1, "outside")]
    for axes, (x, top, place) in zip(figure.subplots(1, 2), cases, strict=True):
        marks = [(1 - x) ** 2, (1 + x) ** 2]
        z = np.linspace(max(x - 1, 0) ** 2, marks[1], 4001)[1:-1]
        axes.hist(np.square(sample - x), 90, density=True, color="0.85", label="100,000 points")
        axes.plot(z, _arcsine_pushforward(x, z), color=_BLUE, label="closed form")
        axes.vlines(marks, 0, top, colors="0.3", linestyles="dashed", linewidth=0.8)
        axes.set_xticks(marks, [r"$(1-|x|)^2$", r"$(1+|x|)^2$"])
        axes.set(xlim=(0, 1.06 * marks[1]), ylim=(0, top), xlabel="$z$", ylabel="$q_x(z)$")
        axes.set_title(f"Arcsine measure, $x = {x}$ ({place} the support)")
        axes.legend(loc="upper center", frameon=False)
    return figure


def _ball_figure() -> Figure:
    # Gauss nodes for the density 3/2 sqrt(z) of |y|^2 give the ball's own moments.
    squares, weights = roots_sh_jacobi(60, 1.5, 1.5)
    radii, z = np.sqrt(squares)[:, None], np.linspace(1e-3, 0.12, 400)
    figure = Figure(figsize=(6, 3.8), layout="constrained")
    axes = figure.subplots()
    for degree, colour in [(10, _BLUE), (50, _ORANGE)]:
        model = UCF(degree, scaling=None).fit(radii, sample_weight=weights)
        profile = degree * model.christoffel([[0.0]], z)[0]
        axes.plot(z, profile, color=colour, label=f"$n = {degree}$")
    axes.plot(z, 1.5 * np.pi * z, "--", color="0.2", label=r"$3\pi z/2$")
    axes.set(xlim=(0, 0.12), ylim=(0, None), xlabel="$z$", ylabel=r"$n\,\Lambda_n(z)$")
    axes.set_title("Centre of the uniform unit ball in 3 dimensions")
    axes.legend(frameon=False)
    return figure


def _shapes() -> list[np.ndarray]:
    angle = np.sqrt(np.linspace(0.04, 1, 600)) * 3.2 * np.pi
    spiral = angle[:, None] * np.c_[np.cos(angle), np.sin(angle)]
    return [
        make_moons(600, noise=0.04, random_state=0)[0],
        make_circles(600, noise=0.025, factor=0.35, random_state=0)[0],
        make_blobs(600, centers=[[-5, -3], [5, -4], [1, 5]], cluster_std=0.7, random_state=0)[0],
        spiral + np.random.default_rng(0).normal(scale=0.2, size=spiral.shape),
    ]


def _level_set_figure() -> Figure:
    figure = Figure(figsize=(10, 5.1), layout="constrained")
    grid = np.linspace(-1.35, 1.35, 150)
    queries = np.stack(np.meshgrid(grid, grid), axis=-1).reshape(-1, 2)
    panels = figure.subplots(2, 4)
    for column, shape in enumerate(_shapes()):
        points = 2 * (shape - shape.min(axis=0)) / np.ptp(shape, axis=0) - 1
        for axes, degree in zip(panels[:, column], (2, 8), strict=True):
            model = UCF(degree, scaling=None, contamination=0.02).fit(points)
            scores = model.decision_function(queries).reshape(len(grid), -1)
            levels = np.quantile(scores, np.linspace(0, 1, 13))
            axes.contourf(grid, grid, scores, levels, cmap="Blues", alpha=0.75)
            axes.contour(grid, grid, scores, [model.threshold_], colors=_ORANGE, linewidths=1.6)
            axes.scatter(*points.T, s=2, color="black", linewidths=0)
            axes.set(xticks=[], yticks=[], aspect="equal")
            axes.set_ylabel("" if column else f"degree {degree}", fontsize=12)
    figure.suptitle("Level sets of UCF: darker is more anomalous; orange is the 2% threshold")
    return figure


def _main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m ucf.figures", description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("figures"), help="default: figures")
    parser.add_argument("--format", choices=["png", "pdf", "svg"], default="png")
    options = parser.parse_args(arguments)
    figures = {
        "arcsine_densities": _arcsine_figure,
        "ball_profile": _ball_figure,
        "level_sets": _level_set_figure,
    }
    try:
        options.out.mkdir(parents=True, exist_ok=True)
        for name, draw in figures.items():
            path = options.out / f"{name}.{options.format}"
            draw().savefig(path, dpi=130)
            print(path)
    except OSError as error:
        message = f"cannot write to {options.out} ({error.strerror}). Give another folder as --out."
        print(f"error: {message}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(_main())
