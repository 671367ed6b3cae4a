// Internal. The equations of the tail, as a recurrence in the block, and the techniques that solve it.
#pragma once

#include "certify/synthesis/equations.hpp"

namespace pgf::synthesis {

/// The sum of base^block * factor, by base. A factor may depend on the block.
using Sequence = std::map<Expr, Expr>;

/// A technique's least solution, for each node. Empty if the technique does not apply.
using Sequences = std::optional<std::vector<Sequence>>;

/// For each block q >= 0, g[i](q) = sources[i] + the sum over j of steps[i][j] applied to g[j] at q.
struct Recurrence {
  Context context;
  Symbol block;
  std::vector<Expr> sources;
  std::vector<Weights> steps;
  /// The value of a node at a negative block, as an unknown that is solved for later.
  std::function<Expr(std::size_t, long)> before;
  /// Unknowns for the solution of x = constants + weights * x, which is worked out together with those.
  std::function<std::vector<Expr>(const std::vector<Weights>&, const std::vector<Expr>&)> deferred;

  [[nodiscard]] std::size_t size() const { return steps.size(); }
  [[nodiscard]] bool has_constant_steps() const;
  [[nodiscard]] bool steps_up() const;
  /// The weight with a value for step().
  [[nodiscard]] Expr at(const Expr& weight, const Expr& value) const;
  /// What a weight makes of base^q * factor(q), over base^q. The factor is a polynomial in q.
  [[nodiscard]] Expr applied(const Expr& weight, const Expr& base, const Expr& factor) const;
  /// Throws Unsupported unless each factor is a polynomial in the block.
  [[nodiscard]] Sequence as_sequence(const Expr& value) const;
  [[nodiscard]] Expr value_at(const Sequence& sequence, long q) const;
};

/// Each step down goes down by one block, and lands in the same mixture of nodes wherever it starts.
struct Descent {
  std::vector<Expr> weights;  ///< By the node at which it starts.
  Weights landing;
  std::optional<std::size_t> entry;  ///< The only landing node with steps of its own. Its share is 1.
  std::vector<Weights> others;       ///< The steps that do not go down.
};
std::optional<Descent> descent_of(const Recurrence& recurrence);

/// Solves x[i] = constants[i] + the sum over j of weights[i][j] * x[j], with a value for step().
std::optional<std::vector<Expr>> solve_at(const Recurrence& recurrence, const std::vector<Weights>& weights,
                                          const std::vector<Expr>& constants, const Expr& value);
Expr mixture(const Weights& shares, const std::function<Expr(std::size_t)>& value);

/// The least nonnegative T with T = the right side at step() = T. A root is given as `fix`.
Expr least_solution(const Context& context, const Expr& right_side);

Sequences by_first_passage(const Recurrence& recurrence);
Sequences by_roots(const Recurrence& recurrence);
Sequences by_products(const Recurrence& recurrence);
Sequences by_birth_and_death(const Recurrence& recurrence);
/// For a recurrence without steps of one node, whose jumps are those of a generation of a branching process.
Sequences by_generations(const Recurrence& recurrence, const std::vector<Weights>& jumps);

}  // namespace pgf::synthesis
