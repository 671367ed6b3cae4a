#include "semantics/closed_form/sums.hpp"

#include <algorithm>

#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxWrittenTerms = 100000;

/// The sum over k of part(k) times the k-th coefficient of a series in z.
Expr weighted_sum(const Context& context, Symbol z, Expr series, const ExponentialTerm& part) {
  const Context with_z = context.with(z);
  for (long i = 0; i < part.degrees[0]; ++i) series = derivative(with_z, series, z) * z;
  return part.coefficient * substitute(context, series, {{z, part.bases[0]}});
}

/// The binomial theorem, for terms of the form polynomial * base^k / (k! * (n - k)!) with k from 0 to n.
std::optional<Expr> binomial_total(const Context& context, const IndexScope& scope, const Poly& n,
                                   const Expr& term) {
  const Poly divisor =
      Poly(Symbol::atom(Kind::Factorial, {scope.index})) * Symbol::atom(Kind::Factorial, {n - scope.index});
  if (!term.denominator().divided_by(divisor) || !context.is_nonnegative(n)) return std::nullopt;
  const Symbol z = scope.context.fresh(Kind::Indeterminate, "s");
  try {
    Expr total;
    for (const ExponentialTerm& part : exponential_terms(context, term * divisor, {scope.index}))
      total = total + weighted_sum(context, z, power(context.with(z), 1 + Expr(z), n), part);
    return total / factorial(context, n);
  } catch (const Failure&) {
    return std::nullopt;
  }
}

Expr finite(const Context& context, Kind kind, const Poly& count, const TermAt& term) {
  const bool adding = kind == Kind::Sum;
  if (!context.is_nonnegative(count) || context.holds(Constraint(-count))) return adding ? 0 : 1;
  if (count.is_constant()) {
    if (count.constant_term() > kMaxWrittenTerms) throw TooLarge("a sum or product has too many terms");
    Budget::spend(count.constant_term().to_long().value());
    std::vector<Expr> terms;
    for (long i = 0; i < count.constant_term(); ++i) terms.push_back(term(context, i));
    return adding ? Expr::sum(std::move(terms)) : Expr::product(std::move(terms));
  }
  const IndexScope scope(context, count);
  Expr general;
  try {
    general = term(scope.context, scope.index);
  } catch (const Undefined&) {
    if (context.is_positive(count)) throw;
    return adding ? 0 : 1;  // Without terms, none is undefined.
  }
  if (general.is_zero() && adding) return 0;
  if (general.is_one() && !adding) return 1;
  if (!general.depends_on(scope.index)) {
    // What was proved about the term holds only if there is a term.
    if (!general.is_constant() && !context.is_positive(count)) return adding ? 0 : 1;
    return adding ? general * count : power(context, general, count);
  }
  auxiliary("keep a sum or product", [&] { require_power_series(scope.context, general); });
  if (auto total = adding ? binomial_total(context, scope, count - 1, general) : std::nullopt) return *total;
  return Symbol::atom(kind, {general, count}, scope.index);
}

/// For terms of the form polynomial * base^k, possibly over k + constant or its factorial.
Expr closed_total(const Context& context, const IndexScope& scope, const Expr& term) {
  const Symbol k = scope.index;
  const Poly successor = Poly(k) + 1;
  for (const auto& [factor, exponent] : term.denominator().factor().factors) {
    const Symbol first = factor.symbols()[0];
    const auto shift =
        (first.kind() == Kind::Factorial ? first.args()[0] - k : Expr(factor - successor)).constant();
    if (!shift || *shift <= 0) continue;
    const Expr earlier = substitute(scope.context, term, {{k, Expr(k) - *shift}});
    return closed_total(context, scope, earlier) -
           finite_sum(context, *shift, [&](const Context& at, const Poly& i) {
             return substitute(at, earlier, {{k, i}});
           });
  }
  const Symbol k_factorial = Symbol::atom(Kind::Factorial, {k});
  const bool entire = term.denominator().degree(k_factorial) > 0;
  const bool logarithmic = !entire && term.denominator().divided_by(successor);
  const Poly divisor = entire ? k_factorial : (logarithmic ? successor : 1);
  const Symbol z = context.fresh(Kind::Indeterminate, "s");
  const Context with_z = context.with(z);
  Expr total;
  for (const ExponentialTerm& part : exponential_terms(context, term * divisor, {k})) {
    const Expr start = constant_term(context, part.bases[0]);
    if (!entire && !(context.is_positive(1 - start) && context.is_positive(1 + start))) {
      throw Unsupported("an infinite sum has the ratio " + to_string(part.bases[0]) +
                        ", and need not converge");
    }
    Expr series = entire ? exponential(with_z, z) : Expr(1) / (1 - Expr(z));
    if (logarithmic) series = -logarithm(with_z, 1 - Expr(z)) / z;
    total = total + weighted_sum(context, z, series, part);
  }
  return total;
}

