#include "certify/intervals/intervals.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "certificates/checker.hpp"
#include "certificates/json.hpp"
#include "frontend/parse.hpp"
#include "tests/support/interpreter.hpp"

namespace pgf {
namespace {

using ::testing::HasSubstr;

constexpr const char* kPlane =
    "x := 1; y := 1; while (x > 0 || y > 0) {"
    "  { { x := x - 1 } [9/10] { x := x + 1 } } [1/2] { { y := y - 1 } [9/10] { y := y + 1 } }; c := c + 1 }";
constexpr const char* kWalk = "x := 1; while (x > 0) { { x := x - 1 } [3/4] { x := x + 1 }; c := c + 1 }";
constexpr const char* kDrifting = "x := 1; while (x > 0) { { x := x - 1 } [1/4] { x := x + 1 }; c := c + 1 }";

Rational width() { return {1, 1000000}; }

Certificate sources_of(const std::string& program, const std::string& query, const std::string& input = "",
                       const std::vector<std::string>& assumptions = {}) {
  return {.program = {"p.pgcl", program},
          .claim = {.input = input, .assumptions = assumptions, .answers = {{query}}}};
}

std::string objection_to(const Certificate& certificate) {
  try {
    const Theorem theorem(certificate);
    return "";
  } catch (const Failure& failure) {
    return failure.what();
  }
}

/// Each step on the way must pass the checker too.
Certificate enclosed(const Certificate& sources, const Rational& goal = width(), bool reaches_goal = true) {
  Solver solver;
  Draft draft(sources, solver, false);
  EXPECT_EQ(enclose_answers(
                draft, goal,
                [&] { EXPECT_EQ(objection_to(read_certificate(write_certificate(draft.certificate))), ""); }),
            reaches_goal);
  return draft.certificate;
}

void expect_around(const Certificate& certificate, const Rational& low, const Rational& high) {
  const Answer& answer = certificate.claim.answers[0];
  ASSERT_EQ(answer.kind, Answer::Kind::Interval) << answer.reason;
  ASSERT_NE(answer.exact_upper, "inf");
  EXPECT_LE(Rational::parse(answer.exact_lower), high) << answer.lower;
  EXPECT_GE(Rational::parse(answer.exact_upper), low) << answer.upper;
}

TEST(Intervals, HoldKnownValues) {
  struct Case {
    Certificate sources;
    Rational value;
  };
  const std::string walk = kWalk;
  const std::vector<Case> cases = {
      {sources_of(kWalk, "E[c]"), 2},
      {sources_of(kWalk, "Var[c]"), 6},
      {sources_of(kWalk, "Pr[c = 3]"), {9, 64}},
      {sources_of(kWalk, "Pr[c % 2 = 1]"), 1},
      {sources_of(kWalk, "E[c - 3]"), {1, 2}},
      {sources_of(kPlane, "Pr[c = 2]"), {81, 200}},
      {sources_of(kDrifting, "mass"), {1, 3}},
      {sources_of(kDrifting, "E[c]"), {2, 3}},
      {sources_of(walk + "; observe(c > 1)", "E[c]"), 5},
      {sources_of(walk + "; { abort } [1/3] { d := 3*c }", "E[d]"), 4},
      {sources_of("{ x := 1 } [1/3] { x := 2 }; while (x = 1) { c := c + 1 }", "mass"), {2, 3}},
      {sources_of("while (x > 0) { { x := x - 1 } [p] { x := x + 1 }; c := c + 1 }", "E[c]", "1/(2 - X)",
                  {"p = 9/10"}),
       {5, 4}},
      {sources_of("x := 1; while (x > 0) { t := poisson(1/5); x := x + t - 1; c := c + 1 }", "E[c]"), {5, 4}},
      {sources_of("n := 3; while (n > 0) { " + walk + "; n := n - 1 }", "E[c]"), 6},
      {sources_of("x := 1; while (f = 0) { { f := 1 } [3/4] { x := 2*x } }", "E[x]"), {3, 2}},
      {sources_of("k := 4; x := 1; while (x > 0) { { x := x + 1 } [1/k] { x := x - 1 }; c := c + k }",
                  "E[c]"),
       8},
  };
  for (const auto& [sources, value] : cases) {
    SCOPED_TRACE(sources.claim.answers[0].query + " of " + sources.program.contents);
    expect_around(enclosed(sources), value, value);
  }
}

// The interpreter's sum is a lower bound, and these runs end so fast that it misses less than the width.
TEST(Intervals, AgreeWithTheInterpreter) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {kPlane, "E[c*c]"},
      {"x := 1; while (x + y > 0) { { if (x <= y) { x := x + 1 } else { y := y + 1 } } [1/12] {"
       "  if (x > y) { x := x - 1 } else { y := y - 1 } }; a := a + x }",
       "E[a]"},
      {"x := 2; y := 2; while (x > 0 & y > 0) { { x := x - 1 } [x/(x + y)] { { y := y - 1 } [9/10] { x := x "
       "+ 1 } }"
       "}",
       "E[x*x + y]"},
      {"x := 2; while (x > 0) { { x := x*x } [1/20] { x := x - 1; { x := 0 } [3/4] { skip } }; c := c + 1 }",
       "E[[c > 1]]"},
  };
  for (const auto& [program, query] : cases) {
    SCOPED_TRACE(program);
    const Problem problem = parse_problem({"p.pgcl", program}, {});
    const TermPtr term = parse_query(problem, {"query", query}).term;
    const reference::Outcome outcome =
        reference::Interpreter(problem, {}, {.rounds = term->op == Op::Iverson ? 14 : 130, .width = 300})
            .run(problem.body, reference::State(problem.variables.size()));
    reference::Real sum;
    for (const auto& [state, weight] : outcome.final)
      sum += weight * reference::Evaluator().number(term, state);
    expect_around(enclosed(sources_of(program, query)), sum.lower(), sum.upper() + width());
  }
}

