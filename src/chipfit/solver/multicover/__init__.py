"""The choice of which listed columns to fill, as a budgeted multi-cover problem, and its searches.

On many hard chips a few rows, the feeders, have too little room to fill all the listed columns.
Choosing among those columns is a multi-cover: the columns are the sets, and the rows that list
them are the elements, each of which needs to be covered some number of times.

`feeders` and `problem` state the problem. `tables` and `bitsliced` solve it by branch and bound,
and `greedy` and `tabu` are heuristics. A maximum flow turns each solution into a layout.
"""
