"""The parser of a proof's text.

A proof may be long and hostile, so nothing here builds a list as long as the text.
"""

from __future__ import annotations

import re
from codecs import iterdecode
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from chipfit.model.errors import ChipError, quoted
from chipfit.reading.decoding import encoding_of
from chipfit.verifying.knowledge import Terms
from chipfit.verifying.limits import MAX_DIGITS, MAX_LINES, MAX_PROOF_BYTES, Meter, check_limit

HEADERS = {f"chipfit proof {version}": version for version in (1, 2, 3, 4)}
# Parts of patterns. A label is `f12:`, a claim is `2*r1 -c3 <= 5`, a tree is tokens such as
# `4 . .`, and FED is `fed r1 r2 into`. docs/proofs.md defines the steps.
LABEL = r"(f\d+):"
LIMIT = r" (-?\d+)"
TREE = r" ([\d ./!=]+)"
CLAIM = [" ([^<]+)", " <=", LIMIT]
FED = [" fed", r" ([r\d ]+)", " into"]
# For each form of step: its kind, the first version that has it, and the parts of its pattern.
# The empty groups give both forms of `assume`, and both of `supply`, the same fields.
GRAMMAR = [
    ("reading", 1, ["reading", " (free|zero)"]),
    ("case", 1, ["case", r" (\d+)"]),
    ("heat", 1, ["heat"]),
    ("assume", 1, ["()assume", r" (\w+)", " >=", LIMIT]),
    ("assume", 4, [LABEL, " assume", " ([^>]+)", " >=", LIMIT]),
    ("refuted", 1, ["refuted"]),
    ("sum", 1, [rf"(?:{LABEL} )?sum", *CLAIM, " by", " ([^/]+)", r"(?: / ([1-9]\d*))?"]),
    ("supply", 1, [LABEL, " supply", *CLAIM, " given", r" (f\d+)()()", " by", TREE]),
    ("supply", 2, [LABEL, " supply", *CLAIM, "()", *FED, r" ([c\d ]+)", " by", TREE]),
    ("search", 2, ["search", " K", " <=", LIMIT, " for", r" ([r\d ]+)", *FED, r" ([rc\d ,]+)"]),
    ("close", 3, ["close", r" ([r\d ]+)"]),
    ("layout", 1, ["layout", " ([./CW ]+)"]),
    ("answer", 1, ["answer", "( at most)?", r" (\d+|impossible)"]),
]
FORMS = [(kind, version, re.compile("".join(parts))) for kind, version, parts in GRAMMAR]
TERM = re.compile(r"(-?)(?:(\d+)\*)?([A-Za-z]\w*)")
LONG_NUMBER = re.compile(rf"(?<!\d)\d{{{MAX_DIGITS + 1}}}")
CHUNK_LENGTH = 1 << 18
TERM_BYTES = 200  # the memory that is charged for one parsed term


class ProofStep(NamedTuple):
    """One step of a proof: its line number, its kind, and the groups of its pattern."""

    line: int
    kind: str
    fields: tuple[str, ...]


