"""The `sum` steps that prove the bounds from caps, flows and circulations.

Lines are numbered rows first: 0 to N - 1 are the rows, and N to 2N - 1 the columns. A line's *cap*
is the most that it can hold. A `sum` step adds up weighted rules. The rule `rows` is total <= the
sum of the rows, and `columns` is the same for the columns. A line's own name is its equation: count
= old components + filled slots.
"""

from __future__ import annotations

from chipfit.proving.script import TOTAL, Script, bus_name
from chipfit.solver.bitsets import members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.monitor import Monitor
from chipfit.solver.relaxation import Terms
from chipfit.solver.rules import Rules


def write_caps(script: Script, caps: list[int], max_total: int) -> None:
    """Write that the rows' caps, or else the columns' caps, sum to at most `max_total`."""
    side = "rows" if sum(caps[: script.size]) <= max_total else "columns"
    script.add_bound({TOTAL: 1}, max_total, {side: 1})


def write_minimum_cut(script: Script, cut: int, max_total: int) -> None:
    """Write the bound on the total from a minimum cut, which is a bitset of lines.

    Each component lies in a line of the cut, or else is counted among the slots of its row.
    """
    # A row outside the cut weighs 1, a column in the cut weighs -1, and other lines weigh 0.
    weights = {line: (line < script.size) - (cut >> line & 1) for line in range(2 * script.size)}
    script.add_bound({TOTAL: 1}, max_total, {"rows": 1} | script.by_name(weights))


def write_weights(script: Script, lines: Terms, buses: Terms, divisor: int, max_total: int) -> None:
    """Write the bound on the total from weights on the lines' equations and on the buses.

    `divisor` is the weight of the rule that the total is at most the sum of the rows. If it is 0,
    the other weights give a contradiction by themselves.
    """
    weights = script.by_name(lines) | {bus_name(row): weight for row, weight in buses.items()}
    if divisor:
        script.add_bound({TOTAL: 1}, max_total, {"rows": divisor} | weights, divisor)
    else:
        script.contradiction(weights)


def write_fixed_columns(
    script: Script, rules: Rules, listed: list[int], upper: list[int], max_total: int
) -> None:
    """Write the bound at a node where each `listed` column holds exactly its entry in `upper`.

    The buses are then only caps on the rows. So either a minimum cut bounds the total by
    `max_total`, or another cut shows that the listed columns cannot be filled that far.
    """
    script.add("heat")  # the step that derives every line's cap from the bound on the total
    # The least count of each line: exactly `upper` in a listed column, and elsewhere the old ones.
    min_counts = [upper[line] if line in listed else old for line, old in enumerate(rules.old)]
    caps = rules.caps_at_supply(upper, min_counts)
    if not rules.old_fit_under(caps):
        return  # the `heat` step has already given a contradiction
    # `goal_cut` bounds the total, and `budget_cut` bounds what the listed columns can hold.
    total, goal_cut, budget_cut = Flow(rules, Monitor().tick).bottlenecks(min_counts, caps)
    if total <= max_total:
        write_minimum_cut(script, goal_cut, max_total)
    else:
        weights = {line: -1 if line < rules.size else 1 for line in members(budget_cut)}
        script.contradiction(script.by_name(weights))
