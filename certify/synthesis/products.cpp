// Recurrences whose steps depend on the counter. Without steps up, one of first order is solved by a product
// and a sum. With them, the classical formula for a birth-and-death chain gives the chance to come down.
#include <algorithm>

#include "certify/synthesis/linear.hpp"
#include "certify/synthesis/recurrence.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf::synthesis {
namespace {

/// base^count * factor
struct Product {
  Expr base = 1;
  Expr factor = 1;
};

Expr term_at(const Context& context, const Recurrence& recurrence, const Expr& term, const Poly& q) {
  return substitute(context, term, {{recurrence.block, q}});
}

/// The product of a term over the blocks below a count. Factorials and powers stand for it where they can.
Product product_of(const Context& context, const Recurrence& recurrence, const Expr& term,
                   const Poly& count) {
  Factorisation parts = term.numerator().factor();
  for (const auto& [factor, exponent] : term.denominator().factor().factors)
    parts.factors.emplace_back(factor, -exponent);
  Product product{term};
  for (const auto& [factor, exponent] : parts.factors) {
    if (!factor.depends_on(recurrence.block)) continue;
    const Poly offset = factor - recurrence.block;
    if (!offset.is_constant() || offset.constant_term() < 1) {
      return {1, finite_product(context, count, [&](const Context& at, const Poly& k) {
                return term_at(at, recurrence, term, k);
              })};
    }
    product.base = product.base / Expr(factor).pow(exponent);
    const Expr rising = factorial(context, count + offset - 1) / factorial(context, offset - 1);
    product.factor = product.factor * rising.pow(exponent);
  }
  return {product.base, aligned(context, product.factor)};
}

Expr power_product(const Context& context, const Recurrence& recurrence, const Expr& term,
                   const Poly& count) {
  const Product product = product_of(context, recurrence, term, count);
  return power(context, product.base, count) * product.factor;
}

/// G(count - 1), where G(q) = ratio(q) * G(q - 1) + gain(q) and G(-1) = start.
Sequence first_order(const Recurrence& recurrence, const Expr& ratio, const Expr& gain, const Expr& start,
                     const Poly& count) {
  const Context& context = recurrence.context;
  const Product whole = product_of(context, recurrence, ratio, count);
  const Expr scale = whole.factor * whole.base.pow(count.constant_term().to_long().value());
  const Expr steady = gain.is_zero() || ratio.is_one() ? gain : gain / (1 - ratio);
  if (!steady.depends_on(recurrence.block) && (gain.is_zero() || !ratio.is_one())) {
    Sequence sequence{{1, steady}};
    sequence[whole.base] = sequence[whole.base] + (start - steady) * scale;
    return sequence;
  }
  Sequence sequence{{whole.base, start * scale}};
  // Unknowns stay outside of the sum.
  const auto is_unknown = [&](Symbol s) { return !s.is_atom() && s.is_scalar() && !context.find(s.name()); };
  for (const auto& [outside, inside] : gain.numerator().collect(is_unknown)) {
    const Expr each(inside, gain.denominator());
    const Expr sum = finite_sum(context, count, [&](const Context& at, const Poly& k) {
      return term_at(at, recurrence, each, k) / power_product(at, recurrence, ratio, k + 1);
    });
    sequence[whole.base] = sequence[whole.base] + outside * sum * scale;
  }
  return sequence;
}

/// Gauss's test, for a series whose terms have this rational ratio.
bool diverges(const Recurrence& recurrence, const Expr& ratio) {
  const Symbol q = recurrence.block;
  const Context& context = recurrence.context;
  const auto leading = [&](const Expr& value) {
    const Poly& top = value.numerator();
    const Poly& bottom = value.denominator();
    return std::pair(top.degree(q) - bottom.degree(q),
                     Expr(top.coefficient(q, top.degree(q)), bottom.coefficient(q, bottom.degree(q))));
  };
  const auto [degree, size] = leading(1 - ratio);
  return degree < -1 || !context.is_positive(degree == -1 ? size - 1 : size);
}

/// A rational R that tends to 0 for the base 1, with R(q) - base*R(q + 1) = the factor.
std::optional<Expr> telescoped(const Recurrence& recurrence, const Product& term) {
  const Symbol q = recurrence.block;
  if (!term.factor.is_rational_in(q)) return std::nullopt;
  const Poly& bottom = term.factor.denominator();
  const long degree = term.factor.numerator().degree(q) + 1;
  const std::vector<Symbol> coefficients = unknowns("c", static_cast<std::size_t>(degree) + 1);
  Expr rest;
  for (const Symbol coefficient : coefficients) rest = rest * q + Expr(coefficient) / bottom;
  const Expr gap = rest - term.base * replaced(rest, {{q, Expr(q) + 1}}) - term.factor;
  std::vector<Expr> equations;
  for (const auto& [exponent, part] : gap.numerator().coefficients(q)) equations.emplace_back(part);
  const auto solution = solve_linear(recurrence.context, equations, coefficients);
  return solution ? std::optional(replaced(rest, *solution)) : std::nullopt;
}

}  // namespace

