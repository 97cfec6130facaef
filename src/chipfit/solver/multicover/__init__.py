"""What the buses can carry when the listed columns share a budget, and tables that solve it."""
