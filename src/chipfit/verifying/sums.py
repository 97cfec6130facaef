"""The sum rule: a claim follows from a weighted sum of rules and facts."""

from __future__ import annotations

from chipfit.verifying.knowledge import Fact, Knowledge, Terms, require
from chipfit.verifying.limits import Meter


def sum_rule(known: Knowledge, meter: Meter, terms: Terms, weights: Terms, divisor: int) -> int:
    """A bound on `terms`.

    Sound because `divisor` times the terms is the weighted left sides plus a remainder, and each
    of the parts below bounds its share of that.
    """
    remainder = {name: divisor * terms.get(name, 0) for name in known.low}
    right_sides = 0
    for name, weight in weights.items():
        left_side, right_side = weighable(known, name, weight)
        meter.spend(len(left_side))
        right_sides += weight * right_side
        for count, coefficient in left_side.items():
            remainder[count] -= weight * coefficient
    most = right_sides + most_from_slots(known, meter, weights) + most_in_ranges(known, remainder)
    return most // divisor  # the terms are whole


def weighable(known: Knowledge, name: str, weight: int) -> Fact:
    """The rule of that name. An inequality stays true only under a weight of 0 or more."""
    if name in known.shares:  # the line's count is its old components plus its filled slots
        return {name: 1}, known.old[name]
    require(name in known.facts, f"{name[:50]} is no rule or fact that holds here")
    require(weight >= 0, f"{name[:50]} is an inequality, but its weight is negative")
    return known.facts[name]


def most_from_slots(known: Knowledge, meter: Meter, weights: Terms) -> int:
    """An open slot holds 0 or 1, and is in the equations of its row and of its column."""
    if known.shares.keys().isdisjoint(weights):
        return 0
    meter.spend(known.open_slots)
    line_weights = {line: weights.get(line, 0) for line in known.shares}
    most = 0
    for row in known.rows:
        weight = line_weights[row]
        slot_weights = [weight + line_weights[column] for column in known.open[row]]
        most += sum([slot_weight for slot_weight in slot_weights if slot_weight > 0])
    return most


def most_in_ranges(known: Knowledge, terms: Terms) -> int:
    """Each count is at most its high and at least its low."""
    return sum(
        coefficient * (known.high[name] if coefficient > 0 else known.low[name])
        for name, coefficient in terms.items()
    )
