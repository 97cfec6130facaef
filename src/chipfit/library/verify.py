"""`verify`: what a proof shows, as a result. It runs nothing of the solver."""

from __future__ import annotations

from chipfit.model.chip import Chip
from chipfit.result import Result
from chipfit.verifying.syntax import Proof
from chipfit.verifying.verifier import Verifier


def verify(chip: Chip, proof: str | bytes) -> Result:
    """The result that `proof` proves for `chip`: `stopped` if it gives bounds alone.

    A step that does not hold raises ProofError. Text that is no proof raises a plain ChipError.
    """
    if not isinstance(chip, Chip) or not isinstance(proof, str | bytes):
        found = f"{type(chip).__name__} and {type(proof).__name__}"
        raise TypeError(f"expected a Chip and the text of a proof, found {found}")
    most, added, layout = Verifier(chip).run(Proof(proof))
    if most is None:
        return Result(chip, "impossible", None, None, None)
    return Result(chip, "optimal" if added == most else "stopped", added, most, layout)
