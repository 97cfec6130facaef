"""Medleys: coverage chips whose traits are drawn one by one, so that they meet in every mixture.

Feeders fill the listed columns. Every other row earns up to its need in columns of another kind.
Many medleys are *tall*: a column holds several components, and a row needs many.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import combinations
from math import ceil

from chipfit.generating.designed import DESIGNS, Lists, exchange, shifts
from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.model.chip import OLD, OPEN, UNUSABLE

NEEDS = 1, 2, 3, 4, 5, 7, 9, 12
SMALLEST = 8  # a smaller chip has no room for the traits
RINGS = [shifts(length, (0, 1), 0) for length in (3, 3, 5, 7)]
PLANES = [shifts(count, offsets, 0) for count, offsets in DESIGNS]
CLIQUES = [
    [list(bus) for bus in combinations(range(points), length)]
    for points, length in ((3, 2), (4, 2), (5, 2), (4, 3), (5, 3))
]


def medley(draft: Draft) -> None:
    size = draft.size
    if size < SMALLEST:
        draft.grid[0] = [OPEN] * size
        draft.buses = [[row] for row in range(size)]
        return
    need = draft.one([need for need in NEEDS if 3 * need <= size])
    groups = draft.one([1, 1, 2])
    spare_height = draft.whole(1, 3)
    draw_lists = draft.one(KINDS_OF_LISTS)
    for room in range(size - need, 2, -1):
        lists = draw_lists(draft, room)
        height = ceil(need / min(map(len, lists))) + spare_height
        if len(lists) + groups * height <= size:
            break
    height = min(height, (size - len(lists)) // groups)
    Medley(draft, lists, need).draw(groups, height)
    draft.shuffle()


class Medley:
    """The first rows have the `lists`, of the first columns, and earn in the last columns."""

    def __init__(self, draft: Draft, lists: Lists, need: int) -> None:
        self.draft = draft
        self.lists = lists
        self.served = Counter(column for bus in lists for column in bus)
        self.earning = range(draft.size - need, draft.size)
        spread = draft.one([0, 0, 2])
        self.needs = [max(1, need - draft.whole(0, spread)) for _ in lists]

    def draw(self, groups: int, height: int) -> None:
        draft = self.draft
        self._draw_earners()
        # About the budget that would meet every need in fractions, and the total that it gives.
        supply = self.served.total() / len(self.served)
        budget = sum(self.needs) / supply * draft.between(0.93, 1.05)
        total = budget + 0.96 * min(sum(self.needs), budget * supply)
        listed = draft.some(self.served, len(self.served), len(self.served))
        feeders = range(len(self.lists), len(self.lists) + groups * height)
        for index, feeder in enumerate(feeders):
            for column in listed[index % groups :: groups]:
                draft.grid[feeder][column] = OPEN
            cap = (round(budget) + index) // len(feeders)
            draft.shares[feeder] = _share(cap + 0.5, total)
        self._draw_feeders_buses(feeders)
        if draft.random() < 0.25:
            hot = draft.size + self.earning[0]
            draft.shares[hot] = _share(len(self.lists) * draft.between(0.6, 0.95), total)
        self._draw_strays()

    def _draw_earners(self) -> None:
        draft = self.draft
        owing = draft.one([0, 0, 0.2, 1])
        for row, need in enumerate(self.needs):
            draft.buses[row] = self.lists[row]
            for column in self.earning[:need]:
                draft.grid[row][column] = OPEN
            if draft.random() < owing:
                draft.grid[row][self.earning[need - 1]] = OLD

    def _draw_feeders_buses(self, feeders: range) -> None:
        draft = self.draft
        kind = draft.one(["none", "none", "none", "filled", "earning"])
        for feeder in feeders:
            filled = [n for n, slot in enumerate(draft.grid[feeder]) if slot == OPEN]
            if kind == "filled":
                draft.buses[feeder] = draft.some(filled, *[ceil(0.8 * len(filled))] * 2)
            elif kind == "earning":
                draft.buses[feeder] = [self.earning[0]]
            else:
                draft.buses[feeder] = filled  # no limit, under either reading of T = 0

    def _draw_strays(self) -> None:
        draft = self.draft
        for _ in range(draft.one([0, 0, 3, 12])):
            row, column = draft.whole(0, draft.size - 1), draft.whole(0, draft.size - 1)
            if draft.grid[row][column] == UNUSABLE:
                draft.grid[row][column] = OPEN


def _share(count: float, total: float) -> int:
    return min(FULL_SHARE, ceil(FULL_SHARE * count / total))


def _blocks(draft: Draft, room: int, shapes: list[Lists]) -> Lists:
    """No shape has more columns than rows, so both stay within `room`."""
    lists: Lists = []
    first = 0
    while fitting := [shape for shape in shapes if len(lists) + len(shape) <= room]:
        lists += [[first + column for column in bus] for bus in draft.one(fitting)]
        first = 1 + max(map(max, lists))
    return lists


def _rings(draft: Draft, room: int) -> Lists:
    return _blocks(draft, room, RINGS)


def _designs(draft: Draft, room: int) -> Lists:
    return _blocks(draft, room, PLANES + CLIQUES)


def _bridged(draft: Draft, room: int) -> Lists:
    lists = _designs(draft, room)
    columns = range(1 + max(map(max, lists)))
    for row in draft.some(range(len(lists)), 3, 3):
        lists[row] += draft.some([n for n in columns if n not in lists[row]], 1, 1)
    return lists


def _circulant(draft: Draft, room: int) -> Lists:
    return shifts(room, draft.some(range(room), *[_length(draft, room)] * 2), 0)


def _scrambled(draft: Draft, room: int) -> Lists:
    lists = _circulant(draft, room)
    exchange(draft, lists, sum(map(len, lists)))
    return lists


def _random(draft: Draft, room: int) -> Lists:
    length = _length(draft, room)
    return [draft.some(range(room), length, length) for _ in range(room)]


def _length(draft: Draft, room: int) -> int:
    return min(draft.whole(3, 8), 1 + room // 3)


KINDS_OF_LISTS: list[Callable[[Draft, int], Lists]] = [
    _rings,
    _designs,
    _bridged,
    _circulant,
    _scrambled,
    _random,
]
