"""Drop rules for as long as the rest still forbid a better answer."""

from __future__ import annotations

from fractions import Fraction

from chipfit.explaining.explanation import Explanation, describe_rule
from chipfit.result import Result
from chipfit.solver.clock import Clock
from chipfit.solver.descent import Descent
from chipfit.solver.lp.choice import engine_maker
from chipfit.solver.rules import Rules
from chipfit.solver.watch import Watch


class WitnessFoundError(Exception):
    pass


class Reduction(Watch):
    """A deletion filter. Rule n < 2N is the heat of line n, and 2N + row is that row's bus.

    `kept` always suffices. A rule that a larger set needs is needed by every subset that suffices,
    so one pass leaves it irreducible.
    """

    def __init__(self, result: Result, clock: Clock) -> None:
        self.result = result
        self.clock = clock
        self.make_engine = engine_maker("auto")
        self.rules = Rules(result.chip)
        self.lines = 2 * result.chip.size
        self.kept = {*range(self.lines), *(self.lines + row for row in self.rules.buses)}
        self.least = self.rules.old_total + (0 if result.added is None else result.added + 1)

    def run(self) -> None:
        self._drop(sorted(self.kept, key=self._appeal))

    def explanation(self, *, irreducible: bool) -> Explanation:
        rules = tuple(describe_rule(self.result, self.rules, rule) for rule in sorted(self.kept))
        return Explanation(self.result, rules, irreducible)

    def tick(self) -> None:
        self.clock.tick()
        if self.descent.gap.filled:
            raise WitnessFoundError

    def _appeal(self, rule: int) -> tuple[Fraction, int]:
        """Rules tried last tend to stay. The plainest are heat rules that old components strain."""
        if rule >= self.lines:
            return Fraction(-1), -rule
        if self.result.added is not None:
            return Fraction(0), -rule
        old, (top, bottom) = self.rules.old[rule], self.rules.shares[rule]
        return Fraction(old * bottom, top) if top else Fraction(old * 10**9), -rule

    def _drop(self, candidates: list[int]) -> None:
        """Drop all of `candidates` at once if possible, and otherwise try each half."""
        rest = self.kept.difference(candidates)
        if self._suffices(rest):
            self.kept = rest
        elif half := len(candidates) // 2:
            self._drop(candidates[:half])
            self._drop(candidates[half:])

    def _suffices(self, kept: set[int]) -> bool:
        rules = Rules(self.result.chip)
        rules.shares = [share if n in kept else (1, 1) for n, share in enumerate(rules.shares)]
        rules.buses = {row: bus for row, bus in rules.buses.items() if self.lines + row in kept}
        rules.all_buses = rules.buses
        self.descent = Descent(rules, self, self.make_engine)
        self.descent.gap.least = self.least
        try:
            return self.descent.run() is None
        except WitnessFoundError:
            return False
