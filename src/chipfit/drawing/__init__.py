"""A result as a picture, in the terminal or as SVG."""
