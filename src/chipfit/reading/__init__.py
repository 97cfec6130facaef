"""Read chips from bytes in the contest or the ICPC format, and write the contest format.

A contest file holds one chip: N, the N rows of the grid, each row's list of columns (its length T,
and then the columns), the rows' shares and the columns' shares. An ICPC file holds many chips, each
as `N A B` and a grid, and ends with `0 0 0`.
"""
