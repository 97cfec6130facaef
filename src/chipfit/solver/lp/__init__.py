"""LP-based branch and bound: the search, its two linear relaxations, and their engines."""
