"""The search for an irreducible set of rules that forbids a better answer.

A rule is a row's bus or a line's heat rule. A set of rules *suffices* if no better layout obeys
them. To test a set, the solver's outer loop (the *descent*) runs on the chip with only those rules.
"""

from __future__ import annotations

from fractions import Fraction

from chipfit.explaining.argument import write_argument
from chipfit.explaining.explanation import Explanation, describe_rule
from chipfit.explaining.steps import RuleId, StepLog
from chipfit.model.chip import Chip
from chipfit.result import Result
from chipfit.solver.accelerator_choice import accelerators_for
from chipfit.solver.clock import Clock
from chipfit.solver.descent import Descent
from chipfit.solver.monitor import EarlyStopError, Monitor
from chipfit.solver.rules import Rules


class Reduction(Monitor):
    """A deletion filter: it drops rules for as long as the rest still forbid a better answer.

    The set `kept` starts as the rules that the solve's own steps used. It always suffices, and
    `log` has the steps that show so. If dropping a rule allows a better layout, it still does after
    other rules have gone. So no rule needs a second try, and one pass leaves the set irreducible.

    The reduction is also the monitor of each descent that it runs: the descent calls `tick` often,
    and reports its steps to `proof_log`.
    """

    def __init__(self, result: Result, solve_log: StepLog, clock: Clock) -> None:
        self.result = result
        self.clock = clock
        self.accelerators = accelerators_for("auto")
        self.rules = Rules(result.chip)
        self.solve_log = solve_log
        self.log = solve_log
        self.kept = {rule for rule in solve_log.rules_used() if self._can_bind(rule)}
        self.gap = solve_log.gap  # the latest descent's best layout and upper bound
        # The least total that would beat `result`. On an impossible chip any layout would.
        self.cutoff = self.rules.old_total + (0 if result.added is None else result.added + 1)

    def run(self) -> None:
        """Drop rules until `kept` is irreducible."""
        self._drop(sorted(self.kept, key=self._drop_order))

    def explanation(self, *, irreducible: bool) -> Explanation:
        """Return the rules that are kept so far, with their argument.

        If the argument needs a search and the solve's own steps do not, those steps are told.
        """
        rules = tuple(describe_rule(self.result, self.rules, rule) for rule in sorted(self.kept))
        log = self.log
        remarks = []
        if log.has_search() and not self.solve_log.has_search():
            log = self.solve_log
            remarks = ["The chip's other rules make the argument simpler, so it uses them too."]
        argument = [*remarks, *write_argument(self.result, log)] if rules else []
        return Explanation(self.result, rules, irreducible, tuple(argument))

    def tick(self) -> None:
        """Stop the descent when time runs out, or as soon as it has found a better layout."""
        self.clock.tick()
        # The gap accepts no layout below `cutoff`, so any incumbent beats the result.
        if self.gap.incumbent:
            raise EarlyStopError

    def _can_bind(self, rule: RuleId) -> bool:
        """Return False for a bus that no layout can break, and True for any other rule."""
        return not rule.is_bus or rule.line in self.rules.buses

    def _drop_order(self, rule: RuleId) -> tuple[Fraction, int]:
        """Return the key that sorts the rules in the order in which they are tried.

        Rules that are tried last tend to stay, so the easiest to understand come last. On an
        impossible chip those are the heat rules whose old components call for the largest total.
        """
        if rule.is_bus:
            return Fraction(-1), -rule.line
        if self.result.added is not None:
            return Fraction(0), -rule.line
        old = self.rules.old[rule.line]
        numerator, denominator = self.rules.shares[rule.line]
        # old <= share * total needs total >= old / share. With a share of 0, 10**9 stands for an
        # infinite total.
        min_total = Fraction(old * denominator, numerator) if numerator else Fraction(old * 10**9)
        return min_total, -rule.line

    def _drop(self, candidates: list[RuleId]) -> None:
        """Drop all of `candidates` at once if possible, and otherwise try each half."""
        candidates = [rule for rule in candidates if rule in self.kept]
        if not candidates:
            return
        rest = self.kept.difference(candidates)
        log = self._steps_under(rest)
        if log:
            used = rest & log.rules_used()
            # One statement sets both, so that Ctrl-C cannot leave them at odds.
            self.log, self.kept = log, used
        elif len(candidates) > 1:
            half = len(candidates) // 2
            self._drop(candidates[:half])
            self._drop(candidates[half:])

    def _steps_under(self, kept: set[RuleId]) -> StepLog | None:
        """Return steps that forbid a better answer by `kept` alone, or None if it allows one."""
        descent = Descent(Rules(_with_only(self.result.chip, kept)), self, self.accelerators)
        self.gap = descent.gap
        self.gap.cutoff = self.cutoff
        log = StepLog(self.gap)
        self.proof_log = log
        try:
            # `run` returns a layout that reaches the cutoff, or None if it proves that none does.
            return None if descent.run() else log
        except EarlyStopError:  # a better layout was found
            return None


def _with_only(chip: Chip, kept: set[RuleId]) -> Chip:
    """Return the chip with only the `kept` rules: other buses go, and other shares become 1."""
    buses = [
        bus if RuleId(is_bus=True, line=row) in kept else None for row, bus in enumerate(chip.buses)
    ]
    all_shares = enumerate(chip.row_shares + chip.column_shares)
    shares = [share if RuleId(is_bus=False, line=line) in kept else 1 for line, share in all_shares]
    return Chip(chip.grid, buses, shares[: chip.size], shares[chip.size :])
