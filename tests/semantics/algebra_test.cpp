// Algebraic laws on seeded random values, and the edges of what FLINT and Arb accept.
#include <random>
#include <set>

#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "tests/semantics/scene.hpp"

namespace pgf {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr int kTrials = 60;

class Laws : public testing::Test {
 protected:
  long integer(long low, long high) { return low + static_cast<long>(engine_() % (high - low + 1)); }

  /// One in four is beyond a machine word.
  Rational number() {
    return Rational(integer(-9, 9), integer(1, 6)) * (integer(0, 3) == 0 ? Rational(3).pow(50) : 1);
  }

  Poly poly(const std::vector<Symbol>& symbols) {
    Poly sum;
    for (long terms = integer(1, 4); terms > 0; --terms) {
      Poly term = number();
      for (const Symbol symbol : symbols) term = term * Poly(symbol).pow(integer(0, 2));
      sum = sum + term;
    }
    return sum.is_zero() ? 1 : sum;
  }

  Expr fraction(const std::vector<Symbol>& symbols) {
    const Poly top = poly(symbols);
    return {top, poly(symbols)};
  }

  /// A series in X with the constant term 1.
  Expr unit() {
    const auto side = [&] {
      const Poly linear = Poly(big_x) * Rational(integer(-4, 4), 2);
      return 1 + linear + Poly(big_x).pow(2) * integer(-3, 3);
    };
    const Poly top = side();
    return {top, side()};
  }

  Expr start_of(const Expr& series, long order) {
    Expr sum;
    for (const auto& [k, part] : expand(context, series, big_x, order)) sum = sum + part * Expr(big_x).pow(k);
    return sum;
  }

  Scene scene;
  const Context& context = scene.context;
  Symbol x = scene.symbol("x");
  Symbol y = scene.symbol("y");
  Symbol p = scene.symbol("p");
  Symbol big_x = scene.symbol("X");