Sequences by_products(const Recurrence& recurrence) {
  const auto descent = recurrence.steps_up() ? std::nullopt : descent_of(recurrence);
  const auto varies = [&](const auto& share) { return share.second.depends_on(recurrence.block); };
  if (!descent || std::ranges::any_of(descent->landing, varies)) return std::nullopt;
  const auto down = solve_at(recurrence, descent->others, descent->weights, 1);
  const auto gains = solve_at(recurrence, descent->others, recurrence.sources, 1);
  if (!down || !gains) return std::nullopt;
  const Expr ratio = mixture(descent->landing, [&](std::size_t node) { return (*down)[node]; });
  const Expr gain = mixture(descent->landing, [&](std::size_t node) { return (*gains)[node]; });
  const Expr start = mixture(descent->landing, [&](std::size_t node) { return recurrence.before(node, -1); });
  if (!descent->landing.empty() && recurrence.value_at({{1, ratio}}, 0).is_zero()) return std::nullopt;

  std::vector<Sequence> result;
  for (std::size_t i = 0; i < recurrence.size(); ++i) {
    const bool is_entry = !ratio.is_zero() && (*down)[i] == ratio && (*gains)[i] == gain;
    Sequence& sequence = result.emplace_back();
    if (!(*down)[i].is_zero())
      sequence = first_order(recurrence, ratio, gain, start, Poly(recurrence.block) + (is_entry ? 1 : 0));
    if (is_entry) continue;
    for (auto& term : sequence) term.second = term.second * (*down)[i];
    sequence[1] = sequence[1] + (*gains)[i];
  }
  return result;
}

// The differences g(q - 1) - g(q) have the ratio down(q)/up(q), and the least solution tends to 0 if it can.
Sequences by_birth_and_death(const Recurrence& recurrence) {
  if (recurrence.size() != 1 || recurrence.steps[0].empty() || !recurrence.sources[0].is_zero())
    return std::nullopt;
  const Context& context = recurrence.context;
  const Expr& weight = recurrence.steps[0].at(0);
  const auto terms = terms_of(weight);
  if (!terms || terms->begin()->first != -1 || terms->rbegin()->first != 1 ||
      !recurrence.at(weight, 1).is_one() || weight.indeterminates().size() > 1 ||
      !weight.is_rational_in(recurrence.block)) {
    return std::nullopt;
  }
  for (const long end : {-1, 1}) {
    if (recurrence.value_at({{1, terms->at(end)}}, 0).is_zero()) return std::nullopt;
  }
  const Expr ratio = terms->at(-1) / terms->at(1);
  const Expr start = recurrence.before(0, -1);
  if (diverges(recurrence, ratio)) return {{{{1, start}}}};

  const Poly q = recurrence.block;
  const Product difference = product_of(context, recurrence, ratio, q);
  if (const auto rest = telescoped(recurrence, difference)) {
    const Expr next = difference.base * replaced(*rest, {{recurrence.block, q + 1}});
    return {{{{difference.base, start * next / replaced(*rest, {{recurrence.block, 0}})}}}};
  }
  const TermAt term = [&](const Context& at, const Poly& k) {
    return power_product(at, recurrence, ratio, k);
  };
  return {{{{1, start * (1 - finite_sum(context, q + 1, term) / infinite_sum(context, term))}}}};
}

}  // namespace pgf::synthesis
