"""What `chipfit stress` has found, in words.

The verdict and the next step come last, where a long chip cannot push them off the screen.
"""

from __future__ import annotations

from collections.abc import Iterator

from chipfit.judging.program import TOO_MUCH_MEMORY, TOO_SLOW
from chipfit.judging.wording import (
    command_line,
    comparison_lines,
    memory_text,
    setup_hints,
    time_text,
    verdict_text,
)
from chipfit.model.errors import printable
from chipfit.reporting.shell import chip_arguments
from chipfit.stressing.failure import Failure, right_output
from chipfit.stressing.search import OTHER_READING_CHIPS, READABLE_SIZE, Stress
from chipfit.stressing.trials import Record, Trials

LIMIT_VERDICTS = TOO_SLOW, TOO_MUCH_MEMORY


def all_clear(stress: Stress, required: int, required_name: str) -> Iterator[str]:
    """Yield the lines of the report on a search that found no failure.

    Args:
        stress: The search.
        required: How many tests it had to run.
        required_name: What to call those tests, in the plural.
    """
    trials = stress.trials
    if trials.unproven:
        yield f"Left out, for want of a proven answer in time: {_chip_count(trials.unproven)}."
    if stress.late_once:
        yield f"It was late on {_chip_count(stress.late_once)}, but right in time when run again."
    if stress.excused:
        yield "It was late on these chips, which are designed to be hard, so that is no failure."
        yield "Their families' other large chips were left out."
        yield from (f"  {test.origin}" for test in stress.excused.values())
    yield from _record_lines(trials)
    if trials.tried:
        yield f"No failure on {_chip_count(trials.tried)}, up to N = {trials.largest}."
    else:
        yield "No chip was tried before the search was stopped."
    if trials.tried and stress.required_passed < required:
        passed = stress.required_passed
        yield f"It was stopped after only {passed} of the {required} {required_name}."
    if trials.cut_off:
        yield f"A run at N = {trials.cut_off.size} had not ended by then, and is not judged."
    if not stress.is_complete(required) and not trials.clock.seconds_left():
        yield "For a verdict, run it again with a longer --time-limit."


def report(stress: Stress, stop: str, saved: str | None) -> Iterator[str]:
    """Yield the lines of the report on a search that found a failure.

    Args:
        stress: The search.
        stop: What cut the search short, such as "out of time", or else "".
        saved: The name of the file that holds the failing chip, if there is one.
    """
    failure = stress.smallest
    assert failure
    assert stress.first_failed
    trials = stress.trials
    place = "the file above" if failure.input.is_icpc else "the chip above"
    yield failure.input.text()
    yield from comparison_lines(right_output(failure.input, failure.right), failure.outcome)
    yield from _better_layout_lines(failure)
    if failure.verdict in LIMIT_VERDICTS:
        yield from _record_lines(trials, Record(failure.outcome.usage, place, failure.input.size))
    if stress.first_failed.is_required:
        yield f"It first failed on {printable(stress.first_failed.origin)}."
    yield from _hints(failure, stress)
    if stop:
        yield f"The shrinking was cut short ({stop}), so a smaller chip may fail too."
    seconds = trials.program.seconds * len(failure.input.chips)
    remarks = f"{_chip_count(trials.tried)} tried"
    if stress.first_failed.input.size > failure.input.size:
        remarks += f", down from N = {stress.first_failed.input.size}"
    yield f"{verdict_text(failure.verdict, failure.outcome, seconds)} on {place} ({remarks})."
    yield _next_step(failure, saved, trials)


def _record_lines(trials: Trials, failed: Record | None = None) -> Iterator[str]:
    """Yield the slowest time and the most memory of the accepted runs and of the `failed` one."""
    records = [record for record in (failed, trials.slowest, trials.most_memory) if record]
    if records:
        slowest = max(records, key=lambda record: record.usage.seconds)
        largest = max(records, key=lambda record: record.usage.memory)
        yield f"Slowest time: {time_text(slowest.usage.seconds)}, {_place_of(slowest)}"
        yield f"Most memory: {memory_text(largest.usage.memory)}, {_place_of(largest)}"


def _place_of(record: Record) -> str:
    """Return the words that name a run's input.

    They may end in a command that the user will copy, so no full stop may follow them.
    """
    return f"at N = {record.size}, on {printable(record.origin)}"


def _hints(failure: Failure, stress: Stress) -> Iterator[str]:
    """Yield what the search has learnt about the cause."""
    trials = stress.trials
    if stress.is_erratic:
        cause = "Look for an uninitialised variable, an array's end, or randomness"
        if failure.verdict in LIMIT_VERDICTS:
            cause = "It may be near the limit"
        yield f"The failure did not repeat every time that this chip was run again. {cause}."
    if stress.reads_otherwise:
        other = f"the other reading of T = 0, which is --empty-bus {trials.other_reading}"
        yield f"On this chip and {OTHER_READING_CHIPS} more, it is right under {other}."
    yield from setup_hints(trials.program.command[0], failure.outcome, trials.has_printed)


def _better_layout_lines(failure: Failure) -> Iterator[str]:
    """Yield a best layout, if the first wrong answer is too low and the chip is small."""
    disputes = failure.disputes()  # maps a chip's index to whether its answer is too high
    if not disputes or failure.input.size > READABLE_SIZE:
        return
    index, is_too_high = min(disputes.items())
    if not is_too_high:
        right = failure.right[index]
        yield f"A legal layout that adds {right}, with W for new components:"
        yield from (f"  {row}" for row in right.layout or ())


def _next_step(failure: Failure, saved: str | None, trials: Trials) -> str:
    """Return the line that says which command to run next."""
    disputes = failure.disputes()
    if not disputes:
        program = command_line(trials.program.command)
        if "\n" in program:  # a whole script would push the verdict off the screen
            program = "COMMAND"
        if saved:
            return (
                f"To run it again: {program} < {chip_arguments(saved, case=None, empty_bus=None)}"
            )
        return f"To run it again: add -o CHIP, then {program} < CHIP"
    index, is_too_high = min(disputes.items())
    purpose = "To see why" if is_too_high else "To see a best layout with its limits"
    command = "chipfit explain" if is_too_high else "chipfit draw"
    case = index + 1 if len(failure.input.chips) > 1 else None
    if saved:
        return f"{purpose}: {command} {chip_arguments(saved, case, trials.reading)}"
    if failure.input.size > READABLE_SIZE:
        return f"{purpose}: add -o CHIP, then {command} {chip_arguments('-', case, trials.reading)}"
    words = " ".join(failure.input.text().split())
    options = chip_arguments(None, case, trials.reading)
    return f"{purpose}: echo {words} | {command} {options}".rstrip()


def _chip_count(count: int) -> str:
    """Return a number of chips, with the noun."""
    return "1 chip" if count == 1 else f"{count:,} chips"
