"""The searches, one small class each, and the turns that they take."""
