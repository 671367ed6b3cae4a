// Techniques that write a series as a sum: of groups of terms, of a tail and a rest, or of the steps of an
// induction.
#include <algorithm>

#include "certify/positivity/finder.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"
#include "smt/multipliers.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxTailShift = 3;

std::vector<Expr> groups_of(const Expr& series, const std::function<bool(Symbol)>& chosen) {
  std::vector<Expr> groups;
  for (const auto& [monomial, rest] : series.numerator().collect(chosen))
    groups.emplace_back(monomial * rest, series.denominator());
  return groups;
}

}  // namespace

Finder::Found Finder::by_groups(const Context& context, const Expr& series) {
  const auto is_transcendental = [](Symbol s) {
    return s.is_atom() && !s.is_scalar() && s.kind() != Kind::Sqrt;
  };
  const auto is_state = [](Symbol s) { return s.is_scalar() && s.kind() != Kind::Real; };
  std::vector<std::vector<Expr>> ways;

  // log(2 - X) is log(2) minus a nonnegative series, and the groups are formed in terms of that series.
  Substitution outward;
  for (const Symbol symbol : series.numerator().symbols()) {
    if (symbol.kind() == Kind::Log && !symbol.is_scalar())
      outward.emplace(symbol, constant_term(context, symbol) - symbol);
  }
  const Expr flipped = replace(series.numerator(), outward);
  ways.emplace_back();
  for (const Expr& group : groups_of(flipped, is_transcendental)) {
    ways.back().push_back(replace(group.numerator(), outward) / (group.denominator() * series.denominator()));
  }
  ways.push_back(groups_of(series, [](Symbol s) { return s.kind() == Kind::Power; }));
  ways.push_back(groups_of(series, is_state));
  if (!series.is_scalar()) {
    ways.emplace_back();
    for (const auto& [factors, rest] : bernstein_form(context.hypotheses(), series.numerator())) {
      ways.back().push_back(Expr::product({factors.begin(), factors.end()}) *
                            Expr(rest, series.denominator()));
    }
  }
  if (series.denominator().is_scalar())
    ways.push_back(groups_of(series, [](Symbol s) { return !s.is_scalar(); }));
  for (const std::vector<Expr>& groups : ways) {
    if (Found found = groups.size() > 1 ? all_of("sum", context, groups) : std::nullopt) return found;
  }
  return std::nullopt;
}

// A - c*(a partial sum) = (A - c*the total) + c*(the tail).
Finder::Found Finder::by_tail(const Context& context, const Expr& series) {
  for (const Symbol sum : series.numerator().symbols()) {
    if (sum.kind() != Kind::Sum || sum.args().size() != 2 || series.numerator().degree(sum) != 1) continue;
    const Expr weight(-series.numerator().coefficient(sum, 1), series.denominator());
    const Found factor = find(context, weight);
    if (!factor) continue;
    const TermAt term = [&](const Context& at, const Poly& index) { return term_at(at, sum, index); };
    const IndexScope scope(context, std::nullopt);
    const Found each = find(scope.context, term(scope.context, scope.index));
    if (!each) continue;
    const Expr whole = infinite_sum(context, term);
    for (long shift = 0; shift <= kMaxTailShift; ++shift) {
      const Poly count = sum.args()[1].numerator() + shift;
      const Expr rest = aligned(context, series - weight * (whole - finite_sum(context, count, term)));
      const Found others = std::ranges::count(rest.symbols(), sum) == 0 ? find(context, rest) : std::nullopt;
      if (!others) continue;
      Derivation tail = rule("tail", count, {*each});
      tail.variable = scope.index.name();
      return combined("sum", {combined("product", {*factor, tail}), *others});
    }
  }
  return std::nullopt;
}

// F(k + 1) - M*F(k) lacks the term whose ratio is M, or has it with a lower degree.
Finder::Found Finder::by_induction(const Context& context, const Expr& series) {
  for (const Symbol x : series.variables()) {
    if (!x.is_natural() || series.is_rational_in(x)) continue;
    const Symbol k = context.fresh(Kind::Natural, "i");
    const Context any = context.with(k);
    const auto varies = [&](Symbol s) { return s.is_atom() && s.depends_on(k) && s.kind() != Kind::Sum; };
    const Expr now = substitute(any, series, {{x, k}});
    const Expr next = substitute(any, series, {{x, Expr(k) + 1}});
    const auto bottom = now.denominator().collect(varies);
    auto terms = now.numerator().collect(varies);
    if (bottom.size() != 1) continue;
    const Found base = find(context, substitute(context, series, {{x, 0}}));
    if (!base) continue;
    // The terms that are negative on their own have to go.
    const auto is_harmless = [&](const auto& term) {
      return find(any, Expr(term.first * term.second, now.denominator())).has_value();
    };
    std::stable_partition(terms.begin(), terms.end(), std::not_fn(is_harmless));
    for (const auto& [monomial, rest] : terms) {
      if (terms.size() == 1 && Expr(rest).is_rational_in(k)) break;
      const Expr growth(monomial, bottom[0].first);
      const Expr ratio = aligned(any, substitute(any, growth, {{k, Expr(k) + 1}}) / growth);
      const Found multiplier = find(any, ratio);
      const Found step = multiplier ? find(any, aligned(any, next - ratio * now)) : std::nullopt;
      if (!step) continue;
      Derivation result = rule("induction", now, {*base, *multiplier, *step});
      result.variable = k.name();
      result.at = x.name();
      return result;
    }
  }
  return std::nullopt;
}

}  // namespace pgf
