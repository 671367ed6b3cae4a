// Whole runs on programs whose true results are known from the theory of their processes.
#include "pgfverify/verify.hpp"

#include <gmock/gmock.h>

#include "certificates/claims.hpp"
#include "certificates/json.hpp"
#include "certificates/rules.hpp"
#include "certify/samples.hpp"
#include "pgfverify/check.hpp"
#include "semantics/closed_form/series.hpp"

namespace pgf {
namespace {

struct KnownResult {
  std::string program;
  std::string invariant;
  std::string goals;
  std::string input;
  Valuation answers;  ///< Queries with their values.
  Verdict verdict = Verdict::Verified;
  Valuation state;  ///< Of the counterexample.
};

Request request_for(const KnownResult& known) {
  Request request{.program = {"p.pgcl", known.program}, .input = known.input};
  if (!known.invariant.empty()) request.invariants = {{"p.inv", known.invariant}};
  request.prove_exact = known.goals.starts_with("exact");
  request.prove_non_ast = known.goals.ends_with("non-ast");
  request.prove_ast = known.goals.ends_with("ast") && !request.prove_non_ast;
  for (const auto& [query, value] : known.answers) request.queries.push_back(query);
  return request;
}

/// With every parameter at 1/3, or at 3 if it is a natural number.
bool is_same_value(const Report& report, const std::string& found, const std::string& expected) {
  if (found == expected) return true;
  Solver solver;
  const Draft draft(read_certificate(report.certificate), solver, false);
  Point point;
  for (const Symbol parameter : draft.model().parameters())
    point[parameter] = Rational(3, parameter.is_natural() ? 1 : 9);
  const Context context = context_at(draft, point);
  return is_zero(context, read_formula(draft.model(), context, found + " - (" + expected + ")"));
}

void expect_results(const std::vector<KnownResult>& table) {
  for (const KnownResult& known : table) {
    SCOPED_TRACE(known.program + "\n" + known.invariant);
    const Report report = verify(request_for(known));
    EXPECT_EQ(report.verdict, known.verdict) << report.message;
    if (report.counterexample) {
      EXPECT_THAT(report.counterexample->state, ::testing::IsSupersetOf(known.state));
    }
    if (report.verdict != Verdict::Verified) continue;
    EXPECT_EQ(check({report.certificate}).validity, Validity::Valid);
    for (std::size_t i = 0; i < known.answers.size(); ++i) {
      const Answer& answer = report.claim->answers.at(i);
      EXPECT_EQ(answer.kind, Answer::Kind::Equal) << answer.query;
      EXPECT_TRUE(is_same_value(report, answer.value, known.answers[i].second))
          << answer.query << " = " << answer.value;
    }
  }
}

TEST(Verify, InvariantsAreProvedOrRefutedAtTheSmallestState) {
  expect_results({
      {.program = "while (x + 2*y > 7 & x % 3 != 0) { x := x - 1 }",
       .invariant = "case x + 2*y > 7 & x % 3 = 1: X^(x-1)*Y^y\ncase x + 2*y = 8 & x % 3 = 2: "
                    "X^(x-1)*Y^y\ncase x + 2*y > 8 & x % 3 = 2: X^(x-2)*Y^y",
       .goals = "exact ast"},
      {.program = "while (x > y) { t := x; x := y; y := t; t := 0 }",
       .invariant = "case x > y: X^y*Y^x",
       .goals = "exact ast"},
      {.program = "while (x > 0) { x := x-1; {y := y+1} [1/3] {z := z+2} }",
       .invariant = "Y^y*Z^z*(Y/3 + 2*Z^2/3)^x",
       .goals = "exact ast"},
      {.program = "while (2*x >= 3*y + 1) { y := y + 1 }",
       .invariant = "case 2*x >= 3*y+1 & x % 3 = 0: X^x*Y^(2*x/3)\ncase 2*x >= 3*y+1 & x % 3 = 1: "
                    "X^x*Y^((2*x+1)/3)\ncase 2*x >= 3*y+1: X^x*Y^((2*x+2)/3)",
       .goals = "exact ast"},
      {.program = "while (x >= 3) { x := x - 3; c := c + 1 }",
       .invariant = "X^(x % 3) * C^(c + (x - x % 3)/3)",
       .goals = "exact ast"},
      {.program = "while (x >= 7) { {x := x - 7} [1/2] {c := c + 1} }",
       .invariant = "X^(x % 7) * C^c / (2-C)^((x - x % 7)/7)",
       .goals = "exact ast"},
      {.program = "while (x = 1000000) { {x := 0} [1/2] {c := c+1} }",
       .invariant = "case x = 1000000: C^c/(2-C)",
       .goals = "exact ast"},
      {.program = "while (x > 0) { if (x = 123456) { c := c + 1 }; x := x - 1 }",
       .invariant = "C^c",
       .verdict = Verdict::Refuted,
       .state = {{"x", "123456"}}},
      {.program = "while (x > 0) { if (x = 77 & y = 1000) { c := c + 1 }; x := x - 1 }",
       .invariant = "C^c*Y^y",
       .verdict = Verdict::Refuted,
       .state = {{"x", "77"}, {"y", "1000"}}},
      {.program = "while (x > 100) { {x := x-1} [1/2] {x := x+1}; c := c+1 }",
       .invariant = "case x > 100: X^100*C^c*((1-sqrt(1-C^2))/C)^(x-100)",
       .goals = "exact ast"},
      {.program = "while (x < n) { {x := x+1} [1/2] {c := c+1} }",
       .invariant = "case x < n: X^n*N^n*C^c/(2-C)^(n-x)",
       .goals = "exact ast"},
      {.program = "while (x > y) { {x := x-1} [1/2] {x := x+1}; c := c+1 }",
       .invariant = "case x > y: X^y*Y^y*C^c*((1-sqrt(1-C^2))/C)^(x-y)",
       .goals = "exact ast"},
      {.program = "while (x*x < y) { x := x + 1 }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := x-1} [2/x] {skip} }", .invariant = "1", .verdict = Verdict::Error},
      {.program = "while (x = 1) { {x := 0} [1/2] {skip}; c := c+1 }; y := y",
       .invariant = "case x = 1: C^c*C/(2-C)",
       .verdict = Verdict::Refuted},
      {.program = "while (x > 0) { {x := x-1} [2/3] {x := x+1}; k := k+1 }",
       .invariant = "K^k*((3+sqrt(9-8*K^2))/(2*K))^x",
       .verdict = Verdict::Refuted},
      {.program = "while (x > 5000000) { {x := x-1} [1/2] {c := c+1} }",
       .invariant = "case x > 5000000: X^5000000*C^c/(2-C)^(x-5000000)",
       .goals = "exact ast"},
      {.program = "while (x < 100) { {x := x+1} [1/2] {c := c+1} }",
       .invariant = "case x < 100: X^100*C^c/(2-C)^(100-x)",
       .goals = "exact ast"},
      {.program = "while (x < 10) { {x := x+1} [1/3] {c := c+1} }",
       .invariant = "case x < 10: X^10*C^c/(3-2*C)^(10-x)",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {x := x+1} }",
       .invariant = "1 + x - x^2/10^6",
       .verdict = Verdict::Refuted},
      {.program = "while (x > 0) { x := x - 1; c := c + 1 }",
       .invariant = "case x % 97 = 50: C^c\notherwise: C^(c+x)",
       .verdict = Verdict::Refuted,
       .state = {{"x", "50"}}},
      {.program = "while (x > y) { x := x - 1 }",
       .invariant = "case x > y & 3*x = 7*y + 1000: 0\ncase x > y: X^y*Y^y",
       .verdict = Verdict::Refuted},
      {.program = "while (x > 0) { {x := x-2} [1/2] {x := x+2}; c := c+1 }",
       .invariant = "let T = (1-sqrt(1-C^2))/C\ncase x % 2 = 0: C^c*T^(x/2)\notherwise: C^c*T^((x+1)/2)",
       .goals = "exact ast"},
      {.program = "y := 3; x := 1; while (x = 1) { {x := 0} [1/4] {skip}; c := c+y }; c := c + 1",
       .invariant = "case x = 1: Y^y*C^c*C^y/(4-3*C^y)",
       .goals = "exact ast",
       .answers = {{"E[c]", "13"}}},
      {.program = "bool b; nat c; while (b = 1) { b := bernoulli(1/3); c := c + 1 }",
       .invariant = "case b = 1: C^c*2*C/(3-C)",
       .goals = "exact ast"},
      {.program = "nat x [0,5]; while (x < 5) { {x := x+1} [1/2] {skip} }",
       .invariant = "X^5",
       .goals = "exact ast"},
      {.program = "nat x [0,5]; while (x > 0) { {x := x+1} [1/2] {x := x - 1} }",
       .invariant = "1",
       .verdict = Verdict::Error},
      {.program =
           "nat s; nat k; rparam u; rparam v; rparam w; while (s < 3) { if (s = 0) { {s := 3} [u] {s := 1} } "
           "else if (s = 1) { {s := 3} [v] {s := 2} } else { {s := 3} [w] {s := 0} }; k := k + 1 }",
       .invariant = "let R = S^3*K^k/(1-(1-u)*(1-v)*(1-w)*K^3)\ncase s = 0: R*(u*K + (1-u)*v*K^2 + "
                    "(1-u)*(1-v)*w*K^3)\ncase s = 1: R*(v*K + (1-v)*w*K^2 + (1-v)*(1-w)*u*K^3)\ncase s = 2: "
                    "R*(w*K + (1-w)*u*K^2 + (1-w)*(1-u)*v*K^3)",
       .goals = "exact"},
      {.program = "while (y > 2) { {y := y-1} [1/(y-2)] {y := y+1} }",
       .invariant = "case y > 2: Y^2*(1 - sum(n,0,y-4,1/n!)/e)",
       .goals = "non-ast",
       .input = "y=5"},
      {.program = "while (x > 0) { {x := x-1} [2/(x+2)] {x := x+1} }",
       .invariant = "1 - sum(n,0,x-1,2^n/n!)/exp(2)",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/x] {x := x+1} }; y := y",
       .invariant = "Y^y*(1 - sum(n,0,x-2,1/n!)/e)",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { x := x - y - 1; c := c + 1 }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x - y > 0) { {y := y+1} [1/2] {x := x-1} }",
       .invariant = "case x > y: (X*Y)^y*((1+X*Y)/2)^(x-y)",
       .goals = "exact ast"},
      {.program = "while (x > 0) { x := x-1; c := 2*c }", .invariant = "C^(c*2^x)", .goals = "exact ast"},
      {.program = "while (x > 0) { c := c + x; x := x-1 }",
       .invariant = "C^(c + x*(x+1)/2)",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {c := c + y} [1/2] {skip}; x := x-1 }",
       .invariant = "Y^y*C^c*((1+C^y)/2)^x",
       .goals = "exact ast"},
      {.program = "while (x < 1000) { {x := x+1} [1/2] {x := x-1}; c := c+1 }",
       .invariant = "post c\ncase x < 1000: c + 1000*1001 - x*(x+1)",
       .goals = "ast"},
      {.program = "while (x < 1000000) { {x := x+1} [1/3] {skip}; c := c+1 }",
       .invariant = "post c\ncase x < 1000000: c + 3*(1000000 - x)",
       .goals = "ast"},
  });
}

