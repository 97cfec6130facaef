"""What `hints` loads."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import IO, Any, Literal

__all__ = [
    "Callable",
    "EngineName",
    "Format",
    "Fraction",
    "Iterable",
    "Reading",
    "Share",
    "Source",
    "Statistics",
    "Status",
]

EngineName = Literal["auto", "simplex", "highs"]
Format = Literal["auto", "contest", "icpc"]
Reading = Literal["free", "zero"]
Share = Fraction | Decimal | float | str
Source = str | PathLike[str] | IO[bytes] | IO[str]
Statistics = dict[str, Any]
Status = Literal["optimal", "impossible", "stopped"]
