"""What the scripts in this folder share. Their arguments are the source and build folders."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from proofread import Proofreader

SOURCE = Path(sys.argv[1]).resolve()
BUILD = Path(sys.argv[2]).resolve()
SKIPPED = 77

# 12.2 cm is the text width of LNCS.
PAPER = r"""\documentclass{article}
\usepackage{amsmath,amssymb}
\setlength{\textwidth}{12.2cm}
\begin{document}
\appendix
%s
\typeout{AFTER THE PROOFS}
\end{document}
"""


def require(holds: bool, complaint: str) -> None:
    if not holds:
        sys.exit(complaint)


def run(*command: str) -> str:
    """The output of a command that must succeed."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    require(done.returncode == 0, f"{' '.join(command)} gave {done.returncode}:\n{done.stdout[-6000:]}")
    return done.stdout


def need_pdflatex() -> None:
    if shutil.which("pdflatex") is None:
        print("pdflatex is not installed")
        sys.exit(SKIPPED)


def typeset(document: str) -> str:
    """Compiles a document in which nothing may be missing or stick out, and returns the log."""
    run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", document)
    log = Path(document).with_suffix(".log").read_text(errors="replace")
    faults = re.findall(r"^(?:Overfull \\[hv]box \(\d\d.*|Missing character.*)", log, re.MULTILINE)
    require(not faults, f"{document}:\n" + "\n".join(faults))
    return log


def proofread(proofs: list[str]) -> None:
    """No equation in the proofs is false, and a fair number of them could be compared."""
    compared = 0
    for proof in proofs:
        reader = Proofreader(Path(proof).read_text(encoding="utf-8"))
        faults = list(reader.faults())
        require(not faults, f"{proof}:\n" + "\n".join(faults))
        compared += reader.compared
    require(compared >= 5 * len(proofs), f"only {compared} relations were compared")


def typeset_as_appendix(proofs: list[str]) -> None:
    Path("paper.tex").write_text(PAPER % "\n".join(rf"\section*{{Proof}}\input{{{name}}}" for name in proofs))
    require("AFTER THE PROOFS" in typeset("paper.tex"), "a proof ended the paper that read it")


def in_empty_folder(test: Callable[[], None]) -> None:
    """Runs the test with the built programs first on the path."""
    os.environ["PATH"] = f"{BUILD}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        test()
