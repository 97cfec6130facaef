"""Decode an input, and normalise its characters and line ends. Every line keeps its number."""

from __future__ import annotations

from chipfit.model.errors import ChipError

MAX_BYTES = 8 << 20
END_MARKS = "\x1a\0"  # DOS ends a file with Ctrl-Z, and a clipboard ends its text with NUL

# The ASCII form of characters that editors and web pages put in. Unicode's NFKC is not used,
# because it would also turn a superscript or a circled digit into a number.
ASCII_FORMS = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width ASCII
    **dict.fromkeys((0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060, 0xFEFF), ""),  # invisible
    **dict.fromkeys((0x3002, 0xFF61), "."),  # ideographic full stops
    **dict.fromkeys((0x85, 0x2028, 0x2029), "\n"),
    0x2026: "...",
    0x2212: "-",
    0xDC85: "...",  # Western code pages' ellipsis and no-break space, as escaped bytes
    0xDCA0: " ",
}


def encoding_of(data: bytes) -> str:
    """Return the codec for `data`: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    if data.isascii() and 0 not in data:  # a judge's input need not wait for `json` to load
        return "utf-8"
    from json import detect_encoding

    return detect_encoding(data)


def decoded(data: bytes | str) -> str:
    """Return `data` as text, or raise ChipError if it is too long or is binary.

    A byte that is not valid UTF-8 becomes a lone surrogate, U+DC80 to U+DCFF: an escaped byte.
    Titles and comments around a chip are skipped, so they may be in any code page. Inside a chip
    such a byte is an error.
    """
    if len(data) > MAX_BYTES:
        raise ChipError(f"expected at most {MAX_BYTES >> 20} MiB of input, found more")
    try:
        return data if isinstance(data, str) else data.decode(encoding_of(data), "surrogateescape")
    except UnicodeDecodeError:
        raise ChipError("expected text, found binary data", 1) from None


def plain(text: str) -> str:
    """Return `text` with LF line ends, with `ASCII_FORMS` put in, and with no end-of-file mark.

    Raise ChipError if a NUL is left, since the input is then binary.
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = text.translate(ASCII_FORMS)
    text = text.rstrip().rstrip(END_MARKS + " \t\n")
    if "\0" in text:
        line = text.count("\n", 0, text.find("\0")) + 1
        raise ChipError("expected text, found binary data", line)
    return text
