"""The LaTeX proofs say the right thing, and compile whatever the sources contain."""

import re
from pathlib import Path

from harness import in_empty_folder, need_pdflatex, proofread, require, run, typeset, typeset_as_appendix
from proofread import Proofreader

WALK = "while (x > 0) { { x := x - 1 } [%s] { x := x + 1 }%s }"
COUNT = "; c := c + 1"
GEOMETRIC = "while (x = 1) { { x := 0 } [1/2] { x := 1 }; c := c + 1 }"
TAILS = "while (n > 0) { { n := n - 1 } [1/2] { c := c + 1 } }"
NASTY = r"a_b % {\bad <&> #1 ^~$ é ≤ λ \end{document}"
MANY = [f"long_name_{i}" for i in range(12)]

# The program, its invariant, further options, and what the proof must say, but for spacing.
CASES: list[tuple[str, str, list[str], list[str]]] = [
    (GEOMETRIC, "case x = 1: C^c * C / (2 - C)", ["--input", "x=1", "-q", "Var[c]"],
     [r"[\![W]\!](\sigma) = f(\sigma)", r"\tfrac{1}{2} f(0, c + 1) + \tfrac{1}{2} f(1, c + 1)",
      r"\frac{1}{1 - C/2}", r"\mathrm{Var}[c] &= 2"]),
    (GEOMETRIC, "case x = 1: C^c * C / (1 - C)", [],
     [r"[\![W]\!](\sigma) \preceq f(\sigma)", r"- \Phi(f)(1, c) &= \frac{C^{c + 1}}{2 (1 - C)}"]),
    # The ends of the range of p need no case of their own, and neither does x = 1.
    (WALK % ("p", ""), "assume p <= 3/7\notherwise: (3/4)^x", [],
     [r"If $x > 0$, then \begin{align*} \Phi(f)(x) &= p f(x - 1) + (1 - p) f(x + 1)",
      r"\tfrac{1}{12} \bigl(\tfrac{3}{4}\bigr)^{x} (3 - 7p) \ge 0. \end{align*} Hence"]),
    # Here x = 1 does need one: the formula for even x is wrong at 0.
    (WALK % ("1/2", COUNT),
     "case x = 0: C^c\ncase x % 2 = 1: C^c * C / (1 - C^2)\notherwise: C^c / (1 - C^2)", [],
     [r"If $x = 1$, then \begin{align*} \Phi", r"- \Phi(f)(1, c) &= \frac{C^{c + 3}}{2 (1 - C^{2})}",
      r"- \Phi(f)(x, c) &= C^{c} \succeq 0"]),
    (WALK % ("1/x", ""), "1 - (1/e) * sum(n, 0, x - 2, 1/n!)", ["--input", "x=3", "--prove", "non-ast"],
     [r"\sum_{k = x - 1}^{\infty} \frac{1}{k!}", r"1 - \frac{2}{\mathrm{e}} < 1", "0.264241"]),
    (TAILS, "C^c * (2 / (2 - 2*C)^n - 1 / (2 - C)^n)", [], ["polynomial with negative terms is added"]),
    (TAILS, "C^c * (1/(2 - C)^n + (3^n - n - 1)/(1 - C))", [], ["by induction on"]),
    ("while (x = 1) { x := 0 }; c := c", "case x = 1: C^c * exp(-C)/(1 - C)", [],
     ["derivative of that order"]),
    ("while (f = 0) { { f := 1 } [1/2] { c := c + 1 } }", "case f = 0: F * C^c / (2 - C)", [],
     [r"[\![W]\!](\sigma) = g(\sigma)"]),
    ("while (x > 0) { { x := x - 1 } [x/5] { skip } }", "case x <= 5: 1\notherwise: inf", [],
     [r"for every state $\sigma$ with $f(\sigma) \ne \infty$"]),
    # It is finite only from this start, and so is solved as a chain.
    ("a := 1; b := 1; while (a = b*b) { b := 2; { skip } [1/3] { a := 4 };"
     "c := c + 1; { a := 0 } [1/2] { skip } }",
     "", ["-q", "E[c]"],
     [r"[\![W]\!](4, 2, 0) &= \tfrac{1}{2} C B^{2} + \tfrac{1}{2} C [\![W]\!](4, 2, 0)",
      r"\mathrm{E}[c] &= \tfrac{5}{3}"]),
    (f"// {NASTY}\nwhile (_x_1 = 1) {{ {{ _x_1 := 0 }} [lambda] {{ n_ := n_ + 1; N_ := 0 }} }}",
     f"# {NASTY}\npost @n_^n_\ncase _x_1 = 1: @n_^n_ * lambda / (1 - (1 - lambda)*@n_)",
     ["--assume", "lambda > 0"], [r"\mathit{\_x\_1}", r"{\char92}end{\char123}document"]),
    ("; ".join(f"{name} := unif(0, {i % 2})" for i, name in enumerate(MANY)), "", ["-q", "pgf"], []),
    ("x := binomial(150, 1/3)", "", ["-q", "Pr[x < 50]", "-q", "E[x]"], [r"\mathrm{E}[x] &= 50"]),
    ("while (x > 0) { " + " else ".join(f"if (x = {i}) {{ c := c + {i} }}" for i in range(1, 31))
     + "; x := 0 }", "case x <= 30: C^(c + x)\notherwise: C^c", [], ["The certificate has the other"]),
]

