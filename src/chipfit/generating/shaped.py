"""The family "shaped": the usable slots form a triangle, a wedge or the like.

Each row's list of columns follows one simple rule, such as "the next two columns". The grid, more
than the shares, limits the total: to prove the optimum, the solver needs many nested minimum cuts.
"""

from __future__ import annotations

from collections.abc import Callable

from chipfit.generating.draft import Draft, thousandths
from chipfit.model.chip import OLD, OPEN, UNUSABLE

# Each shape tells whether a slot is inside it. Its arguments, all from 0 to 1, are how far down and
# across the slot lies, and an extent that sets the size of some shapes.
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
    "square root": lambda down, across, _: across * across < down,
    "hyperbola": lambda down, across, extent: down * across < 0.05 + extent / 3,
}
# Each rule returns up to `length` columns for `row` to list, on a chip with `width` columns. Some
# of them may lie beyond the edge of the chip.
LISTS: dict[str, Callable[[Draft, int, int, int], list[int]]] = {
    "next": lambda _, row, length, width: list(range(row + 1, row + 1 + length)),
    "previous": lambda _, row, length, width: list(range(row - length, row)),
    "neighbours": lambda _, row, length, width: [row - 1, row + 1, row][:length],
    "nearby": lambda draft, row, length, width: draft.sample(
        range(row - 4, row + 5), min_count=1, max_count=length
    ),
    "children": lambda _, row, length, width: list(range(2 * row + 1, 2 * row + 1 + length)),
    "parent": lambda _, row, length, width: [row // 2, *range(row + 1, row + length)],
    "mirror": lambda _, row, length, width: list(range(width - 1 - row, width - 1 - row + length)),
    "random": lambda draft, row, length, width: draft.sample_exactly(range(width), length),
}
# The ways to deal with listed columns that lie beyond the edge.
EDGES: dict[str, Callable[[list[int], int], set[int]]] = {
    "dropped": lambda columns, width: {column for column in columns if 0 <= column < width},
    "wrapped": lambda columns, width: {column % width for column in columns},
    "clamped": lambda columns, width: {min(max(column, 0), width - 1) for column in columns},
}


def shaped(draft: Draft) -> None:
    """Draw a shaped grid and lists that all follow one rule. Half the chips get heat limits too."""
    _draw_grid(draft)
    list_rule = draft.choice(list(LISTS.values()))
    edge_rule = draft.choice(list(EDGES.values()))
    length = draft.choice([2, 2, 3])
    for row in range(draft.size):
        columns = list_rule(draft, row, length, draft.size)
        draft.buses[row] = sorted(edge_rule(columns, draft.size))
    slack = draft.choice([None, None, 3, 1.5])  # None leaves every share at 1, which is no limit
    if slack is not None:
        _draw_shares(draft, slack)


def _draw_grid(draft: Draft) -> None:
    """Scatter usable slots inside a random shape, which may be flipped either way."""
    is_inside = draft.choice(list(SHAPES.values()))
    extent = draft.random()
    density = draft.choice([1, 0.9, 0.7, 0.4])
    old_chance = draft.choice([0, 0, 0.02])
    positions = [(line + 0.5) / draft.size for line in range(draft.size)]
    row_positions = draft.choice([positions, positions[::-1]])
    column_positions = draft.choice([positions, positions[::-1]])
    for row, down in enumerate(row_positions):
        for column, across in enumerate(column_positions):
            if is_inside(down, across, extent) and draft.random() < density:
                draft.grid[row][column] = OLD if draft.random() < old_chance else OPEN


def _draw_shares(draft: Draft, slack: float) -> None:
    """Set the share of each row and column near slack * its usable slots / all usable slots."""
    lines = [*draft.grid, *map(list, zip(*draft.grid, strict=True))]
    usable_counts = [draft.size - line.count(UNUSABLE) for line in lines]
    total = max(sum(usable_counts[: draft.size]), 1)
    for line, count in enumerate(usable_counts):
        share = slack * count / total * draft.uniform(0.6, 1.2)
        draft.shares[line] = thousandths(share)  # 1000 * share, rounded up, and at most 1000
