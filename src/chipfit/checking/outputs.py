"""Which part of an output answers which chip."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from chipfit.checking.claims import Claim, claim_in, output_text
from chipfit.checking.judge import is_accepted, objection_to, words_of
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, printable
from chipfit.reading.formats import Chips

MOST_FILES = 10_000  # that one output may name: each is looked up on the disk
CASE = re.compile(r"(?a)(?<!\S)Case\s+(\S*)")
# A line that chipfit prints for one of several files. A name may look like anything, even data.
LABELLED = re.compile(
    r"(?am)^(?!Case \d+: |stopped, not)(.{1,5000}?): "
    r"(?=(?:Case \d+: )?(?:\d+|impossible|stopped, not proven: .{1,99})\r?$)"
)


def claims_in(text: str, chips: Chips) -> Iterator[tuple[Chip, Claim]]:
    """One for each case of an ICPC file, up to the first that a judge would object to."""
    start = lines = 0
    for case, chip in enumerate(chips, 1):
        label = CASE.search(text, start)
        if not (label and is_accepted(text[start : label.end()], f"Case {case}:")):
            yield chip, Claim(objection=objection_to(text[start:], f"'Case {case}:'"))
            return
        following = CASE.search(text, label.end()) if case < len(chips) else None
        end = following.start() if following else len(text)
        above = lines + text.count("\n", start, label.end())
        yield chip, (claim := claim_in(text[label.end() : end], chip.size, above))
        if claim.objection:
            return
        start, lines = end, lines + text.count("\n", start, end)


def claim_for_case(text: str, size: int, case: int) -> Claim:
    """The output may have that case alone, with or without its label, or other cases too."""
    labels = (label for label in CASE.finditer(text) if label[1] == f"{case}:")
    label, second = next(labels, None), next(labels, None)
    if second or not label or words_of(text, 1) != ["Case"]:
        return claim_in(text, size)
    following = CASE.search(text, label.end())
    end = following.start() if following else len(text)
    return claim_in(text[label.end() : end], size, text.count("\n", 0, label.end()))


def part_for_file(data: bytes | str, path: str) -> str:
    """Of chipfit's output for several files, that for `path`, on the lines where it stands.

    Any other text comes back whole.
    """
    if not LABELLED.match(text := output_text(data)):
        return text
    pieces = LABELLED.split(text)
    names, parts, place = pieces[1::2], pieces[2::2], _place(path)
    if len(distinct := set(names)) > MOST_FILES:
        raise ChipError(f"expected answers for at most {MOST_FILES:,} files, found more")
    own = {name for name in distinct if _place(name) == place}
    kept, seen = [], set()
    for name, part in zip(names, parts, strict=True):
        if name in own and part.strip() not in seen:  # a file may have been given twice
            seen.add(part.strip())
            kept.append(part)
        else:
            kept.append("\n" * part.count("\n"))
    return "".join(kept) if own else text


def _place(name: str) -> str:
    """Escaped, as `--layout` writes a name where the output is not UTF-8."""
    escaped = printable(name).encode("ascii", "backslashreplace").decode()
    return os.path.normcase(os.path.realpath(escaped))
