"""The portfolio: seven searches, and the scheduler that divides the time among them."""
