"""The fast path: 2n + 1 moments of each query's distances, in one pass with no division.

The moments are <N_k, N_k> and <N_k, N_{k+1}>, for Newton polynomials N_k = prod_{j<k} (t - c_j).
The nodes are chosen for each query on a small pilot sample, so that those are nearly orthogonal.
"""

import numpy as np

from ucf.engine._compile import inner, kernel
from ucf.engine._rows import PANEL, Floats, Indices
from ucf.engine._simd import LANES, fma, load, splat, store

# The squared distances to a tile of rows are a matrix product, for this many queries at a time.
GROUP = 4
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
def _centre_tile(
    panels: Floats, centre: Floats, scale: float, varying: Indices, tile: Floats, norms: Floats
) -> None:
    """tile = scale (panels - centre) in the features `varying`; norms = its squared lengths."""
    factor = splat(scale)
    for panel in range(len(panels)):
        a, b, c = splat(0.0), splat(0.0), splat(0.0)
        for place, feature in enumerate(varying):
            at, middle = (panel * len(centre) + feature) * PANEL, splat(centre[feature])
            x = (load(panels, at) - middle) * factor
            y = (load(panels, at + LANES) - middle) * factor
            z = (load(panels, at + 2 * LANES) - middle) * factor
            at = (panel * len(varying) + place) * PANEL
            store(tile, at, x)
            store(tile, at + LANES, y)
            store(tile, at + 2 * LANES, z)
            a, b, c = fma(x, x, a), fma(y, y, b), fma(z, z, c)
        store(norms, panel * PANEL, a)
        store(norms, panel * PANEL + LANES, b)
        store(norms, panel * PANEL + 2 * LANES, c)


@inner
def _shifted_distances(tile: Floats, norms: Floats, count: int, group: Floats, out: Floats) -> None:
    """out[q, i] = |y_i|^2 - 2 x_q . y_i for `count` panels, with group[feature, q] = -2 x_q.

    That is the squared distance less |x_q|^2, which would only add rounding for a far query.
    The twelve accumulators are spelt out so that they stay in registers.
    """
    features, width = len(group), out.shape[1]
    for panel in range(count):
        row = panel * PANEL
        a0 = a1 = a2 = a3 = load(norms, row)
        b0 = b1 = b2 = b3 = load(norms, row + LANES)
        c0 = c1 = c2 = c3 = load(norms, row + 2 * LANES)
        for feature in range(features):
            at = (panel * features + feature) * PANEL
            a, b, c = load(tile, at), load(tile, at + LANES), load(tile, at + 2 * LANES)
            x = splat(group[feature, 0])
            a0, b0, c0 = fma(a, x, a0), fma(b, x, b0), fma(c, x, c0)
            x = splat(group[feature, 1])
            a1, b1, c1 = fma(a, x, a1), fma(b, x, b1), fma(c, x, c1)
            x = splat(group[feature, 2])
            a2, b2, c2 = fma(a, x, a2), fma(b, x, b2), fma(c, x, c2)
            x = splat(group[feature, 3])
            a3, b3, c3 = fma(a, x, a3), fma(b, x, b3), fma(c, x, c3)
        _store_panel(out, row, a0, b0, c0)
        _store_panel(out, width + row, a1, b1, c1)
        _store_panel(out, 2 * width + row, a2, b2, c2)
        _store_panel(out, 3 * width + row, a3, b3, c3)


