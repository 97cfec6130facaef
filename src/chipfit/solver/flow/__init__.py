"""Network flows that find the largest layout under given caps on the rows and columns.

A row's bus limits it to what its listed columns hold together. A maximum flow ignores the buses. A
min-cost circulation obeys them, if no column is on two.
"""
