"""After one small change to a valid file, the reader gives what the text spells, or an error."""

import io
import re
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from chips import many

import chipfit

ABOVE = ["", "", "Input\n", "1. Input\n```\n", "1104 - Chips Challenge\n", "12\nSample Input\n"]
BELOW = ["", "", "```\n", "2. Output\n7\n", "Output\n1\nW.\n..\nPage 1 / 2\n"]
SHARES = ["0", "1", "0.5", ".25", "1/3", "1/1", "50%", "1%", "0.5%", "1e-1", "0,3"]
CHARACTERS = "0011259  \n\n..//CCWcxlOe%,-+#:;?\xe9\xb7"
LINES = ["# next", "Case 2", "// end", "```", "7", "0", "..", "2. Output", "Page 1 / 2"]
LABELS = ["Input: ", "Input:", "Case 2: ", "1. ", "1) ", "> ", "# ", "// "]
COMMENTS = [" # note", " // note", " (last)", ";", " %", " x"]


def random_data(rng):
    """Return a valid file in either format, with its words spread over lines in one of 4 ways."""

    def grid(size):
        return ["".join(rng.choices("../C", k=size)) for _ in range(size)]

    if rng.random() < 0.7:
        sizes = rng.choices([1, 1, 2, 3], k=rng.randint(1, 3))
        chips = [[f"{n} {rng.randint(0, 1)} {rng.choice([1, 2, 10])}", *grid(n)] for n in sizes]
        chips += [["0 0 0"]] * rng.randint(0, 1)
    else:
        size = rng.randint(1, 3)
        lists = [rng.sample(range(1, size + 1), rng.randint(0, size)) for _ in range(size)]
        lists = [" ".join(map(str, [len(columns), *columns])) for columns in lists]
        shares = [" ".join(rng.choices(SHARES, k=size)) for _ in range(2)]
        chips = [[str(size), *grid(size), *lists, *shares]]
    by_line = "".join(line + "\n" for chip in chips for line in chip)
    by_chip = "".join(" ".join(chip) + "\n" for chip in chips)
    forms = [by_line, by_chip, " ".join(by_line.split()) + "\n"]
    # With a word on each line, `1 1 1 . 0 0 0` ends in a whole contest chip. A slip above that
    # chip leaves a valid file with a title, so no reader could tell.
    if not re.fullmatch(r"1 . 1\n.\n0 0 0\n", by_line):
        forms.append(by_line.replace(" ", "\n"))
    return rng.choice(forms)


def changed(text, rng):
    """Return `text` with a typing slip, a label, a comment, or a line more or fewer."""
    if rng.random() < 0.7:
        place = rng.randrange(len(text) - 1)
        typed, lost = rng.choice([(1, 0), (1, 1), (0, 1)])
        return text[:place] + rng.choice(CHARACTERS) * typed + text[place + lost :]
    lines = text.splitlines()
    index = rng.randrange(len(lines))
    line = lines[index]
    lines[index : index + 1] = rng.choice(
        [
            [],
            [line, line],
            [rng.choice(LINES), line],
            [rng.choice(LABELS) + line],
            [line + rng.choice(COMMENTS)],
        ]
    )
    return "".join(line + "\n" for line in lines)


class Speller:
    """The oracle. It reads a whole text by the formats' grammar, and knows nothing of headings."""

    def __init__(self, text):
        self.text = text.upper()

    def take(self, pattern):
        match = re.match(rf"\s*({pattern})(?!\S)", self.text)
        if not match:
            raise ValueError(pattern)
        self.text = self.text[match.end() :]
        return match[1]

    def number(self):
        return int(self.take("[0-9]+"))

    def grid(self, size):
        row = rf"[./C](?: *[./C]){{{size - 1}}}"
        return tuple(self.take(row).replace(" ", "") for _ in range(size))

    def share(self):
        word = self.take(r"\S+").replace(",", ".")
        return Fraction(word.removesuffix("%")) / (100 if word.endswith("%") else 1)

    def contest(self):
        size = self.number()
        grid = self.grid(size)
        lists = [{self.number() - 1 for _ in range(self.number())} for _ in range(size)]
        return [(grid, lists, [self.share() for _ in range(2 * size)])]

    def icpc(self):
        chips = []
        while self.text.strip():
            size, a, b = self.number(), self.number(), self.number()
            if size == a == b == 0:
                break
            lists = [{row} for row in range(size)]
            chips.append((self.grid(size), lists, [Fraction(a, b)] * 2 * size))
        return chips


def spelled(text):
    """Return the chips that all the words of `text` spell, or None."""
    for read in Speller.contest, Speller.icpc:
        speller = Speller(text)
        try:
            chips = read(speller)
        except (ValueError, ZeroDivisionError):
            continue
        if not speller.text.strip():
            return chips
    return None


def read(text):
    return [
        (chip.grid, [set(bus or ()) for bus in chip.buses], [*chip.row_shares, *chip.column_shares])
        for chip in chipfit.read_all(io.StringIO(text))
    ]


@pytest.mark.parametrize("seed", range(2))
def test_a_small_change_is_read_as_it_is_spelt_or_refused(seed):
    rng = Random(seed)
    outcomes = Counter()
    for _ in range(many(300, 3000)):
        above, data, below = rng.choice(ABOVE), random_data(rng), rng.choice(BELOW)
        original = spelled(data)
        assert read(above + data + below) == original
        for _ in range(10):
            new_data = changed(data, rng)
            try:
                chips = read(above + new_data + below)
            except chipfit.ChipError:
                outcomes["refused"] += 1
                continue
            # A change that spells no file may only have added something to pass over.
            expected = spelled(new_data)
            assert chips == (original if expected is None else expected), above + new_data + below
            outcomes["same" if chips == original else "different"] += 1
    assert min(outcomes[outcome] for outcome in ("refused", "same", "different")) > 50
