"""The exact share that a float stands for.

A row or column may hold floor(share * total) components. The float nearest to 1/3 is just below it,
and taken exactly would allow 0 of 3. The first of these rules that applies says what a float means:

1. The decimal that it prints, if that is short enough to have been typed.
2. Its exact value, if that is a fraction with a small denominator, as 2901/8192 is.
3. A fraction with a small denominator that is only a rounding error away.
4. The decimal that it prints.

What a float prints is the shortest decimal that reads back as the same float. It is computed here,
so NumPy's print options play no part. A double that a float32 can hold counts as a float32, because
pandas and `tolist` widen their values. A longdouble counts as the nearest double.
"""

from __future__ import annotations

from fractions import Fraction
from struct import pack, unpack
from typing import Any

from chipfit.model.errors import ChipError

# The widths of floats, as `struct` names them.
FLOAT16 = "e"
FLOAT32 = "f"
DOUBLE = "d"

DOUBLE_DIGITS = 17  # enough significant digits for any double
MAX_TOTAL = 250_000  # the number of slots on the largest chip

# The limits of rules 1 and 2 above.
MAX_TYPED_DECIMALS = {FLOAT16: 3, FLOAT32: 4, DOUBLE: 9}
MAX_EXACT_DENOMINATOR = {FLOAT16: 32, FLOAT32: MAX_TOTAL, DOUBLE: MAX_TOTAL}

# The limits of rule 3: the greatest denominator and the greatest error. Each error is less than
# half the distance between two such fractions, so at most one is within that error.
DOUBLE_TOLERANCE = MAX_TOTAL, Fraction(1, 10**12)
FLOAT32_TOLERANCE = 2_000, Fraction(1, 2**23)
# A float32 that prints five or six decimals may have been typed too, so only the simplest fractions
# may replace it. One is 16/31, which prints as 0.516129.
SHORT_FLOAT32_DECIMALS = 6
SHORT_FLOAT32_TOLERANCE = 100, Fraction(1, 2**24)


def is_float(share: object) -> bool:
    """Return whether a share is one float of Python's or of NumPy's, of any width."""
    kind = getattr(getattr(share, "dtype", None), "kind", None)
    return isinstance(share, float) or (kind == "f" and getattr(share, "ndim", None) == 0)


def float_ratio(share: Any) -> tuple[int, int] | None:
    """Return the numerator and denominator of the share that the float `share` stands for.

    Return None for NaN and for a value far outside 0 to 1. Raise ChipError for a value just
    outside, and for a float16 that is too coarse to tell what was meant.
    """
    if not -1 < share < 2:
        return None
    value = float(share)
    if getattr(share, "itemsize", None) == 2:
        width = FLOAT16
    elif _rounded_to(FLOAT32, value) == value:
        width = FLOAT32
    else:
        width = DOUBLE
    digits = _shortest_digits(value, width)
    meant = _meant_fraction(Fraction(value), Fraction(digits), width)
    if meant is None:
        cause = f"a float16 is too coarse to tell what {digits} stands for"
        raise ChipError(f"{cause}; give a wider float, a Fraction or a string")
    if not 0 <= meant <= 1:
        # Under some of NumPy's print options, the share itself would be shown as 1.0.
        raise ChipError(f"expected a share from 0 to 1, found {digits}")
    return meant.as_integer_ratio()


def _meant_fraction(exact: Fraction, printed: Fraction, width: str) -> Fraction | None:
    """Return the fraction that a float means, given its `exact` value and the one that it prints.

    This applies the module's four rules. Return None for a float16 that fits neither of the first
    two, since it is too coarse for the others.
    """
    if _has_at_most_decimals(printed, MAX_TYPED_DECIMALS[width]):
        return printed
    if exact.denominator <= MAX_EXACT_DENOMINATOR[width]:
        return exact
    if width == FLOAT16:
        return None
    if width == DOUBLE:
        max_denominator, max_error = DOUBLE_TOLERANCE
    elif _has_at_most_decimals(printed, SHORT_FLOAT32_DECIMALS):
        max_denominator, max_error = SHORT_FLOAT32_TOLERANCE
    else:
        max_denominator, max_error = FLOAT32_TOLERANCE
    nearest = exact.limit_denominator(max_denominator)
    return nearest if abs(nearest - exact) <= max_error else printed


def _has_at_most_decimals(number: Fraction, decimals: int) -> bool:
    return (number * Fraction(10) ** decimals).denominator == 1


def _shortest_digits(value: float, width: str) -> str:
    """Return the shortest rounding of `value` that reads back the same as a float of that width."""
    if width != DOUBLE:
        for count in range(1, DOUBLE_DIGITS):
            digits = f"{value:.{count}g}"
            if _rounded_to(width, float(digits)) == value:
                return digits
    return repr(value)


def _rounded_to(width: str, value: float) -> float:
    """Return the float of that width that is nearest to `value`."""
    return float(unpack(width, pack(width, value))[0])
