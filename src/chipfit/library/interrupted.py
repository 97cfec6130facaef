"""The exception that the library raises on Ctrl-C, which carries the work done so far."""

from __future__ import annotations

import chipfit
from chipfit.result import Result


class Interrupted(KeyboardInterrupt):
    """A KeyboardInterrupt that carries what a call had found when Ctrl-C stopped it.

    Args:
        result: The result so far.
        explanation: The explanation so far, if there is one.

    Attributes:
        result: The best layout and bound so far. Its status is "stopped", unless the answer was
            already proven.
        explanation: The explanation so far if `explain` was interrupted, and otherwise None.
        proof: A proof of `result` if `prove` was interrupted, and otherwise None.
    """

    def __init__(self, result: Result, explanation: chipfit.Explanation | None = None) -> None:
        super().__init__(result, explanation)
        self.result = result
        self.explanation = explanation
        self.proof: str | None = None
