"""Branch and bound over picks, on thousands of nodes at once. A *lane* is one bit position."""
