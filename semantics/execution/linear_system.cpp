#include "semantics/execution/linear_system.hpp"

#include <algorithm>

#include "semantics/closed_form/series.hpp"

namespace pgf {

Expr LinearSystem::truncated(const Expr& value) const {
  if (small.empty() || value.numerator().total_degree() <= order) return value;
  if (small.size() == 1) return {value.numerator().truncate(small[0], order + 1), value.denominator()};
  std::vector<Poly> kept;
  for (const auto& [monomial, rest] :
       value.numerator().collect([&](Symbol s) { return std::ranges::count(small, s) > 0; })) {
    if (monomial.total_degree() <= order) kept.push_back(monomial * rest);
  }
  return {Poly::sum(std::move(kept)), value.denominator()};
}

bool LinearSystem::is_solved_by(const Context& context, const std::vector<Expr>& values) const {
  if (values.size() != start.size()) return false;
  std::vector<std::vector<Expr>> inflow(start.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::ranges::all_of(small, [&](Symbol symbol) { return values[i].is_polynomial_in(symbol); }))
      return false;
    for (const auto& [target, weight] : edges[i]) inflow[target].push_back(values[i] * weight);
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!is_zero(context, truncated(Expr::sum(std::move(inflow[i])) + start[i] - values[i]))) return false;
  }
  return true;
}

}  // namespace pgf
