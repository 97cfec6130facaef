"""The blocks that the buses form: groups of rows and columns that no bus joins to another group.

Only a few constraints, such as the feeders' budgets, concern more than one block. So a cut within
one block is sparse, and the blocks' cuts add up where their branch-and-bound trees would multiply.
"""

from __future__ import annotations

from chipfit.solver.bitsets import bitset, members, union
from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.tuning import MAX_CUT_TERMS


class Blocks:
    """The blocks that are small enough for one cut to span them.

    They are connected components of the graph that joins each row to the columns on its bus. The
    feeders' buses are left out, because one of them may list the columns of many blocks.

    Attributes:
        lines: The rows and columns of each block.
        part_of_buses: The fraction of the buses that belong to a row of some block.
    """

    def __init__(self, feeders: Feeders) -> None:
        components: list[int] = []  # Each is a bitset of lines.
        for row, columns in feeders.buses.items():
            if row not in feeders.rows:
                lines = bitset([row, *columns])
                joined = union([component for component in components if component & lines])
                components = [component for component in components if not component & lines]
                components.append(lines | joined)
        small = [component for component in components if component.bit_count() <= MAX_CUT_TERMS]
        self.lines = [sorted(members(component)) for component in small]
        rows = union(small) & bitset(feeders.buses)
        self.part_of_buses = rows.bit_count() / len(feeders.buses)
