#include "certify/synthesis/synthesis.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "frontend/parse.hpp"
#include "pgfverify/verify.hpp"
#include "tests/support/interpreter.hpp"

namespace pgf {
namespace {

using ::testing::HasSubstr;

struct Example {
  std::string name;
  std::string program;
  std::string expected;  // A part of the invariant, or of the obstacle.
  std::string shape;     // The user's invariant, with unknowns.
  std::string input;
};

std::string name_of(const ::testing::TestParamInfo<Example>& info) { return info.param.name; }

Draft draft_of(const std::string& program, Solver& solver) {
  return {{.program = {"p.pgcl", program}}, solver, false};
}

/// Each coefficient of the outermost loop's invariant lies between what the interpreter has seen end, and
/// that plus what it has not followed. Where each round counts, the first coefficients have no such gap.
void expect_output(const std::string& program, const std::string& invariant, const std::vector<long>& values,
                   bool counts_rounds = false) {
  constexpr long kRounds = 14;
  constexpr long kDepth = 10;
  const Problem problem = parse_problem({"p.pgcl", program}, {{"i.inv", invariant}});
  if (std::ranges::any_of(problem.parameters, &Parameter::unknown)) return;
  const std::vector<Rational> parameters(problem.parameters.size(), Rational(2, 5));
  reference::State start(problem.variables.size());
  std::copy_n(values.begin(), std::min(values.size(), start.size()), start.begin());
  const reference::Outcome outcome =
      reference::Interpreter(problem, parameters,
                             {.rounds = kRounds, .draws = 10, .width = 150, .work = 8000})
          .run_loop(0, start);
  const reference::Series series =
      reference::Evaluator(parameters, kDepth).cases(problem.loops[0], start).value();
  reference::Series seen(outcome.rejected, reference::Monomial::reject());
  for (const auto& [state, mass] : outcome.final) seen.add(reference::Monomial::of_state(state), mass);
  const reference::Series gap = series - seen;
  for (const auto& [monomial, excess] : gap.terms()) {
    const bool is_settled = counts_rounds && monomial.degree < kRounds;
    const reference::Real room = is_settled ? 0 : reference::mass_of(outcome.unresolved);
    EXPECT_FALSE(is_below(excess, 0) || is_below(room, excess))
        << monomial.str() << " is off by " << excess.str();
  }
}

Request request_for(const Example& example) {
  Request request{.program = {"p.pgcl", example.program}, .input = example.input};
  const bool is_program = example.shape.find(":=") != std::string::npos;
  if (!example.shape.empty()) request.invariants = {{is_program ? "i.pgcl" : "i.inv", example.shape}};
  return request;
}

/// Returns the invariant that was found, once it has also verified as the user's.
std::string found_twice(Request request) {
  const Report first = verify(request);
  EXPECT_EQ(first.verdict, Verdict::Verified) << first.message;
  EXPECT_FALSE(first.claim.value_or(Claim()).only_for_start);
  request.invariants = {{"found.inv", first.found_invariant}};
  const Report second = verify(request);
  EXPECT_EQ(second.verdict, Verdict::Verified) << second.message << "\n" << first.found_invariant;
  return first.found_invariant;
}

std::string walk(const std::string& chance, const std::string& up, const std::string& rest = "") {
  return fmt::format("while (x > 0) {{ {{ x := x - 1 }} [{}] {{ {} }}; {} }}", chance, up, rest);
}

constexpr const char* kUp = "x := x + 1";
constexpr const char* kCount = "c := c + 1";

class Exact : public ::testing::TestWithParam<Example> {};

TEST_P(Exact, IsTheOutputAndVerifiesAgain) {
  Request request = request_for(GetParam());
  request.prove_exact = true;
  const std::string invariant = found_twice(request);
  EXPECT_THAT(invariant, HasSubstr(GetParam().expected));
  for (const std::vector<long>& start : {std::vector{1L}, {3L, 1L}, {0L, 2L}})
    expect_output(GetParam().program, invariant, start);
}

std::vector<Example> modes() {
  return {
      {"Geometric", "while (x = 1) { { x := 0 } [1/3] { c := c + 2 } }", "case x = 1: C^c/(3 - 2*C^2)"},
      {"Residues", "while (x % 3 != 0) { { x := x + 1 } [1/4] { x := x + 2 } }", "case x % 3 = 2"},
      {"Trap", "while (x > 0) { if (x = 1) { { x := 0 } [1/3] { x := 2 } } }", "case x >= 2: 0"},
      {"TrapForOneParameter", "while (x = 1) { { x := 0 } [p] { skip } }", "case p = 0 & x = 1: 0"},
      {"Swap", "while (f > 0) { { f := 0 } [1/2] { t := a; a := b; b := t } }", "A^b*B^a"},
      {"ResetCounter", "while (x > 0) { { x := 0 } [1/3] { { c := c + 1 } [1/2] { c := 0 } } }",
       "C^c/(3 - C)"},
      {"UntouchedInProbability", "while (x = 1) { { x := 0 } [1/(k + 1)] { c := c + 1 } }", "1 + k - k*C"},
      {"Observe", "while (x < 4) { x := unif(1, 4); c := c + 1; observe(x != 1) }", "REJECT/2"},
      {"LongChain", "while (x < 6) { { x := x + 1 } [2/3] { x := x - 1 }; c := c + 1 }", "let A"},
  };
}

std::vector<Example> counters() {
  return {
      {"NegativeBinomial", walk("p", kCount), "(p/(1 - C + p*C))^x"},
      {"Walk", walk("2/3", kUp, kCount), "(3 - sqrt(9 - 8*C^2))/(2*C)"},
      {"WalkWithAnyDrift", walk("p", kUp), "(p/(1 - p))^x"},
      {"Jumps", walk("3/4", "x := x + 3", kCount), "fix(T, "},
      {"PoissonQueue", "while (x > 0) { y := poisson(1/2); x := x + y - 1; y := 0; c := c + 1 }", "exp(T/2)"},
      {"Generations", "while (x > 0) { c := c + x; x := binomial(2*x, 1/2) }", "sqrt(4 - 4*C)"},
      {"Nested",
       "while (x > 0) { y := 1; while (y = 1) { { y := 0 } [2/3] { x := x + 1 } }; x := x - 1; c := c + 1 }",
       "loop 2:"},
      {"RepeatedWalk",
       "while (f = 1) { y := 1; while (y > 0) { { y := y - 1 } [1/2] { y := y + 1 }; c := c + 1 }; f := "
       "bernoulli(1/2) }",
       "sqrt"},
      {"Difference", "while (x < n) { { x := x + 1 } [1/3] { c := c + 1 } }", "^(n - x)"},
      {"BothSides", "while (x != y) { { x := x + 1 } [1/2] { y := y + 1 } }", "case x < y"},
      {"UpToAConstant", "while (x < 60) { { x := x + 1 } [1/2] { skip } }", "X^60"},
      {"ModesNeedARank",
       "while (x > 0) { if (m = 0) { m := unif(1, 2) } else if (m = 1) { x := x - 1; m := 0 } else { x := x "
       "+ 2; m := 0 } }",
       "rank "},
      {"ModesTakeTurns", "while (x > 0) { if (t = 0) { c := c + 1; t := 1 } else { t := 0 }; x := x - 1 }",
       "x % 2 = 1"},
      {"Threshold", "while (x > 0) { { x := x - 1 } [1/3 + [x < 3]/3] { x := x + 1 } }", "case x = 2: 8/11"},
      {"Catastrophe", walk("1/3", "{ x := x + 1 } [3/4] { x := 0 }", kCount), "sum(k"},
      {"StopsAtAnyLevel", "while (x > 0 & f = 0) { { x := x - 1 } [1/2] { f := 1 }; c := c + 1 }", "sum(k"},
      {"ObserveInAWalk", walk("1/2", "{ x := x + 1 } [1/2] { observe(false) }", kCount), "REJECT"},
      {"TwoDown", "while (x >= 2) { { x := x - 1 } [3/4] { x := x - 2 } }", "(-1/4)^x"},
      {"TwoDownCounted", "while (x >= 2) { { x := x - 1 } [1/2] { x := x - 2; c := c + 1 } }",
       "sqrt(1 + 8*C)"},
      {"TwoDownOneUp", "while (x >= 2) { { x := x - 2 } [1/2] { x := x + 1 } }", "sqrt(5)"},
      {"Product", "while (n > 0) { { c := c + n } [1/(n + 1)] { skip }; n := n - 1 }", "prod(k"},
      {"Coupons", "while (x < n) { { x := x + 1 } [(n - x)/n] { skip }; c := c + 1 }", "prod(k"},
      {"Telescope", walk("x/(2*x + 2)", kUp), "1/(x + 1)"},
      {"BirthAndDeath", walk("1/(x + 1)", kUp), "1/k!"},
  };
}

std::vector<Example> shapes() {
  return {
      {"Rational", walk("1/4", kCount), "assume v = 3/4", "unknown u, v\nC^c * (u/(1 - v*C))^x"},
      {"LeastRoot", walk("1/5", kUp), "assume r = 1/4", "unknown r\nr^x"},
      {"Family", walk("1/4", kUp), "assume a = 0", "unknown a, b, r\na + b*r^x"},
      {"Irrational", walk("1/2", "x := x + 2"), "sqrt(5)", "unknown r\nr^x"},
      {"Cubic", walk("1/2", "x := x + 3"), "fix(", "unknown r\nr^x"},
      {"UnderARoot", walk("1/2", kUp, kCount), "assume a = 1",
       "unknown a\nC^c * ((1 - sqrt(1 - a*C^2))/C)^x"},
      {"Program", walk("1/3", kCount), "assume q = 1/3", "t := iid(geometric(q), x); c := c + t; x := 0"},
      {"WithParameter", walk("p", kCount), "(1 - p)*C", "unknown u, v\nC^c * (u/(1 - v*C))^x"},
  };
}

INSTANTIATE_TEST_SUITE_P(Modes, Exact, ::testing::ValuesIn(modes()), name_of);
INSTANTIATE_TEST_SUITE_P(Counters, Exact, ::testing::ValuesIn(counters()), name_of);
INSTANTIATE_TEST_SUITE_P(Unknowns, Exact, ::testing::ValuesIn(shapes()), name_of);

class Escape : public ::testing::TestWithParam<Example> {};

TEST_P(Escape, HasAWitness) {
  Request request = request_for(GetParam());
  request.prove_non_ast = true;
  EXPECT_THAT(found_twice(request), HasSubstr(GetParam().expected));
}

std::vector<Example> escapes() {
  return {
      {"Counted", walk("1/x", kUp, kCount), "post 1"},
      {"FromTheInput", walk("1/(x + 1)", "x := 2*x"), "case x = 1", "", "x=1"},
      {"ForSomeParameter", "while (x > 0) { { x := x - 2 } [p] { x := x + 3 }; c := c + 1 }", "case p = "},
      {"TwoExits",
       "while (x > 0 & y > 0) { { { x := x - 1 } [1/4] { x := x + 1 } } [1/2] { { y := y - 1 } [1/4] { y := "
       "y + 1 } } }",
       "post 1", "", "x=1,y=1"},
      {"Modes",
       "while (x > 0) { if (m = 0) { x := x - 1 } else { x := x + 2 }; { m := 1 - m } [1/3] { skip }; { x := "
       "x - 1 } [1/9] { c := c + 1 } }",
       "m = 0"},
      {"ShapeWithoutLeastFixedPoint", "while (x > 0) { { x := x - 2 } [1/4] { x := x + 1 } }",
       "assume r = ", "unknown r\npost 1\ncase x > 0: r^(x - 1)"},
  };
}

INSTANTIATE_TEST_SUITE_P(Loops, Escape, ::testing::ValuesIn(escapes()), name_of);

TEST(Synthesis, FindsNoEscapeFromALoopThatEnds) {
  Solver solver;
  EXPECT_FALSE(bound_escape(draft_of("while (x > 0) { { x := x - 2 } [3/5] { x := x + 3 } }", solver), 0));
}

TEST(Synthesis, NoValuesFitAWrongShapeOrAnAssumption) {
  for (const char* shape : {"unknown u\nu * C^c", "unknown u\nassume u < 0\nC^c * (u/(2 - C))^x"}) {
    const Report report = verify(request_for({"", walk("1/2", kCount), "", shape}));
    EXPECT_NE(report.verdict, Verdict::Verified) << shape;
  }
}

TEST(Synthesis, ValuesThatFailRefuteNothing) {
  const std::string loops = "nat x, y; while (x > 0) { x := 0 }; while (y > 0) { y := 0 }";
  const auto verdict = [&](const std::string& first, const std::vector<std::string>& given) {
    const std::string text =
        "unknown u\nloop 1:\ncase x > 0: " + first + "\nloop 2:\ncase y > 0: (1 + (u - 1)*(u - 2))*X^x";
    return verify({.program = {"p", loops}, .invariants = {{"i", text}}, .parameters = given}).verdict;
  };
  for (const char* first : {"u*Y^y", "(3 - u)*Y^y"}) {
    EXPECT_NE(verdict(std::string(first) + "/2", {}), Verdict::Refuted) << first;
  }
  EXPECT_EQ(verdict("u*Y^y/2", {"u=2"}), Verdict::Verified);
  EXPECT_EQ(verdict("u*Y^y/2", {"u=1"}), Verdict::Refuted);
  EXPECT_EQ(verdict("Y^y/2", {}), Verdict::Refuted);
}

TEST(Synthesis, AnUnknownThatIsNotSolvedForRefutesNothing) {
  for (const char* text : {"case x > u: (1/2)^x\ncase x > 0: 1/2", "post u\ncase x > 0: (1/2)^x",
                           "assume u = 1/2 || u = 1/3\ncase x > 0: u^x"}) {
    const Report report = verify(
        {.program = {"p", walk("1/3", kUp)}, .invariants = {{"i", std::string("unknown u\n") + text}}});
    EXPECT_NE(report.verdict, Verdict::Refuted) << text;
  }
}

TEST(Synthesis, ARangeThatAChosenValueNarrowsRefutesNoGoal) {
  const Report report =
      verify({.program = {"p", "while (x = 1) { { x := 0 } [p] { x := 1 } }"},
              .invariants = {{"i", "unknown u\nassume p >= u\ncase x = 1: [p > 0]*(2 - u)"}},
              .prove_non_ast = true});
  EXPECT_NE(report.verdict, Verdict::Refuted);
}

TEST(Synthesis, AnIrrationalValueMustMeetTheAssumptions) {
  Request request{.program = {"p", walk("1/2", "x := x + 2")},
                  .invariants = {{"i", "unknown u\ncase x > 0: u^x"}}};
  request.assumptions = {"u < 1/2"};
  EXPECT_EQ(verify(request).verdict, Verdict::Unknown);
  request.assumptions = {"u < 3/4"};
  EXPECT_EQ(verify(request).verdict, Verdict::Verified);
  request.assumptions = {};
  request.input = "u*X";
  EXPECT_EQ(verify(request).verdict, Verdict::Verified);
}

TEST(Synthesis, AValueKeepsTheProofsOfLaterLoops) {
  const Report report = verify(
      {.program = {"p", walk("1/3", kUp) + "; while (y > 0) { y := 0 }"},
       .invariants = {{"i",
                       "unknown v\nassume v > 1/4\nloop 1:\ncase x > 0: Y^y*v^x\nloop 2:\ncase y > 0: X^x"}},
       .prove_exact = true});
  EXPECT_EQ(report.verdict, Verdict::Verified) << report.message;
}

TEST(Synthesis, TheFoundFileDeclaresEachUnknown) {
  Request request{.program = {"p", walk("1/3", kUp)},
                  .invariants = {{"i", "unknown u, v\nrank v*x\ncase x > 0: u^x"}}};
  request.invariants[0].contents = verify(request).found_invariant;
  EXPECT_EQ(verify(request).verdict, Verdict::Verified);
}

TEST(Synthesis, NamesTheObstacleWithLittleWork) {
  const std::vector<std::pair<std::string, std::string>> loops{
      {"while (0 < x & x < 5000) { { x := x - 1 } [1/2] { x := x + 1 } }", "x moves between two barriers"},
      {"while (x + y > 0) { { x := x - 1 } [1/2] { y := y - 1 } }", "two unbounded counters"},
      {"while (x > 2) { { x := x - 1 } [1/2] { x := x - 3 } }", "fall by more than one step"},
      {"while (x > 0) { { x := x - 1 } [1/2] { x := 2*x } }", "the steps of x grow"},
      {"while (f = 0) { f := bernoulli(1/2); c := 2*c + 1 }", "c is no plain counter"},
      {"while (s < n) { { s := s + 1 } [1/2] { s := 0 } }", "depends on n"},
      {"while (x*y > z) { z := z + 1 }", "not linear"},
      {"while (a = 0 || b = 0 || c = 0 || d = 0 || e = 0 || f = 0 || g = 0 || h = 0 || i = 0) { a := 1 }",
       "tests 9 variables"},
      {"while (a = 1 || b = 1 || c = 1 || d = 1 || e = 1 || f = 1) { a := 0 }", "kinds of states"},
  };
  for (const auto& [program, obstacle] : loops) {
    Solver solver;
    const Draft draft = draft_of(program, solver);
    const Budget budget(kLittleWork);
    EXPECT_THAT(solve_loop(draft, 0, Need::Required).obstacle, HasSubstr(obstacle)) << program;
  }
}

TEST(Synthesis, TheSkeletonHasTheCasesOfTheLoop) {
  const std::string program = "while (x + y > 0) { if (x > 0) { x := x - 1 } else { y := y - 1 } }";
  Solver solver;
  const std::string text = skeleton(draft_of(program, solver));
  EXPECT_THAT(text, HasSubstr("case x = 0 & y >= 1: inf"));
  EXPECT_TRUE(parse_problem({"p.pgcl", program}, {{"i.inv", text}}).loops[0].invariant);
}

/// One counter that falls by at most 1, with a threshold, a mode or a way out.
std::string random_loop(std::mt19937& random) {
  const auto below = [&](unsigned limit) { return random() % limit; };
  const auto choice = [&](const std::string& left, const std::string& right) {
    const auto parts = 2 + below(4);
    return fmt::format("{{ {} }} [{}/{}] {{ {} }}", left, 1 + below(parts - 1), parts, right);
  };
  const auto step = [&] {
    const std::vector<std::string> others{"skip",       "x := x + 1", "x := x + 2",
                                          "d := d + 1", "abort",      "x := 0"};
    const std::string& other = others[below(others.size())];
    return choice("x := x - 1", choice(others[below(3)], other));
  };
  const std::string first = step();
  const std::string second = step();
  const std::vector<std::string> bodies{
      first, fmt::format("if (x < {}) {{ {} }} else {{ {} }}", 2 + below(2), first, second),
      fmt::format("if (m = 0) {{ {} }} else {{ m := 0; {} }}", choice("x := x - 1", "m := 1"), second)};
  return fmt::format("nat x; nat m; nat c; nat d; while (x > 0) {{ {}; c := c + 1 }}", bodies[below(3)]);
}

TEST(Synthesis, RandomLoopsHaveTheCoefficientsOfTheInterpreter) {
  constexpr int kLoops = 40;
  std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  for (int i = 0; i < kLoops; ++i) {
    const std::string program = random_loop(random);
    SCOPED_TRACE(program);
    Solver solver;
    const Solution solution = solve_loop(draft_of(program, solver), 0, Need::Required);
    EXPECT_EQ(solution.obstacle, "");
    if (!solution.draft) continue;
    for (const std::vector<long>& start : {std::vector{1L}, {2L, 1L}, {4L}})
      expect_output(program, found_invariant(*solution.draft), start, true);
  }
}

}  // namespace
}  // namespace pgf
