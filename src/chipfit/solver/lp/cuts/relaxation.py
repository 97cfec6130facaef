"""The relaxation over counts, extended by a variable for each slot of a hot column.

A hot column is open in more rows than its cap lets it fill. In the lines' counts alone, it takes a
Benders cut for every set of rows to say so. With its slots x(i) as variables it takes only:

    sum of x(i) over the rows  <=  the column's cap, less its old components
    count of row i  <=  x(i) + the row's other usable slots,  for each row i

A row's constraint stays within the row's block, so the cuts that are made from it can do so too.
Lines are numbered with the rows first, from 0 to N - 1, and then the columns.
"""

from __future__ import annotations

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.relaxation import Terms
from chipfit.solver.rules import Buses, Rules
from chipfit.solver.task import Task
from chipfit.solver.tuning import CUT_OBJECTIVE_SCALE, MAX_HOT_SLOTS_PER_ROW, TOTAL_PERTURBATION


class ExtendedRelaxation(CountRelaxation):
    """A relaxation over counts that also has the open slots of the hot columns in its rows.

    Attributes:
        slots_of: The variables of the slots in each line that has some.
        hot_constraints: For each hot column, the constraint that keeps its slots within its cap.
        blocks: The variables of each block (see `Blocks`): its lines, and the slots in its rows.
        block_of: The index of the block that each of those variables belongs to.
    """

    def __init__(self, task: Task) -> None:
        rules = task.flow.rules
        super().__init__(rules, task.caps, task.buses, _hot_slots(rules, task.caps, task.buses))
        self.proof_log = task.monitor.proof_log
        self.slots_of: dict[int, list[int]] = {}
        for variable, (row, column) in self.slots.items():
            self.slots_of.setdefault(row, []).append(variable)
            self.slots_of.setdefault(column, []).append(variable)
        self.hot_constraints: dict[int, int] = {}
        for line, variables in self.slots_of.items():
            if line < rules.size:
                self._add_row_constraint(line, variables)
            else:
                self.hot_constraints[line] = self.add_constraint(dict.fromkeys(variables, 1), 0)
        self.tighten(task.caps)
        self.blocks = [self._with_slots(lines) for lines in task.blocks().lines]
        self.block_of = {n: index for index, block in enumerate(self.blocks) for n in block}

    def tighten(self, caps: list[int]) -> None:
        """Limit the slots of each hot column to the room that it has under `caps`."""
        for column, constraint in self.hot_constraints.items():
            self.upper[constraint] = caps[column] - self.rules.old[column]
            self.proof_log.add_line_constraint(self, constraint, column)

    def blocks_in(self, terms: Terms) -> set[int | None]:
        """Return the indexes of the blocks that have these variables. None stands for no block."""
        return set(map(self.block_of.get, terms))

    def _with_slots(self, lines: list[int]) -> list[int]:
        """Return a block's lines, followed by the variables of the slots in its rows."""
        rows = [line for line in lines if line < self.rules.size]
        return lines + [slot for row in rows for slot in self.slots_of.get(row, [])]

    def _add_row_constraint(self, row: int, variables: list[int]) -> None:
        """Add the constraint that a row holds no more than these slots and all its other slots."""
        other_slots = self.rules.usable[row] - len(variables)
        constraint = self.add_constraint({row: 1, **dict.fromkeys(variables, -1)}, other_slots)
        self.proof_log.add_line_constraint(self, constraint, row)

    def _perturb_costs(self) -> None:
        """Give every listed column the same small negative cost, to break ties towards low counts.

        The total often stays at its bound until the cuts show that the columns need more components
        than the rows that fill them have room for. That takes cuts at the solutions with the fewest
        such components, which equal costs lead to and uneven costs do not.
        """
        span = sum([self.upper[column] - self.lower[column] for column in self.listed])
        self.costs[self.total_index] = CUT_OBJECTIVE_SCALE
        for column in self.listed:
            self.costs[column] = -CUT_OBJECTIVE_SCALE * TOTAL_PERTURBATION / (1 + span)


def _hot_slots(rules: Rules, caps: list[int], buses: Buses) -> list[tuple[int, int]]:
    """Return the row and the column of each slot that gets a variable.

    None does if there would be too many. Bottlenecks then stand for the hot columns as usual.
    """
    rows = bitset(buses)
    slots = []
    for column in range(rules.size, 2 * rules.size):
        open_rows = rules.open[column] & rows
        if open_rows.bit_count() > caps[column] - rules.old[column]:
            slots += [(row, column) for row in members(open_rows)]
        if len(slots) > MAX_HOT_SLOTS_PER_ROW * len(buses):
            return []
    return slots
