"""The command `chipfit stress`, which searches for a small chip on which a program fails.

It tries the user's files, or else random chips and the problem package, which is the judge's set of
tests. A failing chip is then shrunk: made simpler for as long as the program still fails.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import NamedTuple

from chipfit.cli.destination import Destination
from chipfit.cli.folders import files_at
from chipfit.cli.inputs import name_of, source_of
from chipfit.cli.messages import ProgressLine
from chipfit.cli.options import add_shared, seconds
from chipfit.cli.programs import add_run_limit, program_of
from chipfit.cli.signals import stop_handler
from chipfit.cli.statuses import INTERRUPTED, OK, REJECTED, STOPPED
from chipfit.judging import package
from chipfit.judging.scorecard import STRESS_SECONDS
from chipfit.model.errors import ChipError
from chipfit.reading.files import read_with
from chipfit.reading.strict import SUBTASKS
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing.inputs import given_input
from chipfit.stressing.report import all_clear, report
from chipfit.stressing.samples import (
    Test,
    contest_tests,
    fixed_icpc_tests,
    icpc_tests,
    package_test,
    package_tests,
)
from chipfit.stressing.search import Stress
from chipfit.stressing.trials import Trials


class Plan(NamedTuple):
    """The tests that a search is to try.

    Attributes:
        tests: All the tests, in order. There may be infinitely many.
        required: The number of tests that must be run before the program counts as passing.
        required_name: The report's name for the required tests, in the plural.
        subtask: The subtask that every chip keeps to.
    """

    tests: Iterable[Test]
    required: int
    required_name: str
    subtask: str


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.usage = "%(prog)s [CHIP ...] [OPTIONS] -- COMMAND [ARG ...]"
    add = parser.add_argument
    add("chips", nargs="*", metavar="CHIP", help="try only these files, or folders of .in files")
    add("--test", type=int, metavar="K", help="try only this test of the problem package")
    add("-o", "--output", metavar="FILE", help="save the failing chip")
    add("--subtask", choices=SUBTASKS, help="keep to its chips (default: any, or the test's)")
    add("--seed", type=int, default=1, metavar="S", help="of the chips (default: %(default)s)")
    add(
        "--time-limit",
        type=seconds,
        default=STRESS_SECONDS,
        metavar="SECONDS",
        help="for the whole search (default: %(default)s)",
    )
    add_run_limit(parser)
    add_shared(parser, "--empty-bus", "--format")


def run(args: Namespace) -> int:
    """Search as `args` ask, print the report, and return the exit status.

    Raises:
        ChipError: The options or files are bad, the program cannot be started, or the failing
            chip cannot be saved.
    """
    paths = [path for name in args.chips for path in files_at(name)]
    # Any word of the program's command may name a file, which `-o` must not overwrite.
    words = [word for word in args.program if word != "-"]
    destination = (
        None if args.output is None else Destination(args.output, chip=paths, program=words)
    )
    plan = _make_plan(paths, args)
    stress, stop_reason = _search(plan, args)
    failure = stress.smallest
    saved_name = None  # the report may name only a file that really holds the failing chip
    try:
        if failure and destination:
            destination.save(failure.input.text())
            if destination.is_file:
                saved_name = destination.name
    finally:
        if failure:
            lines = report(stress, stop_reason, saved_name)
        else:
            lines = all_clear(stress, plan.required, plan.required_name)
        print(
            *lines,
            sep="\n",
            file=sys.stderr if destination and destination.is_stdout else sys.stdout,
        )
    if stop_reason == "interrupted":
        return INTERRUPTED
    if failure:
        return REJECTED
    return OK if stress.is_complete(plan.required) else STOPPED


def _make_plan(paths: list[str], args: Namespace) -> Plan:
    """Choose the tests: one test of the package, the user's files, or generated chips."""
    if args.test is not None:
        if paths or args.format == "icpc":
            raise ChipError("--test cannot be used with files or with --format icpc")
        return _plan_for_one_test(args.test, args.subtask)
    subtask = args.subtask or "any"
    if paths:
        given = [_given_test(path, args.format, subtask) for path in paths]
        return Plan(given, required=len(given), required_name="files", subtask=subtask)
    if args.format == "icpc":
        if subtask not in ("any", "diagonal"):
            raise ChipError(f"the ICPC format has no subtask {subtask}")
        fixed = fixed_icpc_tests()
        return Plan(
            icpc_tests(args.seed, fixed),
            required=len(fixed),
            required_name="fixed ICPC files",
            subtask=subtask,
        )
    required = package_tests(subtask)
    tests = contest_tests(subtask, args.seed, required)
    return Plan(
        tests, required=len(required), required_name="tests of the package", subtask=subtask
    )


def _plan_for_one_test(number: int, subtask: str | None) -> Plan:
    """Plan to run the package's test `number`, and to shrink it in `subtask` or the test's."""
    tests = list(package.tests())
    if not 1 <= number <= len(tests):
        raise ChipError(f"--test: expected a number from 1 to {len(tests)}, found {number}")
    own_subtask, _, chip = tests[number - 1]
    if subtask not in (None, "any", own_subtask):
        raise ChipError(f"test {number} belongs to the subtask {own_subtask}, not to {subtask}")
    return Plan(
        tests=[package_test(number, chip)],
        required=1,
        required_name="tests of the package",
        subtask=subtask or own_subtask,
    )


def _given_test(path: str, format: str, subtask: str) -> Test:
    """Read one of the user's files, and return it as a required test."""
    input = read_with(source_of(path), lambda data: given_input(data, format, subtask))
    return Test(input, origin=name_of(path), is_required=True)


def _search(plan: Plan, args: Namespace) -> tuple[Stress, str]:
    """Run the plan. Return the finished search, and the reason that it was cut short, or ""."""

    def show_progress() -> None:
        found = stress.smallest
        state = f"{found.verdict} at N = {found.input.size}" if found else "no failure yet"
        progress.show(f"{stress.trials.tried} chips tried, {state}")

    stop_reason = ""
    with ProgressLine() as progress, program_of(args) as program:
        clock = Clock(args.time_limit, show_progress if progress.is_visible else None)
        trials = Trials(program, args.empty_bus or "free", clock)
        stress = Stress(trials, plan.subtask, args.seed)
        try:
            try:
                stress.run(plan.tests)
            except OutOfTimeError:
                stop_reason = "out of time"
            # These two set `is_erratic` and `reads_otherwise`, which give the report its hints.
            stress.repeat_the_smallest()
            stress.try_the_other_reading()
        except KeyboardInterrupt:
            stop_reason = "interrupted"
        stop_handler.is_deferring = True  # from here on, Ctrl-C would only lose the report
    return stress, stop_reason
