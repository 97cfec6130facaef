"""The verifier, which checks a proof against a chip.

It imports the model and the reader, and nothing of the solver. The proof format and the reason why
each rule is sound are in docs/proofs.md.
"""
