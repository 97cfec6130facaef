"""A chip and a layout as a picture, in the terminal or as SVG."""
