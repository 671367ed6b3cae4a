// The laws of the forward semantics on random programs, and programs that are easily misread.
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/campaign/harness/grammar.hpp"
#include "tests/campaign/harness/oracle.hpp"
#include "tests/campaign/harness/trial.hpp"

namespace pgf::campaign {
namespace {

constexpr int kPrograms = 40;
const std::string kNames = "nat x, y, c; ";

/// Without parameters, and without `observe`, after which answers are normalised and so not linear.
std::string random_code(const std::string& pattern, Random& random) {
  for (;;) {
    std::string code = generate(pattern, random);
    const auto is_unwanted = [](const std::string& word) {
      return word == "p" || word == "q" || word == "m" || word == "observe";
    };
    if (std::ranges::none_of(tokens_of(code), is_unwanted)) return code;
  }
}

Series series_of(const std::string& formula) {
  static const Problem names = parse_problem({"names.pgcl", kNames}, {});
  return reference::Evaluator({}, 8).series(parse_formula(names, formula));
}

/// Throws Undecided if the verifier has no exact answer.
Series answer(const std::string& code, const std::string& input, const std::string& query = "pgf") {
  const Report report = verify(
      {.program = {"p.pgcl", kNames + code}, .input = input, .queries = {query}, .timeout_seconds = 1});
  EXPECT_NE(report.verdict, Verdict::Error) << report.message;
  if (!report.claim || report.claim->answers.at(0).kind != Answer::Kind::Equal)
    throw Undecided(report.message);
  return series_of(report.claim->answers[0].value);
}

bool is_at_most(const Series& low, const Series& high) {
  const Series slack = high - low;
  return std::ranges::none_of(slack.terms(), [](const auto& term) { return is_below(term.second, 0); });
}

bool are_equal(const Series& a, const Series& b) { return is_at_most(a, b) && is_at_most(b, a); }

/// A law says nothing where there is no answer, so most programs must have one.
void for_random_programs(const std::function<void(Random&)>& law) {
  int answered = 0;
  for (int seed = 1; seed <= kPrograms; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    try {
      law(random);
      ++answered;
    } catch (const Undecided&) {
    }
  }
  EXPECT_GE(answered, kPrograms / 2);
}

TEST(Laws, TheOutputIsLinearInTheInput) {
  for_random_programs([](Random& random) {
    const std::string code = random_code(
        random.one_in(3) ? "while (x < 3) { x := x + 1; $command }" : "$command; $command", random);
    const std::string first = generate(random.one_in(3) ? "$series" : "X^$n * Y^$n", random);
    const std::string second = generate("X^$n * C^$n * (1 + Y)/2", random);
    const Series whole = answer(code, "(" + first + ")/3 + (" + second + ")/2");
    const Series parts =
        Series(Rational(1, 3)) * answer(code, first) + Series(Rational(1, 2)) * answer(code, second);
    EXPECT_TRUE(are_equal(whole, parts)) << code << " on " << first << " and " << second;
  });
}

TEST(Laws, MassNeverGrows) {
  for_random_programs([](Random& random) {
    const std::string first =
        random_code("$command; { $command } [$fraction] { if ($guard) { abort } }", random);
    const std::string both = first + random_code("; while ($stay) { $move }", random);
    const std::string input = generate("X^$n/2 + Y^$n/4", random);
    const Series between = answer(first, input, "mass");
    const Series after = answer(both, input, "mass");
    EXPECT_TRUE(is_at_most(between, Series(Rational(3, 4)))) << first;
    EXPECT_TRUE(is_at_most(Series(), after) && is_at_most(after, between)) << both;
  });
}

TEST(Laws, ALoopEqualsItsUnfoldingAndBoundsItsUnrollings) {
  for_random_programs([](Random& random) {
    const std::string guard = "(" + random_code("$stay", random) + ")";
    const std::string body = random_code("{ $move } [$fraction] { $move }; c := c + 1", random);
    const std::string input = generate("x=$k", random);
    const std::string loop = "while " + guard + " { " + body + " }";
    const auto unfolded = [&](const std::string& rest) {
      return "if " + guard + " { " + body + "; " + rest + " }";
    };
    const Series output = answer(loop, input);
    EXPECT_TRUE(are_equal(output, answer(unfolded(loop), input))) << loop;

    std::string unrolling = "if " + guard + " { abort }";
    Series previous;
    for (long rounds = 0; rounds < 3; ++rounds, unrolling = unfolded(unrolling)) {
      const Series part = answer(unrolling, input);
      EXPECT_TRUE(is_at_most(previous, part) && is_at_most(part, output)) << loop;
      // Each round raises c, so what is still missing has a higher degree.
      EXPECT_TRUE(are_equal(part.truncated(rounds + 1), output)) << loop;
      previous = part;
    }
  });
}

struct Expected {
  std::string code;
  std::string query;
  std::string value;
};

TEST(Programs, ThatAreEasilyMisreadGetTheRightAnswer) {
  const std::string id = "fun id := { nat a; return a } ";
  const std::vector<Expected> table = {
      // A probability is evaluated in the current state.
      {"x := 2; { y := 1 } [1/x] { y := 0 }", "Pr[y = 1]", "1/2"},
      {"x := unif(1, 3); { y := 1 } [1/x] { y := 0 }", "Pr[y = 1]", "11/18"},
      {"x := 3; y := bernoulli(x/(x + 1))", "E[y]", "3/4"},
      {"x := geometric(1/2); { y := 1 } [(1/2)^x] { skip }", "Pr[y = 1]", "2/3"},
      // Residues of a shifted or scaled series.
      {"x := geometric(1/2); x := x + 4", "Pr[x % 2 = 0]", "2/3"},
      {"x := geometric(1/2); x := x + 5", "Pr[x % 3 = 0]", "2/7"},
      {"x := geometric(1/2); x := 2*x + 1", "Pr[x % 4 = 1]", "2/3"},
      // A call keeps correlations and mass.
      {id + "x := unif(0, 3); y := id(x)", "Pr[x = y]", "1"},
      {id + "x := geometric(1/2); y := id(x)", "marginal[x, y]", "1/(2 - X*Y)"},
      {id + "x := bernoulli(1/3); if (x = 1) { y := id(5) }", "pgf", "2/3 + X*Y^5/3"},
      {id + "{ y := id(2) } [1/4] { y := id(y + 1) }", "mass", "1"},
      // Subtraction stops at 0.
      {"x := geometric(1/2); y := 2; x := x - y", "Pr[x = 0]", "7/8"},
      {"x := 2; y := geometric(1/2); x := x - y", "E[x]", "5/4"},
      {"x := unif(0, 2); y := unif(0, 2); x := x - y", "Pr[x = 0]", "2/3"},
      // A fraction may be assigned where its value is natural.
      {"x := 4; x := 1/2 * x", "E[x]", "2"},
      {"x := unif(0, 3); x := x*(x + 1)/2", "E[x]", "5/2"}};
  for (const auto& [code, query, value] : table) {
    SCOPED_TRACE(code);
    EXPECT_TRUE(are_equal(answer(code, "", query), series_of(value)));
  }
}

TEST(Programs, ADifferenceOfInfiniteDrawsIsRightOrUnknown) {
  const Case given =
      Case::parse("--program x := geometric(1/2); y := geometric(1/2); x := x - y --query Pr[x = 0]");
  Report report;
  EXPECT_FALSE(try_case(given, &report).is_failure());
  if (report.verdict == Verdict::Unknown) return;
  ASSERT_EQ(report.verdict, Verdict::Verified);
  const Answer& found = report.claim->answers.at(0);
  EXPECT_TRUE(found.kind == Answer::Kind::Interval || found.value == "2/3") << found.value;
}

TEST(Programs, ThatAssignAFractionAreErrors) {
  for (const char* code :
       {"x := 3; x := 1/2 * x", "x := unif(2, 3); x := x/2", "x := geometric(1/2); y := x/3", "x := 0.5",
        "x := 4; while (x > 0) { x := x/2 }"}) {
    EXPECT_EQ(verify({.program = {"p.pgcl", code}, .queries = {"E[x]"}}).verdict, Verdict::Error) << code;
  }
}

}  // namespace
}  // namespace pgf::campaign
