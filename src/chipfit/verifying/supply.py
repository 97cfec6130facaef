"""The supply rule: what some rows can hold, given a budget of picks and a tree of cases."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import accumulate, product, zip_longest
from math import lcm
from typing import NamedTuple

from chipfit.verifying.knowledge import Fact, Knowledge, Terms, require
from chipfit.verifying.lanes import size_of
from chipfit.verifying.limits import MAX_DEPTH, Meter, within_limit
from chipfit.verifying.picks import PICK_BYTES, needs, picks_for, start_at_lows, start_without

Gains = list[int]  # item b: no b picks or fewer meet more need; the last item serves any larger b

GAIN_BYTES = 50


class Case(NamedTuple):
    """Sets of rows are bits here."""

    picks: list[int]  # for each, the rows in need that it supplies
    need: list[int]  # item d: the rows that need more than d
    budget: int


class SupplyRule:
    def __init__(self, known: Knowledge, meter: Meter) -> None:
        self.known = known
        self.meter = meter
        self.tables: dict[str, tuple[int, Gains]] = {}  # with the budget that each was shown for

    def given(self, terms: Terms, fact: Fact, tree: Iterator[str]) -> int:
        """A bound on `terms`, where the fact limits the sum of some columns.

        Sound because a layout that makes b picks has at least b more than the start in those
        columns, and at most `held` + gain(b) in the rows.
        """
        coefficients, limit = fact
        columns = list(coefficients)
        is_sum = set(columns) <= set(self.known.columns) and set(coefficients.values()) == {1}
        rows, weight, price = self.claim(terms, columns if is_sum else [])
        require(is_sum, "the given is no sum of columns")
        start = start_at_lows(self.known, columns)
        lowest = sum(start[column] for column in columns)
        held, gains = self.follow(rows, columns, start, max(limit - lowest, 0), tree)
        return max(
            weight * (held + gain) - price * (lowest + made) for made, gain in enumerate(gains)
        )

    def fed(self, terms: Terms, feeders: list[str], columns: list[str], tree: Iterator[str]) -> int:
        """A bound on `terms`. Sound because each pick takes up room in a feeder."""
        rows, weight, _ = self.claim(terms, [])
        start = start_without(self.known, self.meter, feeders, columns)
        held, gains = self.follow(rows, columns, start, max(self.known.room(feeders), 0), tree)
        return weight * (held + max(gains))

    def claim(self, terms: Terms, columns: list[str]) -> tuple[list[str], int, int]:
        """The terms must be a weight times some rows, less a price times all of `columns`."""
        rows = [name for name in terms if name in self.known.buses]
        require(rows, "the claim names no row that has a bus")
        weight = terms[rows[0]]
        price = -terms.get(min(columns, default=""), 0)
        shape = dict.fromkeys(rows, weight) | dict.fromkeys(columns if price else [], -price)
        require(terms == shape and min(weight, price) >= 0, "the claim has the wrong coefficients")
        return rows, weight, price

    def follow(
        self, rows: list[str], columns: list[str], start: Terms, budget: int, tree: Iterator[str]
    ) -> tuple[int, Gains]:
        """What the rows hold at the start, and the tree's bound on what picks add to that."""
        need = needs(self.known, self.meter, rows, start, self.known.high)
        held = sum(self.known.high[row] for row in rows) - sum(need.values())
        greatest = max(need.values(), default=0)
        self.meter.spend(greatest * len(need))
        self.meter.make_room(greatest * PICK_BYTES)
        levels = [_bits([row for row in need if need[row] > level]) for level in range(greatest)]
        picks = picks_for(self.known, self.meter, columns, start, need)
        served = {pick.column: pick.rows for pick in picks}
        bits = {column: _bits(rows) for column, rows in served.items()}
        case = Case([bits[pick.column] for pick in picks], levels, budget)
        return held, self.gains(case, tree, budget, depth=0, stacked=0)

    def gains(self, case: Case, tree: Iterator[str], whole: int, depth: int, stacked: int) -> Gains:
        """Read one subtree. `whole` is the step's budget, and `stacked` its callers' bytes."""
        within_limit(depth, MAX_DEPTH, "levels")
        stacked += PICK_BYTES * (len(case.picks) + len(case.need))
        self.meter.make_room(stacked)
        self.meter.spend(40 + len(case.need) + len(case.picks) * (3 + len(case.need)))
        token = next(tree, "")
        if token == ".":
            return priced(case)
        if token == "=":
            return self.recall(case)
        if token == "!":
            table = self.gains(case._replace(budget=whole), tree, whole, depth + 1, stacked)
            self.remember(case, whole, table)
            return self.recall(case)
        require(token.removeprefix("/").isdigit(), "the tree ends early, or has an unknown token")
        position = int(token.removeprefix("/"))
        is_there = position < len(case.picks) and case.budget
        require(is_there, "the tree takes a pick that is not there")
        is_split = token.startswith("/")
        one, other = split(case, position) if is_split else take_or_refuse(case, position)
        first = self.gains(one, tree, whole, depth + 1, stacked)
        second = self.gains(other, tree, whole, depth + 1, stacked + GAIN_BYTES * len(first))
        if is_split:
            self.meter.spend(2 * len(first) * len(second))
            return divided(first, second)[: case.budget + 1]
        self.meter.spend(len(first) + len(second))
        return better(size_of(case.picks[position]), first, second)

    def remember(self, case: Case, budget: int, gains: Gains) -> None:
        key = _key(case)
        self.meter.hold(PICK_BYTES + len(key) + GAIN_BYTES * len(gains))
        self.tables[key] = budget, gains

    def recall(self, case: Case) -> Gains:
        """Sound because what picks can meet depends only on them and on their rows' needs."""
        budget, gains = self.tables.get(_key(case), (-1, []))
        require(budget >= case.budget, "no such table is known")
        return gains[: case.budget + 1]


