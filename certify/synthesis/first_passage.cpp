// If each step down lands in the same way, a descent by q blocks is q independent descents by one. So the
// solution is a power of the series T of one descent, which is the least solution of an equation T = F(T)
// (Neuts, "Structured Stochastic Matrices of M/G/1 Type", for a matrix G of rank one).
#include <algorithm>

#include "certify/synthesis/linear.hpp"
#include "certify/synthesis/recurrence.hpp"
#include "semantics/closed_form/fixed_point.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf::synthesis {
namespace {

/// The series T of one descent, and the weight of a descent from each node, which may mention T.
struct Passage {
  Expr series;
  std::vector<Expr> from;
};

std::optional<Passage> passage_of(const Recurrence& recurrence, const Descent& descent) {
  // With one entry, its value is T itself. That keeps F a polynomial where it can be one.
  std::vector<Weights> others = descent.others;
  std::vector<Expr> down = descent.weights;
  const bool unfolds = descent.entry && recurrence.steps_up();
  if (unfolds) {
    others[*descent.entry].clear();
    down[*descent.entry] = step();
  }
  auto from = solve_at(recurrence, others, down, step());
  if (!from) return std::nullopt;
  const auto value_of = [&](std::size_t node) { return (*from)[node]; };
  Expr series = unfolds ? descent.weights[*descent.entry] + mixture(descent.others[*descent.entry], value_of)
                        : mixture(descent.landing, value_of);
  if (series.depends_on(step())) series = least_solution(recurrence.context, series);
  for (Expr& value : *from) value = recurrence.at(value, series);
  return Passage{series, std::move(*from)};
}

/// The weight of what is collected from a source base^q before the first descent, over base^q.
std::vector<Expr> collected(const Recurrence& recurrence, const Descent& descent, const Passage& passage,
                            const Expr& base, const std::vector<Expr>& sources) {
  std::vector<Weights> weights = descent.others;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (const auto& [target, weight] : descent.others[i]) {
      const Expr on_the_way = (recurrence.at(weight, base) - weight) / (base - step()) * passage.from[target];
      for (const auto& [node, share] : descent.landing)
        weights[i][node] = weights[i][node] + recurrence.at(on_the_way, passage.series) * share;
    }
  }
  for (Weights& row : weights) {
    for (auto& entry : row) entry.second = recurrence.at(entry.second, base);
  }
  return recurrence.deferred(weights, sources);
}

}  // namespace

Expr least_solution(const Context& context, const Expr& right_side) {
  Expr series = least_fixed_point(context, [&](const Context& inner, Symbol t) {
    return substitute(inner, right_side, {{step(), t}});
  });
  if (series.is_scalar() || !right_side.is_rational_in(step())) return series;
  for (const auto& [factor, exponent] : (right_side - step()).numerator().factor().factors) {
    if (factor.degree(step()) != 1) continue;
    Expr root(-factor.coefficient(step(), 0), factor.coefficient(step(), 1));
    if (is_unit(context, root.denominator()) && vanishes(context, constant_term(context, root - series)))
      return root;
  }
  return series;
}

Sequences by_first_passage(const Recurrence& recurrence) {
  const auto descent = recurrence.has_constant_steps() ? descent_of(recurrence) : std::nullopt;
  const auto passage = descent ? passage_of(recurrence, *descent) : std::nullopt;
  if (!passage) return std::nullopt;
  const Context& context = recurrence.context;
  const Expr& series = passage->series;

  std::map<Expr, std::vector<Expr>> sources;
  for (std::size_t i = 0; i < recurrence.size(); ++i) {
    for (const auto& [base, factor] : recurrence.as_sequence(recurrence.sources[i])) {
      if (factor.depends_on(recurrence.block)) return std::nullopt;
      sources.try_emplace(base, recurrence.size()).first->second[i] = factor;
    }
  }
  std::vector<Sequence> result(recurrence.size());
  const auto add = [&](std::size_t node, const Expr& base, const Expr& factor) {
    result[node][base] = result[node][base] + factor;
  };
  Expr start = mixture(descent->landing, [&](std::size_t node) { return recurrence.before(node, -1); });
  for (const auto& [base, constants] : sources) {
    // In (X^q - T^q)/(X - T) the sign is hard to see, and it may be a power series only by cancellation.
    const bool has_root = std::ranges::any_of(series.symbols(), &Symbol::is_atom);
    const bool as_sum = !series.is_scalar() || (has_root && !base.is_scalar());
    const auto part = as_sum ? std::optional(collected(recurrence, *descent, *passage, base, constants))
                             : solve_at(recurrence, recurrence.steps, constants, base);
    if (!part) return std::nullopt;
    const Expr landed = mixture(descent->landing, [&](std::size_t node) { return (*part)[node]; });
    if (!as_sum) start = start - landed / base;
    for (std::size_t i = 0; i < result.size(); ++i) {
      const bool is_entry = as_sum && descent->entry == i && descent->landing.size() == 1;
      if (!is_entry) add(i, base, (*part)[i]);
      if (!as_sum) continue;
      const Poly count = Poly(recurrence.block) + (is_entry ? 1 : 0);
      const Expr sum = finite_sum(context, count, [&, &base = base](const Context& at, const Poly& k) {
        return power(at, series, k) * power(at, base, count - 1 - k);
      });
      add(i, 1, (is_entry ? 1 : passage->from[i]) * landed * sum);
    }
  }
  for (std::size_t i = 0; i < result.size(); ++i) add(i, series, passage->from[i] * start);
  return result;
}

// Each of the q + 1 members has offspring with the same series F, so the line of each ends by T = F(T).
Sequences by_generations(const Recurrence& recurrence, const std::vector<Weights>& jumps) {
  const auto has_jumps = [](const Weights& weights) { return !weights.empty(); };
  if (std::ranges::count_if(jumps, has_jumps) != 1 || std::ranges::any_of(recurrence.steps, has_jumps) ||
      !std::ranges::all_of(recurrence.sources, &Expr::is_zero)) {
    return std::nullopt;
  }
  const auto own = static_cast<std::size_t>(std::ranges::find_if(jumps, has_jumps) - jumps.begin());
  if (!jumps[own].contains(own)) return std::nullopt;
  const Sequence offspring = recurrence.as_sequence(jumps[own].at(own) * step());
  if (offspring.size() != 1 || offspring.begin()->first != offspring.begin()->second) return std::nullopt;
  const Expr series = least_solution(recurrence.context, offspring.begin()->first);
  Expr start;
  for (const auto& [target, weight] : jumps[own])
    start = start + weight / jumps[own].at(own) * recurrence.before(target, -1);
  std::vector<Sequence> result(recurrence.size());
  result[own].emplace(series, series * start);
  return result;
}

}  // namespace pgf::synthesis
