"""Text as people save it, brought to one plain form. Every line keeps its number."""

from __future__ import annotations

from chipfit.model.errors import ChipError
from chipfit.reading.surroundings import MOST_IDLE_LINES, is_output_heading
from chipfit.reading.words import end_of_line

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import TypeVar

    Parsed = TypeVar("Parsed")

MAX_BYTES = 8 << 20
QUICK_BYTES = 1 << 20  # up to here, every code page is worth a try
END_MARKS = "\x1a\0"  # DOS ends a file with Ctrl-Z, and a clipboard ends its text with NUL

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = {
    b"\xff\xfe\0\0": "utf-32",
    b"\0\0\xfe\xff": "utf-32",
    b"\xff\xfe": "utf-16",
    b"\xfe\xff": "utf-16",
}
# Not NFKC, which would also turn a superscript or a circled digit into a number.
PLAIN = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width ASCII
    **dict.fromkeys((0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060, 0xFEFF), ""),  # invisible
    **dict.fromkeys((0x3002, 0xFF61), "."),
    **dict.fromkeys((0x85, 0x2028, 0x2029), "\n"),
    0x2026: "...",
    0x2212: "-",
}


def parse_decoded(data: bytes | str, parser: Callable[[str], Parsed]) -> Parsed:
    """Parse `data`, with LF line ends, in the first encoding under which it makes sense."""
    if len(data) > MAX_BYTES:
        raise ChipError(f"expected at most {MAX_BYTES >> 20} MiB of input, found more")
    # Only their words, since an error holds on to the text.
    errors: list[tuple[str, int | None]] = []
    for text in [data] if isinstance(data, str) else _decoded(data, encodings(data)):
        try:
            text = _plain(text)
            if not (errors and len(data) > QUICK_BYTES and _fails_again(text, errors[-1][1] or 0)):
                return parser(text)
        except ChipError as error:
            errors.append((error.cause, error.line))
            if len(data) > QUICK_BYTES and error.cause.isascii() and "\\" not in error.cause:
                break  # what it found is not garbled, so another code page would fail there too
    errors = errors or [("expected text, found binary data", 1)]
    advice = _advice(data)
    # Of the code pages, the right one reads farthest.
    cause, line = max(errors, key=lambda error: error[1] or 0) if advice else errors[0]
    raise ChipError(cause + advice, line)


def _fails_again(text: str, number: int) -> bool:
    """Whether a line that failed far down in one code page means nothing in this one either."""
    if number <= MOST_IDLE_LINES:
        return False
    line = " ".join(text[end_of_line(text, number - 1) : end_of_line(text, number)].split(None, 99))
    return not (line.isascii() or is_output_heading(line))


def encodings(data: bytes) -> list[str]:
    """Likeliest first. GBK can be valid UTF-8 by chance, and Western text is often valid GBK."""
    if wide := wide_encoding(data):
        return [wide]
    return ["utf-8"] if data.isascii() else ["utf-8", "gbk", "cp1252"]


def _plain(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = text.translate(PLAIN)
    text = text.rstrip().rstrip(END_MARKS + " \t\n")
    if "\0" in text:
        line = text.count("\n", 0, text.find("\0")) + 1
        raise ChipError("expected text, found binary data", line)
    return text


def _advice(data: bytes | str) -> str:
    """Text in a code page that we do not read comes out garbled, and so do the messages."""
    if (
        isinstance(data, str)
        or wide_encoding(data)
        or 0 in data
        or not data
        or any(_decoded(data, ["utf-8"]))
    ):
        return ""
    return "; the file is not UTF-8 and may have been misread, so try saving it as UTF-8"


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes say so."""
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    if len(data) > 1 and data[:2].count(0) == 1:
        return "utf-16-le" if data[0] else "utf-16-be"
    return None


def _decoded(data: bytes, encodings: list[str]) -> Iterator[str]:
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        yield text
