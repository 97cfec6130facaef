"""The command `chipfit draw`, which shows a layout in the terminal or saves it as SVG.

Each renderer is imported only when it is used, so that only the library that it needs is loaded.
"""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from chipfit.checking.layouts import Layouts
from chipfit.cli.destination import Destination
from chipfit.cli.inputs import load_chip, refuse_two_standard_inputs, source_of
from chipfit.cli.options import ONE_CHIP_OPTIONS, add_shared
from chipfit.cli.signals import stop_handler
from chipfit.cli.solve import solve_chip
from chipfit.cli.statuses import OK
from chipfit.drawing.subject import Subject, given_subject
from chipfit.model.chip import Layout
from chipfit.model.errors import printable
from chipfit.reading.files import read_with
from chipfit.result import result_subject


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_shared(parser, "chip", *ONE_CHIP_OPTIONS, "-v --verbose")
    add = parser.add_argument
    add("layout", nargs="?", metavar="LAYOUT", help="your own layout, to draw instead of the best")
    add("-o", "--output", type=_svg_path, metavar="FILE.svg", help="write a picture instead")


def run(args: Namespace) -> int:
    """Draw the user's layout, or else solve the chip and draw that. Return the exit status."""
    # Without `-o` this is None. `Destination` refuses to overwrite either input file.
    destination = args.output and Destination(args.output, chip=[args.chip], layout=[args.layout])
    if args.layout:
        subject = _read_users_layout(args)
        answer = subject.title
        status = OK
    else:
        result, status = solve_chip(load_chip(args), args)
        subject = result_subject(result)
        answer = str(result)
    if destination:
        stop_handler.is_deferring = True  # from here on, Ctrl-C would only lose the picture
        destination.save_and_answer(lambda: _svg_of(subject), f"{printable(args.output)}: {answer}")
    else:
        from chipfit.drawing.terminal import print_picture

        print_picture(subject)
    return status


def _svg_of(subject: Subject) -> str:
    """Return the picture of `subject`, which is a chip, a layout and a title, as SVG text."""
    from chipfit.drawing.picture import svg_text

    return svg_text(subject)


def _read_users_layout(args: Namespace) -> Subject:
    """Read the chip and the user's layout for it, and return them as a picture's subject."""
    refuse_two_standard_inputs(args)
    chip = load_chip(args)

    def layout_in(data: bytes | str) -> Layout:
        return Layouts(data).claim_for_case(chip.size, args.case or 1).required_layout()

    return given_subject(chip, read_with(source_of(args.layout), layout_in))


def _svg_path(word: str) -> str:
    """Parse the argument of `-o`, which must end in `.svg`."""
    if not word.lower().endswith(".svg"):
        raise ArgumentTypeError(f"expected a file name that ends in .svg, found {word!r}")
    return word
