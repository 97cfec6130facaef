"""The reasons for the solver's steps, for whoever wants to write them down."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.flow.circulation import Circulation
    from chipfit.solver.lp.relaxation import Relaxation, Terms
    from chipfit.solver.supply.shortage import Shortage
    from chipfit.solver.supply.tables import Table


class Journal:
    """Hooks that do nothing. The bundler leaves them out, with every call of them.

    A step of the descent lies between `begin` and `conclude`. It is a tree of cases, most often
    a single one, each of which is closed by one of the `by_` hooks.
    """

    def begin(self, caps: list[int]) -> None:
        """Every legal layout lies under `caps`."""

    def conclude(self, most: int) -> None:
        """No legal total exceeds `most`."""

    def bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        """From now on, this is why the constraint holds."""

    def cut(self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int) -> None:
        """The constraint is a sum of earlier ones, divided and rounded down."""

    def branch(self, column: int, count: int) -> None:
        """The next case has more than `count` in `column`, and the one after it at most that."""

    def backtrack(self) -> None:
        """The first case of the latest branch is closed."""

    def by_caps(self) -> None:
        """The rows' or the columns' caps sum to little enough."""

    def by_flow(self, cut: int) -> None:
        """The lines in `cut` are a minimum cut."""

    def by_circulation(self, circulation: Circulation) -> None:
        """Its prices bound the total, unless it is stuck."""

    def by_table(self, shortage: Shortage, table: Table, budget: int) -> None:
        """The feeders' `budget` gains too little. The step's other cases no longer matter."""

    def by_sweep(self, shortage: Shortage, visited: int) -> None:
        """No picks keep all its budgets and goals. The step's other cases no longer matter."""

    def by_multipliers(self, relaxation: Relaxation, weights: Terms) -> None:
        """`Relaxation.bound` closes the case with these."""

    def by_fixed_columns(self, upper: list[int], listed: list[int]) -> None:
        """The `listed` columns are fixed, and a flow has found the best layout or none."""
