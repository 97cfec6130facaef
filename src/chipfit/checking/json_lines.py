"""The conversion of the output of `solve --json` into that of `solve --layout`."""

from __future__ import annotations

import io
from typing import Any

from chipfit.checking.judge import IMPOSSIBLE
from chipfit.model.errors import ChipError, quoted
from chipfit.reading.words import SLOTS, filled_lines

REQUIRED_KEYS = {"file", "case", "status", "added", "layout"}
# A line is limited because parsing may take 35 bytes of memory for each character. The limit is
# eight times the size of the largest grid.
MAX_LINE_LENGTH = 2 << 20


def as_layout_text(text: str) -> str:
    """Return the label, answer and rows of each result in `text`, which has one object a line.

    Each result keeps its line number, so that a later error names the right line.

    A result becomes one line, such as `Case 2: 1 W/ /C`.

    Raises:
        ChipError: A line is not one that `--json` would print, or the results are of several files.
    """
    converted = io.StringIO()
    last_line = 1
    file = None
    for number, line in filled_lines(text):
        result = _result_in(line, number)
        if file not in (None, result["file"]):
            files = f"{quoted(file)} and {quoted(result['file'])}"
            raise ChipError(f"expected the results for one file, found {files}", number)
        file = result["file"]
        converted.write("\n" * (number - last_line))
        if result["case"] is not None:
            converted.write(f"Case {result['case']}: ")
        converted.write(_answer_and_rows(result))
        last_line = number
    return converted.getvalue()


def _result_in(line: str, number: int) -> dict[str, Any]:
    """Parse line `number`, and check that its values have the types that `--json` gives them."""
    import json  # imported here, so that checking an output does not wait for it

    if len(line) > MAX_LINE_LENGTH:
        limit = f"{MAX_LINE_LENGTH >> 20} MiB"
        raise ChipError(f"expected at most {limit} on a line of JSON, found more", number)
    try:
        result = json.loads(line)
    except (ValueError, RecursionError):
        result = None
    if not (isinstance(result, dict) and result.keys() >= REQUIRED_KEYS):
        expected = "one whole result on each line, as --json prints it"
        raise ChipError(f"expected {expected}, found {quoted(line)}", number)
    status = result["status"]
    rows = result["layout"]
    has_layout = status == "optimal" or (status == "stopped" and rows is not None)
    is_valid = {
        "case": result["case"] is None or type(result["case"]) is int,
        "status": status in ("optimal", "impossible", "stopped"),
        "added": type(result["added"]) is int if has_layout else result["added"] is None,
        "layout": _is_square_grid(rows) if has_layout else rows is None,
    }
    for key, valid in is_valid.items():
        if not valid:
            found = quoted(result[key])
            raise ChipError(f'expected "{key}" as --json prints it, found {found}', number)
    return result


def _is_square_grid(rows: object) -> bool:
    """Return whether `rows` is a list of N strings of N slots each, for some positive N."""
    if not (isinstance(rows, list) and rows):
        return False
    return all(
        isinstance(row, str) and len(row) == len(rows) and not row.strip(SLOTS) for row in rows
    )


def _answer_and_rows(result: dict[str, Any]) -> str:
    """Return the words that `--layout` prints for a result, all on one line."""
    if result["layout"] is not None:
        return " ".join([str(result["added"]), *result["layout"]])
    if result["status"] == "impossible":
        return IMPOSSIBLE
    return "stopped, not proven: no legal layout found yet"
