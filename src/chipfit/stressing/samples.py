"""The inputs that `stress` tries: random chips from tiny ones up, and the problem's own tests.

Those tests are the *package*. A *family* is a named kind of random chip, and to *draw* is to choose
at random. A `Draft` is a chip under construction, and also serves as the random generator. A row's
*list* is the columns on its bus. A *share* is a row's or column's heat limit, held in thousandths:
`FULL_SHARE` stands for 1. An ICPC file holds several chips, each with one share.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, cycle, islice
from typing import NamedTuple

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.generating.families import FAMILIES
from chipfit.judging import package
from chipfit.model.chip import OLD, OPEN, UNUSABLE, Chip
from chipfit.reading.strict import CONTEST_SIZE, SMALL_SIZE
from chipfit.reading.writing import SpeltChip, spell
from chipfit.stressing.inputs import Input, icpc_chip

STATEMENT_GRID = "CC/..", "././/", "..C.C", "/.C..", "/./C/"
TINY = "tiny"  # used like a family's name, for chips with arbitrary slots, lists and shares
# These families are drawn more often, since they catch mistakes that random chips miss.
FAVOURED_FAMILIES = ["wide", "cliques", "heat-diagonal", "heat", "medley"]
FAMILIES_BY_SUBTASK = {
    "small": [*FAVOURED_FAMILIES, *FAMILIES],
    "no-buses": ["heat", "free", "heat", "bare", "heat", "shaped"],
    "diagonal": ["heat-diagonal", "diagonal", "heat-diagonal", "shaped"],
    "any": [*FAVOURED_FAMILIES, *FAMILIES],
}
# The families that are designed to be hard.
DESIGNED = "cover", "rings", "planes", "circulant", "cliques", "flawed", "bridged", "deep", "medley"
MAX_EASY_SIZE = 12  # up to this N, even a designed chip does not delay a right program
# The sizes of one round of draws. A round is short, so that even a slow program sees them all.
SIZES = 1, 2, 3, 3, 4, 4, 5, 7, 8, 12, 20, CONTEST_SIZE
DRAWS_PER_SIZE = 3
SEEDS_PER_SEED = 10**6  # each --seed stands for this many seeds of the generator
# Shares for tiny chips, in thousandths. The low ones lie just below a simple fraction, and so
# catch a program that rounds up.
ROUND_SHARES = 0, 200, 250, 300, 334, 400, 500, 500, 600, 667, 750
LOW_SHARES = 166, 249, 333, 499, 666, 999
MAX_CASES = 4  # chips in a drawn ICPC file
EARLY_ICPC_FILES = 12  # this many files of small chips are drawn before the fixed files
FIXED_ICPC_FILES = 3


class Test(NamedTuple):
    """An input, the `family` that it is drawn from, if any, and its `origin` in words."""

    input: Input
    family: str = TINY
    origin: str = ""
    is_required: bool = False  # the package's and the user's tests are never left out

    def is_designed_to_be_hard(self) -> bool:
        """Return whether the chip may be slow even for a right program."""
        return self.family in DESIGNED and self.input.size > MAX_EASY_SIZE


def share_word(thousandths: int) -> str:
    """Return the shortest spelling of a share, after clipping it to the range 0 to 1."""
    return f"{min(max(thousandths, 0), FULL_SHARE) / FULL_SHARE:g}"


def package_test(number: int, chip: Chip) -> Test:
    """Return the package's test with this `number` and `chip`."""
    origin = f"test {number} of the problem package"
    return Test(Input((spell(chip),)), origin=origin, is_required=True)


def package_tests(subtask: str) -> list[Test]:
    """Return the package's tests of a `subtask`. For the subtask "any", return them all."""
    return [
        package_test(number, chip)
        for number, (own_subtask, _, chip) in enumerate(package.tests(), 1)
        if subtask in (own_subtask, "any")
    ]


def contest_tests(subtask: str, seed: int, required: list[Test]) -> Iterator[Test]:
    """Yield chips of a `subtask` for ever, drawn from a `seed`, with the `required` among them.

    The required tests follow a first round of small chips, since a failure on a small chip is
    the quickest to shrink.
    """
    if subtask in ("diagonal", "any"):
        for share in "0.3", "0.2":
            sample = SpeltChip(STATEMENT_GRID, tuple((row,) for row in range(5)), (share,) * 10)
            yield Test(Input((sample,)), origin=f"the statement's sample with shares of {share}")
    sizes = [size for size in SIZES if subtask != "small" or size <= SMALL_SIZE]
    families = [cycle(FAMILIES_BY_SUBTASK[subtask]) for _ in sizes]
    seeds = count(seed * SEEDS_PER_SEED)
    for round_number in count():
        for size, family_cycle in zip(sizes, families, strict=True):
            tiny = [TINY] * DRAWS_PER_SIZE if size <= SMALL_SIZE else []
            # Round 0, which comes before the required tests, has only the small sizes.
            if round_number or size < MAX_EASY_SIZE:
                for family in [*tiny, *islice(family_cycle, DRAWS_PER_SIZE)]:
                    yield drawn(family, size, subtask, next(seeds))
        if not round_number:
            yield from required


