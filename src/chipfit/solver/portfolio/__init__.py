"""The searches, and the turns that they take."""