TEST(Verify, ExactnessAndTerminationAreDecided) {
  expect_results({
      {.program = "while (x < n) { {x := x+1} [1/3] {skip} }",
       .invariant = "case x < n: X^n*N^n",
       .goals = "exact ast"},
      {.program = "while (x < n) { {x := x+1} [2/3] {x := x-1} }",
       .invariant = "case x < n: X^n*N^n",
       .goals = "exact ast"},
      {.program = "while (x < n) { {x := x+1} [1/2] {x := x-1} }",
       .invariant = "case x < n: X^n*N^n",
       .goals = "exact ast"},
      {.program = "while (x < n) { {x := x+1} [1/3] {x := x-1} }",
       .invariant = "case x < n: X^n*N^n",
       .goals = "exact ast"},
      {.program = "while (x < 10) { {x := x+1} [1/3] {x := x-1} }",
       .invariant = "case x < 10: X^10",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := x-1} [1/4] { {x := x+1} [1/3] {skip} } }",
       .invariant = "1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := x-1} [3/4] {x := x+3} }", .invariant = "1", .goals = "exact ast"},
      {.program = "while (x > 0 & y > 0) { {x := x-1} [1/2] {y := y-1} }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x > 0 || y > 0) { {x := x-1} [1/2] {y := y-1} }",
       .invariant = "1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { if (y > 0) { {y := y-1} [1/2] {skip} } else { x := x-1; y := 5 } }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x > 1) { if (x % 2 = 0) { x := x/2 } else { {x := x-1} [1/2] {x := x+1} } }",
       .invariant = "case x > 1: X",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := 0} [1/2] {x := 2*x} }", .invariant = "1", .goals = "exact ast"},
      {.program = "while (x > 0) { {x := 0} [1/10] {x := x*x+1} }", .invariant = "1", .goals = "exact ast"},
      {.program = "while (x > 0) { {x := 0} [1/(x+1)] {x := x+1} }", .invariant = "1", .goals = "exact ast"},
      {.program = "while (x > 0) { {x := 0} [1/(x+1)] {x := x+1} }",
       .invariant = "rank x\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := 0} [1/(x+1)^2] {x := x+1} }",
       .invariant = "case x>0: 1/(x+1)",
       .goals = "exact non-ast"},
      {.program = "nat x; rparam p; while (x > 0) { {x := x-1} [p] {x := x+1} }",
       .invariant = "assume p >= 1/2\notherwise: 1",
       .goals = "exact ast"},
      {.program = "nat x; rparam p; while (x > 0) { {x := x-1} [p] {x := x+1} }",
       .invariant = "assume p > 1/2\notherwise: 1",
       .goals = "exact ast"},
      {.program = "nat x; rparam p; while (x > 0) { {x := x-1} [p] {x := x+1} }",
       .invariant = "assume p < 1/2\notherwise: (p/(1-p))^x",
       .goals = "exact non-ast"},
      {.program = "nat x; rparam p; while (x > 0) { {x := x-1} [p] {x := x+1} }",
       .invariant = "assume p < 1\ncase p < 1/2: (p/(1-p))^x\notherwise: 1",
       .goals = "exact non-ast"},
      {.program = "nat x; rparam p; while (x > 0) { {x := x-1} [p] {skip} }",
       .invariant = "assume p > 0\notherwise: 1",
       .goals = "exact ast"},
      {.program = "x := 5; while (x > 0) { if (x <= 5) { x := x - 1 } }",
       .invariant = "case x <= 5: 1\notherwise: 0",
       .goals = "exact ast"},
      {.program = "if (x > 5) {x := 5}; while (x > 0) { if (x <= 5) { x := x - 1 } }",
       .invariant = "case x <= 5: 1\notherwise: inf",
       .goals = "ast"},
      {.program = "x := 2*x; while (x > 0) { if (x % 2 = 0) { x := x - 2 } }",
       .invariant = "1",
       .goals = "ast"},
      {.program = "y := 1; while (x > 0) { if (y = 1) { {x := x - 1} [1/2] {x := x+1} } }",
       .invariant = "Y^y",
       .goals = "ast"},
      {.program = "x := 0; while (x > 0) { x := x + 1 }", .invariant = "case x > 0: 0", .goals = "ast"},
      {.program = "x := 1; if (x = 0) {abort}; while (x > 0) { {x := x-1} [1/2] {skip} }",
       .invariant = "1",
       .goals = "exact ast"},
      {.program = "if (x = 77) {abort}; while (x > 0) { {x := x-1} [1/2] {skip} }",
       .invariant = "1",
       .goals = "non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {c := c+1} }; if (c = 9) {abort}",
       .invariant = "C^c/(2-C)^x",
       .goals = "non-ast"},
      {.program = "x := x - 1000; while (x > 0) { {x := x-1} [1/4] {x := x+1} }",
       .invariant = "(1/3)^x",
       .goals = "non-ast"},
      {.program = "while (x > 500) { {x := x-1} [1/4] {x := x+1} }",
       .invariant = "case x > 500: X^500*(1/3)^(x-500)",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {x := x+1}; y := y+1 }; while (y > 0) { {y := y-1} [1/2] "
                  "{y := y+1} }",
       .invariant = "loop 1:\n Y^y*((1-sqrt(1-Y^2))/Y)^x\nloop 2:\n X^x",
       .goals = "exact ast"},
      {.program = "while (x > 0) { x := x-1; y := y+2 }; while (y > 0) { {y := y-1} [1/3] {y := y+1} }",
       .invariant = "loop 1:\n Y^(y+2*x)\nloop 2:\n X^x*(1/2)^y",
       .goals = "exact non-ast"},
      {.program =
           "while (n > 0) { x := 1; while (x > 0) { { x := x - 1 } [1/2] { x := x + 1 } }; n := n - 1 }",
       .invariant = "loop 1:\n case n > 0: 1\nloop 2:\n otherwise: N^n",
       .goals = "exact ast"},
      {.program =
           "while (n > 0) { x := 1; while (x > 0) { { x := x - 1 } [1/3] { x := x + 1 } }; n := n - 1 }",
       .invariant = "loop 1:\n case n > 0: (1/2)^n\nloop 2:\n otherwise: N^n*(1/2)^x",
       .goals = "exact non-ast"},
      {.program = "while (0 < x & x < n) { { x := x - 1 } [1/3] { x := x + 1 } }",
       .invariant = "case 0 < x & x < n: N^n * ((2^(n-x) - 1)/(2^n - 1) + (2^n - 2^(n-x))/(2^n - 1) * X^n)",
       .goals = "exact ast"},
      {.program = "while (t <= h + 0 & h < 20) { {h := h + 2} [1/2] {skip}; t := t + 1 }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (h <= t) { t := t + 1; {h := h + 3} [1/2] {skip} }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x != y) { {x := x + 1} [1/2] {y := y + 1} }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program =
           "while (x > 0) { if (m = 0) { x := x + 1; m := 1 } else { {x := x - 2} [3/4] {skip}; m := 0 } }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program =
           "while (x > 0) { if (m = 0) { x := x + 1; m := 1 } else { {x := x - 2} [1/2] {skip}; m := 0 } }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := x-1} [2/3] {x := x+1}; c := c+1 }",
       .invariant = "post c\notherwise: c + 3*x",
       .goals = "ast"},
      {.program = "while (x = 1) { {x := 0} [1/2] {skip}; c := c+1 }",
       .invariant = "post c\ncase x = 1: c + 2",
       .goals = "ast"},
      {.program = "while (z > 0) { t := poisson(1); z := z - 1 + t; t := 0 }",
       .invariant = "case z > 0: 1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := x-1} [(x+1)/(2*x+1)] {x := x+1} }",
       .invariant = "case x > 0: 1",
       .goals = "exact ast"},
      {.program = "while (true) { skip }", .invariant = "0", .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {observe(false)} }",
       .invariant = "(1/2)^x + (1-(1/2)^x)*REJECT",
       .goals = "exact ast"},
      {.program = "nat x; nparam n; while (x < n) { {x := x+1} [1/2] {x := 0} }",
       .invariant = "case x < n: X^n",
       .goals = "exact ast"},
      {.program = "while (x < 5) { {x := x+1} [1/2] {x := 0} }",
       .invariant = "case x < 5: X^5",
       .goals = "exact ast"},
      {.program =
           "while (x > 0 & y > 0) { { {x := x-1} [1/2] {x := x+1} } [1/2] { {y := y-1} [1/2] {y := y+1} } }",
       .invariant = "post 1\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {x := x+2} }",
       .invariant = "((sqrt(5)-1)/2)^x",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {x := x+3} }",
       .invariant = "let T = fix(T, 1/2 + T^4/2)\notherwise: T^x",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {x := x+3}; c := c+1 }",
       .invariant = "let T = fix(T, C/2 + C*T^4/2)\notherwise: C^c*T^x",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/(x+1)] {x := x+1} }",
       .invariant = "1 - sum(k,0,x-1,1/k!)/e",
       .goals = "exact non-ast"},
      {.program = "while (0 < x & x < 10) { {x := x-1} [1/2] {x := x+1} }",
       .invariant = "post [x = 0]\ncase x < 10: 1 - x/10\notherwise: 0",
       .goals = "exact ast",
       .input = "x=3",
       .answers = {{"Pr[x = 0]", "7/10"}}},
      {.program = "while (x > 0) { if (x <= 5) { x := x - 1 } }",
       .invariant = "case x <= 5: 1\notherwise: 0",
       .goals = "ast",
       .input = "x=4"},
      {.program = "while (s < 3) { if (s = 0) { { s := 1 } [1/4] { s := 3 } } else if (s = 1) { s := 2 } "
                  "else { s := 1 } }",
       .invariant = "case s = 0: 3*S^3/4\ncase s < 3: 0",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { if (x < 1000) { {x := x-1} [1/2] {x := x+1} } }",
       .invariant = "case x < 1000: 1 - x/1000\notherwise: 0",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [1/2] {abort} }",
       .invariant = "(1/2)^x",
       .goals = "exact non-ast"},
      {.program = "while (x > y) { {x := x-1} [1/3] {x := x+1} }",
       .invariant = "case x > y: X^y*Y^y*(1/2)^(x-y)",
       .goals = "exact non-ast"},
      {.program = "while (x + y > 0) { if (x > 0) { {x := x-1} [1/3] {x := x+1} } else { {y := y-1} [1/3] {y "
                  ":= y+1} } }",
       .invariant = "(1/2)^(x+y)",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { {x := x-1} [x/(2*x+2)] {x := x+1} }",
       .invariant = "1/(x+1)",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { if (m = 0) { m := 1 } else { m := 0; {x := x-1} [1/3] {x := x+1} } }",
       .invariant = "case x > 0: (1/2)^x",
       .goals = "exact non-ast"},
      {.program = "while (x > 0) { if (y > 0) { y := y-1 } else { x := x-1; y := x } }",
       .invariant = "post 1\nrank x*x + y\notherwise: 1",
       .goals = "exact ast"},
      {.program = "while (x > 0) { if (y > 0) { y := y-1 } else { x := x-1; y := 2^x } }",
       .invariant = "post 1\nrank 2^(x+1) + y\notherwise: 1",
       .goals = "exact ast"},
  });
}

