#include "semantics/closed_form/functions.hpp"

#include <algorithm>

#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

Factorisation factor(const Expr& value) {
  Factorisation result = value.numerator().factor();
  const Factorisation bottom = value.denominator().factor();
  result.unit = result.unit / bottom.unit;
  result.is_complete = result.is_complete && bottom.is_complete;
  for (const auto& [base, exponent] : bottom.factors) result.factors.emplace_back(base, -exponent);
  return result;
}

/// The atom of this kind that an irreducible factor consists of, if it does.
std::optional<Symbol> as_atom(const Poly& factor, Kind kind) {
  if (factor.size() != 1 || factor.symbols()[0].kind() != kind) return std::nullopt;
  return factor.symbols()[0];
}

Expr by_logarithm(const Context& context, const Expr& base, const Expr& exponent) {
  try {
    return exponential(context, logarithm(context, base) * exponent);
  } catch (const Undefined&) {
    // The power may exist without the logarithm, as (X^3)^(1/3) does, or if the exponent is an integer in
    // disguise.
    const bool is_plain = base.is_scalar() || base == Expr(base.indeterminates()[0]);
    // A state or a parameter gets a value before anything is refuted, but an index does not.
    const std::vector<Symbol> variables = exponent.variables();
    const bool is_confirmed_later = !variables.empty() && std::ranges::none_of(variables, Context::is_fresh);
    if (is_confirmed_later || (is_plain && exponent.is_constant())) throw;
    throw Unsupported("cannot tell whether " + to_string(base) + " has the power " + to_string(exponent));
  }
}

Expr constant_power(const Context& context, const Expr& base, const Rational& exponent) {
  if (exponent.is_zero() || base.is_one()) return 1;
  if (!exponent.is_integer()) {
    if (exponent.denominator() == 2) return constant_power(context, square_root(context, base), exponent * 2);
    if (exponent > 0 && is_zero(context, base)) return 0;
    return by_logarithm(context, base, exponent);
  }
  if (exponent < 0) return divide(context, 1, constant_power(context, base, -exponent));
  if (base.is_zero()) return 0;
  if (base == Expr(-1)) return (exponent / 2).is_integer() ? 1 : -1;
  const auto small = exponent.to_long();
  if (!small) throw TooLarge("an exponent exceeds 2^61");
  return base.pow(*small);
}

/// A nonzero base to an element of the binomial basis, as a product of atoms with irreducible bases.
Expr basis_power(const Context& context, const Factorisation& base, const Poly& element) {
  const auto atom = [&](const Poly& factor) { return Expr(Symbol::atom(Kind::Power, {factor, element})); };
  Expr result = 1;
  bool negative = base.unit < 0;
  for (const auto& [prime, exponent] : base.unit.factors()) result = result * atom(prime).pow(exponent);
  for (const auto& [factor, exponent] : base.factors) {
    Expr raised;
    if (const auto inner = as_atom(factor, Kind::Exp)) {
      raised = exponential(context, inner->args()[0] * element);
    } else if (const auto tower = as_atom(factor, Kind::Power)) {
      raised = power(context, tower->args()[0], tower->args()[1] * element);
    } else if (factor.is_scalar() && !context.is_nonnegative(factor)) {
      raised = atom(-factor);
      negative = negative != (exponent % 2 != 0);
    } else {
      raised = atom(factor);
    }
    result = result * raised.pow(exponent);
  }
  return negative ? result * atom(-1) : result;
}

Expr root_of_number(const Rational& number) {
  Expr result = 1;
  for (const auto& [prime, exponent] : number.factors()) {
    result = result * Expr(Symbol::atom(Kind::Sqrt, {prime})).pow(exponent);
  }
  return result;
}

/// exp of one term. A logarithm with a whole multiple in front cancels.
Expr exponential_of_term(const Context& context, const Poly::Term& term, const Poly& denominator) {
  const Expr value(Poly(term), denominator);
  for (const auto& [symbol, exponent] : term.powers) {
    if (symbol.kind() != Kind::Log || exponent != 1) continue;
    const Expr multiple(Poly(term).derivative(symbol), denominator);
    if (is_in_naturals(multiple) && multiple.numerator().content().is_integer()) {
      return power(context, symbol.args()[0], multiple);
    }
  }
  const Rational count = value.numerator().last_coefficient().numerator();
  return constant_power(context, Symbol::atom(Kind::Exp, {value / count}), count);
}

}  // namespace

