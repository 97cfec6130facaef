"""What the supply and search rules share: a start for the columns, the rows' needs, and picks.

A *pick* stands for "this column holds at least this many", above the column's start. A layout
*makes* the picks that are true of it. Its rows then get no more supply than the start and those
picks give, as far as the rows can use it.
"""

from __future__ import annotations

from typing import NamedTuple

from chipfit.verifying.knowledge import Knowledge, Terms, require
from chipfit.verifying.limits import Meter

PICK_BYTES = 200


class Pick(NamedTuple):
    column: str
    level: int
    rows: list[str]  # those in need that list the column


def start_at_lows(known: Knowledge, columns: list[str]) -> Terms:
    """Every other column is counted as full, which can only add supply."""
    return known.high | {column: known.low[column] for column in columns}


def start_without(known: Knowledge, meter: Meter, feeders: list[str], columns: list[str]) -> Terms:
    """Each of the columns starts with all that rows other than the feeders can put in it.

    So every pick that a layout makes takes a new component in a feeder.
    """
    require(set(feeders) <= set(known.rows), "only rows can feed")
    require(set(columns) <= set(known.columns), "only columns can be fed")
    meter.spend(known.open_slots)
    feeding = set(feeders)
    return known.high | {column: known.high_without(column, feeding) for column in columns}


def needs(known: Knowledge, meter: Meter, rows: list[str], start: Terms, counts: Terms) -> Terms:
    """What each row's bus lacks at the start, if the row is to hold its count."""
    meter.spend(sum(len(known.buses[row]) for row in rows))
    lacks = {row: counts[row] - known.supply(row, start) for row in rows}
    return {row: lack for row, lack in lacks.items() if lack > 0}


def picks_for(
    known: Knowledge, meter: Meter, columns: list[str], start: Terms, need: Terms
) -> list[Pick]:
    """Each column's picks, up to its high. No row has a use for more than the greatest need."""
    served: dict[str, list[str]] = {column: [] for column in known.columns}
    for row in need:
        for column in known.buses[row]:
            served[column].append(row)
    greatest = max(need.values(), default=0)
    picks: list[Pick] = []
    for column in filter(served.get, columns):
        last = min(known.high[column], start[column] + greatest)
        count = max(last - start[column], 0)
        meter.spend(count)
        meter.make_room(PICK_BYTES * (len(picks) + count))
        picks += [Pick(column, last - above, served[column]) for above in reversed(range(count))]
    return picks
