#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <random>

#include "certificates/judge.hpp"
#include "certificates/rules.hpp"
#include "certify/coefficients.hpp"
#include "certify/draft.hpp"

namespace pgf {
namespace {

/// Writes series whose coefficients are nonnegative by the rules that built them.
class Builder {
 public:
  explicit Builder(unsigned seed) : random_(seed), names_(pick(1, 2)) {}

  long pick(long low, long high) { return low + static_cast<long>(random_() % (high - low + 1)); }

  std::string monomial(long degree) {
    std::string text = "1";
    for (long i = 0; i < degree; ++i) text += pick(1, names_) == 1 ? "*X" : "*Y";
    return text;
  }

  std::string series(int depth) {
    if (depth == 0) return pick(0, 1) == 0 ? polynomial(0) : "1/(1 - " + polynomial(1) + ")";
    const long rule = pick(0, 15);
    if (rule >= 12) return with_state(rule - 12, depth - 1);
    if (rule >= 7) return of_small(rule - 7, small(depth - 1));
    const std::string first = series(depth - 1);
    if (rule == 6) return fmt::format("({})^2", first);
    return fmt::format("({}) {} ({})", first, rule < 3 ? '+' : '*', series(depth - 1));
  }

 private:
  std::string polynomial(long least_degree) {
    std::string text;
    for (long terms = pick(1, 3); terms > 0; --terms) {
      const long top = pick(1, 3);
      const long bottom = pick(1, 4);
      text +=
          fmt::format("{}{}/{}*{}", text.empty() ? "" : " + ", top, bottom, monomial(pick(least_degree, 2)));
    }
    return "(" + text + ")";
  }

  /// Its constant term is 0.
  std::string small(int depth) {
    if (pick(0, 1) == 0) return polynomial(1);
    const std::string shift = monomial(1);
    return fmt::format("({}*({}))", shift, series(depth));
  }

  static std::string of_small(long rule, const std::string& part) {
    const std::array forms{"1/(1 - {})", "-log(1 - {})", "exp({})", "1 - sqrt(1 - {})", "1/sqrt(1 - {})"};
    return fmt::format(fmt::runtime(forms.at(rule)), part);
  }

  std::string with_state(long rule, int depth) {
    const std::string first = series(rule == 0 ? depth : 0);
    const std::string second = series(0);
    const std::array forms{"({0})^n", "({0} + {1})^n - ({0})^n", "prod(j, 1, n, {0} + j*{1})",
                           "sum(j, 0, n, ({0})^j/j!)"};
    return fmt::format(fmt::runtime(forms.at(rule)), first, second);
  }

  std::mt19937 random_;
  long names_;
};

class Positivity : public ::testing::Test {
 protected:
  /// Whether the search finds evidence that the checker accepts. The form is the series as it was built, one
  /// expanded fraction, or factored.
  bool is_proved(const std::string& text, unsigned form) {
    const Model& model = draft_.model();
    const Obligation obligation = [&](const Context& at) {
      const Expr built = read_formula(model, at, text);
      const std::array forms{text, model.spell(built), model.show(built)};
      at.require_nonnegative(read_formula(model, at, forms.at(form % forms.size())));
    };
    const auto tree = draft_.prove(obligation);
    if (tree) {
      EXPECT_NO_THROW(check_tree(model, *tree, "series", obligation)) << text;
    }
    return tree.has_value();
  }

  /// The series, less a little more than one of its coefficients at one state.
  std::string spoiled(const std::string& text, Builder& builder, const char* deficit) {
    const Model& model = draft_.model();
    const std::string monomial = builder.monomial(builder.pick(0, 6));
    const Context at = draft_.prover().everywhere().replacing(model.variables()[0], builder.pick(0, 2));
    const Expr coefficient =
        coefficient_at(at, read_formula(model, at, text), read_formula(model, at, monomial).numerator());
    return fmt::format("{} - ({} + {})*{}", text, model.spell(coefficient), deficit, monomial);
  }

 private:
  Solver solver_;
  Draft draft_{{.program = {"p.pgcl", "nat n; nat x; nat y; skip"}}, solver_, false};
};

TEST_F(Positivity, MostRandomSeriesAreProved) {
  constexpr unsigned kTrials = 200;
  std::vector<std::string> missed;
  for (unsigned seed = 0; seed < kTrials; ++seed) {
    const std::string text = Builder(seed).series(2);
    if (!is_proved(text, seed)) missed.push_back(text);
  }
  EXPECT_LE(missed.size(), kTrials / 20) << ::testing::PrintToString(missed);
}

// A deficit of 10^-20 is invisible in floating point, so that the search runs into the exact conditions.
TEST_F(Positivity, NoneIsProvedWithANegativeCoefficient) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Builder builder(seed);
    const std::string series = builder.series(2);
    const std::string text = spoiled(series, builder, seed % 4 == 0 ? "1/10^20" : "1/1000");
    EXPECT_FALSE(succeeds_within(kLittleWork, [&] { return is_proved(text, seed); })) << text;
  }
}

TEST_F(Positivity, TheDocumentedClassesAreProved) {
  for (const char* text : {
           "2/(1 - X)^2 + 1/(2 + X + X^2)^2",
           "1/(1 - X - Y) - 1/((1 - X)*(1 - Y))",
           "1/(1 - X - Y + X*Y/2)",
           "100*(2/3)^n - 3*n*(3/5)^n",
           "3*(3/5)^n + (-1/10)^n/20",
           "3/(1 - X)^n - 1/(1 - X/2)^n - 1/(1 - X/3)^n",
           "1 + sqrt(1 - X/2) - sqrt(1 - X)",
           "1/sqrt(1 - 6*X + X^2)",
           "(1 - sqrt(1 - 3/2*X))^(2*n)",
           "((sqrt(1 + X) - sqrt(1 - X))/(sqrt(1 + X) + sqrt(1 - X)))^n",
           "fix(T, X + X*T + T^3)^n",
           "1 - (1 - X)^(1/3)",
           "1/(1 - X) - exp(X)",
           "exp(X) + exp(-X)",
           "1/(2 - exp(X))",
           "(1/(1 - X) + log(1 - X))/(3 - 2*X)",
           "prod(k, 1, n, 1 + X/k)",
           "e - sum(k, 0, n, 1/k!)",
       }) {
    EXPECT_TRUE(is_proved(text, 0)) << text;
  }
}

TEST_F(Positivity, BinomialSumsHaveTheirClosedForm) {
  for (const char* zero : {"sum(k, 0, n, binom(n, k)*X^k*2^(n - k)) - (2 + X)^n",
                           "sum(k, 0, n, k*k*binom(n, k))*4 - n*(n + 1)*2^n",
                           "sum(k, 0, n + 1, binom(n + 1, k)*(-1/2)^k) - 1/2^(n + 1)"}) {
    EXPECT_TRUE(is_proved(zero, 0) && is_proved(fmt::format("-({})", zero), 0)) << zero;
  }
  // The last term is missing.
  EXPECT_FALSE(is_proved("sum(k, 0, n, binom(n + 1, k)) - 2^(n + 1)", 0));
}

}  // namespace
}  // namespace pgf
