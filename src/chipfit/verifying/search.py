"""The search rule, which bounds the total by a branch and bound that the verifier runs itself.

The step only names rows and columns. From them the verifier derives budgets and goals that the
picks of any larger layout would obey, and then shows that no choice of picks obeys them all.

A *pick* is one more component in a column, and supplies one unit to each row that lists the column.
A row's *need* is the supply that it lacks with no picks. Each pick takes a new component in one of
the *feeder* rows. A *budget* is `picks made <= limit`, over certain picks. A *goal* is
`unmet need <= max_unmet`.

A count's *low* and *high* are the ends of its proven range. A line's *room* is its high less the
components that it has from the start. The search handles many cases at once, each in one bit
position (*lane*) of long integers.
"""

from __future__ import annotations

from typing import NamedTuple

from chipfit.verifying.cases import Propagation, SearchBudget, SearchGoal, SlicedCases
from chipfit.verifying.knowledge import Amounts, Knowledge, require
from chipfit.verifying.limits import Meter
from chipfit.verifying.picks import Pick, list_picks, row_needs, start_without

MAX_LANES = 100_000  # cases are joined only up to this width
LANES_PER_OPERATION = 5_000  # an operation on a set costs 1, and 1 more for this many lanes
SEARCH_BYTES = 70_000_000  # the working memory that a search reserves
SET_BYTES = 50  # the size of a set of lanes, apart from its bits
LANES_PER_BYTE = 7  # CPython stores 30 bits in 4 bytes


class SearchScope(NamedTuple):
    """The lines that a search step names: `for rows fed feeders into columns, groups`.

    A group of rows gives a further budget, and a group of columns gives a further goal.
    """

    rows: list[str]
    feeders: list[str]
    columns: list[str]
    groups: list[list[str]]


def search_rule(known: Knowledge, meter: Meter, limit: int, scope: SearchScope) -> None:
    """Show that the total is at most `limit`, or raise ProofError.

    The rule is sound because the picks of a layout with a larger total would satisfy the budgets
    and the goals below, and `rule_out_all` finds that no picks do.
    """
    require(set(scope.rows) <= known.buses.keys(), "it is for a row that has no bus")
    start = start_without(known, meter, scope.feeders, scope.columns)
    if known.has_contradiction():
        return  # there is no layout at all
    need = row_needs(known, meter, scope.rows, start, counts=known.high)
    picks = list_picks(known, meter, scope.columns, start, need)
    budgets = [derive_budget(known, meter, scope.feeders, picks)]
    goals = [derive_goal(known, meter, columns=[], rows=scope.rows, start=start, limit=limit)]
    for group in scope.groups:
        # Allow 100 bytes for each pick in a budget, and for each row in a goal.
        meter.check_memory(100 * (len(budgets) * len(picks) + len(goals) * len(need)))
        if set(group) <= set(known.rows):
            budgets.append(derive_budget(known, meter, group, picks))
        else:
            require(set(group) <= set(known.columns), "a group must be all rows or all columns")
            goals.append(derive_goal(known, meter, group, scope.rows, start, limit))
    # A row holds at least its low, so its need for that count must be met in full.
    owed = row_needs(known, meter, scope.rows, start, counts=known.low)
    rule_out_all(meter, picks, need, budgets, goals, owed)


def derive_budget(
    known: Knowledge, meter: Meter, rows: list[str], picks: list[Pick]
) -> SearchBudget:
    """Return the budget that the room in `rows` sets.

    A pick above what the other rows can put in its column takes a new component in one of `rows`.
    """
    meter.spend(known.open_slots + 20 * len(known.rows) + len(picks))
    feeding = set(rows)
    unaided = {column: known.high_without(column, feeding) for column in known.columns}
    paid_for = [index for index, pick in enumerate(picks) if pick.level > unaided[pick.column]]
    return SearchBudget(paid_for, known.room(rows))