TEST(Intervals, AnInfiniteExpectationHasNoUpperEnd) {
  for (const auto& [program, query] :
       {std::pair("x := 1; while (x > 0) { { x := x - 1 } [1/2] { x := x + 1 }; c := c + 1 }", "E[c]"),
        std::pair("x := 1; while (f = 0) { { f := 1 } [1/2] { x := 2*x } }", "E[x]")}) {
    const Answer answer = enclosed(sources_of(program, query), width(), false).claim.answers[0];
    EXPECT_EQ(answer.exact_upper, "inf");
    EXPECT_TRUE(std::isinf(answer.upper));
    EXPECT_GT(answer.lower, 10);
  }
}

TEST(Intervals, ReachAFineWidth) { expect_around(enclosed(sources_of(kWalk, "E[c]"), width().pow(2)), 2, 2); }

TEST(Intervals, TheBestSoFarStandsWhenTimeRunsOut) {
  Solver solver;
  Draft draft(sources_of(kPlane, "E[c]"), solver, false);
  std::optional<Budget> expired;
  const auto expire = [&] { expired.emplace(Budget::Clock::time_point()); };
  EXPECT_THROW(enclose_answers(draft, width().pow(2), expire), OutOfTime);
  expired.reset();
  EXPECT_EQ(objection_to(draft.certificate), "");
  EXPECT_GT(draft.certificate.claim.answers[0].lower, 2);
}

TEST(Intervals, SayWhatIsInTheWay) {
  const auto reason = [](const char* program) {
    const Answer answer = enclosed(sources_of(program, "mass"), width(), false).claim.answers[0];
    return answer.kind == Answer::Kind::Unknown ? answer.reason : "";
  };
  EXPECT_THAT(reason("x := 1; while (x > 0) { { x := x - 1 } [p] { x := x + 1 } }"),
              HasSubstr("not a number"));
  EXPECT_THAT(reason("loop(2) { x := 1; while (x > 0) { x := x - 1 } }"), HasSubstr("inside loop(n)"));
  EXPECT_THROW(reason("x := 1; while (x > 0) { { x := x + 1 } [x/3] { x := x - 1 } }"), InputError);
}

/// The example of docs/intervals.md.
Certificate worked_example() {
  Certificate certificate = sources_of(kWalk, "E[c]");
  certificate.proof.loops.resize(1);
  certificate.claim.answers[0] = {"E[c]", Answer::Kind::Interval, "", {}, "", {}, "1/2", "2", 0.5, 2};
  Enclosure enclosure = enclosed(sources_of(kWalk, "E[c]")).proof.intervals.at(0).enclosures.at(0);
  enclosure.lower = "1/2";
  enclosure.upper = "2";
  enclosure.folds = {{"c", 0, 1}};
  enclosure.monomials = {{0}, {1}};
  enclosure.rows = {{0, "1 0", "1/2 1/2", "2 1"}};
  enclosure.remainders.at(0).bound = "2*x + c";
  certificate.proof.intervals = {{0, {enclosure}}};
  return certificate;
}

