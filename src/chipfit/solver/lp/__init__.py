"""The linear relaxation, the search over it, and the engines that solve it."""
