"""Programs of any size, for the benchmark."""
from typing import NamedTuple


class Workload(NamedTuple):
    program: str
    invariant: str = ""
    options: tuple[str, ...] = ()


def barriers(states: int) -> Workload:
    return Workload(f"x := {states // 2};\nwhile (0 < x & x < {states}) {{\n"
                    " { x := x - 1 } [1/2] { x := x + 1 }; c := c + 1\n}\n", options=("--query", "E[c]"))


def coupon_flags(coupons: int) -> Workload:
    guard = " || ".join(f"f{i} = 0" for i in range(coupons))
    marks = " else ".join(f"if (d = {i}) {{ f{i} := 1 }}" for i in range(coupons))
    return Workload(f"while ({guard}) {{\n d := unif(0, {coupons - 1});\n {marks};\n"
                    " d := 0; c := c + 1\n}\n", options=("--query", "E[c]"))


def herman(size: int) -> Workload:
    """Process i has a token if its bit equals its left neighbour's. All start with one."""
    tokens = " + ".join(f"[x{i} = x{(i - 1) % size}]" for i in range(size))
    left = ["last"] + [f"x{i}" for i in range(size - 1)]
    moves = [f" if (x{i} = {left[i]}) {{ x{i} := bernoulli(1/2) }} else {{ x{i} := {left[i]} }};\n"
             for i in reversed(range(size))]
    return Workload(f"while ({tokens} > 1) {{\n last := x{size - 1};\n{''.join(moves)}"
                    " last := 0; c := c + 1\n}\n", options=("--query", "E[c]"))


def branches(count: int) -> Workload:
    tests = "".join(f" if (x = {i}) {{ {{ x := 0 }} [1/{i + 1}] {{ x := {i - 1} }} }} else\n"
                    for i in range(1, count + 1))
    return Workload(f"while (x > 0) {{\n{tests} {{ x := 0 }}\n}}\n", "1")


def invariant_cases(count: int) -> Workload:
    cases = "".join(f"case x = {i}: C^(c + {i})\n" for i in range(1, count + 1))
    return Workload("while (x > 0) { x := x - 1; c := c + 1 }\n", cases + "otherwise: C^(c + x)\n")


def untouched_variables(count: int) -> Workload:
    declarations = "".join(f"nat v{i};\n" for i in range(count))
    factors = "".join(f" * V{i}^v{i}" for i in range(count))
    return Workload(f"nat x; nat c;\n{declarations}"
                    "while (x = 1) { { x := 0 } [1/2] { skip }; c := c + 1 }\n",
                    f"case x = 1: C^c * C / (2 - C){factors}\n")


def consecutive_loops(count: int) -> Workload:
    return Workload("x := 1; while (x = 1) { { x := 0 } [1/2] { skip }; c := c + 1 };\n" * count,
                    "".join(f"loop {i + 1}:\n case x = 1: C^c * C / (2 - C)\n" for i in range(count)),
                    ("--query", "E[c]"))


def coin_flips(count: int) -> Workload:
    flips = " { c := c + 1 } [1/2] { skip };\n" * count
    return Workload(f"while (n > 0) {{\n{flips} n := n - 1\n}}\n", f"C^c * ((1 + C)/2)^({count}*n)")
