"""The fast path: 2n + 1 moments of each query's distances, in one pass with no division.

The moments are those of 1, (t-c0), (t-c0)^2, (t-c0)^2 (t-c1), ... with nodes chosen for each query
on a small pilot sample, so that the Newton polynomials prod (t - c_j) are nearly orthogonal.
"""

import numpy as np

from ucf._engine._rows import PANEL, Floats, Indices
from ucf._engine._simd import LANES, fma, inner, kernel, load, splat, store
from ucf._engine._tiles import GROUP, centre_tile, shifted_distances

# A sweep over a tile handles this many nodes: their accumulators fill the registers of AVX2.
STAGE = 4
_TILE_ROWS = 576
_TILE_DOUBLES = 24_576


@inner
def _aligned(size: int) -> Floats:
    buffer = np.zeros(size + 8)
    start = -np.int64(buffer.ctypes.data) % 64 // 8
    return buffer[start : start + size]


@inner
def _choose_nodes(distances: Floats, mass: Floats, nodes: Floats) -> None:
    """The mean, then weighted Leja points. Overwrites `mass`."""
    total, node = 0.0, 0.0
    for i in range(len(mass)):
        total += mass[i]
        node += mass[i] * distances[i]
    node /= total
    for k in range(len(nodes)):
        nodes[k] = last = node
        largest = 0.0
        for i in range(len(mass)):
            mass[i] *= (distances[i] - last) * (distances[i] - last)
            if mass[i] > largest:
                largest, node = mass[i], distances[i]


@inner
def _accumulate(sums: Floats, at: int, term: object) -> None:
    """Kahan's summation: a vector of sums at `at`, and what rounding added to it just after."""
    before = load(sums, at)
    corrected = term - load(sums, at + LANES)
    after = before + corrected
    store(sums, at, after)
    store(sums, at + LANES, (after - before) - corrected)


@inner
def _sweep_four(t: Floats, mass: Floats, onward: Floats, nodes: Floats, sums: Floats) -> None:
    """Add eight moments of `mass` to `sums`; `onward` gets the mass for the next sweep."""
    c0, c1, c2, c3 = splat(nodes[0]), splat(nodes[1]), splat(nodes[2]), splat(nodes[3])
    m0 = m1 = m2 = m3 = m4 = m5 = m6 = m7 = splat(0.0)
    for i in range(0, len(t), LANES):
        here, term = load(t, i), load(mass, i)
        gap = here - c0
        term = term * gap
        m0, term = m0 + term, term * gap
        gap = here - c1
        m1, term = m1 + term, term * gap
        m2, term = m2 + term, term * gap
        gap = here - c2
        m3, term = m3 + term, term * gap
        m4, term = m4 + term, term * gap
        gap = here - c3
        m5, term = m5 + term, term * gap
        m6, term = m6 + term, term * gap
        m7 = m7 + term
        store(onward, i, term)
    for k, moment in enumerate((m0, m1, m2, m3, m4, m5, m6, m7)):
        _accumulate(sums, 2 * LANES * k, moment)


@inner
def _sweep_two(t: Floats, mass: Floats, nodes: Floats, sums: Floats) -> None:
    """Add the last four moments, when no more are wanted."""
    c0, c1 = splat(nodes[0]), splat(nodes[1])
    m0 = m1 = m2 = m3 = splat(0.0)
    for i in range(0, len(t), LANES):
        here = load(t, i)
        gap = here - c0
        term = load(mass, i) * gap
        m0, term = m0 + term, term * gap
        gap = here - c1
        m1, term = m1 + term, term * gap
        m2, m3 = m2 + term, fma(term, gap, m3)
    for k, moment in enumerate((m0, m1, m2, m3)):
        _accumulate(sums, 2 * LANES * k, moment)


@kernel
def newton_moments(
    panels: Floats,
    weights: Floats,
    centre: Floats,
    scale: float,
    pilot: Floats,
    pilot_weights: Floats,
    groups: Floats,
    skip: Indices,
    degree: int,
    nodes: Floats,
    moments: Floats,
) -> None:
    """Fill nodes[q] and moments[q, 1:], leaving out the row skip[q].

    `groups[g, feature, j]` is -2 scale (x - centre) for query GROUP g + j. `nodes` has a multiple
    of STAGE columns, and `moments` one more than twice as many.
    """
    features, count = len(centre), len(skip)
    step = max(2, min(_TILE_ROWS // PANEL, _TILE_DOUBLES // (features * PANEL)))
    width = max(step, len(pilot)) * PANEL
    tile, norms, mass = _aligned(width * features), _aligned(width), _aligned(width)
    distances = _aligned(GROUP * width).reshape(GROUP, width)
    stride = 4 * LANES * nodes.shape[1]
    sums = _aligned(count * stride)

    centre_tile(pilot, centre, scale, tile, norms)
    for q in range(count):
        if q % GROUP == 0:
            shifted_distances(tile, norms, len(pilot), groups[q // GROUP], distances)
        for i in range(len(pilot_weights)):
            mass[i] = pilot_weights[i]
        _choose_nodes(distances[q % GROUP], mass[: len(pilot_weights)], nodes[q])

    for start in range(0, len(panels), step):
        stop = min(start + step, len(panels))
        first, rows = start * PANEL, (stop - start) * PANEL
        centre_tile(panels[start:stop], centre, scale, tile, norms)
        for q in range(count):
            if q % GROUP == 0:
                shifted_distances(tile, norms, stop - start, groups[q // GROUP], distances)
            t, source = distances[q % GROUP][:rows], weights[first:]
            if first <= skip[q] < first + rows:
                for i in range(rows):
                    mass[i] = source[i]
                mass[skip[q] - first], source = 0.0, mass
            for k in range(0, degree, STAGE):
                into = sums[q * stride + 4 * LANES * k :]
                if degree - k <= 2:
                    _sweep_two(t, source, nodes[q][k:], into)
                else:
                    _sweep_four(t, source, mass, nodes[q][k:], into)
                source = mass

    for q in range(count):
        for k in range(2 * degree):
            at, total = q * stride + 2 * LANES * k, 0.0
            for lane in range(LANES):
                total += sums[at + lane] - sums[at + LANES + lane]
            moments[q, k + 1] = total
