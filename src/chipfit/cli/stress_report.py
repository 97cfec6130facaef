"""What `chipfit stress` has found, in words."""

from __future__ import annotations

import signal
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress

from chipfit.cli.next_steps import chip_arguments
from chipfit.stressing.failure import CRASH, LATE, WRONG, Failure
from chipfit.stressing.program import MOST_OUTPUT
from chipfit.stressing.samples import Sample
from chipfit.stressing.search import READABLE_SIZE, Stress

SHOWN_LINES, SHOWN_WIDTH = 8, 200  # of each of the program's streams
MOST_DECIMAL_STATUS = 0xFFFF  # Windows' own, such as 0xC0000005, are known by their hex


def all_clear(stress: Stress, args: Namespace) -> Iterator[str]:
    trials, late = stress.trials, f"over {args.run_limit:g} s"
    if trials.tried:
        yield f"No failure on {_chips(trials.tried)}, up to N = {trials.largest}."
    else:
        yield "No chip was tried before the search was stopped."
    if trials.unproven:
        yield f"Left out, for want of a proven answer in time: {_chips(trials.unproven)}."
    if stress.delayed:
        yield f"It took {late} on {_chips(stress.delayed)}, but was right in time when run again."
    if stress.excused:
        designed = f"large chips that are designed to be hard ({', '.join(stress.excused)})"
        yield f"It took {late} on {designed}; right programs do too."


def report(failure: Failure, stress: Stress, stop: str, args: Namespace) -> Iterator[str]:
    """`stop` is what cut the search short, if anything did."""
    sample, outcome = failure.sample, failure.outcome
    shrunk = f", down from N = {stress.first_size}" * (stress.first_size > sample.size)
    yield f"{_heading(failure, args)} on this chip ({_chips(stress.trials.tried)} tried{shrunk}):\n"
    yield sample.text()
    yield f"The right answer: {failure.right}"
    yield from _stream("Your program printed", outcome.output, slice(SHOWN_LINES))
    if outcome.errors.strip():
        yield from _stream("Its standard error ends", outcome.errors, slice(-SHOWN_LINES, None))
    yield from _hints(failure, stress, args)
    if stop:
        yield f"The shrinking was cut short ({stop}), so a smaller chip may fail too."
    if failure.kind == WRONG and failure.is_too_high():
        yield f"To see why: {_command('explain', sample, args)}"
    elif failure.kind == WRONG and failure.is_too_low():
        if sample.size <= READABLE_SIZE:
            yield f"A legal layout that adds {failure.right}, with W for new components:"
            yield from (f"  {row}" for row in failure.right.layout or ())
        yield f"To see a best layout with its limits: {_command('draw', sample, args)}"


def _heading(failure: Failure, args: Namespace) -> str:
    heading, status = failure.kind.capitalize(), failure.outcome.status or 0
    if failure.kind == LATE:
        return f"{heading} (over {args.run_limit:g} s)"
    if failure.kind == CRASH:
        with suppress(ValueError):
            return f"{heading} ({signal.Signals(-status).name})"
        shown = f"0x{status:X}" if status > MOST_DECIMAL_STATUS else status
        return f"{heading} (exit status {shown})"
    is_endless = len(failure.outcome.output) > MOST_OUTPUT
    return heading + f" (over {MOST_OUTPUT >> 20} MiB)" * is_endless


def _hints(failure: Failure, stress: Stress, args: Namespace) -> Iterator[str]:
    if stress.is_erratic:
        causes = "an uninitialised variable, an array's end, or randomness"
        cause = "It may be near the limit" if failure.kind == LATE else f"Look for {causes}"
        yield f"The failure did not repeat every time that this chip was run again. {cause}."
    if failure.is_other_reading:
        other = "free" if args.empty_bus == "zero" else "zero"
        yield f"That is right under the other reading of T = 0, which is --empty-bus {other}."
    if naming := stress.trials.program.naming_hint():
        yield f"That program was found on the path; {naming}."
    elif not (stress.trials.has_printed or failure.exception()):
        yield "It never printed anything. If it still has freopen, or opens files, take that out."


def _stream(name: str, data: bytes, shown: slice) -> Iterator[str]:
    """The program's text stays text: it cannot steer the terminal."""
    every = data.decode(errors="backslashreplace").strip("\r\n").splitlines()
    lines = [
        "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line[:SHOWN_WIDTH])
        + " ..." * (len(line) > SHOWN_WIDTH)
        for line in every[shown]
    ]
    if len(lines) < 2:
        yield f"{name}: {lines[0] if lines else 'nothing'}"
    else:
        yield f"{name}:"
        yield from (f"  {line}" for line in lines)
        yield from ["  ..."] * (shown.stop is not None and len(every) > len(lines))


def _command(name: str, sample: Sample, args: Namespace) -> str:
    if args.output not in (None, "-"):
        return f"chipfit {name} {chip_arguments(args.output, None, args.empty_bus)}"
    if sample.size > READABLE_SIZE:
        return f"add -o CHIP, then chipfit {name} {chip_arguments('-', None, args.empty_bus)}"
    words = " ".join(sample.text().split())
    return f"echo {words} | chipfit {name} {chip_arguments(None, None, args.empty_bus)}".rstrip()


def _chips(count: int) -> str:
    return f"{count:,} chip{'s' * (count != 1)}"
