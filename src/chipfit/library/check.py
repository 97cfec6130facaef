"""The public function `check`, which judges a program's output or a layout."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.checking.claims import Claim
from chipfit.checking.legality import broken_rules
from chipfit.library.given import Given, claim_of
from chipfit.library.solve import solve
from chipfit.library.verdict import Verdict, refutation
from chipfit.model.chip import NEW, Chip
from chipfit.result import Result
from chipfit.solver.clock import time_limit_seconds
from chipfit.solver.monitor import EarlyStopError


def check(
    chip: Chip,
    layout: Given,
    *,
    as_layout: bool = False,
    legal_only: bool = False,
    time_limit: float | None = None,
    progress: Callable[[Result], object] | None = None,
) -> Verdict:
    """Judge a program's output, or a layout, against the chip's proven answer.

    Args:
        chip: The chip that was to be solved.
        layout: The output or layout to judge. Text, bytes or a whole number is a program's output,
            whose words must be those of the answer. A sequence of rows or a `Result` is a layout,
            which is right only if it is legal and optimal.
        as_layout: Read text or bytes as a layout: a grid, or what `chipfit --layout` prints.
        legal_only: Ask only whether a layout is legal, and solve nothing. It implies `as_layout`.
        time_limit: The seconds after which to stop solving, or None for no limit.
        progress: A function to call with the `Result` so far during a long solve, or None.

    Returns:
        A `Verdict`. It is true if the output or layout is proven right or, with `legal_only`, if
        the layout is legal.

    Raises:
        ChipError: A layout cannot be read or is missing, or `layout` has none of the types above.
            A wrong output never raises this error, whatever it holds.
        Interrupted: Ctrl-C was pressed during the solve.
        TypeError: `chip` is not a Chip, or `time_limit` is not a number.
        ValueError: `time_limit` is negative or NaN.
    """
    time_limit_seconds(time_limit)  # refuses a bad limit even if the verdict needs no solve
    claim = claim_of(chip, layout, as_layout=as_layout or legal_only)
    return ClaimCheck(chip, claim, legal_only).run(time_limit, progress)


class ClaimCheck:
    """The check of one claim, which is a stated answer or layout, against one chip.

    With `legal_only`, the constructor raises ChipError if the claim is an answer with no layout.
    """

    def __init__(self, chip: Chip, claim: Claim, legal_only: bool) -> None:
        if legal_only and not claim.objection:
            claim.required_layout()  # raises ChipError if there is none
        self.chip = chip
        self.claim = claim
        self.legal_only = legal_only
        self.added = "".join(claim.layout or ()).count(NEW)

    def run(self, time_limit: float | None, progress: Callable[[Result], object] | None) -> Verdict:
        """Return the verdict, solving the chip only if the verdict depends on its answer.

        A long solve ends at the first progress report that settles the claim.
        """
        answer, layout, objection = self.claim
        if objection:
            return Verdict(added=0, broken=(objection,), best=None, objection=objection)
        broken = broken_rules(self.chip, layout) if layout else []
        if layout and answer not in (None, self.added):
            broken.append(f"the answer line says {answer}, but the layout adds {self.added}")
        if broken or self.legal_only:
            return Verdict(self.added, tuple(broken), best=None)

        def report(so_far: Result) -> None:
            if self.verdict(so_far).correct is not None:
                raise EarlyStopError  # `solve` catches this, and returns its result so far
            if progress:
                progress(so_far)

        return self.verdict(solve(self.chip, time_limit=time_limit, progress=report))

    def verdict(self, best: Result) -> Verdict:
        """Return the verdict on a bare answer or a legal layout, given the solver's result."""
        answer = self.claim.answer
        if self.claim.layout:
            return Verdict(self.added, broken=(), best=best)
        if isinstance(answer, int):
            return Verdict(answer, refutation(answer, best), best, claims_number=True)
        # The claim is "impossible", and only a legal layout refutes it.
        if best.added is None:
            return Verdict(added=0, broken=(), best=best, claims_impossible=True)
        fault = f"the answer line says impossible, but a legal layout adds {best.added}"
        return Verdict(added=0, broken=(fault,), best=None, claims_impossible=True)
