"""The types in public signatures. They load on first use, as by `typing.get_type_hints`.

Importing `typing` and `fractions` at the start would take longer than most solves.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.aliases import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        from chipfit import aliases

        return getattr(aliases, name)
