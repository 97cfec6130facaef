"""The decomposition of a multi-cover into blocks of picks that can be solved separately.

A pick is the option of one more component in a column, and is given here by its *row set*: the
bitset of the rows that it supplies. Two sets of picks are separate *blocks* if no row is supplied
by both. Often a few *linking picks* are all that joins two sets, and a search that branches on
those first is left with blocks. The functions here are heuristics: they affect the size of a
search, and never its result.
"""

from __future__ import annotations

from itertools import accumulate

from chipfit.solver.bitsets import members
from chipfit.solver.multicover.needs import RowSets
from chipfit.solver.tuning import LINKING_PICK_PENALTY, MIN_SPLIT_SAVING, PICKS_PER_DOUBLING


def block_order(row_sets: RowSets) -> list[int]:
    """Return the picks' positions in an order that finishes one block before it starts the next.

    The order is greedy. It goes on with the pick of highest score, among those that share a row
    with an earlier pick if there are any. A pick's score is the sum of its rows' scores. A row
    scores -1 until one of its picks is placed, and then 1 / the number of its picks that remain.
    So the order avoids starting rows, and prefers those that are nearly finished.
    """
    served = [list(members(row_set)) for row_set in row_sets]
    unplaced_of_row: dict[int, set[int]] = {}
    for position, rows in enumerate(served):
        for row in rows:
            unplaced_of_row.setdefault(row, set()).add(position)
    row_scores = dict.fromkeys(unplaced_of_row, -1.0)
    scores = [-float(len(rows)) for rows in served]
    unplaced = set(range(len(row_sets)))
    frontier: set[int] = set()  # the unplaced picks that share a row with a placed one
    order = []
    while unplaced:
        chosen = max(frontier or unplaced, key=scores.__getitem__)
        order.append(chosen)
        unplaced.discard(chosen)
        frontier.discard(chosen)
        for row in served[chosen]:
            remaining = unplaced_of_row[row]
            remaining.discard(chosen)
            if remaining:
                row_score = 1 / len(remaining)
                change = row_score - row_scores[row]
                row_scores[row] = row_score
                frontier |= remaining
                for other in remaining:
                    scores[other] += change
    return order


def best_split(row_sets: RowSets) -> tuple[int, set[int]] | None:
    """Return the best position at which to split the picks, and the row sets of the linking picks.

    The two sides are `row_sets[:position]` and `row_sets[position:]`. The split's saving is the
    number of picks on the smaller side, less a penalty for each linking pick. Return None if the
    saving is too small to be worth a split.
    """
    pick_count = len(row_sets)
    rows_up_to = list(accumulate(row_sets, int.__or__))
    rows_from = list(accumulate(reversed(row_sets), int.__or__))[::-1]
    # To compare positions cheaply, assume one linking pick for each row that both sides supply.
    # A candidate is an estimated saving, a position, and the bitset of those common rows.
    candidates = [(MIN_SPLIT_SAVING - 1, 0, 0)]  # position 0 stands for no split
    for position in range(1, pick_count):
        common_rows = rows_up_to[position - 1] & rows_from[position]
        estimate = (
            min(position, pick_count - position) - LINKING_PICK_PENALTY * common_rows.bit_count()
        )
        candidates.append((estimate, position, common_rows))
    _, position, common_rows = max(candidates)
    linking = _linking_picks(set(row_sets[:position]), set(row_sets[position:]), common_rows)
    linking_count = sum(row_set in linking for row_set in row_sets)
    saving = min(position, pick_count - position) - LINKING_PICK_PENALTY * linking_count
    return (position, linking) if position and saving >= MIN_SPLIT_SAVING else None


def _linking_picks(first: set[int], second: set[int], common_rows: int) -> set[int]:
    """Return a small set of picks without which no row is supplied by both `first` and `second`.

    For each common row, the set has that row's picks from the side that has fewer of them.
    """
    linking: set[int] = set()
    for row in members(common_rows):
        in_first = [row_set for row_set in first if row_set >> row & 1]
        in_second = [row_set for row_set in second if row_set >> row & 1]
        linking.update(in_first if len(in_first) < len(in_second) else in_second)
    return linking


def estimate_log_nodes(row_sets: RowSets) -> int:
    """Estimate log2 of the number of nodes that the search in `tables.py` visits on these picks.

    Each linking pick doubles the search, and of two blocks only the harder one counts.
    """
    split = best_split(row_sets)
    if not split:
        return len(row_sets) // PICKS_PER_DOUBLING
    position, linking = split
    first = [row_set for row_set in row_sets[:position] if row_set not in linking]
    second = [row_set for row_set in row_sets[position:] if row_set not in linking]
    linking_count = len(row_sets) - len(first) - len(second)
    return linking_count + max(estimate_log_nodes(first), estimate_log_nodes(second))
