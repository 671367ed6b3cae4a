#include "semantics/closed_form/series.hpp"

#include <algorithm>

#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/sums.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

bool is_series(Symbol symbol) { return !symbol.is_scalar(); }

bool is_never_zero(const Context& context, Symbol symbol) {
  if (symbol.kind() == Kind::Product && is_series(symbol)) {
    const IndexScope scope(context, symbol);
    return !is_zero(scope.context, term_at(scope.context, symbol, scope.index));
  }
  return symbol.kind() == Kind::Indeterminate || symbol.kind() == Kind::Power || symbol.kind() == Kind::Exp ||
         symbol.kind() == Kind::Factorial || (symbol.kind() == Kind::Sqrt && is_series(symbol));
}

/// For a power series.
Expr at_origin(const Context& context, Expr value) {
  for (const Symbol variable : value.indeterminates()) value = coefficient(context, value, variable, 0);
  return value;
}

Poly without(const Poly& poly, const std::function<bool(Symbol)>& removable) {
  if (!poly.constant_term().is_zero()) return poly;
  return poly.divided_by(poly.monomial_content().collect(removable).front().first).value();
}

bool is_monomial(Symbol symbol) { return symbol.is_monomial(); }

/// Whether some multiple of the denominator is a monomial times a unit. Then poles can lie on the axes only.
bool has_poles_on_axes_only(const Context& context, const Poly& denominator) {
  const Poly rest = without(denominator, is_monomial);
  if (Expr(rest).indeterminates().size() <= 1 || is_unit(context, rest)) return true;
  for (const Symbol root : rest.symbols()) {
    if (root.kind() != Kind::Sqrt || !is_series(root)) continue;
    const Poly norm = (Expr(rest) * rest.replace(root, -Poly(root))).numerator();
    return !is_zero(context, norm) && has_poles_on_axes_only(context, norm);
  }
  return false;
}

}  // namespace

Expr lowest_coefficient(const Context& context, const Expr& value) {
  Expr result = value;
  for (const Symbol variable : value.indeterminates()) result = lowest_coefficient(context, result, variable);
  return result;
}

bool is_zero(const Context& context, const Expr& value) {
  if (value.numerator().is_constant()) return value.is_zero();
  if (std::ranges::all_of(value.numerator().symbols(), &Symbol::is_indeterminate)) return false;
  Poly top = simplified(context, value.numerator()).numerator();
  if (top.is_zero()) return true;
  top = without(top, [&](Symbol symbol) { return is_never_zero(context, symbol); });
  if (top.is_scalar()) return context.is_zero(top);
  if (std::ranges::any_of(top.symbols(),
                          [](Symbol symbol) { return symbol.is_atom() && is_series(symbol); })) {
    const Expr first = lowest_coefficient(context, top, Expr(top).indeterminates()[0]);
    return is_zero(context, first);
  }
  const auto groups = top.collect(is_series);
  const auto is_evidently_nonzero = [&](const auto& group) {
    return context.is_evident(Constraint(group.second, true)) ||
           context.is_evident(Constraint(-group.second, true));
  };
  return std::ranges::none_of(groups, is_evidently_nonzero) &&
         std::ranges::all_of(groups, [&](const auto& group) { return is_zero(context, group.second); });
}

bool is_unit(const Context& context, const Poly& denominator) {
  return denominator.is_scalar() || !is_zero(context, at_origin(context, denominator));
}

bool is_regular(const Context& context, const Expr& value, Symbol variable) {
  if (!value.denominator().depends_on(variable)) return true;
  return std::ranges::all_of(expand(context, value, variable, 0),
                             [&](const auto& term) { return is_zero(context, term.second); });
}

void require_power_series(const Context& context, const Expr& value) {
  if (value.denominator().is_scalar()) return;
  const bool has_monomial = without(value.denominator(), is_monomial) != value.denominator();
  if (!has_monomial && is_unit(context, value.denominator())) return;
  for (const Symbol variable : value.indeterminates()) {
    if (!is_regular(context, value, variable)) {
      throw Undefined(to_string(value) + " has a negative power of " + variable.name());
    }
  }
  if (!has_poles_on_axes_only(context, value.denominator())) {
    throw Unsupported("cannot tell whether " + to_string(value) + " is a power series");
  }
}

Expr constant_term(const Context& context, const Expr& value) {
  require_power_series(context, value);
  return aligned(context, at_origin(context, value));
}

}  // namespace pgf
