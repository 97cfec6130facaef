"""What the supply and search rules share: the columns' start, the rows' needs, and the picks.

The *start* is a count that each column is granted for free. A *pick* stands for "this column holds
at least this many", for a number above the column's start. A layout *makes* the picks that are true
of it. Its rows can then use no more supply than the start and those picks give.

A row's *supply* is the sum of the columns on its bus, and its *need* is what that supply lacks at
the start. The *feeders* are the rows that a step names as the source of the picks. A count's *low*
and *high* are the ends of its proven range. Lines are keyed by name, such as `r1` or `c3`.
"""

from __future__ import annotations

from typing import NamedTuple

from chipfit.verifying.knowledge import Amounts, Knowledge, require
from chipfit.verifying.limits import Meter

PICK_BYTES = 200  # the memory that is charged for one pick


class Pick(NamedTuple):
    """The statement that `column` holds at least `level` components."""

    column: str
    level: int
    rows: list[str]  # the rows in need that list the column


def start_at_lows(known: Knowledge, columns: list[str]) -> Amounts:
    """Return the start of a `given` step, in which `columns` are at their lows.

    Every other column starts at its high, which can only overstate the supply.
    """
    return known.high | {column: known.low[column] for column in columns}


def start_without(
    known: Knowledge, meter: Meter, feeders: list[str], columns: list[str]
) -> Amounts:
    """Return the start of a `fed` step: `columns` hold all that they can without the feeders.

    So every pick that a layout makes takes a new component in a feeder. Every other column starts
    at its high.
    """
    require(set(feeders) <= set(known.rows), "only rows can feed")
    require(set(columns) <= set(known.columns), "only columns can be fed")
    meter.spend(known.open_slots)
    feeding = set(feeders)
    return known.high | {column: known.high_without(column, feeding) for column in columns}


def row_needs(
    known: Knowledge, meter: Meter, rows: list[str], start: Amounts, counts: Amounts
) -> Amounts:
    """Return `counts[row]` - the row's supply at the start, for each row where that is positive."""
    meter.spend(sum(len(known.buses[row]) for row in rows))
    lacks = {row: counts[row] - known.supply(row, start) for row in rows}
    return {row: lack for row, lack in lacks.items() if lack > 0}


def list_picks(
    known: Knowledge, meter: Meter, columns: list[str], start: Amounts, need: Amounts
) -> list[Pick]:
    """Return the picks of each column that a row in need lists, lowest first.

    A column's picks end at its high, or sooner: no row can use more picks than the greatest need.
    """
    rows_by_column: dict[str, list[str]] = {column: [] for column in known.columns}
    for row in need:
        for column in known.buses[row]:
            rows_by_column[column].append(row)
    max_need = max(need.values(), default=0)
    picks: list[Pick] = []
    for column in filter(rows_by_column.get, columns):
        top_level = min(known.high[column], start[column] + max_need)
        count = max(top_level - start[column], 0)
        meter.spend(count)
        meter.check_memory(PICK_BYTES * (len(picks) + count))
        picks += [
            Pick(column, top_level - above, rows_by_column[column])
            for above in reversed(range(count))
        ]
    return picks
