// For each rule a true claim that is accepted, and for each of its premises a false claim for which only
// that premise fails.
#include <sstream>

#include "certificates/json.hpp"
#include "pgfverify/check.hpp"
#include "tests/certificates/forger.hpp"
#include "tests/semantics/scene.hpp"

namespace pgf {
namespace {

using Names = std::vector<std::string>;

struct Row : Named {
  std::string program;
  std::string invariant;  ///< "|" separates files.
  std::vector<LoopProof> loops;
  Claim claim;
  std::string rejection;  ///< Part of the message; empty if the certificate is valid.
  std::optional<long> moments;
};

void expect_verdict(const Row& row) {
  Certificate outline{{"program", row.program}, {}, row.claim, {row.loops}};
  std::istringstream files(row.invariant);
  for (std::string text; std::getline(files, text, '|');)
    outline.invariants.push_back({text.find(":=") == std::string::npos ? "i" : "i.pgcl", text});
  if (!row.claim.answers.empty()) outline.proof.queries.push_back({{0}, row.moments});
  outline.claim.only_for_start =
      std::ranges::count(row.loops, LoopProof::Method::Chain, &LoopProof::method) > 0;
  const CheckReport report = check({write_certificate(forged(outline))});
  ASSERT_EQ(report.validity, row.rejection.empty() ? Validity::Valid : Validity::Invalid) << report.message;
  EXPECT_THAT(report.message, testing::HasSubstr(row.rejection));
}

LoopProof ranking(const std::string& potential, const std::string& region = "") {
  return {.rounds = Argument{"ranking", region, potential}, .body_terminates = Tree()};
}
LoopProof variant(const std::string& potential, const std::string& variant, const std::string& scale = "1") {
  return {.rounds = Argument{"variant", "", potential, variant, scale}, .body_terminates = Tree()};
}
LoopProof counter(const Names& counters, const std::string& variant = "") {
  return {.least = Argument{.rule = "counter", .variant = variant, .counters = counters}};
}
LoopProof bounded(const std::string& bound, const LoopProof& ends) {
  return {.rounds = ends.rounds, .least = Argument{"bounded", "", bound}};
}
LoopProof vanishing(const std::string& potential, const std::string& region = "") {
  return {.least = Argument{"vanishing", region, potential, potential}};
}
LoopProof chain(const Names& counters = {}) { return {LoopProof::Method::Chain, counters}; }

const Claim kBound;
const Claim kExact{Relation::Exact};
Claim ast(const std::string& input = "") { return {.termination = Termination::Ast, .input = input}; }
Claim non_ast(const Witness& witness, const std::string& input = "") {
  return {.termination = Termination::NonAst, .input = input, .witness = witness};
}
Claim equal(const std::string& query, const std::string& value, const std::string& input = "") {
  return {.input = input, .answers = {{query, Answer::Kind::Equal, value}}};
}
Claim at_most(const std::string& query, const std::string& value, const std::string& input = "") {
  return {.input = input, .answers = {{query, Answer::Kind::AtMost, value}}};
}
const Claim kMassOne = equal("mass", "1");

const std::string kGeometric = "while (x = 1) { {x := 0} [1/2] {x := 1}; c := c + 1 }";
const std::string kGeometricOutput = "case x = 1: C^c*C/(2 - C)";
const std::string kStuck = "while (x > 0) { skip }";
const std::string kClimb = "while (x > 0) { x := x + 1 }";
const std::string kCountdown = "while (x > 0) { x := x - 1 }";
const std::string kStuckAboveOne = "while (x > 0) { if (x = 1) { x := 0 } }";
const std::string kFairWalk = "while (x > 0) { {x := x - 1} [1/2] {x := x + 1} }";
const std::string kEscapingWalk = "while (x > 0) { {x := x - 1} [1/3] {x := x + 1} }";
const std::string kHalfAborts = "while (x > 0) { {x := 0} [1/2] {abort} }";
const std::string kLoopInFunction =
    "fun f := { nat a; while (a > 0) { a := a + 1 }; return a }; nat x; x := f(x)";
const std::string kCall = "fun f := { nat a; return a }; nat x; ";
const std::string kNestedAndCall =
    kCall + "nat y; while (y > 0) { while (x > 0) { x := 0 }; y := y - 1 }; x := f(0)";
const std::string kSetsHidden = "loop 2:\ncase x > 0: Y^y*(1 + @f.a)";
const std::string kOne = "case x > 0: 1";

const std::vector<Row> kBounds = {
    {{"Accepted"}, kGeometric, "case x = 1: 2*C^c*C/(2 - C)", {}, kBound},
    {{"Undefined"}, kStuck, "case x > 0: 1/X", {}, kBound, "nonnegative"},
    {{"Negative"}, kStuck, "case x > 0: -1", {}, kBound, "nonnegative"},
    {{"NegativePost"}, kCountdown, "post (-1)\notherwise: 0", {}, kBound, "nonnegative"},
    {{"TooSmallAtTheEnd"}, kGeometric, "0", {}, kBound, "inductive"},
    {{"TooSmallInTheLoop"}, kGeometric, "case x = 1: C^c*C/2", {}, kBound, "inductive"},
    {{"ForgetsRejection"}, "while (x > 0) { observe(false) }", "case x > 0: 0", {}, kBound, "inductive"},
    {{"ReachesInf"}, kCountdown, "case x = 1: inf\ncase x > 1: 0", {}, kBound, "invariant is inf"},
    {{"MissingCase"}, kCountdown, "case x = 1: 1", {}, kBound, "no case"},
    {{"WithinTheRange"}, "nat x [0, 1]; " + kCountdown, "case x = 1: 1", {}, kBound},
    {{"LeavesTheRange"},
     "nat x [0, 1]; while (x = 1) { x := 2 }",
     "case x > 0: 0",
     {},
     kBound,
     "declared range"},
    {{"DivergentSubstitution"},
     "while (x > 0) { x := 0; c := geometric(1/2) }",
     "post 3^c\ncase x > 0: 0",
     {},
     kBound,
     "need not converge"},
    {{"InnerLoopUnknown"},
     "while (y > 0) { " + kCountdown + "; y := 0 }",
     "case y > 0: 0",
     {},
     kBound,
     "nothing is known"},
    {{"LoopInFunction"}, kLoopInFunction, "case f.a > 0: 0", {}, kBound, "inside a function"},
    {{"LoopAroundCall"}, kCall + "while (x > 0) { x := f(0) }", kOne, {}, kBound},
    {{"BoundWithVariableOfFunction"},
     kNestedAndCall,
     "case y > 0: 2|" + kSetsHidden,
     {},
     kBound,
     "inside a function"},
    {{"ProgramWithVariableOfFunction"},
     kNestedAndCall,
     "if (y > 0) { y := 0; x := 0 }|" + kSetsHidden,
     {},
     kBound,
     "inside a function"},
    {{"Program"}, kCountdown, "x := 0", {}, kBound},
    {{"WrongProgram"}, kCountdown, "x := 1", {}, kBound, "inductive"},
};
PGF_TABLE_TEST(Bound, Row, kBounds) { expect_verdict(row); }

const std::vector<Row> kExactness = {
    {{"WithoutARule"}, kStuck, kOne, {}, kExact, "not proved for loop 1"},
    {{"UnknownRule"}, kStuck, kOne, {{.least = Argument{"obvious"}}}, kExact, "no exactness rule"},
    {{"NotAFixedPoint"}, kGeometric, "case x = 1: 2*C^c*C/(2 - C)", {counter({"c"})}, kExact, "only a bound"},
    {{"InnerLoopIsABound"},
     "while (y > 0) { " + kStuck + "; y := 0 }",
     "loop 1:\ncase y > 0: 1\nloop 2:\ncase x > 0: Y^y",
     {counter({})},
     kBound,
     "only a bound"},

    {{"Counter"}, kGeometric, kGeometricOutput, {counter({"c"})}, kExact},
    {{"CounterWithVariant"}, kCountdown, kOne, {counter({}, "x")}, kExact},
    {{"CounterNotDivisible"},
     "while (x > 0) { c := c + 1 }",
     kOne,
     {counter({"c"})},
     kExact,
     "not divisible"},
    {{"CounterFalls"},
     "nat x; nat c [0, 1]; while (x > 0) { c := 1 - c }",
     "case x > 0: C",
     {counter({"c"}, "c")},
     kExact,
     "lowers the counters"},
    {{"CounterStays"}, "nat x; nat c; " + kStuck, "case x > 0: C^c", {counter({"c"})}, kExact, "neither"},
    {{"CounterRisesOnlyAlmostSurely"},
     "while (x > 0) { {x := 2*x} [1/2] {x := 0; c := c + 1} }",
     "case x > 0: C^c*(C + x)",
     {counter({"c"}, "0")},
     kExact,
     "neither"},
    {{"CounterTwice"}, kGeometric, kGeometricOutput, {counter({"c", "c"})}, kExact, "each variable once"},
    {{"CounterUnknown"}, kGeometric, kGeometricOutput, {counter({"d"})}, kExact, "each variable once"},
    {{"CounterVariantStays"}, kStuck, kOne, {counter({}, "x")}, kExact, "neither"},
    {{"CounterVariantFallsTooLittle"}, kClimb, kOne, {counter({}, "1/x")}, kExact, "neither"},
    {{"CounterVariantNegative"}, kClimb, kOne, {counter({}, "-x")}, kExact, "variant is negative"},

    {{"Bounded"}, kFairWalk, "1", {bounded("1", variant("x", "x"))}, kExact},
    {{"BoundedWithoutRounds"}, kStuck, kOne, {bounded("1", {})}, kExact, "that the loop ends"},
    {{"BoundedWithFalseRounds"}, kStuck, kOne, {bounded("1", ranking("1"))}, kExact, "rule 'ranking'"},
    {{"BoundedOutsideTheRegion"},
     kStuckAboveOne,
     kOne,
     {bounded("1", ranking("1", "x = 1"))},
     kExact,
     "not known to terminate"},
    {{"BoundedWithoutBound"},
     kFairWalk,
     "1 + x",
     {bounded("", variant("x", "x"))},
     kExact,
     "missing its bound"},
    {{"BoundedMassTooLarge"},
     kFairWalk,
     "1 + x",
     {bounded("1", variant("x", "x"))},
     kExact,
     "rule 'bounded'"},
    {{"BoundedByWhatGrows"},
     kFairWalk,
     "1 + x",
     {bounded("1 + x", variant("x", "x"))},
     kExact,
     "raises the bound"},
    {{"BoundedWithInfiniteMass"},
     kFairWalk,
     "1 + x*(1/(1 - 3*X) + 1/2)",
     {bounded("1", variant("x", "x"))},
     kExact,
     "need not converge"},

    {{"Vanishing"}, kEscapingWalk, "1/2^x", {vanishing("x")}, kExact},
    {{"VanishingInATrap"}, kStuckAboveOne, "case x > 1: 0\ncase x = 1: 1", {vanishing("x")}, kExact},
    {{"VanishingWithRegion"}, kFairWalk, "1", {vanishing("x", "true")}, kExact},
    {{"VanishingRegionNeverEnds"}, kEscapingWalk, "1", {vanishing("x", "true")}, kExact, "rule 'vanishing'"},
    {{"VanishingRegionTooHeavy"}, kFairWalk, "1 + x", {vanishing("x", "true")}, kExact, "rule 'vanishing'"},
    {{"VanishingMassStays"}, kEscapingWalk, "1", {vanishing("x")}, kExact, "tend to 0"},
    {{"VanishingWithoutLeaving"}, kStuck, "1/2^x", {vanishing("x")}, kExact, "no chance to fall"},
    {{"VanishingInAnotherVariable"},
     "nat y; nat x; " + kEscapingWalk,
     "post 1/2^y\notherwise: post",
     {vanishing("x")},
     kExact,
     "tend to 0"},
    {{"VanishingAsAProduct"},
     "nat y; nat x; " + kEscapingWalk,
     "post 1/2^y\notherwise: post/2^x",
     {vanishing("x")},
     kExact},
    {{"VanishingAsNoProduct"},
     "nat y; nat x; " + kEscapingWalk,
     "post 1/2^y\notherwise: post*(1/2^x + (1 - 1/2^x)/2^y)",
     {vanishing("x")},
     kExact,
     "several variables"},
    {{"VanishingWithBoundedMeasure"},
     kEscapingWalk,
     "1",
     {{.least = Argument{"vanishing", "", "0", "x"}}},
     kExact,
     "rule 'vanishing'"},
};
PGF_TABLE_TEST(Exactness, Row, kExactness) { expect_verdict(row); }

const std::vector<Row> kTermination = {
    {{"WithoutARule"}, kStuck, "", {}, ast(), "not known to terminate"},
    {{"UnknownRule"}, kStuck, "", {{.rounds = Argument{"obvious"}}}, kBound, "no termination rule"},
    {{"BodyWithoutRounds"}, kStuck, "", {{.body_terminates = Tree()}}, ast(), "finitely many rounds"},

    {{"Ranking"}, kGeometric, "", {ranking("2")}, ast()},
    {{"RankingNegative"}, kClimb, "", {ranking("-x")}, ast(), "rule 'ranking'"},
    {{"RankingStays"}, kStuck, "", {ranking("x")}, ast(), "rule 'ranking'"},
    {{"RankingFallsTooLittle"}, kClimb, "", {ranking("1/x")}, ast(), "rule 'ranking'"},
    {{"RankingUnderstatesTheRounds"}, kGeometric, "", {ranking("3/2")}, ast(), "rule 'ranking'"},
    {{"RankingMissing"}, kStuck, "", {ranking("")}, ast(), "missing one of its functions"},
    {{"RankingIsASeries"}, kCountdown, "", {ranking("x + X")}, ast(), "contains an indeterminate"},
    {{"RankingInFunction"}, kLoopInFunction, "", {ranking("0")}, kBound, "inside a function"},
    {{"Region"}, kStuckAboveOne, "", {ranking("1", "x = 1")}, ast("x=1")},
    {{"RegionIsLeft"}, kClimb, "", {ranking("[x = 1]", "x = 1")}, ast("x=1"), "leaves the region"},
    {{"RegionIsNotEntered"}, kStuckAboveOne, "", {ranking("1", "x = 1")}, ast(), "not known to terminate"},
    {{"RegionHasNoVariableOfFunction"},
     kNestedAndCall,
     kSetsHidden,
     {ranking("2*y")},
     kBound,
     "leaves the region"},
    {{"RegionEndsAtInf"}, kStuck, "case x > 0: inf", {ranking("0")}, ast(), "not known to terminate"},

    {{"Variant"}, kFairWalk, "", {variant("x", "x")}, ast()},
    {{"VariantPotentialGrows"}, kEscapingWalk, "", {variant("x", "x")}, ast(), "rule 'variant'"},
    {{"VariantPotentialNegative"}, kEscapingWalk, "", {variant("-x", "x", "-1")}, ast(), "rule 'variant'"},
    {{"VariantOfAnySign"}, kFairWalk, "", {variant("x", "x/2 - 9")}, ast()},
    {{"VariantStays"}, kStuck, "", {variant("x", "x")}, ast(), "no chance to fall"},
    {{"VariantUnbounded"}, kEscapingWalk, "", {variant("0", "x")}, ast(), "rule 'variant'"},
    {{"VariantChanceTendsToZero"},
     "while (x > 0) { {x := 0} [1/2^(x + 1)] {x := x + 1} }",
     "",
     {variant("0", "0")},
     ast(),
     "rule 'variant'"},

    {{"BodyAborts"}, kHalfAborts, "", {ranking("1")}, ast(), "may never end"},
    {{"BodyNotChecked"}, kHalfAborts, "", {{.rounds = ranking("1").rounds}}, ast(), "not known to terminate"},
    {{"InnerLoopIsStuck"},
     "while (y > 0) { y := 0; " + kStuck + " }",
     "loop 2:\ncase x > 0: 0",
     {ranking("1")},
     ast(),
     "loop 2 is entered"},

    {{"MassOne"}, kGeometric, kGeometricOutput, {counter({"c"})}, ast()},
    {{"MassOneOfABound"}, kStuck, kOne, {}, ast(), "not known to terminate"},
    {{"MassBelowOne"}, kHalfAborts, "case x > 0: 1/2", {counter({})}, ast(), "mass below 1"},
    {{"MassOfAnotherPost"}, kHalfAborts, "post 2\n" + kOne, {counter({})}, ast(), "not known to terminate"},

    {{"Chain"}, kGeometric, "", {chain({"c"})}, ast("x=1")},
    {{"ChainIsStuck"}, kStuck, "", {chain()}, ast("x=1"), "may never end"},
    {{"ChainAborts"}, kHalfAborts, "", {chain()}, ast("x=1"), "may never end"},

    {{"AbortUnreachable"}, "if (x < 0) { abort }", "", {}, ast()},
    {{"Abort"}, "{skip} [99/100] {abort}", "", {}, ast(), "may never end"},
    {{"AbortInQueryBlock"}, "query { {skip} [1/2] {abort} }", "", {}, ast(), "may never end"},
    {{"QueryBlockRejectsAll"}, "query { observe(false) }", "", {}, ast(), "every run"},
    {{"AbortAfterLoop"}, kCountdown + "; abort", "", {ranking("x")}, ast(), "may never end"},
    {{"ErrorAfterLoop"},
     "y := 0; while (x > 0) { x := x - 1; y := y + 1 }; y := y/2",
     "",
     {ranking("x")},
     ast(),
     "a bound allows"},
    {{"ErrorInRange"}, "nat x [0, 3]; x := x + 1", "", {}, ast(), "declared range"},
    {{"ErrorInProbability"}, "nat x; {skip} [x] {skip}", "", {}, ast(), "not between 0 and 1"},
    {{"ErrorInAssignment"}, "x := x/2", "", {}, ast(), "not an integer"},
};
PGF_TABLE_TEST(Terminates, Row, kTermination) { expect_verdict(row); }

const std::string kAbortsByChance = "nat x; rparam p; {abort} [p] {skip}";
const Valuation kAtOne = {{"x", "1"}};

const std::vector<Row> kWitnesses = {
    {{"Accepted"}, kEscapingWalk, "1/2^x", {}, non_ast({kAtOne, {}, "1/2", 0.5})},
    {{"Missing"}, kCountdown, "1", {}, {.termination = Termination::NonAst}, "found none"},
    {{"Unused"}, kCountdown, "1", {}, {.witness = Witness{kAtOne, {}, "0"}}, "does not use"},
    {{"WithMassOne"}, kCountdown, "1", {}, non_ast({kAtOne, {}, "1", 1}), "a mass below"},
    {{"WithWrongMass"}, kEscapingWalk, "1/2^x", {}, non_ast({kAtOne, {}, "1/3", 0.5}), "expected the value"},
    {{"WithWrongDecimal"}, kEscapingWalk, "1/2^x", {}, non_ast({kAtOne, {}, "1/2", 0.4}), "a decimal"},
    {{"WithInputOfSmallMass"}, kCountdown, "1", {}, non_ast({{}, {}, "1/2", 0.5}, "X/2"), "a mass below"},
    {{"RejectionTerminates"}, "observe(false); abort", "", {}, non_ast({{}, {}, "0"}), "a mass below"},
    {{"UnderAnotherPost"},
     kCountdown,
     "post 0\notherwise: 0",
     {},
     non_ast({kAtOne, {}, "0"}),
     "says nothing"},
    {{"UnderPostWithObserve"},
     "while (x > 0) { observe(false) }",
     "post 1\ncase x > 0: 0",
     {},
     non_ast({kAtOne, {}, "0"}),
     "says nothing"},
    {{"AtAnotherInput"},
     kStuck,
     "case x > 0: 0",
     {},
     non_ast({kAtOne, {}, "0"}, "x=0"),
     "not the claim's input"},
    {{"OutsideTheDeclaredRange"},
     "nat x [0, 1]; if (x = 2) { abort }",
     "",
     {},
     non_ast({{{"x", "2"}}, {}, "0"}),
     "declared range"},
    {{"InAVariableOfAFunction"},
     "fun f := { nat a; if (a > 0) { abort }; return a }; nat x; x := f()",
     "",
     {},
     non_ast({{{"f.a", "1"}}, {}, "0"}),
     "not an input"},
    {{"ThatNamesAVariable"},
     "if (x < 0) { abort }",
     "",
     {},
     non_ast({{{"x", "x"}}, {}, "0"}),
     "has no value here"},
    {{"WithParameter"}, kAbortsByChance, "", {}, non_ast({{}, {{"p", "1"}}, "0"})},
    {{"WithoutParameter"}, kAbortsByChance, "", {}, non_ast({{}, {{"q", "1"}}, "0"}), "each parameter"},
    {{"WithParameterOutOfRange"},
     kAbortsByChance,
     "assume p = 0",
     {},
     non_ast({{}, {{"p", "1"}}, "0"}),
     "outside their range"},
    {{"WithFractionalCount"},
     "nparam n; if (2*n = 1) { abort }",
     "",
     {},
     non_ast({{}, {{"n", "1/2"}}, "0"}),
     "a natural number"},
};
PGF_TABLE_TEST(Witnesses, Row, kWitnesses) { expect_verdict(row); }

const std::string kLoose = "case x = 1: 2*C^c*C/(2 - C)";
const std::string kMarginal = "post C^c\ncase x = 1: C^c*C/(2 - C)";
const std::string kCounting = "x := 1; " + kGeometric;

const std::vector<Row> kAnswers = {
    {{"Equal"}, kGeometric, kGeometricOutput, {counter({"c"})}, equal("E[c]", "2", "x=1")},
    {{"AtMost"}, kGeometric, kLoose, {}, at_most("E[c]", "4", "x=1")},
    {{"WrongValue"}, "x := 1", "", {}, equal("E[x]", "2"), "expected the value 1"},
    {{"WrongDecimal"}, "x := 1", "", {}, {.answers = {{"E[x]", Answer::Kind::Equal, "1", 2.0}}}, "a decimal"},
    {{"WrongElsewhere"},
     "nat x; rparam p; x := bernoulli(p)",
     "",
     {},
     {.answers = {{"E[x]", Answer::Kind::Equal, "p", {}, "p < 1", {{"", "0"}}}}},
     "expected the value 1"},
    {{"Infinite"}, "x := geometric(1/2)", "", {}, equal("E[2^x]", "inf")},
    {{"FiniteForInfinite"}, "x := geometric(1/2)", "", {}, equal("E[3^x]", "-1"), "expected inf"},
    {{"EqualFromABound"}, kGeometric, kLoose, {}, equal("E[c]", "4", "x=1"), "claim says more"},
    {{"VarianceFromABound"}, kGeometric, kLoose, {}, at_most("Var[c]", "-4", "x=1"), "does not settle"},
    {{"Conditioned"}, "x := unif(0, 3); observe(x > 1)", "", {}, equal("Pr[x = 2]", "1/2")},
    {{"AllRejected"}, "observe(false)", "", {}, equal("mass", "inf"), "every run is rejected"},
    {{"NegativeQuery"}, "x := 1", "", {}, equal("E[log(x/2)]", "-log(2)"), "is negative"},
    {{"ErrorThatABoundAllows"},
     kCountdown,
     "case x > 0: 1 + X",
     {},
     at_most("E[1/(1 - x)]", "2", "x=1"),
     "bound allows"},
    {{"Dependent"},
     "x := bernoulli(1/2); y := x",
     "",
     {},
     equal("independent[x, y]", "true"),
     "expected false"},
    {{"IndependentOfItself"}, "x := 1", "", {}, equal("independent[x, x]", "true"), "named twice"},

    {{"Post"}, kGeometric, "post c\ncase x = 1: c + 2", {}, at_most("E[c]", "2", "x=1")},
    {{"PostIsOnlyABound"},
     kGeometric,
     "post c\ncase x = 1: c + 3",
     {},
     equal("E[c]", "3", "x=1"),
     "says more"},
    {{"PostOfAnotherQuery"},
     kGeometric,
     "post c\ncase x = 1: c + 2",
     {},
     at_most("E[c^2]", "2", "x=1"),
     "something else"},
    {{"PostThatIsNoMarginal"},
     kCountdown,
     "post 0\notherwise: 0",
     {},
     at_most("mass", "0"),
     "something else"},
    {{"PostMarginal"}, kGeometric, kMarginal, {}, at_most("E[c]", "2", "x=1")},
    {{"PostMarginalOfAnother"}, kGeometric, kMarginal, {}, at_most("E[x]", "0", "x=2"), "something else"},
    {{"PostWithObserve"},
     "while (x > 0) { x := bernoulli(1/2); observe(x = 0) }",
     "post 1\ncase x > 0: 1/2",
     {},
     at_most("mass", "1/2", "x=1"),
     "how often"},
    {{"StartAtInf"}, kStuck, "case x > 0: inf", {}, at_most("mass", "0", "x=1"), "invariant is inf"},

    {{"InputSeries"}, "nat x; skip", "", {}, equal("E[x]", "1", "1/(2 - X)")},
    {{"InputNegative"}, "nat x; skip", "", {}, equal("E[x]", "-1", "2 - X"), "nonnegative"},
    {{"InputTooHeavy"}, "nat x; skip", "", {}, equal("mass", "2", "1 + X"), "above 1"},
    {{"InputInfinite"}, "nat x; skip", "", {}, equal("mass", "-1", "1/(1 - 2*X)"), "infinite mass"},

    {{"ProbabilityNegative"}, "{skip} [-1] {skip}", "", {}, kMassOne, "not between"},
    {{"ProbabilityAboveOne"}, "{skip} [2] {skip}", "", {}, kMassOne, "not between"},
    {{"UniformEmpty"}, "x := unif(3, 1)", "", {}, kMassOne, "is empty"},
    {{"GeometricOfZero"}, "x := geometric(0)", "", {}, kMassOne, "geometric is 0"},
    {{"PoissonNegative"}, "x := poisson(-1)", "", {}, kMassOne, "rate of poisson"},
    {{"LogarithmicOfZero"}, "x := logdist(0)", "", {}, kMassOne, "logdist is 0"},
    {{"FormulaNegative"}, "x := iid(2 - t, 1)", "", {}, kMassOne, "nonnegative"},
    {{"FormulaTooLight"}, "x := iid(t/2, 1)", "", {}, kMassOne, "add up to 1/2"},
    {{"FormulaInfinite"}, "x := iid(2/(1 - 2*t) + 3, 1)", "", {}, kMassOne, "infinite sum"},
    {{"ErrorWithoutWeight"}, "x := geometric(1/2); observe(x % 2 = 0); y := x/2", "", {}, kMassOne},
    {{"ErrorWithWeight"}, "x := geometric(1/2); y := x/2", "", {}, kMassOne, "not an integer"},
    {{"RepeatUnknownCount"},
     "nat x; nparam n; loop(n) { x := x + 1 }",
     "",
     {},
     equal("E[x]", "0"),
     "not a constant"},
    {{"QueryBlockWithABound"},
     "query { " + kStuck + " }",
     kOne,
     {},
     equal("mass", "1", "x=1"),
     "exact results"},
    {{"ResidueOfPoisson"}, "x := poisson(1)", "", {}, equal("Pr[x % 2 = 0]", "(1 + 1/e^2)/2")},
    {{"ThirdsOfPoisson"}, "x := poisson(1)", "", {}, equal("Pr[x % 3 = 0]", "1/3"), "residues of a sampled"},
    {{"QuartersOfPoisson"},
     "x := poisson(1)",
     "",
     {},
     equal("Pr[x % 4 = 0]", "1/4"),
     "residues of a sampled"},
    {{"DrawInAnExponent"},
     "x := geometric(1/2)",
     "",
     {},
     equal("Pr[2^x > 5]", "0"),
     "depends on a sampled value"},
    {{"DrawAgainstABoundedOne"},
     "nparam n; nat x; x := geometric(1/2)",
     "assume n < 2",
     {},
     equal("Pr[x >= n]", "1/2^n")},
    {{"DrawWithoutLastThreshold"},
     "x := geometric(1/2)",
     "",
     {},
     equal("Pr[x^2 > 10^12]", "0"),
     "without end"},
    {{"DrawOverPolynomial"}, "x := geometric(1/2)", "", {}, equal("E[1/(x + 1)]", "1"), "no closed form"},

    {{"Chain"}, kCounting, "", {chain({"c"})}, equal("Pr[c = 2]", "1/4")},
    {{"ChainThatMayBeStuck"}, "x := unif(1, 2); " + kStuckAboveOne, "", {chain()}, equal("mass", "1/2")},
    {{"ChainForgetsItsCounter"},
     "while (x = 0) { x := 1; c := 0 }",
     "",
     {chain({"c"})},
     equal("E[c]", "5", "c=5"),
     "value of a counter"},
    {{"ChainDoublesItsCounter"},
     "while (x = 0) { x := 1; c := 2*c }",
     "",
     {chain({"c"})},
     equal("E[c]", "5", "c=5"),
     "value of a counter"},
    {{"ChainCopiesItsCounter"},
     "while (x = 0) { x := c + 1 }",
     "",
     {chain({"c"})},
     equal("E[x]", "1", "c=5"),
     "value of a counter"},
    {{"ChainWeighsByItsCounter"},
     "nat x; nat c; while (x = 0) { {x := 1} [1/2^(c + 1)] {abort} }",
     "",
     {chain({"c"})},
     equal("mass", "1", "c=5"),
     "value of a counter"},
    {{"ChainRejectsByItsCounter"},
     "nat x; nat c; while (x = 0) { {observe(false)} [1/2^(c + 1)] {abort} }",
     "",
     {chain({"c"})},
     equal("mass", "0", "c=5"),
     "value of a counter"},
    {{"ChainDrawsItsState"},
     "while (x = 0) { x := geometric(1/2) }",
     "",
     {chain()},
     kMassOne,
     "infinitely many states"},
    {{"ChainFromDrawnStates"},
     "x := geometric(1/2); while (x > 0) { x := 0 }",
     "",
     {chain()},
     kMassOne,
     "infinitely many states"},
    {{"ChainAroundABound"},
     "while (y = 0) { y := 1; " + kStuck + " }",
     "loop 2:\ncase x > 0: Y^y",
     {chain()},
     equal("mass", "1", "x=1"),
     "exact results"},
    {{"Moments"}, kCounting, "", {chain({"c"})}, equal("Var[c]", "2"), "", 2},
    {{"MomentsTooLow"}, kCounting, "", {chain({"c"})}, equal("E[c^2]", "2"), "only lower moments", 1},
    {{"MomentsForAProbability"}, kCounting, "", {chain({"c"})}, equal("Pr[c = 0]", "-1"), "only moments", 1},
    {{"MomentsForAnExponential"}, kCounting, "", {chain({"c"})}, equal("E[2^c]", "3"), "only moments", 1},
};
PGF_TABLE_TEST(Answers, Row, kAnswers) { expect_verdict(row); }

}  // namespace
}  // namespace pgf
