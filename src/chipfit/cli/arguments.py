"""The one parser. A command's module is loaded, and adds its options, only when it is used."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from importlib import import_module
from typing import NoReturn

from chipfit import __version__
from chipfit.model.errors import ChipError, printable

COMMANDS = {  # a summary and an example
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
PROGRAM_COMMANDS = "score", "stress"  # they run the program whose words follow `--`
DESCRIPTION = """An exact solver for the contest problem "Analog Circuits".
With no command it solves the files, or standard input: chipfit < chip.in"""


class Formatter(RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=80)  # to ask for the terminal's would load `shutil`


class Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def parse_arguments(argv: list[str]) -> Namespace:
    """Parse the words of `argv`. The result's `run` is the function of the command that they name.

    Raises:
        SystemExit: The usage is bad, or help or the version has been printed.
        ChipError: A command that runs a program is given none.
    """
    parser, commands = _parsers()
    if argv[:1] in (["-h"], ["--help"]) or (not argv and sys.stdin and sys.stdin.isatty()):
        parser.parse_args(["--help"])
    name, *words = argv if argv and argv[0] in COMMANDS else ["solve", *argv]
    command, module = commands[name], import_module(f"chipfit.cli.{name}")
    module.add_arguments(command)
    command.set_defaults(run=module.run)
    if name in PROGRAM_COMMANDS:
        words, program = _split_off_program(words, command)
        command.set_defaults(program=program)
    if sys.platform == "win32":
        words = _expanded(words)
    return (command.parse_args if "--" in words else command.parse_intermixed_args)(words)


def _split_off_program(words: list[str], command: Parser) -> tuple[list[str], list[str]]:
    """Return the command's own words, and the program's, which are passed on as they are."""
    end = words.index("--") if "--" in words else len(words)
    own, program = words[:end], words[end + 1 :]
    if not program:
        command.parse_known_args(own)  # which answers --help
        raise ChipError("expected -- and then the command that runs your program")
    return own, program


def _parsers() -> tuple[Parser, dict[str, Parser]]:
    examples = "".join(f"\n  {example}" for _, example in COMMANDS.values())
    parser = Parser(
        "chipfit",
        usage="%(prog)s [COMMAND] [FILE ...] [OPTIONS]",
        description=DESCRIPTION,
        epilog=f"examples:{examples}\n\n`chipfit COMMAND --help` describes a command's options.",
        formatter_class=Formatter,
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="chipfit")
    for name, (summary, example) in COMMANDS.items():
        commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"example:\n  {example}",
            formatter_class=Formatter,
            allow_abbrev=False,
        )
    for versioned in parser, commands.choices["solve"]:
        versioned.add_argument("--version", action="version", version=f"chipfit {__version__}")
    return parser, commands.choices


def _expanded(words: list[str]) -> list[str]:
    """Windows' shells leave wildcards to the program. A name there cannot hold `*` or `?`."""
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
