"""Settle a step of the descent by tables, which know a shortage's first budget and goal alone."""

from __future__ import annotations

from chipfit.solver.supply.needs import Needs
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.supply.tables import Key, Table, Tables
from chipfit.solver.watch import Watch


def by_tables(
    shortage: Shortage, target: int, memory: dict[Key, Table], watch: Watch
) -> int | None:
    """A bound below `target`, or a total that reaches it, which the flow then holds.

    None means that no layout bears the best picks out.
    """
    needs = Needs(shortage.flow.size, shortage.needs, shortage.picks)
    budget, held = shortage.budgets[0].limit, shortage.goals[0].held
    table = Tables(needs, budget, memory, watch.tick).table(shortage.picks, needs.first)
    gain, chosen = table.at(budget)
    if held + gain < target:
        watch.journal.by_table(shortage, table)
        return held + gain
    return target if shortage.fit(_positions(chosen, shortage, needs)) == target else None


def _positions(chosen: tuple[int, ...], shortage: Shortage, needs: Needs) -> list[int]:
    """A table knows each pick only by the rows that were in need when it was taken."""
    positions: list[int] = []
    need = needs.first
    for pick in chosen:
        alike = [n for n, rows in enumerate(shortage.picks) if rows & need == pick]
        positions.append(min(set(alike).difference(positions)))
        _, need = needs.take(pick, [pick], need)
    return positions
