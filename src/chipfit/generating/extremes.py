"""Chips with the most slots, components or list entries, to catch arrays that are too short.

Only the tests that chipfit packages for an online judge use these chips. They are not among the
families of `generate`. An *old* component is one that is on the chip from the start.
"""

from __future__ import annotations

from chipfit.generating.draft import FULL_SHARE, Draft, thousandths
from chipfit.model.chip import OLD, OPEN


def all_open(draft: Draft) -> None:
    """Open every slot and list every column. One row's low share makes the full chip illegal."""
    _fill(draft, OPEN)
    # Each row of the full chip holds 1 / N of the total, which is more than this.
    draft.shares[0] = FULL_SHARE // (draft.size + 1)


def all_usable(draft: Draft) -> None:
    """Make every slot open or old, give many lines low shares, and list all columns but one."""
    size = draft.size
    _fill(draft, OPEN * 9 + OLD)  # one slot in ten is old
    draft.buses = [draft.sample_exactly(range(size), size - 1) for _ in range(size)]
    for line in draft.sample_exactly(range(2 * size), size // 2):
        draft.shares[line] = round(FULL_SHARE / size * draft.uniform(0.7, 1))


def all_old(draft: Draft) -> None:
    """Fill the chip with old components, under the least shares that make it legal.

    A program that misses a component therefore finds the chip impossible.
    """
    _fill(draft, OLD)
    draft.shares = [thousandths(1, draft.size)] * (2 * draft.size)  # 1000 / N, rounded up


def full_lists(draft: Draft) -> None:
    """Let every row list every column, and open only the last column's slots."""
    draft.buses = [list(range(draft.size)) for _ in draft.grid]
    for row in draft.grid:
        row[-1] = OPEN


def last_entries(draft: Draft) -> None:
    """Make a chip on which only the last entry of each long list matters.

    Every row lists all columns but the first, and of those only the last has an open slot. The
    other open slots are in the first column.
    """
    draft.buses = [list(range(1, draft.size)) for _ in draft.grid]
    for row in draft.grid[:-1]:
        row[0] = OPEN
    draft.grid[-1][-1] = OPEN


def _fill(draft: Draft, slots: str) -> None:
    """Draw every slot from the characters of `slots`, and let every row list every column."""
    draft.grid = [[draft.choice(slots) for _ in row] for row in draft.grid]
    draft.buses = [list(range(draft.size)) for _ in draft.grid]


EXTREMES = {
    maker.__name__: maker for maker in (all_open, all_usable, all_old, full_lists, last_entries)
}
