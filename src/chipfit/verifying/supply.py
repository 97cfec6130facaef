"""The supply rule, which bounds what some rows can hold when only so many picks can be made.

The step gives a branch-and-bound tree as tokens in prefix order. The verifier follows the tree and
computes, for each number of picks, a bound on the need that they can meet.

A *pick* is one more component in a column, and supplies one unit to each row that lists the column.
A row's *need* is the supply that it lacks with no picks. The *start* is the columns' counts with no
picks, and the *budget* is the number of picks allowed. The *feeders* are the rows whose new
components make the picks.

The token `4` branches on pick 4, `/4` bounds the picks before pick 4 apart from the rest, and `.`
is a leaf. `!` remembers the next subtree's result as a *table*, and `=` recalls one.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import accumulate, product, zip_longest
from math import lcm
from typing import NamedTuple

from chipfit.verifying.knowledge import Amounts, Fact, Knowledge, Terms, require
from chipfit.verifying.lanes import bit_count
from chipfit.verifying.limits import MAX_DEPTH, Meter, check_limit
from chipfit.verifying.picks import PICK_BYTES, list_picks, row_needs, start_at_lows, start_without

# Item b bounds the need that b picks or fewer can meet. The last item holds for any larger b too.
Gains = list[int]

GAIN_BYTES = 50  # the memory that is charged for one item of a list of gains


class SupplyCase(NamedTuple):
    """A node of a supply step's tree. Sets of rows are bitsets here."""

    picks: list[int]  # for each free pick, the rows in need that it supplies
    need: list[int]  # item d is the rows that need more than d
    budget: int  # how many more picks may be made


class SupplyRule:
    """The checker of one proof's supply steps. It keeps their tables for later steps to recall."""

    def __init__(self, known: Knowledge, meter: Meter) -> None:
        self.known = known
        self.meter = meter
        self.tables: dict[str, tuple[int, Gains]] = {}  # the budget and the gains, by `_table_key`

    def bound_given(self, terms: Terms, fact: Fact, tree: Iterator[str]) -> int:
        """Return an upper bound on `terms`, given a fact that limits the sum of some columns.

        The bound is sound because a layout that makes b picks has at least b more than the start in
        those columns, and at most `held` + `gains[b]` in the rows.
        """
        coefficients, limit = fact
        columns = list(coefficients)
        is_sum = set(columns) <= set(self.known.columns) and set(coefficients.values()) == {1}
        rows, weight, price = self.read_claim(terms, columns if is_sum else [])
        require(is_sum, "the given is no sum of columns")
        start = start_at_lows(self.known, columns)
        start_sum = sum(start[column] for column in columns)
        held, gains = self.follow_tree(rows, columns, start, max(limit - start_sum, 0), tree)
        return max(
            weight * (held + gain) - price * (start_sum + made) for made, gain in enumerate(gains)
        )

    def bound_fed(
        self, terms: Terms, feeders: list[str], columns: list[str], tree: Iterator[str]
    ) -> int:
        """Return an upper bound on `terms`, with the feeders' room as the budget.

        The bound is sound because each pick takes a new component in a feeder.
        """
        rows, weight, _ = self.read_claim(terms, columns=[])
        start = start_without(self.known, self.meter, feeders, columns)
        budget = max(self.known.room(feeders), 0)
        held, gains = self.follow_tree(rows, columns, start, budget, tree)
        return weight * (held + max(gains))

    def read_claim(self, terms: Terms, columns: list[str]) -> tuple[list[str], int, int]:
        """Return the rows of a claim, their weight, and the price of the columns.

        The terms must be the weight times the rows, less the price times all of `columns`.
        """
        rows = [name for name in terms if name in self.known.buses]
        require(rows, "the claim names no row that has a bus")
        weight = terms[rows[0]]
        price = -terms.get(min(columns, default=""), 0)
        shape = dict.fromkeys(rows, weight) | dict.fromkeys(columns if price else [], -price)
        require(terms == shape and min(weight, price) >= 0, "the claim has the wrong coefficients")
        return rows, weight, price

    def follow_tree(
        self, rows: list[str], columns: list[str], start: Amounts, budget: int, tree: Iterator[str]
    ) -> tuple[int, Gains]:
        """Return what the rows can hold at the start, and the tree's bound on what picks add."""
        need = row_needs(self.known, self.meter, rows, start, self.known.high)
        held = sum(self.known.high[row] for row in rows) - sum(need.values())
        max_need = max(need.values(), default=0)
        self.meter.spend(max_need * len(need))
        self.meter.check_memory(max_need * PICK_BYTES)
        levels = [_row_set([row for row in need if need[row] > level]) for level in range(max_need)]
        picks = list_picks(self.known, self.meter, columns, start, need)
        served = {pick.column: pick.rows for pick in picks}
        row_sets = {column: _row_set(rows) for column, rows in served.items()}
        root = SupplyCase([row_sets[pick.column] for pick in picks], levels, budget)
        return held, self.follow_subtree(root, tree, budget, depth=0, stack_bytes=0)

    def follow_subtree(
        self, case: SupplyCase, tree: Iterator[str], step_budget: int, depth: int, stack_bytes: int
    ) -> Gains:
        """Read one subtree's tokens, and return the gains that it shows for `case`.

        `stack_bytes` is the memory that the calls above this one hold.
        """
        check_limit(depth, MAX_DEPTH, "levels")
        stack_bytes += PICK_BYTES * (len(case.picks) + len(case.need))
        self.meter.check_memory(stack_bytes)
        self.meter.spend(40 + len(case.need) + len(case.picks) * (3 + len(case.need)))
        token = next(tree, "")
        if token == ".":
            return gains_by_prices(case)
        if token == "=":
            return self.recall(case)
        if token == "!":
            # A table is built for the step's whole budget, so that any later node can recall it.
            with_full_budget = case._replace(budget=step_budget)
            table = self.follow_subtree(with_full_budget, tree, step_budget, depth + 1, stack_bytes)
            self.remember(case, step_budget, table)
            return self.recall(case)
        require(token.removeprefix("/").isdigit(), "the tree ends early, or has an unknown token")
        position = int(token.removeprefix("/"))
        has_pick = position < len(case.picks) and case.budget
        require(has_pick, "the tree takes a pick that is not there")
        is_split = token.startswith("/")
        one, other = split_picks(case, position) if is_split else take_or_refuse(case, position)
        first = self.follow_subtree(one, tree, step_budget, depth + 1, stack_bytes)
        stack_bytes += GAIN_BYTES * len(first)
        second = self.follow_subtree(other, tree, step_budget, depth + 1, stack_bytes)
        if is_split:
            self.meter.spend(2 * len(first) * len(second))
            return gains_of_split(first, second)[: case.budget + 1]
        self.meter.spend(len(first) + len(second))
        return gains_of_branch(bit_count(case.picks[position]), first, second)

    def remember(self, case: SupplyCase, budget: int, gains: Gains) -> None:
        """Keep the gains of a case as a table, which holds for any budget up to `budget`."""
        key = _table_key(case)
        self.meter.hold(PICK_BYTES + len(key) + GAIN_BYTES * len(gains))
        self.tables[key] = budget, gains

    def recall(self, case: SupplyCase) -> Gains:
        """Return the gains that were remembered for the same picks and needs.

        This is sound because what picks can meet depends only on them and on their rows' needs.
        """
        budget, gains = self.tables.get(_table_key(case), (-1, []))
        require(budget >= case.budget, "no such table is known")
        return gains[: case.budget + 1]


