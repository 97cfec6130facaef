"""A bound on the total together with its reason, from which a proof or an argument is written."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.flow.circulation import Circulation
    from chipfit.solver.lp.relaxation import Relaxation
    from chipfit.solver.supply.shortage import Shortage
    from chipfit.solver.supply.tables import Table


class Bound:
    """No layout under the caps that obeys the buses has a total above `most`. With -1, none exists.

    Each subclass is one kind of reason. A journal refuses a kind that it does not know.
    """

    def __init__(self, most: int) -> None:
        self.most = most


class Overfull(Bound):
    """Some line's old components exceed its cap."""


class ByCaps(Bound):
    """The rows' or the columns' caps sum to so little."""


class ByFlow(Bound):
    """The lines in `cut` are a minimum cut."""

    def __init__(self, most: int, cut: int) -> None:
        super().__init__(most)
        self.cut = cut


class ByCirculation(Bound):
    """Its prices bound the total, unless it is stuck."""

    def __init__(self, most: int, circulation: Circulation) -> None:
        super().__init__(most)
        self.circulation = circulation


class BySearch(Bound):
    """It rests on the caps, and on the buses of these `rows`."""

    def __init__(self, most: int, rows: list[int]) -> None:
        super().__init__(most)
        self.rows = rows


class ByTree(BySearch):
    """Every case of this relaxation is closed, and the journal has heard how."""

    def __init__(self, most: int, relaxation: Relaxation) -> None:
        super().__init__(most, relaxation.rows)
        self.relaxation = relaxation


class ByTable(BySearch):
    """The feeders' `budget` gains too little."""

    def __init__(self, most: int, shortage: Shortage, table: Table, budget: int) -> None:
        super().__init__(most, list(shortage.needs))
        self.shortage = shortage
        self.table = table
        self.budget = budget


class BySweep(BySearch):
    """No picks keep all the shortage's budgets and goals, as so many `visited` nodes have shown."""

    def __init__(self, most: int, shortage: Shortage, visited: int) -> None:
        super().__init__(most, list(shortage.needs))
        self.shortage = shortage
        self.visited = visited
