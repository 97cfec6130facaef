"""The batch: branch and bound over counts that pivots many nodes at once in NumPy arrays."""
