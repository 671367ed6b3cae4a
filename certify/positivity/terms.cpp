// Techniques that take a series apart into its terms: those with the same roots, exponentials and powers.
#include <algorithm>

#include "certify/coefficients.hpp"
#include "certify/positivity/finder.hpp"
#include "certify/tools.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr std::size_t kMaxTerms = 12;
constexpr long kLongestCorrection = 24;
constexpr int kMaxNestedDerivatives = 4;

bool is_special(Symbol symbol) { return symbol.is_atom() && !symbol.is_scalar() && !symbol.is_monomial(); }
bool has_special(const Expr& value) { return std::ranges::any_of(value.symbols(), is_special); }
bool is_log(const Poly& monomial) {
  return monomial.total_degree() == 1 && monomial.symbols()[0].kind() == Kind::Log;
}

/// Logarithms of the factors of one series are put together again, and get the constant term 0. The rational
/// term comes last, even if it is 0.
std::vector<Expr> terms_of(const Context& context, const Expr& series) {
  std::vector<Expr> terms;
  std::vector<std::pair<Expr, Expr>> logarithms;  // A weight, and what it multiplies.
  Expr rational;
  for (const auto& [monomial, rest] : series.numerator().collect(is_special)) {
    const Expr weight(rest, series.denominator());
    const Expr term = weight * monomial;
    if (!has_special(term)) {
      rational = rational + term;
    } else if (!is_log(monomial)) {
      terms.push_back(term);
    } else {
      auto alike = std::ranges::find_if(logarithms,
                                        [&](const auto& log) { return (weight / log.first).is_constant(); });
      if (alike == logarithms.end()) alike = logarithms.insert(alike, {weight, 0});
      alike->second = alike->second + weight / alike->first * monomial;
    }
  }
  for (const auto& [weight, sum] : logarithms) {
    const Expr start = constant_term(context, sum);
    terms.push_back(weight * (sum - start));
    // The constant's other occurrences are in a term with the weight's atoms.
    const auto home = std::ranges::find_if(
        terms, [&, &weight = weight](const Expr& term) { return !has_special(term / weight); });
    Expr& target = has_special(weight) && home != terms.end() ? *home : rational;
    target = target + weight * start;
  }
  std::erase_if(terms, [](const Expr& term) { return term.is_zero(); });
  terms.push_back(rational);
  return terms;
}

Expr without_monomial(const Expr& value) {
  return value / value.numerator().monomial_content().collect(&Symbol::is_indeterminate).front().first;
}

}  // namespace

std::optional<Finder::Nearly> Finder::up_to_prefix(const Context& context, const Expr& series) {
  const Glance seen = glance(context, series).value_or(Glance());
  if (series.denominator().is_scalar() && !has_special(series) && seen.nonnegative_from > 0)
    return Nearly{rule("polynomial", 0), series};
  if (!seen.recovers || seen.nonnegative_from > kLongestCorrection) return std::nullopt;
  const Expr prefix = seen.nonnegative_from == 0 ? Expr() : prefix_of(context, series, seen.nonnegative_from);
  const Found found = find(context, series - prefix);
  return found ? std::optional(Nearly{*found, prefix}) : std::nullopt;
}

// Each term is nonnegative but for its first coefficients, or else it needs a partner.
Finder::Found Finder::by_terms(const Context& context, const Expr& series) {
  if (!has_special(series)) return std::nullopt;
  std::vector<Expr> terms = terms_of(context, series);
  std::erase_if(terms, [](const Expr& term) { return term.is_zero(); });
  if (terms.size() < 2 || terms.size() > kMaxTerms) return std::nullopt;
  std::vector<std::optional<Nearly>> proved;
  proved.reserve(terms.size());
  for (const Expr& term : terms) proved.push_back(up_to_prefix(context, term));
  const Nearly nothing{rule("polynomial", 0), 0};
  std::vector<bool> is_taken(terms.size());
  const auto join = [&](std::size_t i, std::size_t j) {
    if (j == i || is_taken[j] || terms.size() == 2) return;
    proved[i] = up_to_prefix(context, terms[i] + terms[j]);
    if (proved[i]) std::tie(proved[j], terms[i], terms[j]) = std::tuple(nothing, terms[i] + terms[j], 0);
    is_taken[j] = proved[i].has_value();
  };
  for (std::size_t i = 0; i < terms.size(); ++i) {
    for (std::size_t j = 0; j < terms.size() && !proved[i]; ++j) join(i, j);
  }

  std::vector<Derivation> parts;
  Expr correction;
  Expr open;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (proved[i]) {
      parts.push_back(proved[i]->derivation);
      correction = correction + proved[i]->prefix;
    } else {
      open = open + terms[i];
    }
  }
  if (!open.is_zero()) {
    const auto rest = up_to_prefix(context, open);
    if (!rest) return std::nullopt;
    parts.push_back(rest->derivation);
    correction = correction + rest->prefix;
  }
  if (context.has_nonnegative_coefficients(correction)) {
    parts.push_back(rule("polynomial", correction));
    return combined("sum", std::move(parts));
  }
  return checked(context, rule("correction", correction, {combined("sum", std::move(parts))}));
}

// The derivative of F, less M*F, lacks the term whose logarithmic derivative is M. With M = 0, a logarithm or
// a polynomial goes away.
Finder::Found Finder::by_differential(const Context& context, const Expr& series) {
  const std::vector<Symbol> symbols = series.symbols();
  const auto is_smooth = [](Symbol s) {
    return s.kind() == Kind::Sqrt || s.kind() == Kind::Exp || s.kind() == Kind::Log;
  };
  const auto atom = std::ranges::find_if(symbols, is_special);
  if (derivatives_ >= kMaxNestedDerivatives || atom == symbols.end() ||
      std::ranges::any_of(symbols, [&](Symbol s) { return is_special(s) && !is_smooth(s); })) {
    return std::nullopt;
  }
  const Deeper deeper(derivatives_);
  const Symbol x = Expr(*atom).indeterminates()[0];
  const auto derived = [&](Expr value, long order) {
    for (long i = 0; i < order; ++i) value = derivative(context, value, x);
    return value;
  };
  std::vector<Expr> terms = terms_of(context, series);
  terms.pop_back();
  std::stable_partition(terms.begin(), terms.end(),
                        [&](const Expr& term) { return is_visibly_false(context, term); });
  for (const long order : {1, 2}) {
    std::vector<Expr> multipliers;
    for (const Expr& term : terms) {
      const Expr plain = without_monomial(term);
      const Expr ratio = derived(plain, order) / plain;
      if (ratio.numerator().degree(*atom) == 0 && ratio.denominator().degree(*atom) == 0)
        multipliers.push_back(ratio);
    }
    if (order == 1) multipliers.emplace_back();
    const Expr slope = derived(series, order);
    for (const Expr& multiplier : multipliers) {
      const Expr excess = slope - multiplier * series;
      if (is_visibly_false(context, multiplier) || is_visibly_false(context, excess)) continue;
      const Found factor = find(context, multiplier);
      const Found rest = factor ? find(context, excess) : std::nullopt;
      if (!rest) continue;
      Expr start;
      for (const auto& [exponent, part] : expand(context, series, x, order))
        start = start + part * Expr(x).pow(exponent);
      const Found first = find(context, start);
      if (!first) return std::nullopt;
      Derivation result = rule("differential", series, {*first, *factor, *rest});
      result.variable = model_.spell(x);
      result.at = std::to_string(order);
      return result;
    }
  }
  return std::nullopt;
}

}  // namespace pgf
