"""From bytes to a chip: decode, split into words, then read one of the two formats."""