Expr divide(const Context& context, const Expr& dividend, const Expr& divisor) {
  if (is_zero(context, divisor)) throw DivisionByZero();
  return dividend / divisor;
}

Expr power(const Context& context, const Expr& base, const Expr& exponent) {
  if (const auto number = exponent.constant()) return constant_power(context, base, *number);
  if (!exponent.is_scalar()) throw Undefined("an exponent contains an indeterminate");
  if (base.is_one()) return 1;
  if (is_zero(context, base)) {
    if (!context.is_nonnegative(exponent)) throw DivisionByZero();
    return context.is_positive(exponent) ? 0 : 1;
  }
  if (!is_in_naturals(exponent)) return by_logarithm(context, base, exponent);
  static_cast<void>(fractional_part(context, exponent));
  const Factorisation factors = factor(base);
  Expr result = 1;
  for (const auto& [element, coordinate] : in_binomial_basis(exponent.numerator())) {
    const Expr part = element.is_constant() ? base : basis_power(context, factors, element);
    result = result * constant_power(context, part, coordinate);
  }
  return result;
}

Expr square_root(const Context& context, const Expr& radicand) {
  if (radicand.is_zero() || (!radicand.is_scalar() && is_zero(context, radicand))) return 0;
  // radicand = outside^2 * number * inside
  const Factorisation parts = factor(radicand);
  const auto half = [](long exponent) { return (exponent - (exponent & 1)) / 2; };
  Expr outside = 1;
  Rational number = 1;
  Poly inside = parts.unit.sign();
  for (const auto& [prime, exponent] : parts.unit.factors()) {
    outside = outside * prime.pow(half(exponent));
    number = number * prime.pow(exponent & 1);
  }
  for (const auto& [base, exponent] : parts.factors) {
    outside = outside * Expr(base).pow(half(exponent));
    inside = inside * base.pow(exponent & 1);
  }
  if (inside.is_scalar() && !context.is_nonnegative(inside)) {
    if (is_zero(context, radicand)) return 0;
    throw Undefined("the square root of " + to_string(radicand) + " is not real");
  }
  if (!inside.is_scalar() && !context.is_positive(constant_term(context, inside))) {
    // Factoring does not see every square among atoms, such as (1 - sqrt(1 - C))^2.
    if ((!parts.is_complete || std::ranges::any_of(inside.symbols(), &Symbol::is_atom)) &&
        is_zero(context, constant_term(context, inside))) {
      throw Unsupported("cannot tell whether the square root of " + to_string(radicand) +
                        " is a power series");
    }
    throw Undefined("the square root of " + to_string(radicand) + " is not a power series");
  }
  const Expr root = inside.is_one() ? root_of_number(number) : Symbol::atom(Kind::Sqrt, {inside * number});
  return context.is_nonnegative(lowest_coefficient(context, outside)) ? outside * root : -outside * root;
}

Expr exponential(const Context& context, const Expr& argument) {
  if (!is_unit(context, argument.denominator())) {
    require_power_series(context, argument);
    return Symbol::atom(Kind::Exp, {argument});
  }
  Expr result = 1;
  for (const Poly::Term& term : argument.numerator().terms()) {
    result = result * exponential_of_term(context, term, argument.denominator());
  }
  return result;
}

Expr logarithm(const Context& context, const Expr& argument) {
  if (!context.is_positive(constant_term(context, argument))) {
    throw Undefined("the logarithm of " + to_string(argument) + " is not a real power series");
  }
  if (!is_unit(context, argument.denominator())) return Symbol::atom(Kind::Log, {argument});
  const Factorisation parts = factor(argument);
  Expr result;
  for (const auto& [prime, exponent] : parts.unit.factors()) {
    result = result + Expr(Symbol::atom(Kind::Log, {prime})) * exponent;
  }
  const auto of_size = [&](const Poly& base) {
    return logarithm(context, context.is_positive(constant_term(context, base)) ? base : -base);
  };
  for (const auto& [base, exponent] : parts.factors) {
    Expr part;
    if (const auto inner = as_atom(base, Kind::Exp)) {
      part = inner->args()[0];
    } else if (const auto root = as_atom(base, Kind::Sqrt)) {
      part = logarithm(context, root->args()[0]) / 2;
    } else if (const auto tower = as_atom(base, Kind::Power)) {
      part = of_size(tower->args()[0].numerator()) * tower->args()[1];
    } else {
      part = Symbol::atom(Kind::Log, {context.is_positive(constant_term(context, base)) ? base : -base});
    }
    result = result + part * exponent;
  }
  return result;
}

}  // namespace pgf
