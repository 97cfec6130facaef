"""Why an answer cannot be bettered: find an irreducible set of rules, then put it in words."""
