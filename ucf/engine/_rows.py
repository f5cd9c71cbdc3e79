"""Find equal rows in linear time, and lay rows out for the kernels."""

import numpy as np
from numpy.typing import NDArray

from ucf.engine._compile import inner, kernel
from ucf.engine._simd import LANES

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# Rows are stored as panels[row // PANEL, feature, row % PANEL]: three vectors a feature.
PANEL = 3 * LANES
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@inner
def _first_slot(bits: NDArray[np.uint64], row: Floats, slots: int) -> int:
    state = np.uint64(0)
    for feature in range(len(row)):
        # -0.0 equals 0.0, so their bits must hash alike.
        word = bits[feature] if row[feature] != 0.0 else np.uint64(0)
        # Each term is mixed on its own, so that no multiplication waits for the last.
        word = (word ^ (word >> np.uint64(32))) + np.uint64(feature + 1) * _MIXER
        word = (word ^ (word >> np.uint64(29))) * _MIXER
        state += word ^ (word >> np.uint64(32))
    return int(np.int64(state >> np.uint64(1)) % slots)


@kernel
def hash_rows(rows: Floats, table: Indices, label: Indices, first: Indices) -> int:
    """Fill an open-addressing `table` (all -1, longer than `rows`) with the distinct rows' labels.

    Returns their count; `rows[first[label]]` equals `rows`.
    """
    bits = rows.view(np.uint64)
    count = 0
    for i in range(len(rows)):
        slot = _first_slot(bits[i], rows[i], len(table))
        while table[slot] >= 0:
            seen, feature = first[table[slot]], 0
            while feature < rows.shape[1] and rows[seen, feature] == rows[i, feature]:
                feature += 1
            if feature == rows.shape[1]:
                break
            slot = (slot + 1) % len(table)
        if table[slot] < 0:
            table[slot], first[count] = count, i
            count += 1
        label[i] = table[slot]
    return count


@kernel
def look_up(rows: Floats, table: Indices, panels: Floats, label: Indices) -> None:
    """Set `label` to the stored row that equals each of `rows`, or to -1."""
    bits = rows.view(np.uint64)
    for i in range(len(rows)):
        slot = _first_slot(bits[i], rows[i], len(table))
        while table[slot] >= 0:
            panel, place, feature = table[slot] // PANEL, table[slot] % PANEL, 0
            while feature < rows.shape[1] and panels[panel, feature, place] == rows[i, feature]:
                feature += 1
            if feature == rows.shape[1]:
                break
            slot = (slot + 1) % len(table)
        label[i] = table[slot]


def as_floats(array: Floats) -> Floats:
    # numba compiles a kernel again for each layout, and for read-only arrays.
    return np.require(array, np.float64, ["C", "W", "A"])


def distinct_rows(rows: Floats) -> tuple[Indices, Indices, Indices]:
    """Where each distinct row first occurs, the label of every row, and a table for `look_up`."""
    table = np.full(2 * len(rows) + 1, -1, dtype=np.int64)
    label, first = np.empty((2, len(rows)), dtype=np.int64)
    count = hash_rows(as_floats(rows), table, label, first)
    return first[:count].copy(), label.copy(), table


def aligned_zeros(*shape: int) -> Floats:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = int(np.prod(shape))
    buffer = np.zeros(size + 8)
    start = -buffer.ctypes.data % 64 // 8
    return buffer[start : start + size].reshape(shape)


def to_panels(rows: Floats, chosen: Indices) -> Floats:
    """`rows[chosen]` in panels. The last row is repeated to fill the last panel."""
    padded = np.pad(chosen, (0, -len(chosen) % PANEL), mode="edge")
    panels = aligned_zeros(len(padded) // PANEL, rows.shape[1], PANEL)
    _fill_panels(rows, padded, panels)
    return panels


@kernel
def _fill_panels(rows: Floats, chosen: Indices, panels: Floats) -> None:
    for i in range(len(chosen)):
        row, panel, place = rows[chosen[i]], panels[i // PANEL], i % PANEL
        for feature in range(len(row)):
            panel[feature, place] = row[feature]


@kernel
def survey(panels: Floats, centre: Floats, scale: float, lengths: Floats, reach: Floats) -> None:
    """Add |scale (row - centre)|^2 to `lengths`, and raise `reach` to each |row - centre|."""
    for panel in range(len(panels)):
        into = lengths[panel * PANEL : (panel + 1) * PANEL]
        for feature in range(len(centre)):
            values, middle, largest = panels[panel, feature], centre[feature], reach[feature]
            for place in range(PANEL):
                gap = values[place] - middle
                into[place] += (gap * scale) * (gap * scale)
                largest = abs(gap) if abs(gap) > largest else largest
            reach[feature] = largest
