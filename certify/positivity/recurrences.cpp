// A combination of powers obeys the linear recurrence whose characteristic roots are the bases. Where a base
// is negative or irrational, that recurrence may still have nonnegative coefficients.
#include <algorithm>

#include "certify/positivity/finder.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr std::size_t kMaxDepth = 4;

bool may_alternate(Symbol symbol, Symbol x) {
  if (symbol.kind() != Kind::Power || !symbol.args()[1].depends_on(x)) return false;
  const Expr& base = symbol.args()[0];
  return base == Expr(-1) || std::ranges::count(base.symbols(), Kind::Sqrt, &Symbol::kind) > 0;
}

/// The coefficients of the monic polynomial with these roots, lowest first.
std::vector<Expr> with_roots(const std::map<Expr, long>& roots) {
  std::vector<Expr> coefficients{1};
  for (const auto& [root, multiplicity] : roots) {
    for (long i = 0; i < multiplicity; ++i) {
      coefficients.insert(coefficients.begin(), 0);
      for (std::size_t j = 0; j + 1 < coefficients.size(); ++j)
        coefficients[j] = coefficients[j] - root * coefficients[j + 1];
    }
  }
  return coefficients;
}

}  // namespace

Finder::Found Finder::by_recurrence(const Context& context, const Expr& series) {
  for (const Symbol x : series.variables()) {
    if (std::ranges::none_of(series.symbols(), [&](Symbol s) { return may_alternate(s, x); })) continue;
    const Symbol k = context.fresh(Kind::Natural, "i");
    const Context any = context.with(k);
    const Expr now = substitute(any, series, {{x, k}});
    std::map<Expr, long> roots;
    for (const ExponentialTerm& term : exponential_terms(any, now, {k}))
      roots[term.bases[0]] = std::max(roots[term.bases[0]], term.degrees[0] + 1);
    const std::vector<Expr> characteristic = with_roots(roots);
    const std::size_t depth = characteristic.size() - 1;
    if (depth < 2 || depth > kMaxDepth) continue;
    std::vector<Derivation> parts(2 * depth + 1, rule("polynomial", 0));
    const auto derives = [&](std::size_t index, const Expr& value) {
      const Found found = find(context, value);
      if (found) parts[index] = *found;
      return found.has_value();
    };
    bool holds = true;
    for (std::size_t j = 0; j < depth && holds; ++j) holds = derives(depth + j, -characteristic[j]);
    for (std::size_t j = 0; j < depth && holds; ++j)
      holds = derives(j, substitute(context, series, {{x, static_cast<long>(j)}}));
    if (!holds) continue;
    Derivation result = rule("induction", now, std::move(parts));
    result.variable = k.name();
    result.at = x.name();
    return result;
  }
  return std::nullopt;
}

}  // namespace pgf