def gains_by_prices(case: SupplyCase) -> Gains:
    """Bound the gains at a leaf as a fractional knapsack, which takes the cheapest need first.

    The bound is sound because a pick meets no more units of need than it has rows. Spread its cost
    of 1 over the units that it meets. A unit of a row's need then costs at least 1 / s, where s is
    the most rows of any pick that supplies that row.
    """
    pick_cost = lcm(*map(bit_count, case.picks))  # costs are scaled so that every price is whole
    gains = [0]
    priced_rows = 0
    bought = 0
    spent = 0
    for pick in sorted(case.picks, key=bit_count, reverse=True):
        rows = pick & ~priced_rows
        if not rows:
            continue
        priced_rows |= rows
        price = pick_cost // bit_count(pick)
        units = sum([bit_count(level & rows) for level in case.need])
        # The next item of `gains` is for len(gains) picks. While that budget runs out among these
        # units, it buys as many of them as it can.
        unspent = len(gains) * pick_cost - spent
        while unspent <= price * units:
            if len(gains) > case.budget:
                return gains
            gains.append(bought + unspent // price)
            unspent += pick_cost
        bought += units
        spent += price * units
    return [*gains, bought][: case.budget + 1]


def take_or_refuse(case: SupplyCase, position: int) -> tuple[SupplyCase, SupplyCase]:
    """Branch on a pick: return the case that takes it, and the case that refuses it.

    The second case also refuses every pick with the same rows, because equal picks can be swapped.
    """
    pick = case.picks[position]
    others = case.picks[:position] + case.picks[position + 1 :]
    levels = zip_longest(case.need, case.need[1:], fillvalue=0)
    # The pick's rows each need one less, so they move down a level.
    need_left = [level & ~pick | above & pick for level, above in levels]
    still_useful = [other & need_left[0] for other in others if other & need_left[0]]
    taken = SupplyCase(still_useful, need_left, case.budget - 1)
    refused = SupplyCase([other for other in others if other != pick], case.need, case.budget)
    return taken, refused


def gains_of_branch(size: int, taken: Gains, refused: Gains) -> Gains:
    """Return the better of a branch's two sides. Its pick costs 1, and meets `size` units."""
    with_pick = [0] + [size + gain for gain in taken]
    either = map(max, zip_longest(with_pick, refused, fillvalue=0))
    # The running maximum extends the shorter side, since more picks never meet less need.
    return list(accumulate(either, max))


def split_picks(case: SupplyCase, position: int) -> tuple[SupplyCase, SupplyCase]:
    """Return a case with the picks before `position`, and a case with the rest.

    Bounding them separately is sound because gain(A and B together) <= gain(A) + gain(B).
    """
    return case._replace(picks=case.picks[:position]), case._replace(picks=case.picks[position:])


def gains_of_split(first: Gains, second: Gains) -> Gains:
    """Return the best way to divide each budget between two sets: a (max, +) convolution."""
    both = [0] * (len(first) + len(second) - 1)
    for (budget, gain), (other_budget, other_gain) in product(enumerate(first), enumerate(second)):
        both[budget + other_budget] = max(both[budget + other_budget], gain + other_gain)
    return both


def _row_set(rows: list[str]) -> int:
    """Return the rows as a bitset, in which `r3` is bit 3."""
    return sum(1 << int(row[1:]) for row in rows)


def _table_key(case: SupplyCase) -> str:
    """Return the picks and their rows' needs as text, which takes less memory than tuples."""
    rows = reduce(int.__or__, case.picks, 0)
    levels = [level & rows for level in case.need if level & rows]
    return f"{''.join(map(hex, case.picks))} {''.join(map(hex, levels))}"
