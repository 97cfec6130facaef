"""The searches that take turns. Of equal guesses, the earlier one goes first."""

from __future__ import annotations

from chipfit.solver.searches.by_swaps import SwapSearch
from chipfit.solver.searches.by_sweep import SweepSearch
from chipfit.solver.searches.by_tables import TableSearch
from chipfit.solver.searches.over_counts import CountSearch
from chipfit.solver.searches.over_slots import SlotSearch
from chipfit.solver.searches.search import Search

SEARCHES: list[type[Search]] = [CountSearch, TableSearch, SweepSearch, SlotSearch, SwapSearch]