def derive_goal(
    known: Knowledge, meter: Meter, columns: list[str], rows: list[str], start: Amounts, limit: int
) -> SearchGoal:
    """Return a goal that every layout with a total above `limit` reaches.

    Count the new components in `columns` by those columns' room, and all other components by their
    rows. A row has no more of those others than its slots elsewhere allow, and no more than its
    supply. So total <= `ceiling` - unmet need, and a total of `limit` + 1 or more leaves at most
    `ceiling` - (`limit` + 1) unmet.
    """
    meter.spend(known.open_slots + 20 * len(known.rows))
    counted = set(columns)
    elsewhere = {row: known.high_without(row, counted) for row in known.rows}
    ceiling = known.room(columns) + sum(elsewhere.values())
    need = row_needs(known, meter, rows, start, elsewhere)
    return SearchGoal(need, max_unmet=ceiling - (limit + 1))


def rule_out_all(
    meter: Meter,
    picks: list[Pick],
    need: Amounts,
    budgets: list[SearchBudget],
    goals: list[SearchGoal],
    owed: Amounts,
) -> None:
    """Rule out every choice of picks by depth-first branch and bound, or raise ProofError.

    A choice must satisfy the budgets and the goals, and meet all that is `owed`: the supply that
    the rows lack for their lows. The first budget is the feeders', which limits all the picks.
    """
    if any(goal.max_unmet < 0 for goal in goals):
        return  # no choice reaches that goal, since unmet need is never negative
    operations = _operations_per_round(picks, need, budgets, goals)
    max_sets = _max_live_sets(picks, need, goals)
    meter.check_memory(max(SEARCH_BYTES, SET_BYTES * max_sets))
    # The most lanes for which all the sets fit in SEARCH_BYTES.
    max_width = min(MAX_LANES, LANES_PER_BYTE * (SEARCH_BYTES // (max_sets + 1) - SET_BYTES))
    # The root is one case, in lane 0, which has made no pick and leaves every pick free.
    stack = [SlicedCases(width=1, made=[0] * len(picks), free=[1] * len(picks))]
    while stack:
        cases = stack.pop()
        while stack and cases.width + stack[-1].width <= max_width:
            cases = cases.joined(stack.pop())
        meter.spend(operations * (LANES_PER_OPERATION + cases.width) // LANES_PER_OPERATION)
        propagation = Propagation(picks, cases)
        picks_left = propagation.enforce_budget(budgets[0])
        for budget in budgets[1:]:
            propagation.enforce_budget(budget)
        propagation.count_supply(need)
        propagation.bound_by_supply(SearchGoal(owed, max_unmet=0))
        for goal in goals:
            propagation.bound_by_supply(goal)
            propagation.bound_by_price(goal, picks_left)
        survivors = propagation.surviving_leaves()
        require(not survivors, "some picks keep every budget and reach every goal")
        stack += propagation.branch(need)


def _operations_per_round(
    picks: list[Pick], need: Amounts, budgets: list[SearchBudget], goals: list[SearchGoal]
) -> int:
    """Estimate how many operations on sets of lanes one `Propagation` takes."""
    listings = sum(len(pick.rows) for pick in picks)
    for_goals = (2 + len(goals)) * (5 * listings + 100 * (len(picks) + len(need) + 10))
    for_budgets = sum(100 + 10 * len(budget.picks) for budget in budgets)
    return for_goals + for_budgets


def _max_live_sets(picks: list[Pick], need: Amounts, goals: list[SearchGoal]) -> int:
    """Estimate the most sets of lanes that the search holds at once.

    The stack has at most one entry for each pick that is decided. A `Propagation` needs a few dozen
    sets for each pick and row.
    """
    # An entry has two sets for each pick: `made` and `free`.
    on_stack = 2 * len(picks) * (len(picks) + 2)
    in_propagation = 50 * (len(picks) + len(need)) + 10 * sum(len(goal.need) for goal in goals)
    return on_stack + in_propagation
