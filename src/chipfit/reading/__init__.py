"""Read chips from bytes in the contest or the ICPC format, and write the contest format."""
