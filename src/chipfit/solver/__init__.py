"""From a chip to a proven layout: caps, flow, then search. Nothing here does I/O."""
