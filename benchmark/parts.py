"""How to turn each part of the solver off: a file in `solver/`, a text in it, and its stand-in."""

PARTS = {
    "circulation": ("descent.py", "len(listed) == sum(map(len, buses.values()))", "False"),
    "favoured-columns": ("descent.py", "caps[n] if n in listed else old", "old"),
    "last-table": ("descent.py", "if tabling and", "if False and"),
    "tables": ("searches.py", "self._on_picks(feeders, self._by_tables)", "None"),
    "sweep": ("searches.py", "self._on_picks(feeders, self._by_sweep)", "None"),
    "guess": ("searches.py", "self._guess(feeders)", "(1, 1, 1)"),
    "head-start": ("searches.py", "-HEAD_START * len(caps)", "0"),
    "kept-tables": ("supply/tabling.py", ".limit, self.memory)", ".limit, {})"),
    "ties": ("supply/dissection.py", "PICKS_PER_TIE = 2", "PICKS_PER_TIE = 999"),
    "kept-budgets": ("supply/shortage.py", "last.budgets[1:]", "[]"),
    "learning": ("lanes/sweep.py", "self.shortage.learn(picks, self.least)", "False"),
    "narrow-start": ("lanes/sweep.py", "FIRST_WIDTH = 2_000", "FIRST_WIDTH = 100_000"),
    "essential-picks": ("lanes/visit.py", "forced = free &", "forced = 0 &"),
    "worthless-picks": ("lanes/visit.py", "exceeds(least_gain, gain)", "0"),
    "urgency": ("lanes/visit.py", "[short, *spares]", "[short]"),
    "cuts": ("lp/search.py", "ROUNDS_OF_CUTS = 8", "ROUNDS_OF_CUTS = 0"),
    "sways": ("lp/search.py", "self.engine.sways(parts)", "{}"),
    "budget-parts": ("lp/bottlenecks.py", "self._parts(budget)", "[budget]"),
    "nudged-costs": ("lp/relaxation.py", "unit = NUDGE / 2", "unit = 0"),
}
