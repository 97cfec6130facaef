"""Network flows that find the largest layout under given caps.

A maximum flow ignores the buses. A min-cost circulation obeys them, if no column is on two.
"""
