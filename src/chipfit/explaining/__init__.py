"""Explanations of why no better answer exists: an irreducible set of rules, and an argument."""
