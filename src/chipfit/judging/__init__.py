"""Do what a judge does: run someone's program on tests, give verdicts, and add up the points."""
