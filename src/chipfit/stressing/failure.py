"""A run that a judge would reject, and what tells one fault from another."""

from __future__ import annotations

import re
from typing import NamedTuple

from chipfit.checking.judge import answer_of, words_of
from chipfit.judging.program import Outcome
from chipfit.judging.verdicts import CRASH, WRONG_ANSWER
from chipfit.result import Result
from chipfit.stressing.inputs import Input

# Where Python, C++ and Java name the type of an exception that was not caught.
UNCAUGHT = re.compile(
    r"(?m)(?:^ +File .*\n(?: .*\n)*|instance of '|^Exception in thread \".*\" )([\w.$]+(?:::\w+)*)"
)

Results = tuple[Result, ...]  # one for each chip of an input


class Failure(NamedTuple):
    """A run that a judge would reject.

    Attributes:
        input: What the program was given.
        right: The proven result of each of its chips.
        outcome: What happened in the run.
        verdict: The verdict on the run.
        is_other_reading: Whether the output would be right if `--empty-bus` had its other value.
            That option says whether a row that lists no columns is free or must stay empty.
    """

    input: Input
    right: Results
    outcome: Outcome
    verdict: str
    is_other_reading: bool = False

    def is_like(self, other: Failure) -> bool:
        """Return whether this failure and the `other` have the same symptoms."""
        return self._symptoms() == other._symptoms()

    def exception(self) -> str:
        """Return the type of the exception that the program crashed with, or else ""."""
        return "".join(UNCAUGHT.findall(self.outcome.errors)[-1:])

    def disputes(self) -> dict[int, bool]:
        """Return the wrong answers, as a map from a chip's index to whether it is too high."""
        if self.verdict != WRONG_ANSWER:
            return {}
        printed = words_of(self.outcome.output)
        # In the ICPC format each chip's answer is the last of three words, as in "Case 1: 7".
        answers = printed[2::3] if self.input.is_icpc else [" ".join(printed)]
        disputes = {}
        for index, (answer, right) in enumerate(zip(answers, self.right, strict=False)):
            claim = answer_of(answer)
            # On an impossible chip `right.added` is None, and even 0 is too high.
            if isinstance(claim, int) and claim > (-1 if right.added is None else right.added):
                disputes[index] = True
            elif claim not in (None, right.added) and right.layout:
                disputes[index] = False
        return disputes

    def _symptoms(self) -> object:
        """Return what must match for two failures to be blamed on the same fault."""
        crash = (self.outcome.status, self.exception()) if self.verdict == CRASH else None
        return self.verdict, self.is_other_reading, crash


def right_output(input: Input, right: Results) -> str:
    """Return what a program should print for an `input` whose chips have the `right` results."""
    if not input.is_icpc:
        return str(right[0])
    return "\n".join(f"Case {case}: {result}" for case, result in enumerate(right, 1))
