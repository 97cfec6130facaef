"""`check`: whether an answer is right or a layout legal, and how far it is from the optimum."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from numbers import Integral

from chipfit.checking.legality import broken_rules
from chipfit.library.solve import solve
from chipfit.library.verdict import Verdict, refutation
from chipfit.model.chip import NEW, Chip, rows_of
from chipfit.reading.layouts import Claim, parse_claim
from chipfit.result import Result
from chipfit.solver.clock import seconds_of
from chipfit.solver.watch import SettledError


def check(
    chip: Chip,
    layout: str | bytes | int | Iterable[Iterable[str]],
    *,
    time_limit: float | None = None,
    progress: Callable[[Result], object] | None = None,
) -> Verdict:
    """Judge a layout, given as rows or as text, or a bare answer, against a `solve`."""
    seconds_of(time_limit)  # an illegal layout needs no solve, which would check it
    if isinstance(layout, int | Integral):
        layout = str(layout)
    text = layout if isinstance(layout, str | bytes) else "\n".join(rows_of("layout", layout))
    return Checking(chip, parse_claim(text, chip.size)).run(time_limit, progress)


class Checking:
    """A solve that is not soon over ends at its first report that refutes the claim."""

    def __init__(self, chip: Chip, claim: Claim) -> None:
        self.chip = chip
        self.claim = claim
        self.added = "".join(claim.layout or ()).count(NEW)

    def run(self, time_limit: float | None, progress: Callable[[Result], object] | None) -> Verdict:
        layout, answer, _ = self.claim
        if layout is not None:
            broken = broken_rules(self.chip, layout)
            if answer not in (None, self.added):
                broken.append(f"the answer line says {answer}, but the layout adds {self.added}")
            if broken:
                return Verdict(self.added, tuple(broken), None)
            return self.verdict(solve(self.chip, time_limit=time_limit, progress=progress))

        def report(so_far: Result) -> None:
            if not self.verdict(so_far).legal:
                raise SettledError
            if progress:
                progress(so_far)

        return self.verdict(solve(self.chip, time_limit=time_limit, progress=report))

    def verdict(self, best: Result) -> Verdict:
        """On a bare answer or a legal layout."""
        layout, answer, objection = self.claim
        if layout is not None:
            return Verdict(self.added, (), best)
        if isinstance(answer, int):
            faults = refutation(answer, best)
            return Verdict(answer, faults, best, claims_number=True, objection=objection)
        if best.added is None:
            return Verdict(0, (), best, claims_impossible=True, objection=objection)
        fault = f"the answer line says impossible, but a legal layout adds {best.added}"
        return Verdict(0, (fault,), None, claims_impossible=True)
