"""`chipfit stress`: the search under a clock."""

from __future__ import annotations

import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from chipfit.cli.inputs import name_of, source_of
from chipfit.cli.messages import ProgressLine
from chipfit.cli.options import add_shared, seconds
from chipfit.cli.signals import STOPS
from chipfit.cli.statuses import INTERRUPTED, OK, REJECTED, STOPPED
from chipfit.cli.target import Target
from chipfit.model.errors import ChipError
from chipfit.reading.files import read_with
from chipfit.reading.strict import SUBTASKS
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing.inputs import given_input
from chipfit.stressing.program import Program
from chipfit.stressing.report import all_clear, report
from chipfit.stressing.samples import TINY, Test, contest_tests, icpc_tests, package_tests
from chipfit.stressing.search import Stress
from chipfit.stressing.trials import Trials


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [CHIP ...] [OPTIONS] -- COMMAND [ARG ...]"
    add = parser.add_argument
    add("chips", nargs="*", metavar="CHIP", help="try only these files, or folders of .in files")
    add("-o", "--output", metavar="FILE", help="save the failing chip")
    add("--subtask", choices=SUBTASKS, default="any", help="keep to its chips (default: any)")
    add("--seed", type=int, default=1, metavar="S", help="of the chips (default: %(default)s)")
    text = "for the whole search (default: %(default)s)"
    add("--time-limit", type=seconds, default=50, metavar="SECONDS", help=text)
    text = "of processor time for each chip (default: %(default)s); memory may be 512 MB"
    add("--run-limit", type=seconds, default=1, metavar="SECONDS", help=text)
    add_shared(parser, "--empty-bus", "--format")


def run(args: Namespace) -> int:
    if not args.program:
        raise ChipError("expected -- and then the command that runs your program")
    paths = [path for name in args.chips for path in _files_at(name)]
    words = [word for word in args.program if word != "-"]
    target = None if args.output is None else Target(args.output, chip=paths, program=words)
    required, tests = _tests(paths, args)
    stress, stop = _searched(tests, args)
    if failure := stress.smallest:
        lines = report(stress, stop, args.output if target and target.is_file else None)
    else:
        lines = all_clear(stress, len(required), "files" if paths else "tests of the package")
    try:
        if failure and target:
            target.save(failure.input.text())
    finally:
        print(*lines, sep="\n", file=sys.stderr if target and target.is_stdout else sys.stdout)
    if stop == "interrupted":
        return INTERRUPTED
    is_whole = stress.trials.tried and stress.passed == len(required) and not stress.trials.cut_off
    return REJECTED if failure else OK if is_whole else STOPPED


def _files_at(name: str) -> list[str]:
    if name == "-" or not Path(name).is_dir():
        return [name]
    if not (paths := sorted(map(str, Path(name).rglob("*.in")))):
        raise ChipError("holds no .in file; name its chips one by one", source=name)
    return paths


def _tests(paths: list[str], args: Namespace) -> tuple[list[Test], Iterable[Test]]:
    """Those that must be tried, and all in their order."""

    def given(path: str) -> Test:
        input = read_with(
            source_of(path), lambda data: given_input(data, args.format, args.subtask)
        )
        return Test(input, TINY, name_of(path), is_required=True)

    if paths:
        return (required := list(map(given, paths))), required
    if args.format == "icpc":
        if args.subtask not in ("any", "diagonal"):
            raise ChipError(f"the ICPC format has no subtask {args.subtask}")
        return [], icpc_tests(args.seed)
    required = package_tests(args.subtask)
    return required, contest_tests(args.subtask, args.seed, required)


def _searched(tests: Iterable[Test], args: Namespace) -> tuple[Stress, str]:
    """The search, and what cut it short, if anything."""

    def show() -> None:
        found = stress.smallest
        state = f"{found.kind} at N = {found.input.size}" if found else "no failure yet"
        progress.show(f"{stress.trials.tried} chips tried, {state}")

    if sys.platform != "win32":  # the program does not hear the terminal, so we must end it
        STOPS.heed(signal.SIGQUIT, signal.SIG_DFL)
    with ProgressLine() as progress:
        clock = Clock(args.time_limit, show if progress.wanted else None)
        trials = Trials(Program(args.program, args.run_limit), args.empty_bus or "free", clock)
        stress, stop = Stress(trials, args.subtask, args.seed), ""
        try:
            try:
                stress.run(tests)
            except OutOfTimeError:
                stop = "out of time"
            stress.repeat_the_smallest()
            stress.try_the_other_reading()
        except KeyboardInterrupt:
            stop = "interrupted"
        STOPS.finishing = True
    return stress, stop
