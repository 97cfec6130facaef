"""The relaxation with a variable for each slot.

The relaxation is large. It suits shaped chips, whose open slots form a triangle or the like.
"""
