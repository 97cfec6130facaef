"""Say why a command cannot be started, where the system's own error would mislead."""

from __future__ import annotations

import os
import re
import shutil
import sys
from contextlib import suppress
from errno import ENOENT, ENOEXEC

from chipfit.model.errors import quoted

MAX_FIRST_LINE_BYTES = 1024
# The system splits a `#!` line at spaces and tabs only, so a carriage return stays in its word.
SHEBANG_WORD = re.compile(r"[^ \t\n\0]+")


def cause_of(name: str, error: OSError) -> str:
    """Return why the program called `name` did not start, given the system's `error`."""
    if fault := interpreter_fault(name):
        return fault
    if " " in name and not os.path.exists(name):
        hint = "no shell splits the command, so give its words without quotes"
    elif error.errno == ENOEXEC:
        hint = "it is not compiled for this machine and does not begin with #!; name an interpreter"
    elif error.errno == ENOENT and shutil.which(name):
        hint = "the file is there, but the interpreter or loader that it needs is not"
    else:
        hint = naming_hint(name)
    return f"{error.strerror}; {hint}" if hint else str(error.strerror)


def interpreter_fault(name: str) -> str:
    """Return what is wrong with the interpreter that the script `name` asks for, or else ""."""
    interpreter = _missing_interpreter(_shebang_words(name))
    if interpreter is None:
        return ""
    if interpreter.endswith("\r"):
        return (
            f"its first line ends in CRLF, so it names the interpreter {quoted(interpreter)};"
            " save it with LF line ends"
        )
    return (
        f"its first line names the interpreter {quoted(interpreter)},"
        " which is missing or cannot be run"
    )


def has_crlf_shebang(name: str) -> bool:
    """Return whether the program called `name` is a script whose `#!` line ends in CRLF."""
    return "".join(_shebang_words(name)).endswith("\r")


def naming_hint(name: str) -> str:
    """Return advice on running the file `name` in the current folder.

    The advice is "" if there is no such file, or if the bare `name` already runs it.
    """
    if sys.platform == "win32" or os.sep in name or not os.path.isfile(name):
        return ""
    if not os.access(name, os.X_OK):
        return f"to run the {name} in this folder, compile it or name its interpreter"
    found = shutil.which(name)
    if found and os.path.samefile(found, name):
        return ""
    return f"to run the {name} in this folder, write ./{name}"


def _shebang_words(name: str) -> list[str]:
    """Return the words after `#!` on the first line of the program `name`, if it is a script."""
    path = shutil.which(name)
    if path and os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:
            line = file.readline(MAX_FIRST_LINE_BYTES)
            if line.startswith(b"#!"):
                return SHEBANG_WORD.findall(os.fsdecode(line[2:]))
    return []


def _missing_interpreter(words: list[str]) -> str | None:
    """Return the program in a `#!` line's `words` that cannot be run, looking past `env`.

    For `#!/usr/bin/env python9` that is `python9`. Return None if nothing is known to be missing.
    """
    if not words:
        return None
    if not shutil.which(os.path.abspath(words[0])):
        return words[0]
    if os.path.basename(words[0]) != "env":
        return None
    arguments = words[1:]
    if arguments[:1] == ["-S"]:  # `env` then splits the rest itself, at any white space
        arguments = " ".join(arguments[1:]).split()[:1]
    elif sys.platform == "linux" and arguments:  # Linux passes the rest as one argument
        arguments = [" ".join(arguments)]
    if not arguments or arguments[0].startswith("-") or "=" in arguments[0]:
        return None
    return None if shutil.which(arguments[0]) else arguments[0]
