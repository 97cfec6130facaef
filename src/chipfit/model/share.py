"""Read and write a share, which is held as an exact ratio of integers.

A ratio is a plain tuple, because importing `fractions` would slow the contest submission's start.

A share is the greatest part of all components that one row or column may hold.
"""

from __future__ import annotations

from math import gcd

from chipfit.model.errors import ChipError, quoted

# These limits keep a word such as `1e-999999999` from becoming a huge integer.
MAX_NUMBER_LENGTH = 100
MAX_EXPONENT = 100

Ratio = tuple[int, int]  # a numerator and a denominator


def is_digits(word: str) -> bool:
    """Return whether `word` is one or more ASCII digits."""
    return word.isascii() and word.isdigit()


def exact_share(share: object) -> Ratio:
    """Return a share, given as a number or a word, as a ratio in lowest terms.

    Raise ChipError unless it is a number from 0 to 1.
    """
    if isinstance(share, str):
        ratio = _parse_ratio(share)
    elif hasattr(share, "numerator") and hasattr(share, "denominator"):
        ratio = int(share.numerator), int(share.denominator)
    else:
        from chipfit.model.floats import float_ratio, is_float

        ratio = float_ratio(share) if is_float(share) else _parse_ratio(str(share))
    if ratio is None or not 0 <= ratio[0] <= ratio[1] or not ratio[1]:
        raise ChipError(f"expected a share from 0 to 1, found {quoted(share)}")
    common = gcd(*ratio)
    return ratio[0] // common, ratio[1] // common


def share_text(ratio: Ratio) -> str:
    """Return `ratio` as a decimal if twelve places hold it exactly, or else as a fraction."""
    numerator, denominator = ratio
    if 10**12 % denominator:
        return f"{numerator}/{denominator}"
    whole, decimals = divmod(numerator * 10**12 // denominator, 10**12)
    return f"{whole}.{decimals:012}".rstrip("0").rstrip(".")


def _parse_ratio(word: str) -> Ratio | None:
    """Return the value of a word such as `0.3`, `0,3`, `.3`, `3e-1`, `3/10` or `30%`, or None."""
    if len(word) > MAX_NUMBER_LENGTH:
        raise ChipError(f"expected at most {MAX_NUMBER_LENGTH} characters, found {quoted(word)}")
    top, slash, bottom = word.removeprefix("+").partition("/")
    if slash:
        return (int(top), int(bottom)) if is_digits(top) and is_digits(bottom) else None
    mantissa, marker, exponent = top.removesuffix("%").lower().partition("e")
    whole, _, decimals = mantissa.replace(",", ".").partition(".")
    magnitude = exponent[1:] if exponent.startswith(("+", "-")) else exponent
    if not is_digits(whole + decimals) or (marker and not is_digits(magnitude)):
        return None
    if marker and int(magnitude) > MAX_EXPONENT:
        raise ChipError(f"expected an exponent within {MAX_EXPONENT} of 0, found {quoted(word)}")
    # The value is int(whole + decimals) / 10**places, where `places` may be negative.
    places = len(decimals) - int(exponent or 0)
    if top.endswith("%"):
        places += 2
    return int(whole + decimals) * 10 ** max(-places, 0), 10 ** max(places, 0)