class Proof:
    """The text of a proof in which every line is well formed. Other text raises ChipError.

    `stated` holds the proof's `reading` step and its `case` step by kind, if it has them.
    `last_line` is the line number of its last step.
    """

    def __init__(self, data: str | bytes) -> None:
        check_limit(len(data), MAX_PROOF_BYTES, "bytes")
        self.text = _plain_text(data)
        check_limit(self.text.count("\n"), MAX_LINES, "lines")
        header = next(split_at(self.text, "\n")).strip()
        if header not in HEADERS and "\0" in self.text:
            raise ChipError("expected text, found binary data", 1)
        if header not in HEADERS:
            raise ChipError(
                f"expected 'chipfit proof 1', 2, 3 or 4, found {quoted(header[:99])}", 1
            )
        self.version = HEADERS[header]
        self.stated: dict[str, ProofStep] = {}
        self.last_line = 1
        for step in self.steps():
            self.last_line = step.line
            if step.kind in ("reading", "case"):
                self.stated[step.kind] = step

    def steps(self) -> Iterator[ProofStep]:
        """Yield the steps, and skip the header, comments and blank lines."""
        for number, line in enumerate(map(str.strip, split_at(self.text, "\n")), 1):
            if number > 1 and line[:1] not in ("", "#"):
                yield self._parse_step(number, line)

    def _parse_step(self, number: int, line: str) -> ProofStep:
        """Return the step that `line` states, or raise ChipError."""
        long_number = LONG_NUMBER.search(line)
        if long_number:
            found = _word_at(line, long_number.start())
            raise ChipError(
                f"expected numbers of at most {MAX_DIGITS} digits, found {found}", number
            )
        for kind, version, form in FORMS:
            if version <= self.version and (match := form.fullmatch(line)):
                return ProofStep(number, kind, match.groups(default=""))
        raise ChipError(f"expected a step of a proof, found {self._describe_fault(line)}", number)

    def _describe_fault(self, line: str) -> str:
        """Quote the first wrong word of `line`, judged by the form that matches most of it."""
        end = 0
        for parts in [parts for _, version, parts in GRAMMAR if version <= self.version]:
            for count in range(1, len(parts) + 1):
                prefix = re.match("".join(parts[:count]) + "(?= |$)", line)
                if not prefix:
                    break
                end = max(end, prefix.end())
        if line.startswith(" / ", end):  # the slash is right, but shares a part with the divisor
            end += 2
        if not end:
            return _word_at(line, 0)
        before = _word_at(line, end - 1)
        return f"{_word_at(line, end + 1) if end < len(line) else 'nothing'} after {before}"


def _word_at(line: str, position: int) -> str:
    """Return the word at `position` in quotes, shortened if it is long."""
    start = line.rfind(" ", 0, position) + 1
    return quoted(line[start : start + 99].partition(" ")[0])


def split_at(text: str, separator: str = " ") -> Iterator[str]:
    """Yield the items of `text.split(separator)`, splitting one chunk at a time."""
    start = 0
    while (end := text.find(separator, start + CHUNK_LENGTH)) >= 0:
        yield from text[start:end].split(separator)
        start = end + 1
    yield from text[start:].split(separator)


def parse_terms(text: str, meter: Meter) -> Terms:
    """Return the coefficient of each name in text such as `2*r1 -c3`."""
    meter.check_memory(TERM_BYTES * text.count(" ") + 2 * len(text))
    terms: Terms = {}
    for word in text.split():
        match = TERM.fullmatch(word)
        if not match or match[3] in terms:
            raise ChipError(f"expected a new term such as -2*r1, found {quoted(word[:99])}")
        sign, factor, name = match.groups(default="1")  # a missing factor is 1
        terms[name] = int(sign + factor)
    return terms


def parse_names(text: str, meter: Meter) -> list[str]:
    """Return the names in a list such as `r1 r3`, in order. They must be distinct."""
    meter.spend(len(text))
    return list(parse_terms(text, meter))


def _plain_text(data: str | bytes) -> str:
    """Return the proof as ASCII, with single spaces and LF line ends.

    Any other character becomes `?`. Nothing is lost, since only a comment may contain one.
    """
    starts = range(0, len(data), CHUNK_LENGTH)
    if isinstance(data, str):
        return _join_chunks(data[start : start + CHUNK_LENGTH] for start in starts)
    chunks = (data[start : start + CHUNK_LENGTH] for start in starts)
    return _join_chunks(iterdecode(chunks, encoding_of(data), "replace"))


def _join_chunks(chunks: Iterable[str]) -> str:
    """Join the chunks as plain text, and make every line end an LF."""
    text = "".join(map(_plain_chunk, chunks))
    text = text.replace("\r\n", "\n")
    text = text.replace("\r", "\n")
    return re.sub("  +", " ", text)  # a run of spaces can remain where two chunks meet


def _plain_chunk(chunk: str) -> str:
    """Return the chunk as ASCII, with no byte-order mark and one space for each run of blanks."""
    spaced = re.sub(r"[^\S\r\n]{2,}|[^\S\r\n ]", " ", chunk.replace("\ufeff", ""))
    return spaced.encode("ascii", "replace").decode()
