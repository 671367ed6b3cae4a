#include "certify/coefficients.hpp"

#include <algorithm>

#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

/// The homogeneous parts below the order, by degree.
std::map<long, Expr> graded(const Context& context, const Expr& series, long order) {
  const std::vector<Symbol> variables = series.indeterminates();
  if (variables.empty()) return {{0, series}};
  if (variables.size() == 1) {
    auto parts = expand(context, series, variables[0], order);
    for (auto& [degree, part] : parts) part = part * Expr(variables[0]).pow(degree);
    return parts;
  }
  const Symbol t = context.fresh(Symbol::Kind::Indeterminate, "g");
  const Context inner = context.with(t);
  Substitution scaling;
  for (const Symbol variable : variables) scaling.emplace(variable, Expr(variable) * t);
  return expand(inner, substitute(inner, series, scaling), t, order);
}

/// A fraction need not be in lowest terms, as (X^2 - 2*Y^2)/(X - sqrt(2)*Y) shows.
bool has_pole(const Context& context, const Expr& fraction) {
  const Poly& top = fraction.numerator();
  if (std::ranges::any_of(top.symbols(), [](Symbol s) { return s.is_atom() && !s.is_scalar(); }))
    return false;
  return std::ranges::any_of(fraction.denominator().factor().factors, [&](const auto& factor) {
    return std::ranges::all_of(factor.first.symbols(), &Symbol::is_indeterminate) &&
           factor.first.constant_term().is_zero() && !is_zero(context, top.remainder(factor.first));
  });
}

}  // namespace

std::optional<Poly> first_negative(const Context& context, const Expr& series, long order) {
  if (series.is_zero()) return std::nullopt;
  const Poly shift = series.numerator().monomial_content().collect(&Symbol::is_indeterminate).front().first;
  const Expr rest = series / shift;
  const bool is_rational =
      std::ranges::all_of(rest.symbols(), [](Symbol s) { return s.is_scalar() || !s.is_atom(); });
  // The expansion of X^4/(X + C^3) begins like that of a power series.
  if (is_rational && series.denominator().constant_term().is_zero() && has_pole(context, series))
    throw Undefined(to_string(series) + " has a pole where the indeterminates are 0");
  const bool finite = is_rational && rest.denominator().is_scalar();
  for (const auto& [degree, homogeneous] :
       finite ? std::map<long, Expr>{{0, rest}} : graded(context, rest, order)) {
    const Expr part = aligned(context, homogeneous * shift);
    if (!part.denominator().is_scalar()) {
      if (is_zero(context, part)) continue;
      if (!has_pole(context, part))
        throw Unsupported("cannot tell whether " + to_string(part) + " is a polynomial");
      throw Undefined("its expansion has the term " + to_string(part) + ", which is not a polynomial");
    }
    auto terms = part.numerator().collect(&Symbol::is_indeterminate);
    std::ranges::stable_sort(terms, {}, [](const auto& term) { return term.first.total_degree(); });
    for (const auto& [monomial, number] : terms) {
      if (constant_sign({number, part.denominator()}) == -1) return monomial;
    }
  }
  return std::nullopt;
}

Expr prefix_of(const Context& context, const Expr& series, long order) {
  std::vector<Expr> parts;
  for (const auto& [degree, part] : graded(context, series, order)) {
    if (degree < order) parts.push_back(part);
  }
  return Expr::sum(std::move(parts));
}

Expr coefficient_at(const Context& context, Expr series, const Poly& monomial) {
  for (const Symbol variable : monomial.symbols())
    series = coefficient(context, series, variable, monomial.degree(variable));
  for (const Symbol variable : series.indeterminates()) series = coefficient(context, series, variable, 0);
  return aligned(context, series);
}

}  // namespace pgf
