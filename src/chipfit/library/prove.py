"""`prove`: a solve that keeps its reasons, and the text of its proof."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal
from warnings import warn

from chipfit.library.interrupted import Interrupted
from chipfit.library.solve import Run
from chipfit.model.chip import OPEN, Chip
from chipfit.model.errors import ChipError
from chipfit.proving.recorder import ProofRecorder
from chipfit.proving.script import VERSION
from chipfit.result import Result
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.verifying import limits


def prove(
    chip: Chip,
    *,
    time_limit: float | None = None,
    engine: Literal["auto", "simplex", "highs"] = "auto",
    progress: Callable[[Result], object] | None = None,
) -> str:
    """The text of a proof of the chip's answer. The options are those of `solve`.

    A stopped run proves its bound and its layout. After Ctrl-C, that is `Interrupted.proof`. So
    does a search whose record outgrows the verifier's limit on size, with a RuntimeWarning. One
    also comes with a proof that is beyond its other limits, or may be when time runs out.
    """
    proving = Proving(Run(chip, time_limit, engine, progress))
    result, proof = proving.run()
    try:
        if doubt := proving.doubt_of_limits(proof):
            warn(doubt, RuntimeWarning, stacklevel=2)
    except KeyboardInterrupt:
        raise _interrupted(result, proof) from None
    return proof


class Proving:
    """`case` is the chip's number in an ICPC file."""

    def __init__(self, solving: Run, case: int | None = None) -> None:
        self.solving = solving
        self.chip = solving.chip
        self.case = case
        self.recorder = solving.proof_log = ProofRecorder(solving.descent.rules)

    def run(self) -> tuple[Result, str]:
        try:
            result = self.solving.result()
        except Interrupted as interrupted:
            interrupted.proof = self._text(interrupted.result)
            raise
        try:
            return result, self._text(result)
        except KeyboardInterrupt:
            raise _interrupted(result, self._text(result)) from None

    def doubt_of_limits(self, proof: str, report: Callable[[], None] | None = None) -> str:
        """Why `verify` will or may refuse it. Near a limit, the verifier gets the time left."""
        if not self._may_near_a_limit(proof):
            return ""
        from chipfit.verifying.syntax import Proof
        from chipfit.verifying.verifier import Verifier

        clock = Clock(self.solving.clock.seconds_left(), report)
        try:
            limits.within_limit(len(proof), limits.MAX_PROOF_BYTES, "bytes")
            clock.tick()
            Verifier(self.chip, clock.tick).run(Proof(proof))
        except ChipError as error:
            return f"verify will refuse this proof: {error}"
        except (OutOfTimeError, MemoryError) as error:
            lacking = "memory" if isinstance(error, MemoryError) else "time"
            return f"no {lacking} was left to check that this proof is within the verifier's limits"
        return ""

    def _may_near_a_limit(self, proof: str) -> bool:
        """Trees over counts are charged about as the verifier does. For the rest, each test is
        several times stricter than the limit that it stands for.
        """
        script, size = self.recorder.record.script, self.chip.size
        slots = sum(row.count(OPEN) for row in self.chip.grid) + 10 * size
        known = 3 * size + len(script.stated)  # which each assumption copies
        tree_work = script.tree_lines * (60 + 8 * size + known // 2) + script.tree_terms
        other_work = (proof.count("\n") - script.tree_lines) * slots
        return (
            len(proof) > limits.MAX_PROOF_BYTES
            or len(proof) - script.tree_bytes > limits.MAX_PROOF_BYTES // 32
            or script.depth > limits.MAX_DEPTH // 2
            or script.depth * known > limits.MAX_MEMORY // 400
            or tree_work + 4 * other_work > limits.MAX_WORK
            or self.recorder.swept > 5 * limits.MAX_WORK
        )

    def _text(self, result: Result) -> str:
        self.solving.descent.scheduler = None  # its memory is now wanted for the text
        script, most = self.recorder.write()
        lines = [f"chipfit proof {VERSION}"]
        if None in self.chip.buses or () in self.chip.buses:
            lines.append(f"reading {'free' if None in self.chip.buses else 'zero'}")
        if self.case:
            lines.append(f"case {self.case}")
        lines += script.steps[: script.lines]
        if result.layout:
            lines.append(f"layout {' '.join(result.layout)}")
        if self.recorder.is_full:
            lines.append("# The search was too long to write down: bounds only.")
            lines.append(f"answer at most {most - self.recorder.rules.old_total}")
        elif result.status == "stopped":
            lines.append("# The run was stopped: bounds only, not optimal.")
            lines.append(f"answer at most {result.upper_bound}")
        else:
            lines.append(f"answer {result}")
        return "\n".join([*lines, ""])


def _interrupted(result: Result, proof: str) -> Interrupted:
    interrupted = Interrupted(result)
    interrupted.proof = proof
    return interrupted
