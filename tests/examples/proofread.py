"""Checks the calculations of a LaTeX proof numerically, as printed, so that typesetting cannot falsify them.

Each relation between two sides that can be read back is tested at random points that meet the condition of
its case. Sides such as Phi(f) or E[V'] are skipped, and their neighbours are compared with each other.
"""

import contextlib
import random
import re
from collections.abc import Iterator

from formula import LAYOUT, NAME, RELATIONS, TOKEN, Names, Unread, read

POINTS = 3
TRIES = 3000
UNREADABLE = (Unread, KeyError, IndexError, ArithmeticError, ValueError, TypeError)
ITERATIONS = 60
CASE = re.compile(r"(?=\\textbf\{|If \$[^$]*\$, then)")
DISPLAY = r"\\begin\{align\*\}((?:(?!\\end\{align).)*)\\end\{align\*\}"


def sides_of(chain: str) -> list[str]:
    """The sides, with the relations between them."""
    parts, depth = [""], 0
    for token in re.findall(r"\\[A-Za-z]+|.", chain, re.S):
        depth += (token in "{([") - (token in "})]")
        if depth == 0 and token in RELATIONS:
            parts += [token, ""]
        else:
            parts[-1] += token
    return [part.strip() for part in parts]


def chains_of(display: str) -> list[list[str]]:
    plain = re.sub(r"\\parbox[^$]*\$([^$]*)\$\}", r"\1", display)
    return [sides_of(LAYOUT.sub("", chain).strip().rstrip(",.")) for chain in re.split(r", \\\\\n", plain)]


class Proofreader:
    def __init__(self, text: str) -> None:
        self.text = text[text.index(r"\begingroup"):]
        self.random = random.Random(1)
        self.defined: Names = {}
        self.conditions: list[str] = []
        self.compared = 0
        state = re.search(r"\$\\sigma = ([^$]*)\$", self.text)
        self.variables = re.findall(NAME, LAYOUT.sub("", state[1])) if state else []
        stated = re.search(r"\\itshape\nLet \$([^$]*)\\in \\mathbb\{R\}\$(.*)", self.text)
        self.parameters = re.findall(NAME, stated[1]) if stated else []
        self.range: list[str] = re.findall(r"\$([^$]*)\$", stated[2]) if stated else []

    def define(self, left: str, rows: list[tuple[str, str]]) -> None:
        """By the first row whose guard holds. A name that occurs in its own value is a least fixed point."""
        name, *arguments = re.findall(NAME, LAYOUT.sub("", left))
        pieces = [(read(value), read(guard or "1")) for value, guard in rows]
        is_recursive = any(name in TOKEN.findall(value) for value, _ in rows)

        def function(names: Names, values: list[float]) -> object:
            result = 0
            for _ in range(ITERATIONS if is_recursive else 1):
                inner = names | dict(zip(arguments, values)) | {name: result}
                result = next(value for value, guard in pieces if guard(inner))(inner)
            return result
        self.defined[name] = function

    def read_invariant(self, text: str) -> None:
        rows: dict[str, list[tuple[str, str]]] = {}
        for left, body in re.findall(r"(.*) = \\begin\{cases\}((?:.|\n)*?)\\end", text):
            rows[left] = re.findall(r"(.*) & \\text\{(?:if \}(.*), |otherwise)", body)
        for guard, display in re.findall(r"(?:[Ii]f \$([^$]*)\$, let\n)?" + DISPLAY, text, re.S):
            for chain in chains_of(display):
                rows.setdefault(chain[0], []).append((chain[2], guard))
        for left, pieces in rows.items():
            self.define(left, pieces)

    def read_abbreviations(self, text: str) -> None:
        found = re.findall(r"Here \$([^$]*)\$ satisfies", text)
        for display in found + re.findall(r"(?:Here|, where)\n" + DISPLAY, text, re.S):
            left, _, value = chains_of(display)[0]
            self.define(left, [(value, "")])

    def points(self) -> Iterator[Names]:
        conditions = [read(condition) for condition in self.range + self.conditions]
        capitals = [name for name in re.findall(NAME, self.text) if re.sub(r"\\mathit", "", name).isupper()]
        series = {name: self.random.uniform(0.3, 0.4) for name in sorted(set(capitals) - {"V"})}
        for attempt in range(TRIES):
            names: Names = series | {"k": 2.0} | self.defined
            names |= {name: float(self.random.randint(attempt < 50, 8)) for name in self.variables}
            names |= {name: self.random.randint(1, 11) / 12 for name in self.parameters}
            if all(condition(names) for condition in conditions):
                yield names

    def faults_in(self, chain: list[str]) -> Iterator[str]:
        for _, names in zip(range(POINTS), self.points()):
            values: list[float | None] = []
            for side in chain[::2]:
                values.append(None)
                with contextlib.suppress(*UNREADABLE):
                    values[-1] = read(side)(names)
            for i, (left, right) in enumerate(zip(values, values[1:])):
                if left is not None and right is not None:
                    self.compared += 1
                    if not RELATIONS[chain[2 * i + 1]](left, right):
                        yield f"{' '.join(chain[2 * i:2 * i + 3])} is false: {left} against {right}"

    def faults(self) -> Iterator[str]:
        step = ""
        for case in CASE.split(self.text):
            step = case if case.startswith(r"\textbf") else step
            self.conditions = re.findall(r"^If \$([^$]*)\$", case)
            with contextlib.suppress(*UNREADABLE):
                if step.startswith(r"\textbf{Invariant"):
                    self.read_invariant(case)
                elif not step.startswith((r"\textbf{Theorem", r"\textbf{The interval")):
                    self.read_abbreviations(case)
                    inline = re.findall(r"(?:Here|satisfies) \$([^$]*)\$", case)
                    for display in inline + re.findall(DISPLAY, case, re.S):
                        for chain in chains_of(display):
                            yield from self.faults_in(chain)
