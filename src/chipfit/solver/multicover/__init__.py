"""The choice of which listed columns to fill, as a budgeted multi-cover problem, and its searches.

A row may hold no more components than the columns that it lists hold together. On many hard chips
the few rows that can fill the listed columns, the feeders, may not hold enough to fill them all.
Choosing among those columns is a multi-cover: the columns are the sets, and the rows that list them
are the elements, each of which needs to be covered some number of times.

`feeders` and `problem` state the problem. `tables` and `bitsliced` solve it by branch and bound,
and `greedy` and `tabu` are heuristics. A maximum flow turns each solution into a layout.
"""
