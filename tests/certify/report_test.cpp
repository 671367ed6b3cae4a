// What a report says beside its verdict: errors, conditions on answers, warnings and traces.
#include <gmock/gmock.h>

#include "certificates/wording/statement.hpp"
#include "pgfverify/verify.hpp"
#include "semantics/algebra/rational.hpp"

namespace pgf {
namespace {

constexpr const char* kCoin =
    "rparam p; nat x, c; x := 1; while (x = 1) { { x := 0 } [p] { skip }; c := c + 1 }";

TEST(Reported, AnAnswerNamesTheParameterValuesWhereItDiffers) {
  const Answer answer =
      verify({.program = {"p.pgcl", kCoin}, .queries = {"E[c]"}}).claim.value().answers.at(0);
  EXPECT_EQ(answer.value, "1/p");
  EXPECT_THAT(answer.provided, ::testing::AnyOf("p > 0", "p != 0"));
  ASSERT_EQ(answer.elsewhere.size(), 1U);
  EXPECT_EQ(answer.elsewhere[0].provided, "p = 0");
  EXPECT_EQ(answer.elsewhere[0].value, "0");
}

TEST(Reported, FinitelyManyRoundsAreNotCalledTermination) {
  const Report report =
      verify({.program = {"p.pgcl", "while (x > 0) { { x := 0 } [1/4] { { abort } [1/3] { skip } } }"},
              .invariants = {{"i", "case x > 0: 1/2"}}});
  EXPECT_THAT(report.statement.lines,
              ::testing::Contains(::testing::HasSubstr("and there are finitely many rounds")));
  EXPECT_EQ(report.claim.value().termination, Termination::NonAst);
}

TEST(Reported, AnInnerChainIsClaimedOnlyWhereTheProofEntersIt) {
  const Certificate certificate{
      .program = {"p.pgcl", "x := 1; while (x > 0) { y := 1; while (y > 0) { y := y + 1 } }"},
      .claim = {.only_for_start = true},
      .proof = {
          .loops = {
              {.rounds = Argument{.rule = "ranking", .region = "false", .potential = "0", .cases = {Step()}}},
              {.method = LoopProof::Method::Chain}}}};
  EXPECT_THAT(statement_of(Theorem(certificate)).lines,
              ::testing::Contains(::testing::HasSubstr("chain, only where this proof enters it")));
}

TEST(Reported, AGoalIsRefutedByAProofOfItsOpposite) {
  const Report diverges = verify({.program = {"p.pgcl", kCoin}, .prove_ast = true});
  EXPECT_EQ(diverges.verdict, Verdict::Refuted);
  EXPECT_EQ(diverges.counterexample.value().parameters, (Valuation{{"p", "0"}}));
  const Report ends = verify({.program = {"p.pgcl", kCoin}, .prove_non_ast = true, .parameters = {"p=1/3"}});
  EXPECT_EQ(ends.counterexample.value().obligation, "non-ast");
}

TEST(Reported, AnEmptyRangeOfParametersIsAnError) {
  EXPECT_EQ(verify({.program = {"p.pgcl", kCoin}, .parameters = {"p=2"}}).verdict, Verdict::Error);
  EXPECT_EQ(verify({.program = {"p.pgcl", kCoin}, .assumptions = {"p < 1/3", "p > 1/2"}}).verdict,
            Verdict::Error);
}

TEST(Reported, ABadProbabilityNamesItsState) {
  const auto message = [](const char* program) { return verify({.program = {"p.pgcl", program}}).message; };
  EXPECT_THAT(message("x := unif(0, 3); { skip } [x/2] { skip }"), ::testing::HasSubstr("when x is 3"));
  EXPECT_THAT(message("x := unif(0, 3); y := bernoulli(1/x)"), ::testing::HasSubstr("when x is 0"));
}

TEST(Reported, ThePrecisionIsAPositiveNumberInAnyNotation) {
  const auto verdict = [](const char* width) {
    return verify({.program = {"p.pgcl", "e := 1"}, .precision = width}).verdict;
  };
  for (const char* width : {"0.001", "1e-9", "2.5E-3", "1/10^4"})
    EXPECT_EQ(verdict(width), Verdict::Verified) << width;
  for (const char* width : {"0", "-1e-3", "fine", "1e", "e"})
    EXPECT_EQ(verdict(width), Verdict::Error) << width;
}

TEST(Reported, TheTraceHasASeriesAfterEachStatement) {
  const Report report = verify({.program = {"p.pgcl", "x := 2; y := x + 1"}, .trace = true});
  EXPECT_EQ(report.trace, "// 1\nx := 2\n// X^2\ny := x + 1\n// X^2*Y^3\n");
}

TEST(Reported, WarnsOnlyOfASubtractionThatCanStop) {
  const auto warnings = [](const char* program) { return verify({.program = {"p.pgcl", program}}).warnings; };
  EXPECT_THAT(warnings("if (x - y = 0) { x := 1 }"), ::testing::ElementsAre(::testing::HasSubstr("x - y")));
  EXPECT_THAT(warnings("if (x > y & x - y < 3) { x := x - 7 }"), ::testing::IsEmpty());
}

TEST(Reported, AVariableWithoutValuesIsAnError) {
  const Report report =
      verify({.program = {"p.pgcl", "nat x [3/2, 7/4]; while (x > 0) { skip }"}, .invariants = {{"i", "0"}}});
  EXPECT_EQ(report.verdict, Verdict::Error);
  EXPECT_THAT(report.message, ::testing::HasSubstr("the range of x is empty"));
}

TEST(Reported, AFunctionOfTheProgramHidesABuiltInOne) {
  const Report report =
      verify({.program = {"p.pgcl", "fun sqrt := { nat a; return a + 1 }; nat x; x := sqrt(4)"},
              .queries = {"E[x]"}});
  EXPECT_EQ(report.claim.value().answers.at(0).value, "5");
}

TEST(Reported, AThresholdFarBelowZeroCutsNothing) {
  const Report report = verify({.program = {"p.pgcl", "rparam p; nat x; x := geometric(1/2)"},
                                .assumptions = {"p < 2^70 + 1"},
                                .queries = {"Pr[x + 2^70 > p]"}});
  EXPECT_EQ(report.verdict, Verdict::Verified) << report.message;
}

TEST(Reported, APoleIsNotReportedAsACoefficient) {
  const auto counterexample = [](const std::string& value) {
    return verify({.program = {"p.pgcl", "nat x, c; while (x = 1) { x := 0 }"},
                   .invariants = {{"i", "case x = 1: C^c + " + value}}})
        .counterexample;
  };
  EXPECT_EQ(counterexample("X^4/(2*C^3 + X)").value().obligation, "defined");
  EXPECT_EQ(counterexample("X^40/(C^3 + X)/(1 - C)").value().obligation, "defined");
  const auto hidden = counterexample("X^9*exp(C)/(2*C^3 + X)");
  EXPECT_TRUE(!hidden || hidden->obligation == "defined" || hidden->given != hidden->needed);
}

TEST(Reported, ASeriesThatIsBeyondUsIsNotRefuted) {
  const auto verdict = [](const std::string& extra) {
    return verify({.program = {"p.pgcl", "nat x, c; while (x = 1) { x := 0 }"},
                   .invariants = {{"i", "case x = 1: C^c + " + extra}}})
        .verdict;
  };
  for (const char* series :
       {"(X^2 - 2*C^2)/(X - sqrt(2)*C)", "(X^600000 - C^600000)/(X^300000 - C^300000)",
        "fix(T, 1 + (2 - T^2)/(sqrt(2) - T)/2)",
        "fix(T, X + sum(j, 0, inf, T^(j^2 + 2)*prod(k, 1, j + 1, k*T + T^2)))",
        "sum(j, 0, inf, X^(j^2)*C*sum(k, 1, j + 1, k/C))", "fix(T, X + X*fix(S, T/(1 - T) + X*S^2))"}) {
    EXPECT_THAT(verdict(series), ::testing::AnyOf(Verdict::Verified, Verdict::Unknown)) << series;
  }
  for (const char* pole : {"X*C/(X + C)", "sqrt(2)*C/X", "sum(k, 0, c, (k + 1)/X)"})
    EXPECT_EQ(verdict(pole), Verdict::Refuted) << pole;
}

TEST(Reported, AStateThatOnlyABoundAllowsHasNoError) {
  for (const char* rest :
       {"while (c < 3) { { c := c + 1 } [1/x] { c := c + 2 } }", "query { { c := 1 } [1/x] { c := 0 } }"}) {
    const Report report =
        verify({.program = {"p.pgcl", std::string("while (y > 0) { y := 0; x := 1 }; ") + rest},
                .invariants = {{"i", "case y > 0: (X + 1/10)*C^c"}},
                .input = "y=1",
                .queries = {"E[c]"}});
    EXPECT_EQ(report.verdict, Verdict::Verified) << report.message;
  }
}

TEST(Reported, ARangeWithoutZeroNeedsAnInputOnlyForAQuery) {
  for (const char* program :
       {"nat x [1, 9]; while (x > 1) { x := x - 1 }", "nat x [1, 6]; x := unif(1, 6)"}) {
    const Report report = verify({.program = {"p.pgcl", program}, .prove_ast = true});
    EXPECT_EQ(report.verdict, Verdict::Verified) << report.message;
    EXPECT_THAT(verify({.program = {"p.pgcl", program}, .queries = {"E[x]"}}).message,
                ::testing::HasSubstr("starts at 0"));
  }
}

TEST(Reported, NothingProvedIsNotVerified) {
  const char* program = "nat x [1, 9]; nat y; while (y > 0) { { y := y*y + x } [1/2] { y := y - 1 } }";
  EXPECT_EQ(verify({.program = {"p.pgcl", program}}).verdict, Verdict::Unknown);
}

TEST(Reported, ALongWeightIsPutBackAtTheEnd) {
  const Report report = verify(
      {.program = {"p.pgcl", "{ skip } [1/3^200] { abort }; { x := 1 } [1/4] { abort }; y := bernoulli(1/2)"},
       .queries = {"mass"}});
  EXPECT_EQ(report.claim.value().answers.at(0).value, (Rational(1, 3).pow(200) / 4).str());
}

TEST(Reported, AParameterNamedInfIsNotInfinity) {
  const Report report =
      verify({.program = {"p.pgcl", "rparam inf; nat x; x := poisson(inf)"}, .queries = {"E[x]"}});
  EXPECT_EQ(report.claim.value().answers.at(0).value, "(inf)");
}

}  // namespace
}  // namespace pgf
