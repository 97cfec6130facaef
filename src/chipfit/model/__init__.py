"""The chip, its shares and the errors. Nothing here imports the rest of chipfit."""
