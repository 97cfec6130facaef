"""Score a program on the problem's own tests (the package), subtask by subtask."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from chipfit.judging import package
from chipfit.judging.problem import POINTS
from chipfit.judging.program import TOO_SLOW, Outcome, Program
from chipfit.judging.verdicts import ACCEPTED, verdict_of
from chipfit.library.solve import solve
from chipfit.model.chip import Chip
from chipfit.reading.writing import to_text


class JudgedTest(NamedTuple):
    """One test of the package, and how the program did on it.

    Attributes:
        number: The test's place in the package, from 1.
        size: Its chip's N.
        right: The right output.
        outcome: What happened in the last run, which is the one that is judged.
        verdict: The verdict on that run.
        was_repeated: Whether an earlier run was too slow, so that this is the second.
    """

    number: int
    size: int
    right: str
    outcome: Outcome
    verdict: str
    was_repeated: bool


@dataclass
class SubtaskScore:
    """A subtask's name and the tests of it that were run, up to the first that failed."""

    name: str
    tests: list[JudgedTest] = field(default_factory=list)

    @property
    def failure(self) -> JudgedTest | None:
        """The test that failed, if one did."""
        return next((test for test in self.tests if test.verdict != ACCEPTED), None)

    @property
    def verdict(self) -> str:
        """The verdict on the test that failed, or else `ACCEPTED`."""
        return self.failure.verdict if self.failure else ACCEPTED

    @property
    def points(self) -> int:
        """The points earned: all of the subtask's if no test failed, and otherwise 0."""
        return 0 if self.failure else POINTS[self.name]

    @property
    def seconds(self) -> float:
        """The processor time of the slowest test."""
        return max(test.outcome.usage.seconds for test in self.tests)

    @property
    def memory(self) -> int:
        """The peak memory of any test, in bytes."""
        return max(test.outcome.usage.memory for test in self.tests)


def score(program: Program, progress: Callable[[str], None]) -> list[SubtaskScore]:
    """Run a program on the package's tests. The rest of a subtask is skipped after a failure.

    Args:
        program: The program to score.
        progress: Called often with a few words on the test that is running.

    Returns:
        Each subtask's score, in the statement's order.

    Raises:
        ChipError: The program cannot be started.
        KeyboardInterrupt: A signal has stopped the work, so that there is no score.
    """
    subtasks = {name: SubtaskScore(name) for name in POINTS}
    tests = list(package.tests())
    for number, (name, _, chip) in enumerate(tests, 1):
        if not subtasks[name].failure:
            place = f"test {number} of {len(tests)}, subtask {name}"
            judged = _judge(program, number, chip, partial(progress, place))
            subtasks[name].tests.append(judged)
    return list(subtasks.values())


def total_points(subtasks: list[SubtaskScore]) -> int:
    """Return the sum of the points of the `subtasks`."""
    return sum(subtask.points for subtask in subtasks)


def _judge(program: Program, number: int, chip: Chip, tick: Callable[[], None]) -> JudgedTest:
    """Run one test. A run that is too slow is repeated once, since a cold start may cause it."""
    tick()
    text = to_text(chip)
    result = solve(chip)
    if result.status == "stopped":  # with no time limit, only a lack of memory does that
        raise MemoryError
    right = str(result)
    outcome = program.run(text, chips=1, tick=lambda _: tick())
    is_repeated = verdict_of(outcome, right) == TOO_SLOW
    if is_repeated:
        outcome = program.run(text, chips=1, tick=lambda _: tick())
    return JudgedTest(number, chip.size, right, outcome, verdict_of(outcome, right), is_repeated)
