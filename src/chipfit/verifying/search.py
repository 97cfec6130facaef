"""The search rule: no choice of picks keeps every budget and reaches every goal."""

from __future__ import annotations

from typing import NamedTuple

from chipfit.verifying.cases import Budget, Cases, Goal, Review
from chipfit.verifying.knowledge import Knowledge, Terms, require
from chipfit.verifying.limits import Meter
from chipfit.verifying.picks import Pick, needs, picks_for, start_without

MOST_LANES = 100_000
LANES_PER_OPERATION = 5_000
SEARCH_BYTES = 70_000_000
SET_BYTES = 50  # beyond those of its lanes
LANES_PER_BYTE = 7


class Search(NamedTuple):
    """A step's lists of names. Each of the `groups` is all rows or all columns."""

    rows: list[str]
    feeders: list[str]
    columns: list[str]
    groups: list[list[str]]


def search_rule(known: Knowledge, meter: Meter, limit: int, search: Search) -> None:
    """Show that the total is at most `limit`.

    Sound because the picks that a layout with a larger total makes would keep the budgets and
    reach the goals below, and `exhaust` finds that no picks do.
    """
    require(set(search.rows) <= known.buses.keys(), "it is for a row that has no bus")
    start = start_without(known, meter, search.feeders, search.columns)
    if known.contradiction():
        return  # there is no layout at all
    need = needs(known, meter, search.rows, start, known.high)
    picks = picks_for(known, meter, search.columns, start, need)
    budgets = [budget(known, meter, search.feeders, picks)]
    goals = [goal(known, meter, [], search.rows, start, limit)]
    for group in search.groups:
        meter.make_room(100 * (len(budgets) * len(picks) + len(goals) * len(need)))
        if set(group) <= set(known.rows):
            budgets.append(budget(known, meter, group, picks))
        else:
            require(set(group) <= set(known.columns), "a group must be all rows or all columns")
            goals.append(goal(known, meter, group, search.rows, start, limit))
    owed = needs(known, meter, search.rows, start, known.low)  # a row holds at least its low
    exhaust(meter, picks, need, budgets, goals, owed)


def budget(known: Knowledge, meter: Meter, rows: list[str], picks: list[Pick]) -> Budget:
    """A pick above what the other rows can put in its column takes up room in one of `rows`."""
    meter.spend(known.open_slots + 20 * len(known.rows) + len(picks))
    feeding = set(rows)
    unaided = {column: known.high_without(column, feeding) for column in known.columns}
    paid_for = [index for index, pick in enumerate(picks) if pick.level > unaided[pick.column]]
    return Budget(paid_for, known.room(rows))


def goal(
    known: Knowledge, meter: Meter, columns: list[str], rows: list[str], start: Terms, limit: int
) -> Goal:
    """Count the new components in `columns` by those columns' room, and all others by their rows.

    A row has no more of the others than its other slots allow, nor more than its supply. So the
    total is at most `ceiling`, less the need that stays unmet.
    """
    meter.spend(known.open_slots + 20 * len(known.rows))
    counted = set(columns)
    elsewhere = {row: known.high_without(row, counted) for row in known.rows}
    ceiling = known.room(columns) + sum(elsewhere.values())
    return Goal(needs(known, meter, rows, start, elsewhere), spare=ceiling - (limit + 1))


def exhaust(
    meter: Meter,
    picks: list[Pick],
    need: Terms,
    budgets: list[Budget],
    goals: list[Goal],
    owed: Terms,
) -> None:
    """Divide the choices of picks into cases, until every case is ruled out."""
    if any(goal.spare < 0 for goal in goals):
        return
    listings = sum(len(pick.rows) for pick in picks)
    operations = (2 + len(goals)) * (5 * listings + 100 * (len(picks) + len(need) + 10))
    operations += sum(100 + 10 * len(budget.picks) for budget in budgets)
    # At most one batch waits for each pick that is decided, and a review needs a few dozen sets.
    sets = 2 * len(picks) * (len(picks) + 2) + 50 * (len(picks) + len(need))
    sets += 10 * sum(len(goal.need) for goal in goals)
    meter.make_room(max(SEARCH_BYTES, SET_BYTES * sets))
    widest = min(MOST_LANES, LANES_PER_BYTE * (SEARCH_BYTES // (sets + 1) - SET_BYTES))
    waiting = [Cases(1, [0] * len(picks), [1] * len(picks))]
    while waiting:
        cases = waiting.pop()
        while waiting and cases.width + waiting[-1].width <= widest:
            cases = cases.joined(waiting.pop())
        meter.spend(operations * (LANES_PER_OPERATION + cases.width) // LANES_PER_OPERATION)
        review = Review(picks, cases)
        left, *_ = [review.keep_budget(budget) for budget in budgets]
        review.count_supply(need)
        review.within_reach(Goal(owed, spare=0))
        for goal in goals:
            review.within_reach(goal)
            review.within_budget(goal, left)
        require(not review.survivors(), "some picks keep every budget and reach every goal")
        waiting += review.branches(need)
