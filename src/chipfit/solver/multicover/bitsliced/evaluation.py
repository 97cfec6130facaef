"""One visit to many nodes: which are closed, which picks are decided, and where to branch."""

from __future__ import annotations

from chipfit.solver.bitsets import union
from chipfit.solver.multicover.bitsliced.integers import (
    SlicedInt,
    constant,
    difference,
    exceeds,
    first_greatest,
    ladder,
    sum_of_greatest,
    tally,
    total,
)
from chipfit.solver.multicover.bitsliced.nodes import Nodes
from chipfit.solver.multicover.feeders import Demand
from chipfit.solver.multicover.problem import Budget, MultiCover


class Evaluation:
    """Looks for picks that promise a total of `least`, at all of `nodes` at once.

    `open` is the mask of the nodes that may lead to such picks, and `reached` of those that have
    taken them. Rung n of a row's ladder is where it gets more than n: `sure` counts the taken
    picks, and `possible` the free ones too.
    """

    def __init__(self, multicover: MultiCover, nodes: Nodes, least: int) -> None:
        self.multicover = multicover
        self.count = nodes.count
        self.lanes = self.open = self.reached = (1 << nodes.count) - 1
        self.taken = nodes.taken
        self.free = nodes.free[:]
        picks_left, *_ = map(self._keep_to, multicover.budgets)
        self.sure = self._ladders(self.taken, 0)
        self.possible = self._ladders(list(map(int.__or__, self.taken, self.free)), 2)
        self.essential = dict.fromkeys(multicover.needs, 0)  # where a row can spare no free pick
        self.worthless = [0] * len(self.free)
        self._reach(multicover.owed, sum(multicover.owed.values()))
        for goal in multicover.goals:
            missing = self._reach(goal.needs, max(least - goal.held, 0))
            self._afford(goal.needs, missing, picks_left)
        self.reached &= self.open

    def choice(self) -> list[int]:
        """The picks of one node in `reached`."""
        lane = self.reached.bit_length() - 1
        return [pick for pick, mask in enumerate(self.taken) if mask >> lane & 1]

    def children(self) -> tuple[Nodes, Nodes]:
        decided = Nodes(self.count, [], [])
        for pick, rows in enumerate(self.multicover.served):
            free = self.free[pick]
            forced = free & union([self.essential[row] for row in rows])
            decided.taken.append(self.taken[pick] | forced)
            decided.free.append(free ^ free & (forced | self.worthless[pick]))
        chosen = first_greatest(self._urgencies(), decided.free)
        return decided.split(self.open, chosen, self.multicover.columns)

    def _keep_to(self, budget: Budget) -> SlicedInt:
        """Close the nodes that overspend, and refuse what a spent budget cannot pay for."""
        spent = tally([self.taken[pick] for pick in budget.picks])
        limit = constant(budget.limit, self.lanes)
        self._close(exceeds(spent, limit))
        left = difference(limit, spent)
        unspent = union(left)
        for pick in budget.picks:
            self.free[pick] &= unspent
        return left

    def _ladders(self, masks: list[int], beyond: int) -> dict[int, list[int]]:
        return {
            row: ladder([masks[pick] for pick in self.multicover.serving[row]], need + beyond)
            for row, need in self.multicover.needs.items()
        }

    def _reach(self, needs: Demand, gain: int) -> SlicedInt:
        """Close the nodes where all free picks fall short of `gain`. Returns what is missing."""
        wanted = constant(gain, self.lanes)
        within_reach = _met(needs, self.possible)
        self._close(exceeds(wanted, within_reach))
        none_to_spare = self.lanes ^ exceeds(within_reach, wanted)
        for row, need in needs.items():
            self.essential[row] |= none_to_spare ^ none_to_spare & self.possible[row][need]
        missing = difference(wanted, _met(needs, self.sure))
        self.reached ^= self.reached & union(missing)
        return missing

    def _afford(self, needs: Demand, missing: SlicedInt, picks_left: SlicedInt) -> None:
        """Close the nodes where even the richest picks that are left gain less than is `missing`.

        A pick is worthless if it would do so in place of the poorest of those.
        """
        gains = [self._gain(pick, needs) for pick in range(len(self.free))]
        most, cutoff = sum_of_greatest(gains, self.free, picks_left)
        self._close(exceeds(missing, most))
        least_gain = difference(cutoff, difference(most, missing))
        for pick, gain in enumerate(gains):
            self.worthless[pick] |= exceeds(least_gain, gain)

    def _gain(self, pick: int, needs: Demand) -> SlicedInt:
        rows = filter(needs.get, self.multicover.served[pick])
        return tally([self.lanes ^ self.sure[row][needs[row] - 1] for row in rows])

    def _urgencies(self) -> list[SlicedInt]:
        """A row in need counts once, twice if it has one free pick to spare, and thrice if none."""
        weights = {}
        for row, need in self.multicover.needs.items():
            short = self.lanes ^ self.sure[row][need - 1]
            spares = [short ^ short & rung for rung in self.possible[row][need:]]
            weights[row] = tally([short, *spares])
        served = self.multicover.served
        urgency = {rows: total([weights[row] for row in rows]) for rows in set(served)}
        return [urgency[rows] for rows in served]

    def _close(self, lanes: int) -> None:
        self.open ^= self.open & lanes


def _met(needs: Demand, ladders: dict[int, list[int]]) -> SlicedInt:
    return tally([rung for row, need in needs.items() for rung in ladders[row][:need]])
