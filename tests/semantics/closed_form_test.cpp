// The value of formulas, their masses and their limits. An expected text after "!" is part of a refusal.
#include "semantics/closed_form/asymptotics.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"
#include "semantics/execution/pieces.hpp"
#include "tests/semantics/scene.hpp"

namespace pgf {
namespace {

struct Row : Named {
  std::string formula;
  std::string expected;
  std::vector<std::string> hypotheses;
};

const std::vector<Row> kValues = {
    {{"DivisionBeforeCancelling"}, "x/x", "!not decided"},
    {{"DivisionByHiddenZero"}, "1/((x + 1)! - (x + 1)*x!)", "!division by zero"},
    {{"DivisionByZeroOfTheContext"}, "1/(p*X)", "!division by zero", {"p >= 0", "-p >= 0"}},
    {{"DivisionByNegative"}, "p/p", "1", {"-p > 0"}},
    {{"DivisionByPowerOfMinusOne"}, "1/(-1)^x", "(-1)^x"},
    {{"ZeroToTheZero"}, "0^x", "1", {"-x >= 0"}},
    {{"ZeroToANegativePower"}, "0^(-1 - x)", "!division by zero"},
    {{"PowerOfUnknownSign"}, "p^x", "!not decided"},
    {{"PowerOfNegative"}, "p^(2*x)", "(-p)^(2*x)", {"-p > 0"}},
    {{"RootOfSquare"}, "sqrt((X - 1)^2)", "1 - X"},
    {{"RootOfNegativeSquare"}, "sqrt(p^2)", "-p", {"-p > 0"}},
    {{"RootOfNegative"}, "sqrt(-1 - x)^2", "!not real"},
    {{"RootOfIndeterminate"}, "sqrt(X)^2", "!not a power series"},
    {{"RootWithNegativeStart"}, "sqrt(X - 1)^2", "!not a power series"},
    {{"RootOfHiddenSquare"}, "sqrt((1 - sqrt(1 - X))^2)", "!cannot tell whether"},
    {{"RootOfSquareTooLargeToFactor"}, "sqrt((X^200 + X + Y)^2)", "!cannot tell whether"},
    {{"CubeRootOfCube"}, "(X^3)^(1/3)", "!cannot tell whether"},
    {{"CubeRootOfIndeterminate"}, "X^(1/3)", "!not a real power series"},
    {{"DisguisedIntegerExponent"}, "X^(sqrt(3 + 2*sqrt(2)) - sqrt(2))", "!cannot tell whether"},
    {{"DisguisedIntegerExponentWithIndex"}, "sum(k, 0, inf, X^binom(2*k, k))", "!cannot tell whether"},
    {{"ExpOfPole"}, "exp(1/X)", "!negative power"},
    {{"ExpOfPoleOffTheAxes"}, "exp(X*Y/(X + Y))", "!cannot tell whether"},
    {{"ExpOfLog"}, "exp(2*log(1 + X))", "(1 + X)^2"},
    {{"LogOfZero"}, "log(X)", "!not a real power series"},
    {{"LogOfNegative"}, "log(X - 1)", "!not a real power series"},
    {{"LogOfPole"}, "log(1 + 1/X)", "!negative power"},
    {{"LogOfNegativeFactors"}, "log((X - 2)*(X - 1))", "log(2 - X) + log(1 - X)"},
    {{"FactorialOfNegative"}, "(-1 - x)!", "!negative"},
    {{"FactorialOfFraction"}, "(x + 1/2)!", "!not an integer"},
    {{"FactorialOfHalf"}, "(x/2)!", "!residue of x"},
    {{"FactorialOfTriangle"}, "(x*(x + 1)/2 + 1)!", "(x*(x + 1)/2 + 1)*(x*(x + 1)/2)!"},
    {{"FactorialOfReal"}, "p!", "!cannot tell whether p is an integer", {"p >= 0"}},
    {{"Remainder"}, "(6*x + 5) % 3", "2"},
    {{"RemainderByNegative"}, "5 % (-3)", "!not positive"},
    {{"RemainderByLarge"}, "x % 100000", "!too many residues"},
    {{"RemainderByHuge"}, "x % 10^30", "!too many residues"},
    {{"BinomialAboveTheTop"}, "binom(x, x + y + 1)", "0"},
    {{"SumOfUnknownLength"}, "sum(k, 2, x, 1)", "!not decided"},
    {{"SumWithoutTerms"}, "sum(k, 1, x*y, 1/(k - k))", "!not decided"},
    {{"SumWithUndefinedTerms"}, "sum(k, 0, x, 1/(k - k))", "!division by zero"},
    {{"SumOfPoles"}, "sum(k, 0, x, (k + 1)/X)", "!cannot keep"},
    {{"ShiftedSum"}, "sum(k, 0, x + 1, 1/k!) - sum(k, 0, x, 1/k!)", "1/(x + 1)!"},
    {{"ShiftedProduct"}, "prod(k, 1, x + 1, k + X)", "(x + 1 + X)*prod(k, 1, x, k + X)"},
    {{"GeometricSum"}, "sum(k, 1, inf, k/2^k)", "2"},
    {{"ExponentialSum"}, "sum(k, 2, inf, X^k/k!)", "exp(X) - 1 - X"},
    {{"TailOfExponentialSum"}, "sum(k, x + 1, inf, 1/k!)", "e - sum(k, 0, x, 1/k!)"},
    {{"LogarithmicSum"}, "sum(k, 1, inf, 1/(k*2^k))", "log(2)"},
    {{"GrowingSum"}, "sum(k, 0, inf, 2^k)", "!cannot prove"},
    {{"OscillatingSum"}, "sum(k, 0, inf, (-1)^k)", "!cannot prove"},
    {{"SumOfConstants"}, "sum(k, 0, inf, X^x)", "!cannot prove"},
    {{"SumWithMovingBase"}, "sum(k, 0, inf, (X + k*Y)^k)", "!cannot prove"},
    {{"SumOverTwoExponentials"}, "sum(k, 0, inf, (1/2)^k/(1 + 2^k))", "!cannot prove"},
    {{"SumOverSquares"}, "sum(k, 0, inf, (1/2)^k/(k^2 + 1))", "!cannot prove"},
    {{"FixLinear"}, "fix(T, X/2 + T/2)", "X"},
    {{"FixLeastRoot"}, "fix(T, 1/3 + 2*T^2/3)", "1/2"},
    {{"FixLeastRootFoundLast"}, "fix(T, 2/3 + T^2/3)", "1"},
    {{"FixAtCriticalPoint"}, "fix(T, 1/2 + T^2/2)", "1"},
    {{"FixWithNegativeRoot"}, "fix(T, 1 + 2*T)", "!infinite"},
    {{"FixWithFlatNegativeRoot"}, "fix(T, 1 + 3*T + T^2)", "!infinite"},
    {{"FixAsExponent"}, "fix(T, 2^'T0)", "!an exponent contains"},
    {{"FixAsNumber"}, "fix(T, 'T0!)", "!a series stands"},
    {{"FixWithoutRealRoot"}, "fix(T, 1 + T^2)", "!infinite"},
    {{"FixCubicWithoutPositiveRoot"}, "fix(T, 1 + T^3)", "!infinite"},
    {{"FixRootBeyondThePole"}, "fix(T, 6/(1 - T) + 4*T)", "!infinite"},
    {{"FixWhereOneIsNoRoot"}, "fix(T, exp(T)/10)", "!cannot prove"},
    {{"FixOfNegative"}, "fix(T, X - T)", "!negative coefficient"},
    {{"FixWithInfiniteCoefficient"}, "fix(T, X + 2*T)", "!infinite coefficient"},
    {{"FixWithRemovablePoleAtTheRoot"}, "fix(T, 1 + (2 - T^2)/(sqrt(2) - T)/2)", "!cannot prove"},
    {{"FixWithCoefficientThatIsZero"}, "fix(T, 1/2 + T^2/2 + X*((x + 1)! - (x + 1)*x!))", "1"},
    {{"FixWithDivergentCoefficient"}, "fix(T, 1/2 + X/(1 - 3*T))", "!converges"},
};

PGF_TABLE_TEST(Value, Row, kValues) {
  const Scene scene(row.hypotheses);
  scene.expect([&] { return scene.read(row.formula); }, row.expected);
}

const std::string kPassage = "fix(T, X/2 + X*T^2/2)";

/// 1 if the formula is recognised as 0.
const std::vector<Row> kZeros = {
    {{"GeometricSum"}, "sum(k, 1, x, X^k)*(1 - X) - X + X^(x + 1)", "1"},
    {{"SumThatIsNotGeometric"}, "sum(k, 1, x, k*X^k)*(1 - X) - X + (x + 1)*X^(x + 1)", "0"},
    {{"EqualBases"}, "(X/2 + X*" + kPassage + "^2/2)^x - " + kPassage + "^x", "1"},
    {{"EqualBasesOtherExponent"}, "(X/2 + X*" + kPassage + "^2/2)^x - " + kPassage + "^y", "0"},
    {{"OtherBases"}, "(X/2 + X*" + kPassage + "^3/2)^x - " + kPassage + "^x", "0"},
};

PGF_TABLE_TEST(Zero, Row, kZeros) {
  const Scene scene(row.hypotheses);
  EXPECT_EQ(simplified(scene.context, scene.read(row.formula)).is_zero(), row.expected == "1");
}

/// The coefficient of X^2.
const std::vector<Row> kCoefficients = {
    {{"Catalan"}, "fix(T, 1 + X*T^2)", "2"},
    {{"FixInADenominator"}, "1/(1 - fix(T, X/(1 - T)))", "2"},
    {{"FixUnderARoot"}, "fix(T, 2*X/(1 + sqrt(1 - 4*T)))", "1"},
    {{"FixWithRemovablePole"}, "fix(T, X*(exp(T) - 1)/T)", "!cannot"},
    {{"RemovablePole"}, "(1 - sqrt(1 - 4*X))/(2*X)", "2"},
    {{"Binomial"}, "(1 + X)^x", "x*(x - 1)/2"},
    {{"FarShift"}, "X^x/(1 - X)", "0", {"x - 3 >= 0"}},
    {{"OpenShift"}, "X^x/(1 - X)", "!not decided"},
    {{"PoleOfUnknownOrder"}, "1/X^x", "!pole of order", {"x > 0"}},
    {{"LacunarySum"}, "sum(k, 0, inf, X^(2^k)/2^k)", "1/2"},
    {{"SumInAnotherIndeterminate"}, "sum(k, 0, inf, Y^(2^k)*(1 + X)^k)", "!cannot expand"},
    {{"SumWithFixedPower"}, "sum(k, 0, inf, Y^(2^k)*(X + X*Y)^x/(1 + X^2*k) + Y^(3^k))", "!", {"x - 3 >= 0"}},
    {{"FiniteProduct"}, "prod(k, 1, x, k + X)", "!cannot expand"},
};

PGF_TABLE_TEST(Coefficient, Row, kCoefficients) {
  const Scene scene(row.hypotheses);
  const Expr series = scene.read(row.formula);
  scene.expect([&] { return coefficient(scene.context, series, scene.symbol("X"), 2); }, row.expected);
}

/// The sum over the powers of X. "inf" is a proof of divergence.
const std::vector<Row> kMasses = {
    {{"Geometric"}, "X/(2 - X)", "1"},
    {{"PoleBelowOne"}, "1/(1 - 2*X)", "!inf"},
    {{"DoublePoleBelowOne"}, "1/(1 - 2*X)^2", "!inf"},
    {{"PoleAtOne"}, "1/(1 - X)", "!inf"},
    {{"PoleAtOneWithFix"}, "fix(T, X/2 + X*T^2/2)/(1 - X)", "!inf"},
    {{"PoleThatCancels"}, "(1 - p*X)/(1 - X)", "1", {"p - 1 >= 0", "1 - p >= 0"}},
    {{"PoleThatHalfCancels"}, "(1 - p*X)/(1 - X)^2", "!inf", {"p - 1 >= 0", "1 - p >= 0"}},
    {{"PoleByParameter"}, "1/(1 - p*X)", "!inf", {"p - 1 > 0"}},
    {{"NoPoleByParameter"}, "1/(1 - p*X)", "1/(1 - p)", {"p >= 0", "1 - p > 0"}},
    {{"TwoPolesByParameter"}, "1/(1 - 5*X + (6 + p)*X^2)", "!cannot locate", {"p >= 0", "1/8 - p >= 0"}},
    {{"PoleInACoefficient"}, "1/(1 - X - Y)", "!need not converge"},
    {{"PoleInsideExp"}, "exp(X/(1 - X))", "!need not converge"},
    {{"PoleInAPower"}, "1/(1 - 2*X)^x", "!need not converge"},
    {{"RootAtOne"}, "1 - sqrt(1 - X)", "1"},
    {{"ZeroOverZero"}, "(sqrt(1 - X) - 1 + X)/sqrt(1 - X)", "1"},
    {{"ZeroOverSmallerZero"}, "sqrt(1 - X)/(1 - X)", "!inf"},
    {{"BranchPointsBelowOne"}, "1 - sqrt((1 - 2*X)*(1 - 3*X))", "!need not converge"},
    {{"BranchPointInACoefficient"}, "1 - sqrt(1 - X - Y*(1 - X)^2)", "!singular at 1"},
    {{"PoleWithARoot"}, "1/(2*sqrt(1 - X) - 1)", "!need not converge"},
    {{"PoleWithExp"}, "1/(2 - exp(X))", "!cannot locate"},
    {{"NoPoleWithExp"}, "1/(3 - exp(X))", "1/(3 - e)"},
    {{"Logarithm"}, "-log(1 - X/2)", "log(2)"},
    {{"LogarithmAtOne"}, "-log(1 - X)", "!inf"},
    {{"FixOfAnEscapingWalk"}, "fix(T, X/3 + 2*X*T^2/3)", "1/2"},
    {{"FixBeyondItsRadius"}, "fix(T, X + X*T^2)", "!need not converge"},
    {{"LacunarySum"}, "sum(k, 1, inf, X^(2^k)/2^k)", "1"},
    {{"SumThatCancelsAtOne"}, "sum(k, 1, inf, X^(2^k)*(1 - X))", "!cannot pass"},
    {{"SumWithMovingDenominator"}, "sum(k, 1, inf, X^(2^k)/(2^k*(2 - X)))", "!cannot pass"},
    {{"SumWithAnotherBase"}, "sum(k, 1, inf, (X + X^2)^(2^k)/2^k)", "!cannot pass"},
};

PGF_TABLE_TEST(Mass, Row, kMasses) {
  const Scene scene(row.hypotheses);
  const Expr series = scene.read(row.formula);
  const auto mass = [&] {
    try {
      return limit_at_one(scene.context, series, {scene.symbol("X")});
    } catch (const Diverges& reason) {
      throw Failure(reason.certain ? "inf" : std::string("need not converge: ") + reason.what());
    }
  };
  scene.expect(mass, row.expected);
}

/// 1 if the sequence in x is proved to tend to 0.
const std::vector<Row> kSequences = {
    {{"Exponential"}, "x^9*(2/3)^x", "1"},
    {{"Factorial"}, "100^x/x!", "1"},
    {{"Remainder"}, "1 - sum(k, 0, x, 1/k!)/e", "1"},
    {{"RemainderTimesGrowth"}, "x!*(x + 1)*(e - sum(k, 0, x, 1/k!))", "0"},
    {{"RemainderBelow"}, "1/((x + 1)!*(e - sum(k, 0, x, 1/k!)))", "0", {"e - sum(k, 0, x, 1/k!) > 0"}},
    {{"Constant"}, "x/(x + 1)", "0"},
    {{"Alternating"}, "(-1)^x", "0"},
    {{"CancellingDenominator"}, "1/(x*(1 + (-1)^x) + 1)", "0", {"x*(1 + (-1)^x) + 1 > 0"}},
    {{"ByParameter"}, "p^x", "!not decided", {"p > 0"}},
};

PGF_TABLE_TEST(Sequence, Row, kSequences) {
  const Scene scene(row.hypotheses);
  const Expr value = scene.read(row.formula);
  scene.expect([&] { return Expr(tends_to_zero(scene.context, value, scene.symbol("x")) ? 1 : 0); },
               row.expected);
}

/// 1 if the constraint is proved.
const std::vector<Row> kSigns = {
    {{"Natural"}, "x >= 0", "1"},
    {{"NaturalMayBeZero"}, "x > 0", "0"},
    {{"Real"}, "p >= 0", "0"},
    {{"Square"}, "p^2 >= 0", "1"},
    {{"SquareMayBeZero"}, "(p - q)^2 > 0", "0"},
    {{"NegativeTerm"}, "x - y >= 0", "0"},
    {{"StrictNeedsStrict"}, "p > 0", "0", {"p >= 0"}},
    {{"UpperBoundGivesNoSign"}, "p*x >= 0", "0", {"1 - p >= 0"}},
    {{"NegativeLowerBoundGivesNoSign"}, "p*x >= 0", "0", {"p + 1 >= 0"}},
    {{"Factors"}, "(p - 1)*(q - 2) >= 0", "1", {"1 - p >= 0", "2 - q >= 0"}},
    {{"FactorOfUnknownSign"}, "(p - 1)*(q - 2) >= 0", "0", {"1 - p >= 0"}},
    {{"PowerIsAtLeastOne"}, "2^x - 1 >= 0", "1"},
    {{"PowerMayBeOne"}, "2^x - 1 > 0", "0"},
    {{"PowerOfMinusOne"}, "(-1)^x >= 0", "0"},
    {{"Logarithm"}, "log(p) >= 0", "0", {"p > 0"}},
    {{"EmptySum"}, "sum(k, 1, x, k) > 0", "0"},
    {{"Ball"}, "(3 - e)*x >= 0", "1"},
    {{"NegativeBall"}, "(2 - e)*x >= 0", "0"},
    {{"Series"}, "X >= 0", "!a series stands"},
};

PGF_TABLE_TEST(Sign, Row, kSigns) {
  const Scene scene(row.hypotheses);
  scene.expect([&] { return Expr(scene.context.holds(scene.constraint(row.formula)) ? 1 : 0); },
               row.expected);
}

TEST(Terms, AreProvedAgainOutsideTheirRange) {
  // Each factorial has a value only because its sum has a term.
  const Scene any;
  EXPECT_THROW(any_term_at(any.context, any.symbol("sum(k, 1, x, (x - 1)!*X^k)"), 0), Undecided);

  const Scene positive({"x > 0"});
  const Symbol nested = positive.symbol("sum(k, 0, x - 1, sum(j, 1, k, (x - 2)!*X^j))");
  EXPECT_THROW(any_term_at(positive.context, nested, positive.symbol("x")), Undecided);

  const Scene ordered({"y - x >= 0"});
  const Symbol x = ordered.symbol("x");
  const Expr sum = ordered.read("sum(k, 1, x, (y - 1)!*X^k)");
  EXPECT_THROW(substitute(ordered.context, sum, {{x, Expr(x) + 1}}), Undecided);
}

TEST(Fix, MeetsItsOwnEquationInsideARoot) {
  const Scene scene;
  const Expr fix = scene.read("fix(T, 2*X/(1 + sqrt(1 - 4*T)))");
  EXPECT_FALSE(is_zero(scene.context, fix - scene.read("X")));
}

TEST(Draws, AreNotSummedWhereThatWouldBeUnfounded) {
  const Scene scene;
  Path path{1, {0}, {}};
  const Draw draw = path.draws.emplace_back(new_draw(scene.context, path));
  const Context inner = context_with_draws(scene.context, path);
  path.weight = 1 / (2 - Expr(draw.indeterminate));
  // Z/X is no power series, so it cannot be put for Z in an infinite sum.
  EXPECT_THROW(weighed(scene.context, path, power(inner, scene.read("1/X"), draw.value)), Unsupported);

  Path exponential{path.weight, {power(inner, 2, draw.value).numerator()}, path.draws};
  EXPECT_THROW(put_in_state(inner, exponential, draw.value, scene.read("x - y").numerator()), Unsupported);

  // A stand-in for moments has negative coefficients, so no limit may be taken while it is there.
  EXPECT_TRUE(merged(scene.context, {path}).at(0).draws.empty());
  Draw stand_in = new_draw(scene.context, path);
  stand_in.moments_only = true;
  path.draws.push_back(stand_in);
  path.state = {stand_in.value};
  EXPECT_EQ(merged(scene.context, {path}).at(0).draws.size(), 2U);
}

}  // namespace
}  // namespace pgf
