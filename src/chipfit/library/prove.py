"""The function `prove`, which solves a chip and returns a proof of the answer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal
from warnings import warn

from chipfit.library.interrupted import Interrupted
from chipfit.library.solve import SolverRun
from chipfit.model.chip import OPEN, Chip
from chipfit.model.errors import ChipError
from chipfit.proving.recorder import ProofRecorder
from chipfit.proving.script import EXTENDED_VERSION
from chipfit.result import Result
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.solver.tuning import MAX_HOT_SLOTS_PER_ROW
from chipfit.verifying import limits


def prove(
    chip: Chip,
    *,
    time_limit: float | None = None,
    engine: Literal["auto", "simplex", "highs"] = "auto",
    progress: Callable[[Result], object] | None = None,
) -> str:
    """Solve a chip, and return a proof of its answer that `verify` can check.

    Args:
        chip: The chip to solve.
        time_limit: The seconds after which the run stops, or None for no limit.
        engine: The solver of the linear programs, as for `solve`.
        progress: A function that is called now and then with the result so far.

    Returns:
        The text of the proof. If the run was stopped, the proof shows only an upper bound, and the
        best layout if there is one. The same holds if the search was too long to write down.

    Raises:
        Interrupted: Ctrl-C was pressed. Its `proof` proves the bounds so far.
        TypeError: `chip` is not a `Chip`, or `time_limit` is not a number.
        ValueError: `time_limit` is negative, or `engine` is unknown.
        ImportError: `engine` is "highs", and HiGHS cannot be loaded.

    Warns:
        RuntimeWarning: The record of a search outgrew the verifier's limit on size. Or the proof
            is beyond another of the verifier's limits, or is near one and could not be checked.
    """
    proving = ProvingRun(SolverRun(chip, time_limit, engine, progress))
    result, proof = proving.run()
    try:
        doubt = proving.check_limits(proof)
        if doubt:
            warn(doubt, RuntimeWarning, stacklevel=2)
    except KeyboardInterrupt:
        raise _interrupted(result, proof) from None
    return proof


class ProvingRun:
    """A solve whose reasons are recorded as a proof.

    `case` is the chip's number in a file of several chips (the ICPC format). The proof states it.
    """

    def __init__(self, solving: SolverRun, case: int | None = None) -> None:
        self.solving = solving
        self.chip = solving.chip
        self.case = case
        self.recorder = ProofRecorder(solving.descent.rules)
        solving.proof_log = self.recorder

    def run(self) -> tuple[Result, str]:
        """Return the result and the text of its proof. Ctrl-C raises Interrupted with both."""
        try:
            result = self.solving.result()
        except Interrupted as interrupted:
            interrupted.proof = self._write_proof(interrupted.result)
            raise
        try:
            return result, self._write_proof(result)
        except KeyboardInterrupt:
            raise _interrupted(result, self._write_proof(result)) from None

    def check_limits(self, proof: str, report: Callable[[], None] | None = None) -> str:
        """Return a message on why `verify` will or may refuse the proof, or "" if it will not.

        A proof that may be near a limit is given to the verifier, for the time that the solve has
        left. `report` is called now and then during that check.
        """
        if not self._may_near_a_limit(proof):
            return ""
        from chipfit.verifying.syntax import Proof
        from chipfit.verifying.verifier import Verifier

        clock = Clock(self.solving.clock.seconds_left(), report)
        try:
            limits.check_limit(len(proof), limits.MAX_PROOF_BYTES, "bytes")
            clock.tick()
            Verifier(self.chip, clock.tick).run(Proof(proof))
        except ChipError as error:
            return f"verify will refuse this proof: {error}"
        except (OutOfTimeError, MemoryError) as error:
            lacking = "memory" if isinstance(error, MemoryError) else "time"
            return f"no {lacking} was left to check that this proof is within the verifier's limits"
        return ""

    def _may_near_a_limit(self, proof: str) -> bool:
        """Return whether the proof might come near one of the verifier's limits.

        For the trees of the branch and cut on row and column counts, `tree_work` is close to the
        work that the verifier will count. The other estimates are rough, so each of their tests is
        several times stricter than the limit that it stands for. A wrong True costs only a run of
        the verifier.
        """
        script = self.recorder.record.script
        size = self.chip.size
        slots = sum(row.count(OPEN) for row in self.chip.grid) + 10 * size
        # The verifier copies this many bounds and inequalities each time that a proof branches.
        known = 3 * size + len(script.stated)
        line_work = 60 + 8 * size + known // 2
        if script.version == EXTENDED_VERSION:
            line_work += 4 * MAX_HOT_SLOTS_PER_ROW * size  # Each sum also visits the named slots.
        tree_work = script.tree_lines * line_work + script.tree_terms
        other_work = (proof.count("\n") - script.tree_lines) * slots
        return (
            len(proof) > limits.MAX_PROOF_BYTES
            or len(proof) - script.tree_bytes > limits.MAX_PROOF_BYTES // 32
            or script.depth > limits.MAX_DEPTH // 2
            or script.depth * known > limits.MAX_MEMORY // 400
            or tree_work + 4 * other_work > limits.MAX_WORK
            or self.recorder.search_work > 5 * limits.MAX_WORK
        )

    def _write_proof(self, result: Result) -> str:
        """Return the whole proof: its header, the recorded steps, the layout and the answer."""
        self.solving.descent.scheduler = None  # free the searches' memory for the text
        script, max_total = self.recorder.write()
        lines = [f"chipfit proof {script.version}"]
        # A row that lists no column has the bus None if it is read as free, and () if as zero.
        if None in self.chip.buses or () in self.chip.buses:
            lines.append(f"reading {'free' if None in self.chip.buses else 'zero'}")
        if self.case:
            lines.append(f"case {self.case}")
        lines += script.steps[: script.lines]
        if result.layout:
            lines.append(f"layout {' '.join(result.layout)}")
        if self.recorder.is_full:
            lines.append("# The search was too long to write down: bounds only.")
            lines.append(f"answer at most {max_total - self.recorder.rules.old_total}")
        elif result.status == "stopped":
            lines.append("# The run was stopped: bounds only, not optimal.")
            lines.append(f"answer at most {result.upper_bound}")
        else:
            lines.append(f"answer {result}")
        return "\n".join([*lines, ""])


def _interrupted(result: Result, proof: str) -> Interrupted:
    """Return an Interrupted that carries the result and its proof."""
    interrupted = Interrupted(result)
    interrupted.proof = proof
    return interrupted
