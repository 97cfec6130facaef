"""The proof steps for bounds that come from the multi-cover.

A bound from a table becomes a `supply` step, and one from the bit-sliced search becomes a `search`
step. docs/proofs.md defines both.

A *pick* is one more component in a listed column, and only the *feeder* rows can make one. A row's
*need* is how much its listed columns must gain before it can reach its cap. A *table* gives the
most need that each number of picks can meet. A *budget* limits the number of picks, and a *goal*
bounds the total by a constant plus the need that is met.
"""

from __future__ import annotations

from collections.abc import Iterator

from chipfit.proving.script import TOTAL, Script
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tables import Table, TableBranch, TableTree


def write_table(
    script: Script,
    multicover: MultiCover,
    caps: list[int],
    table: Table,
    budget: int,
    max_total: int,
) -> None:
    """Write the steps by which `table`, with `budget` picks, bounds the total by `max_total`.

    A `supply` step bounds the rows in need. A `sum` step then adds the caps of the other rows.
    """
    rows_in_need = script.by_name(dict.fromkeys(multicover.needs, 1))
    other_caps = sum(caps[: script.size]) - sum(caps[row] for row in multicover.needs)
    source = script.fed_clause(multicover.feeders.rows, multicover.columns)
    tokens = _tree_tokens(script, table, picks_left=budget, budget=budget)
    # `add_supply` writes the step, and returns the name by which later steps cite it.
    fact = script.add_supply(rows_in_need, max_total - other_caps, source, tokens)
    # total <= max_total is the sum of that fact and "rows", the rule total <= the sum of the rows.
    script.add_bound({TOTAL: 1}, max_total, {"rows": 1, fact: 1})


def write_bitsliced_search(script: Script, multicover: MultiCover, max_total: int) -> None:
    """Write the `search` step that bounds the total by `max_total`.

    The verifier does its own search, so the step has no tree. It only names the lines of the
    learnt budgets and goals.
    """
    # The verifier derives the first budget and the first goal without being told their lines.
    groups = [budget.rows for budget in multicover.budgets[1:]]
    groups += [goal.columns for goal in multicover.goals[1:]]
    source = script.fed_clause(multicover.feeders.rows, multicover.columns)
    script.add_search(max_total, multicover.needs, source, groups)


def _tree_tokens(script: Script, tree: TableTree, picks_left: int, budget: int) -> Iterator[str]:
    """Yield a table's search tree in prefix order, as the tokens of a `supply` step.

    `.` is a leaf, `4` branches on pick 4, and `/4` splits the picks before pick 4 from the rest.
    `!` starts a table that the verifier should remember, and `=` cites one that it has.

    The tree may have been built for more picks than the step's `budget`, so a path ends as soon
    as it has no picks left.
    """
    if tree is None or not picks_left:
        yield "."
    elif isinstance(tree, TableBranch):
        if tree.is_split:
            yield f"/{tree.position}"
            yield from _tree_tokens(script, tree.first, picks_left, budget)
        else:
            yield str(tree.position)
            yield from _tree_tokens(script, tree.first, picks_left - 1, budget)
        yield from _tree_tokens(script, tree.second, picks_left, budget)
    # `script.tables` has the budget for which each table was written, by its key.
    elif script.tables.get(tree.key, -1) >= budget:
        yield "="
    else:
        script.tables[tree.key] = budget
        yield "!"
        yield from _tree_tokens(script, tree.tree, picks_left=budget, budget=budget)
