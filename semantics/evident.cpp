// Signs that can be read off a polynomial. They settle most questions without a solver or a certificate.
#include <algorithm>

#include "semantics/algebra/ball.hpp"
#include "semantics/context.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxShiftedDegree = 64;

bool is_constant_atom(Symbol symbol) { return symbol.variables().empty(); }

}  // namespace

Context::Sign Context::sign_of(Symbol symbol) const {
  const auto sign_of_fraction = [&](const Expr& value) {
    return plain_sign(value.denominator()) == Sign::Unknown ? Sign::Unknown : plain_sign(value.numerator());
  };
  switch (symbol.kind()) {
    case Kind::Real: {
      Sign best = Sign::Unknown;
      for (const Constraint& bound : hypotheses_) {
        const Poly& poly = bound.poly();
        if (poly.symbols().size() != 1 || poly.symbols()[0] != symbol || poly.constant_term() > 0) continue;
        if (poly.degree(symbol) != 1 || poly.ratios_to(symbol)[0] < 0) continue;
        best =
            std::max(best, bound.strict() || poly.constant_term() < 0 ? Sign::Positive : Sign::Nonnegative);
      }
      return best;
    }
    case Kind::Natural:
    case Kind::Fix:
      return Sign::Nonnegative;
    case Kind::Sqrt:
      return std::max(Sign::Nonnegative, plain_sign(symbol.args()[0].numerator()));
    case Kind::Power:
      return symbol.args()[0] == Expr(-1) ? Sign::Unknown : Sign::Positive;
    case Kind::Exp:
    case Kind::Factorial:
      return Sign::Positive;
    case Kind::Log:
      return sign_of_fraction(symbol.args()[0] - 1);
    case Kind::Sum:
      return std::min(Sign::Nonnegative, sign_of_fraction(symbol.args()[0]));
    case Kind::Product:
      return sign_of_fraction(symbol.args()[0]);
    case Kind::Indeterminate:
      break;
  }
  return Sign::Unknown;
}

Context::Sign Context::sign_by_terms(const Poly& poly) const {
  const bool constants = std::ranges::any_of(poly.symbols(), is_constant_atom);
  if (!constants && poly.has_negative_coefficient()) return Sign::Unknown;
  std::vector<Poly::Term> terms;
  if (constants) {
    for (const auto& [monomial, number] : poly.collect([](Symbol s) { return !is_constant_atom(s); })) {
      terms.push_back({constant_sign(number).value_or(-1), monomial.terms()[0].powers});
    }
  } else {
    terms = poly.terms();
  }
  Sign total = Sign::Nonnegative;
  for (const Poly::Term& term : terms) {
    if (term.coefficient < 0) return Sign::Unknown;
    Sign product = Sign::Positive;
    for (const auto& [symbol, exponent] : term.powers) {
      product =
          std::min(product, std::max(sign_of(symbol), exponent % 2 == 0 ? Sign::Nonnegative : Sign::Unknown));
    }
    if (product == Sign::Unknown) return Sign::Unknown;
    total = std::max(total, product);
  }
  return total;
}

Context::Sign Context::plain_sign(const Poly& poly) const {
  const Sign direct = sign_by_terms(poly);
  if (direct != Sign::Unknown) return direct;
  // 2^x and x! are at least 1, so each is 1 plus some natural number.
  Poly shifted = poly;
  int count = 0;
  for (const Symbol symbol : poly.symbols()) {
    if (!symbol.is_atom() || !symbol.is_natural() || poly.degree(symbol) > kMaxShiftedDegree) continue;
    shifted = shifted.replace(symbol,
                              Poly(Symbol::variable(Kind::Natural, "'excess" + std::to_string(++count))) + 1);
  }
  return shifted == poly ? direct : sign_by_terms(shifted);
}

bool Context::is_evident(const Constraint& claim) const {
  const Sign needed = claim.strict() ? Sign::Positive : Sign::Nonnegative;
  const Poly& poly = claim.poly();
  if (std::ranges::count(hypotheses_, claim) > 0 || plain_sign(poly) >= needed) return true;
  const bool has_atom = std::ranges::any_of(poly.symbols(), &Symbol::is_atom);
  for (const Constraint& hypothesis : hypotheses_) {
    const Poly& known = hypothesis.poly();
    if (!std::ranges::includes(poly.symbols(), known.symbols(), std::greater<>())) continue;
    if (known == poly && (hypothesis.strict() || !claim.strict())) return true;
    // Subtract the multiple of the hypothesis that cancels one of its terms.
    std::vector<Rational> tried;
    for (const Rational& multiple : poly.ratios_to(known)) {
      if (multiple <= 0 || std::ranges::count(tried, multiple) > 0) continue;
      if (!has_atom && poly.constant_term() < known.constant_term() * multiple) continue;
      if (plain_sign(poly - known * multiple) >= (hypothesis.strict() ? Sign::Nonnegative : needed))
        return true;
      tried.push_back(multiple);
    }
  }
  return false;
}

}  // namespace pgf
