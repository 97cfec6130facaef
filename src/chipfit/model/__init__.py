"""What a chip, a share and an error are. Nothing here imports the rest of chipfit."""
