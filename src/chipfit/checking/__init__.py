"""Whether a layout is legal, and how a judge reads an output. Nothing here is the solver's."""