bool converges_formally(const IndexScope& scope, const Expr& term) {
  const auto vanishes_far_out = [&](Symbol symbol) {
    return grows_with(symbol, scope.index) &&
           is_zero(scope.context, constant_term(scope.context, symbol.args()[0]));
  };
  return is_unit(scope.context, term.denominator()) &&
         std::ranges::none_of(term.numerator().collect(vanishes_far_out),
                              [](const auto& group) { return group.first.is_one(); });
}

/// The index and the base b for which the symbol is b^index.
std::pair<std::size_t, Expr> as_power_of_index(const Context& context, Symbol symbol,
                                               const std::vector<Symbol>& indices) {
  const auto free_of_indices = [&](const Expr& value) {
    return std::ranges::none_of(indices, [&](Symbol index) { return value.depends_on(index); });
  };
  const bool is_power = symbol.kind() == Kind::Power && free_of_indices(symbol.args()[0]);
  for (std::size_t i = 0; i < indices.size() && (is_power || symbol.kind() == Kind::Exp); ++i) {
    const Expr& exponent = symbol.args().back();
    const Expr rate(exponent.numerator().coefficient(indices[i], 1), exponent.denominator());
    if (!free_of_indices(rate) || rate * indices[i] != exponent) continue;
    return {i, is_power ? power(context, symbol.args()[0], rate) : exponential(context, rate)};
  }
  throw Unsupported("the sum of " + to_string(symbol) + " over infinitely many values has no closed form");
}

}  // namespace

IndexScope::IndexScope(const Context& outer, const std::optional<Poly>& count)
    : index(outer.fresh(Kind::Natural, "k")), context(outer.with(index)) {
  if (count) context = context.with(Constraint(*count - index, true));
}

IndexScope::IndexScope(const Context& outer, Symbol atom)
    : IndexScope(outer, atom.args().size() > 1 ? std::optional(atom.args()[1].numerator()) : std::nullopt) {}

Expr term_at(const Context& context, Symbol atom, const Poly& index) {
  return index == Poly(atom.bound()) ? atom.args()[0]
                                     : substitute(context, atom.args()[0], {{atom.bound(), index}});
}

Expr any_term_at(const Context& context, Symbol atom, const Poly& index) {
  return substitute_anew(context, atom.args()[0], {{atom.bound(), index}});
}

Expr finite_sum(const Context& context, const Poly& count, const TermAt& term) {
  return finite(context, Kind::Sum, count, term);
}

Expr finite_product(const Context& context, const Poly& count, const TermAt& term) {
  return finite(context, Kind::Product, count, term);
}

Expr infinite_sum(const Context& context, const TermAt& term) {
  const IndexScope scope(context, std::nullopt);
  const Expr general = aligned(scope.context, term(scope.context, scope.index));
  try {
    return closed_total(context, scope, general);
  } catch (const Undefined&) {  // Only the shifted term is undefined.
  } catch (const Unsupported&) {
  }
  if (!converges_formally(scope, general)) {
    throw Unsupported("cannot prove that the sum of " + to_string(general) + " converges");
  }
  return Symbol::atom(Kind::Sum, {general}, scope.index);
}

// An exponent is a product of binomial coefficients of k, of k!, and of powers with such exponents.
bool grows_with(Symbol symbol, Symbol index) {
  if (symbol.kind() != Kind::Power || symbol.args()[0].depends_on(index)) return false;
  return std::ranges::all_of(symbol.args()[1].symbols(), [&](Symbol inner) {
    return inner == index || grows_with(inner, index) ||
           (inner.kind() == Kind::Factorial && inner.args()[0] == Expr(index));
  });
}

std::vector<ExponentialTerm> exponential_terms(const Context& context, const Expr& value,
                                               const std::vector<Symbol>& indices) {
  const auto varies = [&](Symbol symbol) {
    return std::ranges::any_of(indices, [&](Symbol index) { return symbol.depends_on(index); });
  };
  const auto bottom = value.denominator().collect(varies);
  if (bottom.size() > 1 || !std::ranges::all_of(bottom[0].first.symbols(), &Symbol::is_atom)) {
    throw Unsupported("the sum of " + to_string(value) + " over infinitely many values has no closed form");
  }
  std::vector<ExponentialTerm> result;
  for (const auto& [monomial, coefficient] : value.numerator().collect(varies)) {
    ExponentialTerm term{{coefficient, bottom[0].second}, {}, std::vector<Expr>(indices.size(), 1)};
    for (const Symbol index : indices) term.degrees.push_back(monomial.degree(index));
    const Poly both = monomial * bottom[0].first;
    for (const Symbol symbol : both.symbols()) {
      if (!symbol.is_atom()) continue;
      const auto [i, base] = as_power_of_index(context, symbol, indices);
      term.bases[i] = term.bases[i] * base.pow(monomial.degree(symbol) - bottom[0].first.degree(symbol));
    }
    result.push_back(std::move(term));
  }
  return result;
}

}  // namespace pgf
