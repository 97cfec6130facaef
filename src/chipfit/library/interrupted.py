"""What Ctrl-C raises."""

from __future__ import annotations

import chipfit
from chipfit.result import Result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the `result` so far, and the `explanation` or `proof` if one was under way."""

    def __init__(self, result: Result, explanation: chipfit.Explanation | None = None) -> None:
        super().__init__(result, explanation)
        self.result = result
        self.explanation = explanation
        self.proof: str | None = None
