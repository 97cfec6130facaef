"""Breed chips that are late, or on which this checkout is much slower than another commit.

The method is hill climbing with restarts. A climb starts from the slowest of many drawn chips, or
from a given one. It changes the chip a little at a time, and keeps each change that does not make
the chip clearly easier.
"""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from itertools import cycle
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ablate import copy_without
from measure import CONTEST_SIZE, SOURCE, Chipfit, add_program_option, best_runs, size_of
from mutants import Mutant, draft_of
from parts import PARTS
from race import fastest_peer
from recipes import Recipe
from report import JUDGE_SECONDS, table
from timing import Timer, Timing, source_of

import chipfit
from chipfit.generating.draft import Draft

# A chip is much slower than in another commit if it takes over SLOWER_SECONDS, and over
# SLOWER_FACTOR times as long as there.
SLOWER_SECONDS = 0.3
SLOWER_FACTOR = 4
DRAWS_PER_START = 100  # a climb starts from the slowest of this many chips
MAX_STALE_TRIES = 150  # a climb ends after this many tries without a gain
ACCEPTANCE_RATIO = 0.9  # a changed chip is kept if it reaches this part of its parent's score
CUT_OFF_SECONDS = 2
MIN_RECHECKED = 5  # at least this many chips are timed again, as whole processes
RECHECK_SECONDS = 10
STARTS = {"recipes": Recipe, "families": Mutant}


class Trial(NamedTuple):
    """One timed chip. Its `score` grows with our time, and 1 or more meets the hunt's aim."""

    score: float
    chip: Recipe | Mutant
    ours: Timing
    theirs: Timing | None

    def __str__(self) -> str:
        words = [f"score {self.score:.2f}", _seconds(self.ours)]
        words += [f"against {_seconds(self.theirs)}"] if self.theirs else []
        words += [f"mostly in {self.ours.busiest}"] if self.ours.busiest else []
        return ", ".join(words)


class Hunt:
    """A series of climbs, timed by `ours` and compared with `theirs` if that is given.

    `saved` maps the file of each climb to the highest-scoring trial of that climb.
    """

    def __init__(self, ours: Timer, theirs: Timer | None, args: argparse.Namespace) -> None:
        self.ours = ours
        self.theirs = theirs
        self.args = args
        self.rng = Random(args.seed)
        self.start = time.monotonic()
        self.tries = 0
        self.saved: dict[Path, Trial] = {}

    def run(self) -> None:
        """Climb from one start after another, until the time is up."""
        for number, (origin, chips) in enumerate(self._starts(), 1):
            if self._is_over():
                return
            path = self.args.out / f"{origin}-{self.args.size}-{self.args.seed}-{number}.in"
            self._climb(self._slowest_of(chips), path)
            print(f"{self._progress()}{path.name}: {self.saved[path]}", file=sys.stderr)

    def _starts(self) -> Iterator[tuple[str, Iterator[Recipe | Mutant]]]:
        """Yield for ever the name of each climb's origin, and the chips that it may start from."""
        for draft in self.args.chips:
            yield "given", iter([Mutant(draft)])
        for name in cycle(self.args.start):
            yield (
                name,
                (STARTS[name].drawn(self.args.size, self.rng) for _ in range(DRAWS_PER_START)),
            )

    def _slowest_of(self, chips: Iterator[Recipe | Mutant]) -> Trial:
        """Time the `chips` until one meets the aim, and return the highest-scoring trial."""
        worst = self._try(next(chips))
        for chip in chips:
            if worst.score >= 1 or self._is_over():
                break
            worst = max(worst, self._try(chip), key=lambda trial: trial.score)
        return worst

    def _climb(self, parent: Trial, path: Path) -> None:
        """Change the chip step by step, keeping the highest-scoring version in `path`."""
        self._save(parent, path)
        stale = 0
        while self.saved[path].score < 1 and stale < MAX_STALE_TRIES and not self._is_over():
            child = self._try(parent.chip.changed(self.rng))
            stale += 1
            if child.score > self.saved[path].score:
                if ACCEPTANCE_RATIO * child.score > self.saved[path].score:  # beyond mere noise
                    stale = 0
                self._save(child, path)
            if child.score >= ACCEPTANCE_RATIO * max(
                parent.score, ACCEPTANCE_RATIO * self.saved[path].score
            ):
                parent = child
            if sys.stderr.isatty():
                print(f"{self._progress()}{self.saved[path]}\x1b[K", end="\r", file=sys.stderr)

    def _try(self, chip: Recipe | Mutant) -> Trial:
        """Time and score a chip. If a solver fails or the answers differ, save it and exit."""
        self.tries += 1
        try:
            ours = self.ours.time(chip.text, CUT_OFF_SECONDS)
            if not self.theirs:
                return Trial(ours.seconds / JUDGE_SECONDS, chip, ours, None)
            theirs = self.theirs.time(chip.text, 0.05 + ours.seconds)
            if ours.answer and theirs.answer and ours.answer != theirs.answer:
                raise RuntimeError(f"the answers differ: {ours.answer} and {theirs.answer}")
        except RuntimeError as fault:
            path = self.args.out / "fault.in"
            path.write_text(chip.text)
            raise SystemExit(f"{path}: {fault}") from None
        score = ours.seconds / (SLOWER_SECONDS + SLOWER_FACTOR * theirs.seconds)
        return Trial(score, chip, ours, theirs)

    def _save(self, trial: Trial, path: Path) -> None:
        path.write_text(trial.chip.text)
        self.saved[path] = trial

    def _is_over(self) -> bool:
        return time.monotonic() > self.start + self.args.seconds

    def _progress(self) -> str:
        return f"{time.monotonic() - self.start:4.0f} s, {self.tries} tries: "


