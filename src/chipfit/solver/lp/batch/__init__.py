"""The search over counts with many cases in one NumPy array, all pivoted at once."""
