"""The verifier as a command. `chipfit verify` and the single file both run this."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, ProofError, is_closed_pipe, printable
from chipfit.reading.files import chip_number, read_with, standard_input
from chipfit.reading.formats import FORMATS, READINGS, parse_chips
from chipfit.verifying.limits import MAX_PROOF_BYTES
from chipfit.verifying.syntax import Proof
from chipfit.verifying.verifier import Proven, Verifier


def add_arguments(parser: ArgumentParser) -> None:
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
    """The exit status. What is no chip or no proof at all raises ChipError."""
    if "-" in (args.chip, args.proof) and (args.chip == args.proof or not sys.stdin):
        raise ChipError("standard input can give only one of CHIP and PROOF, and must be open")
    chip_file, proof_file = (standard_input() if p == "-" else p for p in (args.chip, args.proof))
    proof = read_with(proof_file, Proof, MAX_PROOF_BYTES)
    reading = args.empty_bus or "free"
    chips, _ = read_with(chip_file, lambda data: parse_chips(data, reading, args.format))
    if args.case is not None and not 1 <= args.case <= len(chips):
        raise ChipError(f"expected --case from 1 to {len(chips)}", source=args.chip)
    stated = proof.stated.get("case")
    case = args.case or (int(stated.fields[0]) if stated and len(chips) > 1 else 1)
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
    print(f"Case {case}: " * (len(chips) > 1) + describe(proven, chip), flush=True)
    return 0 if proven.most == proven.added else 3


def _require_reading(proof: Proof, chip: Chip, reading: str) -> None:
    """A proof does not choose the question that it answers."""
    stated = proof.stated.get("reading")
    if stated and stated.fields[0] != reading and not all(chip.buses):
        other = f"--empty-bus {stated.fields[0]}"
        cause = f"the proof is for the other reading of T = 0; if you mean that one, add {other}"
        raise ProofError(f"reading: {cause}", stated.line)


def describe(proven: Proven, chip: Chip) -> str:
    if proven.most == proven.added:
        text = f"proven: the answer is {'impossible' if proven.most is None else proven.most}"
    else:
        layout = "no layout is given" if proven.added is None else f"a layout adds {proven.added}"
        text = f"bounds only, not optimal: {layout} and none adds more than {proven.most}"
    text += " (T=0 read as no bus rule: --empty-bus free)" * (None in chip.buses)
    return text + " (T=0 read as an empty row: --empty-bus zero)" * (() in chip.buses)


def verify_main() -> int:
    parser = ArgumentParser(description="Check a proof of a chip's answer.")
    add_arguments(parser)
    try:
        return run(parser.parse_args())
    except (ChipError, OSError) as error:
        sys.stdout = None  # or Python would try a failed write again on its way out
        if is_closed_pipe(error):
            return 141
        print(f"{parser.prog}: {printable(str(error))}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"{parser.prog}: out of memory", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
