"""The exception that the library raises on Ctrl-C, which carries the work done so far."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from chipfit.result import Result

if TYPE_CHECKING:
    from chipfit.explaining.explanation import Explanation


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

    # The signature cannot name `Explanation`: `typing.get_type_hints` would then need it at run
    # time, and importing it would slow the start of every solve.
    def __init__(self, result: Result, explanation: Any = None) -> None:
        super().__init__(result, explanation)
        self.result = result
        self.explanation: Explanation | None = explanation
        self.proof: str | None = None
