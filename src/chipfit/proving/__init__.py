"""The writer of proofs, which turns the solver's reasons into text.

Nothing here needs to be trusted, because the verifier checks every step.
"""
