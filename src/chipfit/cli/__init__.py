"""The command line, which turns arguments into calls, and results into text and an exit status."""
