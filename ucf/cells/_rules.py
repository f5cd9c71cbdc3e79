"""State a fitted formula in the user's units, with as few digits as it needs."""

from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

import numpy as np

from ucf.cells._model import Model
from ucf.cells._trends import Trend


@dataclass
class Rule:
    """A weighted sum or a product of powers, which holds in `rows`, out of `total` with values.

    The tolerance of a product is a share of its value. `noise` allows for floating-point error.
    """

    given: list[int]
    is_product: bool
    coefficients: np.ndarray
    constant: float
    tolerance: float
    noise: float
    text: str = ""
    rows: np.ndarray = field(default_factory=lambda: np.arange(0))
    total: int = 0

    def predict(self, cells: np.ndarray) -> tuple[Any, Any]:
        """What the rule gives for one row or for many, and how far off it may be."""
        lines = cells[self.given].T
        with np.errstate(all="ignore"):
            if not self.is_product:
                return self.constant + lines @ self.coefficients, self.tolerance + self.noise
            fitted = self.constant * np.prod(lines**self.coefficients, axis=-1)
            fitted = np.where(np.isfinite(fitted), fitted, np.nan)[()]
            return fitted, np.abs(fitted) * (self.tolerance + self.noise)


def state_rule(model: Model, trend: Trend, is_trusted: np.ndarray) -> Rule | None:
    """The rule that a formula amounts to, if it is close and plain enough to tell a reader."""
    columns, is_product = [trend.target.column, *trend.columns], trend.target.shape == "log"
    cells = model.cells[columns][:, model.shuffled]
    is_known = np.isfinite(cells).all(axis=0)
    is_usable = is_known & is_trusted[columns][:, model.shuffled].all(axis=0)
    lines = (
        np.log(cells[:, is_usable & (cells > 0).all(axis=0)]) if is_product else cells[:, is_usable]
    )
    if lines.shape[1] < 20:
        return None
    widths = np.array([1.0 if is_product else model.scales[c].width for c in columns])
    exact, noise = trend.coefficients * widths[0] / widths[1:], 1e-12 * np.abs(lines).max()

    def rounded(digits: int, constant_digits: int) -> tuple[np.ndarray, float, float]:
        """The coefficients and the constant with so many digits, and their largest miss."""
        coefficients = np.array([_significant(each, digits) for each in exact])
        residuals = lines[0] - coefficients @ lines[1:]
        centre = np.median(residuals) if constant_digits else 0.0
        constant = _significant(np.exp(centre) if is_product else centre, constant_digits or 1)
        miss = np.abs(residuals - (np.log(constant) if is_product else constant)).max()
        return coefficients, constant, miss

    allowed = 1.2 * rounded(15, 15)[2] + noise
    trials = (rounded(d, c) for d in range(1, 16) for c in (0, d, d + 2))
    coefficients, constant, miss = next(trial for trial in trials if trial[2] <= allowed)
    is_short = len(exact) <= 3 and not (is_product and (coefficients % 1).any())
    if miss > lines[0].std() / 4 or not (is_short or (np.abs(coefficients) == 1).all()):
        return None
    miss = np.expm1(miss) if is_product else miss
    tolerance = round_outward(0, miss - noise, miss / 10)[1] if miss > noise else 0.0

    rule = Rule(trend.columns, is_product, coefficients, constant, tolerance, noise)
    fitted, leeway = rule.predict(model.cells)
    is_so = np.abs(model.cells[columns[0]] - np.where(np.isinf(fitted), np.nan, fitted)) <= leeway
    rule.rows, rule.total = model.shuffled[is_so[model.shuffled] & is_known], int(is_known.sum())
    names = [str(model.columns[c].name) for c in columns]
    within = f"{100 * tolerance:.6g}%" if is_product else f"{tolerance:.6g}"
    rule.text = f"{_formula(rule, names[1:])}, which gives {names[0]}"
    rule.text += f" to within {within}" if tolerance else ""
    return rule


def _formula(rule: Rule, names: list[str]) -> str:
    text = f"{rule.constant + 0.0:.15g}"
    for c, name in sorted(zip(rule.coefficients, names, strict=True), key=lambda part: part[0] < 0):
        size = "" if abs(c) == 1 else f"{abs(c):.15g}"
        if rule.is_product:
            text += f" {'*' if c > 0 else '/'} {name}{size and '^' + size}"
        else:
            text += f" {'+' if c > 0 else '-'} {size and size + ' * '}{name}"
    return text.removeprefix("1 * " if rule.is_product else "0 + ")


def _significant(number: float, digits: int) -> float:
    return float(f"{number:.{digits}g}")


def round_outward(low: float, high: float, room: float) -> tuple[float, float]:
    """Each long end with as few digits as it can have, moved outward by less than `room`."""

    def shortest(number: float, rounding: str) -> float:
        written = repr(float(number))
        for digits in range(1, 16) if len(written) > 8 else ():
            short = float(Context(digits, rounding).create_decimal(written))
            if abs(short - number) < room:
                return short
        return number

    return shortest(low, ROUND_FLOOR), shortest(high, ROUND_CEILING)
