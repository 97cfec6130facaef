"""What a float means when it was computed, as 1/3 is, and not typed, as 0.333 is."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from struct import pack, unpack
from typing import Any
from warnings import warn

from chipfit.model.errors import share_name

# By a float's bytes: how many of the places that it prints can be trusted to have been typed. A
# float16 prints no more than it holds.
TYPED_PLACES = {2: 9, 4: 6, 8: 9}
# Each error allows a few operations, and is too small to reach from one such fraction to the next.
DOUBLE_ERROR = Fraction(1, 10**15)
DOUBLE_DENOMINATOR = 1_000_000
SINGLE_ERROR = Fraction(1, 2**23)  # as a part of the value
SINGLE_DENOMINATOR = 2_000
# By its bytes again: how far below the value meant a float may have come, as in `1 - x`.
DOUBTS = {2: Fraction(1, 2**11), 4: Fraction(1, 2**24), 8: Fraction(1, 2**41)}
CONTEST_DENOMINATOR = 1_000  # a share with three decimals is never in doubt
CONTEST_TOTAL = 1_600  # nor is one that looks typed, unless a contest's total could tell


def meant_ratio(share: Any, printed: tuple[int, int] | None) -> tuple[int, int] | None:
    """The `printed` ratio, unless `share` is a float with more places than anyone types.

    A float32 is tried first as a simple fraction and as six digits, since it may have been widened.
    """
    if not _float_bytes(share) or _looks_typed(share, printed):
        return printed
    return _simple_ratio(float(share)) or printed


def warn_of_doubts(shares: Sequence[Any], ratios: Sequence[tuple[int, int]]) -> None:
    """Warn once if any of the rows' and columns' shares may mean more than they were read as."""
    size = len(shares) // 2
    doubts = []
    for line, (share, ratio) in enumerate(zip(shares, ratios, strict=True)):
        if _float_bytes(share) and (meant := _perhaps_meant(share, Fraction(*ratio), size * size)):
            name = share_name(line, size)
            read = float(Fraction(*ratio))
            doubts.append(f"{name}: the float is read as {read}, which is just below {meant}")
    if doubts:
        others = f" ({len(doubts) - 1} more like it)" if len(doubts) > 1 else ""
        advice = "that can change the answer, and a Fraction or a string settles it"
        warn(f"{doubts[0]}{others}; {advice}", RuntimeWarning, stacklevel=3)


def _float_bytes(share: Any) -> int:
    """0 unless it is one float near the range. A wider one than a double may come from one."""
    dtype = getattr(share, "dtype", None)
    is_float = isinstance(share, float) or getattr(dtype, "kind", "") == "f"
    if not is_float or getattr(share, "ndim", None) or not -1 < share < 2:
        return 0
    return min(getattr(dtype, "itemsize", 8), 8)


def _looks_typed(share: Any, ratio: tuple[int, int] | None) -> bool:
    return bool(ratio and ratio[0] * 10 ** TYPED_PLACES[_float_bytes(share)] % ratio[1] == 0)


def _is_single(value: float) -> bool:
    return unpack("f", pack("f", value)) == (value,)


def _simple_ratio(value: float) -> tuple[int, int] | None:
    """The simple fraction that is only a rounding error from `value`, if there is one."""
    exact = Fraction(value)
    candidates = [(exact.limit_denominator(DOUBLE_DENOMINATOR), DOUBLE_ERROR)]
    if _is_single(value):
        simple = exact.limit_denominator(SINGLE_DENOMINATOR), Fraction(f"{value:.6g}")
        candidates = [(fraction, abs(exact) * SINGLE_ERROR) for fraction in simple] + candidates
    for fraction, error in candidates:
        if abs(fraction - exact) <= error:
            return fraction.as_integer_ratio()
    return None


def _perhaps_meant(share: Any, read: Fraction, most_total: int) -> Fraction | None:
    """A simpler fraction just above `read`, at which the share of some total gains a component.

    A share matters only through its product with a total, rounded down. That changes exactly at the
    fractions whose denominator is a possible total.
    """
    if CONTEST_DENOMINATOR % read.denominator == 0:
        return None
    exact, width = Fraction(float(share)), _float_bytes(share)
    doubt = DOUBTS[min(width, 4) if _is_single(float(share)) else width]
    simpler = min(most_total, read.denominator - 1)
    if read < exact <= read + doubt and exact.denominator <= simpler:
        return exact
    if _looks_typed(share, read.as_integer_ratio()) or _simple_ratio(float(share)):
        simpler = min(simpler, CONTEST_TOTAL)
    simplest = _simplest_between(read, read + doubt)
    return simplest if simplest.denominator <= simpler and simplest <= 1 else None


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The one with the least denominator, ends included, by their continued fractions."""
    whole = floor(low)
    if whole == low:
        return low
    if whole + 1 <= high:
        return Fraction(whole + 1)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))
