"""The designed families: maximum coverage problems that are symmetric, or nearly so.

One row, the feeder, has a small share and is the only row that can fill the listed columns. Every
other row has an open slot in a column that no row lists, and can fill that slot only if a column on
its own list is filled. Each family's lists are chosen to defeat weak programs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from math import comb

from chipfit.generating.bus_patterns import DIFFERENCE_SETS, Lists, add_entry, circulant_lists
from chipfit.generating.draft import Draft, thousandths
from chipfit.model.chip import OPEN

# Each clique is a number of columns and a length. Its lists are all the subsets of that length.
CLIQUE_SIZES = (3, 2), (4, 2), (5, 2), (6, 2), (7, 2), (4, 3), (5, 3), (6, 3)


def planes(draft: Draft) -> None:
    """Draw a chip whose lists are disjoint projective planes and biplanes."""
    _build_coverage_chip(draft, _plane_lists(draft, draft.size - 1))


def circulant(draft: Draft) -> None:
    """Draw a chip whose lists are the cyclic shifts of one random list."""
    count = max(draft.size - draft.integer(1, 3), draft.size // 2)
    max_length = min(6, 1 + count // 3)
    offsets = draft.sample(range(count), min_count=min(3, max_length), max_count=max_length)
    _build_coverage_chip(draft, circulant_lists(count, offsets))


def cliques(draft: Draft) -> None:
    """Draw a chip whose lists are all the pairs, or all the triples, in small sets of columns."""
    lists: Lists = []
    first_column = 0
    while True:
        fitting = [clique for clique in CLIQUE_SIZES if len(lists) + comb(*clique) < draft.size]
        if not fitting:
            break
        column_count, length = draft.choice(fitting)
        columns = range(first_column, first_column + column_count)
        lists += map(list, combinations(columns, length))
        first_column += column_count
    _build_coverage_chip(draft, lists)


def flawed(draft: Draft) -> None:
    """Draw a chip as `planes` does, and break its symmetry: a few rows get a second open slot."""
    # Two columns stay unlisted, for the rows' first and second open slots.
    lists = _plane_lists(draft, draft.size - 2)
    with_two_slots = draft.sample(range(len(lists)), min_count=1, max_count=1 + draft.size // 8)
    _build_coverage_chip(draft, lists, with_two_slots)


def bridged(draft: Draft) -> None:
    """Draw a chip as `planes` does, with a few more list entries, which may join the planes."""
    lists = _plane_lists(draft, draft.size - 1)
    for row in draft.sample(range(len(lists)), min_count=2, max_count=2 + draft.size // 20):
        add_entry(draft, lists[row], column_count=len(lists))
    _build_coverage_chip(draft, lists)


def _plane_lists(draft: Draft, max_rows: int) -> Lists:
    """Return random planes and biplanes on disjoint columns, until no more fit in `max_rows`."""
    lists: Lists = []
    while True:
        rows_left = max_rows - len(lists)
        fitting = [(count, offsets) for count, offsets in DIFFERENCE_SETS if count <= rows_left]
        if not fitting:
            return lists
        count, offsets = draft.choice(fitting)
        lists += circulant_lists(count, offsets, first_column=len(lists))


def _build_coverage_chip(draft: Draft, lists: Lists, with_two_slots: Iterable[int] = ()) -> None:
    """Make `draft` the coverage problem with these `lists`, on shuffled rows and columns.

    `with_two_slots` holds the indexes of the lists whose rows get a second open slot.
    """
    if not lists:  # the chip is too small for any pattern
        lists = [[row] for row in range(draft.size - 1)]
    feeder, *rows = draft.permutation()
    columns = draft.permutation()
    times_listed = Counter(column for bus in lists for column in bus)
    # At N = 1 there are no lists, and the feeder gets the only slot.
    for column in times_listed or [0]:
        draft.grid[feeder][columns[column]] = OPEN
        # Listing every column it can fill leaves the feeder unlimited. An empty list might not:
        # with `--empty-bus zero` it keeps the row empty.
        draft.buses[feeder].append(columns[column])
    for row, bus in zip(rows, lists, strict=False):
        draft.grid[row][columns[-1]] = OPEN
        draft.buses[row] = [columns[column] for column in bus]
    for index in with_two_slots:
        draft.grid[rows[index]][columns[-2]] = OPEN
    # If no list has two filled columns, each of the feeder's components lets m other rows fill a
    # slot, where m is `mean_times_listed`. The feeder then holds 1 / (1 + m) of the total. Its
    # share is a little higher, so the best layout has a few overlaps.
    mean_times_listed = times_listed.total() / max(len(times_listed), 1)
    draft.shares[feeder] = thousandths(draft.uniform(1.04, 1.2) / (1 + mean_times_listed))
