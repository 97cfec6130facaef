"""The verdict on one run, which `score` and `stress` share."""

from __future__ import annotations

from chipfit.checking.judge import is_accepted, words_of
from chipfit.judging.program import TOO_MUCH_OUTPUT, Outcome

ACCEPTED = "accepted"
WRONG_ANSWER = "wrong answer"
SURPLUS_OUTPUT = "surplus output"  # the right words are there, among others
CRASH = "crash"


def verdict_of(outcome: Outcome, right: str) -> str:
    """Judge a run.

    Args:
        outcome: What happened in the run.
        right: The right output.

    Returns:
        One of this module's verdicts, or the outcome's `excess`, which is the verdict for a limit
        on time, memory or output. A complete but wrong output
        takes precedence over time and memory, since that fault shows on any machine.
    """
    if outcome.status is None or outcome.excess == TOO_MUCH_OUTPUT:
        return outcome.excess
    if outcome.status != 0:
        return outcome.excess or CRASH
    if is_accepted(outcome.output, right):
        return outcome.excess or ACCEPTED
    printed = iter(words_of(outcome.output))
    # `in` consumes the iterator up to its match, so the words must come in order.
    is_subsequence = all(word in printed for word in words_of(right))
    return SURPLUS_OUTPUT if is_subsequence else WRONG_ANSWER
