"""One step of the bit-sliced branch and bound: pruning, fixing and branching on many nodes at once.

A *pick* is the option of one more component in a column. Taking it meets one unit of the *need*
(the shortfall in supply) of each row that lists the column. A pick's *gain* is the need that it
meets.

At a node each pick is taken, refused or still *free*. Each node has one lane (bit position). A
plain integer here is usually a mask of lanes, and a `SlicedInt` has a value in each lane.
`a ^ a & b` stands for `a & ~b`, which is slower in Python because `~b` is a negative copy.
"""

from __future__ import annotations

from chipfit.solver.bitsets import union
from chipfit.solver.multicover.bitsliced.integers import (
    SlicedInt,
    broadcast,
    count_in_unary,
    count_masks,
    exceeds,
    first_greatest,
    saturating_subtract,
    sliced_sum,
    sum_of_greatest,
)
from chipfit.solver.multicover.bitsliced.nodes import Nodes
from chipfit.solver.multicover.feeders import RowNeeds
from chipfit.solver.multicover.problem import Budget, MultiCover

# For each row in need, a count of picks in unary code: a list of masks, called levels. Level n has
# the lanes in which the count is more than n.
UnaryCounts = dict[int, list[int]]


class Evaluation:
    """The result of bounding a group of nodes, in a search for a total of `target` or more.

    A *solution* is a set of picks that passes three tests:

    - It exceeds no budget (a limit on the number of certain picks).
    - It gives each row enough supply for the components already in it (`multicover.owed`).
    - In every goal (an upper bound on the total), constant + gain >= `target`.

    The owed needs and each goal's needs are, row by row, at most `multicover.needs`.

    Attributes:
        open: The mask of the nodes that are not pruned, including the solved ones.
        solved: The mask of the open nodes whose taken picks are already a solution.
        taken_counts: For each row, the number of taken picks that supply it.
        possible_counts: For each row, the number of taken or free picks that supply it.
        tight: For each row, the mask of the nodes that must take every free pick that supplies it.
        useless: For each pick, the mask of the nodes at which it gains too little to be taken.
    """

    def __init__(self, multicover: MultiCover, nodes: Nodes, target: int) -> None:
        self.multicover = multicover
        self.count = nodes.count
        self.all_lanes = (1 << nodes.count) - 1
        self.open = self.all_lanes
        self.solved = self.all_lanes
        self.taken = nodes.taken
        self.free = nodes.free[:]
        budgets_left = [self._enforce_budget(budget) for budget in multicover.budgets]
        picks_left = budgets_left[0]  # the first budget covers every pick
        self.taken_counts = self._count_by_row(self.taken, extra_levels=0)
        # Two extra levels show whether a row has no free pick to spare, one, or more.
        self.possible_counts = self._count_by_row(
            list(map(int.__or__, self.taken, self.free)), extra_levels=2
        )
        self.tight = dict.fromkeys(multicover.needs, 0)
        self.useless = [0] * len(self.free)
        self._bound_by_free_picks(multicover.owed, min_gain=sum(multicover.owed.values()))
        for goal in multicover.goals:
            missing = self._bound_by_free_picks(goal.needs, min_gain=max(target - goal.constant, 0))
            self._bound_by_best_picks(goal.needs, missing, picks_left)
        self.solved &= self.open

    def solution(self) -> list[int]:
        """Return the picks that one of the solved nodes has taken."""
        lane = self.solved.bit_length() - 1
        return [pick for pick, mask in enumerate(self.taken) if mask >> lane & 1]

    def children(self) -> tuple[Nodes, Nodes]:
        """Return the open nodes' children: those that refuse a pick, and those that take it.

        Each node first takes the picks of its tight rows and refuses its useless ones. It then
        branches on the free pick with the highest branching score.
        """
        fixed = Nodes(self.count, taken=[], free=[])
        for pick, rows in enumerate(self.multicover.served):  # the rows that the pick supplies
            free = self.free[pick]
            forced = free & union([self.tight[row] for row in rows])
            fixed.taken.append(self.taken[pick] | forced)
            fixed.free.append(free ^ free & (forced | self.useless[pick]))
        chosen = first_greatest(self._branching_scores(), fixed.free)
        # A column's picks are taken in order, so refusing one refuses the column's later ones too.
        return fixed.branch(self.open, chosen, self.multicover.columns)

    def _enforce_budget(self, budget: Budget) -> SlicedInt:
        """Prune the nodes that exceed `budget`, and return how much of it each node has left.

        A node that has none left refuses the budget's free picks.
        """
        used = count_masks([self.taken[pick] for pick in budget.picks])
        limit = broadcast(budget.limit, self.all_lanes)
        self._prune(exceeds(used, limit))
        left = saturating_subtract(limit, used)
        has_some_left = union(left)
        for pick in budget.picks:
            self.free[pick] &= has_some_left
        return left

    def _count_by_row(self, masks: list[int], extra_levels: int) -> UnaryCounts:
        """Count each row's picks that are set in `masks`, up to its need plus `extra_levels`."""
        picks_of_row = self.multicover.picks_of_row
        return {
            row: count_in_unary([masks[pick] for pick in picks_of_row[row]], need + extra_levels)
            for row, need in self.multicover.needs.items()
        }

    def _bound_by_free_picks(self, needs: RowNeeds, min_gain: int) -> SlicedInt:
        """Prune the nodes that meet less than `min_gain` of `needs` even with all free picks.

        Where they meet exactly that much, a row with no pick to spare becomes tight. Return the
        gain that each node is still missing with its taken picks alone.
        """
        required = broadcast(min_gain, self.all_lanes)
        max_gain = _need_met(needs, self.possible_counts)
        self._prune(exceeds(required, max_gain))
        no_slack = self.all_lanes ^ exceeds(max_gain, required)
        for row, need in needs.items():
            has_spare_pick = self.possible_counts[row][need]
            self.tight[row] |= no_slack ^ no_slack & has_spare_pick
        missing = saturating_subtract(required, _need_met(needs, self.taken_counts))
        self.solved ^= self.solved & union(missing)
        return missing

    def _bound_by_best_picks(
        self, needs: RowNeeds, missing: SlicedInt, picks_left: SlicedInt
    ) -> None:
        """Prune the nodes whose `picks_left` best free picks together gain less than `missing`.

        As in reduced-cost fixing, a pick is useless if its gain < threshold - slack. The threshold
        is the least gain among those best picks, and the slack is their sum less `missing`.
        """
        gains = [self._gain(pick, needs) for pick in range(len(self.free))]
        max_gain, threshold = sum_of_greatest(gains, self.free, picks_left)
        self._prune(exceeds(missing, max_gain))
        slack = saturating_subtract(max_gain, missing)
        min_useful_gain = saturating_subtract(threshold, slack)
        for pick, gain in enumerate(gains):
            self.useless[pick] |= exceeds(min_useful_gain, gain)

    def _gain(self, pick: int, needs: RowNeeds) -> SlicedInt:
        """Count the rows that `pick` supplies and whose need the taken picks have not met."""
        rows = filter(needs.get, self.multicover.served[pick])
        counts = self.taken_counts
        return count_masks([self.all_lanes ^ counts[row][needs[row] - 1] for row in rows])

    def _branching_scores(self) -> list[SlicedInt]:
        """Return each pick's branching score, which is the sum of the scores of its rows.

        A row with unmet need scores 3 if it has no free pick to spare, 2 if it has one, and
        otherwise 1. So the search decides the most constrained rows first.
        """
        row_scores = {}
        for row, need in self.multicover.needs.items():
            unmet = self.all_lanes ^ self.taken_counts[row][need - 1]
            # These two masks have the unmet lanes with no spare pick, and with at most one.
            few_spares = [unmet ^ unmet & more for more in self.possible_counts[row][need:]]
            row_scores[row] = count_masks([unmet, *few_spares])
        served = self.multicover.served
        scores = {rows: sliced_sum([row_scores[row] for row in rows]) for rows in set(served)}
        return [scores[rows] for rows in served]

    def _prune(self, lanes: int) -> None:
        """Remove the nodes in the mask `lanes` from the open ones."""
        self.open ^= self.open & lanes


def _need_met(needs: RowNeeds, counts: UnaryCounts) -> SlicedInt:
    """Return the sum, over the rows, of the smaller of a row's need and its count of picks."""
    return count_masks([level for row, need in needs.items() for level in counts[row][:need]])
