"""Find a small chip on which someone's program is wrong."""
