"""Runs in which one search has all the time."""

from alone import SEARCHES, Behind

from chipfit.solver.searches import roster


def alone(monkeypatch, name):
    """The tables and the sweep may give up, so another search stands behind them."""
    behind = [Behind] if name in ("tables", "sweep") else []
    monkeypatch.setattr(roster, "SEARCHES", [SEARCHES[name], *behind])


def steps_by(name, result):
    """How many of a result's bounds and layouts that method found."""
    return sum(event["methods"].get(name, 0) for event in result.statistics["events"])


def work_of(result):
    return sum(search["work"] for search in result.statistics["searches"])
