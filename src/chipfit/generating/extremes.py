"""The largest of everything that a program stores. They catch arrays that are too short.

They are no family: the problem package draws them, and `generate` does not.
"""

from __future__ import annotations

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.model.chip import OLD, OPEN


def all_open(draft: Draft) -> None:
    """Every slot is open and every list full. One hot row keeps the full chip from being legal."""
    _fill(draft, OPEN)
    draft.shares[0] = FULL_SHARE // (draft.size + 1)


def all_usable(draft: Draft) -> None:
    """Old components lie among the open slots, many lines are hot, and each list lacks a column."""
    size = draft.size
    _fill(draft, OPEN * 9 + OLD)
    draft.buses = [draft.some(range(size), size - 1, size - 1) for _ in range(size)]
    for line in draft.some(range(2 * size), size // 2, size // 2):
        draft.shares[line] = round(FULL_SHARE / size * draft.between(0.7, 1))


def all_old(draft: Draft) -> None:
    """It is only just legal, so a component that is not counted makes it impossible."""
    _fill(draft, OLD)
    draft.shares = [-(-FULL_SHARE // draft.size)] * (2 * draft.size)


def full_lists(draft: Draft) -> None:
    """Every row lists every column, and only the last has slots."""
    draft.buses = [list(range(draft.size)) for _ in draft.grid]
    for row in draft.grid:
        row[-1] = OPEN


def last_entries(draft: Draft) -> None:
    """Each row has a slot in the first column and lists the others. Only the last can feed it."""
    draft.buses = [list(range(1, draft.size)) for _ in draft.grid]
    for row in draft.grid[:-1]:
        row[0] = OPEN
    draft.grid[-1][-1] = OPEN


def _fill(draft: Draft, slots: str) -> None:
    draft.grid = [[draft.one(slots) for _ in row] for row in draft.grid]
    draft.buses = [list(range(draft.size)) for _ in draft.grid]


EXTREMES = {
    maker.__name__: maker for maker in (all_open, all_usable, all_old, full_lists, last_entries)
}