TEST(Verify, QueriesHaveTheirKnownValues) {
  expect_results({
      {.program = "x := 1; while (x = 1) { {x := 0} [1/3] {skip}; c := c+1 }",
       .answers = {{"E[c^3]", "111"},
                   {"Var[c]", "6"},
                   {"Pr[c > 3]", "8/27"},
                   {"Pr[c % 3 = 0]", "4/19"},
                   {"marginal[c]", "C/(3-2*C)"}}},
      {.program = "while (x < 3) { {x := x+1; a := a+1} [1/2] {x := 0; b := b+1} }",
       .answers = {{"E[a]", "7"}, {"E[b]", "7"}, {"Var[a + b]", "142"}, {"independent[a, b]", "false"}}},
      {.program =
           "nat x; nat c; rparam p; x := 2; while (0 < x & x < 5) { {x := x+1} [p] {x := x-1}; c := c+1 }",
       .answers = {{"Pr[x = 5]", "(1-((1-p)/p)^2)/(1-((1-p)/p)^5)"}}},
      {.program =
           "rparam p; rparam q; nat x; nat y; x := bernoulli(p); y := bernoulli(q); observe(x + y >= 1)",
       .answers = {{"Pr[x = 1]", "p/(p+q-p*q)"}}},
      {.program = "nat a; nat b; nat c; rparam p; while (a = b) { a := bernoulli(p); b := bernoulli(p); c := "
                  "c + 2 }",
       .answers = {{"Pr[a = 1]", "1/2"}, {"E[c]", "1/(p*(1-p))"}}},
      {.program = "x := unif(1,6); y := geometric(1/2); if (y < x) { z := 1 }",
       .answers = {{"Pr[z = 1]", "1-(63/64)/6"}}},
      {.program = "x := unif(1,3); y := geometric(1/2); z := x*y",
       .answers = {{"E[z]", "2"}, {"Pr[z = 2]", "(1/8+1/4)/3"}}},
      {.program = "x := geometric(1/2); y := x*x", .answers = {{"E[y]", "3"}, {"Pr[y = 4]", "1/8"}}},
      {.program = "x := poisson(2); y := unif(0,2); x := x - y",
       .answers = {{"Pr[x = 0]", "(1+3+5)/3*exp(-2)"}}},
      {.program = "x := geometric(1/3); x := x % 4", .answers = {{"Pr[x = 1]", "(2/9)/(1-16/81)"}}},
      {.program = "x := poisson(1)",
       .answers = {{"Pr[x % 2 = 0]", "(1+exp(-2))/2"}, {"Var[x]", "1"}, {"E[x^3]", "5"}}},
      {.program = "x := geometric(1/2); if (x % 2 = 0) { x := x/2 } else { x := (x-1)/2 }",
       .answers = {{"marginal[x]", "3/(4-X)"}}},
      {.program = "nat x; nat y; rparam p; {y := x} [p] {y := 0}",
       .input = "exp(X - 1)",
       .answers = {{"E[y]", "p"}, {"Pr[y = 0]", "1-p+p*exp(-1)"}}},
      {.program = "x := x + 1", .input = "X/3", .answers = {{"mass", "1/3"}, {"E[x]", "2/3"}}},
      {.program = "x := x + 1", .input = "1/(1-X)", .verdict = Verdict::Error},
      {.program = "y := x", .input = "1 - sqrt(1 - X)", .answers = {{"E[x]", "inf"}, {"Pr[y = 2]", "1/8"}}},
      {.program = "while (x = 0) { {x := 1} [1/2] {c := c+1} }",
       .input = "1/(2-C)",
       .answers = {{"marginal[c]", "1/(2-C)^2"}}},
      {.program = "while (x > 0 & x < 4) { {x := x-1} [1/2] {x := x+1} }",
       .input = "1/(2-X)",
       .answers = {{"Pr[x = 0]", "1/2+3/16+1/16+1/64"}}},
      {.program = "while (i < 3) { j := 0; while (j < 2) { {j := j+1} [1/2] {skip}; c := c+1 }; i := i+1 }",
       .answers = {{"E[c]", "12"}, {"Var[c]", "12"}}},
      {.program = "while (x < 3) { x := unif(0,5) }; while (x > 0) { {x := x-1} [1/2] {c := c+1} }",
       .answers = {{"E[c]", "4"}}},
      {.program = "while (x < 4) { t := c; t := t + 2; c := t; t := 0; x := unif(0, 4) }",
       .answers = {{"E[c]", "10"}}},
      {.program = "while (x < 4) { x := unif(0, 4); s := s + x*x }", .answers = {{"E[s]", "30"}}},
      {.program = "r := unif(1,6); q := unif(1,6); p := r+q; if (p = 7 || p = 11) {w := 1} else if (p > 3 & "
                  "p < 12) { s := 0; while (s != 7 & s != p) { r := unif(1,6); q := unif(1,6); s := r+q }; "
                  "if (s = p) {w := 1} }",
       .goals = "ast",
       .answers = {{"Pr[w = 1]", "244/495"}}},
      {.program = "x := unif(0,3); {skip} [x/2] {skip}", .verdict = Verdict::Error},
      {.program = "x := unif(0,3); {skip} [1/x] {skip}", .verdict = Verdict::Error},
      {.program = "{x := 10^12} [1/2] {x := 1}"},
      {.program = "while (x = 0) { {x := 1} [1/2] {c := c + 1000000} }",
       .answers = {{"E[c]", "1000000"}, {"Var[c]", "2*10^12"}}},
      {.program = "x := unif(1, 1000000)", .answers = {{"E[x]", "1000001/2"}, {"Pr[x <= 10]", "1/100000"}}},
      {.program = "x := geometric(3/4)", .answers = {{"E[2^x]", "3/2"}, {"E[5^x]", "inf"}}},
      {.program = "nat x; nparam n; rparam p; x := binomial(n, p)",
       .answers = {{"E[x]", "n*p"}, {"Var[x]", "n*p*(1-p)"}}},
      {.program = "while (x > 0) { { x := x - 1 } [2/3] { x := x + 1 }; c := c + 1 }",
       .invariant = "C^c*((3-sqrt(9-8*C^2))/(2*C))^x",
       .input = "x=2",
       .answers = {{"E[c]", "6"}, {"Var[c]", "48"}}},
      {.program = "while (x > 0) { { x := x - 1 } [3/4] { x := x + 2 }; c := c + 1 }",
       .invariant = "let T = fix(T, 3*C/4 + C*T^3/4)\notherwise: C^c*T^x",
       .input = "x=1",
       .answers = {{"E[c]", "4"}, {"mass", "1"}, {"Pr[c = 4]", "27/256"}}},
      {.program = "x := 27; while (x > 1) { if (x % 2 = 0) { x := x/2 } else { x := 3*x + 1 }; {c := c+1} "
                  "[1/2] {skip} }",
       .goals = "ast",
       .answers = {{"E[c]", "111/2"}}},
      {.program = "r := 1; b := 1; n := 30; while (n > 0) { {r := r+1} [r/(r+b)] {b := b+1}; n := n-1 }",
       .goals = "ast",
       .answers = {{"Pr[r = 7]", "1/31"}, {"E[r]", "16"}}},
      {.program = "x := 3; while (0 < x & x < 20) { x := binomial(20, x/20) }",
       .goals = "ast",
       .answers = {{"Pr[x = 20]", "3/20"}}},
      {.program = "x := 10; while (x > 0) { {x := x-1} [x/10] {x := x+1}; c := c+1 }",
       .goals = "ast",
       .answers = {{"mass", "1"}}},
      {.program = "while (s < 3) { b := bernoulli(1/2); if (s = 0) { s := b } else if (s = 1) { if (b = 0) { "
                  "s := 2 } } else { s := 3*b }; b := 0; c := c+1 }",
       .goals = "ast",
       .answers = {{"E[c]", "10"}, {"Var[c]", "58"}, {"marginal[c]", "C^3/(8-8*C+2*C^2-C^3)"}}},
      {.program = "while (x < 3) { t := geometric(1/2); c := c + t; t := 0; x := unif(0,3) }",
       .answers = {{"E[c]", "4"}, {"Pr[c = 0]", "1/5"}}},
      {.program = "while (x < 3) { t := poisson(2); c := c + t; t := 0; x := unif(0,3) }",
       .answers = {{"E[c]", "8"}, {"Var[c]", "56"}}},
  });
}