@inner
def _store_panel(out: Floats, at: int, a: object, b: object, c: object) -> None:
    store(out, at, a)
    store(out, at + LANES, b)
    store(out, at + 2 * LANES, c)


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
def _sweep_four(t: Floats, values: Floats, onward: Floats, nodes: Floats, sums: Floats) -> None:
    """From values = sqrt(w) N_k(t): add the next eight moments, and put N_{k+4} in `onward`."""
    c0, c1, c2, c3 = splat(nodes[0]), splat(nodes[1]), splat(nodes[2]), splat(nodes[3])
    m0 = m1 = m2 = m3 = m4 = m5 = m6 = m7 = splat(0.0)
    for i in range(0, len(t), LANES):
        here, a = load(t, i), load(values, i)
        b = a * (here - c0)
        m0, m1, a = fma(a, b, m0), fma(b, b, m1), b * (here - c1)
        m2, m3, b = fma(a, b, m2), fma(a, a, m3), a * (here - c2)
        m4, m5, a = fma(a, b, m4), fma(b, b, m5), b * (here - c3)
        m6, m7 = fma(a, b, m6), fma(a, a, m7)
        store(onward, i, a)
    for k, moment in enumerate((m0, m1, m2, m3, m4, m5, m6, m7)):
        _accumulate(sums, 2 * LANES * k, moment)


@inner
def _sweep_two(t: Floats, values: Floats, nodes: Floats, sums: Floats) -> None:
    """Add the last four moments, when no more are wanted."""
    c0, c1 = splat(nodes[0]), splat(nodes[1])
    m0 = m1 = m2 = m3 = splat(0.0)
    for i in range(0, len(t), LANES):
        here, a = load(t, i), load(values, i)
        b = a * (here - c0)
        m0, m1, a = fma(a, b, m0), fma(b, b, m1), b * (here - c1)
        m2, m3 = fma(a, b, m2), fma(a, a, m3)
    for k, moment in enumerate((m0, m1, m2, m3)):
        _accumulate(sums, 2 * LANES * k, moment)


@kernel
def newton_moments(
    panels: Floats,
    roots: Floats,
    centre: Floats,
    scale: float,
    varying: Indices,
    pilot: Floats,
    pilot_weights: Floats,
    groups: Floats,
    skip: Indices,
    degree: int,
    nodes: Floats,
    moments: Floats,
) -> None:
    """Fill nodes[q] and moments[q, 1:], leaving out the row skip[q].

    `roots` are the square roots of the weights. `groups[g, feature, j]` is -2 scale (x - centre)
    for query GROUP g + j, in the features `varying`. `nodes` has `degree` columns, rounded up to a
    multiple of STAGE.
    """
    features, count = max(1, len(varying)), len(skip)
    step = max(2, min(_TILE_ROWS // PANEL, _TILE_DOUBLES // (features * PANEL)))
    width = max(step, len(pilot)) * PANEL
    tile, norms, work = _aligned(width * features), _aligned(width), _aligned(width)
    distances = _aligned(GROUP * width).reshape(GROUP, width)
    stride = 4 * LANES * nodes.shape[1]
    sums = _aligned(count * stride)

    _centre_tile(pilot, centre, scale, varying, tile, norms)
    for q in range(count):
        if q % GROUP == 0:
            _shifted_distances(tile, norms, len(pilot), groups[q // GROUP], distances)
        for i in range(len(pilot_weights)):
            work[i] = pilot_weights[i]
        _choose_nodes(distances[q % GROUP], work[: len(pilot_weights)], nodes[q])

    for start in range(0, len(panels), step):
        stop = min(start + step, len(panels))
        first, rows = start * PANEL, (stop - start) * PANEL
        _centre_tile(panels[start:stop], centre, scale, varying, tile, norms)
        for q in range(count):
            if q % GROUP == 0:
                _shifted_distances(tile, norms, stop - start, groups[q // GROUP], distances)
            t, source = distances[q % GROUP][:rows], roots[first:]
            if first <= skip[q] < first + rows:
                for i in range(rows):
                    work[i] = source[i]
                work[skip[q] - first], source = 0.0, work
            for k in range(0, degree, STAGE):
                into = sums[q * stride + 4 * LANES * k :]
                if degree - k <= 2:
                    _sweep_two(t, source, nodes[q][k:], into)
                else:
                    _sweep_four(t, source, work, nodes[q][k:], into)
                source = work

    for q in range(count):
        for k in range(2 * degree):
            at, total = q * stride + 2 * LANES * k, 0.0
            for lane in range(LANES):
                total += sums[at + lane] - sums[at + LANES + lane]
            moments[q, k + 1] = total
