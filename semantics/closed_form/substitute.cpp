#include "semantics/closed_form/substitute.hpp"

#include <algorithm>

#include "semantics/closed_form/fixed_point.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

/// A derivative of a Fix atom's right side, at some value of the bound variable. It is taken with respect
/// to `variable`, or else to the bound variable.
Expr partial_at(const Context& context, Symbol fix, std::optional<Symbol> variable, const Expr& value) {
  const Symbol t = context.fresh(Kind::Indeterminate, "T");
  const Context inner = context.with(t);
  return substitute(inner, derivative(inner, right_side_at(inner, fix, t), variable.value_or(t)),
                    {{t, value}});
}

Expr derivative_of(const Context& context, Symbol symbol, Symbol variable) {
  if (!symbol.is_atom()) return 1;
  const Expr& first = symbol.args()[0];
  const auto inner = [&] { return derivative(context, first, variable); };
  const auto term_derivative = [&](const Context& scope, const Poly& index) {
    const Expr term = term_at(scope, symbol, index);
    const Expr change = derivative(scope, term, variable);
    return symbol.kind() == Kind::Sum ? change : divide(scope, change, term);
  };
  switch (symbol.kind()) {
    case Kind::Power:
      return symbol.args()[1] * inner() / first * symbol;
    case Kind::Sqrt:
      return inner() / (2 * Expr(symbol));
    case Kind::Exp:
      return inner() * symbol;
    case Kind::Log:
      return inner() / first;
    case Kind::Sum:
      if (symbol.args().size() == 1) return infinite_sum(context, term_derivative);
      return finite_sum(context, symbol.args()[1].numerator(), term_derivative);
    case Kind::Product:
      return finite_sum(context, symbol.args()[1].numerator(), term_derivative) * symbol;
    case Kind::Fix:
      // The divisor's constant term was proved positive when the atom was built.
      return partial_at(context, symbol, variable, symbol) / (1 - slope_at(context, symbol, symbol));
    default:
      throw std::logic_error("derivative of a scalar atom");
  }
}

}  // namespace

Expr rebuild(const Context& context, Symbol atom,
             const std::function<Expr(const Context&, const Expr&, const Substitution&)>& change) {
  const auto argument = [&](std::size_t i) { return change(context, atom.args()[i], {}); };
  const auto body = [&](const Context& scope, const Poly& index) {
    return change(scope, atom.args()[0], {{atom.bound(), index}});
  };
  const auto count = [&] { return require_integer(context, argument(1), "the number of terms"); };
  switch (atom.kind()) {
    case Kind::Power:
      return power(context, argument(0), argument(1));
    case Kind::Sqrt:
      return square_root(context, argument(0));
    case Kind::Exp:
      return exponential(context, argument(0));
    case Kind::Log:
      return logarithm(context, argument(0));
    case Kind::Factorial:
      return factorial(context, argument(0));
    case Kind::Sum:
      return atom.args().size() == 1 ? infinite_sum(context, body) : finite_sum(context, count(), body);
    case Kind::Product:
      return finite_product(context, count(), body);
    case Kind::Fix:
      return least_fixed_point(context, body);
    default:
      throw std::logic_error("rebuilding a variable");
  }
}

Expr substitute(const Context& context, const Expr& value, const Substitution& values) {
  Substitution images;
  for (const Symbol symbol : value.symbols()) {
    if (std::ranges::none_of(symbol.variables(), [&](Symbol variable) { return values.contains(variable); }))
      continue;
    if (!symbol.is_atom()) {
      images.emplace(symbol, values.at(symbol));
      continue;
    }
    images.emplace(symbol,
                   rebuild(context, symbol, [&](const Context& scope, const Expr& part, Substitution all) {
                     all.insert(values.begin(), values.end());  // The bound variable keeps its renaming.
                     return substitute(scope, part, all);
                   }));
  }
  if (images.empty()) return value;
  return divide(context, replace(value.numerator(), images), replace(value.denominator(), images));
}

Expr derivative(const Context& context, const Expr& value, Symbol variable) {
  Expr top;
  Expr bottom;
  for (const Symbol symbol : value.symbols()) {
    if (!symbol.depends_on(variable)) continue;
    const Expr inner = derivative_of(context, symbol, variable);
    top = top + inner * value.numerator().derivative(symbol);
    bottom = bottom + inner * value.denominator().derivative(symbol);
  }
  return (top - value * bottom) / value.denominator();
}

Expr right_side_at(const Context& context, Symbol fix, const Expr& value) {
  return substitute(context, fix.args()[0], {{fix.bound(), value}});
}

Expr slope_at(const Context& context, Symbol fix, const Expr& value) {
  return partial_at(context, fix, std::nullopt, value);
}

}  // namespace pgf
