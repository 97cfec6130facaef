"""A legal layout for a run that stops: trim a flow until it is legal, and then let it grow."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.repair_start import RepairStart
from chipfit.solver.rules import Rules
from chipfit.solver.tuning import DAMPED_REPAIR_ROUNDS


def offer_repaired(gap: Gap, start: RepairStart, tick: Callable[[], None]) -> None:
    """The nearest flow may be so tight that each loss causes two, so the full chip is tried too.

    `tick` may stop it at any point by raising.
    """
    flow = Flow(gap.rules, tick)
    starts = flow.open, start.layout
    flow.load_layout([0] * flow.size)
    gap.offer(flow)
    for filled in starts:
        flow.load_layout(filled)
        _trim(flow, gap)
    if gap.incumbent:
        flow.load_layout(gap.incumbent)
        _grow(flow, gap)


def _trim(flow: Flow, gap: Gap) -> None:
    """A lower total has lower caps, so this repeats until the layout is legal or of no use."""
    rules, caps = flow.rules, flow.rules.usable
    flow.max_flow(list(map(max, rules.old, rules.caps(gap.upper_bound))))
    for _ in range(DAMPED_REPAIR_ROUNDS):
        _ease(flow)
    while flow.total() >= gap.cutoff:
        lower = rules.caps_at_supply(list(map(min, caps, rules.caps(flow.total()))), flow.counts)
        _refill(flow, lower)
        gap.offer(flow)
        if lower == caps:
            return
        caps = lower


def _ease(flow: Flow) -> None:
    """Move each row only half way to its supply, which may then catch up with it."""
    caps = flow.rules.caps(flow.total())
    supplied = flow.rules.caps_at_supply(caps, flow.counts)
    for row in flow.rules.buses:
        caps[row] = min(caps[row], (flow.counts[row] + supplied[row]) // 2)
    _refill(flow, caps)


def _grow(flow: Flow, gap: Gap) -> None:
    """Fill each row to its supply, and move what no bus needs to the buses that are used up."""
    rules, totals = flow.rules, [-1, -1]
    while flow.total() > totals[-2]:  # a round may only prepare the next
        totals.append(flow.total())
        before, heat = flow.counts[:], rules.caps(flow.total())
        caps = rules.caps_at_supply(heat, before)
        _refill(flow, caps)
        lines = zip(flow.counts, caps, heat, strict=True)
        hopes = [min(2 * count + 1, most) if count == cap else count for count, cap, most in lines]
        flow.shift_towards(_asked(rules, hopes, before, caps), caps)
        gap.offer(flow)


def _refill(flow: Flow, caps: list[int]) -> None:
    flow.tick()
    before, caps = flow.counts[:], list(map(max, flow.rules.old, caps))
    flow.max_flow(caps)
    flow.shift_towards(_asked(flow.rules, flow.counts, before, caps), caps)


def _asked(rules: Rules, rows: list[int], columns: list[int], caps: list[int]) -> list[int]:
    """Of each column, if every bus spreads its count in `rows` as `columns` spread its supply."""
    asked = rules.old[:]
    for row, bus in rules.buses.items():
        supply = rules.supply(row, columns)
        for column in bus:
            part = -(-rows[row] * columns[column] // supply) if supply else rows[row]
            asked[column] = max(asked[column], min(part, caps[column]))
    return asked
