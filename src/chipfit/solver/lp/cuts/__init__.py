"""Branch and cut for large chips, with many rounds of sparse cuts. It needs HiGHS and NumPy."""
