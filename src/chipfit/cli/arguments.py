"""Which command is meant, and the help that lists them all."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

HELP = {  # a summary and an example
    "solve": ("print the most components that can be added", "chipfit chip.in --layout"),
    "bundle": ("write one Python file to submit to a judge", "chipfit bundle -o main.py"),
    "draw": (
        "show a chip's best layout, or yours, with its buses and limits",
        "chipfit draw chip.in -o chip.svg",
    ),
    "explain": ("say which rules forbid a better answer, and why", "chipfit explain chip.in"),
    "check": (
        "judge an answer or a layout against the optimum",
        "chipfit check chip.in layout.txt",
    ),
    "stress": (
        "find a small chip on which your program is wrong",
        "chipfit stress -o small.in -- python mine.py",
    ),
    "prove": ("write a proof of the answer", "chipfit prove chip.in -o chip.proof"),
    "verify": ("check a proof, without solving", "chipfit verify chip.in chip.proof"),
    "validate": ("check files against the contest's exact format", "chipfit validate *.in"),
    "generate": ("write a random chip", "chipfit generate --size 40 --seed 1 -o chip.in"),
}


def parse_arguments(argv: list[str]) -> tuple[str, Any]:
    if argv[:1] in (["-h"], ["--help"]) or (not argv and sys.stdin and sys.stdin.isatty()):
        print(_overview())
        raise SystemExit(0)
    command, *rest = argv if argv and argv[0] in HELP else ["solve", *argv]
    program: list[str] = []
    if command == "stress" and "--" in rest:  # its words are passed on as they are
        rest, program = rest[: rest.index("--")], rest[rest.index("--") + 1 :]
    if sys.platform == "win32":
        rest = _expanded(rest)
    if command == "solve" and not any(word.startswith("-") for word in rest):
        return command, PlainSolve(rest)
    from chipfit.cli.options import parse_options

    return command, parse_options(command, *HELP[command], rest, program)


def _expanded(words: list[str]) -> list[str]:
    """Windows' shells leave wildcards to the program. A name there cannot hold `*` or `?`.

    This follows Microsoft's documentation, and has not been run there.
    """
    expanded: list[str] = []
    for before, word in zip(["", *words], words, strict=False):
        matches = []
        if {"*", "?"} & set(word) and word[0] != "-" and before not in ("-o", "--output"):
            matches = _matches(word)
        expanded += matches or [word]
    return expanded


def _matches(pattern: str) -> list[str]:
    """The files that Windows would list. There a final `.*` also matches no extension at all."""
    from glob import glob
    from os.path import isfile

    pattern = pattern.replace("[", "[[]")
    return sorted(filter(isfile, {*glob(pattern), *glob(pattern.removesuffix(".*"))}))


class PlainSolve:
    """The options of a solve that is given none. Loading argparse takes longer than most solves."""

    layout = json = verbose = False
    empty_bus = time_limit = None
    engine = format = "auto"

    def __init__(self, files: list[str]) -> None:
        self.files = files


def _overview() -> str:
    commands = (
        f"  {name:9} {summary}\n{'':14}{example}" for name, (summary, example) in HELP.items()
    )
    return "\n".join(
        [
            "usage: chipfit [COMMAND] [FILE ...] [OPTIONS]\n",
            'An exact solver for the contest problem "Analog Circuits".',
            "With no command it solves the files, or standard input: chipfit < chip.in\n",
            "commands:",
            *commands,
            "\nsolve takes --layout, --json, -v, --empty-bus, --format, --engine and --time-limit.",
            "`chipfit COMMAND --help` describes a command's options; --version prints the version.",
        ]
    )
