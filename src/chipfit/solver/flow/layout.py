"""A layout as a flow from columns to rows, which settles every rule but the buses."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.solver.flow.network import Network
from chipfit.solver.rules import Rules


class Flow(Network):
    """A layout that starts with every open slot filled, and changes along augmenting paths.

    The nodes are the lines. An open slot is one arc: from its row to its column if filled, the
    other way if empty. Reversing a path changes the counts of its two ends and of no other line.
    """

    def __init__(self, rules: Rules, tick: Callable[[], None]) -> None:
        self.rules = rules
        size = self.size = rules.size
        self.open = rules.open
        super().__init__(self.open[:size] + [0] * size, tick)
        self.counts = rules.usable[:]

    def filled(self, line: int) -> int:
        """The lines that cross `line` at a new component."""
        return self.arcs[line] if line < self.size else self.arcs[line] ^ self.open[line]

    def load_layout(self, filled: list[int]) -> None:
        """Start again from these new components in each row, less any in slots closed since."""
        size = self.size
        self.arcs[:size] = map(int.__and__, filled, self.open)
        rows = [format(bits >> size, "b").zfill(size) for bits in reversed(self.arcs[:size])]
        columns = [int("".join(bits), 2) for bits in zip(*rows, strict=True)]
        self.arcs[size:] = map(int.__xor__, reversed(columns), self.open[size:])
        self.recount()

    def recount(self) -> int:
        """Bring `counts` up to date with the arcs, and return the total."""
        self.counts = [old + self.filled(n).bit_count() for n, old in enumerate(self.rules.old)]
        return self.total()

    def total(self) -> int:
        return sum(self.counts[: self.size])

    def is_legal(self) -> bool:
        within_heat = all(map(int.__le__, self.counts, self.rules.caps(self.total())))
        return within_heat and self.rules.obeys_buses(self.counts)

    def max_flow(self, caps: list[int]) -> None:
        """Change the layout to one with the greatest total under `caps`, ignoring the buses."""
        self.min_cut(caps)

    def min_cut(self, caps: list[int]) -> int:
        """Reach a maximum flow under `caps`, and return the lines of a minimum cut as a bitset.

        Those are the lines whose caps keep the total from rising. No cap may be below its line's
        count of old components.
        """
        assert self.rules.old_fit_under(caps)
        self._trim(caps)
        return self.shift_towards(caps, caps) ^ ((1 << self.size) - 1 << self.size)

    def shift_towards(self, wanted: list[int], caps: list[int]) -> int:
        """Raise columns towards `wanted`, through rows below their cap or columns above theirs."""
        size, counts = self.size, self.counts
        excess = [counts[row] - caps[row] for row in range(size)]
        excess += [wanted[column] - counts[column] for column in range(size, 2 * size)]
        reached = self.push(excess)
        self.recount()
        return reached

    def bottlenecks(self, wanted: list[int], caps: list[int]) -> tuple[int, int, int]:
        """What keeps a layout under `caps` from being larger, or from holding `wanted`.

        Returns the greatest total, the lines of a minimum cut that bounds it (a *goal*), and those
        of one between the rows and the columns that stay below `wanted` (a *budget*).
        """
        goal = self.min_cut(caps)
        return self.total(), goal, self.shift_towards(wanted, caps)

    def complete(self, wanted: list[int], caps: list[int]) -> int | None:
        """Fill the chip, counting on at least `wanted` in each column to supply the buses.

        Returns the total, or None if a bus is broken. No layout under `caps` whose listed columns
        hold exactly `wanted` is larger, because any flow extends to a greatest one.
        """
        caps = self.rules.caps_at_supply(caps, wanted)
        if not self.rules.old_fit_under(caps):
            return None
        self.max_flow(caps)
        self.shift_towards(wanted, caps)
        return self.total() if self.rules.obeys_buses(self.counts) else None

    def _trim(self, caps: list[int]) -> None:
        """Empty slots until no line is over its cap."""
        for line, cap in enumerate(caps):
            if self.counts[line] > cap:
                self.tick()
            while self.counts[line] > cap:
                other = self.filled(line).bit_length() - 1
                self.send(line, other)
                self.counts[line] -= 1
                self.counts[other] -= 1
