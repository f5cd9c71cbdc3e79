"""The functions of `_plain`, compiled. They do the same operations in the same order."""

from typing import Any

import numpy as np

from ucf.engine import SINGLE_LANES as LANES
from ucf.engine import fma, inner, kernel, load, maximum, splat, store, where_less

_CACHE_LINE = 64
_ZERO = np.float32(0)


def product(matrix: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """As `_plain.product`."""
    padded = _padded(lines)
    result = np.empty((len(matrix), padded.shape[1]), np.float32)
    _product(_plain_array(matrix), padded, _scratch(len(lines)), result)
    return result[:, : lines.shape[1]]


def closeness_moments(
    points: np.ndarray,
    offsets: np.ndarray,
    reference: np.ndarray,
    penalties: np.ndarray,
    same: float,
    order: int,
    keep: bool,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """As `_plain.closeness_moments`."""
    count, padded = points.shape[1], _padded(points)
    moments = np.empty((order, padded.shape[1]), np.float32)
    twins = np.empty(padded.shape[1], np.float32)
    closeness = np.empty((len(reference) if keep else 0, padded.shape[1]), np.float32)
    inputs = padded, _padded(1 + offsets[None]), _plain_array(reference), _plain_array(penalties)
    scratch = _scratch(len(points)), _scratch(len(reference)), np.empty(len(reference), np.float32)
    _closeness_moments(
        *inputs, np.float32(same), np.float32(1), *scratch, moments, twins, closeness
    )
    return moments[:, :count], twins[:count].astype(int), closeness[:, :count]


def _plain_array(array: np.ndarray) -> np.ndarray:
    """A read-only array, as Dask and joblib hand out, would cost another compilation."""
    return np.ascontiguousarray(array) if array.flags.writeable else array.copy()


def _padded(lines: np.ndarray) -> np.ndarray:
    if lines.shape[1] % LANES == 0:
        return _plain_array(lines)
    padded = np.ones((len(lines), (lines.shape[1] // LANES + 1) * LANES), np.float32)
    padded[:, : lines.shape[1]] = lines
    return padded


def _scratch(vectors: int) -> np.ndarray:
    """Room for so many vectors, from the start of a cache line."""
    room = np.empty(vectors * LANES + _CACHE_LINE, np.float32)
    start = -room.__array_interface__["data"][0] % _CACHE_LINE // room.itemsize
    return room[start : start + vectors * LANES].reshape(vectors, LANES)


@kernel
def _product(matrix: np.ndarray, lines: np.ndarray, tile: np.ndarray, result: np.ndarray) -> None:
    count, last = lines.shape[1], len(matrix) - 1
    for start in range(0, count, LANES):
        for j in range(len(lines)):
            store(tile, j * LANES, load(lines, j * count + start))
        for i in range(0, len(matrix), 2):
            other = i + 1 if i < last else last
            first = second = splat(_ZERO)
            for j in range(len(lines)):
                line = load(tile, j * LANES)
                first, second = first + line * matrix[i, j], second + line * matrix[other, j]
            store(result, i * count + start, first)
            store(result, other * count + start, second)


@kernel
def _closeness_moments(
    points: np.ndarray,
    offsets: np.ndarray,
    reference: np.ndarray,
    penalties: np.ndarray,
    same: np.float32,
    one: np.float32,
    tile: np.ndarray,
    closeness: np.ndarray,
    row_sums: np.ndarray,
    moments: np.ndarray,
    twins: np.ndarray,
    kept: np.ndarray,
) -> None:
    width, rows, zero = points.shape[1], len(reference), splat(_ZERO)
    for i in range(rows):
        row_sum = _ZERO
        for j in range(len(points)):
            row_sum += reference[i, j]
        row_sums[i] = row_sum

    for start in range(0, width, LANES):
        own_sum = zero
        for j in range(len(points)):
            store(tile, j * LANES, load(points, j * width + start))
            own_sum = own_sum + load(tile, j * LANES)
        _sum_maxima(tile, reference, one, closeness)

        offset, twin, total = load(offsets, start), zero - one, zero
        for i in range(rows):
            maxima = load(closeness, i * LANES)
            distance = maximum((maxima - own_sum) + (maxima - row_sums[i]), zero)
            twin = where_less(distance, same, i, twin)
            store(closeness, i * LANES, one / (distance + offset + penalties[i]))
        store(twins, start, twin)
        count = where_less(twin, zero, rows, rows - 1)

        # A twin drops out of the mean as 0, and out of the central moments as the mean.
        for lane in range(LANES):
            if twins[start + lane] >= 0:
                closeness[np.intp(twins[start + lane]), lane] = 0
        for i in range(len(kept)):
            store(kept, i * width + start, load(closeness, i * LANES))
        for i in range(rows):
            total = total + load(closeness, i * LANES)
        mean = total / count
        store(moments, start, mean)
        for lane in range(LANES):
            if twins[start + lane] >= 0:
                closeness[np.intp(twins[start + lane]), lane] = moments[0, start + lane]

        sums = _sum_powers(closeness, mean, len(moments))
        for k in range(1, len(moments)):
            store(moments, k * width + start, sums[k - 1] / count)


@inner
def _sum_maxima(tile: np.ndarray, reference: np.ndarray, one: np.float32, sums: np.ndarray) -> None:
    """sums[i] = sum_j max(tile[j], reference[i, j]), four rows at a time to share each load.

    Multiplying by `one` changes no bit. It moves the additions to the processor's multipliers,
    which leaves its adders to the maxima, and so nearly doubles the speed on AMD's Zen.
    """
    last = len(reference) - 1
    for a in range(0, len(reference), 4):
        b = a + 1 if a < last else last
        c = b + 1 if b < last else last
        d = c + 1 if c < last else last
        sum_a = sum_b = sum_c = sum_d = splat(_ZERO)
        for j in range(len(tile)):
            line = load(tile, j * LANES)
            sum_a = fma(maximum(reference[a, j], line), one, sum_a)
            sum_b = fma(maximum(reference[b, j], line), one, sum_b)
            sum_c = fma(maximum(reference[c, j], line), one, sum_c)
            sum_d = fma(maximum(reference[d, j], line), one, sum_d)
        store(sums, a * LANES, sum_a)
        store(sums, b * LANES, sum_b)
        store(sums, c * LANES, sum_c)
        store(sums, d * LANES, sum_d)


@inner
def _sum_powers(values: np.ndarray, mean: Any, order: int) -> Any:
    """The sums of the powers 2 to 8 of (value - mean). Order 2 computes only the first."""
    s2 = s3 = s4 = s5 = s6 = s7 = s8 = splat(_ZERO)
    for i in range(len(values)):
        deviation = load(values, i * LANES) - mean
        p2 = deviation * deviation
        s2 = s2 + p2
        if order > 2:
            p3 = p2 * deviation
            p4 = p3 * deviation
            p5 = p4 * deviation
            p6 = p5 * deviation
            p7 = p6 * deviation
            s3, s4, s5 = s3 + p3, s4 + p4, s5 + p5
            s6, s7, s8 = s6 + p6, s7 + p7, s8 + p7 * deviation
    return s2, s3, s4, s5, s6, s7, s8
