"""Reads the formulas of a LaTeX proof back, as functions of their names."""

import math
import operator
import re
from collections.abc import Callable
from typing import Any

Names = dict[str, Any]
Formula = Callable[[Names], Any]

LAYOUT = re.compile(r"\\(allowbreak(\{\})?|nobreak|[Bb]igg?[lr]|displaystyle|quad| )|&|\\\\(\[2ex\])?")
NAME = r"\\mathit\{[^{}]*\}|\{\\[a-z]+\}|[A-Za-z](?:_\{\d+\})?"
TOKEN = re.compile(NAME + r"|\\mathbin\{\\big/\}|\\(?:mathrm|text)\{[^{}]*\}|\\[A-Za-z]+|\\,|[\d.]*\d|\S")
STARTS_A_FACTOR = re.compile(NAME + r"|[(\[]|\\(sqrt|log|exp|sum|prod|mathrm\{e\})")
RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "=": lambda a, b: math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-18 if a and b else 1e-10),
    r"\ne": operator.ne, "<": operator.lt, ">": operator.gt,
    r"\le": lambda a, b: a <= b + 1e-12, r"\ge": lambda a, b: a >= b - 1e-12,
    r"\succeq": lambda a, b: a >= b - 1e-12, r"\approx": lambda a, b: math.isclose(a, b, rel_tol=1e-5),
}
TERMS_OF_A_SERIES = 60


class Unread(Exception):
    """The notation is not one of those that are read back."""


def apply(function: Callable[..., Any], *parts: Formula) -> Formula:
    return lambda names: function(*(part(names) for part in parts))


def constant(value: float) -> Formula:
    return lambda names: value


class Reader:
    def __init__(self, tex: str) -> None:
        self.tokens = TOKEN.findall(LAYOUT.sub("", tex)) + [""]

    def accept(self, *wanted: str) -> str:
        return str(self.tokens.pop(0)) if self.tokens[0] in wanted else ""

    def whole(self, part: Callable[[], Formula], end: str = "") -> Formula:
        result = part()
        if self.tokens.pop(0) != end:
            raise Unread
        return result

    def group(self) -> Formula:
        if not self.accept("{"):
            raise Unread
        return self.whole(self.condition, "}")

    def condition(self) -> Formula:
        result = self.comparison()
        while word := self.accept(r"\land", r"\lor", r"\text{ or }", ","):
            result = apply(operator.or_ if "or" in word else operator.and_, result, self.comparison())
        return result

    def comparison(self) -> Formula:
        left = result = self.sum()
        if word := self.accept(r"\text{ is even}", r"\text{ is odd}"):
            return apply(lambda value: value % 2 == ("odd" in word), left)
        is_chain = False
        while sign := self.accept(*RELATIONS):
            right = self.sum()
            step = apply(RELATIONS[sign], left, right)
            result, left, is_chain = apply(operator.and_, result, step) if is_chain else step, right, True
        return result

    def sum(self) -> Formula:
        result = constant(0) if self.tokens[0] == "-" else self.product()
        while sign := self.accept("+", "-"):
            result = apply(operator.add if sign == "+" else operator.sub, result, self.product())
        return result

    def product(self) -> Formula:
        result = self.power()
        while True:
            sign = self.accept(r"\,", r"\cdot", "/", r"\mathbin{\big/}", r"\bmod")
            if not sign and not STARTS_A_FACTOR.fullmatch(self.tokens[0]):
                return result
            action = operator.truediv if "/" in sign else operator.mod if "mod" in sign else operator.mul
            result = apply(action, result, self.power())

    def power(self) -> Formula:
        result = self.atom()
        if self.accept("!"):
            return apply(lambda n: float(math.factorial(round(n))), result)
        return apply(operator.pow, result, self.group()) if self.accept("^") else result

    def atom(self) -> Formula:
        if self.tokens[0] == "{":
            return self.group()
        token = self.tokens.pop(0)
        if re.fullmatch(r"[\d.]+", token):
            return constant(float(token))
        if token in ("(", "["):
            return self.whole(self.condition, ")" if token == "(" else "]")
        if token in (r"\frac", r"\tfrac"):
            return apply(operator.truediv, self.group(), self.group())
        if token in (r"\sqrt", r"\log", r"\exp"):
            return apply(getattr(math, token[1:]), self.atom())
        if token in (r"\infty", r"\mathrm{e}"):
            return constant(math.inf if token == r"\infty" else math.e)
        if token in (r"\sum", r"\prod"):
            return self.big_operator(lambda terms: sum(terms) if token == r"\sum" else math.prod(terms))
        if not re.fullmatch(NAME, token):
            raise Unread
        return self.call(token)

    def big_operator(self, combine: Callable[[list[float]], float]) -> Formula:
        _, _, index, sign = (self.tokens.pop(0) for _ in range(4))
        if sign != "=":
            raise Unread
        low = self.whole(self.sum, "}")
        self.accept("^")
        high, term = self.group(), self.product()
        return lambda names: combine([term(names | {index: float(k)}) for k in range(
            round(low(names)), round(min(high(names), low(names) + TERMS_OF_A_SERIES)) + 1)])

    def call(self, name: str) -> Formula:
        arguments: list[Formula] = []
        if self.accept("("):
            is_braced = self.accept("{")
            while not arguments or self.accept(","):
                arguments.append(self.sum())
            self.accept("}" if is_braced else ")")
            self.accept(")" if is_braced else "?")

        def value(names: Names) -> Any:
            known = names[name]
            return known(names, [part(names) for part in arguments]) if callable(known) else known
        return value


def read(tex: str) -> Formula:
    reader = Reader(tex)
    return reader.whole(reader.condition)
