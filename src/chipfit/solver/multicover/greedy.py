"""A first layout: make the pick that gains most, for as long as some feeder has room for it."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.tuning import LACK_WEIGHT, OWED_WEIGHT


class Greedy:
    """Each row in need has a `worth`: what one more pick on its bus gains. It only falls."""

    def __init__(self, feeders: Feeders) -> None:
        self.feeders = feeders
        self.counts = feeders.counts_after([])
        self.lacks = feeders.needs.copy()
        self.deepest = max(self.lacks.values())
        self.worth = {row: self._worth(row) for row in self.lacks}
        self.served: dict[int, list[int]] = {column: [] for column in feeders.depths}
        for row in self.lacks:
            for column in self.served.keys() & feeders.buses[row]:
                self.served[column].append(row)
        self.room = {row: feeders.room([row]) for row in feeders.rows}
        self.empty = feeders.flow.open[:]  # for each column, the rows that have not filled it

    def choose(self) -> list[int]:
        """The counts after its picks. A gain on the heap may be stale, but is never too low."""
        heap = [(-self._gain(column), column) for column in self.served]
        heapify(heap)
        while heap:
            self.feeders.flow.tick()
            hoped, column = heappop(heap)
            gain = self._gain(column)
            if gain and (gain < -hoped or self._pick(column)):
                heappush(heap, (-gain, column))
        return self.counts

    def _pick(self, column: int) -> bool:
        """By the feeder that has most room, if any can."""
        able = [row for row, room in self.room.items() if room and self.empty[column] >> row & 1]
        if not able or self.counts[column] == self.feeders.caps[column]:
            return False
        feeder = max(able, key=self.room.__getitem__)
        self.room[feeder] -= 1
        self.empty[column] ^= 1 << feeder
        self.counts[column] += 1
        for row in self.served[column]:
            self.lacks[row] -= 1
            self.worth[row] = self._worth(row)
        return True

    def _gain(self, column: int) -> float:
        return sum(map(self.worth.__getitem__, self.served[column]))

    def _worth(self, row: int) -> float:
        lack = self.lacks[row]
        is_owed = lack > self.feeders.room([row])
        return (lack > 0) * (1 + LACK_WEIGHT * lack / self.deepest + OWED_WEIGHT * is_owed)
