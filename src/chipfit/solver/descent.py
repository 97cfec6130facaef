"""The solver's outer loop, which lowers an upper bound on the total until a layout reaches it.

The total is the number of components on the chip. The heat rule limits each line (row or column) to
a share of the total, so the limits depend on the answer. But no legal total exceeds the upper bound
U, so every legal layout keeps each line within a fixed *cap* of share * U. Any bound on the total
under those caps is therefore a new U. And if a layout under the caps reaches U, the caps are its
own heat limits. That layout is optimal if it also obeys the buses: no row holds more than the
columns that it lists.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from chipfit.model.chip import Layout
from chipfit.solver.accelerator import Accelerators
from chipfit.solver.bounds import Bound, ByCaps, ByFlow, Overfull
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.monitor import Monitor
from chipfit.solver.rules import Buses, Rules

if TYPE_CHECKING:
    from chipfit.solver.portfolio.scheduler import Scheduler


class Descent:
    """The solve of one chip, which uses at each step the cheapest method that can make progress.

    Each method is imported when it is first needed, because starting up is most of a typical run.

    Attributes:
        flow: The working layout, which the methods change in place.
        gap: The incumbent and the upper bound. A caller that stops the solve reads them here.
        scheduler: The scheduler of the portfolio of searches, or None until a search is needed.
    """

    def __init__(self, rules: Rules, monitor: Monitor, accelerators: Accelerators) -> None:
        self.rules = rules
        self.monitor = monitor
        self.accelerators = accelerators
        self.flow = Flow(rules, monitor.tick)
        self.gap = Gap(rules, monitor.on_rejected)
        self.scheduler: Scheduler | None = None

    def run(self) -> Layout | None:
        """Return an optimal layout, or None if no legal layout has a total of `gap.cutoff` or more.

        A caller may raise `gap.cutoff` beforehand, to ask only for layouts of that size.
        """
        gap = self.gap
        while gap.is_open():
            self.monitor.tick()
            caps = self.rules.caps(gap.upper_bound)
            self.monitor.proof_log.begin_step(caps)
            self.monitor.statistics.start_method("caps")
            bound = self._attempt(caps)
            if bound and bound.max_total < gap.upper_bound:
                assert bound.max_total >= gap.cutoff - 1 or not gap.incumbent, (
                    "it is below a legal layout"
                )
                self.monitor.proof_log.end_step(bound)
                gap.upper_bound = bound.max_total
            else:
                gap.offer(self.flow)  # It becomes the incumbent if it is legal and better.
            self.monitor.statistics.record_gap()
        return gap.layout()

    def _attempt(self, caps: list[int]) -> Bound | None:
        """Make one step of the descent under `caps`, and return the bound that it proves, if any.

        If the step does not lower the upper bound, then either a legal layout has reached that
        bound (the layout is in `flow`, or is already the incumbent), or presolve has closed slots.
        """
        rules = self.rules
        flow = self.flow
        if not rules.old_fit_under(caps):
            return Overfull(max_total=-1)
        if rules.max_total_under(caps) < self.gap.upper_bound:
            return ByCaps(rules.max_total_under(caps))
        # A search may have a result from an earlier step that still holds under these caps.
        if self.scheduler and (bound := self.scheduler.recall(caps)):
            return bound

        self.monitor.statistics.start_method("flow")
        cut = flow.min_cut(caps)
        if flow.total() < self.gap.upper_bound or rules.obeys_buses(flow.counts):
            return ByFlow(flow.total(), cut)

        # The flow reaches the bound but breaks a bus. Fuller listed columns may mend that.
        buses = rules.breakable_buses(rules.old, caps)
        listed = set().union(*buses.values())
        # Ask for full listed columns. Any other line n may fall to the components it started with.
        wanted = [caps[n] if n in listed else old for n, old in enumerate(rules.old)]
        flow.shift_towards(wanted, caps)
        if rules.obeys_buses(flow.counts):
            return None  # The flow is now optimal, and `run` offers it.
        self.gap.offer(flow)  # The gap rejects it, but a stopped run may repair it.

        buses_are_disjoint = len(listed) == sum(map(len, buses.values()))
        if buses_are_disjoint:
            return self._solve_by_circulation(caps, buses)
        if not self.scheduler and self._presolve(caps):
            return None  # The next step starts again, with fewer open slots.
        return self._solve_by_portfolio(caps, buses)

    def _solve_by_circulation(self, caps: list[int], buses: Buses) -> Bound:
        """Move the flow to the optimum under `caps`, and return its total as a bound."""
        from chipfit.solver.flow.circulation import ByCirculation, Circulation

        self.monitor.statistics.start_method("circulation")
        circulation = Circulation(self.flow, caps, buses)
        max_total = circulation.solve()
        return ByCirculation(max_total, circulation)

    def _presolve(self, caps: list[int]) -> bool:
        """Close slots that no legal layout fills, and return whether any were closed.

        Presolve waits until a search is due, because the flows gain nothing from it.
        """
        from chipfit.solver.presolve import Presolve

        changed_rows = Presolve(self.rules, caps).close_slots()  # This changes `self.rules`.
        if changed_rows:
            self.monitor.proof_log.presolve(changed_rows)
            self.flow = Flow(self.rules, self.monitor.tick)  # The old one may fill closed slots.
        return bool(changed_rows)

    def _solve_by_portfolio(self, caps: list[int], buses: Buses) -> Bound | None:
        """Run the searches. Return a smaller upper bound, or None once the incumbent is optimal."""
        from chipfit.solver.portfolio.members import SEARCHES
        from chipfit.solver.portfolio.scheduler import Scheduler
        from chipfit.solver.task import Task

        if not self.scheduler:
            task = Task(self.flow, self.gap, self.monitor, self.accelerators, caps, buses)
            self.scheduler = Scheduler(task, SEARCHES)
        return self.scheduler.attempt(caps, buses)
