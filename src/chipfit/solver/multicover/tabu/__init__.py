"""Ways to find legal layouts. They may end a run that has its bound, but never give a bound."""
