"""`prove`: a solve that keeps its reasons, and the text of its proof."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

from chipfit.library.interrupted import Interrupted
from chipfit.library.solve import Run
from chipfit.model.chip import Chip
from chipfit.proving.recorder import Recorder
from chipfit.result import Result


def prove(
    chip: Chip,
    *,
    time_limit: float | None = None,
    engine: Literal["auto", "simplex", "highs"] = "auto",
    progress: Callable[[Result], object] | None = None,
) -> str:
    """The text of a proof of the chip's answer. The options are those of `solve`.

    A stopped run proves its bound and its layout. After Ctrl-C, that is `Interrupted.proof`.
    """
    return proved(Run(chip, time_limit, engine, progress))[1]


def proved(run: Run, case: int | None = None) -> tuple[Result, str]:
    """`case` is the chip's number in an ICPC file."""
    recorder = run.journal = Recorder(run.descent.rules)
    try:
        result = run.result()
    except Interrupted as interrupted:
        interrupted.proof = _text(interrupted.result, recorder, case)
        raise
    return result, _text(result, recorder, case)


def _text(result: Result, recorder: Recorder, case: int | None) -> str:
    steps = recorder.write()
    lines = [f"chipfit proof {recorder.script.version}"]
    if None in result.chip.buses or () in result.chip.buses:
        lines.append(f"reading {'free' if None in result.chip.buses else 'zero'}")
    if case:
        lines.append(f"case {case}")
    lines += steps
    if result.layout:
        lines.append(f"layout {' '.join(result.layout)}")
    if result.status == "stopped":
        lines += [
            "# The run was stopped: bounds only, not optimal.",
            f"answer at most {result.upper_bound}",
        ]
    else:
        lines.append(f"answer {result}")
    return "\n".join(lines) + "\n"
