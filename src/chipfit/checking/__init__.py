"""The legality of a layout, and a judge's reading of an output. No code here uses the solver."""
