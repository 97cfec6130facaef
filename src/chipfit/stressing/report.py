"""What `chipfit stress` has found, in words."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import suppress

from chipfit.checking.judge import MAX_OUTPUT_BYTES
from chipfit.model.errors import printable
from chipfit.model.next_steps import chip_arguments
from chipfit.stressing.failure import CRASH, Failure, right_output
from chipfit.stressing.processes import MOST_MEMORY
from chipfit.stressing.program import ENDLESS, FAT, LATE, clock_limit
from chipfit.stressing.search import READABLE_SIZE, WITNESSES, Stress

SHOWN_LINES, SHOWN_WIDTH = 8, 200  # from each end of the program's streams
MOST_DECIMAL_STATUS = 0xFFFF  # Windows' own, such as 0xC0000005, are known by their hex


def all_clear(stress: Stress, required: int, of_what: str) -> Iterator[str]:
    """So many tests were `required`, and `of_what` says whose."""
    trials = stress.trials
    if trials.tried:
        yield f"No failure on {_chips(trials.tried)}, up to N = {trials.largest}."
    else:
        yield "No chip was tried before the search was stopped."
    if trials.tried and stress.passed < required:
        yield f"It was stopped after only {stress.passed} of the {required} {of_what}."
    if trials.cut_off:
        yield f"A run at N = {trials.cut_off.size} had not ended by then, and is not judged."
    if trials.unproven:
        yield f"Left out, for want of a proven answer in time: {_chips(trials.unproven)}."
    if stress.delayed:
        yield f"It was late on {_chips(stress.delayed)}, but right in time when run again."
    if stress.excused:
        yield "It was late on these chips, which are designed to be hard, so that is no failure."
        yield "Their families' other large chips were left out."
        yield from (f"  {test.origin}" for test in stress.excused.values())


def report(stress: Stress, stop: str, saved: str | None) -> Iterator[str]:
    """`stop` is what cut the search short, if anything did. `saved` names the chip's file."""
    failure, first = stress.smallest, stress.first
    assert failure
    assert first
    input, outcome = failure.input, failure.outcome
    remarks = f"{_chips(stress.trials.tried)} tried"
    remarks += f", down from N = {first.input.size}" * (first.input.size > input.size)
    heading = _heading(failure, stress.trials.program.seconds * len(input.chips))
    yield f"{heading} on this {'file' if input.is_icpc else 'chip'} ({remarks}):\n"
    yield input.text()
    yield from _stream("The right answer", right_output(input, failure.right))
    yield from _stream("Your program printed", outcome.output)
    if outcome.errors.strip():
        yield from _stream("Its standard error", outcome.errors)
    if first.is_required:
        yield f"It first failed on {printable(first.origin)}."
    yield from _hints(failure, stress)
    if stop:
        yield f"The shrinking was cut short ({stop}), so a smaller chip may fail too."
    yield from _next_step(failure, saved, stress.trials.reading)


def _heading(failure: Failure, seconds: float) -> str:
    heading, status = failure.kind.capitalize(), failure.outcome.status or 0
    limits = {
        LATE: f"{seconds:g} s of processor time, or {clock_limit(seconds):g} s by the clock",
        FAT: f"{MOST_MEMORY >> 20} MB",
        ENDLESS: f"{MAX_OUTPUT_BYTES >> 20} MiB",
    }
    if failure.kind == CRASH:
        with suppress(ValueError):
            return f"{heading} ({signal.Signals(-status).name})"
        shown = f"0x{status:X}" if status > MOST_DECIMAL_STATUS else status
        return f"{heading} (exit status {shown})"
    return f"{heading} (over {limits[failure.kind]})" if failure.kind in limits else heading


def _hints(failure: Failure, stress: Stress) -> Iterator[str]:
    if stress.is_erratic:
        causes = "an uninitialised variable, an array's end, or randomness"
        cause = "It may be near the limit" if failure.kind in (LATE, FAT) else f"Look for {causes}"
        yield f"The failure did not repeat every time that this chip was run again. {cause}."
    if stress.reads_otherwise:
        other = f"the other reading of T = 0, which is --empty-bus {stress.trials.other_reading}"
        yield f"On this chip and {WITNESSES} more, it is right under {other}."
    if naming := stress.trials.program.naming_hint():
        yield f"That program was found on the path; {printable(naming)}."
    elif not (
        stress.trials.has_printed or failure.outcome.errors.strip() or failure.outcome.excess
    ):
        yield "It never printed anything. If it still has freopen, or opens files, take that out."


def _next_step(failure: Failure, saved: str | None, reading: str) -> Iterator[str]:
    if not (disputes := failure.disputes()):
        return
    index, is_too_high = min(disputes.items())
    input, right = failure.input, failure.right[index]
    case = index + 1 if len(input.chips) > 1 else None

    def command(name: str) -> str:
        if saved:
            return f"chipfit {name} {chip_arguments(saved, case, reading)}"
        if input.size > READABLE_SIZE:
            return f"add -o CHIP, then chipfit {name} {chip_arguments('-', case, reading)}"
        words = " ".join(input.text().split())
        return f"echo {words} | chipfit {name} {chip_arguments(None, case, reading)}".rstrip()

    if is_too_high:
        yield f"To see why: {command('explain')}"
        return
    if input.size <= READABLE_SIZE:
        yield f"A legal layout that adds {right}, with W for new components:"
        yield from (f"  {row}" for row in right.layout or ())
    yield f"To see a best layout with its limits: {command('draw')}"


def _stream(name: str, text: str) -> Iterator[str]:
    """Both ends: Python names the cause of a crash last, and most others name it first."""
    every = text.strip("\r\n").splitlines()
    if len(every) > 2 * SHOWN_LINES:
        every[SHOWN_LINES:-SHOWN_LINES] = ["..."]
    lines = [
        printable(line[:SHOWN_WIDTH].expandtabs()) + " ..." * (len(line) > SHOWN_WIDTH)
        for line in every
    ]
    if len(lines) < 2:
        yield f"{name}: {lines[0] if lines else 'nothing'}"
    else:
        yield f"{name}:"
        yield from (f"  {line}" for line in lines)


def _chips(count: int) -> str:
    return f"{count:,} chip{'s' * (count != 1)}"
