"""Runs examples/ as a suite, checks every certificate, and compiles every proof."""

import json
import re
from pathlib import Path

from harness import (SOURCE, in_empty_folder, need_pdflatex, proofread, require, run, typeset,
                     typeset_as_appendix)

EXAMPLES = SOURCE / "examples"
# A sign that the document fell back on the certificate, or shows one of the proof's own names.
NOISE = re.compile(r"[Cc]ertificate(?:'s rule| has the [cd]| defines)"
                   r"|could not be typeset|too long to print|\{\}'")


def check_index(shown: dict[str, str]) -> None:
    rows = re.findall(r"^\| \[[^]]*\]\((.*\.pgcl)\) \| (.*) \|$", (EXAMPLES / "README.md").read_text(), re.M)
    listed = {name: text.lower() for name, text in rows}
    for name in sorted(listed.keys() | shown.keys()):
        require(listed.get(name) == shown.get(name, "").lower() != "",
                f"examples/README.md needs one row for {name}, with its 'shows:' line")


def test() -> None:
    results = run("pgfverify", "--suite", str(EXAMPLES), "--json", "--certificates", "proofs",
                  "--latex", "table.tex")
    cases = json.loads(results)["cases"]
    check_index({case["name"]: case.get("shows", "") for case in cases})

    verified = [case["name"] for case in cases if case["report"]["verdict"] == "verified"]
    require(len(verified) >= 40, f"only {len(verified)} examples are verified")
    summary = run("pgfcheck", "proofs").splitlines()[-1]
    require(summary == f"{len(verified)} of {len(verified)} certificates are valid", summary)

    proofs = []
    for name in verified:
        proof = Path("proofs", name).with_suffix(".tex")
        run("pgfcheck", "--program", str(EXAMPLES / name), "--latex", str(proof),
            str(proof.with_suffix(".cert.json")))
        noise = NOISE.search(proof.read_text())
        require(noise is None, f"the proof of {name} contains {noise}")
        proofs.append(str(proof))
    proofread(proofs)
    need_pdflatex()
    typeset_as_appendix(proofs)
    typeset("table.tex")


if __name__ == "__main__":
    in_empty_folder(test)
