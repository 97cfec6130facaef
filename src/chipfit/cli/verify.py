"""`chipfit verify`. It is the stand-alone verifier's own command."""

from chipfit.verifying.command import add_arguments, run

__all__ = ["add_arguments", "run"]
