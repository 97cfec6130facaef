"""The cases of the search rule, and the constraint propagation that rules them out or narrows them.

A *pick* is one more component in a column, and supplies one unit to each row that lists the column.
A row's *need* is the supply that it lacks with no picks. A *choice* is a set of picks. A *case*
stands for many choices: it has made some picks, has refused some, and leaves the others free.

Many cases are handled at once, by bit slicing: bit i of every integer, its *lane* i, belongs to
case i. `Lanes` is a bitset of cases, and `LaneNumbers` is one number for each case. Picks are
listed column by column, lowest first, and rows are keyed by name, such as `r3`.
"""

from __future__ import annotations

from typing import NamedTuple

from chipfit.verifying.knowledge import Amounts
from chipfit.verifying.lanes import LaneCompression, LaneNumbers, Lanes, any_of, bit_count, but_not
from chipfit.verifying.picks import Pick


class SearchBudget(NamedTuple):
    """The constraint that at most `limit` of the picks at the indexes in `picks` are made."""

    picks: list[int]
    limit: int


class SearchGoal(NamedTuple):
    """The constraint that at most `max_unmet` units of the rows' `need` stay unmet."""

    need: Amounts
    max_unmet: int


class SlicedCases(NamedTuple):
    """Many cases, one in each of `width` lanes.

    `made[i]` is the lanes whose case has made pick i, and `free[i]` is the lanes whose case leaves
    it free. In all other lanes the pick is refused.
    """

    width: int
    made: list[Lanes]
    free: list[Lanes]

    def joined(self, other: SlicedCases) -> SlicedCases:
        """Return these cases, with the `other` cases in the lanes above them."""
        made = [a | b << self.width for a, b in zip(self.made, other.made, strict=True)]
        free = [a | b << self.width for a, b in zip(self.free, other.free, strict=True)]
        return SlicedCases(self.width + other.width, made, free)


