"""Families that are designed against weak solutions: coverage problems, symmetric or nearly so.

One row with a small share fills the listed columns. Every other row has an open slot in a column
that no row lists, and earns it if a column on its list is filled.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from math import ceil, comb

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.model.chip import OPEN

Lists = list[list[int]]

# Difference sets by modulus: the projective planes of order 2 and 3, and two biplanes.
DESIGNS = (7, (0, 1, 3)), (13, (0, 1, 3, 9)), (11, (1, 3, 4, 5, 9)), (7, (0, 1, 2, 4))


def planes(draft: Draft) -> None:
    _cover(draft, _planes(draft, draft.size - 1))


def circulant(draft: Draft) -> None:
    count = max(draft.size - draft.whole(1, 3), draft.size // 2)
    longest = min(6, 1 + count // 3)
    _cover(draft, shifts(count, draft.some(range(count), min(3, longest), longest), 0))


def cliques(draft: Draft) -> None:
    lists: Lists = []
    first = 0
    while shapes := [
        (points, length)
        for points, length in ((3, 2), (4, 2), (5, 2), (6, 2), (7, 2), (4, 3), (5, 3), (6, 3))
        if len(lists) + comb(points, length) < draft.size
    ]:
        points, length = shapes[draft.whole(0, len(shapes) - 1)]
        lists += map(list, combinations(range(first, first + points), length))
        first += points
    _cover(draft, lists)


def flawed(draft: Draft) -> None:
    lists = _planes(draft, draft.size - 2)
    _cover(draft, lists, twice=draft.some(range(len(lists)), 1, 1 + draft.size // 8))


def bridged(draft: Draft) -> None:
    lists = _planes(draft, draft.size - 1)
    for row in draft.some(range(len(lists)), 2, 2 + draft.size // 20):
        lists[row] += draft.some([n for n in range(len(lists)) if n not in lists[row]], 1, 1)
    _cover(draft, lists)


def _planes(draft: Draft, room: int) -> Lists:
    lists: Lists = []
    while fitting := [design for design in DESIGNS if len(lists) + design[0] <= room]:
        count, offsets = fitting[draft.whole(0, len(fitting) - 1)]
        lists += shifts(count, offsets, len(lists))
    return lists


def shifts(count: int, offsets: Iterable[int], first: int) -> Lists:
    return [[first + (start + offset) % count for offset in offsets] for start in range(count)]


def exchange(draft: Draft, lists: Lists, times: int) -> None:
    """Swap columns between lists. Each column stays on as many lists as before."""
    for _ in range(times):
        one, other = draft.one(lists), draft.one(lists)
        ours, theirs = draft.whole(0, len(one) - 1), draft.whole(0, len(other) - 1)
        if one[ours] not in other and other[theirs] not in one:
            one[ours], other[theirs] = other[theirs], one[ours]


def _cover(draft: Draft, lists: Lists, twice: Iterable[int] = ()) -> None:
    """Lay `lists` out on shuffled rows and columns. Those numbered in `twice` can earn twice."""
    size = draft.size
    lists = lists or [[row] for row in range(size - 1)]  # too small a chip for any design
    chooser, *rows = draft.some(range(size), size, size)
    columns = draft.some(range(size), size, size)
    served = Counter(column for bus in lists for column in bus)
    for column in served or [0]:
        draft.grid[chooser][columns[column]] = OPEN
        draft.buses[chooser].append(columns[column])  # no limit, under either reading of T = 0
    for row, bus in zip(rows, lists, strict=False):
        draft.grid[row][columns[-1]] = OPEN
        draft.buses[row] = [columns[column] for column in bus]
    for index in twice:
        draft.grid[rows[index]][columns[-2]] = OPEN
    # Just above the share at which no two filled columns may serve the same row.
    share = draft.between(1.04, 1.2) / (1 + served.total() / max(len(served), 1))
    draft.shares[chooser] = min(FULL_SHARE, ceil(share * FULL_SHARE))
