"""What is wrong with a run of the program."""

from __future__ import annotations

import re
from typing import NamedTuple

from chipfit.checking.judge import answer_of, is_accepted, words_of
from chipfit.result import Result
from chipfit.stressing.inputs import Input
from chipfit.stressing.program import ENDLESS, Outcome

WRONG, SURPLUS, CRASH = "wrong answer", "surplus output", "crash"
# Where Python, C++ and Java name the type of an exception that was not caught.
UNCAUGHT = re.compile(
    r"(?m)(?:^ +File .*\n(?: .*\n)*|instance of '|^Exception in thread \".*\" )([\w.$]+(?:::\w+)*)"
)

Results = tuple[Result, ...]  # one for each chip of an input


class Failure(NamedTuple):
    """`is_other_reading`: the program's answer is right under the other reading of T = 0."""

    input: Input
    right: Results
    outcome: Outcome
    kind: str
    is_other_reading: bool = False

    def is_like(self, other: Failure) -> bool:
        """Whether one fault may be behind both."""
        return self._symptoms() == other._symptoms()

    def exception(self) -> str:
        """The type of the one that it crashed with, if it says."""
        return "".join(UNCAUGHT.findall(self.outcome.errors)[-1:])

    def disputes(self) -> dict[int, bool]:
        """By index, the chips that it has answered wrongly, and whether too high or too low."""
        printed = words_of(self.outcome.output)
        words = printed[2::3] if self.input.is_icpc else [" ".join(printed)]
        disputes = {}
        for index, (word, right) in enumerate(zip(words, self.right, strict=False)):
            claim = answer_of(word)
            if isinstance(claim, int) and claim > (-1 if right.added is None else right.added):
                disputes[index] = True
            elif claim not in (None, right.added) and right.layout:
                disputes[index] = False
        return disputes if self.kind == WRONG else {}

    def _symptoms(self) -> object:
        crash = (self.outcome.status, self.exception()) if self.kind == CRASH else None
        return self.kind, self.is_other_reading, crash


def right_output(input: Input, right: Results) -> str:
    labelled = (f"Case {case}: {result}" for case, result in enumerate(right, 1))
    return "\n".join(labelled) if input.is_icpc else str(right[0])


def kind_of(outcome: Outcome, right: str) -> str:
    """Empty if a judge would accept the run."""
    if outcome.status is None or outcome.excess == ENDLESS:
        return outcome.excess
    if outcome.status:
        return outcome.excess or CRASH
    if is_accepted(outcome.output, right):
        return outcome.excess
    printed = iter(words_of(outcome.output))
    return SURPLUS if all(word in printed for word in words_of(right)) else WRONG
