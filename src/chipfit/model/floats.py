"""A float means what it prints, unless it is within a rounding error of a simple fraction."""

from __future__ import annotations

from fractions import Fraction
from math import floor
from struct import pack, unpack
from typing import Any

from chipfit.model.errors import ChipError

# By a float's bytes: how many of the places that it prints can be trusted to have been typed. A
# float16 prints no more than it holds.
TYPED_PLACES = {2: 9, 4: 6, 8: 9}
# Each error allows a few operations, and is too small to reach from one such fraction to the next.
DOUBLE_ERROR = Fraction(1, 10**15)
DOUBLE_DENOMINATOR = 1_000_000
SINGLE_ERROR = Fraction(1, 2**23)  # as a part of the value
SINGLE_DENOMINATOR = 2_000
# By its bytes again: how far below the value meant a float may have come, as in `1 - x`.
SHORTFALLS = {2: Fraction(1, 2**11), 4: Fraction(1, 2**24), 8: Fraction(1, 2**41)}
CONTEST_DENOMINATOR = 1_000  # a share with three decimals never falls short
CONTEST_TOTAL = 1_600  # nor does one that looks typed, unless a contest's total could tell


def meant_ratio(share: Any, printed: tuple[int, int] | None, size: int) -> tuple[int, int] | None:
    """The `printed` ratio, unless `share` is a float that means another on a chip of that size."""
    dtype = getattr(share, "dtype", None)
    is_float = isinstance(share, float) or getattr(dtype, "kind", "") == "f"
    if not is_float or getattr(share, "ndim", None) or not -1 < share < 2:
        return printed
    width = min(getattr(dtype, "itemsize", 8), 8)  # a wider one than a double may come from one
    is_typed = printed and printed[0] * 10 ** TYPED_PLACES[width] % printed[1] == 0
    simple = printed if is_typed else _simple_ratio(float(share))
    if not (ratio := simple or printed):
        return None
    above = _just_above(Fraction(*ratio), float(share), width, size * size, bool(simple))
    if above and width == 2:
        cause = f"a float16 is too coarse to tell {share!s} from {above}"
        raise ChipError(f"{cause}; give a wider float, a Fraction or a string")
    return above.as_integer_ratio() if above else ratio


def _is_single(value: float) -> bool:
    return unpack("f", pack("f", value)) == (value,)


def _simple_ratio(value: float) -> tuple[int, int] | None:
    """A float32 is tried first as a simple fraction and as six digits: it may have been widened."""
    exact = Fraction(value)
    candidates = [(exact.limit_denominator(DOUBLE_DENOMINATOR), DOUBLE_ERROR)]
    if _is_single(value):
        simple = exact.limit_denominator(SINGLE_DENOMINATOR), Fraction(f"{value:.6g}")
        candidates = [(fraction, abs(exact) * SINGLE_ERROR) for fraction in simple] + candidates
    for fraction, error in candidates:
        if abs(fraction - exact) <= error:
            return fraction.as_integer_ratio()
    return None


def _just_above(
    read: Fraction, value: float, width: int, most_total: int, is_simple: bool
) -> Fraction | None:
    """A simpler fraction just above `read`, at which the share of some total gains a component.

    A share matters only through its product with a total, rounded down. That changes exactly at the
    fractions whose denominator is a possible total.
    """
    if CONTEST_DENOMINATOR % read.denominator == 0 or not 0 < read < 1:
        return None
    exact, highest = (
        Fraction(value),
        read + SHORTFALLS[min(width, 4) if _is_single(value) else width],
    )
    simpler = min(most_total, read.denominator - 1)
    if read < exact <= highest and exact.denominator <= simpler:
        return exact
    if is_simple:
        simpler = min(simpler, CONTEST_TOTAL)
    simplest = _simplest_between(read, highest)
    return simplest if simplest.denominator <= simpler else None


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The one with the least denominator, ends included, by their continued fractions."""
    whole = floor(low)
    if whole == low:
        return low
    if whole + 1 <= high:
        return Fraction(whole + 1)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))
