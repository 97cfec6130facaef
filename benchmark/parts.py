"""How to turn each part of the solver off: a file in `solver/`, a text in it, and its stand-in."""

PARTS = {
    "circulation": ("descent.py", "len(listed) == sum(map(len, buses.values()))", "False"),
    "tables": ("descent.py", "suits_tables(shortage.picks, shortage.needs)", "False"),
    "sweep": ("descent.py", "MOST_SWEPT_COLUMNS = 64", "MOST_SWEPT_COLUMNS = 0"),
    "longer-turns": ("descent.py", "min(2 * self.turn, LONGEST_TURN)", "self.turn"),
    "sweep-first": ("descent.py", "if not self.sweep and (most", "if (most"),
    "favoured-columns": ("descent.py", "caps[n] if n in listed else old", "old"),
    "kept-tables": ("descent.py", "self.bound, self.tables,", "self.bound, {},"),
    "ties": ("supply/dissection.py", "MOST_SHARED_ROWS = 16", "MOST_SHARED_ROWS = 0"),
    "learning": ("lanes/sweep.py", "self.shortage.learn(picks, self.least)", "False"),
    "narrow-start": ("lanes/sweep.py", "FIRST_WIDTH = 2_000", "FIRST_WIDTH = 100_000"),
    "essential-picks": ("lanes/visit.py", "forced = free &", "forced = 0 &"),
    "worthless-picks": ("lanes/visit.py", "exceeds(least_gain, gain)", "0"),
    "later-picks": ("lanes/visit.py", "if follows:", "if False:"),
    "urgency": ("lanes/visit.py", "[short, *spares]", "[short]"),
    "needed-columns": ("lp/search.py", "(needed[n] + 0.1)", "1"),
    "nudged-costs": ("lp/simplex.py", "unit = NUDGE / len(costs)", "unit = 0"),
    "steepest-edge": ("lp/simplex.py", "self.norms[other] = hypot(*updated)", "pass"),
    "bound-flipping": ("lp/simplex.py", "if violation <= TOLERANCE:", "if True:"),
    "highs-start": ("lp/highs.py", "        self._start_from_the_flow()\n", ""),
}