def recheck(chip: Path, ours: Chipfit, theirs: Chipfit | None) -> dict[str, str]:
    """Time a chip in whole processes, as users run it, and return its row of the table.

    The rival is the other commit if there is one, and otherwise the fastest peer.
    """
    contenders = {"ours": lambda: ours.solve(chip, size_of(chip), RECHECK_SECONDS)}
    if theirs:
        contenders["other"] = lambda: theirs.solve(chip, size_of(chip), RECHECK_SECONDS)
    runs = best_runs(contenders)
    own = runs["ours"]
    other = runs.get("other") or fastest_peer(chip, RECHECK_SECONDS)[1]
    if own.answer and other.answer and own.answer != other.answer:
        raise SystemExit(f"{chip}: the answers differ: {own.answer} and {other.answer}")
    if theirs:
        is_found = own.seconds > max(SLOWER_SECONDS, SLOWER_FACTOR * other.seconds)
    else:
        is_found = own.seconds > max(JUDGE_SECONDS, other.seconds)
    return {
        "chip": chip.name,
        "chipfit": _seconds(own),
        "the other commit" if theirs else "the fastest peer": _seconds(other),
        "much slower" if theirs else "late and behind": "yes" if is_found else "no",
    }


def _seconds(run: Timing) -> str:
    return f"{'' if run.answer else 'over '}{run.seconds:.3f} s"


def _given_chip(name: str) -> Draft:
    try:
        return draft_of(chipfit.read(name))
    except chipfit.ChipError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("chips", nargs="*", type=_given_chip, metavar="CHIP", help="start from these first")
    add("--size", type=int, default=CONTEST_SIZE, metavar="N", help="(default: %(default)s)")
    add("--seconds", type=float, default=300, help="how long to breed (default: %(default)s)")
    add("--seed", type=int, default=1, help="(default: %(default)s)")
    add("--against", metavar="COMMIT", help="hunt for chips that this commit solves much sooner")
    add("--commit", help="hunt in this commit, and not in the checkout")
    text = "turn this part off, and hunt for chips that the whole solver solves much sooner"
    add("--without", choices=PARTS, metavar="PART", help=text)
    add_program_option(parser, "command")
    add("--start", nargs="*", choices=STARTS, default=list(STARTS), help="(default: both in turn)")
    add("--out", type=Path, default=SOURCE.parent / "build/hunt", help="(default: build/hunt)")
    args = parser.parse_args()
    if not 1 <= args.size <= 500:
        parser.error(f"--size: expected 1 to 500, found {args.size}")
    return args


def main() -> None:
    args = _arguments()
    args.out.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        enter = stack.enter_context
        ours = enter(source_of(args.commit))
        theirs = args.against and enter(source_of(args.against))
        if args.without:
            theirs = ours
            ours = Path(enter(TemporaryDirectory()))
            copy_without(args.without, ours)
        hunt = Hunt(
            enter(Timer(ours, args.program)), theirs and enter(Timer(theirs, args.program)), args
        )
        with suppress(KeyboardInterrupt):
            hunt.run()
        found = sum(trial.score >= 1 for trial in hunt.saved.values())
        print(f"{found} of {len(hunt.saved)} lines met the aim, in {hunt.tries} tries.")
        print(f"Each line's worst chip is in {args.out}. The worst of those, as whole processes:\n")
        scratch = Path(enter(TemporaryDirectory()))
        own = Chipfit(ours, scratch / "ours.py", args.program)
        other = theirs and Chipfit(theirs, scratch / "theirs.py", args.program)
        worst = sorted(hunt.saved, key=lambda path: -hunt.saved[path].score)
        print(table([recheck(chip, own, other) for chip in worst[: max(found, MIN_RECHECKED)]]))


if __name__ == "__main__":
    main()
