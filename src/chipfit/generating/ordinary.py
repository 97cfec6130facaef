"""The families with random slots, shares and lists, and two simple coverage families.

A row's *list* (its bus) is the columns that together must hold at least as many components as the
row. A *line* is a row or a column; `draft.shares` has the rows first. An *old* component is on the
chip from the start. In a coverage family, the *feeders* are the rows that can fill the listed
columns.
"""

from __future__ import annotations

from chipfit.generating.draft import FULL_SHARE, Draft, thousandths
from chipfit.model.chip import OLD, OPEN, UNUSABLE


def scatter(draft: Draft, *, with_old: bool = True) -> None:
    """Draw random slots and shares, and leave the lists empty.

    The density of usable slots differs from line to line, so that both heat and buses can bind.
    """
    size = draft.size
    density = draft.uniform(min(0.9, 0.15 + 2 / size), 1)
    unevenness = draft.uniform(0, min(0.8, size / 12))
    line_densities = [1 - unevenness * draft.random() for _ in range(2 * size)]
    old_chance = draft.choice([0, 0.01, 0.03, 0.08])
    if not with_old:
        old_chance = 0
    for row in range(size):
        for column in range(size):
            if draft.random() < density * line_densities[row] * line_densities[size + column]:
                draft.grid[row][column] = OLD if draft.random() < old_chance else OPEN
    # Shares that sum to barely 1 lose too much to rounding down, and leave only the empty layout.
    # Rounding loses up to one component in each line, so the margin is greater where lines hold
    # few. The divisor is the expected number of usable slots in a line: a slot's chance has its
    # row's and its column's density as factors, and each has the mean 1 - unevenness / 2.
    min_share_sum = 1.15 + 1.5 / (density * size * (1 - unevenness / 2) ** 2)
    for lines in range(size), range(size, 2 * size):
        tight_factor = draft.uniform(1, 1.4)
        loose_factor = draft.uniform(1, 3.5)
        share_sum = min_share_sum * (loose_factor if draft.random() < 0.3 else tight_factor)
        for line in lines:
            # `thousandths(x)` is 1000 * x, rounded up, and at most 1000.
            draft.shares[line] = thousandths(share_sum / size * draft.uniform(0.65, 1.35))


def diagonal(draft: Draft) -> None:
    """Draw a random chip on which row i lists just column i."""
    scatter(draft)
    draft.buses = [[row] for row in range(draft.size)]


def permutation(draft: Draft) -> None:
    """Draw a random chip on which each row lists one column, and no two list the same."""
    scatter(draft)
    draft.buses = [[column] for column in draft.permutation()]


def random_lists(
    draft: Draft, min_length: int, max_length: int | None, *, first_half_only: bool = False
) -> None:
    """Draw a random chip with random lists. A `max_length` of None allows any length.

    With `first_half_only`, no row lists a column in the second half.
    """
    scatter(draft)
    columns = range((draft.size + 1) // 2 if first_half_only else draft.size)
    draft.buses = [
        draft.sample(columns, min_count=min_length, max_count=max_length or draft.size)
        for _ in draft.grid
    ]


def cover(draft: Draft) -> None:
    """Draw a maximum coverage problem whose budget comes from a bus, not from a share.

    The first few rows are feeders, and can fill the columns that stand for the sets. They list only
    the first column, which has `budget` old components and no open slot. So each feeder can fill at
    most `budget` slots. The other rows have open slots in a few unlisted columns, and most of them
    list some of the sets.
    """
    size = draft.size
    feeder_count = draft.integer(1, max(1, size // 10))
    unlisted_count = draft.integer(1, max(1, size // 8))
    set_columns = range(unlisted_count + 1, size)
    for row in range(feeder_count):
        for column in set_columns:
            draft.grid[row][column] = OPEN if draft.random() < 0.65 else UNUSABLE
        draft.buses[row] = [0]
    budget = draft.integer(1, max(1, size // 4 // feeder_count))
    max_length = draft.integer(3, 6)
    for row in range(feeder_count, size):
        for column in range(1, min(unlisted_count + 1, size)):
            draft.grid[row][column] = OPEN if draft.random() < 0.7 else UNUSABLE
        if row < feeder_count + budget:
            draft.grid[row][0] = OLD
        else:
            draft.buses[row] = draft.sample(set_columns, min_count=2, max_count=max_length)
    # With N = 1 there are no sets, and nothing above has opened a slot.
    if size == 1:
        draft.grid[0][0] = OPEN


def rings(draft: Draft) -> None:
    """Draw a coverage problem whose lists are the edges of disjoint cycles, mostly odd ones.

    The first row is the feeder. Each other row can fill one slot if either column on its list is
    filled.
    """
    size = draft.size
    draft.grid[0] = [UNUSABLE if size > 1 else OPEN] + [OPEN] * (size - 1)
    columns = draft.sample_exactly(range(1, size), size)
    row = 1
    while columns:
        length = draft.choice([3, 3, 3, 5, 5, 7, 9])
        if len(columns) < length + 3:  # too few would be left for another cycle
            length = len(columns)
        ring = columns[:length]
        columns = columns[length:]
        for index, column in enumerate(ring):
            draft.grid[row][0] = OPEN
            draft.buses[row] = list({column, ring[index - 1]})
            row += 1
    # A filled column lets at most two other rows fill a slot, so the feeder holds at least a third
    # of the total. Its share, in thousandths, is close to that third.
    draft.shares[0] = draft.integer(325, 370) if size > 3 else FULL_SHARE
