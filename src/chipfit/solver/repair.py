"""The repair heuristic, which makes a legal layout for a run that is stopped early.

The heuristic takes a layout that breaks some rules and removes components until it is legal. It
then adds components to the best legal layout, as far as the buses and heat allow. It proves
nothing, and it may find no layout.

A line is a row or a column, and its count is the number of components in it. Heat limits a count to
a share of the total. A row's bus limits its count to its *supply*, the sum of its listed columns'
counts. Lists of counts, caps (upper limits) and targets have the N rows first, then the N columns.
"""

from __future__ import annotations

from collections.abc import Callable

from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.repair_start import RepairStart
from chipfit.solver.rules import Rules
from chipfit.solver.tuning import DAMPED_REPAIR_ROUNDS


def offer_repaired(gap: Gap, start: RepairStart, tick: Callable[[], None]) -> None:
    """Repair the full chip and the layout in `start`, and offer the results as incumbents.

    The full chip has every open slot filled. It is tried because the layout in `start` may have so
    little spare supply that each removal forces two more. `tick` may stop the repair at any point
    by raising an exception.
    """
    flow = Flow(gap.rules, tick)
    flow.load_layout([0] * flow.size)  # The chip may be legal with nothing added.
    gap.offer(flow)
    full_chip = flow.open  # Its first N items are the open slots of each row.
    for layout in (full_chip, start.layout):
        flow.load_layout(layout)
        _shrink_until_legal(flow, gap)
    if gap.incumbent:
        flow.load_layout(gap.incumbent)
        _grow(flow, gap)


def _shrink_until_legal(flow: Flow, gap: Gap) -> None:
    """Remove components until the layout is legal, or too small to beat the incumbent.

    Each round lowers every line to what heat and its bus allow. That lowers the total, and with it
    the caps, so one round is seldom enough.
    """
    rules = flow.rules
    # Old components cannot be removed, so no cap goes below them.
    flow.max_flow(list(map(max, rules.old, rules.caps(gap.upper_bound))))
    for _ in range(DAMPED_REPAIR_ROUNDS):
        _move_rows_halfway_to_supply(flow)
    caps = rules.usable
    while flow.total() >= gap.cutoff:
        heat_caps = list(map(min, caps, rules.caps(flow.total())))
        new_caps = rules.caps_at_supply(heat_caps, flow.counts)
        _refill(flow, new_caps)
        gap.offer(flow)
        if new_caps == caps:
            return
        caps = new_caps


def _move_rows_halfway_to_supply(flow: Flow) -> None:
    """Cap each row at the mean of its count and its supply, and refill the layout.

    Cutting a row to its supply at once would empty columns that supply other rows.
    """
    caps = flow.rules.caps(flow.total())
    supplied = flow.rules.caps_at_supply(caps, flow.counts)
    for row in flow.rules.buses:
        caps[row] = min(caps[row], (flow.counts[row] + supplied[row]) // 2)
    _refill(flow, caps)


def _grow(flow: Flow, gap: Gap) -> None:
    """Add components to a legal layout, in rounds, and offer each result as an incumbent.

    A round fills each row up to its supply. Some rows can then grow only with more supply, so the
    round moves components to their listed columns, from columns that hold more than any row asks
    of them. A round may add nothing and only prepare the next one, so the loop ends when two rounds
    together add nothing.
    """
    rules = flow.rules
    totals = [-1, -1]  # The total before each round. The -1s let the first two rounds run.
    while flow.total() > totals[-2]:
        totals.append(flow.total())
        counts_before = flow.counts[:]
        heat_caps = rules.caps(flow.total())
        caps = rules.caps_at_supply(heat_caps, counts_before)
        _refill(flow, caps)
        # A row at its cap asks for twice its count, plus 1 so that an empty row can grow too.
        targets = [
            min(2 * count + 1, heat_cap) if count == cap else count
            for count, cap, heat_cap in zip(flow.counts, caps, heat_caps, strict=True)
        ]
        flow.shift_towards(_column_targets(rules, targets, counts_before, caps), caps)
        gap.offer(flow)


def _refill(flow: Flow, caps: list[int]) -> None:
    """Reach a maximum flow under `caps`, and shift it to the columns that supply the rows."""
    flow.tick()
    counts_before = flow.counts[:]
    caps = list(map(max, flow.rules.old, caps))
    flow.max_flow(caps)
    flow.shift_towards(_column_targets(flow.rules, flow.counts, counts_before, caps), caps)


def _column_targets(
    rules: Rules, row_targets: list[int], counts: list[int], caps: list[int]
) -> list[int]:
    """Return what each column should hold so that the buses supply `row_targets`, by line.

    Each row splits its target among its listed columns in proportion to their `counts`, rounding
    up. A column's target is the largest part that any row asks of it, up to its cap.
    """
    targets = rules.old[:]
    for row, bus in rules.buses.items():
        supply = rules.supply(row, counts)
        for column in bus:
            part = -(-row_targets[row] * counts[column] // supply) if supply else row_targets[row]
            targets[column] = max(targets[column], min(part, caps[column]))
    return targets
