"""The statement and its samples as a PDF, which is what DOMjudge shows."""

from __future__ import annotations

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from problem import HERE, samples

STATEMENT = "problem_statement/problem.en.tex"
# The preamble needs no LaTeX package. It suppresses the date and the ID, so builds are identical.
PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\pdfinfoomitdate=1 \pdftrailerid{}
\pdfpagewidth=\paperwidth \pdfpageheight=\paperheight
\oddsidemargin=0pt \textwidth=16cm \topmargin=-1.5cm \textheight=24.5cm
\parindent=0pt \parskip=1ex
\newcommand{\problemname}[1]{\begin{center}\LARGE\bfseries #1\end{center}}
\begin{document}
"""
SAMPLE_PART = r"""\begin{minipage}[t]{0.5\textwidth}\textbf{Sample %s %d}
\begin{verbatim}
%s\end{verbatim}
\end{minipage}"""


def statement_pdf() -> bytes | None:
    """Return the typeset statement, or None if pdflatex is not installed."""
    latex = shutil.which("pdflatex")
    if not latex:
        return None
    source = PREAMBLE + (HERE / STATEMENT).read_text()
    for number, sample in enumerate(samples(), 1):
        source += "\n\\bigskip\n" + SAMPLE_PART % ("input", number, sample.text)
        source += SAMPLE_PART % ("output", number, sample.answer) + "\n"
    with TemporaryDirectory() as folder:
        Path(folder, "problem.tex").write_text(source + "\\end{document}\n")
        command = [latex, "-interaction=nonstopmode", "-halt-on-error", "problem.tex"]
        done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
        if done.returncode:
            raise SystemExit(f"{done.stdout}{done.stderr}pdflatex could not typeset {STATEMENT}")
        return Path(folder, "problem.pdf").read_bytes()