# What a careless typesetter would turn into a false statement.
PITFALLS: list[tuple[str, str, list[str], list[str]]] = [
    # The theorem uses q before anything defines it.
    ("while (x > 0) { { x := 0 } [p] { skip } }", "let q = 1 - p\nassume q < 1\notherwise: 1",
     ["--prove", "ast"], [r"with $0 \le p \le 1$ and $1 - p < 1$"]),
    # The c of B is not the c of the sum.
    ("while (x > 0) { x := x - 1; { c := c + 1 } [1/2] { skip } }",
     "let B = C^c\notherwise: sum(c, 0, x, binom(x, c) * C^c * B / 2^x)", [],
     [r"\sum_{k = 0}^{x} \frac{\binom{x}{k} C^{k} B(c)}{2^{x}}"]),
    # The general mass is wrong at 1 and 2.
    ("while (x > 0) { if (x = 1) { { x := 0 } [1/4] { x := 2 } } else { if (x = 2) {"
     "{ x := 3 } [1/2] { x := 0 } } else { { x := x + 1 } [3/4] { if (x = 3) { x := 0 } else { x := x - 1 } }"
     "} } }", "case x = 0: 1\ncase x = 1: 3/4\ncase x = 2: 2/3\notherwise: (1/3)^(x - 2)",
     ["--prove", "exact"],
     [r"If $x = 2$, then \begin{align*} |f| &= \tfrac{2}{3}",
      r"If $x \ge 3$, then \begin{align*} |f(x)| &= \bigl(\tfrac{1}{3}\bigr)^{x - 2}"]),
    # The loop alone does not always end.
    ("x := 2; while (x > 0) { if (x < 5) { x := x - 1 } }", "case x >= 5: inf\notherwise: 1",
     ["--prove", "ast"], [r"states with $f(\sigma) \ne \infty$, and we", "so does $W$ from those states"]),
    ("nat a; nat b; nparam n; a := n; b := 1;"
     "while (a = b*b) { b := 2; { skip } [1/3] { a := 4 }; { a := 0 } [1/2] { skip } }", "",
     ["--assume", "n <= 1", "-q", "Pr[a = 1]"], ["For example, if $n = 1$, its output is"]),
    # The states of this chain differ only in variables that no formula shows.
    ("fun f := { nat a; nat b; while (a < 2) { { a := a + 1 } [1/2] { b := 1 } }; return b }\n"
     "nat x; x := f(a := 0)", "", ["-q", "E[x]"], ["the guard holds in 4 of the states that it reaches."]),
    ("x := unif(0, 9)", "", ["-q", "E[x % (2*3)]", "-q", "E[2*(100/301*x)]"],
     [r"x \bmod (", r"2 \cdot \frac{100}{301} x"]),
    ("while (f2 = 1) { { f2 := 0 } [1/2] { w1 := w1 + 1 } }", "let g = f2\ncase g = 1: W1^w1 / (2 - W1)", [],
     [r"[\![L]\!](\sigma) = h(\sigma)"]),
    # The inner loop is known only from above, so the drift is known only from below.
    ("while (x = 1) { y := 1; while (y = 1) { { y := 0 } [1/2] { skip } }; { x := 0 } [3/4] { skip } }",
     "loop 1:\ncase x = 1: 2\nloop 2:\ncase y = 1: 9/8 * X^x", ["--prove", "ast"],
     [r"V - \mathrm{E}[V'] &\ge \tfrac{32}{23} - \tfrac{9}{32}"]),
]


def squeezed(text: str) -> str:
    text = re.sub(r"\\allowbreak(\{\})?|\\nobreak|\\,|\s", "", text)
    return re.sub(r"([(\[])\{(.*?)\}((?:\\[Bb]igg?r)?[)\]])", r"\1\2\3", text)


def test() -> None:
    proofs = []
    for number, (program, invariant, options, phrases) in enumerate(CASES + PITFALLS):
        source = f"{number} a_b%{{&#é.pgcl"
        Path(source).write_text(program, encoding="utf-8")
        Path("f.inv").write_text(invariant, encoding="utf-8")
        proofs.append(f"proof{number}.tex")
        run("pgfverify", source, *options, *(["-i", "f.inv"] if invariant else []), "-o", "f.cert.json",
            "--latex", proofs[-1])
        text = Path(proofs[-1]).read_text(encoding="utf-8")
        run("pgfcheck", "f.cert.json", "--latex", "again.tex")
        require(Path("again.tex").read_text(encoding="utf-8") == text, f"pgfcheck differs on {program}")
        for phrase in phrases:
            require(squeezed(phrase) in squeezed(text), f"{phrase} is missing from\n{text}")
    proofread(proofs)
    spoilt = Path(proofs[0]).read_text(encoding="utf-8").replace("1 - C/2", "1 - C/3")
    require(any(Proofreader(spoilt).faults()), "the proofreader missed a false equation")
    need_pdflatex()
    typeset_as_appendix(proofs)
    for proof in proofs[0], proofs[len(CASES) - 4]:
        typeset(proof)


if __name__ == "__main__":
    in_empty_folder(test)
