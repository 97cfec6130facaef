"""The portfolio: six searches, and the scheduler that divides the time among them."""
