"""Deep chips: evenly spread lists, whose rows must be covered two or three times.

Up to three feeders share out the listed columns. Every other row earns its components in columns
that no row lists, and may hold an old one there.
"""

from __future__ import annotations

from math import ceil

from chipfit.generating.designed import Lists, exchange, shifts
from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.model.chip import OLD, OPEN


def deep(draft: Draft) -> None:
    size = draft.size
    if size < 3:
        draft.grid[0][0] = OPEN
        draft.buses[0] = [0]
        return
    depth = min(draft.whole(2, 3), size // 3)
    feeders = min(draft.whole(1, 3), size // 3)
    count = size - max(depth, feeders)
    length = min(draft.whole(2 * depth + 1, 3 * depth), count // 2)
    rows = draft.some(range(size), size, size)
    columns = draft.some(range(size), size, size)
    owing = (0, 0, count // 10, count)[draft.whole(0, 3)]
    for index, bus in enumerate(_even_lists(draft, count, length)):
        draft.buses[rows[index]] = [columns[column] for column in bus]
        for column in columns[-depth:]:
            draft.grid[rows[index]][column] = OPEN
        if index < owing:
            draft.grid[rows[index]][columns[-1]] = OLD
    for index, column in enumerate(columns[:count]):
        feeder = rows[-1 - index % feeders]
        draft.grid[feeder][column] = OPEN
        draft.buses[feeder].append(column)  # no limit, under either reading of T = 0
    # About the budget that would meet every need, and a share that allows it despite some waste.
    budget = ceil(count * depth / length / feeders * draft.between(0.9, 1.05))
    total = budget * feeders + 0.85 * min(count * depth, budget * feeders * length)
    for feeder in rows[-feeders:]:
        draft.shares[feeder] = min(FULL_SHARE, ceil(FULL_SHARE * budget / total))


def _even_lists(draft: Draft, count: int, length: int) -> Lists:
    """Shifts of one set of offsets, after no exchanges between lists, a few or many."""
    lists = shifts(count, draft.some(range(count), length, length), 0)
    exchange(draft, lists, draft.one([0, 2, count * length]))
    return lists
