#include "semantics/closed_form/integers.hpp"

#include <algorithm>

#include "semantics/closed_form/sums.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

constexpr long kMaxDegree = 64;
constexpr long kMaxModulus = 4096;
constexpr long kMaxQuotient = 4;

[[noreturn]] void ask_for_residue(const Context& context, const Poly& poly, const Poly& offending) {
  for (const Symbol symbol : offending.symbols()) {
    if (symbol.is_atom()) continue;
    Rational common = 1;
    for (const Poly::Term& term : (poly - poly.coefficient(symbol, 0)).terms())
      common = gcd(common, term.coefficient);
    const auto modulus = common.denominator().to_long();
    if (!modulus || *modulus > kMaxModulus) throw Unsupported("there are too many residues to list");
    if (*modulus > 1) throw Undecided(symbol, *modulus);
  }
  // 2^x/2 becomes an integer once x = 0 is set apart.
  const Symbol atom = offending.symbols()[0];
  static_cast<void>(context.is_positive(atom.args().back()));
  throw Unsupported("cannot tell whether " + to_string(poly) + " is an integer");
}

}  // namespace

bool is_in_naturals(const Expr& value) {
  return value.is_polynomial() && std::ranges::all_of(value.numerator().symbols(), &Symbol::is_natural);
}

Expr choose(const Expr& top, long count) {
  Expr result = 1;
  for (long i = 0; i < count && !result.is_zero(); ++i) result = result * (top - i) / (i + 1);
  return result;
}

std::vector<std::pair<Poly, Rational>> in_binomial_basis(const Poly& poly) {
  if (poly.is_zero()) return {};
  if (poly.is_constant()) return {{1, poly.constant_term()}};
  if (poly.total_degree() == 1) {
    std::vector<std::pair<Poly, Rational>> linear;
    for (Poly::Term& term : poly.terms()) {
      linear.emplace_back(term.powers.empty() ? Poly(1) : Poly(term.powers[0].first),
                          std::move(term.coefficient));
    }
    std::ranges::reverse(linear);
    return linear;
  }
  const Symbol symbol = poly.symbols()[0];
  if (poly.degree(symbol) > kMaxDegree) throw TooLarge("an integer expression has too high a degree");
  // Newton's formula: the k-th coordinate is the k-th difference at 0.
  std::vector<std::pair<Poly, Rational>> result;
  Poly difference = poly;
  for (long k = 0; !difference.is_zero(); ++k) {
    const Poly element = choose(symbol, k).numerator();
    for (const auto& [rest, coordinate] : in_binomial_basis(difference.coefficient(symbol, 0))) {
      result.emplace_back(element * rest, coordinate);
    }
    difference = difference.replace(symbol, Poly(symbol) + 1) - difference;
  }
  return result;
}

Rational fractional_part(const Context& context, const Expr& value) {
  if (!is_in_naturals(value)) throw Unsupported("cannot tell whether " + to_string(value) + " is an integer");
  const Poly& poly = value.numerator();
  if (!poly.is_constant() && !poly.content().is_integer()) {
    for (const auto& [element, coordinate] : in_binomial_basis(poly)) {
      if (!element.is_constant() && !coordinate.is_integer()) ask_for_residue(context, poly, element);
    }
  }
  return poly.constant_term().is_integer() ? 0 : poly.constant_term() - poly.constant_term().floor();
}

Poly require_integer(const Context& context, const Expr& value, const std::string& what) {
  if (!fractional_part(context, value).is_zero()) {
    throw Undefined(what + " is " + to_string(value) + ", not an integer");
  }
  return value.numerator();
}

Poly require_natural(const Context& context, const Expr& value, const std::string& what) {
  Poly result = require_integer(context, value, what);
  if (!context.is_nonnegative(value))
    throw Undefined(what + " is " + to_string(value) + ", which is negative");
  return result;
}

Expr modulo(const Context& context, const Expr& dividend, const Expr& divisor) {
  if (!context.is_positive(divisor))
    throw Undefined("the divisor of % is " + to_string(divisor) + ", not positive");
  if (divisor.is_constant()) return divisor * fractional_part(context, dividend / divisor);
  for (long quotient = 0; quotient <= kMaxQuotient && context.is_nonnegative(dividend); ++quotient) {
    Expr rest = dividend - divisor * quotient;
    if (context.is_positive(divisor - rest)) return rest;
  }
  throw Unsupported("the remainder modulo " + to_string(divisor) + " has no closed form");
}

Expr factorial(const Context& context, const Expr& value) {
  const Poly n = require_natural(context, value, "the argument of a factorial");
  if (!n.is_constant()) return Symbol::atom(Symbol::Kind::Factorial, {n});
  const auto small = n.constant_term().to_long();
  if (!small) throw TooLarge("a factorial is too large to write out");
  return Rational::factorial(*small);
}

Expr binomial(const Context& context, const Expr& top, const Expr& bottom) {
  const Poly count = require_integer(context, bottom, "the second argument of binom");
  if (!context.is_nonnegative(count)) return 0;
  const bool whole = is_in_naturals(top) && top.numerator().content().is_integer();
  if (!count.is_constant() && whole && context.is_nonnegative(top)) {
    if (context.is_positive(bottom - top)) return 0;
    if (!(top - bottom).is_constant()) {
      return factorial(context, top) / (factorial(context, bottom) * factorial(context, top - bottom));
    }
    return binomial(context, top, top - bottom);
  }
  return finite_product(context, count, [&](const Context&, const Poly& i) { return (top - i) / (i + 1); });
}

}  // namespace pgf