TEST(Verify, SamplingAndConditioningHaveTheirKnownValues) {
  expect_results({
      {.program = "x := 2; { y := 1 } [1/x] { y := 0 }", .answers = {{"Pr[y = 1]", "1/2"}}},
      {.program = "x := geometric(1/2); x := x + 4", .answers = {{"Pr[x % 2 = 0]", "2/3"}}},
      {.program = "fun id := { nat a; return a }; nat x; nat y; x := geometric(1/2); y := id(x)",
       .answers = {{"Pr[x = y]", "1"}}},
      {.program = "n := poisson(6); k := binomial(n, 1/3); m := n - k",
       .answers = {{"marginal[m]", "exp(4*(M - 1))"},
                   {"independent[k, m]", "true"},
                   {"Pr[n = 2]", "18*exp(-6)"}}},
      {.program = "n := geometric(1/2); n := n + 2; k := binomial(n, 1/4); m := n - k",
       .answers = {{"E[m]", "9/4"}, {"Pr[m = 0]", "1/28"}, {"E[k*n]", "11/4"}}},
      {.program = "n := poisson(2); observe(n > 0); k := binomial(n, 1/2); m := n - k",
       .answers = {{"Pr[k % 2 = 1]", "1/2"}, {"Pr[m = 0]", "1/(e + 1)"}}},
      {.program = "x := 3; x := 1/2 * x", .verdict = Verdict::Error},
      {.program = "nat x [0, 3]; x := unif(0, 4)", .verdict = Verdict::Error},
      {.program = "n := poisson(3); k := binomial(n, 1/3); observe(k = 2)",
       .answers = {{"E[n]", "4"}, {"Var[n]", "2"}}},
      {.program = "n := geometric(1/2); k := poisson(n)",
       .answers = {{"E[k]", "1"}, {"Pr[k = 0]", "1/(2-exp(-1))"}}},
      {.program = "n := geometric(1/2); k := poisson(2*n); observe(k = 1)",
       .answers = {{"Pr[n = 1]", "(1-exp(-2)/2)^2"}}},
      {.program = "n := unif(1,4); k := unif(0, n)", .answers = {{"E[k]", "5/4"}}},
      {.program = "n := unif(1,3); k := geometric(1/n)", .answers = {{"E[k]", "1"}}},
      {.program = "p := poisson(50); loop(3) { n := poisson(10); p := binomial(p, 1/2); p := p + n; o := "
                  "binomial(p, 1/5); observe(o = 5) }",
       .answers = {{"mass", "1"}}},
      {.program = "s := bernoulli(1/2); loop(25) { if (s = 1) { s := bernoulli(4/5); o := poisson(3) } else "
                  "{ s := bernoulli(1/5); o := poisson(1) }; observe(o = 2) }",
       .answers = {{"mass", "1"}}},
      {.program = "x := bernoulli(1/2); query { y := unif(0,3); observe(y > x) }",
       .answers = {{"Pr[x = 1]", "1/2"}, {"Pr[y = 3]", "5/12"}}},
      {.program = "n := unif(1,3); loop(n) { c := c + 2 }", .answers = {{"E[c]", "4"}}},
      {.program = "while (x > 0) { x := binomial(x, 1/2) }", .invariant = "1", .goals = "exact ast"},
      {.program = "while (n > 0) { t := geometric(1/3); c := c + t; t := 0; n := n - 1 }",
       .invariant = "case n > 0: C^c/(3-2*C)^n",
       .goals = "exact ast"},
      {.program = "while (x = 1) { {x := 0} [1/2] {c := c+1; observe(c % 3 != 0)} }",
       .input = "x=1",
       .answers = {{"E[c]", "4/7"}}},
      {.program = "while (x > 0) { t := bernoulli(1/3); x := x - 1 + 2*t; t := 0; c := c + 1 }",
       .invariant = "case x > 0: C^c*((3-sqrt(9-8*C^2))/(2*C))^x",
       .goals = "exact ast"},
      {.program = "fun coin := { nat a; nat b; while (a = b) { a := bernoulli(1/3); b := bernoulli(1/3) }; "
                  "return a }; nat x; nat y; x := coin(); y := coin()",
       .answers = {{"Pr[x + y = 1]", "1/2"}}},
      {.program = "x := 1; observe(x = 2)"},
      {.program = "n := geometric(1/2); k := iid(geometric(1/2), n); m := iid(poisson(2), k)",
       .answers = {{"E[m]", "2"}}},
  });
}

}  // namespace
}  // namespace pgf
