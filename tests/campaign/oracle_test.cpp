// A campaign that finds nothing means something only if the reference is right and the oracle objects to
// lies.
#include <gmock/gmock.h>

#include "tests/campaign/harness/oracle.hpp"
#include "tests/campaign/harness/trial.hpp"

namespace pgf::campaign {
namespace {

using testing::HasSubstr;

const std::string kGeometric = "nat x, c; while (x = 1) { { x := 0 } [1/2] { skip }; c := c + 1 }";
const std::string kDrift = "nat x; while (x > 0) { { x := x - 1 } [1/3] { x := x + 1 } }";

Series series_of(const std::string& formula) {
  Series series =
      reference::Evaluator().series(parse_formula(parse_problem({"p.pgcl", "nat c, d"}, {}), formula));
  reference::require_power_series(series);
  return series;
}

Outcome outcome_of(const std::string& program) {
  const Problem problem = parse_problem({"p.pgcl", program}, {});
  return reference::Interpreter(problem, {}, {.rounds = 10, .draws = 10}).run(Input());
}

TEST(Reference, ExpandsSeriesToKnownCoefficients) {
  const std::vector<std::tuple<std::string, long, Rational>> table = {
      {"1/(1 - C - C^2)", 10, 89},
      {"(1 - sqrt(1 - 4*C))/(2*C)", 6, 132},
      {"fix(T, 1 + C*T^2)", 6, 132},
      {"fix(T, 1 + C*T^3)", 4, 55},
      {"fix(T, C/2 + T/2)", 1, 1},
      {"fix(T, 1/3 + 2*T^2/3)", 0, {1, 2}},
      {"exp(exp(C) - 1)", 5, {52, 120}},
      {"exp(C + 2) / e^2", 3, {1, 6}},
      {"-log(2 - 2*C) + log(8)/3", 0, 0},
      {"-log(1 - C)", 7, {1, 7}},
      {"sqrt(2 + 2*C) * sqrt(2)", 1, 1},
      {"prod(k, 1, 4, C + k - 1)", 2, 11},
      {"sum(k, 0, inf, binom(k + 2, 2) * C^k)", 3, 10},
      {"C^1000 / (1 - C)^30", 1002, 465}};
  for (const auto& [formula, degree, expected] : table) {
    const Real found = series_of(formula).coefficient(Monomial::of_variable(0).pow(degree));
    EXPECT_FALSE(differ(found, expected)) << formula << " has " << found.str();
    EXPECT_LT(found.upper() - found.lower(), Rational(1, 10000000)) << formula;
  }
  for (const char* formula : {"1/C", "D/C", "(1 + sqrt(1 - C))/C", "sqrt(C)", "log(C)", "0^-1", "(0 - 1)!"}) {
    EXPECT_THROW(series_of(formula), Meaningless) << formula;
  }
}

TEST(Reference, AccountsForAllMass) {
  const Outcome outcome = outcome_of(
      "x := unif(0, 3); observe(x != 0); if (x = 1) { abort };"
      "while (x = 2) { skip }; while (x = 3) { { x := 4 } [1/2] { c := c + 1 } }");
  EXPECT_EQ(outcome.rejected.exact(), Rational(1, 4));
  EXPECT_EQ(outcome.diverged.exact(), Rational(1, 2));
  EXPECT_EQ(reference::mass_of(outcome.unresolved).exact(), Rational(1, 4096));
  EXPECT_EQ(reference::mass_of(outcome.final).exact(), Rational(1023, 4096));
  EXPECT_EQ(outcome.final.at({4, 2}).exact(), Rational(1, 32));
  EXPECT_EQ(outcome_of("query { x := binomial(2, 1/2); observe(x > 0) }").final.at({2}).exact(),
            Rational(1, 3));
  for (const char* program :
       {"x := 1/2", "{ skip } [3/2] { skip }", "bool b; b := 2", "x := iid(2 - s, 1)"}) {
    EXPECT_THROW(outcome_of(program), Meaningless) << program;
  }
}

struct Lie {
  std::string program;
  std::string invariant;
  Claim claim;
  std::string objection;
};

Claim answering(const std::string& query, Answer::Kind kind, const std::string& value) {
  return {
      .input = "x=1",
      .answers = {{.query = query, .kind = kind, .value = value, .exact_lower = "0", .exact_upper = value}}};
}

TEST(Oracle, ObjectsToEachKindOfFalseClaim) {
  using enum Answer::Kind;
  const Claim exact{.relation = Relation::Exact};
  const Claim ast{.termination = Termination::Ast};
  const std::vector<Lie> table = {
      {kGeometric, "case x = 1: C^c * 2*C/(3 - C)", {}, "not inductive"},
      {kGeometric, "case x = 1: C^c * C/(2 - C) * (1 - [c = 40]/1000)", {}, "not inductive"},
      {kGeometric, "case x = 1: C^c * C/(2 - C) + 0/c", {}, "meaningless"},
      {"while (x = 1) { skip }", "case x = 1: -1", {}, "negative"},
      {kDrift, "case x <= 20: 1 otherwise: inf", {}, "reaches inf"},
      {"while (x > 0) { { x := x - 1 } [x/5] { skip } }",
       "post 1 otherwise: 1 + 0*[x = 9]",
       {},
       "meaningless"},
      {"rparam p; nat x; while (x > 0) { { x := x - 1 } [p] { x := x + 1 } }",
       "assume p <= 0.43 & p >= 0.42 otherwise: (3/4)^x",
       {},
       "not inductive"},
      {kGeometric, "case x = 1: C^c * C/(1 - C)", exact, "no fixed point"},
      {"while (x = 1) { c := c + 1 }", "case x = 1: 1", exact, "not exact"},
      {kDrift, "1", exact, "not the least"},
      {"while (x > 0) { { x := 0 } [1/2] { x := 2*x } }", "post x otherwise: x", exact, "not the least"},
      {"while (x = 1) { c := c + 1 }", "", ast, "diverges"},
      {kDrift, "", ast, "diverges"},
      {"while (x > 0) { { x := 0 } [1/(x + 1)^2] { x := x + 1 } }", "", ast, "diverges"},
      {kGeometric,
       "",
       {.termination = Termination::NonAst, .witness = Witness{{{"x", "1"}}, {}, "0.999"}},
       "mass is too small"},
      {kGeometric, "", answering("Pr[c = 3]", Equal, "0.1251"), "wrong answer"},
      {kGeometric, "", answering("E[c]", Equal, "2.1"), "wrong answer"},
      {kGeometric, "", answering("E[c]", Equal, "inf"), "wrong answer"},
      {kGeometric, "", answering("E[c]", AtMost, "1.999"), "wrong answer"},
      {kGeometric, "", answering("E[c]", Interval, "1999/1000"), "wrong answer"},
      {kGeometric, "", answering("Var[c]", Equal, "3"), "wrong answer"},
      {kGeometric, "", answering("pgf", Equal, "C/(2 - C) + C^5/1000"), "wrong answer"},
      {"x := bernoulli(1/2); y := x", "", answering("independent[x, y]", Equal, "true"), "wrong answer"},
      {"x := bernoulli(1/2); y := 1", "", answering("independent[x, y]", Equal, "false"), "wrong answer"},
      {"x := unif(0, 2); observe(x > 0)", "", answering("Pr[x = 1]", Equal, "1/3"), "wrong answer"}};
  for (const Lie& lie : table) {
    const std::vector<File> invariants(lie.invariant.empty() ? 0 : 1, {"invariant", lie.invariant});
    EXPECT_THAT(([&] {
                  judge_claim({"p.pgcl", lie.program}, invariants, lie.claim);
                }),
                testing::ThrowsMessage<Objection>(HasSubstr(lie.objection)))
        << lie.program << " with " << lie.invariant;
  }
}

TEST(Oracle, ObjectsToFalseCounterexamples) {
  const Request request =
      Case::parse("--program " + kGeometric + " --invariant case x = 1: C^(c + 1)/(2 - C)").request();
  const Valuation state = {{"x", "1"}, {"c", "0"}};
  for (const Counterexample& found :
       std::vector<Counterexample>{{"defined", 1, state},
                                   {"nonnegative", 1, state, {}, "C", "0", "-1"},
                                   {"inductive", 1, state, {}, "C", "1", "1/2"},
                                   {"ast", 0, {{"x", "0"}}}}) {
    EXPECT_THROW(judge_counterexample(request, found), Objection) << found.obligation;
  }
  EXPECT_THROW(judge_error(request, "an error"), Objection);
}

TEST(Shrinking, KeepsOnlyWhatTheFailureNeeds) {
  const auto aborts = [](const Case& given) {
    try {
      return !outcome_of(given.option("program")).diverged.is_zero();
    } catch (const InputError&) {
      return false;
    } catch (const Meaningless&) {
      return false;
    }
  };
  const Case small = shrunk(
      Case::parse("--program x := 1; { y := x + 2 } [1/2] { skip }; abort; x := 2 --query mass"), aborts);
  EXPECT_EQ(Case::parse(small.line()).line(), "--program abort");
}

}  // namespace
}  // namespace pgf::campaign
