"""Branch and bound on the multi-cover, with decomposition into blocks and memoisation.

A *pick* is the option of one more component in a column. Taking it meets one unit of the *need*
(the shortfall in supply) of each row that lists the column. A *table* gives the greatest gain (the
amount of need that is met) for each number of picks. Blocks of picks that supply no row in common
get a table each, and those are combined by a (max, +) convolution. So the blocks' search trees add
up, where in a single search they would multiply.

A pick is held as its `row_set`, the bitset of the rows in need that it supplies, and `need` is all
rows' needs packed into one integer, with a bit for each unit. `UnaryNeeds` does the arithmetic
on both, and takes a row out of every row set once its need is met. The picks come ordered so that
a block's are adjacent (see `decomposition.py`). A `budget` is a maximum number of picks. The
generators yield their work (counted effort) as they go.
"""

from __future__ import annotations

from collections.abc import Generator

from chipfit.solver.multicover.decomposition import best_split
from chipfit.solver.multicover.needs import RowSets, UnaryNeeds, refuse_pick
from chipfit.solver.tuning import TABLE_NODE_WORK

Choice = tuple[int, tuple[int, ...]]  # a gain, and the picks that achieve it, in the order taken
TableKey = tuple[int, ...]  # identifies a subproblem: its packed need, followed by its picks


class TableBranch:
    """An inner node of a table's search tree, which is kept so that a proof can be written.

    `position` is an index into the subproblem's list of picks. If `is_split`, then `first` is the
    tree for the picks before it, and `second` the tree for the rest.
    Otherwise the pick at `position` is taken in `first` and refused in `second`.
    """

    def __init__(self, is_split: bool, position: int, first: TableTree, second: TableTree) -> None:
        self.is_split = is_split
        self.position = position
        self.first = first
        self.second = second


class Table:
    """The best choice of picks in one subproblem, for each number of picks up to `budget`.

    Item b of `choices` has at most b picks. If the list ends early, its last item is also the
    best for larger numbers. `tree` is the search tree that shows no choice to be better.
    """

    def __init__(self, key: TableKey, budget: int, choices: list[Choice], tree: TableTree) -> None:
        self.key = key
        self.budget = budget
        self.choices = choices
        self.tree = tree

    def best_choice(self, budget: int) -> Choice:
        """Return the best choice of at most `budget` picks."""
        return self.choices[min(budget, len(self.choices) - 1)]


TableTree = TableBranch | Table | None  # None is a leaf, pruned by `UnaryNeeds.gain_bounds`


class TableFiller:
    """The search that fills tables for up to `budget` picks.

    `cache` holds the finished tables. A table is reused if it was filled for at least this budget.
    """

    def __init__(self, needs: UnaryNeeds, budget: int, cache: dict[TableKey, Table]) -> None:
        self.needs = needs
        self.budget = budget
        self.cache = cache

    def table(self, row_sets: RowSets, need: int) -> Generator[int, None, Table]:
        """Return the table of these picks and this need, from the cache if it is there."""
        need = self.needs.restrict(row_sets, need)
        key = (need, *row_sets)
        if key not in self.cache or self.cache[key].budget < self.budget:
            choices, tree = yield from self._fill(row_sets, need)
            self.cache[key] = Table(key, self.budget, choices, tree)
        return self.cache[key]

    def _fill(
        self, row_sets: RowSets, need: int
    ) -> Generator[int, None, tuple[list[Choice], TableTree]]:
        """Return a new table's choices and tree. Split the picks into blocks where that pays."""
        max_picks = min(self.budget, need.bit_count())  # each pick that is taken meets some need
        yield TABLE_NODE_WORK + len(row_sets) + max_picks
        split = best_split(row_sets)
        if not split:
            no_picks: Choice = (0, ())
            choices = [no_picks] * (max_picks + 1)
            tree = yield from self._search(row_sets, need, no_picks, choices)
            return choices, tree
        position, linking = split  # `linking` has the picks that still join the two sides
        if linking:  # Any of them would do, and `min` makes the choice repeatable.
            return (yield from self._branch_on_linking(min(linking), row_sets, need, max_picks))
        first = yield from self.table(row_sets[:position], need)
        second = yield from self.table(row_sets[position:], need)
        choices = _convolve_choices(first.choices, second.choices, max_picks)
        return choices, TableBranch(is_split=True, position=position, first=first, second=second)

    def _branch_on_linking(
        self, row_set: int, row_sets: RowSets, need: int, max_picks: int
    ) -> Generator[int, None, tuple[list[Choice], TableTree]]:
        """Return the choices and tree from taking or refusing `row_set`, which links two blocks."""
        picks_after, need_after = self.needs.take(row_set, row_sets, need)
        taken = yield from self.table(picks_after, need_after)
        refused = yield from self.table(refuse_pick(row_set, row_sets), need)
        choices = refused.choices[:1]
        for budget in range(1, max_picks + 1):
            gain, chosen = taken.best_choice(budget - 1)
            with_pick = (gain + row_set.bit_count(), (row_set, *chosen))
            choices.append(max(with_pick, refused.best_choice(budget)))
        return choices, TableBranch(
            is_split=False, position=row_sets.index(row_set), first=taken, second=refused
        )

    def _search(
        self, row_sets: RowSets, need: int, choice: Choice, best: list[Choice]
    ) -> Generator[int, None, TableTree]:
        """Search the extensions of `choice` by branch and bound, and return the search tree.

        `best` has the incumbent for each number of picks, and is updated in place. A node is
        pruned if it can improve none of them. Otherwise the search branches on the pick that gains
        most.
        """
        gain, chosen = choice
        for budget in range(len(chosen), len(best)):
            if best[budget][0] >= gain:
                break
            best[budget] = choice
        # Item k bounds the further gain from k more picks.
        bounds = self.needs.gain_bounds(row_sets, need, len(best) - 1 - len(chosen))
        if all(gain + more <= best[budget][0] for budget, more in enumerate(bounds, len(chosen))):
            return None
        yield TABLE_NODE_WORK + len(row_sets)
        row_set = max(row_sets, key=int.bit_count)
        with_pick = (gain + row_set.bit_count(), (*chosen, row_set))
        picks_after, need_after = self.needs.take(row_set, row_sets, need)
        taken = yield from self._search(picks_after, need_after, with_pick, best)
        refused = yield from self._search(refuse_pick(row_set, row_sets), need, choice, best)
        return TableBranch(
            is_split=False, position=row_sets.index(row_set), first=taken, second=refused
        )


def _convolve_choices(first: list[Choice], second: list[Choice], max_picks: int) -> list[Choice]:
    """Return the best choices for two blocks together, by dividing each budget in the best way."""
    choices = []
    for budget in range(min(max_picks + 1, len(first) + len(second) - 1)):
        parts = range(max(0, budget - len(second) + 1), min(budget + 1, len(first)))
        gain, in_first = max([(first[part][0] + second[budget - part][0], part) for part in parts])
        choices.append((gain, first[in_first][1] + second[budget - in_first][1]))
    return choices
