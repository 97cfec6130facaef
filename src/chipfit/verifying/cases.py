"""The search rule's cases, and the reasons that rule one out or narrow it."""

from __future__ import annotations

from typing import NamedTuple

from chipfit.verifying.knowledge import Terms
from chipfit.verifying.lanes import Lanes, Numbers, Packing, any_of, but_not, size_of
from chipfit.verifying.picks import Pick


class Budget(NamedTuple):
    """At most `limit` of the picks at these indexes are made."""

    picks: list[int]
    limit: int


class Goal(NamedTuple):
    """At most `spare` of the rows' `need` stays unmet."""

    need: Terms
    spare: int


class Cases(NamedTuple):
    """In each of `width` lanes: the choices that make all `made` picks, and perhaps `free` ones."""

    width: int
    made: list[Lanes]
    free: list[Lanes]

    def joined(self, other: Cases) -> Cases:
        made = [a | b << self.width for a, b in zip(self.made, other.made, strict=True)]
        free = [a | b << self.width for a, b in zip(self.free, other.free, strict=True)]
        return Cases(self.width + other.width, made, free)


class Review:
    """Read each method as if there were one case: every operation acts on each lane by itself.

    A choice is *good* if a layout makes it, and it keeps all budgets and reaches all goals. The
    invariant is that every good choice lies in a case that is not `ruled_out`, makes that case's
    `forced` picks, and makes none of its `useless` ones.
    """

    def __init__(self, picks: list[Pick], cases: Cases) -> None:
        self.picks = picks
        self.every = (1 << cases.width) - 1
        self.made = cases.made
        self.free = list(cases.free)
        self.ruled_out = 0
        self.forced = [0] * len(picks)
        self.useless = [0] * len(picks)
        self.supplied: dict[str, Numbers] = {}  # by the picks that are made
        self.on_offer: dict[str, Numbers] = {}  # by those that are free
        self.lacks: dict[tuple[str, int], Numbers] = {}  # for a row and a need, once worked out

    def keep_budget(self, budget: Budget) -> Numbers:
        """No good choice overspends, or makes a pick with nothing left. Returns what is left."""
        spent = Numbers.count(self.made[index] for index in budget.picks)
        limit = self.number(budget.limit)
        self.ruled_out |= limit.below(spent)
        affordable = spent.below(limit)
        for index in budget.picks:
            self.free[index] &= affordable
        return limit.over(spent)

    def count_supply(self, need: Terms) -> None:
        serving: dict[str, list[int]] = {row: [] for row in need}
        for index, pick in enumerate(self.picks):
            for row in pick.rows:
                serving[row].append(index)
        for row, indexes in serving.items():
            self.supplied[row] = Numbers.count(self.made[index] for index in indexes)
            self.on_offer[row] = Numbers.count(self.free[index] for index in indexes)

    def within_reach(self, goal: Goal) -> None:
        """Need that all the free picks together would not meet stays unmet.

        If that takes all that the goal can spare, a row with no pick to spare must get them all.
        """
        lack = self.lack(goal.need)
        unmet = Numbers.total(lack[row].over(self.on_offer[row]) for row in lack)
        spare = self.number(goal.spare)
        self.ruled_out |= spare.below(unmet)
        exhausted = but_not(self.every, unmet.below(spare))
        tight = {row: but_not(exhausted, lack[row].below(self.on_offer[row])) for row in lack}
        for index, pick in enumerate(self.picks):
            self.forced[index] |= any_of(tight[row] for row in pick.rows if row in tight)

    def within_budget(self, goal: Goal, left: Numbers) -> None:
        """At most `left` further picks must meet what is missing.

        Take any price. Each of them meets at most the price, plus its gain over the price. So
        together they meet at most `left` prices, plus all the free picks' gains over it. A choice
        with a pick whose gain is under the price falls short of that by the difference.
        """
        lack = self.lack(goal.need)
        missing = Numbers.total(lack.values()).over(self.number(goal.spare))
        gains = self.gains(lack)
        price = self.choose_price(gains, left)
        most = Numbers.total([left * price, *(gain.over(price) for gain in gains)])
        self.ruled_out |= most.below(missing)
        least_gain = price.over(most.over(missing))
        for index, gain in enumerate(gains):
            self.useless[index] |= gain.below(least_gain)

    def gains(self, lack: dict[str, Numbers]) -> list[Numbers]:
        """The most that each free pick meets: one unit for each of its rows that lacks some.

        A layout that makes a pick makes the one below it in its column. Where that one is free
        too, it already meets the last unit of a row that lacks only one.
        """
        one = self.number(1)
        lacks_some = {row: lack[row].positive() for row in lack}
        lacks_more = {row: one.below(lack[row]) for row in lack}
        gains = []
        for index, pick in enumerate(self.picks):
            rows = [row for row in pick.rows if row in lack]
            meets = [lacks_some[row] for row in rows]
            if index and self.picks[index - 1].column == pick.column:
                is_next = but_not(self.every, self.free[index - 1])
                meets = [lacks_more[row] | (lacks_some[row] & is_next) for row in rows]
            gains.append(Numbers.count(meets).only(self.free[index]))
        return gains

    def survivors(self) -> Lanes:
        """The cases that are not ruled out, and have no free pick to divide them by."""
        return but_not(self.every, self.ruled_out | any_of(self.free))

    def branches(self, need: Terms) -> list[Cases]:
        """Either a chosen free pick is made, or neither it nor any above it in its column is."""
        if self.ruled_out == self.every:
            return []
        made, free = [], []
        for index, was_free in enumerate(self.free):
            made.append(self.made[index] | (was_free & self.forced[index]))
            free.append(but_not(was_free, self.forced[index] | self.useless[index]))
        chosen = self.choose_pick(need, free)
        packing = Packing(but_not(self.every, self.ruled_out))
        made, free, chosen = (list(map(packing.packed, sets)) for sets in (made, free, chosen))
        refused = {pick.column: 0 for pick in self.picks}
        without = Cases(size_of(packing.kept), made, [])
        making = Cases(without.width, [], [])
        for index, pick in enumerate(self.picks):
            refused[pick.column] |= chosen[index]
            without.free.append(but_not(free[index], refused[pick.column]))
            making.made.append(made[index] | chosen[index])
            making.free.append(but_not(free[index], chosen[index]))
        return [without, making]

    def lack(self, need: Terms) -> dict[str, Numbers]:
        for row, amount in need.items() - self.lacks.keys():
            self.lacks[row, amount] = self.number(amount).over(self.supplied[row])
        return {row: self.lacks[row, amount] for row, amount in need.items()}

    def number(self, value: int) -> Numbers:
        return Numbers.constant(value, self.every)

    # The choices below affect only the speed. Any price is sound, and so is any one free pick.

    def choose_price(self, gains: list[Numbers], left: Numbers) -> Numbers:
        """The greatest price that `left` picks reach, found one binary digit at a time."""
        price = Numbers([])
        for place in reversed(range(max((len(gain.digits) for gain in gains), default=0))):
            trial = price + self.number(2**place)
            reaching = Numbers.count(self.every ^ gain.below(trial) for gain in gains)
            price += Numbers.constant(2**place, but_not(self.every, reaching.below(left)))
        return price

    def choose_pick(self, need: Terms, free: list[Lanes]) -> list[Lanes]:
        """The first free pick whose rows are most urgent: they lack some, and can spare few."""
        urgency = {}
        for row, lack in self.lack(need).items():
            to_spare = self.on_offer[row].over(lack)
            scarce = [to_spare.below(self.number(few)) for few in (1, 2)]
            urgency[row] = Numbers.count([self.every, *scarce]).only(lack.positive())
        served = {pick.column: pick.rows for pick in self.picks}
        scores = {
            column: Numbers.total(map(urgency.__getitem__, served[column])) for column in served
        }
        leaders = free
        for place in reversed(range(max((len(s.digits) for s in scores.values()), default=0))):
            digits = [any_of(scores[pick.column].digits[place : place + 1]) for pick in self.picks]
            ahead = [lanes & digit for lanes, digit in zip(leaders, digits, strict=True)]
            tied = but_not(self.every, any_of(ahead))
            leaders = [new | (old & tied) for new, old in zip(ahead, leaders, strict=True)]
        chosen = []
        undecided = self.every
        for lanes in leaders:
            chosen.append(lanes & undecided)
            undecided ^= chosen[-1]
        return chosen
