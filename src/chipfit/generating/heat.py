"""Chips on which heat alone is hard: few totals are legal, and only a true flow reaches them.

A layout is planted, and the shares are drawn so that it only just fits. Near its total, rounding
down then leaves the lines too little room, so the legal totals have gaps.
"""

from __future__ import annotations

from itertools import pairwise
from struct import pack, unpack

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.model.chip import OLD, OPEN, UNUSABLE

# A count and a total whose share even a double holds too low: int(0.29 * 100) is 28.
DOUBLE_TRAPS = (27, 375), (27, 750), (29, 50), (29, 100), (29, 200)
TRIES_PER_SLOT = 20


def heat(draft: Draft) -> None:
    """Every T = 0."""
    _draw(draft)
    draft.shuffle()


def heat_diagonal(draft: Draft) -> None:
    _draw(draft)
    draft.buses = [[row] for row in range(draft.size)]


def _draw(draft: Draft) -> None:
    size, kind = draft.size, draft.one(["trap", "trap", "trap", "tight", "tight", "loose"])
    traps = _traps(size) if kind == "trap" else []
    total = max(1, int(size * size * draft.between(0.3, 0.6)))
    count, total = draft.one(traps) if traps else (0, total)
    _plant(draft, count, total)
    counts = [row.count(OPEN) for row in draft.grid]
    total = sum(counts)
    old, spare = draft.one([0, draft.between(0.2, 0.5)]), draft.between(0.15, 0.45)
    for row in draft.grid:
        for column, slot in enumerate(row):
            if draft.random() < (old if slot == OPEN else spare * total / size**2):
                row[column] = OLD if slot == OPEN else OPEN
    for line, count in enumerate(counts * 2):
        slack = draft.between(0, 1.5) if kind == "loose" else 0
        draft.shares[line] = min(FULL_SHARE, -(-int(FULL_SHARE * (count + slack)) // total))
    if old and draft.random() < 0.5:  # then the planted layout no longer fits, and seldom another
        for line in draft.some(range(2 * size), 1 + size // 5, size):
            draft.shares[line] = max(draft.shares[line] - 1 - FULL_SHARE // (2 * total), 0)


def _traps(size: int) -> list[tuple[int, int]]:
    """Those that fit. Doubles go wrong only from a count of 27, but single precision sooner."""

    def fits(count: int, total: int) -> bool:
        return count <= size and 2 * count - 1 <= total <= count + 0.8 * size * (size - 1)

    if traps := [trap for trap in DOUBLE_TRAPS if fits(*trap)]:
        return traps
    return [
        (count, total)
        for count in range(1, size + 1)
        for total in range(size, size * size)
        if fits(count, total) and FULL_SHARE * count % total == 0
        if unpack("f", pack("f", count / total))[0] * total < count
    ]


def _plant(draft: Draft, count: int, total: int) -> None:
    """Open `total` slots, as many in each row as in its column, and `count` in one such pair."""
    first, *others = draft.some(range(draft.size), draft.size, draft.size)
    cycles = [[first], *([first, other] for other in others)][:count]
    left = total - sum(_open_cycle(draft, cycle) for cycle in cycles)
    lines = others if count else [first, *others]
    weighted = [line for line in lines for _ in range(draft.whole(1, 3))]
    for _ in range(TRIES_PER_SLOT * draft.size**2):
        if not (left and weighted):
            return
        cycle = [draft.one(weighted) for _ in range(draft.whole(1, min(left, 3)))]
        left -= _open_cycle(draft, list(dict.fromkeys(cycle)))


def _open_cycle(draft: Draft, lines: list[int]) -> int:
    """Each line's row gets a slot in the next one's column, if all are free. Returns how many."""
    slots = list(pairwise([*lines, lines[0]]))
    if any(draft.grid[row][column] != UNUSABLE for row, column in slots):
        return 0
    for row, column in slots:
        draft.grid[row][column] = OPEN
    return len(slots)
