"""The choice between the built-in simplex and HiGHS."""

from __future__ import annotations

from chipfit.solver.lp.engine import Engine, EngineError, Solution

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.solver.library import Library
    from chipfit.solver.lp.engine import Solving
    from chipfit.solver.relaxation import Numbers


class Automatic(Engine):
    """The simplex until it is outclassed, and then HiGHS for as long as that works."""

    def __init__(self, simplex: Engine, highs: Library, tick: Callable[[], None]) -> None:
        super().__init__(simplex.relaxation)
        self.simplex = self.engine = simplex
        self.highs = highs
        self.tick = tick

    def solve(self, basis: object, target: int) -> Solving:
        if self.engine is self.simplex:
            solving = self.simplex.solve(basis, target)
            try:
                while not self._wants_highs():
                    yield next(solving)
            except StopIteration as ending:
                solution: Solution = ending.value
                return solution
            self.engine = (yield from self.highs.start(self.relaxation, self.tick)) or self.simplex
        try:
            return (yield from self.engine.solve(basis, target))
        except EngineError as error:
            self.highs.give_up(error)
            self.engine = self.simplex
            return (yield from self.simplex.solve(None, target))

    def fractional_rows(self) -> list[Numbers]:
        return self.engine.fractional_rows()

    def sways(self, counts: Numbers) -> Numbers:
        return self.engine.sways(counts)

    def _wants_highs(self) -> bool:
        return not self.highs.has_failed and (self.highs.is_forced or self.simplex.is_outclassed())
