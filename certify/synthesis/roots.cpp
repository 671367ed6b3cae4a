// The kernel method. With constant steps A(U), a bounded solution is a combination of powers of the small
// roots of det(1 - A(U)), times polynomials for repeated roots. Its coefficients solve a linear system.
#include <algorithm>

#include "certify/synthesis/linear.hpp"
#include "certify/synthesis/recurrence.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/series.hpp"

namespace pgf::synthesis {
namespace {

constexpr std::size_t kMaxNodes = 12;

/// Roots with their multiplicities.
using Roots = std::map<Expr, long>;

Expr kernel_of(const Recurrence& recurrence) {
  std::vector<std::vector<Expr>> matrix(recurrence.size(), std::vector<Expr>(recurrence.size()));
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    matrix[i][i] = 1;
    for (const auto& [target, weight] : recurrence.steps[i]) matrix[i][target] = matrix[i][target] - weight;
  }
  return determinant(std::move(matrix));
}

/// Those that are power series, up to degree 2.
std::vector<Expr> roots_of(const Context& context, const Poly& factor) {
  const Expr a = factor.coefficient(step(), 2);
  const Expr b = factor.coefficient(step(), 1);
  const Expr c = factor.coefficient(step(), 0);
  std::vector<Expr> roots;
  for (const long sign : {-1, 1}) {
    if (factor.degree(step()) < (sign < 0 ? 1 : 2) || factor.degree(step()) > 2 || c.is_zero()) break;
    try {
      const Expr root = a.is_zero() ? -c / b : (sign * square_root(context, b * b - 4 * a * c) - b) / (2 * a);
      if (root.is_scalar() && vanishes(context, root)) continue;
      require_power_series(context, root);
      roots.push_back(root);
    } catch (const Undefined&) {  // It is not real, or not a power series.
    }
  }
  return roots;
}

/// `counts` says how many coefficients the polynomial in front of each power has.
Sequences fitted(const Recurrence& recurrence, const Roots& counts, const std::vector<Sequence>& sources) {
  const Expr q = recurrence.block;
  std::vector<Symbol> coefficients;
  std::vector<Sequence> shape(recurrence.size());
  for (const auto& [base, count] : counts) {
    for (long degree = 0; degree < count; ++degree) {
      for (Sequence& sequence : shape) {
        coefficients.push_back(unknown("c", coefficients.size()));
        sequence[base] = sequence[base] + q.pow(degree) * coefficients.back();
      }
    }
  }
  std::vector<Expr> equations;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    for (const auto& [base, factor] : shape[i]) {
      Expr gap = sources[i].contains(base) ? factor - sources[i].at(base) : factor;
      for (const auto& [target, weight] : recurrence.steps[i])
        gap = gap - recurrence.applied(weight, base, shape[target].at(base));
      for (const auto& [degree, part] : gap.numerator().coefficients(recurrence.block))
        equations.emplace_back(part);
    }
    // Where a step leaves the tail, the formula must stand in for the true values.
    std::map<long, Expr> errors;
    for (const auto& [target, weight] : recurrence.steps[i]) {
      for (const auto& [offset, part] : split_at_zero(recurrence.context, weight).first) {
        for (long block = offset; block < 0; ++block) {
          Expr& error = errors[block - offset];
          error =
              error + part * (recurrence.value_at(shape[target], block) - recurrence.before(target, block));
        }
      }
    }
    for (const auto& [block, error] : errors) equations.push_back(error);
  }
  const auto solution = solve_linear(recurrence.context, equations, coefficients);
  if (!solution) return std::nullopt;
  for (Sequence& sequence : shape) {
    for (auto& term : sequence) term.second = replaced(term.second, *solution);
  }
  return shape;
}

}  // namespace

Sequences by_roots(const Recurrence& recurrence) {
  if (recurrence.size() > kMaxNodes || !recurrence.has_constant_steps()) return std::nullopt;
  const Context& context = recurrence.context;
  const Expr kernel = kernel_of(recurrence);
  if (kernel.is_zero() || !kernel.is_rational_in(step())) return std::nullopt;
  Roots small;
  Roots on_circle;
  for (const auto& [factor, multiplicity] : kernel.numerator().factor().factors) {
    for (const Expr& root : roots_of(context, factor)) {
      const Expr room = recurrence.steps_up() ? 1 - constant_term(context, root).pow(2) : 1;
      if (context.is_positive(room)) {
        small[root] += multiplicity;
      } else if (context.is_nonnegative(room)) {
        on_circle.emplace(root, 1);
      }
    }
  }
  std::vector<Sequence> sources;
  Roots forced;
  for (const Expr& source : recurrence.sources) {
    for (const auto& [base, factor] : sources.emplace_back(recurrence.as_sequence(source)))
      forced[base] = std::max(forced[base], factor.numerator().degree(recurrence.block) + 1);
  }
  for (const auto& [base, count] : forced) small[base] += count;
  // The root 1 belongs to the least solution only if the counter does not drift away.
  if (Sequences found = fitted(recurrence, small, sources)) return found;
  if (on_circle.empty()) return std::nullopt;
  small.merge(on_circle);
  return fitted(recurrence, small, sources);
}

}  // namespace pgf::synthesis
