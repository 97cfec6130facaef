"""The family "medley": coverage problems whose traits are independent, so all mixtures occur.

A medley has two kinds of row. A *covered row* has a list of columns (its bus), and can hold one
component for each component in those columns. Its usable slots are all in the last few columns,
which no covered row lists. The number of those slots is its *need*. The *feeders* are the rows that
can fill the listed columns, and their low shares limit how many slots they fill.

The listed columns are divided among one or two *groups* of feeders. Every feeder in a group can
fill every column of that group, so a column may hold several components.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import combinations
from math import ceil

from chipfit.generating.bus_patterns import (
    DIFFERENCE_SETS,
    Lists,
    add_entry,
    circulant_lists,
    swap_entries,
)
from chipfit.generating.draft import Draft, thousandths
from chipfit.model.chip import OLD, OPEN, UNUSABLE

NEEDS = 1, 2, 3, 4, 5, 7, 9, 12
MIN_SIZE = 8  # a smaller chip has no space for the traits

# Small patterns of lists. A ring's lists are the edges of an odd cycle of columns. A plane's are
# the blocks of a projective plane or a biplane. A clique's are all the pairs or triples of a few
# columns.
RINGS = [circulant_lists(length, (0, 1)) for length in (3, 3, 5, 7)]
PLANES = [circulant_lists(count, offsets) for count, offsets in DIFFERENCE_SETS]
CLIQUES = [
    [list(bus) for bus in combinations(range(column_count), length)]
    for column_count, length in ((3, 2), (4, 2), (5, 2), (4, 3), (5, 3))
]


def medley(draft: Draft) -> None:
    """Make `draft` a medley, with as many covered rows as leave space for the feeders."""
    size = draft.size
    if size < MIN_SIZE:
        draft.grid[0] = [OPEN] * size
        draft.buses = [[row] for row in range(size)]
        return
    max_need = draft.choice([need for need in NEEDS if 3 * need <= size])
    group_count = draft.choice([1, 1, 2])
    spare_feeders = draft.integer(1, 3)
    draw_lists = draft.choice(KINDS_OF_LISTS)
    # Try ever fewer covered rows until the feeders fit too. A column gets at most one component
    # from each feeder in its group, so we want feeders_per_group * shortest list >= max_need.
    for max_rows in range(size - max_need, 2, -1):
        lists = draw_lists(draft, max_rows)
        feeders_per_group = ceil(max_need / min(map(len, lists))) + spare_feeders
        if len(lists) + group_count * feeders_per_group <= size:
            break
    # If even the last try did not fit, use as many feeders as there are rows left.
    feeders_per_group = min(feeders_per_group, (size - len(lists)) // group_count)
    Medley(draft, lists, max_need).build(group_count, feeders_per_group)
    draft.shuffle()


class Medley:
    """A medley before it is shuffled: the covered rows come first, and the feeders next.

    Attributes:
        lists: The list of each covered row.
        times_listed: The number of those lists that each listed column is on.
        last_columns: The columns in which the covered rows have their usable slots.
        needs: The need of each covered row.
    """

    def __init__(self, draft: Draft, lists: Lists, max_need: int) -> None:
        self.draft = draft
        self.lists = lists
        self.times_listed = Counter(column for bus in lists for column in bus)
        self.last_columns = range(draft.size - max_need, draft.size)
        spread = draft.choice([0, 0, 2])
        self.needs = [max(1, max_need - draft.integer(0, spread)) for _ in lists]

    def build(self, group_count: int, feeders_per_group: int) -> None:
        """Fill in the draft. The listed columns are divided among the groups of feeders."""
        draft = self.draft
        self._fill_covered_rows()
        # `budget` is the number of components for all the feeders together. Each covers
        # `mean_times_listed` rows, so the budget is about enough for every need. `total` estimates
        # the total of a layout that spends it, with 4% of the cover lost on rows that are already
        # full.
        column_count = len(self.times_listed)
        mean_times_listed = self.times_listed.total() / column_count
        budget = sum(self.needs) / mean_times_listed * draft.uniform(0.93, 1.05)
        total = budget + 0.96 * min(sum(self.needs), budget * mean_times_listed)
        listed = draft.sample_exactly(self.times_listed, column_count)
        feeders = range(len(self.lists), len(self.lists) + group_count * feeders_per_group)
        for index, feeder in enumerate(feeders):
            for column in listed[index % group_count :: group_count]:
                draft.grid[feeder][column] = OPEN
            cap = (round(budget) + index) // len(feeders)  # the caps sum to the budget
            # The half keeps floor(share * total) at `cap` if the estimate is slightly off.
            draft.shares[feeder] = thousandths(cap + 0.5, total)
        self._choose_feeder_buses(feeders)
        if draft.random() < 0.25:  # give a column too low a share for all the covered rows
            column_cap = len(self.lists) * draft.uniform(0.6, 0.95)
            # The columns' shares follow the N rows' shares.
            draft.shares[draft.size + self.last_columns[0]] = thousandths(column_cap, total)
        self._open_stray_slots()

    def _fill_covered_rows(self) -> None:
        """Give each covered row its list and its usable slots, of which one may start filled."""
        draft = self.draft
        old_chance = draft.choice([0, 0, 0.2, 1])
        for row, need in enumerate(self.needs):
            draft.buses[row] = self.lists[row]
            for column in self.last_columns[:need]:
                draft.grid[row][column] = OPEN
            if draft.random() < old_chance:
                draft.grid[row][self.last_columns[need - 1]] = OLD

    def _choose_feeder_buses(self, feeders: range) -> None:
        """Let each feeder list all the columns that it can fill, most of them, or another column.

        Listing them all sets no limit, since the feeder's own components count in those columns. An
        empty list would not do: with `--empty-bus zero` it keeps the row empty.
        """
        draft = self.draft
        kind = draft.choice(["all", "all", "all", "most", "another"])
        for feeder in feeders:
            fillable = [column for column, slot in enumerate(draft.grid[feeder]) if slot == OPEN]
            if kind == "most":
                length = ceil(0.8 * len(fillable))
                draft.buses[feeder] = draft.sample_exactly(fillable, length)
            elif kind == "another":
                draft.buses[feeder] = [self.last_columns[0]]
            else:
                draft.buses[feeder] = fillable

    def _open_stray_slots(self) -> None:
        """Open a few slots anywhere, on half the chips, so that the structure is not exact."""
        draft = self.draft
        for _ in range(draft.choice([0, 0, 3, 12])):
            row = draft.integer(0, draft.size - 1)
            column = draft.integer(0, draft.size - 1)
            if draft.grid[row][column] == UNUSABLE:
                draft.grid[row][column] = OPEN


def _disjoint_patterns(draft: Draft, max_rows: int, patterns: list[Lists]) -> Lists:
    """Return copies of random `patterns` on disjoint columns, until no more fit in `max_rows`.

    No pattern has more columns than rows, so there are at most `max_rows` columns too.
    """
    lists: Lists = []
    first_column = 0
    while True:
        fitting = [pattern for pattern in patterns if len(lists) + len(pattern) <= max_rows]
        if not fitting:
            return lists
        lists += [[first_column + column for column in bus] for bus in draft.choice(fitting)]
        first_column = 1 + max(map(max, lists))


def _ring_lists(draft: Draft, max_rows: int) -> Lists:
    """Return lists that are the edges of disjoint odd cycles."""
    return _disjoint_patterns(draft, max_rows, RINGS)


def _design_lists(draft: Draft, max_rows: int) -> Lists:
    """Return lists that are disjoint planes and cliques."""
    return _disjoint_patterns(draft, max_rows, PLANES + CLIQUES)


def _bridged_lists(draft: Draft, max_rows: int) -> Lists:
    """Return planes and cliques with up to three more entries, which may join them."""
    lists = _design_lists(draft, max_rows)
    column_count = 1 + max(map(max, lists))
    for row in draft.sample_exactly(range(len(lists)), 3):
        add_entry(draft, lists[row], column_count)
    return lists


def _shifted_lists(draft: Draft, max_rows: int) -> Lists:
    """Return the cyclic shifts of one random list."""
    length = _random_length(draft, max_rows)
    return circulant_lists(max_rows, draft.sample_exactly(range(max_rows), length))


def _scrambled_lists(draft: Draft, max_rows: int) -> Lists:
    """Return random lists of one length, with every column on equally many of them."""
    lists = _shifted_lists(draft, max_rows)
    swap_entries(draft, lists, attempts=sum(map(len, lists)))
    return lists


def _independent_lists(draft: Draft, max_rows: int) -> Lists:
    """Return lists of one length, each chosen independently."""
    length = _random_length(draft, max_rows)
    return [draft.sample_exactly(range(max_rows), length) for _ in range(max_rows)]


def _random_length(draft: Draft, column_count: int) -> int:
    """Return a length for lists: from 3 to 8, but at most about a third of the columns."""
    return min(draft.integer(3, 8), 1 + column_count // 3)


KINDS_OF_LISTS: list[Callable[[Draft, int], Lists]] = [
    _ring_lists,
    _design_lists,
    _bridged_lists,
    _shifted_lists,
    _scrambled_lists,
    _independent_lists,
]
