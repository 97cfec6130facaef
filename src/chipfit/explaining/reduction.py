"""Drop rules for as long as the rest still forbid a better answer."""

from __future__ import annotations

from fractions import Fraction

from chipfit.explaining.argument import Argument, is_for_a_pencil
from chipfit.explaining.explanation import Explanation, describe_rule
from chipfit.explaining.steps import Steps, Which
from chipfit.model.chip import UNUSABLE, Chip
from chipfit.result import Result
from chipfit.solver.accelerator_choice import accelerators_for
from chipfit.solver.clock import Clock
from chipfit.solver.descent import Descent
from chipfit.solver.monitor import EarlyStopError, Monitor
from chipfit.solver.rules import Rules


class Reduction(Monitor):
    """A deletion filter.

    `kept` always suffices. A rule that a larger set needs is needed by every subset that suffices,
    so one pass leaves it irreducible. It starts as the rules that the solve's own steps used, and
    `steps` are always those that show it to suffice.
    """

    def __init__(self, result: Result, solved: Steps, clock: Clock) -> None:
        self.result = result
        self.clock = clock
        self.accelerators = accelerators_for("auto")
        self.rules = Rules(result.chip)
        self.solved = self.steps = solved
        self.kept = {rule for rule in solved.rules_used() if self._can_bind(rule)}
        self.gap = solved.gap  # of the latest descent
        self.least = self.rules.old_total + (0 if result.added is None else result.added + 1)

    def run(self) -> None:
        self._drop(sorted(self.kept, key=self._appeal))

    def explanation(self, *, irreducible: bool) -> Explanation:
        rules = tuple(describe_rule(self.result, self.rules, rule) for rule in sorted(self.kept))
        steps, remarks = self.steps, []
        if is_for_a_pencil(self.solved) and not is_for_a_pencil(steps):
            steps = self.solved
            remarks = ["The chip's other rules make the argument simpler, so it uses them too."]
        argument = [*remarks, *argued(self.result, steps)] if rules else []
        return Explanation(self.result, rules, irreducible, tuple(argument))

    def tick(self) -> None:
        self.clock.tick()
        if self.gap.incumbent:
            raise EarlyStopError

    def _can_bind(self, rule: Which) -> bool:
        return not rule.is_bus or rule.line in self.rules.buses

    def _appeal(self, rule: Which) -> tuple[Fraction, int]:
        """Rules tried last tend to stay. The plainest are heat rules that old components strain."""
        if rule.is_bus:
            return Fraction(-1), -rule.line
        if self.result.added is not None:
            return Fraction(0), -rule.line
        old, (top, bottom) = self.rules.old[rule.line], self.rules.shares[rule.line]
        return Fraction(old * bottom, top) if top else Fraction(old * 10**9), -rule.line

    def _drop(self, candidates: list[Which]) -> None:
        """Drop all of `candidates` at once if possible, and otherwise try each half."""
        candidates = [rule for rule in candidates if rule in self.kept]
        if not candidates:
            return
        rest = self.kept.difference(candidates)
        if steps := self._steps_under(rest):
            self.steps, self.kept = steps, rest & steps.rules_used()
        elif half := len(candidates) // 2:
            self._drop(candidates[:half])
            self._drop(candidates[half:])

    def _steps_under(self, kept: set[Which]) -> Steps | None:
        """Those that forbid a better answer with these rules alone, if they do."""
        descent = Descent(Rules(_under(self.result.chip, kept)), self, self.accelerators)
        self.gap = descent.gap
        self.gap.cutoff = self.least
        steps = self.proof_log = Steps(self.gap)
        try:
            return None if descent.run() else steps
        except EarlyStopError:  # a better layout shows that they do not
            return None


def _under(chip: Chip, kept: set[Which]) -> Chip:
    """The chip with no other rules."""
    buses = [bus if Which(True, row) in kept else None for row, bus in enumerate(chip.buses)]
    every = enumerate(chip.row_shares + chip.column_shares)
    shares = [share if Which(False, line) in kept else 1 for line, share in every]
    return Chip(chip.grid, buses, shares[: chip.size], shares[chip.size :])


def argued(result: Result, steps: Steps) -> list[str]:
    """From the chip's slots down to the result's bound."""
    slots = sum(len(row) - row.count(UNUSABLE) for row in result.chip.grid)
    paragraphs = list(Argument(steps, slots).paragraphs())
    if result.upper_bound is None:
        return paragraphs
    old = f"Less the {steps.rules.old_total} already there, " if steps.rules.old_total else "So "
    reached = "; `chipfit draw` shows a layout that does" * (result.status == "optimal")
    return [*paragraphs, f"{old}at most {result.upper_bound} can be added{reached}."]
