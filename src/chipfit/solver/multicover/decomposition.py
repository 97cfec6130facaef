"""Where picks fall apart into blocks, once the few picks that tie the blocks are settled."""

from __future__ import annotations

from itertools import accumulate

from chipfit.solver.bitsets import members
from chipfit.solver.multicover.needs import RowSets
from chipfit.solver.tuning import MIN_SPLIT_SAVING, PICKS_PER_DOUBLING, PICKS_PER_TIE


def block_order(row_sets: RowSets) -> list[int]:
    """The picks' positions, in an order that finishes one cluster before it starts another."""
    rows = [list(members(row_set)) for row_set in row_sets]
    waiting: dict[int, set[int]] = {}
    for position, served in enumerate(rows):
        for row in served:
            waiting.setdefault(row, set()).add(position)
    # A pick is drawn by each begun row, the more so as it is nearer its end, and held back by each
    # row that it would begin.
    row_pull = dict.fromkeys(waiting, -1.0)
    pull = [-float(len(served)) for served in rows]
    left, near, order = set(range(len(row_sets))), set[int](), []
    while left:
        chosen = max(near or left, key=pull.__getitem__)
        order.append(chosen)
        for group in (left, near, *map(waiting.__getitem__, rows[chosen])):
            group.discard(chosen)
        for row in rows[chosen]:
            if others := waiting[row]:
                change, row_pull[row] = 1 / len(others) - row_pull[row], 1 / len(others)
                near |= others
                for other in others:
                    pull[other] += change
    return order


def best_split(row_sets: RowSets) -> tuple[int, set[int]] | None:
    """The position at which a split promises to save most, and the picks that tie its two sides."""
    count = len(row_sets)
    before = list(accumulate(row_sets, int.__or__))
    after = list(accumulate(reversed(row_sets), int.__or__))[::-1]
    hopes = [(MIN_SPLIT_SAVING - 1, 0, 0)]  # position 0 stands for no split
    for position in range(1, count):
        shared = before[position - 1] & after[position]
        hope = min(position, count - position) - PICKS_PER_TIE * shared.bit_count()
        hopes.append((hope, position, shared))
    _, position, shared = max(hopes)
    ties = _ties(set(row_sets[:position]), set(row_sets[position:]), shared)
    saving = min(position, count - position) - PICKS_PER_TIE * sum(
        row_set in ties for row_set in row_sets
    )
    return (position, ties) if position and saving >= MIN_SPLIT_SAVING else None


def _ties(first: set[int], second: set[int], shared: int) -> set[int]:
    """Few picks without which no row is supplied from both sides: for each row, the fewer."""
    ties: set[int] = set()
    for row in members(shared):
        ours, theirs = [
            [row_set for row_set in side if row_set >> row & 1] for side in (first, second)
        ]
        ties.update(ours if len(ours) < len(theirs) else theirs)
    return ties


def doublings(row_sets: RowSets) -> int:
    """An estimate of the search's size, as a power of two."""
    if not (split := best_split(row_sets)):
        return len(row_sets) // PICKS_PER_DOUBLING
    position, ties = split
    sides = row_sets[:position], row_sets[position:]
    largest = max(
        [doublings([row_set for row_set in side if row_set not in ties]) for side in sides]
    )
    return largest + sum([row_set in ties for row_set in row_sets])
