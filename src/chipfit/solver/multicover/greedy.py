"""The greedy algorithm for the multi-cover, which gives a first layout quickly.

A *pick* is the option of one more component in a column. Taking it meets one unit of the *need*
(the shortfall in supply) of each row that lists the column. The algorithm keeps taking the pick
that does most for those rows. Each pick needs a *feeder*: a row that has an open slot in the column
and is below its cap. This is the lazy greedy algorithm: scores only fall, so they wait on a heap
and are recomputed only when they reach its top.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.tuning import OWED_WEIGHT, UNMET_NEED_WEIGHT


class Greedy:
    """One run of the greedy algorithm. A column's score is the sum of its rows' scores.

    Attributes:
        counts: The lines' counts after the picks so far.
        unmet: For each row in need, the need that is left. It is negative if there is a surplus.
        row_scores: For each row in need, the value of one more pick on its bus.
        rows_of_column: For each column that has picks, the rows in need that list it.
        room: For each feeder, how many more components its cap allows.
        empty_slots: For each column, a bitset of the rows whose slot in it is open and not filled.
    """

    def __init__(self, feeders: Feeders) -> None:
        self.feeders = feeders
        self.counts = feeders.counts_after([])
        self.unmet = feeders.needs.copy()
        self.max_need = max(self.unmet.values())
        self.row_scores = {row: self._row_score(row) for row in self.unmet}
        self.rows_of_column: dict[int, list[int]] = {
            column: [] for column in feeders.picks_per_column
        }
        for row in self.unmet:
            for column in self.rows_of_column.keys() & feeders.buses[row]:
                self.rows_of_column[column].append(row)
        self.room = {row: feeders.room([row]) for row in feeders.rows}
        self.empty_slots = feeders.flow.open[:]

    def choose(self) -> list[int]:
        """Take picks until no useful one is left, and return the lines' counts after them."""
        # A score on the heap may be out of date, but is never too low.
        heap = [(-self._column_score(column), column) for column in self.rows_of_column]
        heapify(heap)
        while heap:
            self.feeders.flow.tick()  # This raises if the run must stop.
            negated_score, column = heappop(heap)
            score = self._column_score(column)
            if not score:
                continue
            is_out_of_date = score < -negated_score
            if is_out_of_date or self._try_pick(column):
                heappush(heap, (-score, column))
        return self.counts

    def _try_pick(self, column: int) -> bool:
        """Add to `column` from the feeder with most room. Return whether that was possible."""
        empty = self.empty_slots[column]
        candidates = [row for row, room in self.room.items() if room and empty >> row & 1]
        if not candidates or self.counts[column] == self.feeders.caps[column]:
            return False
        feeder = max(candidates, key=self.room.__getitem__)
        self.room[feeder] -= 1
        self.empty_slots[column] ^= 1 << feeder
        self.counts[column] += 1
        for row in self.rows_of_column[column]:
            self.unmet[row] -= 1
            self.row_scores[row] = self._row_score(row)
        return True

    def _column_score(self, column: int) -> float:
        return sum(map(self.row_scores.__getitem__, self.rows_of_column[column]))

    def _row_score(self, row: int) -> float:
        """Return the value to `row` of one more unit of supply.

        The value is higher if much of the row's need is unmet, and far higher if even its old
        (already placed) components are short of supply.
        """
        unmet = self.unmet[row]
        if unmet <= 0:
            return 0.0
        score = 1 + UNMET_NEED_WEIGHT * unmet / self.max_need
        # unmet = cap - supply and room = cap - old, so this says that supply < old.
        is_owed = unmet > self.feeders.room([row])
        return score + OWED_WEIGHT if is_owed else score
