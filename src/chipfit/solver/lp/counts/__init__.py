"""Branch and cut on the lines' counts, with a relaxation that has no variables for slots.

The relaxation is small. It suits tall chips, on which the columns hold many components.
"""