 private:
  std::mt19937_64 engine_{20200907};
};

TEST_F(Laws, RationalsFormAnOrderedField) {
  for (int i = 0; i < 10 * kTrials; ++i) {
    const Rational a = number();
    const Rational b = number();
    const Rational c = number();
    EXPECT_EQ((a + b) * c, a * c + b * c);
    EXPECT_EQ(a<b, (b - a).sign()> 0);
    EXPECT_TRUE(a.floor().is_integer() && a.floor() <= a && a < a.floor() + 1);
    EXPECT_EQ(Rational::parse(a.str()), a);
    if (b.is_zero()) continue;
    EXPECT_EQ(a / b * b, a);
    const Rational large = b * (Rational(2).pow(89) - 1);
    Rational product = 1;
    for (const auto& [factor, exponent] : large.factors()) product = product * factor.pow(exponent);
    EXPECT_EQ(product, large.abs());
  }
}

TEST_F(Laws, PolynomialsInDifferentSymbolsFormARing) {
  for (int i = 0; i < kTrials; ++i) {
    const Poly a = poly({x, p});
    const Poly b = poly({y, big_x});
    const Poly c = poly({x, y, p});
    EXPECT_EQ((a + b) * c, c * b + a * c);
    EXPECT_EQ((a + b) - b, a);
    EXPECT_EQ(a.pow(3), a * a * a);
    EXPECT_EQ((a * c).divided_by(c), a);
    EXPECT_EQ((a * c).derivative(x), a.derivative(x) * c + a * c.derivative(x));
    EXPECT_EQ((a * c).replace(x, b), a.replace(x, b) * c.replace(x, b));
    EXPECT_TRUE((c - c.remainder(a)).divided_by(a));
    EXPECT_TRUE(gcd(a * c, b * c).divided_by(c));
    EXPECT_EQ(std::is_eq(a <=> c), a == c);
  }
}

TEST_F(Laws, APolynomialIsRebuiltFromItsParts) {
  for (int i = 0; i < kTrials; ++i) {
    const Poly first = poly({x, p});
    const Poly whole = first * poly({x, y});
    const Factorisation parts = whole.factor();
    Poly product = parts.unit;
    for (const auto& [factor, exponent] : parts.factors) product = product * factor.pow(exponent);
    EXPECT_EQ(product, whole);
    Poly by_terms;
    for (const Poly::Term& term : whole.terms()) by_terms = by_terms + Poly(term);
    EXPECT_EQ(by_terms, whole);
    Poly by_groups;
    for (const auto& [monomial, rest] : whole.collect([&](Symbol s) { return s != y; }))
      by_groups = by_groups + monomial * rest;
    EXPECT_EQ(by_groups, whole);
    Poly by_basis;
    for (const auto& [element, coordinate] : in_binomial_basis(whole))
      by_basis = by_basis + element * coordinate;
    EXPECT_EQ(by_basis, whole);
    const Poly root = poly({p});
    const Poly resultant = whole.resultant(x - root, x);
    EXPECT_TRUE(resultant == whole.replace(x, root) || -resultant == whole.replace(x, root));
  }
}

TEST_F(Laws, FractionsFormAFieldAndArePrintedFaithfully) {
  for (int i = 0; i < kTrials; ++i) {
    const Expr a = fraction({big_x});
    const Expr b = fraction({big_x, scene.symbol("Y")});
    const Expr c = fraction({big_x});
    EXPECT_EQ((a + b) * c, a * c + c * b);
    EXPECT_EQ(a / b * b, a);
    EXPECT_EQ(scene.read(scene.model.spell(a - b)), a - b);
    EXPECT_EQ(scene.read(scene.model.show(a * b)), a * b);
  }
}

TEST_F(Laws, RoundingAConstraintKeepsItsNaturalPoints) {
  for (int i = 0; i < 5 * kTrials; ++i) {
    const Poly value = Poly(x) * Rational(integer(-6, 6), 2) + Rational(integer(-12, 12), 3);
    const bool strict = integer(0, 1) == 1;
    const Constraint constraint(value, strict);
    for (long at = 0; at < 10; ++at) {
      const auto is_met = [&](const Poly& side, bool above) {
        return side.replace(x, at).constant_term().sign() >= (above ? 1 : 0);
      };
      EXPECT_EQ(is_met(constraint.poly(), constraint.strict()), is_met(value, strict));
      EXPECT_NE(is_met(constraint.negated().poly(), constraint.negated().strict()), is_met(value, strict));
    }
  }
}

TEST_F(Laws, WhatIsEvidentHoldsAtEveryPoint) {
  int evident = 0;
  for (int i = 0; i < 20 * kTrials; ++i) {
    const Poly known = poly({x, p});
    const Constraint hypothesis(known, integer(0, 1) == 1);
    const Poly multiple = known * integer(-1, 2);
    const Poly stated = multiple + poly({x});
    const Constraint claim(stated, integer(0, 1) == 1);
    if (!context.with(hypothesis).is_evident(claim)) continue;
    ++evident;
    for (long at = 0; at < 20; ++at) {
      const auto is_met = [&](const Constraint& c) {
        return c.poly().replace(x, at % 4).replace(p, at / 4 - 2).constant_term().sign() >=
               (c.strict() ? 1 : 0);
      };
      EXPECT_TRUE(!is_met(hypothesis) || is_met(claim));
    }
  }
  EXPECT_GT(evident, kTrials);
}

TEST_F(Laws, ExpansionRespectsProductsAndDerivatives) {
  for (int i = 0; i < kTrials / 3; ++i) {
    const Expr u = unit();
    const Expr root = square_root(context, u);
    EXPECT_EQ(start_of(start_of(root, 6).pow(2), 6), start_of(u, 6));
    for (const Expr& series :
         {root, exponential(context, u - 1), logarithm(context, u), power(context, u, x)}) {
      EXPECT_EQ(start_of(derivative(context, series, big_x), 4),
                derivative(context, start_of(series, 5), big_x));
      EXPECT_EQ(start_of(series * u, 5), start_of(start_of(series, 5) * start_of(u, 5), 5));
    }
  }
}

TEST_F(Laws, SubstitutionCommutesWithPowers) {
  for (int i = 0; i < kTrials; ++i) {
    const Expr base = fraction({big_x});
    const Poly exponent = Poly(x) * (Poly(x) + 1) * Rational(1, 2) - Poly(x) * integer(0, 2) + 1;
    const long at = integer(0, 3);
    EXPECT_EQ(substitute(context, power(context, base, exponent), {{x, at}}),
              base.pow(exponent.replace(x, at).constant_term().to_long().value()));
  }
}

TEST_F(Laws, RootsAreCountedOnce) {
  for (int i = 0; i < 10 * kTrials; ++i) {
    const Poly t = big_x;
    // Sparse factors without real roots make the degrees of a Sturm sequence jump.
    Poly product = t.pow(2 * integer(0, 3)) + Rational(1, integer(1, 9));
    product = product * (integer(0, 1) == 0 ? 1 : -1);
    std::set<Rational> roots;
    for (long count = integer(0, 5); count > 0; --count) {
      const Rational root(integer(-4, 8), 4);
      const bool mirrored = integer(0, 1) == 1;
      roots.insert({root, mirrored ? -root : root});
      product = product * (mirrored ? t * t - root * root : t - root);
    }
    EXPECT_EQ(roots_in_unit_interval(product),
              std::ranges::count_if(roots, [](const Rational& root) { return 0 < root && root < 1; }));
    EXPECT_EQ(has_positive_root(product), !roots.empty() && *roots.rbegin() > 0);
  }
}

TEST_F(Laws, AStarHasFiniteMassExactlyIfItsArgumentHasLessThanOne) {
  for (int i = 0; i < kTrials; ++i) {
    Expr part;
    Rational mass;
    for (long k = 1; k <= 4; ++k) {
      const Rational weight(integer(0, 4), 8);
      part = part + weight * Expr(k % 2 == 0 ? big_x : scene.symbol("Y")).pow(k);
      mass = mass + weight;
    }
    const Expr star = 1 / (1 - part);
    scene.expect([&] { return limit_at_one(context, star, star.indeterminates()); },
                 mass < 1 ? (1 / (1 - mass)).str() : "!sum");
  }
}

TEST_F(Laws, BallsSeparateCloseConstantsAndRoundOutward) {
  EXPECT_EQ(constant_sign(scene.read("exp(1/10^30) - 1 - 1/10^30")), 1);
  EXPECT_EQ(constant_sign(scene.read("sqrt(2)*sqrt(3) - sqrt(5 + 2*sqrt(6))*sqrt(6)/(sqrt(2) + sqrt(3))")),
            std::nullopt);
  EXPECT_EQ(constant_sign(scene.read("p + 1")), std::nullopt);
  // The roots are 0.347... and 1.532...
  EXPECT_NEAR(to_double(scene.read("fix(T, 1/3 + T^3/3)")).value(), 0.3472963553, 1e-9);
  const Expr third = Rational(1, 3);
  EXPECT_LT(to_double(third, Rounding::Down).value(), to_double(third, Rounding::Up).value());
  EXPECT_GT(to_double(Rational(1, 2).pow(2000), Rounding::Up).value(), 0);
  EXPECT_EQ(to_double(Rational(2).pow(2000)), std::nullopt);
}

TEST_F(Laws, AWideBallGivesBoundsButNoDecimal) {
  const Expr tiny = Rational(1, 10).pow(100000);
  const Expr nearly_one = (exponential(context, tiny) - 1) / tiny;
  EXPECT_NEAR(to_double(nearly_one).value_or(1), 1, 1e-12);
  EXPECT_LE(to_double(nearly_one, Rounding::Down).value_or(1), 1);
}

TEST_F(Laws, AHighPowerOfARootIsReducedWithinTheBudget) {
  EXPECT_EQ(scene.read("sqrt(1 + X)^201"), scene.read("(1 + X)^100*sqrt(1 + X)"));
  const Expr root = scene.read("sqrt(1 + X/3 + Y/7)");
  const Budget budget(100000);
  EXPECT_THROW(static_cast<void>(root.pow(5001)), Unsupported);
}

TEST_F(Laws, CoefficientsAreComparedByMonomial) {
  const Poly own = 6 * Poly(x) - Poly(y) + 5;
  EXPECT_THAT(own.ratios_to(2 * Poly(x) + 4 * Poly(y) + 1),
              testing::UnorderedElementsAre(Rational(3), Rational(-1, 4)));
  EXPECT_TRUE(own.has_negative_coefficient());
  EXPECT_FALSE((own + y).has_negative_coefficient());
}

TEST_F(Laws, AFactorisationSaysIfItIsIncomplete) {
  EXPECT_TRUE((Poly(x).pow(4) - 1).factor().is_complete);
  EXPECT_FALSE((Poly(x).pow(400) - 1).factor().is_complete);
}

TEST_F(Laws, WhatWouldAbortOrOverflowThrows) {
  const Poly huge = Poly(x).pow(1L << 60);
  EXPECT_THROW(static_cast<void>(context.replacing(x, 1).replacing(x, 2)), Failure);
  EXPECT_THROW(Rational(1, 0), Failure);
  EXPECT_THROW(Expr(Poly(x), Poly()), Failure);
  EXPECT_THROW(static_cast<void>(Rational(0).pow(-1)), Failure);
  EXPECT_THROW(static_cast<void>(Rational(3).pow(1L << 40)), TooLarge);
  EXPECT_THROW(static_cast<void>(huge.pow(16)), TooLarge);
  EXPECT_THROW(static_cast<void>((huge - 1).divided_by(Poly(x) - 1)), TooLarge);
  EXPECT_THROW(static_cast<void>((huge - 1).resultant(huge - y, x)), TooLarge);
  EXPECT_THROW(static_cast<void>(roots_in_unit_interval(huge - 2)), TooLarge);
  for (const char* text : {"", "-", "1.5", "1 ", "1/2/3", "0x10"}) {
    EXPECT_THAT([&] { Rational::parse(text); }, ThrowsMessage<Failure>(HasSubstr("not a rational"))) << text;
  }
  const Budget budget(10);
  EXPECT_THROW(static_cast<void>((Poly(x) + y + 1).pow(50)), Unsupported);
}

}  // namespace
}  // namespace pgf
