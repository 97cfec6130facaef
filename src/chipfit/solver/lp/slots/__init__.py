"""The relaxation with a variable for each slot. It is large, and suits shaped chips."""
