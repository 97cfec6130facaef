"""What is wrong with a run of the program."""

from __future__ import annotations

import re
from typing import NamedTuple

from chipfit.reading.answers import IMPOSSIBLE, is_accepted
from chipfit.result import Result
from chipfit.stressing.program import MOST_OUTPUT, Outcome
from chipfit.stressing.samples import Sample

WRONG, SURPLUS, CRASH, LATE = "wrong answer", "surplus output", "crash", "too slow"
# Where Python, C++ and Java name the type of an exception that was not caught.
UNCAUGHT = re.compile(
    rb"(?m)(?:^ +File .*\n(?: .*\n)*|instance of '|^Exception in thread \".*\" )([\w.$]+(?:::\w+)*)"
)


class Failure(NamedTuple):
    """`is_other_reading`: the program's answer is right under the other reading of T = 0."""

    sample: Sample
    right: Result
    outcome: Outcome
    kind: str
    is_other_reading: bool = False

    def is_like(self, other: Failure) -> bool:
        """Whether one fault may be behind both."""
        return self._symptoms() == other._symptoms()

    def exception(self) -> str:
        """The type of the one that it crashed with, if it says."""
        return "".join(map(bytes.decode, UNCAUGHT.findall(self.outcome.errors)[-1:]))

    def is_too_high(self) -> bool:
        claim = self._number()
        return claim is not None and claim > (-1 if self.right.added is None else self.right.added)

    def is_too_low(self) -> bool:
        is_answer = self._number() is not None or is_accepted(self.outcome.output, IMPOSSIBLE)
        return is_answer and self.right.layout is not None and not self.is_too_high()

    def _number(self) -> int | None:
        word = self.outcome.output.strip()
        return int(word) if re.fullmatch(rb"0|-?[1-9][0-9]{0,30}", word) else None

    def _symptoms(self) -> object:
        crash = (self.outcome.status, self.exception()) if self.kind == CRASH else None
        return self.kind, self.is_other_reading, crash


def kind_of(outcome: Outcome, right: Result) -> str | None:
    if len(outcome.output) > MOST_OUTPUT:
        return SURPLUS
    if outcome.status is None:
        return LATE
    if outcome.status:
        return CRASH
    if is_accepted(outcome.output, right):
        return None
    return SURPLUS if any(is_accepted(word, right) for word in outcome.output.split()) else WRONG
