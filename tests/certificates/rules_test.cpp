// The rules for nonnegativity, the refutations and the steps of a case distinction, with near misses.
// An expected text after "!" is part of a rejection.
#include "certificates/judge.hpp"
#include "certificates/smt2.hpp"
#include "certificates/tree.hpp"
#include "semantics/execution/linear_system.hpp"
#include "tests/semantics/scene.hpp"

namespace pgf {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Derivation plain(const std::string& formula) { return {"polynomial", formula}; }
Derivation star(const std::string& formula) { return {"star", "", {plain(formula)}}; }
Derivation indexed(const std::string& rule, const std::string& count, const Derivation& term) {
  return {rule, count, {term}, "k'"};
}
Derivation induction(const std::string& formula, const std::vector<Derivation>& parts,
                     const std::string& at = "x") {
  return {"induction", formula, parts, "k'", at};
}

Derivation differential(const std::string& formula, const std::vector<Derivation>& parts,
                        const std::string& order = "1", const std::string& variable = "X") {
  return {"differential", formula, parts, variable, order};
}
Derivation corrected(const std::string& polynomial, const std::string& exponent) {
  return {"correction", polynomial, {{"exp", "0", {plain(exponent)}}}};
}

struct RuleRow : Named {
  Derivation derivation;
  std::string expected;
  std::vector<std::string> hypotheses;
};

const Derivation kZero = plain("0");
const std::string kCatalan = "(1 - sqrt(1 - 4*X))/2";

const std::vector<RuleRow> kRules = {
    {{"Polynomial"}, plain("(1 - p)*X^x + x"), "(1 - p)*X^x + x", {"1 - p >= 0"}},
    {{"PolynomialOverNegative"}, plain("-X/p"), "-X/p", {"-p > 0"}},
    {{"PolynomialWithNegativeTerm"}, plain("1 - X"), "!nonnegative coefficients"},
    {{"PolynomialWithOpenSign"}, plain("(1 - p)*X"), "!nonnegative coefficients", {"p >= 0"}},
    {{"PolynomialOverOpenSign"}, plain("-X/(-1)^x"), "!nonnegative coefficients"},
    {{"PolynomialOverSeries"}, plain("1/(1 + X)"), "!nonnegative coefficients"},
    {{"PolynomialInARoot"}, plain("sqrt(1 - X)"), "!nonnegative coefficients"},
    {{"PolynomialInAPower"}, plain("(1 - X)^x"), "!nonnegative coefficients"},
    {{"Sum"}, {"sum", "", {plain("X"), star("X")}}, "X + 1/(1 - X)"},
    {{"SumOfNegative"}, {"sum", "", {plain("X"), plain("-1")}}, "!nonnegative coefficients"},
    {{"Product"}, {"product", "", {plain("X"), star("X")}}, "X/(1 - X)"},
    {{"ProductOfNegative"}, {"product", "", {plain("X"), plain("-1")}}, "!nonnegative coefficients"},
    {{"Power"}, {"power", "x", {plain("1 + X")}}, "(1 + X)^x"},
    {{"PowerNegative"}, {"power", "-1", {plain("1 + X")}}, "!negative"},
    {{"PowerFractional"}, {"power", "1/2", {plain("1 + X")}}, "!not an integer"},
    {{"Quotient"}, {"quotient", "X", {plain("X + X^2")}}, "1 + X"},
    {{"QuotientWithPole"}, {"quotient", "X", {plain("1 + X")}}, "!no negative power of X"},
    {{"QuotientByNegative"}, {"quotient", "-X", {plain("X")}}, "!a monomial"},
    {{"QuotientBySum"}, {"quotient", "1 + X", {plain("1")}}, "!a monomial"},
    {{"QuotientByParameter"}, {"quotient", "p", {plain("1")}}, "!a monomial"},
    {{"Star"}, star("1/2 + 3*X"), "2/(1 - 6*X)"},
    {{"StarOfOne"}, star("1 + X"), "!below 1"},
    {{"StarOfTwo"}, star("2"), "!below 1"},
    {{"StarWithoutPart"}, {"star"}, "!expected 1 parts"},
    {{"Log"}, {"log", "", {plain("X")}}, "-log(1 - X)"},
    {{"LogOfOne"}, {"log", "", {plain("1 + X")}}, "!below 1"},
    {{"Exp"}, {"exp", "-1", {plain("X")}}, "exp(X - 1)"},
    {{"ExpOfNegativeSeries"}, {"exp", "-X", {kZero}}, "!a number"},
    {{"Equation"}, {"equation", kCatalan, {plain("X"), kZero, plain("1")}}, kCatalan},
    {{"EquationOtherRoot"},
     {"equation", "1 - " + kCatalan, {plain("X"), kZero, plain("1")}},
     "!slope below 1"},
    {{"EquationWithSlopeOne"}, {"equation", "-X", {kZero, plain("1")}}, "!slope below 1"},
    {{"EquationWithNegativeStart"}, {"equation", "-1", {kZero, kZero, kZero, kZero, kZero}}, "!at least 0"},
    {{"EquationThatIsFalse"}, {"equation", "-X", {plain("X")}}, "!expected -X"},
    {{"EquationWithPole"}, {"equation", "1/X", {kZero, kZero, plain("X")}}, "!negative power"},
    {{"FiniteSum"}, indexed("finite-sum", "x", plain("(x - k')*X^k'")), "sum(k, 0, x - 1, (x - k)*X^k)"},
    {{"FiniteSumTooLong"}, indexed("finite-sum", "x + 2", plain("x - k'")), "!nonnegative coefficients"},
    {{"FiniteProduct"}, indexed("finite-product", "x", plain("k' + X")), "prod(k, 0, x - 1, k + X)"},
    {{"FiniteProductOfNegative"},
     indexed("finite-product", "x", plain("k' - 1")),
     "!nonnegative coefficients"},
    {{"Tail"}, indexed("tail", "x + 1", plain("1/k'!")), "e - sum(k, 0, x, 1/k!)"},
    {{"TailOfDivergent"}, indexed("tail", "0", plain("2^k'")), "!converges"},
    {{"TailOfAlternating"}, indexed("tail", "1", plain("(-1/2)^k'")), "!nonnegative coefficients"},
    {{"Induction"}, induction("3^k' - 2^k'", {kZero, plain("3"), plain("2^k'")}), "3^x - 2^x"},
    {{"InductionOfDepthTwo"},
     induction("1 + (-1)^k'", {plain("2"), kZero, plain("1"), kZero, kZero}),
     "1 + (-1)^x"},
    {{"InductionWithoutSecondBase"},
     induction("(-1)^k'", {plain("1"), kZero, plain("1"), kZero, kZero}),
     "!expected -1"},
    {{"InductionWithoutBase"}, induction("k' - 1", {kZero, plain("1"), plain("1")}), "!expected -1"},
    {{"InductionWithoutStep"}, induction("-k'", {kZero, plain("1"), kZero}), "!expected -1"},
    {{"InductionWithNegativeMultiplier"},
     induction("(-1)^k'", {plain("1"), plain("-1"), kZero}),
     "!nonnegative coefficients"},
    {{"InductionAtNegative"}, induction("k'", {kZero, plain("1"), plain("1")}, "-1"), "!negative"},
    {{"InductionKnowsNothingOfItsIndex"},
     induction("k'*(k' - 3)", {kZero, plain("1"), plain("2*k' - 2")}),
     "!nonnegative coefficients",
     {"x > 0"}},
    // 'k0 is the outer index where the outer sum is symbolic. At 1 it would be the inner one.
    {{"InductionReadsItsFormulaOnce"},
     induction("sum(a', 1, k', sum(b', 0, n, a' - 1 - 'k0))", {kZero, kZero, kZero}, "1"),
     "0"},
    {{"Correction"}, corrected("-1 - X - X^2/2", "X"), "exp(X) - 1 - X - X^2/2"},
    {{"CorrectionTooLarge"}, corrected("-1 - X - 0.501*X^2", "X"), "!a coefficient of at least 0"},
    {{"CorrectionOfAnAbsentTerm"}, corrected("-X", "X*REJECT"), "!a coefficient of at least 0"},
    {{"CorrectionByASeries"}, corrected("-1/(1 - X)", "X"), "!a polynomial"},
    {{"CorrectionByASymbolicPower"}, corrected("-X^x", "X"), "!a polynomial"},
    {{"Differential"},
     differential("exp(-X)/(1 - X)",
                  {plain("1"), {"product", "", {plain("X"), {"star", "", {plain("X")}}}}, kZero}),
     "exp(-X)/(1 - X)"},
    {{"DifferentialOfOrderTwo"},
     differential("exp(X) + exp(-X)", {plain("2"), plain("1"), kZero}, "2"),
     "exp(X) + exp(-X)"},
    {{"DifferentialWithoutStart"}, differential("-exp(X)", {kZero, plain("1"), kZero}), "!expected -1"},
    {{"DifferentialWithoutSecondStart"},
     differential("exp(-X)", {plain("1"), plain("1"), kZero}, "2"),
     "!expected 1 - X"},
    {{"DifferentialWithoutStep"}, differential("1 - X", {plain("1"), kZero, kZero}), "!expected -1"},
    {{"DifferentialWithNegativeMultiplier"},
     differential("exp(-X)", {plain("1"), plain("-1"), kZero}),
     "!nonnegative coefficients"},
    {{"DifferentialOfOrderZero"}, differential("-1", {kZero, plain("1"), kZero}, "0"), "!an order"},
    {{"DifferentialInANumber"}, differential("1", {plain("1"), kZero, kZero}, "1", "x"), "!an indeterminate"},
    {{"DifferentialWithAPole"}, differential("-1/X", {kZero, kZero, kZero}), "!negative power"},
    {{"UnknownRule"}, {"axiom", "-1"}, "!no rule 'axiom'"},
};

PGF_TABLE_TEST(Rule, RuleRow, kRules) {
  const Scene scene(row.hypotheses);
  scene.expect([&] { return derive(scene.model, scene.context, row.derivation); }, row.expected);
}

struct RefutationRow : Named {
  std::vector<std::string> hypotheses;
  std::vector<Refutation::Summand> summands;
  bool refutes = false;
};

// Where a refutation must fail, the hypotheses have a point.
const std::vector<RefutationRow> kRefutations = {
    {{"Farkas"}, {"p - q >= 0", "q - p - 1 >= 0"}, {{"1", {"p - q"}}, {"1", {"q - p - 1"}}}, true},
    {{"StrictFactor"}, {"p - q > 0", "q - p >= 0"}, {{"1", {"p - q"}}, {"1", {"q - p"}}}, true},
    {{"Square"}, {"2*p - p^2 - 2 >= 0"}, {{"1", {"2*p - p^2 - 2"}}, {"1", {}, "p - 1"}}, true},
    {{"NoStrictFactor"}, {"p - q >= 0", "q - p >= 0"}, {{"1", {"p - q"}}, {"1", {"q - p"}}}},
    {{"SquareMayBeZero"}, {"2*p - p^2 - 1 >= 0"}, {{"1", {"2*p - p^2 - 1"}}, {"1", {}, "p - 1"}}},
    {{"NegativeCoefficient"}, {}, {{"-1"}}},
    {{"ZeroCoefficient"}, {}, {{"0"}}},
    {{"FactorThatIsNotKnown"}, {}, {{"1", {"-1"}}}},
    {{"SumThatIsNotNegative"}, {"p >= 0"}, {{"1", {"p"}}}},
    {{"Fraction"}, {"p - 1 > 0"}, {{"1", {"1/(1 - p)"}}}},
    {{"Series"}, {}, {{"1", {}, "X"}}},
};

PGF_TABLE_TEST(Refutations, RefutationRow, kRefutations) {
  const Scene scene(row.hypotheses);
  const Evidence evidence{{{row.summands}}};
  EvidenceJudge judge(scene.model, evidence);
  EXPECT_EQ(judge.is_empty(scene.context.with(judge)), row.refutes);
  EXPECT_EQ(judge.trusted_steps(), 0);
}

TEST(TrustedStep, CountsOnlyIfItsScriptStatesFactsOfTheCase) {
  const auto trusted_steps = [](const std::string& known, const std::string& stated,
                                const std::string& asked) {
    const Scene scene({known + " > 0"});
    const std::string script = to_smt2({scene.constraint(asked + " > 0")}, "a case without points", "unsat");
    const Evidence evidence{{{.positive = {stated}, .smt2 = script}}};
    EvidenceJudge judge(scene.model, evidence);
    const bool is_empty = judge.is_empty(scene.context.with(judge));
    EXPECT_EQ(is_empty, judge.trusted_steps() == 1);
    return judge.trusted_steps();
  };
  EXPECT_EQ(trusted_steps("-p^2", "-p^2", "-p^2"), 1);
  EXPECT_EQ(trusted_steps("p", "-p^2", "-p^2"), 0);
  EXPECT_EQ(trusted_steps("p", "p", "-p^2"), 0);
}

TEST(Evidence, MustBeAboutWhatIsAsked) {
  const Scene scene;
  const Evidence evidence{.derivations = {star("X")}, .solutions = {{"1/X"}, {"3"}, {"2", "2"}, {"2"}}};
  EvidenceJudge judge(scene.model, evidence);
  const Context context = scene.context.with(judge);
  context.require_nonnegative(scene.read("1/(1 - X)"));
  EXPECT_THAT([&] { context.require_nonnegative(scene.read("1/(1 + X)")); },
              ThrowsMessage<Failure>(HasSubstr("expected a derivation")));
  EXPECT_EQ(judge.solve(context, {{1}, {{{0, Rational(1, 2)}}}}), std::vector<Expr>{2});
  EXPECT_THROW(judge.solve(context, {{1}, {{{0, Rational(1, 3)}}}}), Failure);

  const LinearSystem truncated{{1}, {{}}, {scene.symbol("X")}, 1};
  EXPECT_TRUE(truncated.is_solved_by(context, {scene.read("1 + X^2")}));
  EXPECT_FALSE(truncated.is_solved_by(context, {scene.read("1 + X")}));
  EXPECT_FALSE(truncated.is_solved_by(context, {scene.read("1 + X^2/(X^2 + X^3 + exp(X) - 1)")}));
  EXPECT_FALSE(truncated.is_solved_by(context, {}));
}

struct TreeRow : Named {
  Tree tree;
  std::string expected;  ///< The sum of the values of x in the leaves, or a rejection.
};

const Step kLeaf;
const Step kAbsurd{Step::Kind::Absurd};
Step split(const std::string& formula) { return {Step::Kind::Split, formula}; }
Step residue(const std::string& variable, long modulus, const std::string& fresh) {
  return {Step::Kind::Residue, "", variable, fresh, modulus};
}
Step replacement(const std::string& variable, const std::string& formula, const std::string& fresh = "") {
  return {Step::Kind::Replace, formula, variable, fresh};
}

const std::vector<TreeRow> kTrees = {
    {{"SplitAndReplace"},
     {split("x - 1"), replacement("x", "1", "x'1"), kLeaf, replacement("x", "0"), kLeaf},
     "x'1 + 1"},
    {{"Residues"}, {residue("x", 2, "x'1"), kLeaf, kLeaf}, "4*x'1 + 1"},
    {{"Absurd"}, {split("x"), kLeaf, kAbsurd}, "x"},
    {{"AbsurdWithPoints"}, {split("x - 1"), kLeaf, kAbsurd}, "!contradictory"},
    {{"Empty"}, {}, "!have no proof"},
    {{"MissingBranch"}, {split("x - 1"), kLeaf}, "!have no proof"},
    {{"ExtraStep"}, {kLeaf, kLeaf}, "!closed already"},
    {{"SplitOnFraction"}, {split("1/(x + 1)"), kLeaf, kLeaf}, "!a polynomial"},
    {{"ReplaceBySeries"}, {replacement("x", "X"), kLeaf}, "!a polynomial"},
    {{"NoResidues"}, {residue("x", 0, "x'1")}, "!a modulus"},
    {{"TooManyResidues"}, {residue("x", 5000, "x'1")}, "!a modulus"},
    {{"ResidueOfReal"}, {residue("p", 1, "p'1"), kLeaf}, "!a variable of this case"},
    {{"ResidueOfNothing"}, {residue("z", 1, "z'1"), kLeaf}, "!a variable of this case"},
    {{"ReplacedTwice"}, {residue("x", 1, "x'1"), residue("x", 1, "x'2"), kLeaf}, "!a variable of this case"},
    {{"FreshNameOfTheChecker"}, {residue("x", 1, "'k0"), kLeaf}, "!a new name"},
    {{"FreshNameOfAUser"}, {residue("x", 1, "z"), kLeaf}, "!a new name"},
    {{"FreshNameThatIsAFormula"}, {residue("x", 1, "x' + 1"), kLeaf}, "!a new name"},
    {{"FreshNameInUse"}, {residue("x", 1, "x'1"), residue("y", 1, "x'1"), kLeaf}, "!a new name"},
    {{"ReplaceByAnotherValue"}, {replacement("x", "-1"), kLeaf}, "!expected x = -1"},
    {{"ReplaceByItself"}, {replacement("x", "x"), kLeaf}, "!cannot replace"},
    {{"ReplaceByAtom"}, {split("x - 2^y"), replacement("x", "2^y", "x'1"), kLeaf, kLeaf}, "!cannot replace"},
    {{"ShiftTooFar"}, {replacement("x", "1", "x'1"), kLeaf}, "!not decided"},
    {{"ShiftByFraction"}, {replacement("x", "-1/2", "x'1"), kLeaf}, "!not an integer"},
};

PGF_TABLE_TEST(Steps, TreeRow, kTrees) {
  Scene scene;
  scene.context = scene.context.with(Symbol::variable(Symbol::Kind::Natural, "x'1"));
  const auto sum_of_leaves = [&] {
    Expr sum;
    check_tree(scene.model, row.tree, "tree",
               [&](const Context& at) { sum = sum + at.value(scene.symbol("x")); });
    return sum;
  };
  scene.expect(sum_of_leaves, row.expected);
}

}  // namespace
}  // namespace pgf
