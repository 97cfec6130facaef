"""The most that each budget of picks can gain: branch and bound, block by block."""

from __future__ import annotations

from collections.abc import Generator

from chipfit.solver.multicover.decomposition import best_split
from chipfit.solver.multicover.needs import Needs, RowSets, without
from chipfit.solver.tuning import TABLE_NODE_WORK

Choice = tuple[int, tuple[int, ...]]  # a gain, and the picks that make it, in the order taken
Key = tuple[int, ...]  # a need, and then the picks


class Fork:
    """Two cases: the pick at `position` is taken or refused, or the picks are split there."""

    def __init__(self, is_split: bool, position: int, first: Tree, second: Tree) -> None:
        self.is_split = is_split
        self.position = position
        self.first = first
        self.second = second


class Table:
    """The best choice for each budget up to `budget`, and the `tree` that shows none to be better.

    The last choice serves all larger budgets.
    """

    def __init__(self, key: Key, budget: int, choices: list[Choice], tree: Tree) -> None:
        self.key = key
        self.budget = budget
        self.choices = choices
        self.tree = tree

    def at(self, budget: int) -> Choice:
        return self.choices[min(budget, len(self.choices) - 1)]


Tree = Fork | Table | None  # None: the price bound closes the case


class TableFiller:
    """Fills tables for one `budget`. Those in `memory` serve again if theirs was no smaller."""

    def __init__(self, needs: Needs, budget: int, memory: dict[Key, Table]) -> None:
        self.needs = needs
        self.budget = budget
        self.memory = memory

    def table(self, row_sets: RowSets, need: int) -> Generator[int, None, Table]:
        need = self.needs.of(row_sets, need)
        key = (need, *row_sets)
        if key not in self.memory or self.memory[key].budget < self.budget:
            choices, tree = yield from self._fill(row_sets, need)
            self.memory[key] = Table(key, self.budget, choices, tree)
        return self.memory[key]

    def _fill(
        self, row_sets: RowSets, need: int
    ) -> Generator[int, None, tuple[list[Choice], Tree]]:
        longest = min(self.budget, need.bit_count())  # each pick that is taken meets some need
        yield TABLE_NODE_WORK + len(row_sets) + longest
        if not (split := best_split(row_sets)):
            choices: list[Choice] = [(0, ())] * (longest + 1)
            return choices, (yield from self._search(row_sets, need, choices[0], choices))
        position, ties = split
        if ties:
            return (yield from self._settle(min(ties), row_sets, need, longest))
        first = yield from self.table(row_sets[:position], need)
        second = yield from self.table(row_sets[position:], need)
        choices = _combined(first.choices, second.choices, longest)
        return choices, Fork(True, position, first, second)

    def _settle(
        self, tie: int, row_sets: RowSets, need: int, longest: int
    ) -> Generator[int, None, tuple[list[Choice], Tree]]:
        """Take or refuse a pick that ties two blocks."""
        taken = yield from self.table(*self.needs.take(tie, row_sets, need))
        refused = yield from self.table(without(tie, row_sets), need)
        choices = refused.choices[:1]
        for budget in range(1, longest + 1):
            gain, chosen = taken.at(budget - 1)
            choices.append(max((gain + tie.bit_count(), (tie, *chosen)), refused.at(budget)))
        return choices, Fork(False, row_sets.index(tie), taken, refused)

    def _search(
        self, row_sets: RowSets, need: int, choice: Choice, best: list[Choice]
    ) -> Generator[int, None, Tree]:
        """Improve `best` by adding to `choice`: take the pick that gains most, or refuse it."""
        gain, chosen = choice
        for budget in range(len(chosen), len(best)):
            if best[budget][0] >= gain:
                break
            best[budget] = choice
        bounds = self.needs.bounds(row_sets, need, len(best) - 1 - len(chosen))
        if all(gain + more <= best[budget][0] for budget, more in enumerate(bounds, len(chosen))):
            return None
        yield TABLE_NODE_WORK + len(row_sets)
        row_set = max(row_sets, key=int.bit_count)
        richer = gain + row_set.bit_count(), (*chosen, row_set)
        taken = yield from self._search(*self.needs.take(row_set, row_sets, need), richer, best)
        refused = yield from self._search(without(row_set, row_sets), need, choice, best)
        return Fork(False, row_sets.index(row_set), taken, refused)


def _combined(first: list[Choice], second: list[Choice], longest: int) -> list[Choice]:
    """The choices of two blocks that share no row: each budget is divided in the best way."""
    choices = []
    for total in range(min(longest + 1, len(first) + len(second) - 1)):
        parts = range(max(0, total - len(second) + 1), min(total + 1, len(first)))
        gain, part = max([(first[n][0] + second[total - n][0], n) for n in parts])
        choices.append((gain, first[part][1] + second[total - part][1]))
    return choices
