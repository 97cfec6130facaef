"""The command `chipfit verify`, which is the same as that of the stand-alone verifier."""

from chipfit.verifying.command import add_arguments, run

__all__ = ["add_arguments", "run"]
