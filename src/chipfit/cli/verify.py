"""The command `chipfit verify`, which shares its code with the stand-alone verifier."""

from chipfit.verifying.command import add_arguments, run

__all__ = ["add_arguments", "run"]
