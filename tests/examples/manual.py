"""Runs the commands of the README and the manual, and compares what they print.

A `console` block has commands after `$ `, each followed by its output, where a line `...` stands for any
lines. A block with `file=NAME` is saved under that name.
"""

import re
import subprocess
from pathlib import Path

from harness import BUILD, SOURCE, in_empty_folder, need_pdflatex, require

PAGES = ["README.md", "docs/tutorial.md", "docs/prodigy.md"]


def check_command(page: str, command: str, shown: list[str]) -> None:
    done = subprocess.run(["bash", "-c", command], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace")
    pattern = "".join(r"(?:.*\n)*" if line.strip() == "..." else re.escape(line) + r"\n" for line in shown)
    require(re.fullmatch(pattern, done.stdout) is not None, f"{page}: {command} printed\n{done.stdout}")
    verdict = shown[0].split(":")[0] if shown else ""
    expected = {"refuted": 1, "invalid": 1, "error": 2, "unknown": 3}.get(verdict, 0)
    require(done.returncode == expected, f"{page}: {command} gave {done.returncode}")


def follow(page: str) -> None:
    commands = 0
    for info, body in re.findall(r"^```(.*)\n((?:.*\n)*?)```$", (SOURCE / page).read_text(), re.M):
        if "file=" in info:
            Path(info.split("file=")[1]).write_text(body)
        for entry in re.split(r"^\$ ", body, flags=re.M)[1:] if info == "console" else []:
            command, *shown = entry.replace("\\\n", "").splitlines()
            check_command(page, command, shown)
            commands += 1
    require(commands > 0, f"{page} has no commands")


def test() -> None:
    need_pdflatex()
    # The layout of a checkout that is built already, so that nothing is compiled or installed again.
    Path("examples").symlink_to(SOURCE / "examples")
    Path("build").symlink_to(BUILD)
    Path("scripts").mkdir()
    Path("scripts/pgfverify").symlink_to(BUILD / "pgfverify")
    for page in PAGES:
        follow(page)


if __name__ == "__main__":
    in_empty_folder(test)
