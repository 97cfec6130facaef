"""Each command's options. Only the parser that is needed gets built."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter

from chipfit import __version__
from chipfit.model.chip import MAX_SIZE
from chipfit.reading.formats import FORMATS, READINGS
from chipfit.solver.choice import ENGINES


def parse_options(
    command: str, summary: str, example: str, rest: list[str], program: list[str]
) -> Namespace:
    """Only `stress` has a `program`."""
    parser = ArgumentParser(
        f"chipfit {command}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"example:\n  {example}",
        # A width of our own spares argparse an import that costs more than most solves.
        formatter_class=lambda prog: RawDescriptionHelpFormatter(prog, width=80),
        allow_abbrev=False,
    )
    _add_own_arguments(parser, command)
    if command not in ("validate", "generate", "verify"):
        text = "a row with T = 0 has no bus rule (free, the default) or must stay empty (zero)"
        parser.add_argument("--empty-bus", choices=READINGS, help=text)
    if command not in ("validate", "generate", "verify", "stress"):
        text = "the input format (default: recognised from the input)"
        parser.add_argument("--format", choices=FORMATS, default="auto", help=text)
    if command in ("validate", "stress"):
        from chipfit.reading.strict import SUBTASKS

        text = f"keep to one of {', '.join(SUBTASKS)} (default: any)"
        parser.add_argument("--subtask", choices=SUBTASKS, default="any", metavar="NAME", help=text)
    if command in ("draw", "explain", "check", "prove"):
        parser.add_argument("--case", type=int, metavar="K", help="which chip of an ICPC file")
    if command in ("solve", "prove"):
        text = "the LP engine (default: auto)"
        parser.add_argument("--engine", choices=ENGINES, default="auto", help=text)
    if command in ("solve", "draw", "prove"):
        text = "show each bound and layout, and what each search did, on standard error"
        parser.add_argument("-v", "--verbose", action="store_true", help=text)
    if command in ("solve", "draw", "explain", "check", "prove"):
        text = "stop after this long on a chip, with a result that is not proven"
        parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help=text)
    if command == "stress":
        parser.usage = "%(prog)s [CHIP] [OPTIONS] -- COMMAND [ARG ...]"
        parser.description = f"{parser.description} Memory use is not checked."
        parser.set_defaults(program=program)
        if not (program or {"-h", "--help"} & set(rest)):
            parser.error("expected -- and then the command that runs your program")
    return (parser.parse_args if "--" in rest else parser.parse_intermixed_args)(rest)


def _add_own_arguments(parser: ArgumentParser, command: str) -> None:
    add = parser.add_argument
    if command == "solve":
        add("files", nargs="*", metavar="FILE", help="chip files (default: standard input)")
        add("--layout", action="store_true", help="print the rows too, with W for new components")
        add("--json", action="store_true", help="print one JSON object for each chip")
        add("--version", action="version", version=f"chipfit {__version__}")
    elif command == "validate":
        add("files", nargs="*", metavar="FILE", help="chip files (default: standard input)")
    elif command == "check":
        add("chip", metavar="CHIP", help="a chip file, or - for standard input")
        add(
            "layout",
            metavar="LAYOUT",
            help="an answer, a grid, or the output of --layout; - as above",
        )
    elif command == "generate":
        from chipfit.generating.families import FAMILIES

        add("--size", type=_size, required=True, metavar="N", help=f"1 to {MAX_SIZE}")
        add(
            "--seed", type=int, metavar="S", help="any whole number (default: random, and reported)"
        )
        text = f"{', '.join(FAMILIES)} (default: mixed)"
        add("--family", choices=FAMILIES, default="mixed", metavar="NAME", help=text)
    elif command == "stress":
        add("chip", nargs="?", metavar="CHIP", help="start from this chip, and draw no others")
        add("-o", "--output", metavar="FILE", help="save the failing chip")
        add("--seed", type=int, default=1, metavar="S", help="of the chips (default: %(default)s)")
        text = "for the whole search (default: %(default)s)"
        add("--time-limit", type=_seconds, default=50, metavar="SECONDS", help=text)
        text = "for each run of the program (default: %(default)s)"
        add("--run-limit", type=_seconds, default=2, metavar="SECONDS", help=text)
    elif command == "verify":
        from chipfit.verifying.command import add_verify_arguments

        add_verify_arguments(parser)
    elif command == "bundle":
        add("--verifier", action="store_true", help="write the verifier of proofs instead")
        add("--numpy", action="store_true", help="use NumPy on slow chips, if the judge has it")
    else:
        add("chip", nargs="?", default="-", metavar="CHIP", help="a file (default: standard input)")
    if command in ("bundle", "generate", "prove"):
        text = "the file to write (default: standard output)"
        add("-o", "--output", default="-", metavar="FILE", help=text)
    if command == "draw":
        add(
            "layout",
            nargs="?",
            metavar="LAYOUT",
            help="your own layout, to draw instead of the best",
        )
        add("-o", "--output", type=_svg_path, metavar="FILE.svg", help="write a picture instead")


def _seconds(word: str) -> float:
    try:
        if float(word) >= 0:
            return float(word)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected 0 or more seconds, found {word!r}")


def _size(word: str) -> int:
    if not (word.isdecimal() and len(word) < 10 and 1 <= int(word) <= MAX_SIZE):
        raise ArgumentTypeError(f"expected a whole number from 1 to {MAX_SIZE}, found {word!r}")
    return int(word)


def _svg_path(word: str) -> str:
    if not word.lower().endswith(".svg"):
        raise ArgumentTypeError(f"expected a file name that ends in .svg, found {word!r}")
    return word
