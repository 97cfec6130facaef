"""Branch and bound by a linear relaxation, the two relaxations, and the engines that solve them."""