TEST(IntervalRule, RejectsNearMisses) {
  const Certificate valid = worked_example();
  ASSERT_EQ(objection_to(valid), "");
  struct Miss {
    const char* objection;
    std::function<void(Answer&, Enclosure&)> change;
  };
  const std::vector<Miss> misses = {
      {"interval around", [](Answer& a, Enclosure&) { a.exact_lower = "501/1000"; }},
      {"interval around", [](Answer& a, Enclosure&) { a.exact_upper = "1999/1000"; }},
      {"interval around", [](Answer&, Enclosure& e) { e.upper = "inf"; }},
      {"rounded outward", [](Answer& a, Enclosure&) { a.lower = std::nextafter(a.lower, 9); }},
      {"rounded outward", [](Answer& a, Enclosure&) { a.upper = std::nextafter(a.upper, 0); }},
      {"rounded outward", [](Answer& a, Enclosure&) { a.exact_upper = "inf"; }},
      {"says something else", [](Answer& a, Enclosure&) { a.value = "1"; }},
      {"says something else", [](Answer& a, Enclosure&) { a.kind = Answer::Kind::Equal; }},
      {"about a number", [](Answer& a, Enclosure&) { a.query = "pgf"; }},
      {"for each of its rewards", [](Answer& a, Enclosure&) { a.query = "Var[c]"; }},
      {"remainder of loop 1", [](Answer& a, Enclosure&) { a.query = "E[c + 1]"; }},
      {"lower value of the start", [](Answer&, Enclosure& e) { e.lower = "501/1000"; }},
      {"upper value of the start", [](Answer&, Enclosure& e) { e.upper = "1999/1000"; }},
      {"lower value of loop 1", [](Answer&, Enclosure& e) { e.rows[0].lower = "3/4 1/2"; }},
      {"lower value of loop 1", [](Answer&, Enclosure& e) { e.rows[0].lower = "1/2 4/5"; }},
      {"upper value of loop 1", [](Answer&, Enclosure& e) { e.rows[0].upper = "1999/1000 1"; }},
      {"upper value of loop 1", [](Answer&, Enclosure& e) { e.rows[0].upper = "2 999/1000"; }},
      {"at least 0", [](Answer&, Enclosure& e) { e.rows[0].upper = "2 -1"; }},
      {"listed twice", [](Answer&, Enclosure& e) { e.rows.push_back(e.rows[0]); }},
      {"a loop and a state", [](Answer&, Enclosure& e) { e.rows[0].loop = 1; }},
      {"a loop and a state", [](Answer&, Enclosure& e) { e.rows[0].state = "3/2 0"; }},
      {"at most one fold", [](Answer&, Enclosure& e) { e.folds.push_back(e.folds[0]); }},
      {"period", [](Answer&, Enclosure& e) { e.folds[0].period = 0; }},
      {"runs leave the table", [](Answer&, Enclosure& e) { e.remainders.clear(); }},
      {"remainder of loop 1", [](Answer&, Enclosure& e) { e.remainders[0].bound = "1.999*x + c"; }},
      {"indeterminate", [](Answer&, Enclosure& e) { e.remainders[0].bound = "2*x + c + X"; }},
      // It is a fixed point, but negative far out.
      {"remainder of loop 1", [](Answer&, Enclosure& e) { e.remainders[0].bound = "2*x + c + 1 - 3^x"; }},
      {"no proof", [](Answer&, Enclosure& e) { e.remainders[0].cases.clear(); }},
      {"no proof", [](Answer&, Enclosure& e) { e.cases.clear(); }},
      {"leaves the region", [](Answer&, Enclosure& e) { e.remainders[0].region = "false"; }},
  };
  for (const Miss& miss : misses) {
    Certificate certificate = valid;
    miss.change(certificate.claim.answers[0], certificate.proof.intervals[0].enclosures[0]);
    EXPECT_THAT(objection_to(certificate), HasSubstr(miss.objection)) << "miss " << &miss - misses.data();
  }
}

