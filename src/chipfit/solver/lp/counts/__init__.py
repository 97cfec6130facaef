"""Branch and cut on the lines' counts. Its relaxation is small, and suits tall chips."""
