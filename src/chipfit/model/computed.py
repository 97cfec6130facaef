"""What a float means when it was computed, as 1/3 is, and not typed, as 0.333 is."""

from __future__ import annotations

from fractions import Fraction
from struct import pack, unpack
from typing import Any

# A NumPy float32 prints with up to nine places, of which only six can be trusted.
TYPED_PLACES = {"float64": 9, "float32": 6}
# Each error allows a few operations, and is too small to reach from one such fraction to the next.
DOUBLE_ERROR = Fraction(1, 10**15)
DOUBLE_DENOMINATOR = 1_000_000
SINGLE_ERROR = Fraction(1, 2**23)  # as a part of the value
SINGLE_DENOMINATOR = 2_000


def meant_ratio(share: Any, printed: tuple[int, int] | None) -> tuple[int, int] | None:
    """The `printed` ratio, unless `share` is a float with more places than anyone types."""
    kind = "float64" if isinstance(share, float) else str(getattr(share, "dtype", ""))
    if kind not in TYPED_PLACES or getattr(share, "ndim", None) or not -1 < share < 2:
        return printed
    if printed and printed[0] * 10 ** TYPED_PLACES[kind] % printed[1] == 0:
        return printed
    return _simple_ratio(float(share)) or printed


def _simple_ratio(value: float) -> tuple[int, int] | None:
    """The simple fraction that is only a rounding error from `value`, if there is one."""
    exact = Fraction(value)
    candidates = [(exact.limit_denominator(DOUBLE_DENOMINATOR), DOUBLE_ERROR)]
    if unpack("f", pack("f", value)) == (value,):  # a float32, perhaps widened since
        simple = exact.limit_denominator(SINGLE_DENOMINATOR), Fraction(f"{value:.6g}")
        candidates = [(fraction, abs(exact) * SINGLE_ERROR) for fraction in simple] + candidates
    for fraction, error in candidates:
        if abs(fraction - exact) <= error:
            return fraction.as_integer_ratio()
    return None