Certificate with_one_row(const char* program, const char* query, const Enclosure::Row& row) {
  Certificate certificate = sources_of(program, query);
  certificate.proof.loops.resize(1);
  certificate.claim.answers[0] = {query, Answer::Kind::Interval, "", {}, "", {}, "0", "inf", 0, INFINITY};
  const Enclosure enclosure{"0", "inf", {{"c", 0, 1}}, {{0}, {1}}, 0, {}, {row}, {Step()}};
  certificate.proof.intervals = {{0, {enclosure}}};
  return certificate;
}

TEST(IntervalRule, ALoopThatNeverEndsCannotVouchForItself) {
  const char* idle = "while (true) { c := c }";
  EXPECT_EQ(objection_to(with_one_row(idle, "mass", {0, "0", "0 0", "1 0"})), "");
  EXPECT_THAT(objection_to(with_one_row(idle, "mass", {0, "0", "1 0", "1 0"})), HasSubstr("lower value"));
  // Here the lower value grows in each round, and only the finite upper value rules it out.
  const char* doubling = "while (true) { c := 2*c + 1 }";
  EXPECT_THAT(objection_to(with_one_row(doubling, "E[c]", {0, "0", "1 1", "1 1"})), HasSubstr("upper value"));
  EXPECT_THAT(objection_to(with_one_row(doubling, "E[c]", {0, "0", "1 1", "0 0"})),
              HasSubstr("lower <= upper"));
}

TEST(IntervalRule, BeyondTheTableTheExpressionIsNotNegative) {
  const auto objection = [](const std::string& expression, const char* assumption = "p = 1/2") {
    Certificate certificate = with_one_row("nat c; rparam p; nparam n; while (c < 9) { c := c + 1 }",
                                           ("E[" + expression + "]").c_str(), {0, "0", "0", "0"});
    certificate.claim.assumptions = {assumption};
    Enclosure& enclosure = certificate.proof.intervals[0].enclosures[0];
    enclosure.folds.clear();
    enclosure.monomials = {{}};
    Solver solver;
    Draft draft(certificate, solver, false);
    enclosure.cases = draft.prove([](const Context&) {}).value();
    return objection_to(certificate);
  };
  for (const char* safe : {"c^2 + 2^-c", "(c - 3)/(c % 2 + 1)", "log(c)", "log(c/2 + 1)", "log(3/2)*c", "p*c",
                           "binom(2*c + n, 3)", "sum(k, 1, c, 1/k)", "exp(log(1/c)) + sqrt(c)*[c > 1]",
                           "log(c!) - log(1/c)", "log(2^c)"}) {
    EXPECT_EQ(objection(safe), "") << safe;
  }
  for (const char* risky :
       {"log(1/2)", "log(2/c^9)", "1 + [c > 3]*99*binom(1/2, 2)", "binom(c/18, 2)", "log(2^-c)",
        "log(c/99 + 0.5)", "log(0.01*c)", "log(1 + c/18*log(1/2))", "log(1/c)^3", "c/log(1/c)",
        "sum(k, 1, c, log(k/99))", "log(c % (7/2) - 3/2)", "log(p*c/9)", "log(exp(1)/c)", "log(sqrt(1/c))"}) {
    EXPECT_THAT(objection(risky), HasSubstr("may be negative")) << risky;
  }
  EXPECT_THAT(objection("p*c", "p = -1"), HasSubstr("may be negative"));
}

TEST(Intervals, NoneForAnExpressionThatTurnsNegativeFarOut) {
  const Certificate certificate =
      enclosed(sources_of(kPlane, "E[1 + [c > 300]*9^301*binom(1/2, 2)]"), Rational(1, 100), false);
  EXPECT_EQ(certificate.claim.answers[0].kind, Answer::Kind::Unknown);
}

TEST(IntervalRule, RejectionMustBeAccountedFor) {
  Certificate certificate = enclosed(sources_of(std::string(kWalk) + "; observe(c > 1)", "Pr[c = 3]"));
  std::vector<Enclosure>& enclosures = certificate.proof.intervals.at(0).enclosures;
  enclosures.at(1).upper = "1";
  EXPECT_THAT(objection_to(certificate), HasSubstr("rejection below 1"));
  enclosures.pop_back();
  EXPECT_THAT(objection_to(certificate), HasSubstr("for each of its rewards"));
}

}  // namespace
}  // namespace pgf
