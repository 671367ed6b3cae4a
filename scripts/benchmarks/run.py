"""Measures pgfverify against its speed goals, each run as a whole process with its certificate written."""
import argparse
import os
import re
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import workloads

ROOT = Path(__file__).resolve().parents[2]
SILENT = subprocess.DEVNULL
SYSTEM_PYTHON = "/usr/bin/python3"


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    status: int


class Bench:
    def __init__(self, build: Path, scratch: Path, repeats: int) -> None:
        self.pgfverify = str(build / "pgfverify")
        self.pgfcheck = str(build / "pgfcheck")
        self.scratch = scratch
        self.certificate = str(scratch / "out.cert.json")
        self.repeats = repeats
        self.missed = 0

    def measure(self, command: Sequence[str], folder: Path = ROOT) -> Cost:
        """The fastest of several runs. Slow commands run fewer times."""
        costs: list[Cost] = []
        while len(costs) < self.repeats and sum(cost.seconds for cost in costs) < 2:
            start = time.perf_counter()
            with subprocess.Popen(command, cwd=folder, stdout=SILENT, stderr=SILENT) as child:
                _, status, usage = os.wait4(child.pid, 0)
                child.returncode = os.waitstatus_to_exitcode(status)
            costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / 1024, child.returncode))
        return min(costs)

    def case(self, path: Path) -> Cost:
        """Runs a case of a suite with the options and the queries that its header names."""
        text = path.read_text()
        options = shlex.split(" ".join(re.findall(r"^\s*(?://|#)\s*options:(.*)", text, re.M)))
        for query in re.findall(r"^\s*(?://|#)\s*expect (pgf|mass|\w+\[.*?\]) (?:=|<=|~|in) ", text, re.M):
            options += ["--query", query]
        return self.measure([self.pgfverify, "-o", self.certificate, *options, path.name], path.parent)

    def workload(self, work: workloads.Workload) -> Cost:
        (self.scratch / "prog.pgcl").write_text(work.program)
        (self.scratch / "prog.inv").write_text(work.invariant)
        given = ["--invariant", "prog.inv"] if work.invariant else []
        command = [self.pgfverify, "-o", self.certificate, *given, *work.options, "prog.pgcl"]
        return self.measure(command, self.scratch)

    def report(self, name: str, measured: str, goal: str, met: bool) -> None:
        self.missed += not met
        print(f"| {name} | {measured} | {goal} | {'met' if met else 'MISSED'} |", flush=True)


def shown(cost: Cost) -> str:
    seconds = f"{cost.seconds * 1000:.0f} ms" if cost.seconds < 1 else f"{cost.seconds:.2f} s"
    return f"{seconds}, {cost.megabytes:.0f} MB"


def cases_in(suite: Path) -> list[Path]:
    return [path for path in sorted(suite.rglob("*.pgcl")) if re.search(r"expect:", path.read_text())]


def paper(bench: Bench) -> None:
    start = bench.measure([bench.pgfverify, "--version"])
    print(f"| `pgfverify --version` | {shown(start)} | | |")
    for path in cases_in(ROOT / "examples" / "paper"):
        cost = bench.case(path)
        ratio = cost.seconds / start.seconds
        bench.report(path.stem, f"{shown(cost)}, {ratio:.1f} x `--version`", "3 x, 0.2 s, 100 MB",
                     cost.status in (0, 1) and ratio <= 3 and cost.seconds < 0.2 and cost.megabytes < 100)


def sympy(bench: Bench) -> None:
    walk = "while (x > 0) { { x := x - 1 } [1/2] { x := x + 1 }; c := c + 1 }"
    ours = bench.workload(workloads.Workload(walk, "C^c * ((1 - sqrt(1 - C^2)) / C)^x"))
    theirs = bench.measure([SYSTEM_PYTHON, str(Path(__file__).with_name("walk_in_sympy.py"))])
    ratio = theirs.seconds / ours.seconds
    ran = theirs.status == 0 and ours.status == 0
    bench.report("square-root walk against SymPy",
                 f"{shown(ours)} against {shown(theirs)}: {ratio:.0f} x" if ran else "needs python3-sympy",
                 "20 x", ran and ratio >= 20)


def suite(bench: Bench, folder: Path) -> None:
    costs: dict[str, Cost] = {}
    checking: dict[str, float] = {}
    for path in cases_in(folder):
        name = str(path.relative_to(folder).with_suffix(""))
        costs[name] = bench.case(path)
        if costs[name].status == 0:
            checking[name] = bench.measure([bench.pgfcheck, bench.certificate]).seconds / costs[name].seconds
    median = statistics.median(cost.seconds for cost in costs.values())
    bench.report(f"median of the {len(costs)} cases in {folder.name}", f"{median * 1000:.0f} ms", "50 ms",
                 median < 0.05)
    for name in sorted(costs, key=lambda key: -costs[key].seconds)[:3]:
        bench.report(f"among the slowest: {name}", shown(costs[name]), "1 s, 200 MB",
                     costs[name].seconds < 1 and costs[name].megabytes < 200)
    worst = max(checking, key=lambda key: checking[key])
    bench.report(f"checking against finding, at worst: {worst}", f"{checking[worst]:.2f} x", "1 x",
                 checking[worst] <= 1)


def large(bench: Bench) -> None:
    for name, work, goal in (("walk between barriers, 5,000 states", workloads.barriers(5000), 1),
                             ("coupon collector, 10 flags", workloads.coupon_flags(10), 2),
                             ("Herman's ring of 7", workloads.herman(7), 2),
                             ("30 coin flips in a loop's body", workloads.coin_flips(30), 1)):
        cost = bench.workload(work)
        bench.report(name, shown(cost), f"{goal} s", cost.status == 0 and cost.seconds < goal)


def scaling(bench: Bench) -> None:
    families: list[tuple[str, Callable[[int], workloads.Workload], int]] = [
        ("branches in the body", workloads.branches, 10),
        ("cases in the invariant", workloads.invariant_cases, 10),
        ("untouched variables", workloads.untouched_variables, 10),
        ("chain states", workloads.barriers, 5000),
        ("consecutive loops", workloads.consecutive_loops, 10)]
    for name, family, size in families:
        small, big = bench.workload(family(size)), bench.workload(family(10 * size))
        slower, larger = big.seconds / small.seconds, big.megabytes / small.megabytes
        bench.report(f"{name}, {size:,} to {10 * size:,}",
                     f"{shown(small)} to {shown(big)}: {slower:.1f} x, {larger:.1f} x",
                     "20 x", small.status == big.status == 0 and max(slower, larger) <= 20)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP",
                        help="paper, sympy, suite, large or scaling (default: all)")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the folder with the two programs")
    parser.add_argument("--suite", type=Path, default=ROOT / "examples", help="the cases of 'suite'")
    parser.add_argument("--repeats", type=int, default=9)
    arguments = parser.parse_args()
    groups: dict[str, Callable[[Bench], None]] = {
        "paper": paper, "sympy": sympy, "suite": lambda bench: suite(bench, arguments.suite.resolve()),
        "large": large, "scaling": scaling}
    if unknown := set(arguments.groups) - set(groups):
        parser.error(f"there is no group {min(unknown)}")
    print("| What | Measured | Goal | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.build.resolve(), Path(scratch), arguments.repeats)
        for name in arguments.groups or groups:
            groups[name](bench)
    return 1 if bench.missed else 0


if __name__ == "__main__":
    raise SystemExit(main())
