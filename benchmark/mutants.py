"""Chips that are a few slots, list entries or shares away from a known one."""

from __future__ import annotations

from random import Random

import chipfit
from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.generating.families import FAMILIES, family_draft

# The medley and the shaped family draw many traits, so they get more of the tries.
FAMILY_CHOICES = [*FAMILIES, *["medley", "shaped"] * 10]


class Mutant:
    """A chip that the hunt changes directly, in its slots, lists and shares."""

    def __init__(self, draft: Draft) -> None:
        self.spelt = draft.spelt()
        self.text = self.spelt.text()

    @classmethod
    def drawn(cls, size: int, rng: Random) -> Mutant:
        """Return a chip of a random family and seed."""
        return cls(family_draft(size, rng.randrange(10**6), rng.choice(FAMILY_CHOICES)))

    def changed(self, rng: Random) -> Mutant:
        """Return a copy with a few random changes."""
        draft = draft_of(self.spelt.chip())
        for _ in range(rng.choice([1, 2, 4, 12])):
            [change] = rng.choices([_change_a_slot, _change_a_list, _change_a_share], [3, 5, 2])
            change(draft, rng)
        return Mutant(draft)


def draft_of(chip: chipfit.Chip) -> Draft:
    """Return an editable copy of a chip, with its shares rounded to three decimals."""
    draft = Draft(chip.size, "")
    draft.grid = list(map(list, chip.grid))
    draft.buses = [list(bus or ()) for bus in chip.buses]
    draft.shares = [round(FULL_SHARE * share) for share in chip.row_shares + chip.column_shares]
    return draft


def _change_a_slot(draft: Draft, rng: Random) -> None:
    rng.choice(draft.grid)[rng.randrange(draft.size)] = rng.choices("./C", [10, 10, 1])[0]


def _change_a_list(draft: Draft, rng: Random) -> None:
    bus = rng.choice(draft.buses)
    column = rng.randrange(draft.size)
    if bus and rng.random() < 0.5:
        bus.remove(rng.choice(bus))
    if rng.random() < 0.8 and column not in bus:
        bus.append(column)


def _change_a_share(draft: Draft, rng: Random) -> None:
    """Scale one share by up to a fifth, preferring shares that are low enough to bind."""
    binding = [line for line, share in enumerate(draft.shares) if share < 0.9 * FULL_SHARE]
    line = rng.choice([*binding, *binding, rng.randrange(len(draft.shares))])
    draft.shares[line] = min(FULL_SHARE, round(draft.shares[line] * rng.uniform(0.8, 1.2)))
