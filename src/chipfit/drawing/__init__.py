"""Pictures of a chip and a layout, as text for the terminal or as SVG."""
