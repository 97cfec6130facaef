"""The exact solver, which turns a chip into a proven optimal layout. It does no input or output.

Start reading at `descent.py`. docs/internals/algorithm.md describes the method, and
docs/internals/glossary.md defines the words that are particular to the problem.
"""
