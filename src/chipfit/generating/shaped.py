"""Shaped chips: the grid is a triangle, a wedge or the like, and the lists follow a simple rule.

Here the grid is the constraint. The optimum rests on a long chain of nested bottlenecks.
"""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.model.chip import OLD, OPEN, UNUSABLE

# Whether a slot is usable, from how far down and across it lies and an extent, each from 0 to 1.
SHAPES: dict[str, Callable[[float, float, float], bool]] = {
    "triangle": lambda down, across, _: across <= down,
    "strict triangle": lambda down, across, _: across < down,
    "corner": lambda down, across, extent: down + across < 0.6 + extent,
    "band": lambda down, across, extent: abs(down - across) < 0.1 + extent / 2,
    "wedge": lambda down, across, _: abs(across - 0.5) < down / 2,
    "hourglass": lambda down, across, _: abs(across - 0.5) <= abs(down - 0.5),
    "steps": lambda down, across, extent: (
        across // (0.1 + extent / 4) <= down // (0.1 + extent / 4)
    ),
    "disc": lambda down, across, _: down * (1 - down) + across * (1 - across) > 0.25,
    "parabola": lambda down, across, _: across < down * down,
    "root": lambda down, across, _: across * across < down,
    "hyperbola": lambda down, across, extent: down * across < 0.05 + extent / 3,
}
# The columns that a row lists, of `width`. Some may lie beyond the edge.
LISTS: dict[str, Callable[[Draft, int, int, int], list[int]]] = {
    "next": lambda _, row, length, width: list(range(row + 1, row + 1 + length)),
    "last": lambda _, row, length, width: list(range(row - length, row)),
    "neighbours": lambda _, row, length, width: [row - 1, row + 1, row][:length],
    "nearby": lambda draft, row, length, width: draft.some(range(row - 4, row + 5), 1, length),
    "children": lambda _, row, length, width: list(range(2 * row + 1, 2 * row + 1 + length)),
    "parent": lambda _, row, length, width: [row // 2, *range(row + 1, row + length)],
    "mirror": lambda _, row, length, width: list(range(width - 1 - row, width - 1 - row + length)),
    "random": lambda draft, row, length, width: draft.some(range(width), length, length),
}
EDGES: dict[str, Callable[[list[int], int], set[int]]] = {
    "dropped": lambda columns, width: {n for n in columns if 0 <= n < width},
    "wrapped": lambda columns, width: {n % width for n in columns},
    "clamped": lambda columns, width: {min(max(n, 0), width - 1) for n in columns},
}


def shaped(draft: Draft) -> None:
    _draw_grid(draft)
    rule, edge = draft.one(list(LISTS.values())), draft.one(list(EDGES.values()))
    length = draft.one([2, 2, 3])
    for row in range(draft.size):
        draft.buses[row] = sorted(edge(rule(draft, row, length, draft.size), draft.size))
    if slack := draft.one([0, 0, 3, 1.5]):
        _draw_shares(draft, slack)


def _draw_grid(draft: Draft) -> None:
    shape, extent = draft.one(list(SHAPES.values())), draft.random()
    density, old = draft.one([1, 0.9, 0.7, 0.4]), draft.one([0, 0, 0.02])
    places = [(line + 0.5) / draft.size for line in range(draft.size)]
    downs, acrosses = places[:: draft.one([1, -1])], places[:: draft.one([1, -1])]
    for row, down in enumerate(downs):
        for column, across in enumerate(acrosses):
            if shape(down, across, extent) and draft.random() < density:
                draft.grid[row][column] = OLD if draft.random() < old else OPEN


def _draw_shares(draft: Draft, slack: float) -> None:
    """Each is about `slack` times its line's part of the usable slots."""
    lines = [*draft.grid, *map(list, zip(*draft.grid, strict=True))]
    usable = [draft.size - line.count(UNUSABLE) for line in lines]
    total = max(sum(usable[: draft.size]), 1)
    for line, count in enumerate(usable):
        share = slack * count / total * draft.between(0.6, 1.2)
        draft.shares[line] = min(FULL_SHARE, ceil(FULL_SHARE * share))
