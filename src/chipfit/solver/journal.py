"""The reasons for the solver's steps, for whoever wants to write them down."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.flow.circulation import Circulation
    from chipfit.solver.lp.counts.relaxation import CountRelaxation
    from chipfit.solver.lp.relaxation import Relaxation, Terms
    from chipfit.solver.supply.shortage import Shortage
    from chipfit.solver.supply.tables import Table


class Journal:
    """Hooks that do nothing. The bundler leaves them out, with every call of them.

    A step of the descent lies between `begin` and `conclude`, and the last `by_` hook before that
    gives its reason. Meanwhile each relaxation grows a tree of cases of its own, which `by_tree`
    may name.
    """

    def begin(self, caps: list[int]) -> None:
        """Every legal layout lies under `caps`."""

    def conclude(self, most: int) -> None:
        """No legal total exceeds `most`."""

    def close(self, rows: list[int]) -> None:
        """These rows are starved, in this order, and their slots in unlisted columns are closed."""

    def bottleneck(
        self, relaxation: CountRelaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        """From now on, this is why the constraint holds."""

    def cut(
        self, relaxation: CountRelaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        """The constraint is a sum of earlier ones, divided and rounded down."""

    def branch(self, relaxation: Relaxation, column: int, count: int) -> None:
        """The next case has more than `count` in `column`, and the one after it at most that."""

    def backtrack(self, relaxation: Relaxation) -> None:
        """The first case of the latest branch is closed."""

    def case_by_weights(self, relaxation: Relaxation, weights: Terms, most: int) -> None:
        """`Relaxation.bound` closes the case with these."""

    def case_by_flow(self, relaxation: Relaxation, most: int) -> None:
        """The listed columns are fixed, and a flow has found the best layout or none."""

    def by_tree(self, relaxation: Relaxation) -> None:
        """All its cases are closed."""

    def by_caps(self) -> None:
        """The rows' or the columns' caps sum to little enough."""

    def by_flow(self, cut: int) -> None:
        """The lines in `cut` are a minimum cut."""

    def by_circulation(self, circulation: Circulation) -> None:
        """Its prices bound the total, unless it is stuck."""

    def by_table(self, shortage: Shortage, table: Table, budget: int) -> None:
        """The feeders' `budget` gains too little."""

    def by_sweep(self, shortage: Shortage, visited: int) -> None:
        """No picks keep all its budgets and goals."""
