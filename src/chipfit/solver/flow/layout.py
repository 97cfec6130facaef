"""A layout held as a bipartite flow between the columns and the rows.

A line is a row or a column. Its count is the number of its components: the old ones that the chip
starts with, and the new ones in its open slots. Its cap is an upper limit on the count.

Each new component is a unit of flow, and each cap is a capacity. A maximum flow is therefore the
largest layout under the caps. It ignores the buses, which limit a row's count to its *supply*: the
sum of the counts of the columns that the row lists.
"""

from __future__ import annotations

from collections.abc import Callable

from chipfit.solver.flow.network import Network
from chipfit.solver.rules import Rules


class Flow(Network):
    """A layout that starts with every open slot filled, and changes along augmenting paths.

    The nodes are the lines: rows 0 to N - 1, and columns N to 2N - 1. An open slot is one residual
    arc, from its row to its column if it is filled, and the other way if it is empty. So
    `arcs[row]` is the bitset of the columns in which the row has a new component. Reversing a path
    changes the counts of its two ends, and of no other line. The base class supplies `push`, a
    maximum flow from nodes with an excess to nodes with a deficit.

    Attributes:
        open: For each line, a bitset of the lines that cross it at an open slot.
        counts: The number of components in each line, old and new.
    """

    def __init__(self, rules: Rules, tick: Callable[[], None]) -> None:
        self.rules = rules
        self.size = rules.size
        self.open = rules.open
        super().__init__(self.open[: self.size] + [0] * self.size, tick)
        self.counts = rules.usable[:]

    def filled(self, line: int) -> int:
        """Return the bitset of the lines that cross `line` at a new component."""
        return self.arcs[line] if line < self.size else self.arcs[line] ^ self.open[line]

    def load_layout(self, filled: list[int]) -> None:
        """Replace the layout with `filled`, which begins with a bitset of columns for each row.

        Components in slots that presolve has closed are left out.
        """
        size = self.size
        self.arcs[:size] = map(int.__and__, filled, self.open)
        # Transpose the rows' bitsets by way of their binary digits.
        rows = [format(bits >> size, "b").zfill(size) for bits in reversed(self.arcs[:size])]
        columns = [int("".join(bits), 2) for bits in zip(*rows, strict=True)]
        self.arcs[size:] = map(int.__xor__, reversed(columns), self.open[size:])
        self.recount()

    def recount(self) -> int:
        """Bring `counts` up to date with the arcs, and return the total."""
        self.counts = [old + self.filled(n).bit_count() for n, old in enumerate(self.rules.old)]
        return self.total()

    def total(self) -> int:
        """Return the number of components on the chip, old and new."""
        return sum(self.counts[: self.size])

    def is_legal(self) -> bool:
        """Return whether the layout obeys every bus, and no line exceeds its share of the total."""
        within_heat = all(map(int.__le__, self.counts, self.rules.caps(self.total())))
        return within_heat and self.rules.obeys_buses(self.counts)

    def max_flow(self, caps: list[int]) -> None:
        """Change the layout to one with the greatest total under `caps`, ignoring the buses."""
        self.min_cut(caps)

    def min_cut(self, caps: list[int]) -> int:
        """Reach a maximum flow under `caps`, and return the lines of a minimum cut as a bitset.

        Those are the lines whose caps the cut crosses. Each is full, and every open slot outside
        them is filled. No cap may be below its line's count of old components.
        """
        assert self.rules.old_fit_under(caps)
        self._remove_above_caps(caps)
        reached = self.shift_towards(wanted=caps, caps=caps)
        all_columns = ((1 << self.size) - 1) << self.size
        return reached ^ all_columns  # The cut has the rows reached and the columns not reached.

    def shift_towards(self, wanted: list[int], caps: list[int]) -> int:
        """Raise the columns' counts as far as possible towards `wanted`, which is indexed by line.

        A column gains its components from rows that are below their caps, or from columns that
        hold more than is wanted of them. Return the bitset of the lines that can be reached, in
        the residual network, from the columns that still hold too few.
        """
        size = self.size
        counts = self.counts
        excess = [counts[row] - caps[row] for row in range(size)]
        excess += [wanted[column] - counts[column] for column in range(size, 2 * size)]
        reached = self.push(excess)
        self.recount()
        return reached

    def bottlenecks(self, wanted: list[int], caps: list[int]) -> tuple[int, int, int]:
        """Find the cuts that keep a layout under `caps` from being larger or holding `wanted`.

        Return the greatest total and two bitsets of lines. The first, `goal_cut`, is the result of
        `min_cut`, and bounds the total. The second, `budget_cut`, is the result of `shift_towards`:
        its rows are full, and that keeps its columns from all reaching `wanted`.
        """
        goal_cut = self.min_cut(caps)
        total = self.total()
        budget_cut = self.shift_towards(wanted, caps)
        return total, goal_cut, budget_cut

    def complete(self, wanted: list[int], caps: list[int]) -> int | None:
        """Complete a choice of the listed columns' counts, `wanted`, to a whole layout.

        Each row is capped at the supply that `wanted` would give it. The flow is then maximised
        and shifted towards `wanted`, in place. Return the total, or None if a bus is broken.

        The total is also an upper bound. Take any layout under `caps` that obeys the buses and has
        exactly `wanted` in its listed columns. Its rows hold at most that supply, so it is no
        larger than the maximum flow.
        """
        caps = self.rules.caps_at_supply(caps, wanted)
        if not self.rules.old_fit_under(caps):
            return None
        self.max_flow(caps)
        self.shift_towards(wanted, caps)
        return self.total() if self.rules.obeys_buses(self.counts) else None

    def _remove_above_caps(self, caps: list[int]) -> None:
        """Remove new components until no line is above its cap."""
        for line, cap in enumerate(caps):
            if self.counts[line] > cap:
                self.tick()
            while self.counts[line] > cap:
                other = self.filled(line).bit_length() - 1
                self.send(line, other)
                self.counts[line] -= 1
                self.counts[other] -= 1
