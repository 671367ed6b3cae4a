#include "certify/synthesis/recurrence.hpp"

#include <algorithm>

#include "certify/synthesis/linear.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf::synthesis {
namespace {

bool any_weight(const std::vector<Weights>& steps, const std::function<bool(const Expr&)>& test) {
  return std::ranges::any_of(steps, [&](const Weights& weights) {
    return std::ranges::any_of(weights, [&](const auto& entry) { return test(entry.second); });
  });
}

Expr with_value(const Context& context, const Expr& formula, Symbol variable, const Expr& value) {
  return formula.is_rational_in(variable) ? replaced(formula, {{variable, value}})
                                          : substitute(context, formula, {{variable, value}});
}

}  // namespace

bool Recurrence::has_constant_steps() const {
  return !any_weight(steps, [&](const Expr& weight) { return weight.depends_on(block); });
}

bool Recurrence::steps_up() const {
  return any_weight(steps, [](const Expr& weight) {
    const auto terms = terms_of(weight);
    return !terms || (!terms->empty() && terms->rbegin()->first > 0);
  });
}

Expr Recurrence::at(const Expr& weight, const Expr& value) const {
  return with_value(context, weight, step(), value);
}

// Taylor's formula for factor(q + k). Multiplying the k-th term of a weight by k is U d/dU.
Expr Recurrence::applied(const Expr& weight, const Expr& base, const Expr& factor) const {
  if (!factor.is_polynomial_in(block)) throw Obstacle("it jumps by an unbounded amount into a product");
  Expr result;
  Expr moment = weight;
  Poly slope = factor.numerator();
  for (long order = 1; !slope.is_zero(); ++order) {
    result = result + at(moment, base) * slope;
    slope = slope.derivative(block) * Rational(1, order);
    if (!slope.is_zero()) moment = derivative(context, moment, step()) * step();
  }
  return result / factor.denominator();
}

Sequence Recurrence::as_sequence(const Expr& value) const {
  Sequence sequence;
  for (const ExponentialTerm& term : exponential_terms(context, value, {block})) {
    Expr& factor = sequence[term.bases[0]];
    factor = factor + term.coefficient * Expr(block).pow(term.degrees[0]);
  }
  return sequence;
}

Expr Recurrence::value_at(const Sequence& sequence, long q) const {
  Expr value;
  for (const auto& [base, factor] : sequence)
    value = value + base.pow(q) * with_value(context, factor, block, q);
  return value;
}

std::optional<Descent> descent_of(const Recurrence& recurrence) {
  Descent descent{
      std::vector<Expr>(recurrence.size()), {}, std::nullopt, std::vector<Weights>(recurrence.size())};
  const auto has_steps = [&](const auto& entry) { return !recurrence.steps[entry.first].empty(); };
  for (std::size_t i = 0; i < recurrence.size(); ++i) {
    Weights down;
    for (const auto& [target, weight] : recurrence.steps[i]) {
      const auto [below, rest] = split_at_zero(recurrence.context, weight);
      if (!below.empty() && below.begin()->first < -1) return std::nullopt;
      if (!below.empty()) down.emplace(target, below.begin()->second);
      if (!rest.is_zero()) descent.others[i].emplace(target, rest);
    }
    if (down.empty()) continue;
    const auto entry = std::ranges::find_if(down, has_steps);
    if (std::ranges::count_if(down, has_steps) == 1) descent.entry = entry->first;
    descent.weights[i] = (entry == down.end() ? down.begin() : entry)->second;
    for (auto& share : down) share.second = share.second / descent.weights[i];
    if (!descent.landing.empty() && descent.landing != down) return std::nullopt;
    descent.landing = std::move(down);
  }
  return descent;
}

std::optional<std::vector<Expr>> solve_at(const Recurrence& recurrence, const std::vector<Weights>& weights,
                                          const std::vector<Expr>& constants, const Expr& value) {
  const std::vector<Symbol> x = unknowns("x", recurrence.size());
  std::vector<Expr> equations;
  for (std::size_t i = 0; i < x.size(); ++i) {
    Expr gap = x[i] - constants[i];
    for (const auto& [target, weight] : weights[i]) gap = gap - recurrence.at(weight, value) * x[target];
    equations.push_back(std::move(gap));
  }
  const auto solution = solve_linear(recurrence.context, equations, x);
  if (!solution) return std::nullopt;
  std::vector<Expr> values;
  values.reserve(x.size());
  for (const Symbol symbol : x) values.push_back(solution->at(symbol));
  return values;
}

Expr mixture(const Weights& shares, const std::function<Expr(std::size_t)>& value) {
  Expr sum;
  for (const auto& [node, share] : shares) sum = sum + share * value(node);
  return sum;
}

}  // namespace pgf::synthesis