class Propagation:
    """One round of constraint propagation on many cases, followed by branching.

    Read each method as if there were one case: every operation acts on each lane by itself.

    A choice is *good* if a layout makes it, and it satisfies all budgets and goals. The
    invariant is that every good choice lies in a case that is not `ruled_out`, makes that case's
    `forced` picks, and makes none of its `excluded` picks.
    """

    def __init__(self, picks: list[Pick], cases: SlicedCases) -> None:
        self.picks = picks
        self.all_lanes = (1 << cases.width) - 1
        self.made = cases.made
        self.free = list(cases.free)
        self.ruled_out = 0
        self.forced = [0] * len(picks)
        self.excluded = [0] * len(picks)
        self.made_supply: dict[str, LaneNumbers] = {}  # how many made picks supply each row
        self.free_supply: dict[str, LaneNumbers] = {}  # how many free picks supply each row
        self.lack_cache: dict[tuple[str, int], LaneNumbers] = {}  # by row and need

    def enforce_budget(self, budget: SearchBudget) -> LaneNumbers:
        """Rule out a case that overspends the budget, and return how much of the budget is left.

        Where nothing is left, the budget's free picks are refused.
        """
        spent = LaneNumbers.count(self.made[index] for index in budget.picks)
        limit = self.constant(budget.limit)
        self.ruled_out |= limit.less_than(spent)
        affordable = spent.less_than(limit)
        for index in budget.picks:
            self.free[index] &= affordable
        return limit.excess_over(spent)

    def count_supply(self, need: Amounts) -> None:
        """Count the made picks and the free picks that supply each row in need."""
        serving: dict[str, list[int]] = {row: [] for row in need}
        for index, pick in enumerate(self.picks):
            for row in pick.rows:
                serving[row].append(index)
        for row, indexes in serving.items():
            self.made_supply[row] = LaneNumbers.count(self.made[index] for index in indexes)
            self.free_supply[row] = LaneNumbers.count(self.free[index] for index in indexes)

    def bound_by_supply(self, goal: SearchGoal) -> None:
        """Rule out a case that would miss the goal even if it made all its free picks.

        Need that all the free picks together would not meet stays unmet. If that is exactly as much
        as the goal allows, then a row with no pick to spare must get all its free picks.
        """
        lack = self.lack(goal.need)
        unmet = LaneNumbers.total(lack[row].excess_over(self.free_supply[row]) for row in lack)
        max_unmet = self.constant(goal.max_unmet)
        self.ruled_out |= max_unmet.less_than(unmet)
        no_slack = but_not(self.all_lanes, unmet.less_than(max_unmet))
        tight = {row: but_not(no_slack, lack[row].less_than(self.free_supply[row])) for row in lack}
        for index, pick in enumerate(self.picks):
            self.forced[index] |= any_of(tight[row] for row in pick.rows if row in tight)

    def bound_by_price(self, goal: SearchGoal, left: LaneNumbers) -> None:
        """Rule out a case that cannot reach the goal with `left` further picks.

        This is a Lagrangian bound, and holds for any price >= 0. With gain the most need that a
        free pick can meet, `left` picks meet at most
        `max_met = left * price + sum(max(gain - price, 0))`. A choice with a pick whose gain is
        under the price meets at most `max_met - (price - gain)`. The pick is excluded if that is
        less than the goal requires.
        """
        lack = self.lack(goal.need)
        # `must_meet` is the need that further picks must meet: lack - max_unmet.
        must_meet = LaneNumbers.total(lack.values()).excess_over(self.constant(goal.max_unmet))
        gains = self.max_gains(lack)
        price = self.choose_price(gains, left)
        max_met = LaneNumbers.total([left * price, *(gain.excess_over(price) for gain in gains)])
        self.ruled_out |= max_met.less_than(must_meet)
        # max_met - (price - gain) >= must_meet needs gain >= price - (max_met - must_meet).
        min_gain = price.excess_over(max_met.excess_over(must_meet))
        for index, gain in enumerate(gains):
            self.excluded[index] |= gain.less_than(min_gain)

    def max_gains(self, lack: dict[str, LaneNumbers]) -> list[LaneNumbers]:
        """Return the most need that each free pick can meet: 1 for each of its rows that lack some.

        A layout that makes a pick also makes the pick below it in its column. If that lower pick is
        free too, it already meets the last unit of a row that lacks only one.
        """
        one = self.constant(1)
        lacks_some = {row: lack[row].positive() for row in lack}
        lacks_more = {row: one.less_than(lack[row]) for row in lack}
        gains = []
        for index, pick in enumerate(self.picks):
            rows = [row for row in pick.rows if row in lack]
            meets = [lacks_some[row] for row in rows]
            if index and self.picks[index - 1].column == pick.column:
                is_lowest_free = but_not(self.all_lanes, self.free[index - 1])
                meets = [lacks_more[row] | (lacks_some[row] & is_lowest_free) for row in rows]
            gains.append(LaneNumbers.count(meets).only(self.free[index]))
        return gains

    def surviving_leaves(self) -> Lanes:
        """Return the cases that are not ruled out and have no free pick to branch on."""
        return but_not(self.all_lanes, self.ruled_out | any_of(self.free))

    def branch(self, need: Amounts) -> list[SlicedCases]:
        """Divide each case that is not ruled out into two, and return the new cases.

        Either a chosen free pick is made, or neither it nor any pick above it in its column is.
        """
        if self.ruled_out == self.all_lanes:
            return []
        made = []
        free = []
        for index, was_free in enumerate(self.free):
            made.append(self.made[index] | (was_free & self.forced[index]))
            free.append(but_not(was_free, self.forced[index] | self.excluded[index]))
        chosen = self.choose_pick(need, free)

        # Drop the lanes that are ruled out, and renumber the others from 0.
        compression = LaneCompression(but_not(self.all_lanes, self.ruled_out))
        made = list(map(compression.compress, made))
        free = list(map(compression.compress, free))
        chosen = list(map(compression.compress, chosen))

        refused = {pick.column: 0 for pick in self.picks}
        refusing = SlicedCases(width=bit_count(compression.kept), made=made, free=[])
        making = SlicedCases(width=refusing.width, made=[], free=[])
        for index, pick in enumerate(self.picks):
            refused[pick.column] |= chosen[index]
            refusing.free.append(but_not(free[index], refused[pick.column]))
            making.made.append(made[index] | chosen[index])
            making.free.append(but_not(free[index], chosen[index]))
        return [refusing, making]

    def lack(self, need: Amounts) -> dict[str, LaneNumbers]:
        """Return the part of each row's need that the made picks do not meet."""
        for row, amount in need.items() - self.lack_cache.keys():
            self.lack_cache[row, amount] = self.constant(amount).excess_over(self.made_supply[row])
        return {row: self.lack_cache[row, amount] for row, amount in need.items()}

    def constant(self, value: int) -> LaneNumbers:
        """Return `value` in every lane."""
        return LaneNumbers.constant(value, self.all_lanes)

    # The methods below affect only the speed. Any price is sound, and so is any one free pick.

    def choose_price(self, gains: list[LaneNumbers], left: LaneNumbers) -> LaneNumbers:
        """Return the `left`-th largest gain, found one binary digit at a time."""
        price = LaneNumbers([])
        for place in reversed(range(max((len(gain.digits) for gain in gains), default=0))):
            trial = price + self.constant(2**place)
            reaching = LaneNumbers.count(self.all_lanes ^ gain.less_than(trial) for gain in gains)
            price += LaneNumbers.constant(
                2**place, but_not(self.all_lanes, reaching.less_than(left))
            )
        return price

    def choose_pick(self, need: Amounts, free: list[Lanes]) -> list[Lanes]:
        """Return, for each pick, the lanes that branch on it: one free pick for each lane.

        A lane takes the first free pick whose rows are most urgent. A row is urgent if it lacks
        some supply, and more so if it has few free picks to spare.
        """
        urgency = {}
        for row, lack in self.lack(need).items():
            to_spare = self.free_supply[row].excess_over(lack)
            # The urgency is 3 with no pick to spare, 2 with one, and 1 with more.
            scarce = [to_spare.less_than(self.constant(few)) for few in (1, 2)]
            urgency[row] = LaneNumbers.count([self.all_lanes, *scarce]).only(lack.positive())
        served = {pick.column: pick.rows for pick in self.picks}
        scores = {
            column: LaneNumbers.total(map(urgency.__getitem__, served[column])) for column in served
        }
        # From the highest digit down, a pick with a 0 drops out if another leader has a 1.
        leaders = free
        for place in reversed(range(max((len(s.digits) for s in scores.values()), default=0))):
            digits = [any_of(scores[pick.column].digits[place : place + 1]) for pick in self.picks]
            ahead = [lanes & digit for lanes, digit in zip(leaders, digits, strict=True)]
            tied = but_not(self.all_lanes, any_of(ahead))
            leaders = [new | (old & tied) for new, old in zip(ahead, leaders, strict=True)]
        chosen = []
        undecided = self.all_lanes
        for lanes in leaders:
            chosen.append(lanes & undecided)
            undecided ^= chosen[-1]
        return chosen
