#include "semantics/closed_form/substitute.hpp"

#include <algorithm>

#include "semantics/closed_form/fixed_point.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

Expr at_bound(const Context& context, const Expr& formula, Symbol bound, const Expr& value) {
  return auxiliary("evaluate a fix equation", [&] { return substitute(context, formula, {{bound, value}}); });
}

/// A derivative of a Fix atom's right side, at some value of the bound variable. It is taken with respect
/// to `variable`, or else to the bound variable.
Expr partial_at(const Context& context, Symbol fix, std::optional<Symbol> variable, const Expr& value) {
  const Symbol t = context.fresh(Kind::Indeterminate, "T");
  const Context inner = context.with(t);
  return at_bound(inner, derivative(inner, right_side_at(inner, fix, t), variable.value_or(t)), t, value);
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

/// Builds again, from the inside out, each atom that changes or else every atom.
Expr replaced(const Context& context, const Expr& value, const Substitution& values, bool every_atom) {
  const auto changes = [&](const std::vector<Symbol>& variables) {
    return std::ranges::any_of(variables, [&](Symbol variable) { return values.contains(variable); });
  };
  Substitution images;
  for (const Symbol symbol : value.symbols()) {
    if (!changes(symbol.variables()) && !(every_atom && symbol.is_atom())) continue;
    if (!symbol.is_atom()) {
      images.emplace(symbol, values.at(symbol));
      continue;
    }
    // What is known about a term rests on the index being below the count.
    const bool moves_range =
        symbol.kind() >= Kind::Sum && symbol.args().size() == 2 && changes(symbol.args()[1].variables());
    images.emplace(symbol,
                   rebuild(context, symbol, [&](const Context& scope, const Expr& part, Substitution all) {
                     all.insert(values.begin(), values.end());  // The bound variable keeps its renaming.
                     return replaced(scope, part, all, every_atom || moves_range);
                   }));
  }
  if (images.empty() && !every_atom) return value;
  return divide(context, replace(value.numerator(), images), replace(value.denominator(), images));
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
  return replaced(context, value, values, false);
}

Expr substitute_anew(const Context& context, const Expr& value, const Substitution& values) {
  return replaced(context, value, values, true);
}

Expr derivative(const Context& context, const Expr& value, Symbol variable) {
  Expr top;
  Expr bottom;
  for (const Symbol symbol : value.symbols()) {
    if (!symbol.depends_on(variable)) continue;
    const Expr inner = auxiliary("differentiate", [&] { return derivative_of(context, symbol, variable); });
    top = top + inner * value.numerator().derivative(symbol);
    bottom = bottom + inner * value.denominator().derivative(symbol);
  }
  return (top - value * bottom) / value.denominator();
}

Expr right_side_at(const Context& context, Symbol fix, const Expr& value) {
  return at_bound(context, fix.args()[0], fix.bound(), value);
}

Expr slope_at(const Context& context, Symbol fix, const Expr& value) {
  return partial_at(context, fix, std::nullopt, value);
}

}  // namespace pgf
