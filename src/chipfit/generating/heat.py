"""The families "heat" and "heat-diagonal", on which the shares alone make the problem hard.

A *line* is a row or a column, and may hold floor(share * total) components: its *cap*. A layout is
planted first, and the shares are set so that it only just fits. At totals near the planted one, the
rounded caps often sum to less than the total. So the legal totals are not consecutive, and it takes
a maximum flow to reach one.

Many of the chips also hold a *float trap*: a line whose cap comes out one too low if it is computed
in floating point.
"""

from __future__ import annotations

from itertools import pairwise
from struct import pack, unpack

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.model.chip import OLD, OPEN, UNUSABLE

# Float traps for doubles, each as a line's count and the total. For example, int(0.29 * 100) is 28.
DOUBLE_TRAPS = (27, 375), (27, 750), (29, 50), (29, 100), (29, 200)
TRIES_PER_SLOT = 20  # random cycles that are tried while a layout is planted


def heat(draft: Draft) -> None:
    """Draw a chip with tight shares, on which every row's list is empty (T = 0)."""
    _draw_grid_and_shares(draft)
    draft.shuffle()


def heat_diagonal(draft: Draft) -> None:
    """Draw a chip with tight shares, on which row i lists just column i."""
    _draw_grid_and_shares(draft)
    draft.buses = [[row] for row in range(draft.size)]


def _draw_grid_and_shares(draft: Draft) -> None:
    """Plant a layout, hide it among more open slots, and set shares that only just allow it."""
    size = draft.size
    kind = draft.choice(["trap", "trap", "trap", "tight", "tight", "loose"])
    traps = _float_traps(size) if kind == "trap" else []
    trap_count = 0  # the components in the trap's line, or 0 for a chip with no trap
    total = max(1, int(size * size * draft.uniform(0.3, 0.6)))
    if traps:
        trap_count, total = draft.choice(traps)
    _plant_layout(draft, trap_count, total)
    row_counts = [row.count(OPEN) for row in draft.grid]
    total = sum(row_counts)  # planting may fall short

    old_chance = draft.choice([0, draft.uniform(0.2, 0.5)])
    open_chance = draft.uniform(0.15, 0.45) * total / size**2
    # Make some planted slots old components, and open some other slots as decoys.
    for row in draft.grid:
        for column, slot in enumerate(row):
            is_planted = slot == OPEN
            if draft.random() < (old_chance if is_planted else open_chance):
                row[column] = OLD if is_planted else OPEN

    column_counts = row_counts  # column i holds as many as row i
    for line, count in enumerate(row_counts + column_counts):
        slack = draft.uniform(0, 1.5) if kind == "loose" else 0
        share = (int(FULL_SHARE * (count + slack)) + total - 1) // total  # rounded up
        draft.shares[line] = min(FULL_SHARE, share)
    if old_chance and draft.random() < 0.5:
        # Lower some shares, so that the planted layout no longer fits. Another one seldom does.
        for line in draft.sample(range(2 * size), min_count=1 + size // 5, max_count=size):
            # Take off a little over half a component's worth, which is 1 / (2 * total).
            draft.shares[line] = max(draft.shares[line] - 1 - FULL_SHARE // (2 * total), 0)


def _float_traps(size: int) -> list[tuple[int, int]]:
    """Return the float traps that fit on a chip of this size, each as a count and a total.

    Doubles go wrong only from a count of 27. Smaller chips get traps for single precision instead.
    """

    def fits(count: int, total: int) -> bool:
        # The trap's row and column cross in one slot, so they hold 2 * count - 1 components. The
        # other rows are filled to at most 80%, so that random cycles can still be planted.
        return count <= size and 2 * count - 1 <= total <= count + 0.8 * size * (size - 1)

    double_traps = [trap for trap in DOUBLE_TRAPS if fits(*trap)]
    if double_traps:
        return double_traps
    return [
        (count, total)
        for count in range(1, size + 1)
        for total in range(size, size * size)
        # The share count / total must be exact in thousandths, and be rounded down as a float32.
        if fits(count, total) and FULL_SHARE * count % total == 0
        if unpack("f", pack("f", count / total))[0] * total < count
    ]


def _plant_layout(draft: Draft, trap_count: int, total: int) -> None:
    """Open up to `total` slots, with as many in each row i as in column i.

    If `trap_count` is not 0, one row and its column get exactly that many. The slots are opened in
    cycles, since a cycle adds as much to each row as to its column.
    """
    trap, *others = draft.permutation()
    # Each of these cycles adds one slot to the trap's row and one to its column.
    trap_cycles = [[trap], *([trap, other] for other in others)][:trap_count]
    remaining = total
    for cycle in trap_cycles:
        remaining -= _open_cycle(draft, cycle)
    indexes = others if trap_count else [trap, *others]
    # An index that is repeated here is drawn more often, which makes the counts uneven.
    weighted_indexes = [index for index in indexes for _ in range(draft.integer(1, 3))]
    for _ in range(TRIES_PER_SLOT * draft.size**2):
        if not (remaining and weighted_indexes):
            return
        cycle = [draft.choice(weighted_indexes) for _ in range(draft.integer(1, min(remaining, 3)))]
        remaining -= _open_cycle(draft, list(dict.fromkeys(cycle)))


def _open_cycle(draft: Draft, cycle: list[int]) -> int:
    """Open the slot in row i and column j for each step from i to j around `cycle`.

    Return the number of slots opened. None is opened if any of them is open already.
    """
    slots = list(pairwise([*cycle, cycle[0]]))
    if any(draft.grid[row][column] != UNUSABLE for row, column in slots):
        return 0
    for row, column in slots:
        draft.grid[row][column] = OPEN
    return len(slots)
