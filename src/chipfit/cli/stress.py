"""`chipfit stress`: the search under a clock, and its report."""

from __future__ import annotations

import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress

from chipfit.cli.inputs import source_of
from chipfit.cli.messages import ProgressLine
from chipfit.cli.next_steps import chip_arguments
from chipfit.cli.signals import STOPS
from chipfit.cli.statuses import INTERRUPTED, OK, REJECTED, STOPPED
from chipfit.cli.target import Target
from chipfit.model.errors import ChipError
from chipfit.reading.files import parse, read_with
from chipfit.reading.strict import require_subtask, validate
from chipfit.reading.writing import to_text
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing.program import MOST_OUTPUT, Program
from chipfit.stressing.samples import Sample, sample_of
from chipfit.stressing.search import READABLE_SIZE, Stress
from chipfit.stressing.trials import CRASH, LATE, Failure, Trials

SHOWN_LINES, SHOWN_WIDTH = 8, 200  # of each of the program's streams


def run_stress(args: Namespace) -> int:
    target = None
    if args.output is not None:
        target = Target(args.output, *filter(None, [args.chip]), program=args.program)
    given = None
    if args.chip is not None:
        given = read_with(source_of(args.chip), lambda data: _given(data, args.subtask))
    stress, stop = _searched(given, args)
    failure = stress.smallest
    report = _report(failure, stress, stop, args) if failure else _all_clear(stress.trials)
    try:
        if failure and target:
            target.save(failure.sample.text())
    finally:
        print(*report, sep="\n", file=sys.stderr if target and target.is_stdout else sys.stdout)
    if stop == "interrupted":
        return INTERRUPTED
    return REJECTED if failure else OK if stress.trials.tried else STOPPED


def _given(data: bytes | str, subtask: str) -> Sample:
    """As it is spelt if a judge could give it so, and otherwise as a judge would."""
    chip = parse(data)
    try:
        validate(data)
        text = data if isinstance(data, str) else data.decode()
    except ChipError:
        validate(text := to_text(chip))
    require_subtask(chip, subtask)
    return sample_of(text)


def _searched(given: Sample | None, args: Namespace) -> tuple[Stress, str]:
    """The search, and what cut it short, if anything."""

    def show() -> None:
        found = stress.smallest
        state = f"{found.kind} at N = {found.sample.size}" if found else "no failure yet"
        progress.show(f"{stress.trials.tried} chips tried, {state}")

    with ProgressLine() as progress:
        clock = Clock(args.time_limit, show if progress.wanted else None)
        trials = Trials(Program(args.program, args.run_limit, clock.tick), args.empty_bus, clock)
        stress, stop = Stress(trials, args.subtask, args.seed), ""
        try:
            stress.from_chip(given) if given else stress.from_drawn_chips()
        except OutOfTimeError:
            stop = "out of time"
        except KeyboardInterrupt:
            stop = "interrupted"
        STOPS.finishing = True
    return stress, stop


def _all_clear(trials: Trials) -> Iterator[str]:
    if trials.tried:
        yield f"No failure on {_chips(trials.tried)}, up to N = {trials.largest}."
    else:
        yield "No chip was tried before the search was stopped."
    if trials.unproven:
        yield f"Left out, for want of a proven answer in time: {_chips(trials.unproven)}."


def _report(failure: Failure, stress: Stress, stop: str, args: Namespace) -> Iterator[str]:
    sample, outcome = failure.sample, failure.outcome
    shrunk = f", down from N = {stress.first_size}" * (stress.first_size > sample.size)
    yield f"{_heading(failure, args)} on this chip ({_chips(stress.trials.tried)} tried{shrunk}):\n"
    yield sample.text()
    yield f"The right answer: {failure.right}"
    yield from _stream("Your program printed", outcome.output, slice(SHOWN_LINES))
    if outcome.errors.strip():
        yield from _stream("Its standard error ends", outcome.errors, slice(-SHOWN_LINES, None))
    if failure.is_other_reading:
        other = "free" if args.empty_bus == "zero" else "zero"
        yield f"That is right under the other reading of T = 0, which is --empty-bus {other}."
    if stop:
        yield f"The shrinking was cut short ({stop}), so a smaller chip may fail too."
    yield f"To see why: {_explain_command(sample, args)}"


def _heading(failure: Failure, args: Namespace) -> str:
    heading, status = failure.kind.capitalize(), failure.outcome.status or 0
    if failure.kind == LATE:
        return f"{heading} (over {args.run_limit:g} s)"
    if failure.kind == CRASH:
        with suppress(ValueError):
            return f"{heading} ({signal.Signals(-status).name})"
        return f"{heading} (exit status {status})"
    return heading + f" (over {MOST_OUTPUT >> 20} MiB)" * (
        len(failure.outcome.output) > MOST_OUTPUT
    )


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


def _explain_command(sample: Sample, args: Namespace) -> str:
    if args.output not in (None, "-"):
        return f"chipfit explain {chip_arguments(args.output, None, args.empty_bus)}"
    if sample.size > READABLE_SIZE:
        return f"add -o CHIP, then chipfit explain {chip_arguments('-', None, args.empty_bus)}"
    words = " ".join(sample.text().split())
    return f"echo {words} | chipfit explain {chip_arguments(None, None, args.empty_bus)}".rstrip()


def _chips(count: int) -> str:
    return f"{count:,} chip{'s' * (count != 1)}"
