"""What tables and sweeps have shown of a multicover, as supply and search steps."""

from __future__ import annotations

from collections.abc import Iterator

from chipfit.proving.script import TOTAL, Script
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tables import Table, Tree


def write_table(
    script: Script, multicover: MultiCover, caps: list[int], table: Table, budget: int, most: int
) -> None:
    rows = script.named(dict.fromkeys(multicover.needs, 1))
    elsewhere = sum(caps[: script.size]) - sum(caps[row] for row in multicover.needs)
    source = script.fed(multicover.feeders.rows, multicover.columns)
    fact = script.supply(rows, most - elsewhere, source, _tokens(script, table, budget, budget))
    script.bound({TOTAL: 1}, most, {"rows": 1, fact: 1})


def write_bitsliced_search(script: Script, multicover: MultiCover, most: int) -> None:
    """The verifier searches by itself, so the step only names the budgets and the goals."""
    groups = [budget.rows for budget in multicover.budgets[1:]]
    groups += [goal.columns for goal in multicover.goals[1:]]
    script.search(
        most, multicover.needs, script.fed(multicover.feeders.rows, multicover.columns), groups
    )


def _tokens(script: Script, tree: Tree, left: int, whole: int) -> Iterator[str]:
    """A tree may have been made for a larger budget, so it is cut off where none is `left`."""
    if tree is None or not left:
        yield "."
    elif not isinstance(tree, Table):
        yield f"{'/' * tree.is_split}{tree.position}"
        yield from _tokens(script, tree.first, left if tree.is_split else left - 1, whole)
        yield from _tokens(script, tree.second, left, whole)
    elif script.tables.get(tree.key, -1) >= whole:
        yield "="
    else:
        script.tables[tree.key] = whole
        yield "!"
        yield from _tokens(script, tree.tree, whole, whole)
