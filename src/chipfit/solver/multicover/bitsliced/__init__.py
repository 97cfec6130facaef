"""Bit-sliced branch and bound on the multi-cover, which visits thousands of nodes at once.

Each node has a *lane*: one bit position in a set of long integers. One bitwise operation on those
integers does a step of arithmetic for every node. This suits chips on which no cheap bound is
tight, so that millions of nodes must be visited.

`search` has the main loop, `evaluation` prunes and branches, `nodes` stores the nodes, and
`integers` has the arithmetic.
"""
