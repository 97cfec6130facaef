"""The close rule: a row that no other row can supply leaves its unlisted slots empty.

A row's *unlisted* slots are those outside the columns on its bus. `known.old` is each line's
components from the start, `known.high` the most that it can hold, and `known.open[line]` the lines
that cross it at an open slot.
"""

from __future__ import annotations

from chipfit.verifying.knowledge import Knowledge, require
from chipfit.verifying.limits import Meter


def close_rule(known: Knowledge, meter: Meter, row: str) -> None:
    """Make the row's open slots in unlisted columns unusable from now on, or raise ProofError.

    The row's new components in listed columns are on both sides of its bus, and cancel. So its
    other new components number at most its `spare`: the listed columns' old components, plus what
    other rows can add to those columns, less the row's old components. A slot can add nothing if
    its row or its column has high <= old. The rule requires spare <= 0, so the row has no new
    component outside its listed columns.
    """
    require(row in known.buses, f"{row[:50]} is no row with a bus")
    spare = known.supply(row, known.old) - known.old[row]
    for column in known.buses[row]:
        meter.spend(1 + len(known.open[column]))
        # Each other row that has room, and an open slot here, can add one component.
        if known.high[column] > known.old[column]:
            others = [other for other in known.open[column] if other != row]
            spare += sum(known.high[other] > known.old[other] for other in others)
    require(spare <= 0, f"the bus of {row} may have {spare} to spare")
    listed = set(known.buses[row])
    meter.spend(len(known.open[row]))
    for column in known.open[row]:
        if column not in listed:
            meter.spend(len(known.open[column]) // 4)
            known.open[column].remove(row)
            known.lower_high(column, known.old[column] + len(known.open[column]))
    known.open[row] = [column for column in known.open[row] if column in listed]
    known.lower_high(row, known.old[row] + len(known.open[row]))
