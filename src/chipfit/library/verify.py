"""The function `verify`, which checks a proof without running any of the solver."""

from __future__ import annotations

from chipfit.model.chip import Chip
from chipfit.result import Result
from chipfit.verifying.syntax import Proof
from chipfit.verifying.verifier import Verifier


def verify(chip: Chip, proof: str | bytes) -> Result:
    """Check a proof against a chip, and return the result that it proves.

    Args:
        chip: The chip to check the proof against. It is used as given, whatever the proof's
            `reading` and `case` lines say.
        proof: The text of a proof, or the bytes of a proof file.

    Returns:
        The proven result. Its status is "stopped" if the proof gives only bounds.

    Raises:
        ProofError: A step does not hold.
        ChipError: The text is not a proof, or is beyond the verifier's limits.
        TypeError: `chip` is not a `Chip`, or `proof` is neither text nor bytes.
    """
    if not isinstance(chip, Chip) or not isinstance(proof, str | bytes):
        found = f"{type(chip).__name__} and {type(proof).__name__}"
        raise TypeError(f"expected a Chip and the text of a proof, found {found}")
    upper_bound, added, layout = Verifier(chip).run(Proof(proof))
    if upper_bound is None:
        return Result(chip, "impossible", added=None, upper_bound=None, layout=None)
    if added == upper_bound:
        return Result(chip, "optimal", added, upper_bound, layout)
    return Result(chip, "stopped", added, upper_bound, layout)
