"""Tabu search on the multi-cover, which finds legal layouts but never proves a bound.

A layout that reaches the known upper bound still ends the solve. `run` has one run of the search,
`coverage` keeps the scores of its moves, and `restarts` turns the runs' picks into layouts.
"""
