"""One run of tabu search on the multi-cover, which finds good picks but proves nothing.

A *pick* is the option of one more component in a column. Taking it meets one unit of the *need*
(the shortfall in supply) of each row that lists the column. A column's *gain* is the weighted need
that one more pick meets, and its *loss* is the weighted need that one fewer leaves unmet. A
*budget* limits the number of certain picks, and a *goal* bounds the chip's total by the need that
is met.

A move adds one pick, and then drops the picks whose loss is least until every budget holds again.
The columns that it changes are tabu for a few moves. The generators yield their work as they go.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from random import Random

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tabu.coverage import Coverage
from chipfit.solver.tuning import MAX_TABU_TENURE, TABU_CANDIDATES, TABU_ENTRIES_PER_WORK


class TabuRun:
    """The state of one tabu run. Between moves, its taken picks exceed no budget.

    Attributes:
        budgets_of: For each pick, a bitset of the indices of the budgets that it counts against.
        budgets_left: For each budget, how many more picks it allows. It is negative if exceeded.
        free: For each column, a stack of its picks that are not taken, with the lowest number on
            top.
        taken: For each column, a stack of its taken picks, which are always its lowest ones.
        tabu_until: For each column, the number of the last move at which it is tabu.
        move: The number of the current move.
    """

    def __init__(self, multicover: MultiCover, random: Random) -> None:
        self.multicover = multicover
        self.random = random
        self.coverage = Coverage(multicover)
        self.budgets_of = [0] * multicover.feeders.pick_count
        for index, budget in enumerate(multicover.budgets):
            for pick in budget.picks:
                self.budgets_of[pick] |= 1 << index
        self.budgets_left = [budget.limit for budget in multicover.budgets]
        self.free: dict[int, list[int]] = {column: [] for column in multicover.columns}
        for pick, column in reversed(list(enumerate(multicover.columns))):
            self.free[column].append(pick)
        self.taken: dict[int, list[int]] = {column: [] for column in self.free}
        self.tabu_until = dict.fromkeys(self.free, 0)
        self.move = 1

    def construct(self, counts: list[int]) -> Iterator[int]:
        """Build the initial solution from the columns' `counts`.

        Take a pick for each component above a column's start (what it can hold without picks), drop
        some until every budget holds, and then add picks greedily while the budgets allow, with
        ties broken at random.
        """
        start = self.multicover.feeders.start
        for column, free in self.free.items():
            for _ in range(min(counts[column] - start[column], len(free))):
                self._take(column)
            yield self._collect_work(passes=0)
        while self._drop_one() is not None:
            yield self._collect_work(passes=1)
        gains = self.coverage.gains
        random = self.random.random
        while columns := self._columns_within_budget():
            self._take(max(columns, key=lambda column: gains[column] + random()))
            yield self._collect_work(passes=2)

    def search(
        self, target: int, max_moves: int, use_weighting: bool
    ) -> Generator[int, None, tuple[int, list[int]]]:
        """Make moves until the picks are good enough for `target`, or the moves run out.

        They are good enough if each row has enough supply for the components already in it, and no
        goal's bound is below `target`. Return a pair: the least of the goals' bounds for the best
        picks seen, and those picks.

        With `use_weighting`, a constraint's weight grows for as long as it is violated. That helps
        to find picks that meet nearly all needs, but misleads where many must stay unmet.
        """
        coverage = self.coverage
        best_objective = coverage.objective()
        best_picks = self._taken_picks()
        while self.move <= max_moves:
            violations = coverage.violations_for(target)
            if not violations:
                break
            focus = self.random.choice(violations)
            for column in self._swap(focus.columns):
                self.tabu_until[column] = self.move + self.random.randint(0, MAX_TABU_TENURE)
            if use_weighting:
                for constraint in coverage.violations_for(target):
                    coverage.increase_weight(constraint)
            # Of equally good picks the latest are kept, so that the next run starts somewhere new.
            if coverage.objective() >= best_objective:
                best_objective = coverage.objective()
                best_picks = self._taken_picks()
            self.move += 1
            yield self._collect_work(passes=TABU_CANDIDATES * 2)
        _, goal_bound = best_objective
        return goal_bound, best_picks

    def _swap(self, focus_columns: list[int]) -> list[int]:
        """Make one move, and return the columns that it has changed.

        The candidates for the new pick are the few columns of greatest gain, and the next few
        among `focus_columns`, which are those of one violated constraint. None of them is tabu.
        """
        coverage = self.coverage
        tabu_until = self.tabu_until
        allowed = [column for column, until in tabu_until.items() if until < self.move]
        droppable = [column for column in allowed if self.taken[column]]
        addable = [column for column in allowed if self.free[column]]
        addable.sort(key=coverage.gains.__getitem__, reverse=True)
        in_focus = [column for column in addable[TABU_CANDIDATES:] if column in focus_columns]
        candidates = addable[:TABU_CANDIDATES] + in_focus[: 2 * TABU_CANDIDATES]
        if not candidates:
            return []

        def swap_score(column: int) -> tuple[int, int]:
            """Score the best swap into `column`. Ties go to the column whose tabu ended first."""
            losses = coverage.losses_after(column)
            loss = min([losses[other] for other in droppable if other != column], default=0)
            return coverage.gains[column] - loss, -tabu_until[column]

        entering = max(candidates, key=swap_score)
        self._take(entering)
        tabu_until[entering] = self.move  # so that it is the last to be dropped again
        changed = [entering]
        while (dropped := self._drop_one()) is not None:
            changed.append(dropped)
        return changed

    def _columns_within_budget(self) -> list[int]:
        """Return the columns whose next pick can be taken without exceeding a budget."""
        exhausted = self._budgets_below(1)
        return [
            column
            for column, free in self.free.items()
            if free and not self.budgets_of[free[-1]] & exhausted
        ]

    def _take(self, column: int) -> None:
        """Take the lowest free pick of `column`."""
        pick = self.free[column].pop()
        self.taken[column].append(pick)
        self._record_change(column, pick, change=1)

    def _drop_one(self) -> int | None:
        """Drop one pick of an exceeded budget and return its column, or None if all budgets hold.

        The choice prefers a column that is not tabu, then the least loss, then the tabu that ended
        first.
        """
        exceeded = self._budgets_below(0)
        if not exceeded:
            return None
        losses = self.coverage.losses
        tabu_until = self.tabu_until
        *_, column = min(
            (tabu_until[column] >= self.move, losses[column], tabu_until[column], column)
            for column, taken in self.taken.items()
            if taken and self.budgets_of[taken[-1]] & exceeded
        )
        pick = self.taken[column].pop()
        self.free[column].append(pick)
        self._record_change(column, pick, change=-1)
        return column

    def _record_change(self, column: int, pick: int, change: int) -> None:
        """Update the coverage and the budgets for a pick that was taken (1) or dropped (-1)."""
        self.coverage.change_picks(column, change)
        for budget in members(self.budgets_of[pick]):
            self.budgets_left[budget] -= change

    def _budgets_below(self, amount: int) -> int:
        """Return a bitset of the budgets that allow fewer than `amount` further picks."""
        return bitset([index for index, left in enumerate(self.budgets_left) if left < amount])

    def _taken_picks(self) -> list[int]:
        return [pick for taken in self.taken.values() for pick in taken]

    def _collect_work(self, passes: int) -> int:
        """Return the work done since the last call, which included `passes` over the columns."""
        entries = self.coverage.entries_touched + passes * len(self.free) + len(self.budgets_left)
        self.coverage.entries_touched = 0
        return 1 + entries // TABU_ENTRIES_PER_WORK
