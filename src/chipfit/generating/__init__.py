"""Generate random and designed chips, in named families."""
