"""The parser of the command line.

The command NAME lives in the module `chipfit.cli.NAME`, which has the functions `add_arguments`
and `run`. Only the module of the command in use is imported, which keeps the start fast.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from importlib import import_module
from typing import NoReturn

from chipfit import __version__
from chipfit.model.errors import ChipError, printable

COMMANDS = {  # maps a command's name to its summary and an example
    "solve": ("print the most components that can be added", "chipfit chip.in --layout"),
    "bundle": ("write one Python file to submit to a judge", "chipfit bundle -o main.py"),
    "draw": ("show a chip's best layout, or yours", "chipfit draw chip.in -o chip.svg"),
    "explain": ("say which rules forbid a better answer, and why", "chipfit explain chip.in"),
    "check": ("judge an output or a layout", "chipfit check chip.in output.txt"),
    "score": ("give your program its points, as a judge would", "chipfit score -- python mine.py"),
    "stress": ("find a chip on which your program fails", "chipfit stress -- python mine.py"),
    "prove": ("write a proof of the answer", "chipfit prove chip.in -o chip.proof"),
    "verify": ("check a proof, without solving", "chipfit verify chip.in chip.proof"),
    "validate": ("check files against the contest's exact format", "chipfit validate *.in"),
    "generate": ("write a random chip", "chipfit generate --size 40 --seed 1 -o chip.in"),
}
PROGRAM_COMMANDS = "score", "stress"  # these commands run the program that follows `--`
DESCRIPTION = """An exact solver for the contest problem "Analog Circuits".
With no command it solves the files, or standard input: chipfit < chip.in"""


class Formatter(RawDescriptionHelpFormatter):
    """A help formatter with a fixed width, since finding the terminal's would load `shutil`."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=80)


class Parser(ArgumentParser):
    """An argument parser whose error messages escape control characters."""

    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def parse_arguments(argv: list[str]) -> Namespace:
    """Parse `argv`, and return the arguments, with the command's function as their `run`.

    Raises:
        SystemExit: The usage is bad, or help or the version has been printed.
        ChipError: A command that runs a program is given none.
    """
    parser, command_parsers = _build_parsers()
    # A bare `chipfit` typed at a terminal gets help, instead of waiting for a chip to be typed.
    is_bare_at_terminal = not argv and sys.stdin and sys.stdin.isatty()
    if argv[:1] in (["-h"], ["--help"]) or is_bare_at_terminal:
        parser.parse_args(["--help"])  # prints the help and exits
    if not argv or argv[0] not in COMMANDS:
        argv = ["solve", *argv]
    name, *words = argv
    command_parser = command_parsers[name]
    module = import_module(f"chipfit.cli.{name}")
    module.add_arguments(command_parser)
    command_parser.set_defaults(run=module.run)
    if name in PROGRAM_COMMANDS:
        words, program = _split_off_program(words, command_parser)
        command_parser.set_defaults(program=program)
    if sys.platform == "win32":
        words = _expand_wildcards(words)
    # `parse_intermixed_args` lets options stand between file names. But in some Pythons it loses
    # the `--`, and then takes a file such as `-a.in` for an option.
    if "--" in words:
        return command_parser.parse_args(words)
    return command_parser.parse_intermixed_args(words)


def _split_off_program(words: list[str], command_parser: Parser) -> tuple[list[str], list[str]]:
    """Split `words` at the first `--`, into chipfit's arguments and the user's command."""
    end = words.index("--") if "--" in words else len(words)
    own = words[:end]
    program = words[end + 1 :]
    if not program:
        command_parser.parse_known_args(own)  # prints help and exits, if help was asked for
        raise ChipError("expected -- and then the command that runs your program")
    return own, program


def _build_parsers() -> tuple[Parser, dict[str, Parser]]:
    """Return the main parser and each command's parser, without the commands' own options."""
    examples = "".join(f"\n  {example}" for _, example in COMMANDS.values())
    parser = Parser(
        "chipfit",
        usage="%(prog)s [COMMAND] [FILE ...] [OPTIONS]",
        description=DESCRIPTION,
        epilog=f"examples:{examples}\n\n`chipfit COMMAND --help` describes a command's options.",
        formatter_class=Formatter,
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", prog="chipfit")
    for name, (summary, example) in COMMANDS.items():
        subparsers.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"example:\n  {example}",
            formatter_class=Formatter,
            allow_abbrev=False,
        )
    for versioned in parser, subparsers.choices["solve"]:
        versioned.add_argument("--version", action="version", version=f"chipfit {__version__}")
    return parser, subparsers.choices


def _expand_wildcards(words: list[str]) -> list[str]:
    """Replace each word that holds `*` or `?` with the files that it matches, if there are any.

    Windows' shells do not expand wildcards. A file's name there cannot hold either character, so
    a word that has one cannot be meant literally as a file.
    Options, and the name that follows `-o`, are left as they are.
    """
    expanded: list[str] = []
    for previous, word in zip(["", *words], words, strict=False):
        matches = []
        if {"*", "?"} & set(word) and word[0] != "-" and previous not in ("-o", "--output"):
            matches = _matching_files(word)
        expanded += matches or [word]
    return expanded


def _matching_files(pattern: str) -> list[str]:
    """Return the files that match `pattern` by Windows' rules, in sorted order.

    On Windows `[` is an ordinary character, and a final `.*` also matches a name with no extension.
    """
    from glob import glob
    from os.path import isfile

    pattern = pattern.replace("[", "[[]")
    return sorted(filter(isfile, {*glob(pattern), *glob(pattern.removesuffix(".*"))}))