def priced(case: Case) -> Gains:
    """The most need that each budget buys, cheapest units first.

    Sound because a pick meets no more units than it has rows. So if its cost of 1 is spread over
    what it meets, a unit costs at least 1 / the size of the largest pick that has its row.
    """
    whole = lcm(*map(size_of, case.picks))  # costs are counted in parts of this size
    gains = [0]
    seen = bought = spent = 0
    for pick in sorted(case.picks, key=size_of, reverse=True):
        if rows := pick & ~seen:
            seen |= rows
            price = whole // size_of(pick)
            units = sum([size_of(level & rows) for level in case.need])
            while (money := len(gains) * whole - spent) <= price * units:
                if len(gains) > case.budget:
                    return gains
                gains.append(bought + money // price)
            bought += units
            spent += price * units
    return [*gains, bought][: case.budget + 1]


def take_or_refuse(case: Case, position: int) -> tuple[Case, Case]:
    """Either this pick is made, or none is that has the same rows: equal picks can be swapped."""
    pick = case.picks[position]
    others = case.picks[:position] + case.picks[position + 1 :]
    levels = zip_longest(case.need, case.need[1:], fillvalue=0)
    need_left = [level & ~pick | above & pick for level, above in levels]
    still_useful = [rows for other in others if (rows := other & need_left[0])]
    taken = Case(still_useful, need_left, case.budget - 1)
    refused = Case([other for other in others if other != pick], case.need, case.budget)
    return taken, refused


def better(size: int, taken: Gains, refused: Gains) -> Gains:
    """Taking the pick costs one of the budget, and meets `size` units."""
    with_pick = [0] + [size + gain for gain in taken]
    either = map(max, zip_longest(with_pick, refused, fillvalue=0))
    return list(accumulate(either, max))


def split(case: Case, position: int) -> tuple[Case, Case]:
    """Two sets of picks meet no more need together than apart."""
    return case._replace(picks=case.picks[:position]), case._replace(picks=case.picks[position:])


def divided(first: Gains, second: Gains) -> Gains:
    """The best of all ways to divide each budget between two sets of picks."""
    both = [0] * (len(first) + len(second) - 1)
    for (budget, gain), (other_budget, other_gain) in product(enumerate(first), enumerate(second)):
        both[budget + other_budget] = max(both[budget + other_budget], gain + other_gain)
    return both


def _bits(rows: list[str]) -> int:
    return sum(1 << int(row[1:]) for row in rows)


def _key(case: Case) -> str:
    """The picks and their rows' needs, as text because that is smaller."""
    rows = reduce(int.__or__, case.picks, 0)
    levels = [level & rows for level in case.need if level & rows]
    return f"{''.join(map(hex, case.picks))} {''.join(map(hex, levels))}"
