"""The sum rule: a claim follows from a weighted sum of rules and facts.

A *rule* here is a line's equation or one of the problem's inequalities, and a *fact* is an
inequality that the proof has shown. Both are cited by name. A *line* is a row or a column; the keys
of `known.shares` are the names of all lines. A count's *low* and *high* are the ends of its proven
range.
"""

from __future__ import annotations

from chipfit.verifying.knowledge import Fact, Knowledge, Terms, require
from chipfit.verifying.limits import Meter


def sum_rule(known: Knowledge, meter: Meter, terms: Terms, weights: Terms, divisor: int) -> int:
    """Return an upper bound on `terms`, by weak duality and Chvatal-Gomory rounding.

    Write `divisor * terms = sum(weight * left side) + remainder`. The weighted left sides are at
    most the weighted right sides plus `max_from_slots`, and the remainder is at most
    `max_from_ranges`. The terms are whole, so the sum of those bounds is divided by `divisor` and
    rounded down.
    """
    remainder = {name: divisor * terms.get(name, 0) for name in known.low}
    meter.spend(4 * len(known.named_slots))
    remainder.update({name: divisor * terms.get(name, 0) for name in known.named_slots})
    right_sides = 0
    for name, weight in weights.items():
        left_side, right_side = look_up_rule(known, name, weight)
        meter.spend(len(left_side))
        right_sides += weight * right_side
        for count, coefficient in left_side.items():
            remainder[count] -= weight * coefficient
    on_slots = {name: remainder.pop(name) for name in known.named_slots}
    bound = right_sides + max_from_ranges(known, remainder)
    bound += max_from_slots(known, meter, weights) + correction_for_slots(known, weights, on_slots)
    return bound // divisor  # the terms are whole


def look_up_rule(known: Knowledge, name: str, weight: int) -> Fact:
    """Return the left and right sides of the rule or fact called `name`.

    An inequality stays true only under a weight of 0 or more, so a negative weight is refused.
    """
    if name in known.shares:  # the line's count is its old components plus its filled slots
        return {name: 1}, known.old[name]
    require(name in known.facts, f"{name[:50]} is no rule or fact that holds here")
    require(weight >= 0, f"{name[:50]} is an inequality, but its weight is negative")
    return known.facts[name]


def max_from_slots(known: Knowledge, meter: Meter, weights: Terms) -> int:
    """Return the most that the open slots can add to the weighted equations of the lines.

    An open slot holds 0 or 1, and appears in the equations of its row and of its column.
    """
    if known.shares.keys().isdisjoint(weights):
        return 0
    meter.spend(known.open_slots)
    line_weights = {line: weights.get(line, 0) for line in known.shares}
    bound = 0
    for row in known.rows:
        weight = line_weights[row]
        slot_weights = [weight + line_weights[column] for column in known.open[row]]
        bound += sum([slot_weight for slot_weight in slot_weights if slot_weight > 0])
    return bound


def correction_for_slots(known: Knowledge, weights: Terms, remainder: Terms) -> int:
    """Return the change to `max_from_slots` if some open slots also appear in the `remainder`.

    Such a slot's coefficient is its lines' weights plus its remainder, not those weights alone.
    """
    correction = 0
    for name, coefficient in remainder.items():
        if coefficient:
            row, column = known.named_slots[name]
            from_lines = weights.get(row, 0) + weights.get(column, 0)
            correction += max(from_lines + coefficient, 0) - max(from_lines, 0)
    return correction


def max_from_ranges(known: Knowledge, terms: Terms) -> int:
    """Return the greatest value of `terms` with each count between its low and its high."""
    return sum(
        coefficient * (known.high[name] if coefficient > 0 else known.low[name])
        for name, coefficient in terms.items()
    )
