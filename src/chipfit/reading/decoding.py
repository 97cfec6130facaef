"""Text as people save it, brought to one plain form. Every line keeps its number."""

from __future__ import annotations

from chipfit.model.errors import ChipError

MAX_BYTES = 8 << 20
END_MARKS = "\x1a\0"  # DOS ends a file with Ctrl-Z, and a clipboard ends its text with NUL

# Not NFKC, which would also turn a superscript or a circled digit into a number.
PLAIN = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width ASCII
    **dict.fromkeys((0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060, 0xFEFF), ""),  # invisible
    **dict.fromkeys((0x3002, 0xFF61), "."),
    **dict.fromkeys((0x85, 0x2028, 0x2029), "\n"),
    0x2026: "...",
    0x2212: "-",
    0xDC85: "...",  # Western code pages' ellipsis and no-break space, as escaped bytes
    0xDCA0: " ",
}


def encoding_of(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a mark."""
    if data.isascii() and 0 not in data:  # as on a judge, who should not wait for `json` to load
        return "utf-8"
    from json import detect_encoding

    return detect_encoding(data)


def decoded(data: bytes | str) -> str:
    """The bytes of any other code page are escaped, as characters that are no data."""
    if len(data) > MAX_BYTES:
        raise ChipError(f"expected at most {MAX_BYTES >> 20} MiB of input, found more")
    try:
        return data if isinstance(data, str) else data.decode(encoding_of(data), "surrogateescape")
    except UnicodeDecodeError:
        raise ChipError("expected text, found binary data", 1) from None


def plain(text: str) -> str:
    """With LF line ends, and in ASCII where a character has such a form."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = text.translate(PLAIN)
    text = text.rstrip().rstrip(END_MARKS + " \t\n")
    if "\0" in text:
        raise ChipError(
            "expected text, found binary data", text.count("\n", 0, text.find("\0")) + 1
        )
    return text
