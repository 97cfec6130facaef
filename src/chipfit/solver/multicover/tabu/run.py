"""Tabu search over picks: good choices for a multicover, with no proof that they are the best."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from random import Random

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tabu.coverage import Coverage
from chipfit.solver.tuning import MAX_TABU_TENURE, TABU_CANDIDATES, TABU_ENTRIES_PER_WORK


class TabuRun:
    """The picks that are `made` keep every budget. Those of a column are its lowest.

    `paid_by` has each pick's budgets, as a bitset, and `left` has what each budget has left.
    """

    def __init__(self, multicover: MultiCover, random: Random) -> None:
        self.multicover = multicover
        self.random = random
        self.coverage = Coverage(multicover)
        self.paid_by = [0] * len(multicover.row_sets)
        for index, budget in enumerate(multicover.budgets):
            for pick in budget.picks:
                self.paid_by[pick] |= 1 << index
        self.left = [budget.limit for budget in multicover.budgets]
        self.free: dict[int, list[int]] = {column: [] for column in multicover.columns}
        for pick, column in reversed(list(enumerate(multicover.columns))):
            self.free[column].append(pick)
        self.made: dict[int, list[int]] = {column: [] for column in self.free}
        self.tabu_until = dict.fromkeys(self.free, 0)
        self.move = 1

    def fill(self, counts: list[int]) -> Iterator[int]:
        """Take the picks that `counts` hold and the budgets allow, and then the richest."""
        for column, free in self.free.items():
            for _ in range(min(counts[column] - self.multicover.feeders.start[column], len(free))):
                self._take(column)
            yield self._work(0)
        while self._drop_one():
            yield self._work(1)
        gains, random = self.coverage.gains, self.random.random
        while affordable := self._affordable():
            self._take(max(affordable, key=lambda column: gains[column] + random()))
            yield self._work(2)

    def search(
        self, aim: int, moves: int, is_stressed: bool
    ) -> Generator[int, None, tuple[int, list[int]]]:
        """The best promise seen and its picks, once it reaches `aim` or the moves run out.

        If it `is_stressed`, a need counts for more the longer it is unmet. That finds the picks
        that meet nearly all needs, and misleads where many must stay unmet.
        """
        coverage = self.coverage
        best, picks = coverage.standing(), self._picks()
        while self.move <= moves and (units := coverage.in_the_way(aim)):
            for column in self._swap(self.random.choice(units).columns):
                self.tabu_until[column] = self.move + self.random.randint(0, MAX_TABU_TENURE)
            if is_stressed:
                for unit in coverage.in_the_way(aim):
                    coverage.stress(unit)
            if coverage.standing() >= best:  # of equals the last, so that the next try moves on
                best, picks = coverage.standing(), self._picks()
            self.move += 1
            yield self._work(TABU_CANDIDATES * 2)
        return best[1], picks

    def _swap(self, wanted: list[int]) -> list[int]:
        """Take a pick that is rich, or rich among the `wanted`, and drop what is missed least.

        Returns the columns that have changed.
        """
        coverage, tabu_until = self.coverage, self.tabu_until
        rested = [column for column, until in tabu_until.items() if until < self.move]
        leaving = [column for column in rested if self.made[column]]
        free = sorted(filter(self.free.get, rested), key=coverage.gains.__getitem__, reverse=True)
        candidates = (
            free[:TABU_CANDIDATES]
            + [n for n in free[TABU_CANDIDATES:] if n in wanted][: 2 * TABU_CANDIDATES]
        )

        def merit(column: int) -> tuple[int, int]:
            losses = coverage.losses_after(column)
            loss = min([losses[other] for other in leaving if other != column], default=0)
            return coverage.gains[column] - loss, -tabu_until[column]

        if not candidates:
            return []
        entering = max(candidates, key=merit)
        self._take(entering)
        tabu_until[entering] = self.move
        return [entering, *iter(self._drop_one, None)]

    def _affordable(self) -> list[int]:
        spent = self._budgets_below(1)
        return [n for n, free in self.free.items() if free and not self.paid_by[free[-1]] & spent]

    def _take(self, column: int) -> None:
        self.made[column].append(self.free[column].pop())
        self._count(column, self.made[column][-1], 1)

    def _drop_one(self) -> int | None:
        """Drop the least missed pick of an overspent budget, if any. Returns its column."""
        if not (overspent := self._budgets_below(0)):
            return None
        losses, tabu_until = self.coverage.losses, self.tabu_until
        *_, column = min(
            (tabu_until[column] >= self.move, losses[column], tabu_until[column], column)
            for column, made in self.made.items()
            if made and self.paid_by[made[-1]] & overspent
        )
        self.free[column].append(self.made[column].pop())
        self._count(column, self.free[column][-1], -1)
        return column

    def _count(self, column: int, pick: int, step: int) -> None:
        self.coverage.add(column, step)
        for budget in members(self.paid_by[pick]):
            self.left[budget] -= step

    def _budgets_below(self, amount: int) -> int:
        return bitset([index for index, left in enumerate(self.left) if left < amount])

    def _picks(self) -> list[int]:
        return [pick for made in self.made.values() for pick in made]

    def _work(self, passes: int) -> int:
        """That since the last call, with so many `passes` over the columns."""
        entries, self.coverage.touched = self.coverage.touched, 0
        return 1 + (entries + passes * len(self.free) + len(self.left)) // TABU_ENTRIES_PER_WORK
