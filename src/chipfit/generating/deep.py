"""The family "deep": a coverage problem in which each row must be covered two or three times.

The listed columns are divided among up to three feeders, which are the only rows that can fill
them. Each other row has an evenly spread list, and two or three usable slots in columns that no row
lists. One of those slots may hold an old component.

Such a row can fill one slot for each component in the columns on its list. Its number of usable
slots is its *need*. A feeder's *budget* is the number of components that its share allows it.
"""

from __future__ import annotations

from math import ceil

from chipfit.generating.bus_patterns import Lists, circulant_lists, swap_entries
from chipfit.generating.draft import Draft, thousandths
from chipfit.model.chip import OLD, OPEN


def deep(draft: Draft) -> None:
    """Draw a deep chip, on shuffled rows and columns."""
    size = draft.size
    # A smaller chip has no space for this structure, and gets a single open slot.
    if size < 3:
        draft.grid[0][0] = OPEN
        draft.buses[0] = [0]
        return
    need = min(draft.integer(2, 3), size // 3)
    feeder_count = min(draft.integer(1, 3), size // 3)
    list_count = size - max(need, feeder_count)  # also the number of listed columns
    length = min(draft.integer(2 * need + 1, 3 * need), list_count // 2)
    rows = draft.permutation()
    columns = draft.permutation()
    old_count = draft.choice([0, 0, list_count // 10, list_count])
    for index, bus in enumerate(_even_lists(draft, list_count, length)):
        draft.buses[rows[index]] = [columns[column] for column in bus]
        for column in columns[-need:]:
            draft.grid[rows[index]][column] = OPEN
        if index < old_count:
            draft.grid[rows[index]][columns[-1]] = OLD
    for index, column in enumerate(columns[:list_count]):
        feeder = rows[-1 - index % feeder_count]
        draft.grid[feeder][column] = OPEN
        # Listing every column it can fill leaves the feeder unlimited. An empty list might not:
        # with `--empty-bus zero` it keeps the row empty.
        draft.buses[feeder].append(column)
    # A feeder's component covers `length` rows, so the budgets are about enough for every need.
    # `total` assumes that only 85% of that cover is of use, since some goes to rows that are full.
    # A lower estimate gives a higher share, which then still allows the budget.
    budget = ceil(list_count * need / length / feeder_count * draft.uniform(0.9, 1.05))
    total = budget * feeder_count + 0.85 * min(list_count * need, budget * feeder_count * length)
    for feeder in rows[-feeder_count:]:
        draft.shares[feeder] = thousandths(budget, total)  # 1000 * budget / total, rounded up


def _even_lists(draft: Draft, count: int, length: int) -> Lists:
    """Return `count` lists of `length` columns, with every column on equally many of them.

    The lists start as a circulant, and then get no random swaps, a few, or many.
    """
    lists = circulant_lists(count, draft.sample_exactly(range(count), length))
    swap_entries(draft, lists, attempts=draft.choice([0, 2, count * length]))
    return lists
