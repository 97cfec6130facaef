"""The command line of the verifier, for both `chipfit verify` and the stand-alone file.

The *reading* is the value of `--empty-bus`: whether an empty list (T = 0) means no bus rule or an
empty row. A *case* is one chip of a file in the ICPC format, which may hold many.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, ProofError, printable
from chipfit.reading.files import chip_number, read_with, standard_input
from chipfit.reading.formats import FORMATS, READINGS, parse_chips
from chipfit.reporting.pipes import is_closed_pipe
from chipfit.verifying.limits import MAX_PROOF_BYTES
from chipfit.verifying.syntax import Proof
from chipfit.verifying.verifier import Proven, Verifier


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("chip", metavar="CHIP", help="a chip file, or - for standard input")
    parser.add_argument("proof", metavar="PROOF", help="what `chipfit prove` wrote; - as above")
    parser.add_argument(
        "--empty-bus", choices=READINGS, help="the reading of T = 0 (default: free)"
    )
    parser.add_argument(
        "--case", type=int, metavar="K", help="which chip of an ICPC file (default: the proof's)"
    )
    parser.add_argument("--format", choices=FORMATS, default="auto", help="the chip's format")


def run(args: Namespace) -> int:
    """Verify the proof, print the verdict, and return the exit status.

    The status is 0 if the answer is proven, 1 if the proof is false, and 3 if it gives only bounds.
    A file that is not a chip or a proof at all, or is beyond a limit, raises ChipError.
    """
    if "-" in (args.chip, args.proof) and (args.chip == args.proof or not sys.stdin):
        raise ChipError("standard input can give only one of CHIP and PROOF, and must be open")
    chip_file = standard_input() if args.chip == "-" else args.chip
    proof_file = standard_input() if args.proof == "-" else args.proof
    proof = read_with(proof_file, Proof, MAX_PROOF_BYTES)
    reading = args.empty_bus or "free"
    chips, _ = read_with(chip_file, lambda data: parse_chips(data, reading, args.format))
    if args.case is not None and not 1 <= args.case <= len(chips):
        raise ChipError(f"expected --case from 1 to {len(chips)}", source=args.chip)
    case_step = proof.stated.get("case")  # the proof's line `case K`, or None
    case = args.case or (int(case_step.fields[0]) if case_step and len(chips) > 1 else 1)
    try:
        if not 1 <= case <= len(chips):
            raise ProofError(f"case: the file holds no case {case}")
        chip = chip_number(chips, case)
        _require_reading(proof, chip, reading)
        proven = Verifier(chip).run(proof)
    except ProofError as error:
        print(f"not proven: {error}", flush=True)
        return 1
    except ChipError as error:
        raise ChipError(error.cause, error.line, args.proof) from None
    heading = f"Case {case}: " if len(chips) > 1 else ""
    print(heading + describe_proven(proven, chip), flush=True)
    return 0 if proven.upper_bound == proven.added else 3


def _require_reading(proof: Proof, chip: Chip, reading: str) -> None:
    """Refuse a proof for the other reading of T = 0, if the reading matters for this chip.

    The user chooses the question that a proof must answer, and the proof does not.
    """
    stated = proof.stated.get("reading")
    # The reading matters only if some row has T = 0, which makes its bus None or ().
    if stated and stated.fields[0] != reading and not all(chip.buses):
        other = f"--empty-bus {stated.fields[0]}"
        cause = f"the proof is for the other reading of T = 0; if you mean that one, add {other}"
        raise ProofError(f"reading: {cause}", stated.line)


def describe_proven(proven: Proven, chip: Chip) -> str:
    """Return the verdict on a valid proof, with the reading of T = 0 where that matters."""
    if proven.upper_bound == proven.added:
        answer = "impossible" if proven.upper_bound is None else proven.upper_bound
        text = f"proven: the answer is {answer}"
    else:
        layout = "no layout is given" if proven.added is None else f"a layout adds {proven.added}"
        text = f"bounds only, not optimal: {layout} and none adds more than {proven.upper_bound}"
    if None in chip.buses:
        text += " (T=0 read as no bus rule: --empty-bus free)"
    if () in chip.buses:
        text += " (T=0 read as an empty row: --empty-bus zero)"
    return text


def verify_main() -> int:
    """Run the stand-alone verifier, and return its exit status."""
    parser = ArgumentParser(description="Check a proof of a chip's answer.")
    add_arguments(parser)
    try:
        return run(parser.parse_args())
    except (ChipError, OSError) as error:
        sys.stdout = None  # or Python would try a failed write again on its way out
        if is_closed_pipe(error):
            return 141  # 128 + SIGPIPE, as a shell reports it
        print(f"{parser.prog}: {printable(str(error))}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"{parser.prog}: out of memory", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130  # 128 + SIGINT
