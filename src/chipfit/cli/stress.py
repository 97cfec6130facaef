"""`chipfit stress`: the search under a clock."""

from __future__ import annotations

import signal
import sys
from argparse import Namespace

from chipfit.cli.inputs import source_of
from chipfit.cli.messages import ProgressLine
from chipfit.cli.signals import STOPS
from chipfit.cli.statuses import INTERRUPTED, OK, REJECTED, STOPPED
from chipfit.cli.stress_report import all_clear, report
from chipfit.cli.target import Target
from chipfit.model.errors import ChipError
from chipfit.reading.files import parse, read_with
from chipfit.reading.strict import require_subtask, validate
from chipfit.reading.writing import to_text
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing.program import Program
from chipfit.stressing.samples import Sample, sample_of
from chipfit.stressing.search import Stress
from chipfit.stressing.trials import Trials


def run_stress(args: Namespace) -> int:
    target = None
    if args.output is not None:
        target = Target(args.output, *filter(None, [args.chip]), program=args.program)
    given = None
    if args.chip is not None:
        given = read_with(source_of(args.chip), lambda data: _given(data, args.subtask))
    stress, stop = _searched(given, args)
    failure = stress.smallest
    lines = report(failure, stress, stop, args) if failure else all_clear(stress, args)
    try:
        if failure and target:
            target.save(failure.sample.text())
    finally:
        print(*lines, sep="\n", file=sys.stderr if target and target.is_stdout else sys.stdout)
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

    if sys.platform != "win32":  # the program does not hear the terminal, so we must end it
        STOPS.heed(signal.SIGQUIT, signal.SIG_DFL)
    with ProgressLine() as progress:
        clock = Clock(args.time_limit, show if progress.wanted else None)
        trials = Trials(Program(args.program, args.run_limit), args.empty_bus, clock)
        stress, stop = Stress(trials, args.subtask, args.seed), ""
        try:
            try:
                stress.from_chip(given) if given else stress.from_drawn_chips()
            except OutOfTimeError:
                stop = "out of time"
            stress.repeat_the_smallest()
        except KeyboardInterrupt:
            stop = "interrupted"
        STOPS.finishing = True
    return stress, stop
