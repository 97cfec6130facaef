"""Regular patterns for the rows' lists of columns (their buses).

The families that pose a coverage problem are built from these: a column is a set, and it covers the
rows that list it.
"""

from __future__ import annotations

from collections.abc import Iterable

from chipfit.generating.draft import Draft

Lists = list[list[int]]  # the columns that each row lists

# Cyclic difference sets, each as a modulus and its offsets. Their circulants are block designs: the
# projective planes of order 2 and 3, where any two lists have one column in common, and two
# biplanes, where they have two.
DIFFERENCE_SETS = (7, (0, 1, 3)), (13, (0, 1, 3, 9)), (11, (1, 3, 4, 5, 9)), (7, (0, 1, 2, 4))


def circulant_lists(count: int, offsets: Iterable[int], first_column: int = 0) -> Lists:
    """Return the `count` cyclic shifts of `offsets`, over `count` columns from `first_column`.

    For example, a count of 3 and the offsets (0, 1) give [0, 1], [1, 2] and [2, 0].
    """
    return [
        [first_column + (shift + offset) % count for offset in offsets] for shift in range(count)
    ]


def swap_entries(draft: Draft, lists: Lists, attempts: int) -> None:
    """Swap random entries between `lists`, in place. Each column stays on as many lists as before.

    An attempt is skipped if it would put a column on one list twice.
    """
    for _ in range(attempts):
        first = draft.choice(lists)
        second = draft.choice(lists)
        first_index = draft.integer(0, len(first) - 1)
        second_index = draft.integer(0, len(second) - 1)
        if first[first_index] not in second and second[second_index] not in first:
            first[first_index], second[second_index] = second[second_index], first[first_index]


def add_entry(draft: Draft, bus: list[int], column_count: int) -> None:
    """Add to `bus` a random one of the first `column_count` columns that it lacks, if any."""
    missing = [column for column in range(column_count) if column not in bus]
    bus.extend(draft.sample_exactly(missing, 1))
