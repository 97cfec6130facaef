"""The text of a proof, split into steps. Nothing here makes a list as long as the text."""

from __future__ import annotations

import re
from codecs import iterdecode
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from chipfit.model.errors import ChipError, quoted
from chipfit.reading.decoding import encoding_of
from chipfit.verifying.knowledge import Terms
from chipfit.verifying.limits import MAX_DIGITS, MAX_LINES, MAX_PROOF_BYTES, Meter, within_limit

HEADERS = {"chipfit proof 1": 1, "chipfit proof 2": 2, "chipfit proof 3": 3}
LABEL, LIMIT, TREE = r"(f\d+):", r" (-?\d+)", r" ([\d ./!=]+)"
CLAIM = [" ([^<]+)", " <=", LIMIT]
FED = [" fed", r" ([r\d ]+)", " into"]
STEPS = [  # each kind, the version that it came with, and the parts of its form
    ("reading", 1, ["reading", " (free|zero)"]),
    ("case", 1, ["case", r" (\d+)"]),
    ("heat", 1, ["heat"]),
    ("assume", 1, ["assume", r" (\w+)", " >=", LIMIT]),
    ("refuted", 1, ["refuted"]),
    ("sum", 1, [rf"(?:{LABEL} )?sum", *CLAIM, " by", " ([^/]+)", r"(?: / ([1-9]\d*))?"]),
    ("supply", 1, [LABEL, " supply", *CLAIM, " given", r" (f\d+)()()", " by", TREE]),
    ("supply", 2, [LABEL, " supply", *CLAIM, "()", *FED, r" ([c\d ]+)", " by", TREE]),
    ("search", 2, ["search", " K", " <=", LIMIT, " for", r" ([r\d ]+)", *FED, r" ([rc\d ,]+)"]),
    ("close", 3, ["close", r" ([r\d ]+)"]),
    ("layout", 1, ["layout", " ([./CW ]+)"]),
    ("answer", 1, ["answer", "( at most)?", r" (\d+|impossible)"]),
]
FORMS = [(kind, version, re.compile("".join(parts))) for kind, version, parts in STEPS]
TERM = re.compile(r"(-?)(?:(\d+)\*)?([A-Za-z]\w*)")
LONG_NUMBER = re.compile(rf"(?<!\d)\d{{{MAX_DIGITS + 1}}}")
CHUNK = 1 << 18
TERM_BYTES = 200


class Step(NamedTuple):
    line: int
    kind: str
    fields: tuple[str, ...]


class Proof:
    """Text in which every line is well formed. `stated` has its reading and its case, if any."""

    def __init__(self, data: str | bytes) -> None:
        within_limit(len(data), MAX_PROOF_BYTES, "bytes")
        self.text = _plain_text(data)
        within_limit(self.text.count("\n"), MAX_LINES, "lines")
        header = next(pieces(self.text, "\n")).strip()
        if header not in HEADERS and "\0" in self.text:
            raise ChipError("expected text, found binary data", 1)
        if header not in HEADERS:
            raise ChipError(f"expected 'chipfit proof 1', 2 or 3, found {quoted(header[:99])}", 1)
        self.version = HEADERS[header]
        self.stated: dict[str, Step] = {}
        self.last_line = 1
        for step in self.steps():
            self.last_line = step.line
            if step.kind in ("reading", "case"):
                self.stated[step.kind] = step

    def steps(self) -> Iterator[Step]:
        for number, line in enumerate(map(str.strip, pieces(self.text, "\n")), 1):
            if number > 1 and line[:1] not in ("", "#"):
                yield self._step(number, line)

    def _step(self, number: int, line: str) -> Step:
        if long := LONG_NUMBER.search(line):
            found = _word_at(line, long.start())
            raise ChipError(
                f"expected numbers of at most {MAX_DIGITS} digits, found {found}", number
            )
        for kind, version, form in FORMS:
            if version <= self.version and (match := form.fullmatch(line)):
                return Step(number, kind, match.groups(""))
        raise ChipError(f"expected a step of a proof, found {self._fault(line)}", number)

    def _fault(self, line: str) -> str:
        """The word at which the form that fits farthest stops fitting."""
        end = 0
        for parts in [parts for _, version, parts in STEPS if version <= self.version]:
            for count in range(1, len(parts) + 1):
                if not (start := re.match("".join(parts[:count]) + "(?= |$)", line)):
                    break
                end = max(end, start.end())
        if line.startswith(" / ", end):  # a divisor is optional, so its sign is in no part alone
            end += 2
        if not end:
            return _word_at(line, 0)
        before = _word_at(line, end - 1)
        return f"{_word_at(line, end + 1) if end < len(line) else 'nothing'} after {before}"


def _word_at(line: str, position: int) -> str:
    start = line.rfind(" ", 0, position) + 1
    return quoted(line[start : start + 99].partition(" ")[0])


def pieces(text: str, separator: str = " ") -> Iterator[str]:
    """As `text.split(separator)`, but a few at a time."""
    start = 0
    while (end := text.find(separator, start + CHUNK)) >= 0:
        yield from text[start:end].split(separator)
        start = end + 1
    yield from text[start:].split(separator)


def parse_terms(text: str, meter: Meter) -> Terms:
    """`2*r1 -c3` as each name's coefficient."""
    meter.make_room(TERM_BYTES * text.count(" ") + 2 * len(text))
    terms: Terms = {}
    for word in text.split():
        if not (match := TERM.fullmatch(word)) or match[3] in terms:
            raise ChipError(f"expected a new term such as -2*r1, found {quoted(word[:99])}")
        terms[match[3]] = int(match[1] + (match[2] or "1"))
    return terms


def parse_names(text: str, meter: Meter) -> list[str]:
    """Distinct names, in their order."""
    meter.spend(len(text))
    return list(parse_terms(text, meter))


def _plain_text(data: str | bytes) -> str:
    """ASCII with single spaces and LF line ends. Any other character can only be in a comment."""
    starts = range(0, len(data), CHUNK)
    if isinstance(data, str):
        return _joined(data[start : start + CHUNK] for start in starts)
    chunks = (data[start : start + CHUNK] for start in starts)
    return _joined(iterdecode(chunks, encoding_of(data), "replace"))


def _joined(chunks: Iterable[str]) -> str:
    text = "".join(map(_plain_chunk, chunks))
    text = text.replace("\r\n", "\n")
    text = text.replace("\r", "\n")
    return re.sub("  +", " ", text)  # only where two chunks meet


def _plain_chunk(chunk: str) -> str:
    spaced = re.sub(r"[^\S\r\n]{2,}|[^\S\r\n ]", " ", chunk.replace("\ufeff", ""))
    return spaced.encode("ascii", "replace").decode()
