"""Helpers that the commands' reports share: shell quoting, runs of numbers and closed pipes."""