def fixed_icpc_tests() -> list[Test]:
    """Return the ICPC files that a program must pass, which are the same for every seed.

    They hold the grids of the package's diagonal subtask, dealt out so that each reaches N = 40.
    """
    draft = Draft(size=0, seed="fixed ICPC files")
    chips = [_with_one_share(test.input.chips[0], draft) for test in package_tests("diagonal")]
    tests = []
    for index in range(FIXED_ICPC_FILES):
        input = Input(tuple(chips[index::FIXED_ICPC_FILES]), is_icpc=True)
        tests.append(Test(input, origin=f"fixed ICPC file {index + 1}", is_required=True))
    return tests


def icpc_tests(seed: int, required: list[Test]) -> Iterator[Test]:
    """Yield ICPC files for ever, drawn from a `seed`, with the `required` after the first few.

    Each mixes large and small chips, so that state left over from one chip shows in the next.
    """
    draft = Draft(size=0, seed=str(seed))
    tests = contest_tests("diagonal", seed, required=[])
    for number in count(1):
        chips = [test.input.chips[0] for test in islice(tests, draft.integer(1, MAX_CASES))]
        order = draft.sample_exactly(range(len(chips)), MAX_CASES)  # a shuffle of them all
        input = Input(tuple(_with_one_share(chips[index], draft) for index in order), is_icpc=True)
        yield Test(input, origin=f"drawn ICPC file {number}")
        if number == EARLY_ICPC_FILES:
            yield from required


def drawn(family: str, size: int, subtask: str, seed: int) -> Test:
    """Return the chip of a `family`, `size` and `seed`, changed to keep to a `subtask`."""
    draft = Draft(size, f"{family} {size} {seed}")
    fill = _fill_tiny if family == TINY else FAMILIES[family]
    fill(draft)
    as_generated = draft.spelt()
    draft.apply_subtask(subtask)
    sample = draft.spelt()
    if family == TINY:  # The families sort their lists and give three decimals; a judge need not.
        buses = [tuple(draft.sample_exactly(bus, len(bus))) for bus in sample.buses]
        sample = SpeltChip(sample.grid, tuple(buses), tuple(map(share_word, draft.shares)))
        origin = "a random chip"
    elif sample == as_generated:
        origin = f"chipfit generate --family {family} --size {size} --seed {seed}"
    else:
        origin = f"a {family} chip that was fitted to the subtask"
    return Test(Input((sample,)), family, origin)


def _with_one_share(chip: SpeltChip, draft: Draft) -> SpeltChip:
    """Return an ICPC chip with the same grid. If the shares differ, draw a single one."""
    if len(set(chip.shares)) == 1:
        return icpc_chip(chip.grid, chip.shares[0])
    denominator = draft.choice(
        [draft.integer(1, 3 * chip.size), draft.integer(1, FULL_SHARE), FULL_SHARE]
    )
    # The N rows hold everything, so a share near 1/N binds, and one below it allows nothing.
    numerator = round(denominator / chip.size * draft.uniform(0.9, 2.5))
    return icpc_chip(chip.grid, f"{min(numerator, denominator)}/{denominator}")


def _fill_tiny(draft: Draft) -> None:
    """Fill a draft with random slots, lists and shares, following no family."""
    size = draft.size
    slots = OPEN * draft.integer(2, 6) + UNUSABLE * draft.integer(0, 3) + OLD * draft.integer(0, 2)
    draft.grid = [[draft.choice(slots) for _ in range(size)] for _ in range(size)]
    shortest, longest = draft.choice([(0, 1), (1, 1), (1, 2), (1, 2), (0, size)])
    draft.buses = [
        draft.sample(range(size), min_count=shortest, max_count=longest) for _ in range(size)
    ]
    heat_probability = draft.choice([0.2, 0.5, 1])
    for line in range(2 * size):  # the rows, then the columns
        if draft.random() < heat_probability:
            near_even = min(round(FULL_SHARE / size * draft.uniform(0.9, 2)), FULL_SHARE)
            draft.shares[line] = draft.choice([draft.choice(ROUND_SHARES + LOW_SHARES), near_even])
