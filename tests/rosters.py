"""Runs in which one search has all the time."""

from chipfit.solver.searches import roster
from chipfit.solver.searches.over_counts import CountSearch

SEARCHES = {kind.name: kind for kind in roster.SEARCHES}


class LastResort(CountSearch):
    """It gets a second turn only when no other search is left."""

    name = "last resort"

    def steps(self):
        if not self.has_paid:
            self.has_paid = True
            yield 10**15
        return (yield from super().steps())


def alone(monkeypatch, name):
    """The tables and the sweep may give up, so another search stands behind them."""
    behind = [LastResort] if name in ("tables", "sweep") else []
    monkeypatch.setattr(roster, "SEARCHES", [SEARCHES[name], *behind])


def steps_by(name, result):
    """How many of a result's bounds and layouts that method found."""
    return sum(event["methods"].get(name, 0) for event in result.statistics["events"])


def work_of(result):
    return sum(search["work"] for search in result.statistics["searches"])
