"""The baseline: simplify Phi(f) - f to zero for the random walk, away from the boundary, and nothing else."""
import importlib

# Loaded by name, so that the type check does not depend on whether SymPy is installed.
sympy = importlib.import_module("sympy")

x, c = sympy.symbols("x c", integer=True, nonnegative=True)
C = sympy.Symbol("C", positive=True)
f = C**c * ((1 - sympy.sqrt(1 - C**2)) / C)**x
after_a_round = (f.subs({x: x - 1, c: c + 1}) + f.subs({x: x + 1, c: c + 1})) / 2
raise SystemExit(0 if sympy.simplify(after_a_round - f) == 0 else 1)
