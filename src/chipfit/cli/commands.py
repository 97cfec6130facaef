"""The commands around the answer, each a thin layer over a library function."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

import chipfit
from chipfit.cli.inputs import (
    chosen_chip,
    load_chip,
    load_chips,
    name_of,
    refuse_two_standard_inputs,
    source_of,
)
from chipfit.cli.messages import ProgressLine, show_searches, tell
from chipfit.cli.signals import STOPS
from chipfit.cli.solve import new_run, solve_chip
from chipfit.cli.statuses import BAD_INPUT, INTERRUPTED, OK, REJECTED, STOPPED
from chipfit.cli.target import Target
from chipfit.model.chip import Layout
from chipfit.model.errors import ChipError, is_closed_pipe
from chipfit.reading.files import read_with

if TYPE_CHECKING:
    from chipfit.drawing.sheet import Attempt


def run_bundle(args: Namespace) -> int:
    if args.verifier and (args.empty_bus or args.format != "auto"):
        raise ChipError("the verifier takes --empty-bus and --format when it runs, not now")
    if args.verifier and args.numpy:
        raise ChipError("the verifier has no use for --numpy")
    source = chipfit.bundle(
        empty_bus=args.empty_bus or "free",
        format=args.format,
        verifier=args.verifier,
        numpy=args.numpy,
    )
    Target(args.output).save(source)
    return OK


def run_generate(args: Namespace) -> int:
    if args.seed is None:
        from chipfit.generating.families import new_seed

        args.seed = new_seed()
        tell(f"generated with --seed {args.seed}")
    Target(args.output).save(chipfit.generate(args.size, args.seed, args.family))
    return OK


def run_draw(args: Namespace) -> int:
    target = args.output and Target(args.output, *filter(None, [args.chip, args.layout]))
    result, status = (_attempt(args), OK) if args.layout else solve_chip(load_chip(args), args)
    if target:
        STOPS.finishing = True
        _save_and_answer(target, lambda: chipfit.to_svg(result), f"{args.output}: {result}")
    else:
        chipfit.draw(result)
    return status


def _attempt(args: Namespace) -> Attempt:
    from chipfit.drawing.sheet import Attempt
    from chipfit.reading.outputs import parse_output

    refuse_two_standard_inputs(args)
    chips, _ = load_chips(args.chip, args)
    chip = chosen_chip(chips, args)

    def layout_in(data: bytes | str) -> Layout:
        return parse_output(data, name_of(args.chip), len(chips)).layout(args.case or 1, chip.size)

    return Attempt(chip, read_with(source_of(args.layout), layout_in))


def run_prove(args: Namespace) -> int:
    from chipfit.library.prove import Proving

    target = Target(args.output, args.chip)
    chip = load_chip(args)
    try:
        with ProgressLine(is_hidden=args.verbose) as progress:
            proving = Proving(new_run(chip, args, progress), args.case)
            result, proof = proving.run()
        status = STOPPED if result.status == "stopped" or proving.recorder.is_full else OK
    except chipfit.Interrupted as interrupted:
        result, proof, status = interrupted.result, str(interrupted.proof), INTERRUPTED
    if args.verbose:
        show_searches(result)
    _save_and_answer(target, lambda: proof, str(result))
    if status == INTERRUPTED or STOPS.number:
        return INTERRUPTED
    saved = "the proof was written" if target.is_stdout else f"the proof was saved to {target.name}"
    checking = cache(lambda: tell(f"{saved}; checking that it is within the verifier's limits"))
    try:
        STOPS.finishing = False
        proving.warn_of_limits(proof, checking)
    except KeyboardInterrupt:
        tell(f"interrupted; {saved}, but not checked against the verifier's limits")
        return INTERRUPTED
    return status


def _save_and_answer(target: Target, make_text: Callable[[], str], answer: str) -> None:
    """A text that cannot be made or saved must not cost the answer too."""
    try:
        target.save(make_text())
    except (ChipError, OSError, MemoryError) as error:
        if target.is_stdout and not is_closed_pipe(error):
            tell(f"the answer was {answer}")
        raise
    finally:
        if not target.is_stdout:
            print(answer, flush=True)


def run_explain(args: Namespace) -> int:
    chip = load_chip(args)

    def show(so_far: chipfit.Explanation) -> None:
        if so_far.result.status == "stopped":
            progress.show_result(so_far.result)
        else:
            progress.show(f"{len(so_far.rules)} rules left")

    try:
        with ProgressLine() as progress:
            explanation = chipfit.explain(
                chip, time_limit=args.time_limit, progress=show if progress.wanted else None
            )
    except chipfit.Interrupted as interrupted:
        print(interrupted.explanation or interrupted.result)
        return INTERRUPTED
    print(explanation)
    return OK if explanation.irreducible else STOPPED


def run_validate(args: Namespace) -> int:
    return max(_validate(path, args.subtask) for path in args.files or ["-"])


def _validate(path: str, subtask: str) -> int:
    from chipfit.reading.strict import require_subtask

    try:
        text = read_with(source_of(path), lambda data: data)
    except ChipError as error:
        tell(str(error))
        return BAD_INPUT
    try:
        subtasks = chipfit.validate(text)
        require_subtask(chipfit.parse(text), subtask)
    except ChipError as departure:
        print(f"{name_of(path)}: {departure}", flush=True)
        return REJECTED
    print(f"{name_of(path)}: valid; subtasks: {'; '.join(subtasks)}", flush=True)
    return OK
